from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.rebuilding import Rebuilding
from tests.builders import make_day, make_plan, order, truck


def started(max_gap_min, **tours):
    fleet = [truck(), truck("T2"), truck("T3")]
    plan = make_plan(make_day([order(kg=75_000, min_gap_min=0)], fleet), **tours)
    day = make_day([order(kg=75_000, max_gap_min=max_gap_min)], fleet)
    instance = Instance(day, "duration", Mode())
    found = Rebuilding(instance, 0, instance.routes(plan)).cool(Budget(stopped=lambda: True))
    return plan, instance.plan(found.routes)


def test_it_starts_from_a_plans_routes():
    given, start = started(60, T2=["O1"], T3=["O1", "O1"])
    assert (start.trips, start.violations) == (given.trips, ())


def test_routes_that_cannot_be_driven_are_left_out():
    # One truck's loads are 80 minutes apart.
    assert started(60, T1=["O1", "O1", "O1"])[1].trips == ()
