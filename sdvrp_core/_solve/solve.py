"""One day and one objective to a plan, in this process."""

import importlib
import time
from dataclasses import replace

from sdvrp_core._domain.build import build_plan, stops_of, without_needless_trips
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.contradictions import pinned_stops
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.compile import load_kernels
from sdvrp_core._solve.errors import PlanningError, beyond_three_stages, check_solvable
from sdvrp_core._solve.explain.causes import causes_at_one_customer, causes_of_their_own
from sdvrp_core._solve.explain.estimate_notes import estimate_notes
from sdvrp_core._solve.explain.shortfalls import explain
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.joint import improve
from sdvrp_core._solve.model.fleet import truck_limit
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.first_plan import find_first_plan, offer_earlier_plan
from sdvrp_core._solve.short_day import serve_what_can_be
from sdvrp_core._solve.three_stage.method import solve_three_stage
from sdvrp_core._solve.tuning import FIRST_PLAN, THREE_STAGES


def solve(day: Day, objective: Objective, method: Method, budget: Budget) -> Plan:
    """The best plan found; a partial one, explained, where no whole one is."""
    check_solvable(day, [objective], method)
    began = time.monotonic()
    load_kernels()
    budget = replace(budget, deadline=budget.deadline + time.monotonic() - began)
    began = time.monotonic()
    cautions, limit, report = tuple(day_cautions(day)), truck_limit(day, objective), budget.on_plan

    def noted(plan: Plan) -> Plan:
        return _noted(plan, cautions + estimate_notes(limit, plan, incumbent.unlimited))

    budget = replace(budget, on_plan=lambda plan: report(noted(plan)))
    instance = Instance(day, objective, Mode(truck_limit=limit))
    # The stages report their own plans; the search's would be a different method's.
    incumbent = Incumbent(instance, method, budget if method == "joint" else budget.quiet())
    plan = _plan(Search(instance, budget.seed), incumbent, method, budget)
    return replace(noted(plan), seconds=time.monotonic() - began)


def _noted(plan: Plan, notes: tuple[str, ...]) -> Plan:
    return replace(plan, notes=tuple(dict.fromkeys(notes + plan.notes)))


def _plan(search: Search, incumbent: Incumbent, method: Method, budget: Budget) -> Plan:
    day, objective = incumbent.instance.day, incumbent.instance.objective
    budget.on_step("Looking for a first plan")
    impossible = causes_at_one_customer(incumbent.instance) | causes_of_their_own(
        incumbent.instance
    )
    if not impossible:
        first = FIRST_PLAN.share_by_orders if incumbent.instance.by_orders else FIRST_PLAN.share
        find_first_plan(search, incumbent, first.of(budget))
    offer_earlier_plan(incumbent)
    if not incumbent.whole:
        proven = serve_what_can_be(search, incumbent, budget, impossible)
        if incumbent.plan is None:
            raise PlanningError(*_pins_that_conflict(day, objective))
        if not incumbent.whole:
            budget.on_step("Working out why orders are short, and what would help")
            return explain(incumbent.plan, impossible, proven, budget.quiet())
    assert incumbent.plan is not None

    staged, limit = None, incumbent.instance.mode.truck_limit
    if method == "three-stage" or not (day.commitments.preferred or beyond_three_stages(day)):
        if budget.allowance > THREE_STAGES.import_pays_seconds:
            importlib.import_module("cvxpy")  # takes a second, which is not the stages' share
        share = budget if method == "three-stage" else THREE_STAGES.share.of(budget).quiet()
        budget.on_step("Solving the three stages")
        staged = solve_three_stage(
            day, objective, share, truck_limit=limit, fallback=incumbent.plan
        )
    if method == "three-stage":
        note = "The three stages found no plan in time. This one is from their starting search."
        return without_needless_trips(staged) if staged else _noted(incumbent.plan, (note,))
    if staged is not None:
        if staged.figures.trucks_used > (limit or len(day.trucks)):
            incumbent.limit_trucks(staged.figures.trucks_used)
        incumbent.offer(replace(staged, stages=(), notes=()))
    improve(search, incumbent, budget)
    return replace(incumbent.plan, three_stage_value=staged.value if staged else None)


def _pins_that_conflict(day: Day, objective: Objective) -> list[str]:
    """Even a plan of nothing but the pinned trips breaks rules: say which."""
    settled = day.commitments
    tours = stops_of(Plan(day=day, objective=objective, method="manual", trips=settled.leading))
    for pin in settled.pins:
        tours.setdefault(pin.truck, []).extend(pinned_stops(day, [pin]))
    broken = build_plan(day, objective, "manual", tours).violations
    return [
        "No plan was found that keeps all pinned trips. Unpin some of them.",
        *(v.message for v in broken if v.rule not in ("short_order", "must_run")),
    ]
