"""A process that solves assignments from standard input, one at a time."""

import gc
import importlib
import logging
import math
import os
import queue
import signal
import sys
import threading
import time
import traceback
from typing import IO

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.compile import load_kernels
from sdvrp_core._solve.errors import PlanningError
from sdvrp_core._solve.jobs.messages import STOP, Assignment, Kind, receive, send
from sdvrp_core._solve.solve import solve
from sdvrp_core._solve.tradeoff import trace_tradeoff

Inbox = queue.Queue[tuple[Assignment, threading.Event]]


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    # Solvers print from C; keep that out of the messages.
    outbox = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # On Windows, loading a library can hang while a thread reads standard input itself.
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    inbox: Inbox = queue.Queue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    load_kernels()
    if inbox.empty():
        importlib.import_module("cvxpy")
    while True:
        _work(*inbox.get(), outbox)
        gc.collect()


def _listen(requests: IO[bytes], inbox: Inbox) -> None:
    stop = threading.Event()
    try:
        while True:
            message = receive(requests)
            if message == STOP:
                stop.set()
            else:
                stop = threading.Event()
                inbox.put((message, stop))
    except EOFError:
        os._exit(0)  # the parent is gone
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(1)


def _work(task: Assignment, stop: threading.Event, outbox: IO[bytes]) -> None:
    def tell(kind: Kind, content: object = None) -> None:
        send(outbox, (kind, content), known=task.day)

    class ToParent(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            tell("log", (record.levelno, record.getMessage()))

    logging.getLogger("sdvrp").handlers = [ToParent()]
    tell("started")
    budget = Budget(
        deadline=time.monotonic() + task.seconds_to_solve() if task.effort is None else math.inf,
        effort=task.effort,
        seed=task.seed,
        stopped=stop.is_set,
        on_plan=lambda plan: tell("plan", plan),
        on_step=lambda step: tell("step", step),
    )
    try:
        if task.objective is None:
            trace_tradeoff(task.day, task.start, task.lane, task.lanes, budget)
        else:
            tell("plan", solve(task.day, task.objective, task.method, budget))
    except PlanningError as error:
        tell("refused", error.problems)
    except Exception as error:
        traceback.print_exc()
        sys.stderr.flush()
        tell("failed", f"{type(error).__name__}: {error}".splitlines()[0].rstrip(": "))
    else:
        tell("done")


if __name__ == "__main__":
    main()
