import sqlite3
from argparse import Namespace
from contextlib import closing

import pytest

from sdvrp_core._cli.backup import run_backup, run_restore
from sdvrp_core._cli.console import UsageError
from sdvrp_core._history.backup import Restored, backup, restore
from sdvrp_core._history.errors import ConflictError, StoreError
from sdvrp_core._history.store import Store
from tests.builders import make_day
from tests.history.samples import MAPPINGS, rich_day, rich_plans

ONE, TWO = "one@example.com", "two@example.com"


def filled(user=""):
    store = Store(user)
    store.save_company(rich_day(), mappings=MAPPINGS, revision=0)
    store.save_day(rich_day(), "Day")
    store.save_plans(rich_plans(), "Plans", shared=True)
    return store


def test_one_file_restores_everything_elsewhere(tmp_path):
    old, new = filled(), Store(path=tmp_path / "new.sqlite3")
    assert restore(new, backup(old)) == Restored(days=1, plans=1, company=True)
    assert (new.days(), new.plans()) == (old.days(), old.plans())
    assert (new.company().day, new.company().mappings) == (old.company().day, MAPPINGS)
    assert new.load_plans(new.plans()[0].id) == rich_plans()


def test_restoring_brings_back_what_was_deleted_and_keeps_newer_work():
    store = filled()
    data = backup(store)
    store.delete(store.plans()[0])
    store.save_day(make_day(), "Newer")
    seen = store.save_company(make_day(), revision=1)
    assert restore(store, data) == Restored(days=0, plans=1, company=True)
    assert [entry.name for entry in store.days()] == ["Newer", "Day"]
    assert store.company().mappings == MAPPINGS
    with pytest.raises(ConflictError):
        store.save_company(make_day(), revision=seen.revision)


def test_a_users_backup_holds_nothing_private_of_others_and_speaks_for_nobody_else(tmp_path):
    filled(ONE).save_day(make_day(), "Secret")
    data = backup(Store(TWO))
    assert b"Secret" not in data
    new = Store(TWO, tmp_path / "new.sqlite3")
    assert restore(new, data) == Restored(days=0, plans=1, company=True)
    assert [(entry.owner, entry.shared) for entry in new.plans()] == [(TWO, False)]


@pytest.mark.parametrize(
    "change",
    [
        "CREATE TRIGGER extra AFTER INSERT ON entries BEGIN SELECT 1; END",
        "UPDATE entries SET payload = x'00' WHERE kind = 'plans'",
        "UPDATE entries SET summary = '[]'",
        "UPDATE company SET saved_at = 'never'",
    ],
)
def test_a_faulty_backup_restores_nothing(change, tmp_path):
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        database.deserialize(backup(filled()))
        database.execute(change)
        data = database.serialize()
    new = Store(path=tmp_path / "new.sqlite3")
    with pytest.raises(StoreError, match="Nothing was restored"):
        restore(new, data)
    assert not new.path.exists()


def test_the_operators_commands_cover_every_user(tmp_path, monkeypatch, capsys):
    file = Namespace(file=tmp_path / "backup.sqlite3")
    with pytest.raises(UsageError, match="Nothing has been saved"):
        run_backup(file)
    with pytest.raises(UsageError, match="cannot be read"):
        run_restore(file)
    days = filled(ONE).days()
    with pytest.raises(UsageError, match="the database itself"):
        run_backup(Namespace(file=Store().path))
    assert run_backup(file) == 0
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "new"))
    assert run_restore(file) == 0
    assert "Restored 1 day and 1 set of plans, and the company data." in capsys.readouterr().out
    assert (Store(ONE).days(), Store(TWO).days()) == (days, [])
