"""Columns that say where a load goes, or only seem to: "Delivery address", "Dispatch town"."""

import re
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Cell, text_of
from sdvrp_core._intake.columns.candidate import Beside, Candidate, CellsAt
from sdvrp_core._travel.gazetteer import look_up

PLACES = ("postcode", "town", "postcode_town", "lat", "lon", "coordinates")
_ADDRESS = re.compile(
    r"(?:.*[,\n] ?)?((?:[A-Z]{1,2}-)?\d{4,5} (?P<town>[^\W\d][^\d,\n]*))(?:, ?\D*)?", re.DOTALL
)
_LOOKED_UP = 10


def names_a_town(site: str) -> bool:
    """As "Baustelle Basel" does, or an address with a postcode."""
    last = site.split()[-1]
    has_postcode = "," in site and _ADDRESS.fullmatch(site)
    return bool(has_postcode or (len(last) > 3 and last.isalpha() and look_up(None, last)))


def _place_of_dispatch(it: Candidate, beside: Beside) -> Candidate | None:
    """A "Versandort" that several customers all share may be the plant's."""
    if it.role not in PLACES or it.tags != {"ship"} or it.key.startswith("ship"):
        return None
    is_shared = len(it.texts) == 1 and all(it.values)
    are_several = any(len(other.texts) > 1 for other in beside.having("customer"))
    return it.as_role(it.role, "ship", "doubted") if is_shared and are_several else None


def _address_as_place(it: Candidate, beside: Beside) -> Candidate | None:
    """Beside the customer, a site that is an address or a town says where, and not who."""
    if it.role != "customer" or not it.has("address", "site", "ship_to"):
        return None
    if not beside.having("customer") or it.share_in(beside.known.customers) > 0:
        return None
    top = it.texts[:_LOOKED_UP]
    addresses = [_ADDRESS.fullmatch(text) for text in top]
    if 2 * sum(bool(found and look_up(None, found["town"])) for found in addresses) > len(top):
        return replace(it.as_role("postcode_town", "ship_to"), combine=_without_street)
    has_places = any(beside.having(role) for role in PLACES)
    may_be_towns = it.has("address") and len(top) > 1 and not has_places
    are_towns = may_be_towns and all(look_up(None, text) for text in top)
    return it.as_role("town", "ship_to") if are_towns else None


def _without_street(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    found = ((cell, _ADDRESS.fullmatch(text_of(cell)[:200])) for cell in cells_at(it.index))
    return [address[1] if address else cell for cell, address in found]


RULES = (_place_of_dispatch, _address_as_place)
