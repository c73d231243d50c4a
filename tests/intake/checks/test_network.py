"""Bays, several factories, homes, closed spans and gaps, from the cells to the day."""

import pytest

from sdvrp_core._intake.cells.grid import Fault
from sdvrp_core._intake.cells.times import read_spans
from sdvrp_core._intake.drafts.day_tables import day_json
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.problems import InputError
from sdvrp_core._intake.read import read
from sdvrp_core._intake.schema.settings import parse_assignments
from tests.intake.made_files import COMPANY, ORDERS, read_day, said, text, with_sheets, xlsx

LUNCH, TEA = (720, 780), (900, 915)
ROWS = {
    "Orders": [["Alpha", "Lime", 54000, "15:00-15:15", "26:00", 0, "1:30"]],
    "Customers": [["Alpha", 46.5, 6.6, "12:00-13:00; 15:00-15:15", 2]],
    "Trucks": [["T1", 27000, "west", "07:30"], ["T2", 25000]],
    "Depots": [
        ["North", "factory", 46.66, 6.55, "lime; Sand", 3, "06:30", "25:00", "12:00-13:00"],
        ["South", "factory", 46.3, 6.9, "all", "no limit"],
        ["West", "yard", 46.2, 6.1],
    ],
}
HEADERS = {
    "English": (
        "customer,product,kg,closed,finish_by,min_gap_min,max_gap_min",
        "customer,lat,lon,closed,bays",
        "truck,kg,home,latest_start",
        "depot,kind,lat,lon,products,bays,earliest,latest,closed",
    ),
    "French": (
        "Client,Produit,kg,Fermé,Terminé avant,Écart minimal (min),Écart max",
        "Client,lat,lon,Pause de midi,Quais",
        "Camion,kg,Dépôt d'attache,Départ au plus tard",
        "Dépôt,Type,lat,lon,Produits,Postes de chargement,Ouverture,Fermeture,Fermé",
    ),
    "German": (
        "Kunde,Produkt,kg,Sperrzeit,Fertig bis,Mindestabstand,Höchstabstand",
        "Kunde,lat,lon,Mittagspause,Abladeplätze",
        "LKW,kg,Heimatstandort,Spätester Beginn",
        "Depot,Art,lat,lon,Produkte,Ladeplätze,von,bis,Geschlossen",
    ),
    "Italian": (
        "Cliente,Prodotto,kg,Chiuso,Finire entro,Intervallo minimo,Intervallo massimo",
        "Cliente,lat,lon,Pausa pranzo,Punti di scarico",
        "Camion,kg,Sede,Partenza entro",
        "Deposito,Tipo,lat,lon,Prodotti,Baie di carico,Apertura,Chiusura,Chiuso",
    ),
    "Spanish": (
        "Cliente,Producto,kg,Cerrado,Terminar antes de,Intervalo mínimo,Intervalo máximo",
        "Cliente,lat,lon,Descanso,Muelles",
        "Camión,kg,Base,Inicio más tardío",
        "Depósito,Tipo,lat,lon,Productos,Muelles de carga,Apertura,Cierre,Cerrado",
    ),
}


def network(language="English"):
    headers = zip(ROWS.items(), HEADERS[language], strict=True)
    return {name: [header.split(","), *rows] for (name, rows), header in headers}


def plus(table, **columns):
    """The small company's table, with these cells added to its first row."""
    header, first, *rest = ({"Orders": ORDERS} | COMPANY)[table]
    return {table: [[*header, *columns], [*first, *columns.values()], *rest]}


@pytest.mark.parametrize("language", HEADERS)
def test_a_network_reaches_the_day(language):
    reading = read(xlsx(network(language)))
    day = reading.require()
    [order], [site], (north, south, west) = day.orders, day.customers, day.depots
    assert (order.closed, order.finish_by) == ((TEA,), 1560)
    assert (order.min_gap_min, order.max_gap_min) == (0, 90)
    assert (site.closed, site.bays) == ((LUNCH, TEA), 2)
    assert [(t.home, t.latest_start) for t in day.trucks] == [("West", 450), (None, None)]
    assert (north.products, north.bays, north.closed) == (("Lime", "Sand"), 3, (LUNCH,))
    assert (north.earliest, north.latest) == (390, 1500)
    assert (south.products, south.bays, west.kind) == ((), None, "yard")
    assert [warning for warning in reading.warnings if warning.file] == []


def test_a_network_is_written_as_it_was_read():
    settings = parse_assignments(["site_bays=1", "whole_orders=yes", "reserve_min=0:20"])
    assert settings == {"site_bays": 1, "whole_orders": True, "reserve_min": 20}
    day = read_day(xlsx(network()), settings=settings)
    assert read_day(Source("day.xlsx", cleaned_workbook(day))) == day
    data = day_json(day)
    assert list(data["orders"][0].items())[-4:] == [
        ("closed", "15:00-15:15"),
        ("finish_by", "26:00"),
        ("min_gap_min", 0),
        ("max_gap_min", 90),
    ]
    assert [(row["products"], row["closed"]) for row in data["depots"][:2]] == [
        (["Lime", "Sand"], "12:00-13:00"),
        ([], None),
    ]


@pytest.mark.parametrize(
    ("cell", "spans"),
    [
        ("12:00 – 13:00", (LUNCH,)),
        ("de 12h à 13h et 15h-15h15", (LUNCH, TEA)),
        ("12.00 bis 13.00 Uhr", (LUNCH,)),
        ("1500-1515, 12-13", (LUNCH, TEA)),
        ("12:00-13:00\n15:00-15:15;", (LUNCH, TEA)),
        ("12:00-13:00 15:00-15:15", (LUNCH, TEA)),
        ("12 to 1 pm", (LUNCH,)),
        ("3-3:15 p.m.", (TEA,)),
        ("11-1pm", ((660, 780),)),
        ("12-1", ((720, 780),)),
        ("23:30-24:30", ((1410, 1470),)),
    ],
)
def test_spans_as_people_type_them(cell, spans):
    assert read_spans(cell) == spans


