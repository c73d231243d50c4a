"""The remembered company, the history, backups and studies."""

import datetime
from dataclasses import replace

import pytest

from sdvrp_core._history.backup import backup
from sdvrp_core._history.store import Store
from sdvrp_core._studies.scenarios import parse_scenario
from tests.dashboard.days import both_plans, small_day, workbook
from tests.dashboard.visitor import Visitor


def saved(visitor, name, day=None):
    day = day or small_day()
    visitor.bring(day, *both_plans(day)).open("download")
    return visitor.fill("save_name", name).click("save_plans")


def test_tomorrow_the_orders_are_enough(visitor):
    visitor.upload(workbook(small_day())).set("setting_max_surplus_kg", 3.0)
    visitor.set("absent", ["T1"]).click("remember")

    tomorrow = Visitor()
    assert "3 trucks" in tomorrow.said("info")
    day = tomorrow.upload(("tue.csv", "customer,quantity_kg\nB,9000\n")).set("absent", ["T3"])
    day = tomorrow.workspace.day
    assert (len(day.orders), list(day.truck_by_name)) == (1, ["T1", "T2"])
    assert day.settings.max_surplus_kg == 3000
    assert tomorrow.set("use_company", False).workspace.day is None


def test_a_remembered_network_keeps_its_bays_and_homes(visitor):
    today = visitor.click("sample_network").click("remember").workspace.day
    order = today.orders[0]
    orders = f"customer,product,quantity_kg\n{order.customer},{order.product},9000\n"
    day = Visitor().upload(("tue.csv", orders)).workspace.day
    assert (day.depots, day.settings) == (today.depots, today.settings)
    assert [(t.home, t.latest_start) for t in day.trucks] == [
        (t.home, t.latest_start) for t in today.trucks
    ]


def test_two_people_saving_the_company_do_not_overwrite_silently():
    first, second = Visitor("a@cement.test"), Visitor("b@cement.test")
    first.upload(workbook(small_day()))
    second.upload(workbook(small_day(settings={"currency": "EUR"})))
    first.click("remember")
    assert "a@cement.test" in second.click("remember").said("warning")
    assert Store().company().day.settings.currency == "CHF"
    second.click("save_anyway")
    assert Store().company().day.settings.currency == "EUR"


def test_saved_plans_reopen_with_their_inputs(visitor):
    plans = saved(visitor, "Week 11").workspace.plans
    later = Visitor().open("history").click("open")
    assert later.workspace.plans == plans
    assert later.workspace.day == plans[0].day
    assert not later.workspace.stale


def test_renaming_and_deleting_notice_another_persons_change(visitor):
    saved(visitor, "Week 11").open("history")
    other = Visitor().open("history")
    [entry] = Store().plans()
    visitor.fill(f"name_{entry.id}", "Week 12").click("rename")
    assert other.click("delete").app.error
    assert [entry.name for entry in Store().plans()] == ["Week 12"]
    assert "Nothing is saved" in other.click("delete").said("info")


def test_two_saved_entries_are_compared(visitor):
    saved(visitor, "Old")
    saved(visitor, "New", small_day(minutes={("Factory", "A"): 60}))
    visitor.open("history").click("compare_entries")
    shown = visitor.workspace.plan_list.shown_names
    assert sorted(shown) == ["New: Shortest duration", "Old: Shortest duration"]
    assert "7 h 30 min" in visitor.text
    assert "5 h 30 min" in visitor.text


def test_saved_plans_are_private_until_shared():
    owner = saved(Visitor("a@cement.test"), "Mine")
    colleague = Visitor("b@cement.test").open("history")
    assert "Nothing is saved" in colleague.said("info")
    owner.open("history").click("share")
    assert list(colleague.run().app.dataframe[0].value["Name"]) == ["Mine"]
    assert "delete" not in [button.key for button in colleague.app.button]


def test_a_backup_is_restored_and_a_bad_file_refused(visitor, monkeypatch, tmp_path):
    saved(visitor, "Week 11")
    data = backup(Store())
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "new machine"))
    for content, names in ((b"no database", []), (data, ["Week 11"])):
        visitor.open("history").app.file_uploader(key="backup_file").upload("b.sqlite3", content)
        assert bool(visitor.click("restore_it").app.error) == (not names)
        assert [entry.name for entry in Store().plans()] == names


@pytest.mark.parametrize("page", ["start", "history", "studies"])
def test_a_damaged_database_is_reported_and_left_alone(visitor, page):
    path = Store().path
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"damaged" * 1000)
    assert path.name in visitor.open(page).text
    assert visitor.open("start").upload(workbook(small_day())).app.button(key="plan")
    assert path.read_bytes() == b"damaged" * 1000


def test_the_scenario_form_sets_bays_starts_and_the_yard_settings(visitor):
    visitor.open("studies").fill("what_more_bays", 1).fill("what_latest_start", datetime.time(8))
    visitor.fill("what_site_bays", 2).fill("what_reserve_min", 0).fill("what_whole_orders", True)
    typed = "bays=+1,latest_start=08:00,site_bays=2,reserve_min=0,whole_orders=yes"
    assert visitor.click("add_scenario").workspace.study_setup.scenarios == (parse_scenario(typed),)


def test_a_study_with_a_scenario_and_a_broken_day(visitor):
    Store().save_day(replace(small_day(minutes={("Factory", "A"): 60}), name=""), "Saved day")
    visitor.open("studies").upload(workbook(small_day()), ("broken.xlsx", b"\x00\x01"))
    assert "broken" in visitor.said("warning")
    visitor.set("study_saved", [Store().days()[0].id]).set("study_seconds", 1)
    visitor.fill("what_closed", ["Rail"]).fill("what_demand", 50).click("add_scenario")
    visitor.click("run_study").wait()

    study = visitor.workspace.study.report.study
    assert (len(study.days), len(study.scenarios)) == (3, 2)
    cells = {str(cell) for table in visitor.app.dataframe for cell in table.value.to_numpy().flat}
    assert {"Monday.xlsx", "Saved day", "broken.xlsx", study.scenarios[1].name} <= cells
    assert len(visitor.app.get("download_button")) == 2
