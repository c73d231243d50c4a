from sdvrp_core._domain.own_plan import own_plans
from sdvrp_core._domain.trip import Stop
from tests.builders import make_day, order, truck

TRIP = Stop("O1", "Factory")
DAY = make_day([order(kg=50_000)], [truck(), truck("T2")], settings={"max_trucks_per_customer": 1})
# Only `duration` limits the trucks at a customer, and only `trucks` the surplus.
TOURS = {"shared": {"T1": [TRIP], "T2": [TRIP]}, "generous": {"T1": [TRIP] * 3}}


def test_each_plan_is_held_to_the_objective_whose_limits_it_keeps():
    assert [(p.label, p.objective, p.method, p.status) for p in own_plans(DAY, TOURS)] == [
        ("Your plan (shared)", "trucks", "manual", "feasible"),
        ("Your plan (generous)", "duration", "manual", "feasible"),
    ]


def test_a_given_objective_holds_and_a_single_plan_needs_no_label():
    (plan,) = own_plans(DAY, {"shared": TOURS["shared"]}, "duration")
    assert (plan.label, plan.objective, plan.status) == ("", "duration", "invalid")
