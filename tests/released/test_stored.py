import json
import re
import shutil

import pytest

from sdvrp_core._history.store import Store
from sdvrp_core._intake.read import read
from sdvrp_core._studies.running.finished import Finished
from tests.released import HERE
from tests.released.stored import ODD_ORDERS, STUDY, contents
from tests.released.surface import command

STORED = HERE / "stored"
OWNER = "planner@example.com"
# The stored day has breaks, which count as duration since format 2.
BY_THE_BREAK_RULE = re.compile(
    r"\.(duration_min|cost|utilisation|three_stage_value|proven|notes.*|verdict\[[12]\])$"
    r"|\.plans\[\d\]\.bound$|\.stages\[[12]\]\.bound$|\.stages\[2\]\.value$"
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path))
    return tmp_path


@pytest.fixture
def store(folder):
    shutil.copyfile(STORED / "history.sqlite3", folder / "history.sqlite3")
    return Store(OWNER)


def assert_whole(store):
    found = contents(store)
    for name, then in json.loads((STORED / "contents.json").read_text()).items():
        kept = {
            path: "feasible" if value == "optimal" and "stages[0]" not in path else value
            for path, value in then.items()
            if not BY_THE_BREAK_RULE.search(path)
        }
        assert {path: found[name].get(path) for path in kept} == kept, name
        for path in filter(re.compile(r"\.figures\.duration_min$").search, then):
            plan = path.removesuffix(".figures.duration_min")
            assert found[name][f".entry{plan}.duration_min"] == found[name][path]
    for entry in store.plans():
        then = json.loads((STORED / "contents.json").read_text())[entry.name]
        for number, plan in enumerate(store.load_plans(entry.id)):
            breaks = sum(truck.break_min for truck in plan.figures.by_truck.values())
            before = int(then[f".plans[{number}].figures.duration_min"])
            assert (plan.figures.duration_min, plan.bound) == (before + breaks, None)
            assert "breaks did not count as duration" in plan.notes[0]


def test_the_database_opens_with_the_same_trips_and_with_breaks_counted(store):
    assert_whole(store)


def test_the_backup_restores_the_same(folder):
    assert command("restore", STORED / "backup.sqlite3")[0] == 0
    assert_whole(Store(OWNER))


def test_the_remembered_company_and_mapping_read_a_new_order_list(store, folder):
    (folder / "orders.csv").write_text(ODD_ORDERS)
    company = store.company()
    day = read(folder / "orders.csv", base=company.day, mapping=company.mappings).require()
    assert [(o.product, o.quantity_kg) for o in day.orders] == [
        ("Cement", 27_000),
        ("Lime", 12_000),
    ]
    assert read(folder / "orders.csv", base=company.day).problems
    assert len(day.trucks) == 3


def test_a_study_takes_no_result_that_was_counted_without_breaks(store, folder):
    results = "study-results-1"
    shutil.copytree(STORED / results, folder / results, copy_function=shutil.copyfile)
    assert all(Finished().get(file.stem) for file in (STORED / results).iterdir())
    status, _, progress = command(*STUDY)
    assert status == 0
    assert "earlier start" not in progress
