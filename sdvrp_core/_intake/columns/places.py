"""Columns that say where a load goes, or only seem to: "Delivery address", "Dispatch town"."""

import re
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Cell, text_of
from sdvrp_core._intake.columns.candidate import Beside, Candidate, CellsAt
from sdvrp_core._travel.gazetteer import look_up

PLACES = ("postcode", "town", "postcode_town", "lat", "lon", "coordinates")
_ADDRESS = re.compile(r"(?:.*[,\n] ?)?((?:[A-Z]{1,2}-)?\d{4,5} [^\W\d][^\d,\n]*)(?:, ?\D*)?", re.S)
_LOOKED_UP = 10


def _place_of_dispatch(it: Candidate, beside: Beside) -> Candidate | None:
    """A "Shipping town" that several customers share is the plant's."""
    if it.role not in PLACES or it.tags != {"ship"} or len(it.texts) != 1:
        return None
    return it.unread() if any(len(other.texts) > 1 for other in beside.having("customer")) else None


def _address_as_place(it: Candidate, beside: Beside) -> Candidate | None:
    """Beside the customer, a site that is an address or a town says where, and not who."""
    if it.role != "customer" or not it.has("address", "site", "ship_to"):
        return None
    if not beside.having("customer") or it.share_in(beside.known.customers) > 0:
        return None
    if it.all_are(lambda text: _ADDRESS.fullmatch(text[:200])):
        return replace(it.as_role("postcode_town", "ship_to"), combine=_without_street)
    has_places = any(beside.having(role) for role in PLACES)
    if it.has("address") and len(it.texts) > 1 and not has_places:
        are_towns = all(look_up(None, text) for text in it.texts[:_LOOKED_UP])
        return it.as_role("town", "ship_to") if are_towns else None
    return None


def _without_street(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    found = ((cell, _ADDRESS.fullmatch(text_of(cell)[:200])) for cell in cells_at(it.index))
    return [address[1] if address else cell for cell, address in found]


RULES = (_place_of_dispatch, _address_as_place)
