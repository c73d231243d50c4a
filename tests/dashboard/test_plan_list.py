"""Which plan is the one being driven."""

from dataclasses import replace

from sdvrp_core._dashboard.state.plan_list import MOST_PLANS, PlanList
from tests.dashboard.days import both_plans, small_day

DAY = small_day()
PLANS = both_plans(DAY)
SOLVED = PlanList().with_result(PLANS, DAY)


def test_the_first_plan_of_a_solve_is_driven_whatever_is_on_show():
    assert PlanList().driven is None
    assert SOLVED.showing(["Fewest trucks per customer"]).driven.plan is PLANS[0]
    # The other objective reported first.
    assert PlanList().with_result(PLANS[1:], DAY).with_result(PLANS, DAY).driven.plan is PLANS[0]


def test_a_chosen_objective_is_driven_after_planning_again():
    changed = DAY.with_settings(part_loads=True)
    plans = both_plans(changed)
    halfway = SOLVED.driving("Fewest trucks per customer").with_result(plans[:1], changed)
    assert halfway.driven.plan is plans[0]
    assert halfway.with_result(plans, changed).driven.plan is plans[1]


def test_ones_own_plan_stays_driven_until_a_changed_day_is_planned():
    own = replace(PLANS[0], label="Mine")
    plan_list = SOLVED.adding([own], DAY).driving("Mine")
    assert plan_list.shown_names[-1] == "Mine"
    plan_list = plan_list.with_result(PLANS, DAY)
    for number in range(2 * MOST_PLANS):
        plan_list = plan_list.adding([replace(own, label=str(number))], DAY)
    assert plan_list.driven.plan is own
    changed = DAY.with_settings(part_loads=True)
    plan_list = plan_list.with_result(both_plans(changed), changed)
    assert plan_list.driven.made_from is changed


def test_the_driven_plan_cannot_be_dropped():
    left = (
        SOLVED.showing(["Fewest trucks per customer"])
        .without("Fewest trucks per customer")
        .without("Shortest duration")
    )
    assert left.shown_names == tuple(left.by_name) == ("Shortest duration",)
