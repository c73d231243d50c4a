"""From a postcode or a town to coordinates, offline."""

import difflib
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from sdvrp_core._travel.address import Address, read_address
from sdvrp_core._travel.geometry import Point, middle, straight_km
from sdvrp_core._travel.geonames.countries import country_names
from sdvrp_core._travel.geonames.postcodes import Directory, Namesake, Place, directories
from sdvrp_core._travel.geonames.regions import region_key
from sdvrp_core._travel.geonames.spelling import postcode_key, town_key
from sdvrp_core._travel.geonames.towns import CITY_POPULATION, TOWN_POPULATION, countries_with_town

# Where a bare postcode is sought if nothing says in which part of the world the day lies.
DEFAULT_COUNTRIES = frozenset({"CH", "LI", "DE", "AT", "FR", "IT"})
PARTLY_LISTED = frozenset({"BR"})  # one postcode for each municipality, and none for its streets
SAME_TOWN_KM = 8  # between neighbouring postcodes of one town
CENTRE_KM = 4  # from a city's own position, the middle of its postcodes will do for it
NEIGHBOUR_KM = 15  # a hamlet may go by the postcode of a town this far away
CITY_KM = 40  # and a city's outskirts by its name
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

    @property
    def is_clean(self) -> bool:
        return bool(self.places) and not self.ignored and not self.contradictory


class _Name(NamedTuple):
    key: str
    region: str = ""

    def allows(self, place: Place) -> bool:
        keys = (region_key(region, place.country) for region in (self.region, place.region))
        return not self.region or len(set(keys)) == 1


def look_up(
    postcode: str | None, town: str | None, country: str | None = None
) -> tuple[Place, ...]:
    """The places that this may mean: none, one, or several to choose from."""
    address = read_address(postcode, town, country)
    return as_written(match_address(address).places, address)


def place_cells(choice: str) -> dict[str, str]:
    """The cells that mean the place that was offered as "114 55 Stockholm, Stockholm, SE"."""
    words, country = choice.split(", ")[0].split(" "), choice.rpartition(", ")[2]
    for cut in range(len(words)):
        postcode, town = " ".join(words[:cut]), " ".join(words[cut:])
        found = _match(Address(postcode, town, country), directories([country])).places
        if place := next((p for p in found if (str(p), p.postcode) == (choice, postcode)), None):
            cells = {"postcode": postcode, "town": town, "country": country}
            is_plain = look_up(postcode, town, country) == (place,)
            return cells if is_plain else cells | {"lat": str(place.lat), "lon": str(place.lon)}
    return {"postcode": "", "town": " ".join(words), "country": country}


def match_address(address: Address, nearby: Collection[str] = ()) -> Match:
    """In the address's country; or else in those `nearby`, and further only if it is not there."""
    first = _match(address, _searched(address, nearby))
    if address.country or not nearby or first.is_clean:
        return first
    usual = DEFAULT_COUNTRIES if DEFAULT_COUNTRIES.intersection(nearby) else ()
    further = _match(address, directories({*nearby, *usual, *countries_with_town(address.town)}))
    return further if further.is_clean or not first.places else first


def as_written(places: Sequence[Place], address: Address) -> tuple[Place, ...]:
    """Assume a lost leading zero only where the postcode means nothing without it."""

    def is_restored(place: Place) -> bool:
        typed, own = (postcode_key(row.postcode, place.country) for row in (address, place))
        return bool(typed) and typed != own and typed.zfill(len(own)) == own

    return tuple(place for place in places if not is_restored(place)) or tuple(places)


def similar_towns(address: Address, nearby: Collection[str] = ()) -> list[str]:
    key, lists = town_key(address.town), _searched(address, nearby)
    known = {name for directory in lists for name in directory.keys_starting(key[:2])}
    close = difflib.get_close_matches(key, sorted(known), 8, 0.8) if key else []
    places = (place for name in close for directory in lists for place in _called(directory, name))
    return list(dict.fromkeys(place.town for place in places))[:3]


def _searched(address: Address, nearby: Collection[str]) -> list[Directory]:
    if not address.country:
        return directories(nearby or {*DEFAULT_COUNTRIES, *countries_with_town(address.town)})
    # Liechtenstein's postcodes are part of the Swiss system, and are often filed under it.
    countries = {"CH", "LI"} if address.country == "CH" else {address.country}
    return directories(countries & country_names().keys())


def _match(address: Address, lists: Sequence[Directory]) -> Match:
    coded = [place for directory in lists for place in directory.with_postcode(address.postcode)]
    if not address.town:
        return Match(_postcode_areas(coded))
    key = town_key(address.town)
    exact = [place for place in coded if town_key(place.town) == key]
    if both := exact or [place for place in coded if _is_called(place, key)]:
        return Match(_postcode_areas(both))
    name, namesakes = _namesakes(address.town, lists)
    if not coded:
        # Without all postcodes of its country, nobody can be said to have mistyped one.
        countries = {place.country for place in namesakes} - PARTLY_LISTED
        unknown = address.postcode and any(d.places for d in lists if d.country in countries)
        return Match(_towns(namesakes, name, lists), "postcode" if unknown else "")
    if not namesakes:
        return Match(_postcode_areas(coded), "town")
    reach = dict.fromkeys(namesakes, NEIGHBOUR_KM)
    reach |= {city: CITY_KM for directory in lists if (city := _city(directory, name))}
    if near := [p for p in coded if any(_km(p, other) <= km for other, km in reach.items())]:
        return Match(_postcode_areas(near))
    areas = as_written(_postcode_areas(coded), address)
    return Match((*areas, *_towns(namesakes, name, lists)), contradictory=True)


