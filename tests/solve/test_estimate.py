"""`max_trucks = auto`. Three orders of one trip each are estimated at two trucks."""

import pytest

from sdvrp_core._domain.tables import Handling
from tests.builders import make_day, order, truck
from tests.solve.solving import solved

ORDERS = [order(f"O{name}", name) for name in "ABC"]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("objective", "value"), [("duration", 330), ("trucks", 3)])
def test_it_never_makes_a_truck_be_rented(objective, value, seed):
    own = [truck(f"T{name}", barred_customers=tuple(set("ABC") - {name})) for name in "ABC"]
    day = make_day(ORDERS, [*own, truck("Hired", rented=True)], settings={"max_trucks": "auto"})
    plan = solved(day, objective, effort=0.5, seed=seed)
    assert (plan.value, plan.figures.trucks_rented, plan.status) == (value, 0, "optimal")


def test_a_plan_says_what_the_estimate_cost_and_only_then():
    # Each truck unloads 20 minutes faster at a customer of its own.
    quick = [Handling(location=name, truck=f"T{name}", minutes=10) for name in "ABC"]
    fleet, auto = [truck(f"T{name}") for name in "ABC"], {"max_trucks": "auto"}
    (note,) = solved(make_day(ORDERS, fleet, handling=quick, settings=auto)).notes
    assert "limit of 2 trucks costs at least 20 min: a plan with 3 trucks" in note
    assert solved(make_day(ORDERS, fleet, settings=auto)).notes == ()
