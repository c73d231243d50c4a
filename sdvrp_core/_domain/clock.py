"""The one tour evaluation: when a sequence of trips runs, given windows, tasks and breaks.

The search compiles these same functions, with record arrays for `steps` and `tasks`, so they
use only integers, indexing and attributes.
"""

from dataclasses import dataclass
from typing import Protocol, TypeVar

from sdvrp_core._domain.shift import Span

NEVER = 1_000_000
_Item = TypeVar("_Item", covariant=True)


class Indexed(Protocol[_Item]):
    def __getitem__(self, index: int, /) -> _Item: ...


@dataclass
class Step:
    at_home: bool  # the trip starts where tasks are done
    release: int  # earliest start of loading
    to_site: int  # loading, driving and breaks, up to the customer's gate
    opens: int
    closes: int
    to_next: int  # unloading, driving and breaks, up to the next depot
    load_at: int = 0
    unload_at: int = 0


def breaks_due(driven: int, break_after: int) -> int:
    """Breaks taken within so much driving; none falls due on the very last minute."""
    return max(0, driven - 1) // break_after


def rest_min(driven: int, more: int, break_after: int, break_min: int) -> int:
    """Minutes of breaks within a drive of `more` minutes, by a truck that has driven so much."""
    if driven + more <= break_after:
        return 0
    return break_min * (breaks_due(driven + more, break_after) - breaks_due(driven, break_after))


def run_tour(
    steps: Indexed[Step], count: int, tasks: Indexed[Span], task_count: int, leave: int
) -> tuple[int, int, int, int, int]:
    """Run the steps as early as can be from `leave`, and write their times.

    Returns the return time, minutes late, minutes standing, the longest delay of the start that
    makes nothing late or later than a task, and minutes of tasks within the tour. A late truck
    goes on from the close of the window, so that one delay is counted once.
    """
    now, late, stood, slack, in_tasks = leave, 0, 0, NEVER, 0
    first = task = 0
    while first < count:
        # A round leads from home back home, and must end before the next task starts.
        time, round_late, round_stood, round_slack = now, late, stood, slack
        index = first
        while index == first or (index < count and not steps[index].at_home):
            step = steps[index]
            step.load_at = max(time, step.release)
            if index > 0:
                round_stood += step.load_at - time
            arrival = step.load_at + step.to_site
            step.unload_at = max(arrival, step.opens)
            round_stood += step.unload_at - arrival
            time = min(step.unload_at, step.closes)
            round_late += step.unload_at - time
            round_slack = min(round_slack, round_stood + step.closes - time)
            time += step.to_next
            index += 1
        if task < task_count and time > tasks[task].start:
            if first > 0:
                stood += max(0, tasks[task].end - now)
                in_tasks += tasks[task].end - tasks[task].start
            now = max(now, tasks[task].end)
            task += 1
            continue
        if task < task_count:
            round_slack = min(round_slack, round_stood + tasks[task].start - time)
        now, late, stood, slack, first = time, round_late, round_stood, round_slack, index
    return now, late, stood, slack, in_tasks


def best_start(
    steps: Indexed[Step],
    count: int,
    tasks: Indexed[Span],
    task_count: int,
    ready: int,
    latest_start: int,
    deadline: int,
) -> tuple[int, int, int]:
    """The earliest start that gives the shortest tour: (start, minutes out, minutes late).

    Minutes out leave out tasks but include breaks. Each pass tries one way to fit the rounds
    between the tasks; without tasks there is one pass.
    """
    start, shortest = ready, NEVER
    leave = ready
    while True:
        back, late, stood, slack, in_tasks = run_tour(steps, count, tasks, task_count, leave)
        began = steps[0].load_at
        late += max(0, back - deadline) + max(0, began - latest_start)
        slack = max(0, min(slack, stood + max(0, deadline - back), latest_start - began))
        delay = min(slack, stood)
        out = back - began - delay - in_tasks
        if late > 0:
            return (began + delay, out, late) if shortest == NEVER else (start, shortest, 0)
        if out < shortest:
            start, shortest = began + delay, out
        if task_count == 0 or stood - in_tasks == delay:
            return start, shortest, 0
        leave = began + slack + 1
