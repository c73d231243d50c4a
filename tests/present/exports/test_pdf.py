import io

from pypdf import PdfReader

from sdvrp_core._domain.build import declare_shortfalls
from sdvrp_core._present.exports.formats import export_bytes
from tests.builders import make_day, order, truck
from tests.present.days import (
    AWKWARD_NAMES,
    awkward_plans,
    curve,
    eventful_plan,
    invalid_plan,
    main_plans,
    solved,
)


def pages(plans, **more):
    reader = PdfReader(io.BytesIO(export_bytes(plans, ".pdf", **more)))
    sizes = {(round(page.mediabox.width), round(page.mediabox.height)) for page in reader.pages}
    assert sizes == {(595, 842)}  # A4
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def test_two_pages_of_summary_then_a_sheet_for_each_driver():
    first, second, *sheets = pages(main_plans(), tradeoff=curve())
    assert "33% fewer different trucks" in first
    assert "The first 2 pairs saved cost 22 min" in second
    assert "Dry run" in second
    assert "That variation is an assumption" in second
    assert [sheet[: sheet.index(" Driver")] for sheet in sheets] == [
        f"Run sheet: {truck} Plan: {plan}"
        for plan in ("Shortest duration", "Fewest trucks")
        for truck in ("T1", "T2")
    ]


def test_a_run_sheet_has_tasks_windows_breaks_and_waits_in_order():
    sheet = pages([eventful_plan()])[2]
    wanted = [
        *("Driver: D1", "06:00–12:00", "Wash at Factory, until 06:20", "Start unloading by 08:00"),
        *("09:30–09:45 Break", "10:05–11:00 Waiting for opening at B", "12:00 Back at Factory"),
    ]
    places = list(map(sheet.index, wanted))
    assert places == sorted(places)


def test_twenty_trips_fit_one_sheet():
    day = make_day(
        [order(kg=500_000, latest=1400)], [truck(available_min=1400)], minutes={("Factory", "A"): 0}
    )
    *_, sheet = every = pages([solved(day, T1=["O1"] * 20)])
    assert (len(every), sheet.count("Order O1")) == (3, 20)


def test_an_invalid_plan_is_marked_and_gets_no_run_sheet():
    first, _, *sheets = pages([invalid_plan(), main_plans()[1]])
    assert "Your plan is NOT VALID: T1 is back at 09:40" in first
    assert ["Fewest trucks" in sheet for sheet in sheets] == [True, True]


def test_every_short_order_is_listed_however_many():
    day = make_day([order(f"O{number}") for number in range(30)])
    first, _, *rest = pages([declare_shortfalls(solved(day))])
    assert "750 t short in 30 orders" in first
    assert " ".join(rest).count("A 25.00") == 30


def test_names_stay_as_typed():
    sheets = pages(awkward_plans()[:1])[2:]
    for name, sheet in zip(AWKWARD_NAMES, sheets, strict=True):
        assert f"Driver: {name}" in sheet
