"""Travel on days with several factories and yards."""

from dataclasses import replace

from sdvrp_core._domain.tables import Customer, Depot, Travel
from sdvrp_core._travel.prepare import prepare_day
from tests.builders import make_day, order, truck

NORTH = Depot(depot="North", kind="factory", lat=46.66, lon=6.55)
SOUTH = Depot(depot="South", kind="factory", lat=46.3, lon=6.9)
YARD = Depot(depot="Yard", kind="yard", lat=46.2, lon=6.1)


def prepared(depots, trucks=None, travel=(), **more):
    day = make_day(trucks=trucks, depots=depots, travel=list(travel), **more)
    day, findings = prepare_day(day, use_server=False)
    return day, [finding for finding in findings if finding.severity != "note"]


def test_homes_are_joined_to_factories_and_customers():
    given = Travel(origin="South", destination="Yard", minutes=77)
    unused = Depot(depot="Unused", kind="yard")
    day, findings = prepared([NORTH, SOUTH, YARD, unused], [truck(home="Yard")], [given])
    assert not findings
    assert {(row.origin, row.destination) for row in day.travel if row.source == "estimate"} == {
        ("North", "A"),
        ("South", "A"),
        ("Yard", "A"),
        ("Yard", "North"),
    }
    assert day.drive_min(day.trucks[0], "Yard", "South") == 77
    assert day.drive_km(day.trucks[0], "Yard", "South") > 60


def test_a_missing_drive_from_home_names_both_places():
    depots = [NORTH, replace(YARD, lat=None, lon=None)]
    back = Travel(origin="A", destination="Yard", minutes=50)
    _, [finding] = prepared(depots, [truck(home="Yard")], [back])
    assert (finding.severity, finding.name) == ("error", "Yard")
    assert "no travel time between it and North" in finding.message


def with_customers(depots, customers):
    orders = [order(row.customer, row.customer) for row in customers]
    return prepared(depots, orders=orders, customers=customers)


def test_a_distant_factory_has_its_own_region():
    near = [Customer(customer=f"C{n}", lat=46.5 + n / 20, lon=6.6) for n in range(6)]
    hamburg = replace(SOUTH, lat=53.5, lon=10.0)
    local = Customer(customer="Local", lat=53.4, lon=10.2)
    assert not with_customers([NORTH, hamburg], [*near, local])[1]
    assert [finding.name for finding in with_customers([NORTH, hamburg], near)[1]] == ["South"]
    swapped = Customer(customer="Swapped", lat=10.1, lon=53.6)
    [finding] = with_customers([NORTH, hamburg], [*near, local, swapped])[1]
    assert (finding.name, finding.severity) == ("Swapped", "error")


def test_a_postcode_near_factories_in_two_countries_is_asked_about():
    near = [Customer(customer=f"C{n}", lat=47.0 + n / 20, lon=7.0) for n in range(4)]
    customers = [*near, Customer(customer="Biel or Baden", postcode="2500")]
    swiss = replace(NORTH, country="CH")
    assert not with_customers([swiss], customers)[1]
    vienna = Depot(depot="Vienna", kind="factory", lat=48.1, lon=16.3, country="AT")
    findings = with_customers([swiss, vienna], customers)[1]
    assert "Add its country" in findings[0].remedy
