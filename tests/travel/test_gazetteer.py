import pytest

from sdvrp_core._travel.address import read_address
from sdvrp_core._travel.gazetteer import look_up, place_cells
from sdvrp_core._travel.geonames.countries import country_code
from sdvrp_core._travel.geonames.postcodes import directories


@pytest.fixture(scope="module", autouse=True)
def _indexed_in_one_pass():
    directories(
        [
            "AT",
            "AU",
            "BE",
            "BR",
            "CA",
            "CH",
            "DE",
            "FR",
            "GB",
            "GR",
            "IE",
            "IN",
            "IT",
            "LI",
            "LU",
            "LV",
            "NG",
            "NL",
            "NO",
            "SE",
            "US",
        ]
    )


@pytest.mark.parametrize(
    ("address", "lat", "lon"),
    [
        (("1400", None, "Suisse"), 46.78, 6.64),
        (("CH-1400", None), 46.78, 6.64),
        (("1400.0", "Yverdon"), 46.78, 6.64),
        ((None, "1400 Yverdon-les-Bains"), 46.78, 6.64),
        ((None, "Yverdon (1400)"), 46.78, 6.64),
        ((None, "yverdon"), 46.78, 6.64),
        ((None, "ZUERICH"), 47.37, 8.54),
        ((None, "Geneva, Switzerland"), 46.21, 6.14),
        ((None, "Bienne", "CH"), 47.14, 7.25),
        ((None, "Aigle VD"), 46.32, 6.97),
        ((None, "Buchs (SG)"), 47.17, 9.47),
        ((None, "Saint Prex"), 46.48, 6.46),
        (("9490", None, "CH"), 47.14, 9.52),
        (("FL-9490", None), 47.14, 9.52),
        (("1067", None, "Deutschland"), 51.06, 13.72),
        (("1067", "Dresden"), 51.06, 13.72),
        ((None, "München"), 48.14, 11.57),
        (("6900", "Bregenz"), 47.50, 9.75),
        ((None, "Wien", "Österreich"), 48.21, 16.36),
        (("75008", "Paris Cedex 08"), 48.87, 2.32),
        ((None, "Marseille"), 43.30, 5.38),
        ((None, "Como (CO)", "I"), 45.81, 9.08),
        (("00184", None, "IT"), 41.89, 12.49),
        (("B-9000", None), 51.05, 3.72),
        ((None, "Antwerp", "België"), 51.22, 4.41),
        (("1012 AB", None, "Nederland"), 52.37, 4.90),
        ((None, "1012 AB Amsterdam", "NL"), 52.37, 4.90),
        (("L-4001", None), 49.50, 5.98),
        (("1050", None, "Latvia"), 56.95, 24.10),
        (("LV-1050", "Riga"), 56.95, 24.10),
        ((None, "114 55 Stockholm"), 59.33, 18.07),
        (("150", None, "Norge"), 59.91, 10.75),
        (("sw1a 1aa", None, "UK"), 51.50, -0.13),
        ((None, "Manchester M1 1AE", "England"), 53.48, -2.24),
        (("D02 X285", None, "Ireland"), 53.34, -6.25),
        (("K1A 0B1", None, "Canada"), 45.42, -75.70),
        (("2108-1234", None, "USA"), 42.36, -71.07),
        ((None, "Austin, TX 78701, USA"), 30.27, -97.74),
        ((None, "Springfield, Illinois", "US"), 39.80, -89.65),
        ((None, "Atlanta, Georgia"), 33.76, -84.39),
        ((None, "Sao Paulo", "Brasil"), -23.55, -46.64),
        (("3000", "Melbourne"), -37.81, 144.96),
        ((None, "Washington, DC"), 38.90, -77.04),
        ((None, "Mt. Pocono, PA", "US"), 41.12, -75.36),
        ((None, "Campinas - SP", "BR"), -22.91, -47.06),
        ((None, "Itu/SP"), -23.26, -47.30),
        ((None, "Santa Maria, Rio Grande do Sul", "BR"), -29.68, -53.81),
        ((None, "Berrima NSW", "AU"), -34.49, 150.34),
        ((None, "Canberra ACT"), -35.28, 149.13),
        ((None, "London, ON", "CA"), 42.98, -81.23),
        # GeoNames lists these postcodes 85 and 338 km from their towns.
        (("422001", "Nashik", "IN"), 20.00, 73.79),
        (("68370-000", None, "BR"), -3.20, -52.21),
        # The city, and not the village that has a postcode under this very name.
        ((None, "Satara, Maharashtra", "IN"), 17.69, 73.99),
        # GeoNames has no postcodes for these.
        (("54624", "Θεσσαλονίκη", "Ελλάδα"), 40.64, 22.93),
        ((None, "Ibadan"), 7.38, 3.91),
    ],
)
def test_usual_ways_to_write_an_address_find_one_place(address, lat, lon):
    (place,) = look_up(*address)
    assert (place.lat, place.lon) == pytest.approx((lat, lon), abs=0.04)


