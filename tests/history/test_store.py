import json
import threading
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from sdvrp_core._domain.packing import pack
from sdvrp_core._history.errors import ConflictError, StoreError
from sdvrp_core._history.records import contents_of
from sdvrp_core._history.store import Store
from tests.builders import make_day, order
from tests.history.samples import DATE, MAPPINGS, ODD_NAME, rich_day, rich_plans


def test_looking_at_an_empty_store_creates_nothing(tmp_path):
    store = Store()
    assert (store.company(), store.days(), store.plans()) == (None, [], [])
    assert store.path.parent == tmp_path / "data"
    assert not store.path.parent.exists()


def test_plans_come_back_whole_each_with_its_own_inputs():
    plans = rich_plans()
    entry = Store().save_plans(plans, ODD_NAME)
    assert Store().plans() == [entry]
    assert (entry.name, entry.date, entry.orders, entry.tonnes) == (ODD_NAME, DATE, 3, 62)
    assert [summary.status for summary in entry.plans] == ["feasible", "partial"]
    Store().save_company(make_day(), revision=0)
    reopened = Store().load_plans(entry.id)
    assert reopened == plans
    assert [plan.figures for plan in reopened] == [plan.figures for plan in plans]
    assert Store().load_day(entry.id) == rich_day()


def test_the_stored_json_has_a_version_and_no_caches():
    plans = rich_plans()
    assert plans[0].figures.pairs == 3
    document = json.loads(zlib.decompress(pack(plans[0].day, plans)))
    assert document["format"] == 2
    assert "figures" not in document["plans"][0]
    assert "shifts" not in document["days"][0]
    with pytest.raises(StoreError, match="newer version"):
        contents_of(zlib.compress(json.dumps(document | {"format": 3}).encode()))


def test_numpy_numbers_are_saved_and_unreadable_data_is_refused_at_once():
    day = make_day([order(kg=np.int64(7), priority=np.float64(1.5))])
    assert Store().load_day(Store().save_day(day, "NumPy").id) == day
    with pytest.raises(StoreError, match="cannot be saved"):
        Store().save_day(make_day([order(priority=float("nan"))]), "NaN")


def test_naming_and_deleting():
    store = Store()
    first, second = (store.save_day(rich_day(), "Same name") for _ in range(2))
    renamed = store.rename(first, " Monday ")
    assert store.days() == [second, renamed]
    assert renamed.name == "Monday"
    with pytest.raises(StoreError, match="Give it a name"):
        store.rename(second, " ")
    with pytest.raises(ConflictError, match="changed in another window"):
        store.delete(first)
    store.delete(renamed)
    assert store.days() == [second]
    assert b"Monday" not in store.path.read_bytes()
    with pytest.raises(StoreError, match="no longer there"):
        store.load_day(first.id)


def test_entries_are_private_until_shared_and_always_their_owners_to_change():
    owner, other = Store("a@example.com"), Store("b@example.com")
    entry = owner.save_plans(rich_plans(), "Mine")
    assert other.plans() == Store().plans() == []
    with pytest.raises(StoreError, match="no longer there"):
        other.load_plans(entry.id)
    entry = owner.share(entry, True)
    assert other.plans() == [entry]
    assert other.load_plans(entry.id) == rich_plans()
    claimed = replace(entry, owner=other.user)
    for change in (other.delete, lambda e: other.rename(e, "X"), lambda e: other.share(e, False)):
        with pytest.raises(StoreError, match=r"Only a@example\.com can change"):
            change(claimed)


def test_company_data_keeps_what_lasts():
    Store("a@example.com").save_company(rich_day(), mappings=MAPPINGS, revision=0)
    company = Store("b@example.com").company()
    assert (company.mappings, company.revision, company.saved_by) == (MAPPINGS, 1, "a@example.com")
    day, full = company.day, rich_day()
    assert (day.orders, day.date, day.commitments.pins) == ((), None, ())
    assert (day.trucks[0].preloaded, day.trucks[0].first_order) == (None, None)
    assert (day.customers, day.settings, day.stock) == (full.customers, full.settings, full.stock)
    assert day.travel == full.travel[:-1]


@pytest.mark.parametrize("revision", [0, 1])
def test_of_users_who_save_at_once_one_wins_and_the_others_are_told(revision):
    if revision:
        Store().save_company(make_day(), revision=0)
    users = [f"user{n}@example.com" for n in range(6)]
    together = threading.Barrier(len(users))

    def save(user):
        together.wait()
        try:
            Store(user).save_company(make_day(), mappings={"by": user}, revision=revision)
        except ConflictError as error:
            return str(error)
        finally:
            Store(user).save_day(make_day(), "Same name", shared=True)

    with ThreadPoolExecutor(len(users)) as pool:
        told = dict(zip(users, pool.map(save, users), strict=True))
    (winner,) = [user for user in users if told[user] is None]
    assert Store().company().mappings == {"by": winner}
    assert all(f"{winner} saved the company data" in told[user] for user in users if user != winner)
    assert len(Store().days()) == len(users)


def test_deleting_the_company_does_not_revive_an_old_revision():
    store = Store()
    store.save_company(make_day(), revision=0)
    store.delete_company(revision=1)
    assert store.company() is None
    with pytest.raises(ConflictError, match="deleted"):
        store.save_company(make_day(), revision=1)
    assert store.save_company(make_day(), revision=0).revision == 3
