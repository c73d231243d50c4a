import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._intake.read import read, read_draft
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._intake.vocabulary.headers import match_header
from tests.intake.made_files import (
    COMPANY,
    ORDERS,
    WANTED,
    amounts,
    said,
    text,
    with_orders,
    with_sheets,
    xlsx,
)


def test_each_canonical_header_is_its_own_column():
    for table in TABLES.values():
        assert [match_header(table.name, c.name).column for c in table.columns] == [
            column.name for column in table.columns
        ]


@pytest.mark.parametrize(
    ("table", "column", "unit", "headers"),
    [
        (
            "Orders",
            "order",
            None,
            "Order No.|N° de commande|Auftragsnummer|Nr. ordine|Nº pedido|Order #",
        ),
        ("Orders", "customer", None, "KUNDENNAME|Nom du client|Cliente|Kunde / Client|CustomerID"),
        ("Orders", "quantity_kg", "t", "Quantité (t)|QUANTITE EN TONNES|Menge [to]|qty_t"),
        ("Orders", "quantity_kg", "ton", "Tons|Tonnage|Weight (tons)"),
        ("Orders", "quantity_kg", "lb", "Quantity (lbs)|Pounds|weight_lb"),
        ("Orders", "quantity_kg", "short tons", "Short tons|Weight (US tons)|Tons (short)"),
        ("Orders", "quantity_kg", "t", "Quantità (tonnellate)|Cantidad (Tm)|Qty (t, net)|Menge/t"),
        ("Orders", "quantity_kg", "kg", "QuantityKg|Menge in kg|kg|Poids net (kg)|Qty\n(kg)"),
        (
            "Orders",
            "quantity_kg",
            "foreign",
            "Qty (bags)|Quantity (100 kg)",
        ),
        ("Orders", "latest", None, "Au plus tard|Spätestens|spaetestens|Al più tardi|A más tardar"),
        (
            "Trucks",
            "available_min",
            "h",
            "Available (h)|available_hours|Heures disponibles|Stunden",
        ),
        ("Trucks", "available_min", "min", "available_min|Verfügbar (Min.)|Disponibilità min"),
        (
            "Trucks",
            "capacity_kg",
            "t",
            "Nutzlast (t)|Charge utile t|Capacity in tonnes|Portata (t)",
        ),
        ("Trucks", "cost_per_hour", "", "Cost per hour (CHF)|Coût horaire EUR"),
        ("Trucks", "co2_kg_per_km", "g/km", "CO₂ (g/km)|co2_g_per_km"),
        ("Customers", "unload_min", "h", "Entladezeit (Std)|Unloading (h:mm)|unload_h"),
        ("Travel", "minutes", "s", "Duration (s)|travel_time_seconds"),
        ("Travel", "km", "m", "Distance (m)"),
    ],
)
def test_headers_in_five_languages_with_their_units(table, column, unit, headers):
    found = {header: match_header(table, header) for header in headers.split("|")}
    assert {h: m and (m.column, m.unit) for h, m in found.items()} == dict.fromkeys(
        found, (column, unit)
    )


@pytest.mark.parametrize("header", ["Price/t", "Order date", "Quantity invoiced", "Customer phone"])
def test_a_header_that_only_holds_a_known_word_is_unknown(header):
    assert match_header("Orders", header) is None


@pytest.mark.parametrize(
    "content",
    [
        "Orders of Monday\n\nCustomer:;all\n\ncustomer;kg\nAlpha;27000\nBéton Bex;12500",
        "customer;quantity\n;t\nAlpha;27\nBéton Bex;12,5",
        "Kunde;Menge kg\nClient;Quantité kg\nAlpha;27000\nBéton Bex;12500",
        "Orders;\ncustomer;kg\nAlpha;27000\nOrders;\ncustomer;kg\nBéton Bex;12500",
        "customer;kg\nAlpha;27000\nCUSTOMER;KG\nBéton Bex;12500",
        "customer;kg\nAlpha;27000\nBéton Bex;12500\nTotal;39500",
        "customer;kg\nAlpha;27000\nBéton Bex;12500\n;39500",
        "customer;kg\nAlpha;27000\nAlpha Total;27000\n"
        "Béton Bex;12500\nSubtotal;12500\nGrand total;39500",
        "no;customer;t\n1;Alpha;27\n2;Béton Bex;12,5\nSumme:;;40",
        "no;customer;t\n1;Alpha;27\n2;Béton Bex;12,5\n2;Total;39,5",
        "no;customer;t\n1;Alpha;27\n2;Béton Bex;12,5\nTotal 2 orders;;39,5\n\nPrinted on Monday",
        "customer;quantity;unit\nAlpha;27;TO\nBéton Bex;12.500;KG",
        "customer no;customer name;kg\n17;Alpha;27000\n18;Béton Bex;12500",
        "customer;t;kg\nAlpha;27;27000\nBéton Bex;12,5;12500",
        "customer;kg;from\nAlpha;27000;the factory\nBéton Bex;12500;the factory",
        "sep=;\ncustomer;kg\nALPHA;27000\nbéton  bex;12500",
    ],
)
def test_ordinary_layouts_give_the_same_orders(content):
    assert amounts(with_orders(content)) == WANTED


