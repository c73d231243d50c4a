from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.rebuilding import Rebuilding
from tests.builders import make_day, make_plan, order, truck


def unloadings(plan):
    return [(trip.truck, trip.unload_at) for trip in plan.trips]


def started(**columns):
    day = make_day([order(kg=75_000, max_gap_min=90, **columns)], [truck(), truck("T2")])
    plan, instance = make_plan(day, T1=["O1"], T2=["O1", "O1"]), Instance(day, "duration", Mode())
    found = Rebuilding(instance, 0, instance.routes(plan)).cool(Budget(stopped=lambda: True))
    return plan, instance.plan(found.routes)


def test_it_starts_from_a_plans_routes():
    given, start = started()
    assert (unloadings(start), start.violations) == (unloadings(given), ())


def test_routes_that_cannot_be_timed_are_left_out():
    assert started(latest=500)[1].trips == ()
