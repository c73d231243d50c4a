import io

import openpyxl
import pytest

from sdvrp_core._cli.study_console import print_study
from sdvrp_core._studies.report.charts import study_charts
from sdvrp_core._studies.report.export import study_html, study_xlsx
from sdvrp_core._studies.report.summary import headline
from sdvrp_core._studies.report.tables import study_tables
from sdvrp_core._studies.scenarios import Scenario
from tests.studies.studies import day_result, plan_result, study_of

FORMULA, TAG = "=1+2", "<img src=x onerror=alert(1)> [bold]"
MONDAY = day_result(plan_result(600, {FORMULA: 3, TAG: 2}), plan_result(660, {FORMULA: 1, TAG: 1}))
TUESDAY = day_result(
    plan_result(1200, {FORMULA: 3, "C": 2}), plan_result(1230, {FORMULA: 2, "C": 2})
)
SHORT = day_result(*[plan_result(60, {"C": 1}, status="partial", missing_kg=25_000)] * 2)
SLOWER = day_result(plan_result(720, {FORMULA: 3, TAG: 2}), plan_result(726, {FORMULA: 2, TAG: 1}))
STUDY = study_of(
    {"Mon": MONDAY, "Tue": TUESDAY, "Wed": SHORT, TAG: "Row 4 is negative."},
    {Scenario(trucks=-1): {"Mon": SLOWER, "Tue": SHORT, "Wed": SHORT, TAG: "Row 4 is negative."}},
)


def rows(study, title):
    return next(part.table.rows for part in study_tables(study) if part.title == title)


def test_the_headline_counts_whole_days_only_and_names_the_others():
    # 10 against 6 pairs, and 1,800 against 1,890 minutes.
    assert headline(STUDY) == [
        "Over 2 days, “Fewest trucks per customer” sends customers 40% fewer different trucks, but "
        "takes 1 h 30 min longer and costs CHF 180 more. It delivers the same tonnes, so per tonne "
        "it takes 5% longer and costs CHF 0.60 more.",
        "Choose “Shortest duration”: 30 h 00 min of truck time and CHF 3,600 for 300 t. Sending "
        "customers 40% fewer different trucks is not worth 5% more cost per tonne.",
        "The change in time per tonne ranges from +2.5% to +10.0% a day, and is +6.2% on the "
        "middle day.",
        f"{FORMULA} and {TAG} gain most.",
        "1 fewer truck: over 1 day, “Shortest duration” takes 20% longer than the base (per tonne "
        "20% longer), and “Fewest trucks per customer” sends customers 50% more different trucks; "
        "up to 50 t stay undelivered on 2 days.",
        "Not in the totals, since orders were left short: Wed.",
        f"1 day could not be planned: {TAG}.",
    ]


def test_totals_spread_and_customers():
    totals = {row[0]: row[1:] for row in rows(STUDY, "Totals")}
    assert totals["Duration (h)"] == pytest.approx((30, 32, 2, 0.05))
    assert totals["Cost (CHF)"] == pytest.approx((3600, 3780, 180, 0.05))
    spread = rows(STUDY, "Price of consistency")[0]
    assert spread[1:] == pytest.approx((0.025, 0.04375, 0.0625, 0.08125, 0.1))
    assert rows(STUDY, "Customers who gain most") == [(FORMULA, 2, 3, 1.5, 3), (TAG, 1, 2, 1, 1)]


def test_days_are_compared_per_tonne_and_with_their_plans_in_between():
    more = plan_result(
        660, {"A": 1, "B": 1}, delivered_kg=160_400, beyond_kg=10_400, excess_kg=9000
    )
    day = day_result(plan_result(600, {"A": 3, "B": 3}), more, between=plan_result(606, {"A": 3}))
    study = study_of({"Mon": day, "Tue": TUESDAY})
    opening, advice, *_ = headline(study)
    assert opening.endswith("10 t more, yet per tonne it takes 1% longer and costs CHF 0.18 more.")
    assert advice.startswith("Choose “In between”: 30 h 06 min")
    assert rows(study, "Per tonne")[0][:4] == ("Time (min)", 6, 6.09, 0.09)
    assert ("Beyond the orders (t)", 0, 10, 10, None, 0) in rows(study, "Totals")


