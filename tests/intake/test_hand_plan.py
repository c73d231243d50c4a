from dataclasses import replace

import pytest

from sdvrp_core._domain.own_plan import HandPlan
from sdvrp_core._domain.tables import Depot
from sdvrp_core._domain.trip import Stop
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.hand_plan import plans_from_rows, read_plans
from sdvrp_core._intake.problems import InputError
from sdvrp_core._present.exports.formats import export_bytes
from tests.builders import make_day, make_plan, order, truck
from tests.intake.made_files import ods, text, xlsx

DAY = make_day([order("O1"), order("O2", "B")], [truck("T1"), truck("T2")], rail=["Rail"])
ONE, TWO = Stop("O1", "Factory"), Stop("O2", "Factory")


def test_truck_and_order_are_enough():
    source = text("LKW;Auftrag\nt1;o2\nT2;O1\nT 1;O1", "Montag.csv")
    assert read_plans(source, DAY) == {"": HandPlan({"T1": [TWO, ONE], "T2": [ONE]})}


def test_positions_and_depots():
    rows = [["truck", "position", "order", "depot"], ["T1", 10, "O2", "rail"], ["T1", 2, "O1", ""]]
    assert read_plans(ods({"Sheet": rows}), DAY) == {
        "": HandPlan({"T1": [ONE, Stop("O2", "Rail")]})
    }


def test_a_workbook_of_several_plans_among_other_sheets():
    trips = [
        ["plan", "truck", "position", "order", "load_kg"],
        ["A", "T1", 1, "O1", 9],
        ["B", "T1", 1, "O2", 9],
    ]
    source = xlsx({"Orders": [["plan", "order", "truck"], ["A", "O1", "T2"]], "Trips": trips})
    assert read_plans(source, DAY) == {"A": HandPlan({"T1": [ONE]}), "B": HandPlan({"T1": [TWO]})}


def test_edited_rows():
    rows = [
        {"truck": "T1", "order": "O2", "position": None},
        {"truck": "T1", "order": "O1", "position": 1.5},
        {},
    ]
    assert plans_from_rows(rows, DAY) == {"": HandPlan({"T1": [ONE, TWO]})}


def test_all_faults_are_listed():
    with pytest.raises(InputError) as raised:
        read_plans(text("truck;position;order\nT9;1;O1\nT1;1;O11\nT1;1;O2\nT2;1;", "plan.csv"), DAY)
    causes = ['no truck "T9"', 'Did you mean "O1"', "position 1, in row 3", "empty"]
    assert [problem.rows for problem in raised.value.problems] == [(2,), (3,), (4,), (5,)]
    assert all(cause in p.message for cause, p in zip(causes, raised.value.problems, strict=True))


@pytest.mark.parametrize(
    ("content", "why"),
    [
        ("truck;order;depott\nT1;O1;Rail", "If it means depot"),
        ("a;b\n1;2", "truck and order"),
        ("truck;order", "no trips"),
    ],
)
def test_a_file_that_is_not_clearly_a_plan_is_refused(content, why):
    with pytest.raises(InputError, match=why):
        read_plans(text(content, "file.csv"), DAY)


@pytest.mark.parametrize("extension", [".xlsx", ".csv"])
def test_exported_plans_read_back(extension):
    day = make_day(
        [order("=1+2"), order("007", "Total")],
        [truck("T1"), truck("T2", start=23 * 60)],
        rail=["Rail"],
    )
    plans = [
        make_plan(day, "duration", T1=["007", ("=1+2", "Rail")]),
        make_plan(day, "trucks", T1=["=1+2"], T2=["007"]),
    ]
    found = read_plans(Source(f"plans{extension}", export_bytes(plans, extension)), day)
    assert list(found.values()) == list(map(HandPlan.of, plans))


@pytest.mark.parametrize("times", ["06:10;7h00", "370;420"])
def test_times_are_clock_times_or_minutes_after_midnight(times):
    [plan] = read_plans(text(f"truck;order;load_at;unload_at\nT1;O1;{times}"), DAY).values()
    assert plan == HandPlan({"T1": [ONE]}, {"T1": [(370, 420)]})


@pytest.mark.parametrize("row", ["T2;O2;;", "T2;O2;soon;07:00"])
def test_a_missing_or_unreadable_time_is_no_error(row):
    content = f"truck;order;load_at;unload_at\nT1;O1;06:00;06:50\n{row}"
    [plan] = read_plans(text(content), DAY).values()
    assert plan == HandPlan({"T1": [ONE], "T2": [TWO]}, partly_timed=True)


@pytest.mark.parametrize(
    "content",
    [
        "truck;order;load at\nT1;O1;Rail",
        "truck;order;load at;unload at\nT1;O1;Rail;A",
        "truck;order;load at;depot\nT1;O1;06:00;Rail",
        "truck;order;depot;load_t;unloads at\nT1;O1;Rail;25;A",
    ],
)
def test_headers_that_only_look_like_times(content):
    assert read_plans(text(content), DAY) == {"": HandPlan({"T1": [Stop("O1", "Rail")]})}


def test_a_first_trip_with_no_depot_counts_the_drive_from_home():
    depots = [*DAY.depots[:1], Depot(depot="Near", kind="factory")]
    day = make_day(depots=depots, minutes={("Near", "A"): 10, ("Factory", "Near"): 35})
    [plan] = read_plans(text("truck;order\nT1;O1\nT1;O1"), day).values()
    assert plan.tours == {"T1": [ONE, Stop("O1", "Near")]}


def test_a_yard_with_no_truck_is_refused_as_a_depot():
    day = replace(DAY, depots=(*DAY.depots, Depot(depot="Yard", kind="yard")))
    with pytest.raises(InputError, match=r"row 2, column depot: .Yard. is a yard"):
        read_plans(text("truck;order;depot\nT1;O1;Yard"), day)