@pytest.mark.parametrize("name", ["Total", "Total Suisse SA", "TotalEnergies", "Somme Béton"])
@pytest.mark.parametrize("header", ["customer;kg", "order;customer;kg"])
def test_a_customer_may_be_called_total(name, header):
    rows = [["1", "Alpha", "9000"], ["2", "Gamma", "7000"], ["3", name, "5000"]]
    content = "\n".join([header, *(";".join(row[-header.count(";") - 1 :]) for row in rows)])
    assert read_draft(text(content)).rows("Orders")[-1]["customer"] == name


@pytest.mark.parametrize("row", ["O9;;9000", ";;9000", "O9;Alpha;", ";Alpha;", "O9;;", "SO 9;;"])
def test_half_an_order_is_never_passed_over(row):
    problems = with_orders(f"order;customer;kg\nO1;Alpha;27000\nO2;Gamma;500\n{row}").problems
    assert {problem.rows for problem in problems} == {(4,)}


def test_two_different_columns_for_one_thing_ask():
    reading = with_orders("customer;Qty (ordered);Qty (invoiced)\nAlpha;27;26")
    assert amounts(reading) == WANTED[:1]
    assert '"Qty (invoiced)"' in said(reading.warnings)
    assert "could each be" in said(with_orders("customer;kg;kg\nAlpha;27000;26000").problems)


@pytest.mark.parametrize("header", ["Quantity (gal)", "Quantity (truckloads)", "Qty (x1000)"])
def test_an_unknown_unit_in_the_header_is_not_taken_for_tonnes(header):
    assert "unit" in said(with_orders(f"customer;{header}\nAlpha;27").problems)


def test_what_is_left_out_or_assumed_is_told():
    told = said(
        with_orders("customer;quantity;exakkt;note\nAlpha;27;x;a\nGamma;9;;\n;36;;").warnings
    )
    assert "read as tonnes" in told
    assert "If it means exact" in told
    assert '"note"' in told
    assert "row 4: Left out as a total" in told


def test_an_order_list_with_an_unknown_quantity_does_not_pass_for_customers():
    day = xlsx({"Orders": ORDERS} | COMPANY)
    reading = read(day, text("customer;product;Ladung\nAlpha;Lime;27", "export.csv"))
    assert "quantity_kg of Orders is missing" in said(reading.problems)
    reading = read(day, text("customer;town;Ladung\nAlpha;Bex;27", "export.csv"))
    assert "If it is an order list" in said(reading.warnings)


def test_merged_headers_and_cells():
    rows = [
        ["Customer", "Quantity", "Time window", None],
        [None, "t", "from", "to"],
        ["Alpha", 27, "07:00", "09:00"],
        [None, 12.5, "08:00", "10:00"],
    ]

    def merge(book):
        for area in ("A1:A2", "C1:D1", "A3:A4"):
            book.active.merge_cells(area)

    orders = with_orders(xlsx({"Sheet": rows}, change=merge)).require().orders
    assert [(o.customer, o.quantity_kg, o.earliest, o.latest) for o in orders] == [
        ("Alpha", 27000, 420, 540),
        ("Alpha", 12500, 480, 600),
    ]


def test_two_values_in_one_cell():
    content = 'customer,t,window,gps\nNew,27,08:00 - 11:30,"46.4, 6.9"'
    day = with_orders(content).require()
    assert (day.orders[0].earliest, day.orders[0].latest) == (480, 690)
    assert (day.customer_by_name["New"].lat, day.customer_by_name["New"].lon) == (46.4, 6.9)


def test_hidden_rows_count_and_are_named():
    def hide(book):
        book.active.row_dimensions[3].hidden = True

    reading = with_orders(xlsx({"Orders": ORDERS}, change=hide))
    assert amounts(reading) == WANTED
    assert "row 3: Hidden" in said(reading.warnings)


def test_sheets_are_known_by_their_columns_alone():
    extra = {
        "Drivers": [["Fahrer", "Arbeitszeit (h)"], ["Ueli", 8]],
        "Stock": [["depot", "product", "t"], ["Factory", "Lime", 90]],
        "Products": [["product", "handling_factor"], ["Lime", 1.5]],
        "Handling": [["location", "truck", "minutes"], ["Alpha", "T1", 50]],
        "Tasks": [["truck", "minutes"], ["T1", 45]],
        "Travel": [["from", "to", "minutes"], ["Factory", "Alpha", 25]],
        "Settings": [["name", "value"], ["max_trucks", 2]],
    }
    named = {"Orders": ORDERS} | COMPANY | extra
    unnamed = {f"Sheet{number}": rows for number, rows in enumerate(named.values())}
    assert read(xlsx(unnamed)).require() == read(xlsx(named)).require()


def test_a_cover_sheet_and_a_look_alike_do_not_replace_the_named_table():
    cover = [["Customer", "Cement AG"], ["Date", "15.03.2027"]]
    reading = with_sheets(Cover=cover, Yesterday=ORDERS[:2])
    assert amounts(reading) == WANTED
    assert "sheet Yesterday: It was left out" in said(reading.warnings)


