import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from sdvrp_core._domain import format1
from sdvrp_core._history import schema
from sdvrp_core._history.backup import backup, restore
from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.store import Store
from tests.history.samples import MAPPINGS, rich_day, rich_plans

VERSION_1 = Path(__file__).with_name("version1.sqlite3")
PLANS_OF_VERSION_1 = tuple(map(format1.converted, rich_plans()))
ROOT = Path(__file__).parents[2]

HALFWAY = """
import os, sys
from sdvrp_core._history.database import transaction
from sdvrp_core._history.store import Store
with transaction(Store().path, write=True) as database:
    database.execute("PRAGMA cache_size = 1")  # so that half-done work reaches the file
    database.execute("UPDATE company SET payload = NULL")
    database.execute("UPDATE entries SET payload = ?", (os.urandom(500_000),))
    print("halfway", flush=True)
    sys.stdin.read()
"""
SAVING = """
from sdvrp_core._history.store import Store
from tests.history.samples import rich_plans
for number in range(10_000):
    print(Store().save_plans(rich_plans(), str(number)).id, flush=True)
"""


@pytest.fixture
def store():
    store = Store()
    store.path.parent.mkdir(parents=True)
    shutil.copy(VERSION_1, store.path)
    return store


def execute(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def assert_whole(store):
    assert store.company().mappings == MAPPINGS
    assert store.load_day(store.days()[-1].id) == rich_day()
    assert store.load_plans(store.plans()[-1].id) == PLANS_OF_VERSION_1


def killed_after(lines, script):
    command, pipe = [sys.executable, "-c", script], subprocess.PIPE
    with subprocess.Popen(command, cwd=ROOT, stdin=pipe, stdout=pipe, text=True) as process:
        printed = [process.stdout.readline().strip() for _ in range(lines)]
        process.kill()
    return printed


def test_a_version_1_database_opens(store):
    assert execute(store.path, "PRAGMA user_version") == [(1,)]
    assert_whole(store)


def test_a_kill_in_the_middle_of_a_write_is_undone(store):
    assert killed_after(1, HALFWAY) == ["halfway"]
    assert store.path.read_bytes() != VERSION_1.read_bytes()
    assert_whole(store)


def test_a_kill_while_saving_loses_nothing_that_was_saved(store):
    confirmed = killed_after(12, SAVING)
    listed = [entry.id for entry in store.plans()]
    assert set(confirmed) <= set(listed)
    assert all(store.load_plans(id) == rich_plans() for id in listed[:-1])
    assert_whole(store)


def test_an_older_database_or_backup_is_migrated(store, monkeypatch, tmp_path):
    step = ("ALTER TABLE entries ADD COLUMN remark TEXT",)
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, step])
    assert_whole(store)
    assert execute(store.path, "PRAGMA user_version") == [(len(schema.MIGRATIONS),)]
    assert execute(store.path, "SELECT DISTINCT remark FROM entries") == [(None,)]
    other = Store(path=tmp_path / "other.sqlite3")
    restore(other, VERSION_1.read_bytes())
    assert_whole(other)


def test_a_failed_migration_leaves_the_old_version(store, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, ("DROP TABLE company", "OOPS")])
    with pytest.raises(StoreError):
        store.days()
    assert store.path.read_bytes() == VERSION_1.read_bytes()


def overwrite(path, start, data):
    content = bytearray(path.read_bytes())
    content[start : start + len(data)] = data
    path.write_bytes(content)


FAULTS = {
    "text": (lambda path: path.write_text("Not a database at all. " * 99), "damaged"),
    "cut off": (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
    "one page": (lambda path: overwrite(path, 4096, b"\xff" * 4096), "damaged"),
    "newer": (lambda path: execute(path, "PRAGMA user_version = 99"), "newer version"),
    "foreign": (lambda path: execute(path, "PRAGMA application_id = 7"), "not a database of this"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_database_is_refused_and_left_untouched(store, fault, tmp_path):
    spoil, words = FAULTS[fault]
    spoil(store.path)
    before = store.path.read_bytes()
    for use in (
        store.plans,
        lambda: store.save_day(rich_day(), "New"),
        lambda: backup(store),
        lambda: restore(store, VERSION_1.read_bytes()),
    ):
        with pytest.raises(StoreError, match=f"{words}.*left untouched"):
            use()
    assert store.path.read_bytes() == before
    assert list(store.path.parent.iterdir()) == [store.path]
    with pytest.raises(StoreError, match=words):
        restore(Store(path=tmp_path / "other.sqlite3"), before)
    assert not (tmp_path / "other.sqlite3").exists()


def test_one_damaged_entry_is_refused_alone_and_mended_by_a_restore(store):
    execute(store.path, "UPDATE entries SET payload = substr(payload, 1, 500) WHERE kind = 'day'")
    with pytest.raises(StoreError, match="damaged"):
        store.load_day(store.days()[0].id)
    assert store.load_plans(store.plans()[0].id) == PLANS_OF_VERSION_1
    assert restore(store, VERSION_1.read_bytes()).days == 1
    assert_whole(store)


def test_a_folder_that_cannot_be_made_is_explained(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(StoreError, match="SDVRP_DATA_DIR"):
        Store(path=tmp_path / "file/history.sqlite3").save_day(rich_day(), "New")
