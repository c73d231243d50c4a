"""Bays, homes, closed spans and the dry run, in all that is shown."""

import json
from dataclasses import replace

import pytest

import sdvrp_core as sdvrp
from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.editing import Place, added
from sdvrp_core._domain.replan import replan_day
from sdvrp_core._domain.retiming import standing_plan
from sdvrp_core._domain.tables import Depot
from sdvrp_core._domain.trip import Stop, Times
from sdvrp_core._present.exports.formats import export_bytes
from sdvrp_core._present.exports.paper.run_sheets import run_sheets
from sdvrp_core._present.exports.plan_json import plans_json
from sdvrp_core._present.maps.routes import map_message
from sdvrp_core._present.waits import truck_days
from sdvrp_core._present.words.method import limits_note, rules_notes
from sdvrp_core._present.words.notes import data_warnings
from sdvrp_core._present.words.yard import step_words
from tests.builders import make_day, order, truck
from tests.present.days import invalid_plan, network_plan, solved


def waits_of_t2(unload_at, *, first_at=410, settings=None, **terms):
    """Both trucks reach A at 06:50, and take 30 minutes to unload."""
    day = make_day([order(kg=50_000, **terms)], [truck("T1"), truck("T2")], settings=settings)
    tours = {name: [Stop("O1", "Factory")] for name in ("T1", "T2")}
    times = {"T1": [Times(360, first_at)], "T2": [Times(360, unload_at)]}
    plan = build_plan(day, "duration", "manual", tours, times)
    assert not plan.violations
    return [(step.cause, step.minutes) for step in truck_days(plan)["T2"] if step.kind == "wait"]


def test_each_minute_of_a_wait_has_its_true_cause():
    one_bay = {"site_bays": 1}
    assert waits_of_t2(440, settings=one_bay) == [("bay", 30)]
    assert waits_of_t2(440) == [(None, 30)]
    assert waits_of_t2(440, settings={"site_bays": 2}) == [(None, 30)]
    assert waits_of_t2(450, settings=one_bay) == [("bay", 30), (None, 10)]
    assert waits_of_t2(450, min_gap_min=10) == [("gap", 40)]
    assert waits_of_t2(450, first_at=420, earliest=420, settings=one_bay) == [
        ("hours", 10),
        ("bay", 30),
    ]
    assert waits_of_t2(460, closed=((430, 460),), settings=one_bay) == [("bay", 21), ("hours", 29)]
    # The bay is empty until 07:00, but for too short a time.
    assert waits_of_t2(450, first_at=420, settings=one_bay) == [("bay", 40)]


@pytest.mark.parametrize(("now", "place"), [(385, "A"), (450, "Factory")])
def test_a_late_truck_is_not_said_to_be_waiting(now, place):
    day = make_day([order(kg=50_000)], [truck("T1")])
    plan = build_plan(day, "duration", "manual", {"T1": [Stop("O1", "Factory")] * 2})
    late = standing_plan(replan_day(plan, now, late={"T1": 25}), "duration")
    if len(late.trips) == 1:
        late = added(late, "O1", Place("T1", 2))
    waits = [(step_words(s), s.minutes) for s in truck_days(late)["T1"] if s.kind == "wait"]
    assert waits == [(f"Running late on the way to {place}", 25)]


def test_tables_count_queueing_and_the_drive_from_home():
    plan = network_plan()
    trips, trucks = sdvrp.frame(plan, "trips"), sdvrp.frame(plan, "trucks")
    assert (
        trips.queueing_min.fillna(0).tolist() == trucks.queueing_min.fillna(0).tolist() == [0, 10]
    )
    assert trips.empty_km.tolist() == trucks.empty_km.tolist() == [10 + 45, 10 + 45]
    assert (trips.closed[0], trips.finish_by[0], trucks.home[0]) == ("12:00–13:00", "14:00", "Yard")


