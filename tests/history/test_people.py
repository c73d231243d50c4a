import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._history.backup import backup, restore
from sdvrp_core._history.people import Person
from sdvrp_core._history.store import Store
from tests.builders import make_day

ADDRESS = "dispatch@cement.test"


def logs_in(id, name=ADDRESS, address=ADDRESS, path=None):
    store = Store(id, path)
    store.welcome(Person(id, name, address))
    return store


def test_an_old_backup_returns_to_the_first_holder_of_the_address():
    entry = Store(ADDRESS).save_day(make_day(), "Monday")
    old = backup(Store(), all_users=True)
    leaver = logs_in("issuer 1")
    leaver.delete(*leaver.days())
    restore(Store(), old, all_users=True)
    assert logs_in("issuer 2").days() == []
    assert [found.id for found in leaver.days()] == [entry.id]


def test_names_are_shown_and_only_the_operator_restores_them(tmp_path):
    store = logs_in("issuer 1")
    logs_in("issuer 2", "Bystander", "")
    assert store.save_company(make_day(), revision=0).saved_by == ADDRESS
    store.save_day(make_day(), "Monday", shared=True)
    assert b"Bystander" not in backup(store)

    operator = Store(path=tmp_path / "new.sqlite3")
    restore(operator, backup(store, all_users=True), all_users=True)
    assert [(e.owner, e.owner_name) for e in operator.days()] == [("issuer 1", ADDRESS)]
    user = Store("issuer 1", tmp_path / "other.sqlite3")
    restore(user, backup(store))
    assert [entry.owner_name for entry in user.days()] == ["issuer 1"]


@pytest.mark.parametrize(("owner", "typed"), [(ADDRESS, ADDRESS), ("", "-")])
def test_the_operator_passes_on_what_nobody_can_claim(owner, typed, capsys):
    Store(owner).save_day(make_day(), "Monday")
    taker = logs_in("issuer 1", address="")
    assert taker.days() == []
    assert main(["owners", "--transfer", typed, ADDRESS]) == 0
    assert "Transferred 1 saved entry" in capsys.readouterr().out
    assert [entry.name for entry in taker.days()] == ["Monday"]


def test_a_transfer_to_a_doubtful_name_moves_nothing(capsys):
    Store().save_day(make_day(), "Monday")
    logs_in("issuer 1"), logs_in("issuer 2")
    for taker, reason in ((ADDRESS, "Several owners"), ("nobody", "No owner")):
        assert main(["owners", "--transfer", "-", taker]) == 2
        assert reason in capsys.readouterr().err
    assert main(["owners"]) == 0
    assert "issuer 2" in capsys.readouterr().out
    assert len(Store().days()) == 1
