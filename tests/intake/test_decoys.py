"""A decoy column or row in a clean file gives the same day or a question, never another day."""

from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.read import read
from tests.intake.made_files import text, with_sheets

seeded = settings(derandomize=True, deadline=None, max_examples=120, database=None)
COMPANY = draft_of(with_sheets().require())
DAY = "2027-03-15"
CUSTOMERS = st.sampled_from(["Alpha", "Béton Bex", "Gamma"])
DATES = st.sampled_from([DAY, "2027-03-10", "2027-03-16"])
CLEAN = st.sampled_from(
    [
        ["Order", "Customer", "Product", "Quantity (t)", "Delivery date"],
        ["Order No.", "Ship To", "Material", "Open Qty (t)", "Ship Date"],
        ["Auftrag", "Warenempfänger", "Artikel", "Menge (t)", "Lieferdatum"],
        ["Commande", "Client", "Produit", "Tonnes", "Date de livraison"],
    ]
)
ORDERS = st.lists(
    st.tuples(CUSTOMERS, st.sampled_from(["Lime", "CEM I"]), st.integers(5, 150), DATES),
    min_size=1,
    max_size=5,
)
NUMBERS = st.one_of(st.integers(0, 60), st.integers(100, 90_000), st.just("1234.50"))
WORDS = st.sampled_from(
    [
        "",
        "yes",
        "no",
        "A",
        "North",
        "Rue du Lac 4",
        "Lime",
        "7001",
        "08:30",
        "-",
        "1200 route de Bex",
        "Silo 2",
    ]
)
# None of these headers says that its column is the better one, whatever its cells hold.
DECOYS = {
    "Sold-to party|Bill-to Name|Payer|Customer reference|Auftraggeber|Name|Xq": CUSTOMERS,
    "Order date|Date|Created on|Belegdatum|Invoice date|Date ordered|Due date|Xq": DATES,
    "Amount|Net value|Price/t|Qty|Quantity|Loads|Pallets|Gross weight (kg)|Weight|Delivered (t)"
    "|Unit weight|Balance|Credit limit|Item|Line|Number|Total|Quantity (bags)"
    "|Tonnes per load|Xq": NUMBERS,
    "Unit|Price unit|Currency|Xq": st.sampled_from(["t", "KG", "LB", "EA", "CHF"]),
    "Status|State|Type|Invoice status": st.sampled_from(["Open", "Confirmed", "B", "20", "TX", ""]),
    "Remark|Description|Sales rep|Route|Plant|Site|Delivery address|Document|Loading town"
    "|Packaging|Xq": WORDS,
}


def reading_of(rows, name="export.csv", base=COMPANY):
    content = "\n".join(";".join(map(str, row)) for row in rows)
    return read(text(content, name), base=base, date=DAY, estimate=True)


def clean_list(header, orders):
    rows = [[5001 + n, *order] for n, order in enumerate(orders)]
    rows[0][-1] = DAY
    return [header, *rows]


def check(clean, decoyed):
    day = clean.require()
    if decoyed.day is None:
        assert all(problem.question for problem in decoyed.problems)
    else:
        assert (decoyed.day.orders, decoyed.day.trucks) == (day.orders, day.trucks)


def with_column(data, rows, decoys):
    headers = data.draw(st.sampled_from(list(decoys)))
    cells = [data.draw(st.sampled_from(headers.split("|")))]
    cells += [data.draw(decoys[headers]) for _ in rows[1:]]
    at = data.draw(st.integers(0, len(rows[0])))
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, cells, strict=True)]


@seeded
@given(st.data(), CLEAN, ORDERS)
def test_a_decoy_column_among_orders(data, header, orders):
    rows = clean_list(header, orders)
    check(reading_of(rows), reading_of(with_column(data, rows, DECOYS)))


@seeded
@given(st.data(), CLEAN, ORDERS)
def test_a_decoy_row_among_orders(data, header, orders):
    rows = [[*row, "Open"] for row in clean_list(header, orders)]
    rows[0][-1] = "Status"
    other = [9001, data.draw(CUSTOMERS), "Lime", 28, DAY]
    decoy = data.draw(
        st.sampled_from(
            [
                *([*other, state] for state in ("Cancelled", "geliefert", "Bloqué", "Z9")),
                [*other[:3], "0,000", DAY, "Open"],
                [*other[:4], "2027-04-20", "Open"],
                ["Total", "", "", sum(row[3] for row in rows[1:]), "", ""],
                ["Printed on: 14.03.2027"],
                ["Note: all weights in lb"],
                *rows,
            ]
        )
    )
    at = data.draw(st.integers(2, len(rows)))
    check(reading_of(rows), reading_of([*rows[:at], decoy, *rows[at:]]))


FLEET_DECOYS = {
    "Tare (kg)|Gross weight (t)|Unit|Number|Units|Year|Axles|Mileage|Weight|Xq": NUMBERS,
    "Status|Available|Remark|Make|Xq": st.sampled_from(["Active", "yes", "B", "MAN", ""]),
    "Lunch|Last seen|Xq": st.sampled_from(["12:00", "15:30"]),
}


@settings(seeded, max_examples=50)
@given(st.data(), st.lists(st.integers(8, 30), min_size=1, max_size=4))
def test_a_decoy_column_among_trucks(data, sizes):
    rows = [["Truck", "Capacity (t)"], *([f"K{n}", size] for n, size in enumerate(sizes))]
    decoyed = reading_of(with_column(data, rows, FLEET_DECOYS), "fleet.csv")
    check(reading_of(rows, "fleet.csv"), decoyed)