def test_the_timeline_shows_queues_and_a_shift_that_begins_late():
    traces = {trace.name: trace for trace in sdvrp.chart(network_plan(), "timeline").data}
    assert (traces["Queueing for a bay"].base, traces["Queueing for a bay"].x) == ((440,), (10,))
    assert traces["Hours available"].base == (360, 380)


def test_the_timeline_shows_closed_spans_and_the_time_to_finish_by():
    plan = solved(make_day([order(closed=((720, 780),), finish_by=840)]), T1=["O1"])
    traces = {trace.name: trace for trace in sdvrp.chart(plan, "timeline").data}
    assert (traces["Closed"].x, traces["Finish by"].x) == ((720, 780, None), (840,))


def test_the_chart_of_bays():
    traces = {trace.name: trace for trace in sdvrp.chart(network_plan(), "bays").data}
    assert (traces["Trucks loading"].x, traces["Trucks loading"].y) == ((370, 410), (1, 0))
    assert traces["Bays"].y == (1, 1)
    with pytest.raises(ValueError, match="loads at a depot"):
        sdvrp.chart(solved(make_day(trucks=[truck(preloaded="Cement")]), T1=["O1"]), "bays")


def test_a_run_sheet_leads_from_home_and_back():
    leave, trip, back = list(run_sheets(network_plan(), "A plan", None))[1]["rows"]
    assert leave["event"] == "Leave Yard, and drive empty to Works"
    assert trip["window"] == ["Closed 12:00–13:00", "Finish by 14:00"]
    assert trip["pauses"] == ["07:20–07:30 Queueing for a bay at A"]
    assert back == {"time": "08:45", "event": "Back at Yard"}


def test_the_drive_from_home_is_on_the_map():
    plan = network_plan()
    found = [f["properties"] for f in json.loads(export_bytes([plan], ".geojson"))["features"]]
    assert [(f["from"], f["km"]) for f in found[:3]] == [("Yard", 10), ("Works", 30), ("A", 45)]
    assert {"kind": "yard", "name": "Yard"} in found
    depots = (*plan.day.depots[:2], Depot(depot="Yard", kind="yard"))
    assert "Yard" in map_message([replace(plan, day=replace(plan.day, depots=depots))])


@pytest.mark.parametrize(("trucks", "bays", "notes"), [(3, None, 0), (4, None, 1), (4, 4, 0)])
def test_missing_bays_are_noted_once(trucks, bays, notes):
    names = [f"T{n}" for n in range(trucks)]
    depots = [Depot(depot="Factory", kind="factory", bays=bays)]
    day = make_day([order(n, n) for n in names], list(map(truck, names)), depots=depots)
    plans = [solved(day, goal, **{n: [n] for n in names}) for goal in ("duration", "trucks")]
    assert (
        sum("4 trucks load at Factory at once (06:00)" in n for n in data_warnings(plans)) == notes
    )
    assert sum("number of bays" in note for note in data_warnings(plans)) == notes


def test_notes_name_the_rules_in_force():
    plan = network_plan()
    other = replace(plan, day=plan.day.with_settings(reserve_min=5, whole_orders=True))
    (rules,) = rules_notes([other])
    for rule in ("1 at Works", "closed spans", "finish by", "later start", "whole orders", "5 min"):
        assert rule in rules
    assert "Reserve: none for" in limits_note([plan, other])


def test_exports_hold_the_dry_run_of_valid_plans_only():
    plan = network_plan()
    report = export_bytes([plan], ".html", variation=25).decode()
    for text in (
        "up to 25% shorter",
        "an assumption",
        "most often T2",
        "reserve_min",
        "Bays at the",
    ):
        assert text in report
    valid, invalid = plans_json([plan, invalid_plan()], 25)["plans"]
    assert valid["dry_run"]["trucks_over"] == sdvrp.dry_run(plan, 25).trucks_over > 0
    assert invalid["dry_run"] is None
    with pytest.raises(ValueError, match="breaks a rule"):
        sdvrp.dry_run(invalid_plan())
