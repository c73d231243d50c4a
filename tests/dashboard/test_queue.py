import gc
import time
import weakref
from types import SimpleNamespace

from sdvrp_core._dashboard.state.queue import SolveQueue, Ticket


class Work:
    """A job that runs until it is told to end, and can be started again."""

    def __init__(self):
        self.starts = 0
        self.done = False

    def start(self):
        self.starts += 1
        self.done = False
        return self

    def progress(self):
        return SimpleNamespace(done=self.done)

    def stop(self):
        self.done = True


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def queued(queue, count, **options):
    works = [Work() for _ in range(count)]
    tickets = [Ticket(work.start, **options) for work in works]
    for ticket in tickets:
        queue.add(ticket)
    return works, tickets


def drain(queue, tickets):
    for ticket in tickets:
        ticket.cancel()
    until(lambda: len(queue) == 0)


def test_jobs_beyond_the_slots_wait_in_order():
    queue = SolveQueue(slots=2)
    works, tickets = queued(queue, 4)
    until(lambda: tickets[1].report)
    assert [work.starts for work in works] == [1, 1, 0, 0]
    assert [queue.position(ticket) for ticket in tickets] == [None, None, 1, 2]

    works[1].stop()
    until(lambda: tickets[2].report)
    assert [work.starts for work in works] == [1, 1, 1, 0]
    assert queue.position(tickets[3]) == 1
    drain(queue, tickets)


def test_leaving_the_queue_never_starts_the_job():
    queue = SolveQueue(slots=1)
    works, tickets = queued(queue, 3)
    tickets[1].cancel()
    until(lambda: queue.position(tickets[2]) == 1)
    drain(queue, tickets)
    assert works[1].starts == 0
    assert tickets[1].finished


def test_a_finished_ticket_keeps_its_report_and_frees_its_job():
    queue = SolveQueue(slots=1)
    works, [ticket] = queued(queue, 1)
    job = weakref.ref(works.pop())
    until(lambda: ticket.report)
    drain(queue, [ticket])
    gc.collect()
    assert ticket.report.done
    assert job() is None


def test_a_failing_job_does_not_stop_the_others():
    def fail():
        raise OSError("no more processes")

    queue, failing = SolveQueue(slots=1), Ticket(fail)
    queue.add(failing)
    _, tickets = queued(queue, 1)
    until(lambda: tickets[0].report)
    assert (failing.finished, failing.error) == (True, "no more processes")
    drain(queue, tickets)


def test_a_study_gives_way_to_a_solve_and_then_goes_on():
    queue = SolveQueue(slots=2)
    [study], [study_ticket] = queued(queue, 1, gives_way=True)
    until(lambda: study_ticket.report)
    [solve], [solve_ticket] = queued(queue, 1)
    until(lambda: solve_ticket.report)
    assert not study_ticket.running
    assert not study_ticket.finished
    assert queue.position(study_ticket) == 1

    solve.stop()
    until(lambda: study.starts == 2 and not study_ticket.report.done)
    study.stop()
    until(lambda: study_ticket.finished)
    assert study.starts == 2
