"""Give coordinates to the places of a day that have only a postcode or a town."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Customer, Depot
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._travel.address import Address, read_address
from sdvrp_core._travel.finding import Finding, Severity, about
from sdvrp_core._travel.gazetteer import (
    DEFAULT_COUNTRIES,
    PARTLY_LISTED,
    Match,
    as_written,
    match_address,
    similar_towns,
)
from sdvrp_core._travel.geometry import (
    Point,
    Site,
    middle,
    name_of,
    nearest_km,
    point_of,
    sites_in_use,
)
from sdvrp_core._travel.geonames import CREDIT
from sdvrp_core._travel.geonames.countries import country_code, country_names
from sdvrp_core._travel.geonames.postcodes import Place, directories
from sdvrp_core._travel.geonames.towns import countries_with_town, towns_near

REACH_KM = 200  # of a day's deliveries
CLEARLY_NEARER = 2.5
SiteT = TypeVar("SiteT", Customer, Depot)


def locate_places(day: Day, vital: Collection[str]) -> tuple[Day, list[Finding]]:
    """A place that stays unknown is an error if it is `vital`, and else only off the map."""
    sites = {
        name_of(site): site
        for site in sites_in_use(day)
        if point_of(site) is None and (site.postcode or site.town)
    }
    if not sites:
        return day, []
    addresses = {name: read_address(s.postcode, s.town, s.country) for name, s in sites.items()}
    nearby = _nearby_countries(day, addresses)
    by_address = {address: match_address(address, nearby) for address in set(addresses.values())}
    matches = {name: by_address[address] for name, address in addresses.items()}
    centre = _centre(day, matches, addresses)
    centres = [centre] if centre else []
    for name in matches.keys() & day.factories:
        matches[name] = _narrowed(matches[name], addresses[name], None, centres)
    home = _home_country(day, matches)
    if len(day.factories) > 1:
        centres += _factory_points(day, matches)
    found, assumed, findings = {}, [], []
    for name, site in sites.items():
        match = _narrowed(matches[name], addresses[name], home, centres)
        if len(match.places) != 1:
            severity: Severity = "error" if name in vital else "warning"
            findings.append(_question(site, severity, addresses[name], match, nearby))
            continue
        found[name] = match.places[0]
        if match.ignored:
            findings.append(_half_known(site, addresses[name], match))
        if len(as_written(by_address[addresses[name]].places, addresses[name])) > 1:
            assumed.append(f"{name} ({found[name]})")
    if found:
        findings.append(_summary(found.values(), assumed))
    customers = tuple(_placed(row, found) for row in day.customers)
    depots = tuple(_placed(row, found) for row in day.depots)
    return replace(day, customers=customers, depots=depots), findings


def _nearby_countries(day: Day, addresses: Mapping[str, Address]) -> set[str]:
    """Where an address without a country is sought first: around the day's other places."""
    directories({address.country for address in addresses.values()} & country_names().keys())
    if all(address.country for address in addresses.values()):
        return set()
    sure = {name: match_address(address) for name, address in addresses.items() if address.country}
    if (centre := _centre(day, sure, addresses)) is None:
        votes = Counter(c for a in addresses.values() for c in countries_with_town(a.town))
        guess = {*DEFAULT_COUNTRIES, *(c for c in votes if votes[c] == max(votes.values()))}
        # A bare postcode fits somewhere in most countries, so only towns tell where the day is.
        sure = {name: match_address(a, guess) for name, a in addresses.items() if a.town}
        sure = {name: match for name, match in sure.items() if match.is_clean}
        if (centre := _centre(day, sure, addresses)) is None:
            return guess
    centres = {centre, *_factory_points(day, sure)}
    near = {town.country for point in centres for _, town in towns_near(point, REACH_KM)}
    named = {country_code(site.country or "") for site in sites_in_use(day)}
    return {country for country in near | named if country}


def _centre(
    day: Day, matches: Mapping[str, Match], addresses: Mapping[str, Address]
) -> Point | None:
    """The middle of the places that are beyond doubt."""
    points = [point for site in sites_in_use(day) if (point := point_of(site))]
    for name, match in matches.items():
        if len(places := as_written(match.places, addresses[name])) == 1:
            points.append(Point(places[0].lat, places[0].lon))
    return middle(points) if points else None


def _home_country(day: Day, matches: Mapping[str, Match]) -> str | None:
    """That of the factories, if they share one."""
    countries = {
        matches[name].places[0].country
        if name in matches and len(matches[name].places) == 1
        else country_code(day.depot_by_name[name].country or "")
        for name in day.factories
    }
    return countries.pop() if len(countries) == 1 else None


