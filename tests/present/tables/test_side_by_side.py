import re
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._present.report import Report
from sdvrp_core._present.tables.frames import frame, readable
from sdvrp_core._present.tables.side_by_side import comparison_rows, difference_table
from sdvrp_core._present.words.amounts import tonnage
from tests.builders import make_day, make_plan, truck
from tests.present.days import (
    curve,
    invalid_plan,
    main_plans,
    partial_plan,
    solved,
    two_customers,
    unequal_tonnes,
    with_between,
)


def rows(plans):
    return {row.label: row for row in comparison_rows(plans)}


def lead(plans):
    report = Report.of(plans)
    return difference_table(report.plans, report.lead_rows).texts()


def test_six_rows_lead_with_a_difference():
    assert lead(unequal_tonnes()[::-1]) == [
        ["Figure", "Shortest duration", "Fewest trucks per customer", "Difference"],
        ["Different trucks per customer", "2.00", "1.00", "−1.00"],
        ["Total duration", "3 h 40 min", "3 h 52 min", "+12 min"],
        ["Cost", "CHF 220", "CHF 232", "+CHF 12"],
        ["Delivered", "46 t", "50 t", "+4 t"],
        ["Time per tonne", "4.78 min", "4.64 min", "−0.14 min"],
        ["Cost per tonne", "CHF 4.78", "CHF 4.64", "−CHF 0.14"],
    ]


def test_without_costs_the_tonnes_take_their_place_and_the_plan_in_between_has_a_column():
    headings, *body = lead(with_between())
    assert headings[1:4] == ["Shortest duration", "In between", "Difference"]
    assert [row[0] for row in body][2:5] == [
        "Delivered",
        "Left for another day",
        "Beyond the orders",
    ]
    assert (len(body), body[1][3], body[1][5]) == (6, "+22 min", "+1 h 22 min")


def test_every_figure_is_shown_once():
    report = Report.of(unequal_tonnes())
    shown = [row.help for row in report.lead_rows + report.more_rows]
    assert sorted(shown) == sorted(row.help for row in comparison_rows(report.plans))


def test_a_difference_is_that_of_the_figures_as_shown():
    # CHF 10.4 and 10.6 differ by 0.2, but read 10 and 11.
    day = make_day(trucks=[truck("T1", fixed_cost=10.4), truck("T2", fixed_cost=10.6)])
    plans = [solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])]
    cost = rows(plans)["Cost"]
    assert (cost.cells, cost.differences) == (("CHF 10", "CHF 11"), ("+CHF 1",))
    assert "costs CHF 1 more" in Report.of(plans).opening


@settings(derandomize=True, max_examples=200)
@given(st.integers(0, 2_000_000), st.integers(0, 90_000), st.integers(0, 90_000))
def test_rounded_tonnes_add_up(served, left, beyond):
    exact = {"delivered_kg": served + beyond, "remainder_kg": left, "surplus_kg": beyond}
    shown = tonnage(replace(FIGURES, **exact))
    assert shown.ordered_kg - shown.remainder_kg + shown.surplus_kg == shown.delivered_kg
    assert all(abs(getattr(shown, name) - kg) < 1000 for name, kg in exact.items())
    assert all(kg or not getattr(shown, name) for name, kg in exact.items())


FIGURES = main_plans()[0].figures


def test_rows_have_units_and_mark_the_one_best_plan():
    table = rows(main_plans())
    assert table["Total duration"][1:3] == (("6 h 30 min", "7 h 30 min"), 0)
    assert table["Different trucks per customer, total"][1:3] == (("3", "2"), 1)
    assert table["Largest surplus"][1:3] == (("2 t", "2 t"), None)
    assert table["Distance driven empty"].cells == ("90 km", "90 km")


def test_no_plan_is_best_or_saves_by_delivering_less_or_breaking_rules():
    table = rows([partial_plan(), invalid_plan(), main_plans()[1]])
    assert table["Not delivered"].cells == ("23 t", "0 t", "0 t")
    assert (table["Total duration"].best, table["Total duration"].differences) == (None, ("–", "–"))
    assert table["Delivered"].differences == ("+25 t", "+25 t")


def test_orders_that_a_plan_forgets_count_as_not_delivered():
    assert rows([make_plan(two_customers(), T1=["O2"])])["Not delivered"].cells == ("50 t",)


def test_a_cost_that_one_plan_lacks_is_not_zero():
    day = make_day(trucks=[truck("T1", cost_per_hour=60), truck("T2")], settings={"currency": "€"})
    cost = rows([solved(day, T1=["O1"]), solved(day, "trucks", T2=["O1"])])["Cost"]
    assert (cost.cells, cost.best, cost.differences) == (("€ 110", "not known"), None, ("–",))


def test_people_read_other_names_than_programs():
    point = replace(curve().plans[2], label="Trade-off, 4 pairs")
    plans = [main_plans()[1], point]
    assert list(frame(plans, "trips").plan.unique()) == ["Fewest trucks", "Trade-off, 4 pairs"]
    assert list(readable(plans, "trips").Plan.unique()) == [
        "Fewest trucks per customer",
        "Trade-off, 1.33 trucks per customer",
    ]
    assert not re.search("pairs", Report.of([curve().plans[0], point]).opening)
