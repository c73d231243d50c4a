"""`max_trucks = auto`. Three orders of one trip each are estimated at two trucks."""

from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Handling
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.explain.estimate_notes import estimate_notes
from sdvrp_core._solve.incumbent import Incumbent
from sdvrp_core._solve.jobs.sharing import share_plans
from sdvrp_core._solve.model.instance import Instance, Mode
from tests.builders import make_day, make_plan, order, truck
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


def test_a_plan_beyond_the_estimate_returns_once_the_best_within_it_rents():
    # 330 minutes with three own trucks, 350 with two, and 340 with a rented one for the second.
    quick = [Handling(location=name, truck=f"T{name}", minutes=30) for name in "ABC"]
    quick += [Handling(location="C", truck="Hired", minutes=30)]
    quick += [Handling(location="B", truck="Hired", minutes=40)]
    quick += [Handling(location=name, minutes=50) for name in "ABC"]
    fleet = [*(truck(f"T{name}") for name in "ABC"), truck("Hired", rented=True)]
    settings = {"max_trucks": "auto", "rented_penalty": 1}
    day = make_day(ORDERS, fleet, handling=quick, settings=settings)
    incumbent = Incumbent(Instance(day, "duration", Mode(truck_limit=2)), "joint", Budget())
    incumbent.offer(make_plan(day, TA=["OA"], TB=["OB", "OC"]))
    incumbent.offer_unlimited(make_plan(day, TA=["OA"], TB=["OB"], TC=["OC"]))
    assert incumbent.plan.value == 350
    assert incumbent.offer(make_plan(day, TA=["OA"], Hired=["OB", "OC"]))
    assert (incumbent.plan.value, incumbent.plan.figures.trucks_rented) == (330, 0)


def test_a_plan_that_is_taken_over_drops_the_cost_of_the_one_before():
    quick = [Handling(location=name, truck=f"T{name}", minutes=10) for name in "ABC"]
    day = make_day(ORDERS, [truck(f"T{name}") for name in "ABC"], handling=quick)
    own = replace(make_plan(day, TA=["OA", "OB", "OC"]), method="joint", truck_limit=2)
    better = make_plan(day, "trucks", TA=["OA"], TB=["OB", "OC"])
    notes = estimate_notes(2, own, make_plan(day, TA=["OA"], TB=["OB"], TC=["OC"]))
    taken, _ = share_plans([replace(own, notes=(*notes, "Another note.")), better])
    assert (len(notes), taken.trips, taken.notes) == (1, better.trips, ("Another note.",))