def _factory_points(day: Day, matches: Mapping[str, Match]) -> list[Point]:
    given = [point for name in day.factories if (point := point_of(day.depot_by_name[name]))]
    found = [matches[name].places for name in day.factories if name in matches]
    return given + [Point(places[0].lat, places[0].lon) for places in found if len(places) == 1]


def _narrowed(match: Match, address: Address, home: str | None, centres: Sequence[Point]) -> Match:
    """Settle the country from the rest of the day. Namesakes in one country stay a question."""
    if match.contradictory or len(match.places) < 2:
        return match
    if not centres or address.country:
        return match._replace(places=as_written(match.places, address))
    km = {place: nearest_km(Point(place.lat, place.lon), centres) for place in match.places}
    in_reach = {place.country for place in km if km[place] <= REACH_KM}
    pool = [place for place in km if place.country in in_reach or not in_reach]
    pool = [p for p in pool if p.country == home or p in as_written(pool, address)]
    nearest = min(km[place] for place in pool)
    likely = {place.country for place in pool if km[place] <= CLEARLY_NEARER * nearest}
    countries = {home} if home in likely else {*likely, home}
    return match._replace(places=tuple(place for place in pool if place.country in countries))


def _question(
    site: Site, severity: Severity, address: Address, match: Match, nearby: Collection[str]
) -> Finding:
    name, typed = name_of(site), f"{address.postcode} {address.town}".strip()
    column = "town" if address.town else "postcode"
    options = "; ".join(map(str, match.places[:8])) + ("; …" if len(match.places) > 8 else "")
    if address.country and address.country not in country_names():
        column = "country"
        message = f"{name} is in '{address.country}', which is not a known country."
        remedy = "Write its name in English or its code, such as CH; or give lat and lon."
    elif match.contradictory:
        message = f"The postcode and the town of {name}, '{typed}', do not belong together."
        remedy = f"Correct one of them. It could be: {options}."
    elif match.places:
        message = f"'{typed}' of {name} fits {len(match.places)} places."
        one_each = len({place.country for place in match.places}) == len(match.places)
        lacking = "country" if one_each else "town" if address.postcode else "postcode"
        if not any(place.postcode for place in match.places) and not one_each:
            lacking = "lat and lon"
        remedy = f"Add its {lacking} to say which: {options}."
    elif address.country and not address.town and not directories([address.country])[0].places:
        message = f"{name} is in {_names([address.country])}, whose postcodes are not known."
        remedy = "Give its town, or lat and lon."
    else:
        where = _names([address.country] if address.country else nearby or DEFAULT_COUNTRIES)
        message = f"'{typed}' of {name} is not in the list of postcodes and towns of {where}."
        remedy = f"Correct it,{'' if address.country else ' add its country,'} or give lat and lon."
        if not address.town and PARTLY_LISTED.intersection([address.country, *nearby]):
            remedy = "Give its town, since the list has few of the postcodes there; or lat and lon."
        if similar := similar_towns(address, nearby):
            remedy = f"Did you mean {' or '.join(similar)}? {remedy}"
    return about(site, severity, column, message, remedy, match.places)


def _half_known(site: Site, address: Address, match: Match) -> Finding:
    typed = address.town if match.ignored == "town" else address.postcode
    message = (
        f"The {match.ignored} '{typed}' of {name_of(site)} is unknown, so it was placed at "
        f"{match.places[0]}."
    )
    return about(site, "warning", match.ignored, message, "If that is wrong, correct it.")


def _names(countries: Collection[str]) -> str:
    return listed(sorted(country_names().get(code, code) for code in set(countries)), 10)


def _summary(places: Collection[Place], assumed: Sequence[str]) -> Finding:
    message = (
        f"{counted(len(places), 'place')} placed at the centre of the postcode or town, in "
        f"{_names([place.country for place in places])}. {CREDIT}."
    )
    remedy = "Give lat and lon where a site lies far from that centre."
    if assumed:
        message += f" The country was taken from the other places for {listed(assumed, 4)}."
        remedy += " Fill in the column country if one lies abroad."
    return Finding(severity="note", message=message, remedy=remedy)


def _placed(site: SiteT, found: Mapping[str, Place]) -> SiteT:
    place = found.get(name_of(site))
    return replace(site, lat=place.lat, lon=place.lon) if place else site
