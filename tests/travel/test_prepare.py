from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Customer, Depot
from sdvrp_core._travel.geonames import files, postcodes
from sdvrp_core._travel.prepare import prepare_day
from tests.travel.places import FACTORY, day_of, north, of_severity, road

SITES = [north(f"C{km}", km) for km in (10, 25, 40, 60, 90)]
NOWHERE = replace(FACTORY, lat=None, lon=None)


def doubts(customers, travel=(), factory=FACTORY):
    findings = prepare_day(day_of(customers, travel, [factory]))[1]
    return [finding for finding in findings if finding.severity != "note"]


def swapped(site):
    return replace(site, lat=site.lon, lon=site.lat)


def test_postcodes_alone_give_a_plannable_day_with_credit():
    customers = [Customer(customer=code, postcode=code) for code in ("1950", "2500", "1400")]
    day, findings = prepare_day(day_of(customers, depots=[replace(NOWHERE, postcode="1312")]))
    assert {finding.severity for finding in findings} == {"note"}
    # 2500 is also Baden near Vienna, and 01950 and 01400 lie in France.
    assert [round(row.lon, 1) for row in day.customers] == [7.4, 7.3, 6.6]
    assert "GeoNames" in findings[0].message
    assert "country was taken from the other places for 2500" in findings[0].message
    assert len(day.travel) == 3
    assert prepare_day(day)[0] == day


def test_a_german_company_gets_its_leading_zeros_back():
    factory = replace(NOWHERE, town="Dresden")
    day, _ = prepare_day(day_of([Customer(customer="A", postcode="4109")], depots=[factory]))
    assert day.customers[0].lat == pytest.approx(51.34, abs=0.03)  # Leipzig, not Basel


def test_a_postcode_near_in_two_countries_asks_for_the_country():
    chur = replace(FACTORY, lat=46.85, lon=9.53)
    (error,) = doubts([Customer(customer="A", postcode="6900")], factory=chur)
    assert {place.country for place in error.choices} == {"CH", "AT"}
    assert "Add its country" in error.remedy


@pytest.mark.parametrize(
    ("address", "column", "words"),
    [
        ({"town": "Buchs"}, "town", "8107 Buchs ZH"),
        ({"town": "Lausane"}, "town", "Did you mean Lausanne"),
        ({"postcode": "1400", "town": "Zürich"}, "town", "do not belong together"),
        ({"postcode": "ABC"}, "postcode", "not in the list"),
        ({"postcode": "1000", "country": "Atlantis"}, "country", "not a known country"),
        ({"postcode": "200001", "country": "NG"}, "postcode", "Give its town"),
    ],
)
def test_an_unclear_address_is_one_error_or_with_given_times_a_warning(address, column, words):
    customer = Customer(customer="A", **address)
    (error,) = doubts([customer])
    assert (error.severity, error.name, error.column) == ("error", "A", column)
    assert words in error.message + error.remedy
    assert [doubt.severity for doubt in doubts([customer], [road("A", 30)])] == ["warning"]


def test_half_an_address_is_used_with_a_warning():
    (warning,) = doubts([Customer(customer="A", postcode="1003", town="Lausane")])
    assert (warning.severity, warning.column) == ("warning", "town")
    assert "1003 Lausanne" in warning.message


def test_coordinates_win_and_leave_the_postcodes_unread(monkeypatch):
    monkeypatch.delattr(postcodes, "_loaded")
    site = replace(north("A", 10), postcode="8001")
    assert prepare_day(day_of([site]))[0].customers == (site,)


@pytest.mark.parametrize(
    ("factory", "needed"),
    [
        ({"lat": 39.96, "lon": -83.0}, {"US", "CA"}),  # Lake Erie's far shore is within reach
        ({"postcode": "43215", "country": "USA"}, {"US", "CA"}),
        ({"town": "Columbus, Ohio"}, {"US", "CA", "CH", "LI", "DE", "AT", "FR", "IT"}),
    ],
)
def test_postcodes_are_sought_around_the_factory(factory, needed, monkeypatch):
    monkeypatch.setattr(postcodes, "_loaded", {})
    # 45402 and 44308 are Dayton and Akron, and lie in France and Germany too.
    customers = [Customer(customer=code, postcode=code) for code in ("45402", "44308")]
    day, findings = prepare_day(day_of(customers, depots=[replace(NOWHERE, **factory)]))
    assert [round(row.lon, 1) for row in day.customers] == [-84.2, -81.5]
    assert "in United States" in findings[0].message
    assert postcodes._loaded.keys() <= needed


def test_a_street_postcode_of_brazil_is_not_called_wrong():
    factory = replace(FACTORY, lat=-23.55, lon=-47.44)
    site = Customer(customer="A", postcode="01310-100", town="São Paulo", country="BR")
    assert doubts([site], factory=factory) == []
    (error,) = doubts([replace(site, town=None)], factory=factory)
    assert error.remedy.startswith("Give its town")


def test_a_postcode_that_is_unknown_nearby_is_not_taken_for_one_overseas():
    columbus = replace(FACTORY, lat=39.96, lon=-83.0)
    (error,) = doubts([Customer(customer="A", postcode="80331")], factory=columbus)
    assert "United States" in error.message