def _is_called(place: Place, key: str) -> bool:
    """Loosely, since the postcode agrees: "Yverdon", "Bienne" and "Aigle VD" all pass."""
    own = town_key(place.town)
    return bool(key) and (f" {key} " in f" {own} " or f" {own} " in f" {key} ")


def _called(directory: Directory, key: str) -> list[Place]:
    """From the postcodes, or else from the list of towns."""
    exact = [place for _, place in directory.named(key + "\t")]
    return exact or [town.place for town in directory.towns_called(key)]


def _namesakes(town: str, lists: Sequence[Directory]) -> tuple[_Name, list[Place]]:
    """The places of this name, and how the name was read."""
    for reading in _readings(town):
        key = reading.key
        found: list[Place] = []
        longer: list[Place] = []
        for directory in lists:
            starting = list(directory.named(key + " "))
            longer += [place for _, place in starting]
            listed = [place for _, place in directory.named(key + "\t")]
            listed += [
                place
                for name, place in starting
                if _QUALIFIER.match(name, len(key) + 1)
                or (len(name) == len(key) + 3 and _CANTON.search(place.town))
            ]
            towns = directory.towns_called(key)
            found += listed or [town.place for town in towns]
            # Postcodes may list a hamlet of this name, and the town under another.
            found += [
                town
                for town, population in towns
                if population >= TOWN_POPULATION
                and town_key(town.town) == key
                and all(_km(town, place) > NEIGHBOUR_KM for place in listed)
            ]
        if places := [p for p in found if reading.allows(p)] or ([] if reading.region else longer):
            return reading, list(dict.fromkeys(places))
    return _Name(""), []


def _readings(town: str) -> Iterator[_Name]:
    """As typed; "Aigle VD" and "Albany, New York"; "Como (CO)", "Lausanne 25"."""
    words = town_key(town).split()
    for cut in range(len(words), max(0, len(words) - 5), -1):
        yield _Name(" ".join(words[:cut]), " ".join(words[cut:]))
    if bare := town_key(re.sub(r"[\s,]+\d+\w*$|\s*\(.*\)$", "", town)):
        yield _Name(bare)


def _city(directory: Directory, name: _Name) -> Place | None:
    """The one that people mean by this name, if it is far larger than its namesakes."""
    towns = [town for town in directory.towns_called(name.key) if name.allows(town.place)]
    if not towns or towns[0].population < CITY_POPULATION or _has_rival(towns, name):
        return None
    city = towns[0].place
    return None if town_key(city.town).startswith(name.key + " ") else city


def _has_rival(towns: Sequence[Namesake], name: _Name) -> bool:
    """Whether the largest must share the name: with one nearly as large, or with its owner."""
    return any(
        3 * size > towns[0].population
        or (size >= TOWN_POPULATION and town_key(town.town) == name.key != town_key(first.town))
        for first, _ in towns[:1]
        for town, size in towns[1:]
        if _km(first, town) > NEIGHBOUR_KM
    )


def _towns(places: Sequence[Place], name: _Name, lists: Sequence[Directory]) -> tuple[Place, ...]:
    """One entry for each town, however many postcodes it has."""
    towns = []
    for directory in lists:
        own = [place for place in places if place.country == directory.country]
        if not own:
            continue
        largest, *others = groups = sorted(_grouped(own), key=len, reverse=True)
        if city := _city(directory, name):
            there = [group for group in groups if _km(_merged(group), city) <= CENTRE_KM]
            towns.append(there[0] if there else [city])
            continue
        # Outlying districts of a city are no rivals to it.
        rival = max((len(o) for o in others if not _same_name(o[0], largest[0])), default=0)
        is_city = len(largest) >= max(CITY_POSTCODES, 3 * rival)
        shortened = town_key(largest[0].town).startswith(name.key + " ")
        contested = _has_rival(directory.towns_called(name.key), name)
        towns += [largest] if is_city and not shortened and not contested else groups
    return tuple(_merged(town) for town in sorted(towns, key=len, reverse=True))


def _grouped(places: Sequence[Place]) -> list[list[Place]]:
    # A city may have thousands of postcodes. Those within a kilometre or so are joined first.
    blocks = defaultdict(list)
    for place in places:
        blocks[place.town, round(place.lat, 2), round(place.lon, 2)].append(place)
    groups: list[list[list[Place]]] = []
    for block in blocks.values():
        touching = [group for group in groups if any(_one_town(block[0], b[0]) for b in group)]
        groups = [group for group in groups if not any(group is other for other in touching)]
        groups.append([*(other for group in touching for other in group), block])
    return [[place for block in group for place in block] for group in groups]


def _same_name(a: Place, b: Place) -> bool:
    return (a.town, a.region) == (b.town, b.region)


def _one_town(a: Place, b: Place) -> bool:
    same_postcode = bool(a.postcode) and a.postcode == b.postcode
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


def _km(a: Place, b: Place) -> float:
    return straight_km(Point(a.lat, a.lon), Point(b.lat, b.lon))
