import pytest

from sdvrp_core._travel import postcodes
from sdvrp_core._travel.gazetteer import look_up
from sdvrp_core._travel.spelling import town_key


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
        ((None, "Bienne"), 47.14, 7.25),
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
        (("1400", "Zürich"), {"Yverdon-les-Bains", "Zürich"}),
    ],
)
def test_ambiguous_addresses_give_every_candidate(address, towns):
    assert towns <= {place.town for place in look_up(*address)}


@pytest.mark.parametrize(
    "address",
    [
        (None, "Lausane"),
        (None, "Aigle ZH"),
        ("0", None),
        (None, "?"),
        (None, None),
        ("1400", None, "BE"),
    ],
)
def test_nothing_is_guessed(address):
    assert look_up(*address) == ()


@pytest.mark.parametrize("city", ["Graz", "Klagenfurt", "Paris", "Berlin", "Roma"])
def test_a_city_is_not_confused_with_its_districts_or_a_hamlet(city):
    assert [place.town for place in look_up(None, city)] == [city]


def test_the_file_was_indexed_with_the_present_spelling_rules():
    for line in postcodes._lines(postcodes.PLACES)[::50]:
        place = postcodes._place(line)
        assert place in [found for _, found in postcodes.named(town_key(place.town) + "\t")]
