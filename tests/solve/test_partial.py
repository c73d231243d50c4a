from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.model.instance import Instance, Mode
from sdvrp_core._solve.search.annealing import Search
from sdvrp_core._solve.search.partial import top_up
from tests.builders import make_day, make_plan, order, truck
from tests.solve.solving import sample, solved


def test_priority_comes_before_tonnes():
    day = make_day(
        [order(kg=100_000), order("O2", "B", 10_000, exact=True, priority=1)],
        minutes={("Factory", "B"): 200},
    )
    assert [(s.order, s.missing_kg) for s in solved(day).unserved] == [("O1", 100_000)]


def test_a_sample_day_with_too_few_trucks():
    plan = solved(sample("day01").with_settings(max_trucks=4), effort=4)
    assert (plan.status, plan.figures.trucks_used) == ("partial", 4)
    assert all(short.proven for short in plan.unserved)
    assert plan.remedy.changes[0].kind == "max_trucks"
    assert sum(short.missing_kg for short in plan.unserved) < 0.35 * 622_000


def test_sixty_priorities_are_strict():
    # Five trucks make four trips each. The lowest ranks want the most, and would fill them.
    orders = [order(f"O{n}", f"C{n}", 25_000 - 300 * n, exact=True, priority=n) for n in range(60)]
    plan = solved(make_day(orders, [truck(f"T{n}") for n in range(5)]), effort=0.3)
    assert {trip.order for trip in plan.trips} == {f"O{n}" for n in range(40, 60)}


def test_with_no_time_at_all_no_small_order_waits_beside_an_idle_truck():
    huge = [order(f"B{n}", f"Site{n}", 400_000) for n in range(4)]
    small = [order(f"S{n}", f"C{n}") for n in range(60)]
    plan = solved(make_day(huge + small, [truck(f"T{n}") for n in range(70)]), effort=1e-6)
    # Three trucks for a customer bring twelve loads.
    assert {(s.order, s.missing_kg) for s in plan.unserved} == {(o.order, 100_000) for o in huge}
    assert all(s.proven and "max_trucks_per_customer" in s.reason for s in plan.unserved)


def test_a_load_that_leaves_no_room_for_another_yields_to_an_idle_truck():
    # 18 t are too few for 24 t, and any second load is too many.
    orders = [order(kg=18_000), order("O2", kg=24_000)]
    day = make_day(orders, [truck(kg=18_000), truck("T2")])
    instance = Instance(day, "trucks", Mode())
    incumbent = Incumbent(instance, "joint", Budget())
    assert incumbent.offer(declare_shortfalls(make_plan(day, "trucks", T1=["O1", "O2"])))
    top_up(Search(instance, 0), incumbent)
    assert incumbent.whole
