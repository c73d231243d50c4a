"""A local worker process: it answers each task on standard input with a line of JSON."""

import os
import signal
import sys
from contextlib import suppress

import msgspec

from sdvrp_core._studies.running.task import Task, run_task


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl+C means
    parent = os.getppid()
    answers = os.dup(sys.stdout.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a solver's chatter is not an answer
    with suppress(BrokenPipeError), os.fdopen(answers, "wb") as pipe:
        for line in sys.stdin.buffer:
            task = msgspec.json.decode(line, type=Task)
            pipe.write(run_task(task, lambda: os.getppid() != parent) + b"\n")
            pipe.flush()


if __name__ == "__main__":
    main()