def test_results_stored_without_tonnes_get_no_figure_per_tonne():
    old = day_result(*[plan_result(60, {"C": 1}, delivered_kg=None)] * 2)
    study = study_of({"Mon": MONDAY, "Tue": old})
    assert "without their tonnes" in headline(study)[1]
    assert "Per tonne" not in [part.title for part in study_tables(study)]


def test_a_difference_under_an_hour_is_not_rounded_away():
    duration, *_ = rows(study_of({"Mon": SLOWER}), "Totals")
    assert duration[:4] == ("Duration (min)", 720, 726, 6)


def test_a_scenario_is_compared_on_the_days_that_both_serve():
    row = rows(STUDY, "Scenarios")[2]
    assert row[:2] == ("1 fewer truck", "Shortest duration")
    assert row[2:] == pytest.approx((1, 12, 0.2, 0, 0.2, 0.2, 0.2, 2, 50))


def test_every_day_is_in_its_table_or_among_the_problems_once():
    days = rows(STUDY, "Fewest trucks per customer by day")
    assert days[0] == ("Mon", 2, 2, 0, 1, 0.01, 660, 6, 3, 2, 1.5, "valid", 150, 4.4)
    assert [(row[0], row[-3]) for row in days[1:]] == [("Tue", "valid"), ("Wed", "25 t short")]
    assert rows(STUDY, "Days without a plan") == [(TAG, "Base", "Row 4 is negative.")]


@pytest.mark.parametrize(
    ("other", "why"),
    [
        (day_result(TUESDAY.shortest, TUESDAY.fewest, "EUR"), "different currencies"),
        (
            day_result(*[plan_result(9, {"C": 1}, cost=None)] * 2, missing={"cost": "No rates."}),
            "No rates.",
        ),
    ],
)
def test_costs_that_cannot_be_summed_are_left_out_with_the_reason(other, why):
    study = study_of({"Mon": MONDAY, "Tue": other})
    totals = study_tables(study)[0]
    assert not [row for row in totals.table.rows if row[0].startswith("Cost")]
    assert why in totals.note
    assert "cost" not in headline(study)[0]


@pytest.mark.parametrize("days", [{"Wed": SHORT}, {"Wed": "Broken."}, {"Wed": MONDAY}])
def test_a_study_with_little_to_show_still_reports(days):
    study = study_of(days, {Scenario(no_rented=True): {}})
    assert headline(study)[-1] == "The study is not finished: 1 of 2 runs are open."
    assert b"Wed" in study_html(study)
    assert openpyxl.load_workbook(io.BytesIO(study_xlsx(study))).sheetnames[0] == "Summary"
    assert all(len(part.frame()) == len(part.table.rows) for part in study_tables(study))


def test_names_stay_text_and_numbers_are_numbers_everywhere(capsys):
    book = openpyxl.load_workbook(io.BytesIO(study_xlsx(STUDY)))
    name, days = book["Customers who gain most"][2][:2]
    assert (name.value, name.data_type, days.value) == (FORMULA, "s", 2)
    assert book["Totals"]["C1"].value == book["All runs"]["C3"].value == "Fewest trucks"
    assert "Fewest trucks by day" in book.sheetnames
    assert book["All runs"].max_row == 1 + 6 * 2
    assert b"<img src=x" not in study_html(STUDY)
    assert len(study_charts(STUDY)) == 3
    assert all("<img" not in str(chart.to_dict()) for chart in study_charts(STUDY).values())
    print_study(STUDY)
    printed = capsys.readouterr()
    assert TAG in printed.out
    assert f"{TAG}: Base: Row 4 is negative." in printed.err
