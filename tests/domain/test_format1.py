import hashlib
import json
import zlib
from dataclasses import replace

import pytest

from sdvrp_core._domain.absence import with_absent
from sdvrp_core._domain.packing import pack, unpack
from sdvrp_core._domain.plan import Stage, Unserved
from sdvrp_core._domain.tables import Depot, Task
from sdvrp_core._history.backup import backup, restore
from sdvrp_core._history.store import Store
from tests.builders import make_day, make_plan, order, truck

NEW_FIELDS = {
    "orders": {"closed": ((720, 780),), "finish_by": 900, "min_gap_min": 0, "max_gap_min": 30},
    "customers": {"closed": ((720, 780), (900, 915)), "bays": 2},
    "trucks": {"latest_start": 480, "home": "Factory"},
    "depots": {
        "products": ("Cement",),
        "bays": 3,
        "earliest": 0,
        "latest": 900,
        "closed": ((720, 750),),
    },
    "settings": {"whole_orders": True, "site_bays": 1, "reserve_min": 15},
}
EACH_FIELD = [(table, {k: v}) for table, new in NEW_FIELDS.items() for k, v in new.items()]


def changed(day, table, values):
    if table == "settings":
        return day.with_settings(**values)
    return replace(day, **{table: tuple(replace(row, **values) for row in getattr(day, table))})


def document_of(day, plans=()):
    return json.loads(zlib.decompress(pack(day, plans)))


def as_saved_by_format_1(plan):
    document = document_of(plan.day, [plan]) | {"format": 1}
    return unpack(zlib.compress(json.dumps(document).encode())).plans[0]


def test_a_day_that_needs_nothing_new_has_the_bytes_that_a_stored_study_knows_it_by():
    text = zlib.decompress(pack(make_day(rail=["Rail"])))
    released = "8fb7146aed811bc03c18da3b3ed5a2f17da8671c0ecfcf95a118fdcfb2f499ca"
    assert hashlib.sha256(text).hexdigest() == released
    assert unpack(pack(unpack(zlib.compress(text)).day)).day == make_day(rail=["Rail"])


@pytest.mark.parametrize(("table", "values"), EACH_FIELD)
def test_each_new_field_is_kept_and_shuts_out_older_releases(table, values):
    day = changed(make_day(), table, values)
    assert document_of(day)["format"] == 2
    assert unpack(pack(day)).day == day


@pytest.mark.parametrize("kind", ["factory", "yard"])
def test_a_network_shuts_out_older_releases(kind):
    day = make_day()
    day = replace(day, depots=(*day.depots, Depot(depot="North", kind=kind)))
    assert document_of(day)["format"] == 2


def test_plans_with_all_new_fields_reopen_equal_also_from_a_backup(tmp_path):
    day = make_day([order(kg=50_000)], [truck(), truck("T2")])
    for table, values in NEW_FIELDS.items():
        day = changed(day, table, values)
    day = day.with_settings(break_after_driving_min=45)
    plan = replace(make_plan(day, T1=["O1"], T2=["O1"]), bound=100)
    entry, other = Store().save_plans([plan], "Yard"), Store(path=tmp_path / "other.sqlite3")
    restore(other, backup(Store()))
    assert Store().load_plans(entry.id) == other.load_plans(entry.id) == (plan,)


def test_a_plan_that_no_changed_rule_touches_stays_optimal():
    tasks = [Task(truck="T1", minutes=20, when=when) for when in ("start", 700, "end")]
    plan = replace(make_plan(make_day(tasks=tasks), T1=["O1"]), bound=110)
    assert document_of(plan.day)["format"] == 1
    assert as_saved_by_format_1(plan) == plan
    assert plan.status == "optimal"


def test_breaks_now_count_and_the_old_bound_goes():
    day = make_day(settings={"break_after_driving_min": 45, "break_min": 15})
    plan = replace(make_plan(day, T1=["O1"]), bound=125)
    opened = as_saved_by_format_1(plan)
    assert (opened.value, opened.bound, opened.status) == (110 + 15, None, "feasible")
    assert opened.trips == plan.trips
    assert unpack(pack(day, [opened])).plans == (opened,)  # with its one note


@pytest.mark.parametrize("whens", [("start", 370), (700, 710), (875, "end")])
def test_overlapping_tasks_are_named(whens):
    day = make_day(tasks=[Task(truck="T1", minutes=20, when=when) for when in whens])
    opened = as_saved_by_format_1(replace(make_plan(day, T1=["O1"]), bound=110))
    assert (document_of(day)["format"], opened.bound) == (2, None)
    assert "tasks could overlap" in opened.notes[0]


def test_a_lightened_preload_opens_and_breaks_a_rule():
    day = make_day([order(kg=22_000)], [truck(preloaded="Cement")], settings={"part_loads": True})
    plan = make_plan(day, T1=["O1"])
    assert (document_of(day)["format"], as_saved_by_format_1(plan)) == (2, plan)
    opened = as_saved_by_format_1(replace(plan, trips=(replace(plan.trips[0], load_kg=22_000),)))
    assert [v.rule for v in opened.violations] == ["preload"]
    assert "a preload could be lightened" in opened.notes[0]


@pytest.mark.parametrize(("part_loads", "preloaded"), [(True, None), (False, "Cement")])
def test_part_loads_or_a_preload_alone_need_nothing_new(part_loads, preloaded):
    day = make_day(None, [truck(preloaded=preloaded)], settings={"part_loads": part_loads})
    assert document_of(day)["format"] == 1


def test_under_a_changed_rule_only_the_first_stage_keeps_its_proof():
    def stage(number, status="optimal", value=7, bound=7):
        return Stage(stage=number, name="", status=status, value=value, bound=bound, seconds=1)

    short = Unserved(order="O1", missing_kg=25_000, reason="", proven=True)
    plan = make_plan(make_day(settings={"break_after_driving_min": 45}))
    stages = (stage(1), stage(2), stage(3, "stopped"))
    opened = as_saved_by_format_1(replace(plan, stages=stages, unserved=(short,)))
    assert opened.stages == (
        stage(1),
        stage(2, "feasible", 7, None),
        stage(3, "stopped", None, None),
    )
    assert opened.unserved == (replace(short, proven=False),)


def test_one_absent_truck_one_preload_or_one_newer_day_shuts_out_older_releases():
    day = make_day(None, [truck(), truck("T2", preloaded="Cement")])
    newer = day.with_settings(part_loads=True)
    assert document_of(day)["format"] == 1
    assert document_of(with_absent(day, ["T2"]))["format"] == 2
    assert document_of(day, [make_plan(newer, T1=["O1"])])["format"] == 2


def test_an_ordinary_part_load_is_no_lightened_preload():
    plan = make_plan(make_day([order(kg=22_000)], settings={"part_loads": True}), T1=["O1"])
    assert as_saved_by_format_1(plan) == plan
