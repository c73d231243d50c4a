from dataclasses import replace

import folium

from sdvrp_core._present.maps.base_map import base_map
from sdvrp_core._present.maps.layers import plan_layers
from sdvrp_core._present.maps.routes import map_html, map_message, route_map
from tests.present.days import eventful_plan, main_plans, two_customers, without_coordinates


def test_legs_lead_through_the_next_depot_and_home():
    legs = plan_layers(eventful_plan(), ["T1"])["legs"]
    assert {leg["text"][1]: leg["loaded"] for leg in legs} == {
        "Factory → A": True,
        "A → Rail": False,
        "Rail → B": True,
        "B → Factory": False,
    }


def test_a_road_is_drawn_by_its_shape():
    day = two_customers()
    day = replace(day, travel=tuple(replace(row, shape=((46.7, 6.4),)) for row in day.travel))
    _, loaded = plan_layers(main_plans(day)[0], ["T2"])["legs"]
    assert loaded["line"] == [(46.6, 6.5), (46.7, 6.4), (46.8, 6.6)]


def test_without_coordinates_there_is_a_message_and_no_map():
    assert map_message(without_coordinates()).startswith("There is nothing to draw")
    assert route_map(without_coordinates()) is None


def test_a_place_without_coordinates_is_named_and_the_rest_is_drawn():
    day = two_customers()
    plans = main_plans(
        replace(day, customers=(day.customers[0], replace(day.customers[1], lat=None)))
    )
    assert "has no coordinates: B." in map_message(plans)
    assert isinstance(route_map(plans), folium.Map)
    assert map_message(main_plans()) is None


def test_street_tiles_can_be_chosen_or_switched_off(monkeypatch):
    monkeypatch.delenv("SDVRP_MAP_TILES", raising=False)
    assert "tile.openstreetmap.org" in map_html(main_plans())
    assert "{z}" not in map_html(main_plans(), tiles=False)
    monkeypatch.setenv("SDVRP_MAP_TILES", "off")
    assert "{z}" not in map_html(main_plans())
    monkeypatch.setenv("SDVRP_MAP_TILES", "http://127.0.0.1/{z}/{x}/{y}.png Our own maps")
    page = map_html(main_plans())
    assert "http://127.0.0.1/{z}/{x}/{y}.png" in page
    assert "Our own maps" in page
    assert "tile.openstreetmap.org" not in page


def test_the_base_map_is_cut_to_the_region_anywhere_in_the_world():
    for place, town in (
        ((46.5, 6.6), "Lausanne"),
        ((-1.3, 36.8), "Nairobi"),
        ((-37.8, 145), "Kyneton"),
    ):
        region = base_map([place])
        (south, west), (north, east) = region["box"]
        points = [point for ring in region["land"] + region["lakes"] for point in ring]
        assert town in [name for _, _, name in region["towns"]]
        assert all(
            south - 0.01 < y < north + 0.01 and west - 0.01 < x < east + 0.01 for y, x in points
        )
        assert points


def test_outside_europe_coastal_towns_lie_on_land_and_lakes_are_drawn():
    def covers(rings, lat, lon):
        sides = (side for ring in rings for side in zip(ring, ring[1:] + ring[:1], strict=True))
        crossing = ((a, b) for a, b in sides if (a[0] > lat) != (b[0] > lat))
        return (
            sum(a[1] + (lat - a[0]) * (b[1] - a[1]) / (b[0] - a[0]) > lon for a, b in crossing) % 2
        )

    for town in ((18.96, 72.82), (-36.85, 174.76), (14.72, -17.46)):  # Mumbai, Auckland, Dakar
        assert covers(base_map([town])["land"], *town)
    assert covers(base_map([(-0.77, 36.35)])["lakes"], -0.77, 36.35)  # Naivasha, 140 km²
