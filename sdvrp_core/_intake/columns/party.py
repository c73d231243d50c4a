"""Who receives the load, where, and on which day: ship-to over sold-to, delivery over entry."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial

from sdvrp_core._intake.cells.grid import Cell, quoted, text_of, words
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.columns.candidate import (
    DOUBTED,
    Candidate,
    CellsAt,
    Known,
    Verdict,
    best,
    filled_from,
)
from sdvrp_core._intake.layout.qualifiers import SHIP_TO

_MAY_BE_A_NOTE = frozenset(("site", "address"))  # "North gate", or a street


def weigh_customers(candidates: list[Candidate], known: Known, has_places: bool) -> Verdict:
    def merit(it: Candidate) -> tuple[int, ...]:
        share = it.share_in(known.customers)
        is_code = bool(it.tags - {"name", "number", "reference"}) and it.all_are(str.isdecimal)
        return (
            share <= 0.5,
            share == 0,
            "reference" in it.tags,
            "address" in it.tags,
            is_code,
            it.rank,
        )

    sure = [it for it in candidates if DOUBTED not in it.tags]
    sites = [it for it in sure if it.tags & SHIP_TO]
    buyers = best([it for it in sure if it not in sites], lambda it: "payer" in it.tags)
    sites, buyers = best(sites, merit), best(buyers, merit)
    if not sites:
        doubted = [it for it in candidates if DOUBTED in it.tags]
        return Verdict(buyers + doubted)
    if not buyers:
        return Verdict(sites)
    buyer = buyers[0]
    combine = partial(_site_or_buyer, known.customers)
    sites = [replace(site, helpers=(buyer,), combine=combine) for site in sites]
    site, why = sites[0], "The load goes to the ship-to party."
    pairs = [pair for pair in zip(buyer.values, site.values, strict=True) if pair[0] != pair[1]]
    if any(known.customers.find(name) for name in {to for _, to in pairs if to}):
        return Verdict(sites, why)
    is_listed = buyer.share_in(known.customers) > 0
    if site.tags & _MAY_BE_A_NOTE and "ship_to" not in site.tags:
        if has_places and not buyer.all_are(str.isdecimal):
            return Verdict(buyers, "Each order's own place says where it goes.")
        if all(_is_own_town(known, *pair) for pair in set(pairs)):
            return Verdict(buyers, f"Each {quoted(site.label)} is the customer's own town.")
        if len(site.texts) == 1 < len(buyer.texts):
            return Verdict(buyers, f"All have the same {quoted(site.label)}, such as a plant.")
        if "address" in site.tags and _one_street_each(pairs):
            return Verdict(buyers, f"Each customer has only one {quoted(site.label)}.")
    elif has_places and not (is_listed and site.all_are(str.isdecimal)):
        return Verdict(sites, why)
    return Verdict(sites + buyers * is_listed, why)


def weigh_places(candidates: list[Candidate], customer: Candidate | None) -> Verdict:
    """The buyer's postcode says nothing of where another party is."""
    if customer and customer.tags & SHIP_TO and customer.helpers:
        candidates = [it for it in candidates if not it.tags & {"buyer", "customer"}]
    options = best(candidates, lambda it: (not it.tags & SHIP_TO, it.rank))
    return Verdict(options, "The load goes to the ship-to party." if len(candidates) > 1 else "")


def weigh_dates(candidates: list[Candidate]) -> Verdict:
    def stage(it: Candidate) -> int:
        if "delivery" in it.tags and "wanted" not in it.tags:
            return 0
        return 1 if it.tags - {DOUBTED} else 2

    options = best(candidates, stage)
    spare = best([it for it in candidates if it not in options and stage(it) < 2], stage)
    if spare:  # a date that is not confirmed yet is as requested
        options = [replace(it, helpers=(spare[0],), combine=filled_from) for it in options]
    return Verdict(options, "The day of delivery counts.")


def _site_or_buyer(known: Names, site: Candidate, cells_at: CellsAt) -> list[Cell]:
    """An empty ship-to is the buyer's own. Odoo writes another as "buyer, site"."""
    cells = filled_from(site, cells_at)
    for place, buyer in enumerate(site.helpers[0].read(cells_at)):
        if isinstance(cell := cells[place], str) and ", " in cell and not known.find(cell):
            cells[place] = known.find(cell.removeprefix(f"{text_of(buyer)}, ")) or cell
    return cells


def _is_own_town(known: Known, buyer: str | None, place: str | None) -> bool:
    address = known.addresses.get(known.customers.find(buyer or "") or "")
    return address is not None and set(words(place or "")) <= set(words(address))


def _one_street_each(pairs: list[tuple[str | None, str | None]]) -> bool:
    streets = defaultdict(set)
    for buyer, address in pairs:
        if buyer and address and address.startswith(f"{buyer}, "):
            return False
        streets[buyer].add(address)
    numbered = sum(bool(re.search(r"\d", address or "")) for _, address in pairs)
    return 2 * numbered >= len(pairs) and all(len(own) == 1 for own in streets.values())
