import re
from dataclasses import replace

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.remedy import Change, Remedy
from sdvrp_core._domain.trip import Breakdown
from sdvrp_core._present.report import Report
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.words.certainty import certainty, joint_saving
from sdvrp_core._present.words.method import limits_note
from sdvrp_core._present.words.notes import data_warnings, plan_notes, plan_warnings
from tests.builders import make_day, order, truck
from tests.present.days import (
    invalid_plan,
    main_plans,
    partial_plan,
    solved,
    two_customers,
    unequal_tonnes,
    with_between,
)


def with_travel(**changes):
    day = two_customers()
    day = replace(day, travel=tuple(replace(row, **changes) for row in day.travel))
    return [replace(plan, notes=tuple(day_cautions(day))) for plan in main_plans(day)]


def running_text(plans):
    report = Report.of(plans)
    lines = [*report.data_warnings, report.opening, *report.faults, *report.notes, *report.method]
    return [*lines, report.recommendation.text] if report.recommendation else lines


def test_a_default_run_says_only_where_the_tonnes_go():
    report = Report.of(unequal_tonnes())
    assert report.data_warnings == []
    assert report.notes == [
        "Of the 50 t ordered, “Shortest duration” leaves 4 t for another day; "
        "“Fewest trucks per customer” 0 t."
    ]
    method = " ".join(report.method)
    assert "no limit for “Shortest duration”, at most 5 t for “Fewest trucks per" in method
    assert "GeoNames (CC BY 4.0)" in method


def test_a_different_limit_is_told_where_a_plan_goes_past_it():
    day = make_day([order(kg=12_000)], [truck("T1", 27_000), truck("T2", 12_000, drive_factor=2)])
    assert (
        "“Shortest duration” brings A 15 t more than order O1 asks for; “Fewest trucks per "
        "customer” is held to 5 t."
    ) in Report.of([solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])]).notes


def test_running_text_has_no_column_names_pairs_or_solver_terms():
    short = partial_plan(reason="It is limited (max_trucks).", remedy="allow 2 (max_trucks)")
    saved = [replace(plan, three_stage_value=900, bound=1) for plan in with_between()]
    for plans in (saved, with_travel(km=None), with_travel(source="estimate"), [short]):
        text = " ".join(running_text(plans))
        assert not re.findall(r"\w+_\w+|\bpairs?\b|\bbound\b|feasible|objective|solv\w+", text)


def test_figures_without_data_are_left_out_and_explained_once():
    report = Report.of(with_travel(km=None))
    assert not {"Distance", "Cost", "CO2"} & {r.label for r in report.lead_rows + report.more_rows}
    assert sum("No costs are given" in line for line in running_text(report.plans)) == 1
    assert "CO2 is not known. No CO2 per km is given for T1 and T2." in report.method
    assert "Distance is not known for every plan" in str(
        running_text([*report.plans, partial_plan()])
    )


def test_gaps_in_the_users_data_stand_apart():
    trucks = [truck("T1", cost_per_hour=60, fixed_cost=9), truck("T2", fixed_cost=9)]
    day = two_customers([*trucks, truck("T3", preloaded="Lime")])
    report = Report.of([replace(p, notes=tuple(day_cautions(day))) for p in main_plans(day)])
    preloaded, rate = report.data_warnings
    assert preloaded.startswith("T3 is preloaded with Lime")
    assert rate == "No hourly cost is given for T2, so it counts as nothing."
    assert preloaded not in report.notes
    assert "Cost counts hourly and fixed costs only: no per-km costs are given." in report.method
    uncosted = main_plans(two_customers([trucks[0], truck("T2")]))
    assert data_warnings(uncosted)[0].startswith("No costs are given for T2")


def test_plans_that_fall_short_alike_say_so_once():
    short = partial_plan()
    (once,) = Report.of([short, replace(short, objective="trucks")]).faults
    assert once.startswith("Each plan: Order O2 for B is short by 23 t")
    assert len(Report.of([short, partial_plan(reason="Another cause.")]).faults) == 2


def test_a_breakdown_is_a_note_and_no_fault_in_the_data():
    day = two_customers([truck("T1"), truck("T2"), truck("T3")])
    settled = replace(day.commitments, closed=("T3",), breakdowns=(Breakdown("T3", 400),))
    report = Report.of(main_plans(replace(day, commitments=settled)))
    assert report.data_warnings == []
    assert report.notes[0] == "T3 broke down at 06:40 and takes no further trip."


def test_estimates_are_owned_up_to_once():
    def estimates(plans):
        return [line.split(" on ")[0] for line in running_text(plans) if "estimated" in line]

    assert estimates(main_plans()) == []
    assert estimates(with_travel(km_estimated=True)) == ["Distances"]
    both = with_travel(km_estimated=True, source="estimate")
    assert estimates(both) == ["Driving times and distances"]
    assert sum("sdvrp roads" in line for line in running_text(both)) == 1
    assert "sdvrp roads" not in str(running_text(with_travel(km_estimated=True)))


def test_same_rules_needs_no_note_unless_the_fleet_limit_differs():
    first, second = main_plans(two_customers(settings={"same_rules": True}))
    assert limits_note([first, second]) is None
    assert limits_note([first, replace(second, truck_limit=2)]) is None  # there are only two
    assert "Trucks used: at most 1 for" in limits_note([replace(first, truck_limit=1), second])


def test_plans_of_different_days_are_flagged():
    assert Report.of([main_plans()[0], solved(make_day(), T1=["O1"])]).notes[0] == (
        "The plans were made from different orders, customers and trucks, so none is recommended."
    )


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
        "is impossible under this plan's limits. A remedy that was tried and works: one more "
        "truck."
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
        "would serve all" in line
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
    notes = plan_notes([replace(first, notes=("Both.", "One.")), replace(second, notes=("Both.",))])
    assert notes == ["Both.", "Shortest duration: One."]


def test_orders_that_every_plan_leaves_short_are_listed_and_counted_once():
    day = make_day([order("O1"), order("O2"), order("O3")])
    first, alike, other = (
        declare_shortfalls(solved(day, objective, T1=[name]))
        for objective, name in (("duration", "O1"), ("trucks", "O1"), ("trucks", "O2"))
    )
    report = Report.of([first, alike])
    assert [row.label for row in report.lead_rows if row.cells[0] == "50 t"] == ["Not delivered"]
    assert [row[0] for row in short_orders_table([first, alike]).rows] == ["O2", "O3"]
    assert [row[:2] for row in short_orders_table([first, other]).rows] == [
        ("Shortest duration", "O2"),
        ("Each plan", "O3"),
        ("Fewest trucks per customer", "O1"),
    ]
