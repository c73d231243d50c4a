"""Who receives the load, where, and on which day: ship-to over sold-to, delivery over entry."""

import re
from dataclasses import replace
from functools import partial

from sdvrp_core._intake.cells.grid import Cell, quoted, text_of, words
from sdvrp_core._intake.columns.candidate import Candidate, CellsAt, Known, Verdict, best
from sdvrp_core._intake.columns.places import PLACES, names_a_town
from sdvrp_core._intake.vocabulary.qualifiers import NAMING, SHIP_TO

_TO_SHIP_TO = "The load goes to the ship-to party."
_SPOT = re.compile(
    r"((north|south|east|west|main|rear|back|front) )?"
    r"(silo|gate|door|bay|dock|hall|ramp|yard|bin|bunker|tank|tor|hof|halle|rampe|einfahrt|porte|quai"
    r"|portail|cancello|puerta) ?(n[or]\.? ?)?(\d+\w?|\b[a-z]|north|south|east|west|nord|süd)?",
    re.IGNORECASE,
)
_ON_THE_ROAD = {1, 2, 3}  # days; a date much later is rather that of payment
_THE_SAME = ("=", "same", "same as customer", "idem", "dito", "ditto", "wie kunde")
_LEGAL_FORMS = set(words("AG GmbH Co KG SA Sàrl SAS SpA Srl SL Ltd Limited Inc LLC plc BV NV"))
_Pairs = list[tuple[str | None, str]]  # a buyer and a site that differs


def weigh_customers(rivals: list[Candidate], every: list[Candidate], known: Known) -> Verdict:
    def merit(it: Candidate) -> tuple[int, ...]:
        share = it.share_in(known.customers)
        is_code = bool(it.tags - NAMING) and it.all_are(str.isdecimal)
        return share <= 0.5, share == 0, it.has("reference"), it.has("address"), is_code, it.rank

    doubted = [it for it in rivals if it.has("doubted")]
    sites = [it for it in rivals if it.has(*SHIP_TO)]
    buyers = best([it for it in rivals if it not in sites + doubted], lambda it: it.has("payer"))
    sites, buyers = best(sites, merit), best(buyers, merit)
    if not buyers:
        return Verdict(sites or doubted)
    combine = partial(_other_places, known)
    others = [replace(it, spare=buyers[0], combine=combine) for it in sites or doubted]
    if not sites:
        return Verdict(buyers + others)
    has_places = any(it.role in PLACES and not _is_buyers(it) and it.texts for it in every)
    return _site_against_buyer(others, buyers, known, has_places)


def weigh_places(rivals: list[Candidate], customer: Candidate | None) -> Verdict:
    """The buyer's postcode says nothing of where another party is."""
    if customer and customer.has(*SHIP_TO) and customer.spare:
        rivals = [it for it in rivals if not _is_buyers(it)]
    options = best(rivals, lambda it: (not it.has(*SHIP_TO), it.rank))
    if options and options[0].has("doubted"):
        options += [it for it in rivals if it not in options]
    return Verdict(options, _TO_SHIP_TO if len(rivals) > 1 else "")


def weigh_dates(rivals: list[Candidate]) -> Verdict:
    def stage(it: Candidate) -> int:
        if it.has("delivery") and not it.has("wanted"):
            return 0
        return 1 if it.tags - {"doubted"} else 2

    moved = [it for it in rivals if it.has("moved")]
    if moved and (first := [it for it in rivals if it not in moved]):
        both = [
            replace(moved[0], spare=it, label=f"{moved[0].label}, else {it.label}")
            for it in weigh_dates(first).options
        ]
        return Verdict(both)
    options = best(rivals, stage)
    # A plain date that follows the loading is not that of entry, and may be that of delivery.
    plain = [it for it in rivals if not it.tags and options[0].has("load", "ship")]
    later = [it for it in plain if days_between(options[0], it) & _ON_THE_ROAD]
    # A date that is not confirmed yet is as requested.
    if spare := best([it for it in rivals if it not in options and stage(it) < 2], stage):
        options = [replace(it, spare=spare[0]) for it in options]
    return Verdict(options + later, "The day of delivery counts.")


def days_between(one: Candidate, other: Candidate) -> set[int]:
    pairs = set(zip(one.values, other.values, strict=True))
    return {(second - first).days for first, second in pairs if first and second}


def _is_buyers(place: Candidate) -> bool:
    return place.has("buyer", "customer")


def _site_against_buyer(
    sites: list[Candidate], buyers: list[Candidate], known: Known, has_places: bool
) -> Verdict:
    site, buyer = sites[0], buyers[0]
    pairs = [(a, b) for a, b in zip(buyer.values, site.values, strict=True) if b and a != b]
    if not pairs:
        return Verdict(buyers, f"{quoted(site.label)} names no other place.")
    if any(map(known.customers.find, {to for _, to in pairs})):
        return Verdict(sites, _TO_SHIP_TO)
    # No site is a known customer, so the buyer may be all there is to go by.
    is_listed = buyer.share_in(known.customers) > 0
    is_note = site.has("site", "address") and not site.has("ship_to")  # it may be a street
    is_code = site.has("number") or site.all_are(str.isdecimal)
    if has_places:
        if (is_note or is_code) and (is_listed or not buyer.all_are(str.isdecimal)):
            return Verdict(buyers, "Each order's own place says where it goes.")
        return Verdict(sites, _TO_SHIP_TO)
    if (is_note or site.has("number")) and len(site.texts) == 1 < len(set(pairs)):
        return Verdict(buyers, f"All have the same {quoted(site.label)}.")
    if is_note and _is_one_site_each(site, buyer, pairs, known):
        return Verdict(
            buyers, f"Each customer's one {quoted(site.label)} is taken for its listed place."
        )
    return Verdict(sites + buyers if is_listed else sites, _TO_SHIP_TO)


def _other_places(known: Known, site: Candidate, cells_at: CellsAt) -> list[Cell]:
    assert site.spare is not None
    pairs = list(zip(cells_at(site.index), site.spare.read(cells_at), strict=True))
    found = {(own, buyer): _other_place(known, own, text_of(buyer)) for own, buyer in set(pairs)}
    return [found[pair] for pair in pairs]


def _other_place(known: Known, site: Cell, buyer: str) -> Cell:
    """Empty if it only names the buyer again, the buyer's town, or a gate there."""
    if not (buyer and isinstance(site, str)) or known.customers.find(site):
        return site
    if found := known.customers.find(site.removeprefix(f"{buyer}, ")):  # as Odoo writes it
        return found
    address = known.addresses.get(known.customers.find(buyer) or "", buyer)
    is_buyer = set(words(site)) - _LEGAL_FORMS <= set(words(address))
    return "" if is_buyer or site.lower() in _THE_SAME or _SPOT.fullmatch(site[:200]) else site


def _is_one_site_each(site: Candidate, buyer: Candidate, pairs: _Pairs, known: Known) -> bool:
    """Then it is the street, or the name, of the place that Customers lists."""
    if len(set(buyer.values)) < len(set(zip(buyer.values, site.values, strict=True))):
        return False
    if any(to.startswith(f"{name}, ") or known.customers.misspelt(to) for name, to in set(pairs)):
        return False
    if any(map(names_a_town, site.texts)):
        return False
    numbered = sum(bool(re.search(r"\d", to)) for _, to in pairs)
    return 2 * numbered >= len(pairs) or not site.has("address")
