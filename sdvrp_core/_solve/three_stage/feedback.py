"""What stage 2 learns from an answer that stage 3 could not turn into a valid plan."""

import math
from collections import Counter
from collections.abc import Callable, Iterator

from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.three_stage.feedback_rows import (
    Conflict,
    exclude_conflicts,
    keep_windows_apart,
    loaded_within_stock,
)
from sdvrp_core._solve.three_stage.sequencer import Outcome, Sequencer
from sdvrp_core._solve.three_stage.tour import Ordering
from sdvrp_core._solve.three_stage.trip_model import TripModel
from sdvrp_core._solve.three_stage.trip_problem import TripProblem
from sdvrp_core._solve.three_stage.true_hours import within_true_hours

Family = Callable[[TripModel], None]


class Feedback:
    """A fault first adds the rows for its whole kind; only if it recurs is one answer excluded."""

    def __init__(self, problem: TripProblem, sequencer: Sequencer) -> None:
        self._problem, self._sequencer = problem, sequencer
        self.families: list[Family] = (
            [] if math.isfinite(problem.time_share) else [within_true_hours]
        )
        self.conflicts: dict[Conflict, None] = {}
        self.late_answers = self.other_answers = 0

    def add_rows(self, m: TripModel) -> None:
        for family in self.families:
            family(m)
        exclude_conflicts(m, list(self.conflicts))

    def learn(self, outcome: Outcome) -> None:
        violations = outcome.plan.violations
        late = dict.fromkeys(v.truck for v in violations if v.truck in outcome.assignment)
        self.late_answers += bool(late)
        self.other_answers += not late
        wanted: list[Family] = [within_true_hours, keep_windows_apart] if late else []
        wanted += [loaded_within_stock] * any(v.rule == "stock" for v in violations)
        if new := [family for family in wanted if family not in self.families]:
            self.families += new
            return
        conflicts = [c for truck in late if truck for c in self._tour_conflicts(outcome, truck)]
        self.conflicts |= dict.fromkeys(conflicts or [self._load_conflict(outcome)])

    def _tour_conflicts(self, outcome: Outcome, truck: str) -> Iterator[Conflict]:
        stops, cannot_run = outcome.assignment[truck], self._sequencer.cannot_run
        if not cannot_run(truck, stops):
            firsts = {(truck, stops[0])} if truck in outcome.kept_first else ()
            yield Conflict(_counted(truck, stops), frozenset(firsts))
            return
        for index in reversed(range(len(stops))):
            if (fewer := stops[:index] + stops[index + 1 :]) and cannot_run(truck, fewer):
                stops = fewer
        able = Counter(option.truck for option in self._problem.options if option.stop in stops)
        for other, count in able.items():
            if count == len(set(stops)) and cannot_run(other, stops):
                yield Conflict(_counted(other, stops))

    def _load_conflict(self, outcome: Outcome) -> Conflict:
        """The trips of the orders whose loads break a rule, or else the whole answer."""
        day = self._problem.day
        orders = {violation.order for violation in outcome.plan.violations}
        whole = None in orders
        trips = [
            trip
            for truck, stops in outcome.assignment.items()
            for trip in _counted(truck, stops)
            if whole or trip[1].order in orders
        ]
        firsts = [
            (truck, stops[0])
            for truck, stops in outcome.assignment.items()
            if whole and truck in outcome.kept_first and day.truck_by_name[truck].rail
        ]
        return Conflict(frozenset(trips), frozenset(firsts))


def _counted(truck: str, stops: Ordering) -> frozenset[tuple[str, Stop, int]]:
    return frozenset((truck, stop, count) for stop, count in Counter(stops).items())
