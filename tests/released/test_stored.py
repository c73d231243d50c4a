import json
import re
import shutil

import pytest

from sdvrp_core._history.store import Store
from sdvrp_core._intake.read import read
from tests.released import HERE
from tests.released.stored import ODD_ORDERS, STUDY, contents
from tests.released.surface import command

STORED = HERE / "stored"
OWNER = "planner@example.com"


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
        assert {path: found[name].get(path) for path in then} == then, name


def test_the_database_opens_with_the_same_fields_figures_and_verdicts(store):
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


def test_a_study_resumes_from_its_stored_results(store, folder):
    """A result is found by a hash of the packed day and the version, so both must stay the same."""
    results = "study-results-1"
    shutil.copytree(STORED / results, folder / results, copy_function=shutil.copyfile)
    status, report, progress = command(*STUDY)
    assert status == 0
    assert "2 of 2 runs were taken from an earlier start" in progress
    then = (STORED / "study.txt").read_text(encoding="utf-8")
    assert set(re.findall(r"\d[\d,.]*\d", then)) <= set(re.findall(r"\d[\d,.]*\d", report))
