"""Who receives the load, where, and on which day: ship-to over sold-to, delivery over entry."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial

from sdvrp_core._intake.cells.grid import Cell, quoted, text_of, words
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.columns.candidate import Candidate, CellsAt, Known, Verdict, best
from sdvrp_core._intake.columns.derived import or_else, own_or_spare
from sdvrp_core._intake.vocabulary.qualifiers import NAMING, SHIP_TO

PLACES = ("postcode", "town", "postcode_town", "lat", "lon", "coordinates")
_TO_SHIP_TO = "The load goes to the ship-to party."
_Pairs = list[tuple[str | None, str | None]]  # a buyer and a site that differs


def weigh_customers(rivals: list[Candidate], every: list[Candidate], known: Known) -> Verdict:
    def merit(it: Candidate) -> tuple[int, ...]:
        share = it.share_in(known.customers)
        is_code = bool(it.tags - NAMING) and it.all_are(str.isdecimal)
        return share <= 0.5, share == 0, it.has("reference"), it.has("address"), is_code, it.rank

    doubted = [it for it in rivals if it.has("doubted")]
    sites = [it for it in rivals if it.has(*SHIP_TO)]
    buyers = best([it for it in rivals if it not in sites + doubted], lambda it: it.has("payer"))
    sites, buyers = best(sites, merit), best(buyers, merit)
    if not (sites and buyers):
        return Verdict(sites or buyers + doubted)
    combine = partial(_site_or_buyer, known.customers)
    sites = [replace(or_else(site, buyers[0]), combine=combine) for site in sites]
    has_places = any(it.role in PLACES and not _is_buyers(it) and it.texts for it in every)
    return _site_against_buyer(sites, buyers, known, has_places)


def weigh_places(rivals: list[Candidate], customer: Candidate | None) -> Verdict:
    """The buyer's postcode says nothing of where another party is."""
    if customer and customer.has(*SHIP_TO) and customer.parts:
        rivals = [it for it in rivals if not _is_buyers(it)]
    options = best(rivals, lambda it: (not it.has(*SHIP_TO), it.rank))
    return Verdict(options, _TO_SHIP_TO if len(rivals) > 1 else "")


def weigh_dates(rivals: list[Candidate]) -> Verdict:
    def stage(it: Candidate) -> int:
        if it.has("delivery") and not it.has("wanted"):
            return 0
        return 1 if it.tags - {"doubted"} else 2

    options = best(rivals, stage)
    # A date that is not confirmed yet is as requested.
    if spare := best([it for it in rivals if it not in options and stage(it) < 2], stage):
        options = [or_else(it, spare[0]) for it in options]
    return Verdict(options, "The day of delivery counts.")


def _is_buyers(place: Candidate) -> bool:
    return place.has("buyer", "customer")


def _site_against_buyer(
    sites: list[Candidate], buyers: list[Candidate], known: Known, has_places: bool
) -> Verdict:
    site, buyer = sites[0], buyers[0]
    pairs = [pair for pair in zip(buyer.values, site.values, strict=True) if pair[0] != pair[1]]
    if any(known.customers.find(name) for name in {to for _, to in pairs if to}):
        return Verdict(sites, _TO_SHIP_TO)
    is_listed = buyer.share_in(known.customers) > 0
    if site.has("site", "address") and not site.has("ship_to"):  # "North gate", or a street
        if has_places and not buyer.all_are(str.isdecimal):
            return Verdict(buyers, "Each order's own place says where it goes.")
        if why := _adds_nothing(site, buyer, pairs, known):
            return Verdict(buyers, why)
    elif has_places and not (is_listed and site.all_are(str.isdecimal)):
        return Verdict(sites, _TO_SHIP_TO)
    return Verdict(sites + buyers if is_listed else sites, _TO_SHIP_TO)


def _adds_nothing(site: Candidate, buyer: Candidate, pairs: _Pairs, known: Known) -> str:
    """Why the site is no other place than the buyer's, if that can be told."""
    if all(_is_own_town(known, *pair) for pair in set(pairs)):
        return f"Each {quoted(site.label)} is the customer's own town."
    if len(site.texts) == 1 < len(buyer.texts):
        return f"All have the same {quoted(site.label)}, such as a plant."
    if site.has("address") and _one_street_each(pairs):
        return f"Each customer has only one {quoted(site.label)}."
    return ""


def _site_or_buyer(known: Names, site: Candidate, cells_at: CellsAt) -> list[Cell]:
    """An empty ship-to is the buyer's own. Odoo writes another as "buyer, site"."""
    cells = own_or_spare(site, cells_at)
    for place, buyer in enumerate(site.parts[0].read(cells_at)):
        if isinstance(cell := cells[place], str) and ", " in cell and not known.find(cell):
            cells[place] = known.find(cell.removeprefix(f"{text_of(buyer)}, ")) or cell
    return cells


def _is_own_town(known: Known, buyer: str | None, place: str | None) -> bool:
    address = known.addresses.get(known.customers.find(buyer or "") or "")
    return address is not None and set(words(place or "")) <= set(words(address))


def _one_street_each(pairs: _Pairs) -> bool:
    streets = defaultdict(set)
    for buyer, address in pairs:
        if buyer and address and address.startswith(f"{buyer}, "):
            return False
        streets[buyer].add(address)
    numbered = sum(bool(re.search(r"\d", address or "")) for _, address in pairs)
    return 2 * numbered >= len(pairs) and all(len(own) == 1 for own in streets.values())
