"""A process that solves assignments from standard input, one at a time."""

import gc
import importlib
import logging
import math
import queue
import sys
import threading
import time
import traceback
from functools import partial
from typing import IO

from sdvrp_core._processes import connect_to_parent
from sdvrp_core._solve.between import find_between
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.compile import load_kernels
from sdvrp_core._solve.errors import PlanningError
from sdvrp_core._solve.jobs.messages import STOP, Assignment, Kind, receive, send
from sdvrp_core._solve.solve import solve
from sdvrp_core._solve.tradeoff import trace_tradeoff

Inbox = queue.Queue[tuple[Assignment, threading.Event]]


def main() -> None:
    inbox: Inbox = queue.Queue()
    outbox = connect_to_parent(partial(_listen, inbox))
    compiled_at = time.time() if load_kernels() else 0.0
    if inbox.empty():
        importlib.import_module("cvxpy")
    while True:
        _work(*inbox.get(), outbox, compiled_at)
        gc.collect()


def _listen(inbox: Inbox, requests: IO[bytes]) -> None:
    stop = threading.Event()
    while True:
        message = receive(requests)
        if message == STOP:
            stop.set()
        else:
            stop = threading.Event()
            inbox.put((message, stop))


def _work(task: Assignment, stop: threading.Event, outbox: IO[bytes], compiled_at: float) -> None:
    def tell(kind: Kind, content: object = None) -> None:
        send(outbox, (kind, content), known=task.day)

    class ToParent(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            tell("log", (record.levelno, record.getMessage()))

    logging.getLogger("sdvrp").handlers = [ToParent()]
    tell("started")
    seconds = task.seconds_to_solve(compiled_at) if task.effort is None else math.inf
    budget = Budget(
        deadline=time.monotonic() + seconds,
        effort=task.effort,
        seed=task.seed,
        stopped=stop.is_set,
        on_plan=lambda plan: tell("plan", plan),
        on_step=lambda step: tell("step", step),
    )
    try:
        if task.ends:
            tell("between", find_between(task.ends[0], task.ends[1], budget))
        elif task.objective is None:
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