def test_an_index_is_made_once_and_again_if_damaged_or_impossible_to_keep(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "index_folder", lambda: tmp_path / "places")
    made = iter([["first"], ["second"], ["third"]])
    for expected in ("first", "first"):
        assert files.kept("index", list[str], made.__next__) == [expected]
    (tmp_path / "places" / "index").write_bytes(b"\x91")
    assert files.kept("index", list[str], made.__next__) == ["second"]
    monkeypatch.setattr(files, "index_folder", lambda: tmp_path / "places" / "index" / "below")
    assert files.kept("index", list[str], made.__next__) == ["third"]


def test_ordinary_places_and_times_raise_no_doubt():
    customers = [*SITES, north("Next door", 0.1), north("Over the pass", 8), north("Far", 180)]
    times = [18, 30, 50, 140, 85, 2, 75, 190]
    assert not doubts(
        customers, [road(c.customer, m) for c, m in zip(customers, times, strict=True)]
    )


@pytest.mark.parametrize("count", [1, 5])
def test_swapped_coordinates_name_the_right_place(count):
    (error,) = doubts([swapped(SITES[0]), *SITES[1:count]])
    assert (error.severity, error.name) == ("error", "C10")
    assert "look swapped" in error.message
    (error,) = doubts(SITES[:count], factory=swapped(FACTORY))
    assert (error.table, error.name) == ("Depots", "Factory")
    assert error.remedy == "Set lat to 46.0 and lon to 7.0."


def test_swapped_columns_blame_the_customers_or_the_headers():
    customers = list(map(swapped, SITES))
    assert {doubt.name for doubt in doubts(customers)} == {site.customer for site in SITES}
    (warning,) = doubts(customers, factory=swapped(FACTORY))
    assert "swapped for every place" in warning.message


@pytest.mark.parametrize(
    ("lat", "lon", "country"),
    [
        (-33.93, 18.6, "South Africa"),
        (-1.28, 36.82, "Kenya"),  # swapped, it lies off Spain
        (9.02, 38.75, "Ethiopia"),  # and this on Sardinia's doorstep
        (19.1, 72.9, "India"),
        (40.0, -83.0, "United States"),
        (-23.55, -46.64, "Brazil"),
    ],
)
def test_swapping_is_found_outside_europe_too(lat, lon, country):
    factory = Depot(depot="Factory", kind="factory", lat=lat, lon=lon)
    near = [Customer(customer=f"C{n}", lat=lat + n / 50, lon=lon + n / 40) for n in range(1, 5)]
    assert not doubts(near, factory=factory)
    assert [d.name for d in doubts([near[0], swapped(near[1])], factory=factory)] == ["C2"]
    mirrored = list(map(swapped, near))
    assert [d.name for d in doubts(mirrored, factory=factory)] == ["C1", "C2", "C3", "C4"]
    assert [d.name for d in doubts(near[:1], factory=swapped(factory))] == ["Factory"]
    (warning,) = doubts(mirrored, factory=swapped(factory))
    assert "swapped for every place" in warning.message
    assert country in warning.message


def test_where_both_ways_round_lie_among_towns_the_country_decides():
    # Near Bucharest, or by Buraydah in Saudi Arabia.
    factory = Depot(depot="Factory", kind="factory", lat=26.3, lon=44.0)
    site = Customer(customer="A", lat=26.31, lon=43.98)
    assert not doubts([site], factory=factory)
    assert not doubts([site], factory=replace(factory, country="Saudi Arabia"))
    (warning,) = doubts([site], factory=replace(factory, country="Romania"))
    assert "swapped for every place" in warning.message


def test_a_day_in_the_wild_is_not_called_swapped():
    mine = Depot(depot="Mine", kind="factory", lat=-24.3, lon=-69.1)
    assert not doubts([Customer(customer="A", lat=-24.1, lon=-68.8)], factory=mine)


def test_a_place_far_from_the_rest_is_a_warning():
    (warning,) = doubts([*SITES, north("Stray", 800)])
    assert (warning.severity, warning.name) == ("warning", "Stray")
    assert "km from the other places" in warning.message


def test_zero_coordinates_give_way_to_the_postcode_or_are_named():
    zero = Customer(customer="A", lat=0, lon=0)
    (warning,) = doubts([zero], [road("A", 30)])
    assert "0/0" in warning.message
    assert [doubt.severity for doubt in doubts([zero])] == ["error"]
    day, findings = prepare_day(day_of([replace(zero, postcode="1860")]))
    assert day.customers[0].lat == pytest.approx(46.32, abs=0.02)
    assert not of_severity(findings, "error")


@pytest.mark.parametrize("factory", [FACTORY, NOWHERE], ids=["coordinates", "none"])
@pytest.mark.parametrize(("factor", "unit"), [(1 / 60, "hours"), (60, "seconds")])
def test_times_in_another_unit_are_questioned(factory, factor, unit):
    rows = [road(s.customer, m) for s, m in zip(SITES, (18, 35, 50, 75, 105), strict=True)]
    wrong = [replace(row, minutes=row.minutes * factor) for row in rows]
    assert not doubts(SITES, rows, factory)
    (whole,) = doubts(SITES, wrong, factory)
    assert f"look like {unit}, not minutes" in whole.message
    (single,) = doubts(SITES, [*rows[:4], wrong[4]], factory)
    assert single.road == wrong[4]
    assert f"looks like {unit}" in single.message


def test_impossible_speeds_and_metres_are_questioned():
    (fast,) = doubts(SITES, [road("C90", 20)])
    assert "faster than a truck" in fast.message
    (metres,) = doubts(SITES, [road("C90", 100, km=117_000)])
    assert (metres.column, "metres" in metres.message) == ("km", True)
