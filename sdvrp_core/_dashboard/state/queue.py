"""One queue for everybody's solves, so that the machine is never overloaded."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

_POLL_SECONDS = 0.05
_log = logging.getLogger(__name__)


class Report(Protocol):
    @property
    def done(self) -> bool: ...


R = TypeVar("R", bound=Report)
R_co = TypeVar("R_co", bound=Report, covariant=True)


class Job(Protocol[R_co]):
    def progress(self) -> R_co: ...

    def stop(self) -> None: ...


class Ticket(Generic[R]):
    """A place in the queue. Once finished it keeps its last report and lets go of the job.

    Work that `gives_way` is stopped while other work waits, and started again afterwards.
    """

    def __init__(self, start: Callable[[], Job[R]], *, gives_way: bool = False) -> None:
        self.gives_way = gives_way
        self.report: R | None = None
        self.error: str | None = None
        self.cancelled = False
        self.finished = False
        self.when_finished: Callable[[], object] | None = None
        self._start: Callable[[], Job[R]] | None = start
        self._job: Job[R] | None = None
        self._pausing = False

    @property
    def running(self) -> bool:
        return self._job is not None

    def cancel(self) -> None:
        """Leave the queue, or stop and keep the best so far."""
        self.cancelled = True

    def advance(self, *, may_run: bool) -> None:
        """Start, poll, pause or end the job. Only the queue's thread calls this."""
        try:
            if self._job is not None:
                self._poll(self._job, may_run)
            elif self.cancelled:
                self._finish()
            elif may_run and self._start is not None:
                self._job = self._start()
        except Exception as error:  # one user's fault must not stop everybody's queue
            _log.exception("A job failed")
            self.error = str(error) or type(error).__name__
            self._finish()

    def _poll(self, job: Job[R], may_run: bool) -> None:
        self.report = job.progress()
        if self.report.done:
            self._job = None
            if self.cancelled or not self._pausing:
                self._finish()
            self._pausing = False
        elif self.cancelled or not may_run:
            self._pausing = True
            job.stop()

    def _finish(self) -> None:
        self._job = self._start = None
        self.finished = True
        if self.when_finished is not None:
            self.when_finished()


class SolveQueue:
    """Runs `slots` jobs at a time, first come first served. Work that gives way takes all."""

    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._tickets: list[Ticket[Any]] = []
        self._lock = threading.Lock()
        self._pumping = False

    def __len__(self) -> int:
        return len(self._tickets)

    def add(self, ticket: Ticket[Any]) -> None:
        with self._lock:
            self._tickets.append(ticket)
            self._tickets.sort(key=lambda entry: entry.gives_way)
            if not self._pumping:
                self._pumping = True
                threading.Thread(target=self._pump, name="sdvrp-queue", daemon=True).start()

    def position(self, ticket: Ticket[Any]) -> int | None:
        """1 for the next to start; None if it has the machine, or is about to."""
        with self._lock:
            tickets = list(self._tickets)
        turn = self._whose_turn(tickets)
        waiting = [entry for entry in tickets if entry not in turn]
        return waiting.index(ticket) + 1 if ticket in waiting else None

    def _whose_turn(self, tickets: list[Ticket[Any]]) -> list[Ticket[Any]]:
        solves = [ticket for ticket in tickets if not ticket.gives_way]
        return solves[: self._slots] or tickets[:1]

    def _pump(self) -> None:
        while self._advance_all():
            time.sleep(_POLL_SECONDS)

    def _advance_all(self) -> bool:
        with self._lock:
            tickets = self._tickets = [ticket for ticket in self._tickets if not ticket.finished]
            if not tickets:
                self._pumping = False
                return False
            tickets = list(tickets)
        turn = self._whose_turn(tickets)
        machine_is_free = not any(ticket.running and ticket not in turn for ticket in tickets)
        for ticket in tickets:
            ticket.advance(may_run=ticket in turn and (machine_is_free or ticket.running))
        return True
