from dataclasses import replace

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.remedy import Change, Remedy
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import comparison_rows
from sdvrp_core._present.words.certainty import certainty, joint_saving
from sdvrp_core._present.words.notes import all_notes, data_notes, limits_note, plan_warnings
from tests.builders import make_day, make_plan, truck
from tests.present.days import invalid_plan, main_plans, partial_plan, solved, two_customers


def rows(plans):
    return {row.label: row for row in comparison_rows(plans)}


def with_travel(**changes):
    day = two_customers()
    return main_plans(replace(day, travel=tuple(replace(row, **changes) for row in day.travel)))


def test_rows_have_units_and_mark_the_one_best_plan():
    table = rows(main_plans())
    assert table["Total duration"][1:3] == (("6 h 30 min", "7 h 30 min"), 0)
    assert table["Different trucks per customer, total"][1:3] == (("3", "2"), 1)
    assert table["Largest surplus"][1:3] == (("2 t", "2 t"), None)
    assert table["Distance driven empty"].cells == ("90 km", "90 km")


def test_no_plan_is_best_by_delivering_less_or_breaking_rules():
    table = rows([partial_plan(), invalid_plan(), main_plans()[1]])
    assert table["Not delivered"].cells == ("23 t", "0 t", "0 t")
    assert table["Total duration"].best is None


def test_orders_that_a_plan_forgets_count_as_not_delivered():
    assert rows([make_plan(two_customers(), T1=["O2"])])["Not delivered"].cells == ("50 t",)


def test_figures_without_data_are_left_out_and_explained_once():
    plans = with_travel(km=None)
    assert not {"Distance", "Cost", "CO2"} & set(rows(plans))
    assert data_notes([*plans, partial_plan()])[0].startswith(
        "Distance is not known for every plan"
    )
    assert data_notes(plans)[1:] == [
        "Cost is not known: the Trucks table has no cost_per_hour, cost_per_km or fixed_cost "
        "for T1 and T2.",
        "CO2 is not known: the Trucks table has no co2_kg_per_km for T1 and T2.",
    ]


def test_a_cost_that_one_plan_lacks_is_not_zero():
    day = make_day(trucks=[truck("T1", cost_per_hour=60), truck("T2")], settings={"currency": "€"})
    plans = [solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])]
    assert rows(plans)["Cost"][1:3] == (("€ 110", "not known"), None)


def test_the_cost_rates_that_count_are_named():
    day = two_customers([truck("T1", cost_per_hour=60, fixed_cost=9), truck("T2", fixed_cost=9)])
    assert (
        "Cost counts hourly and fixed costs only: no per-km costs are given. "
        "No hourly cost is given for T2."
    ) in data_notes(main_plans(day))


def test_estimates_are_owned_up_to():
    def estimates(plans):
        return [note.split(" on ")[0] for note in data_notes(plans) if "estimated" in note]

    assert estimates(main_plans()) == []
    assert estimates(with_travel(km_estimated=True)) == ["Distances"]
    both = with_travel(km_estimated=True, source="estimate")
    assert estimates(both) == ["Driving times", "Distances"]


def test_different_limits_are_named_with_the_remedy():
    note = limits_note(main_plans())
    assert "no limit for “Shortest duration”, at most 5 t for “Fewest trucks”" in note
    assert "same_rules" in note


def test_same_rules_needs_no_note_unless_the_fleet_limit_differs():
    first, second = main_plans(two_customers(settings={"same_rules": True}))
    assert limits_note([first, second]) is None
    assert limits_note([first, replace(second, truck_limit=2)]) is None  # there are only two
    assert "Trucks used: at most 1 for" in limits_note([replace(first, truck_limit=1), second])


def test_plans_of_different_days_are_flagged():
    note = limits_note([main_plans()[0], solved(make_day(), T1=["O1"])])
    assert note == "The plans were made from different orders, customers and trucks."


def test_only_a_proof_is_called_best():
    plan = main_plans()[0]
    assert certainty(plan) == "Keeps every rule; not proven best"
    assert certainty(replace(plan, bound=389)) == "No plan is more than 0.3% better"
    assert certainty(replace(plan, bound=390)) == "Proven best"
    assert certainty(replace(invalid_plan(), bound=390)) == "Not valid: breaks 1 rule"


def test_impossible_is_kept_apart_from_not_found():
    proven = partial_plan(reason="No truck may go to B.", remedy="one more truck", proven=True)
    assert plan_warnings(proven) == [
        "Order O2 for B is short by 23 t of 23 t. Cause: No truck may go to B. Serving every order "
        "is impossible under this plan's limits. Remedy, checked by solving: one more truck."
    ]
    (line,) = plan_warnings(partial_plan())
    assert "not found in time" in line
    assert "impossible" not in line
    assert certainty(proven) != certainty(partial_plan())


def test_several_short_orders_get_one_answer_and_a_table():
    plan = declare_shortfalls(solved(two_customers()))
    assert "No change that serves all was found" in plan_warnings(plan)[0]
    changes = (Change("trucks", "T1", 9), Change("latest_start", "T1", 480))
    (line,) = plan_warnings(replace(plan, remedy=Remedy(changes=changes)))
    assert (
        "t short in 2 orders; 9 more trucks like T1 and letting T1 start as late as 08:00 "
        "(latest_start) would serve all" in line
    )
    assert [row[0] for row in short_orders_table([plan]).texts()] == ["Order", "O1", "O2"]
    assert not short_orders_table([partial_plan()]).rows


def test_what_joint_saved():
    plan = main_plans()[0]
    assert joint_saving(plan) is None
    assert joint_saving(replace(plan, three_stage_value=520)).endswith(
        "saved 25% over the three-stage plan: 2 h 10 min."
    )
    assert "already reached the same duration" in joint_saving(replace(plan, three_stage_value=390))
    assert joint_saving(replace(partial_plan(), three_stage_value=520)) is None


def test_a_note_that_all_plans_carry_stands_once():
    first, second = main_plans()
    notes = all_notes([replace(first, notes=("Both.", "One.")), replace(second, notes=("Both.",))])
    assert notes[1:3] == ["Both.", "Shortest duration: One."]
