import pytest

from sdvrp_core._domain.tables import Task
from sdvrp_core._history.routine import company_part
from sdvrp_core._history.store import Store
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._studies.inputs import days_from_files, days_from_store
from tests.builders import make_day, order
from tests.history.samples import rich_day

EXPORT = Source(
    "export.csv",
    b"date,order,customer,quantity_kg\n2027-03-16,1,A,20000\n2027-03-15,1,A,10000\n"
    b"2027-03-15,2,A,11000\n2027-03-17,1,Nobody,5000\n",
)


def workbook(name, kg=25_000, **tables):
    return Source(name, cleaned_workbook(make_day([order(kg=kg, product="")], **tables)))


def company(**tables):
    return Source("company.xlsx", cleaned_workbook(company_part(make_day(**tables))))


def seen(days):
    return {d.name: d.problem or [o.quantity_kg for o in d.day().orders] for d in days}


def test_each_day_file_is_a_day_and_broken_ones_keep_their_name(tmp_path):
    files = [
        workbook("mon.xlsx", 1000),
        Source("junk.xlsx", b"\0\1junk"),
        workbook("tue.xlsx", -5),
        company(),
        tmp_path / "absent.xlsx",
        workbook("wed.xlsx", 3000),
    ]
    days = seen(days_from_files(files))
    assert list(days) == [file.name for file in files]
    assert (days.pop("mon.xlsx"), days.pop("wed.xlsx")) == ([1000], [3000])
    assert all(isinstance(problem, str) for problem in days.values())
    assert "row 2" in days["tue.xlsx"]


@pytest.mark.parametrize(
    "files",
    [
        lambda: [company(), EXPORT],
        lambda: [EXPORT, company()],
        lambda: [workbook("company.xlsx"), EXPORT],
    ],
)
def test_an_export_is_split_by_date_on_top_of_the_company(files):
    days = days_from_files(files())
    found = seen(days)
    assert "Nobody" in found.pop("2027-03-17")
    assert found == {"2027-03-15": [10_000, 11_000], "2027-03-16": [20_000]}
    assert days[0].warnings[0] == "company.xlsx served as company data, not as a day."


def test_company_data_fills_in_order_lists_but_not_whole_days():
    tasks = [Task(truck="T1", minutes=30)]
    saved = company_part(make_day(tasks=tasks))
    for days in (
        days_from_files([workbook("a.xlsx"), workbook("b.xlsx"), EXPORT], company=saved),
        days_from_files([company(tasks=tasks), workbook("a.xlsx"), workbook("b.xlsx"), EXPORT]),
    ):
        assert [len(day.day().tasks) for day in days[:4]] == [0, 0, 1, 1]


def test_saved_days_come_without_pins_and_a_deleted_one_is_named():
    store = Store()
    entries = [store.save_day(rich_day(), name) for name in ("Kept", "Gone")]
    store.delete(entries[1])
    kept, gone = days_from_store(store, entries)
    assert kept.day().orders == rich_day().orders
    assert (kept.day().commitments.pins, kept.depots) == ((), ("Factory", "Rail"))
    assert (gone.name, "no longer there" in gone.problem) == ("Gone", True)
