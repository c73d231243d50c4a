"""From a postcode or a town to coordinates, offline."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sdvrp_core._travel import postcodes
from sdvrp_core._travel.geometry import Point, middle, straight_km
from sdvrp_core._travel.postcodes import Place
from sdvrp_core._travel.spelling import Address, read_address, town_key

CREDIT = "Postcodes and towns: GeoNames (geonames.org), CC BY 4.0"
SAME_TOWN_KM = 8  # between neighbouring postcodes of one town
NEIGHBOUR_KM = 15  # a hamlet may go by the postcode of a town this far away
CITY_POSTCODES = 4  # with so many, and thrice those of any namesake, it is the one people mean
# What follows a name only to tell it from others: Aix-en-Provence, Buchs SG, Muri b. Bern.
_QUALIFIER = re.compile(
    r"(a|al|am|an|au|auf|b|d|de|del|di|du|en|im|in|le|les|ob|sous|sul|sur|vor) "
)
_CANTON = re.compile(r" [A-Z]{2}$")


class Match(NamedTuple):
    places: tuple[Place, ...]
    ignored: str = ""  # the column, "postcode" or "town", that the list does not know
    contradictory: bool = False  # both are known, and lie apart


def look_up(
    postcode: str | None, town: str | None, country: str | None = None
) -> tuple[Place, ...]:
    """The places that this may mean: none, one, or several to choose from."""
    address = read_address(postcode, town, country)
    return as_written(match_address(address).places, address)


def match_address(address: Address) -> Match:
    """Candidates in every country, unless the address names one."""
    # Spreadsheets drop the zero of 01067.
    codes = dict.fromkeys((address.postcode, address.postcode.zfill(5))) if address.postcode else ()
    coded = _within(address.country, (p for code in codes for p in postcodes.with_postcode(code)))
    if not address.town:
        return Match(_postcode_areas(coded))
    key = town_key(address.town)
    exact = [place for place in coded if town_key(place.town) == key]
    if both := exact or [place for place in coded if _is_called(place, key)]:
        return Match(_postcode_areas(both))
    namesakes = _namesakes(address.town, address.country)
    if not coded:
        return Match(_towns(namesakes, key), "postcode" if address.postcode else "")
    if not namesakes:
        return Match(_postcode_areas(coded), "town")
    if near := [p for p in coded if any(_km(p, other) <= NEIGHBOUR_KM for other in namesakes)]:
        return Match(_postcode_areas(near))
    areas = as_written(_postcode_areas(coded), address)
    return Match((*areas, *_towns(namesakes, key)), contradictory=True)


def as_written(places: Sequence[Place], address: Address) -> tuple[Place, ...]:
    """Assume a lost leading zero only where the postcode means nothing without it."""
    restored = address.postcode.zfill(5) if 0 < len(address.postcode) < 5 else None
    return tuple(place for place in places if place.postcode != restored) or tuple(places)


def similar_towns(address: Address) -> list[str]:
    key = town_key(address.town)
    close = difflib.get_close_matches(key, postcodes.keys_starting(key[:2]), 8, 0.8) if key else []
    places = (place for name in close for _, place in postcodes.named(name + "\t"))
    return list(dict.fromkeys(place.town for place in _within(address.country, places)))[:3]


def _is_called(place: Place, key: str) -> bool:
    """Loosely, since the postcode agrees: "Yverdon", "Bienne" and "Aigle VD" all pass."""
    own = town_key(place.town)
    return bool(key) and (f" {key} " in f" {own} " or f" {own} " in f" {key} ")


def _namesakes(town: str, country: str) -> list[Place]:
    # "Como (CO)" and "Lausanne 25" are listed without their ending.
    bare = re.sub(r"[\s,]+\d+\w*$|\s*\(.*\)$", "", town)
    for key in filter(None, dict.fromkeys((town_key(town), town_key(bare)))):
        longer = list(postcodes.named(key + " "))
        found = [place for _, place in postcodes.named(key + "\t")]
        found += [
            place
            for name, place in longer
            if _QUALIFIER.match(name, len(key) + 1)
            or (len(name) == len(key) + 3 and _CANTON.search(place.town))
        ]
        if places := _within(country, found) or _within(country, (place for _, place in longer)):
            return places
    return []


def _towns(places: Sequence[Place], key: str) -> tuple[Place, ...]:
    """One entry for each town, however many postcodes it has."""
    by_country = defaultdict(list)
    for town in _grouped(places):
        by_country[town[0].country].append(town)
    towns = []
    for rivals in by_country.values():
        largest, *others = sorted(rivals, key=len, reverse=True)
        # Outlying districts of a city are no rivals to it.
        rival = max((len(o) for o in others if not _same_name(o[0], largest[0])), default=0)
        is_city = len(largest) >= max(CITY_POSTCODES, 3 * rival)
        shortened = town_key(largest[0].town).startswith(key + " ")
        towns += [largest] if is_city and not shortened else [largest, *others]
    return tuple(_merged(town) for town in sorted(towns, key=len, reverse=True))


def _grouped(places: Sequence[Place]) -> list[list[Place]]:
    groups: list[list[Place]] = []
    for place in places:
        touching = [group for group in groups if any(_one_town(place, other) for other in group)]
        groups = [group for group in groups if group not in touching]
        groups.append([*(other for group in touching for other in group), place])
    return groups


def _same_name(a: Place, b: Place) -> bool:
    return (a.town, a.region) == (b.town, b.region)


def _one_town(a: Place, b: Place) -> bool:
    same_postcode = (a.country, a.postcode) == (b.country, b.postcode)
    return same_postcode or (a.town == b.town and _km(a, b) <= SAME_TOWN_KM)


def _postcode_areas(places: Sequence[Place]) -> tuple[Place, ...]:
    areas = defaultdict(list)
    for place in places:
        areas[place.country, place.postcode].append(place)
    return tuple(map(_merged, areas.values()))


def _merged(places: Sequence[Place]) -> Place:
    centre = middle([Point(place.lat, place.lon) for place in places])
    central = min(places, key=lambda place: straight_km(centre, Point(place.lat, place.lon)))
    return central._replace(lat=round(centre.lat, 4), lon=round(centre.lon, 4))


def _within(country: str, places: Iterable[Place]) -> list[Place]:
    # Liechtenstein's postcodes are part of the Swiss system, and are often filed under it.
    allowed = (country, "LI") if country == "CH" else (country,)
    return list(dict.fromkeys(p for p in places if not country or p.country in allowed))


def _km(a: Place, b: Place) -> float:
    return straight_km(Point(a.lat, a.lon), Point(b.lat, b.lon))