@pytest.mark.parametrize(
    ("address", "towns"),
    [
        ((None, "Buchs", "CH"), {"Buchs AG", "Buchs LU", "Buchs SG", "Buchs ZH"}),
        ((None, "Frankfurt"), {"Frankfurt am Main", "Frankfurt (Oder)"}),
        ((None, "Aix", "FR"), {"Aix", "Aix-en-Provence", "Aix-les-Bains"}),
        ((None, "Saginaw", "US"), {"Saginaw"}),
        ((None, "Moordorf", "DE"), {"Moordorf"}),  # the larger one has no postcode of its own
        ((None, "Springfield", "US"), {"Springfield"}),
        (("1400", "Zürich"), {"Yverdon-les-Bains", "Zürich"}),
    ],
)
def test_ambiguous_addresses_give_every_candidate(address, towns):
    places = look_up(*address)
    assert len(places) > 1
    assert towns <= {place.town for place in places}


@pytest.mark.parametrize(
    "address",
    [
        (None, "Lausane"),
        (None, "Aigle ZH"),
        (None, "Sorocaba - RS", "BR"),
        ("0", None),
        (None, "?"),
        (None, None),
        ("1400", None, "Atlantis"),
        ("01400", None, "CH"),
    ],
)
def test_nothing_is_guessed(address):
    assert look_up(*address) == ()


def test_a_postcode_may_be_typed_in_wide_digits_after_the_postal_mark():
    typed = "\u3012\uff13\uff12\uff10\uff0d\uff10\uff18\uff10\uff16"
    assert read_address(typed, None, "Japan") == ("320-0806", "", "JP")


@pytest.mark.parametrize(
    "address",
    [("Buchs", "CH"), ("Moordorf", "DE"), ("Lhota", "CZ"), ("Ashford", "GB"), ("Stavros", "GR")],
)
def test_each_candidate_can_be_chosen(address):
    places = look_up(None, *address)
    assert len(set(map(str, places))) == len(places) > 1
    for place in places:
        cells = place_cells(str(place))
        at = (cells["lat"], cells["lon"]) if "lat" in cells else look_up(*cells.values())[0][4:]
        assert [*map(float, at)] == pytest.approx([place.lat, place.lon], abs=0.08)


@pytest.mark.parametrize("city", ["Graz", "Klagenfurt", "Paris", "Berlin", "Roma"])
def test_a_city_is_not_confused_with_its_districts_or_a_hamlet(city):
    assert [place.town for place in look_up(None, city)] == [city]


@pytest.mark.parametrize(
    ("names", "code"),
    [
        ("CH CHE Schweiz Suiza switzerland", "CH"),
        ("A AUT Österreich Oesterreich Autriche", "AT"),
        ("AE UAE", "AE"),
        ("Polska Pologne pol", "PL"),
        ("U.S.A. US États-Unis", "US"),
        ("日本 Japan", "JP"),
    ],
)
def test_countries_go_by_many_names(names, code):
    assert {country_code(name) for name in names.split()} == {code}