@pytest.mark.parametrize(
    "cell", ["12:00", "12:00-", "12-11", "12-12", "12-13-14", "lunch", ";", 12]
)
def test_what_is_no_span(cell):
    assert isinstance(read_spans(cell), Fault)


@pytest.mark.parametrize(
    ("sheets", "column", "cause"),
    [
        (plus("Depots", bays=0), "bays", "With 0 bays"),
        (plus("Customers", bays=1.5), "bays", "how many trucks"),
        (plus("Customers", bays="no limit"), "bays", "how many trucks"),
        (plus("Customers", closed="lunch"), "closed", "like 12:00-13:00"),
        (plus("Customers", closed="23:00-01:00"), "closed", "26:00"),
        (plus("Depots", earliest="22:00", latest="04:00"), "latest", "26:00"),
        (plus("Trucks", home="Factroy"), "home", 'Did you mean "Factory"'),
        (plus("Trucks", home="Atlantis"), "home", "is not in Depots"),
        (plus("Trucks", start="22:00", latest_start="01:00"), "latest_start", "26:00"),
        (plus("Trucks", latest_start="05:00"), "latest_start", "not before 06:00"),
        (plus("Orders", min_gap_min=30, max_gap_min=0), "max_gap_min", "at least 30 min"),
        (plus("Orders", earliest="10:00", finish_by="09:00"), "finish_by", "before 10:00"),
        (
            plus("Orders", finish_by="09:00") | plus("Customers", earliest="10:00"),
            "finish_by",
            "sheet Customers, row 2",
        ),
        (
            plus("Orders", window="12:10-13:10", closed="12:50-14:00")
            | plus("Customers", closed="12-13"),
            "closed",
            'it or "Alpha" is closed',
        ),
        (plus("Depots", earliest="07:00", latest="08:00", closed="6-9"), "closed", "the whole"),
    ],
)
def test_faults_name_their_cell_and_cause(sheets, column, cause):
    [problem] = with_sheets(**sheets).problems
    assert problem.where == f"day.xlsx, sheet {next(iter(sheets))}, row 2, column {column}"
    assert cause in problem.message


def test_a_window_may_be_no_more_than_the_end_of_a_closed_span():
    assert with_sheets(**plus("Orders", window="12:10-13:00", closed="12-13")).day


def test_zero_site_bays_are_not_taken_for_no_limit():
    assert parse_assignments(["site_bays=none"]) == {"site_bays": None}
    with pytest.raises(InputError, match="With 0 bays"):
        parse_assignments(["site_bays=0"])


def depots(kind, products):
    header, factory = COMPANY["Depots"]
    return [[*header, "products"], [*factory, "Sand"], ["Other", kind, 46.3, 6.9, products]]


STOCK = [["depot", "product", "t"], ["Other", "Lime", 58]]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Depots": depots("factory", "Lme")}, 'row 2, column product: No factory makes "Lime"'),
        ({"Depots": depots("factory", "Lme")}, 'Did you mean "Lime"'),
        ({"Depots": depots("factory", "Lime")}, "row 3, column product: Each factory makes only"),
        ({"Depots": depots("factory", "none")}, "makes every product"),
        ({"Depots": depots("Garage", None), "Stock": STOCK}, "row 2, column depot: Nothing is"),
        ({"Depots": depots("yard", "Lime")}, "row 3, column products: Nothing is loaded"),
        ({"Depots": depots("rail yard", "Lime")}, "holds what Stock lists"),
    ],
)
def test_what_cannot_be_loaded_is_warned_of(sheets, message):
    reading = with_sheets(**plus("Orders", product="Lime"), **sheets)
    assert reading.day
    assert message in said(reading.warnings)


def test_rail_stock_stands_in_for_a_factory():
    sheets = plus("Orders", product="Lime") | {"Depots": depots("rail", None), "Stock": STOCK}
    assert "No factory makes" not in said(with_sheets(**sheets).warnings)


@pytest.mark.parametrize(
    "sheets",
    [
        plus("Orders", Closed="2027-03-15"),
        plus("Customers", Closed="Saturdays, Sundays"),
        plus("Customers", Pause=30, Quais="A, B"),
        plus("Depots", Ouverture="lu-ve", Zeitfenster="nach Absprache"),
        plus("Trucks", Base="Lausanne"),
        plus("Trucks", Depot="Lausanne"),
        {"Trucks": [["truck", "kg", "home"], ["T1", 27000, "Bex"], ["T2", 25000, "Orbe"]]},
    ],
)
def test_columns_that_mean_something_else_are_left_out(sheets):
    reading = with_sheets(**sheets)
    assert reading.day == with_sheets().day
    assert "left out" in said(reading.warnings)


@pytest.mark.parametrize(
    ("content", "table"),
    [
        ("name;type;lat;lon;earliest;latest;products\nA;Shop;46;6;7:00;9:00;Lime", "Customers"),
        ("name;type;lat;lon;earliest;latest;bays\nA;Werk;46;6;7:00;9:00;2", "Depots"),
        ("driver;truck;home\nD1;T1;Bex", "Drivers"),
    ],
)
def test_shared_columns_do_not_mistake_the_table(content, table):
    assert list(read(text(content, "export.csv")).draft.tables) == [table]