def test_two_sheets_of_orders_ask_which():
    [problem] = with_orders(xlsx({"Monday": ORDERS, "Tuesday": ORDERS[:2]})).problems
    assert problem.choices == ("Monday", "Tuesday")


def test_the_date_of_delivery_wins_over_another_date():
    day = with_orders("Datum;Lieferdatum;Kunde;t\n01.03.2027;15.03.2027;Alpha;27").require()
    assert day.date.isoformat() == "2027-03-15"


def test_days_under_headings_are_not_run_together():
    content = "no;customer;t\nMonday 15 March 2027\n1;Alpha;27\nTuesday 16 March 2027\n2;Gamma;9"
    assert "row 4: A date stands between the orders" in said(with_orders(content).problems)


def test_settings_need_no_header():
    settings = with_sheets(Settings=[["part_loads", "yes"], ["max_trucks", 2]]).require().settings
    assert (settings.part_loads, settings.max_trucks) == (True, 2)


def drives(reading):
    given = [row for row in reading.require().travel if row.source == "given"]
    return {(row.origin, row.destination): row.minutes for row in given}


@pytest.mark.parametrize(
    ("corner", "out", "back"),
    [(None, 20, 25), ("from \\ to", 20, 25), ("nach / von", 25, 20), ("Minutes", 20, 25)],
)
def test_a_matrix_runs_the_way_that_its_corner_says(corner, out, back):
    reading = with_sheets(
        Travel=[[corner, "Factory", "Alpha"], ["Factory", 0, 20], ["Alpha", 25, "-"]]
    )
    assert drives(reading) == {("Factory", "Alpha"): out, ("Alpha", "Factory"): back}
    assert ("from the place of each row" in said(reading.warnings)) == (corner in (None, "Minutes"))


@pytest.mark.parametrize("corner", [None, "Customer", "to"])
def test_a_matrix_with_one_depot(corner):
    reading = with_sheets(
        Fahrzeiten=[[corner, "Factory"], ["Alpha", "0:20"], ["Béton Bex", "1:05"]]
    )
    assert sorted(drives(reading).values()) == [20, 65]


def test_matrices_of_hours_and_of_km_join():
    def matrix(title, a, b):
        return [[title], [], [None, "Alpha", "Béton Bex"], ["Factory", a, b]]

    day = with_sheets(Times=matrix("Driving (h)", 0.5, 1), Distances=matrix("km", 21, 70)).require()
    assert [(row.minutes, row.km) for row in day.travel[:2]] == [(30, 21), (60, 70)]


def test_a_matrix_of_km_is_not_taken_for_minutes():
    reading = with_sheets(Travel=[["km", "Alpha", "Béton Bex"], ["Factory", 21, 70]])
    assert "holds km" in said(reading.problems)


HEADERS = [
    ["Order", "Customer", "Quantity (t)", "Exact"],
    ["N° commande", "CLIENT", "Quantité [t]", "exacte"],
    ["Auftrag", "Kunde", "Menge in Tonnen", "genau"],
    ["Ordine", "Cliente", "Quantita t", "Esatto"],
    ["Pedido", "cliente", "Toneladas", "Exacto"],
]


@settings(derandomize=True, deadline=None, max_examples=80, database=None)
@given(
    orders=st.lists(
        st.tuples(st.sampled_from(["Alpha", "Béton Bex"]), st.integers(10, 900), st.booleans()),
        min_size=1,
        max_size=5,
    ),
    header=st.sampled_from(HEADERS),
    order=st.permutations(range(6)),
    titles=st.lists(st.sampled_from([[], ["Orders"], ["Date:", "15.03.2027"]]), max_size=3),
    between=st.sampled_from([None, [], "header"]),
    total=st.booleans(),
    separator=st.sampled_from([",", ";", "\t", None]),
)
def test_a_table_reads_the_same_however_it_is_laid_out(
    orders, header, order, titles, between, total, separator
):
    header = [*header, "Remark", ""]
    rows = [header]
    for number, (customer, tenths, exact) in enumerate(orders):
        tonnes = f"{tenths // 10},{tenths % 10}"
        rows.append([f"00{number}", customer, tonnes, "ja" if exact else "", "a; b, c", ""])
        if between is not None:
            rows.append(header if between else [""] * 6)
    if total:
        rows.append(["Total", "", sum(tenths for _, tenths, _ in orders) / 10, "", "", ""])
    rows = titles + [[row[index] for index in order] for row in rows]
    if separator:
        output = io.StringIO()
        csv.writer(output, delimiter=separator).writerows(rows)
        source = text(output.getvalue(), "export.txt")
    else:
        source = xlsx({"Sheet": rows})
    draft = read_draft(source)
    assert not draft.problems
    assert [
        (r["order"], r["customer"], r["quantity_kg"], r["exact"]) for r in draft.rows("Orders")
    ] == [
        (f"00{number}", customer, str(tenths * 100), "yes" if exact else "")
        for number, (customer, tenths, exact) in enumerate(orders)
    ]
