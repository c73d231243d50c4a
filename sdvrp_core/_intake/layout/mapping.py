"""Tables, columns and units that the user chose by hand, as plain data that can be stored.

A choice is kept under the sheet's name and headers, so it also fits tomorrow's file.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from sdvrp_core._intake.cells.grid import folded
from sdvrp_core._intake.drafts.draft import SheetReport

Choices = Mapping[str, Any]  # by key: {"format": 1, "table": str, "columns": {}, "units": {}}
_FORMAT = 1


def sheet_key(sheet: str, headers: Iterable[str]) -> str:
    return f"{folded(sheet)}:{'|'.join(sorted(map(folded, headers)))}"


def remap(
    mapping: Choices | None,
    report: SheetReport,
    *,
    table: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """The mapping with these choices added. An empty table or column name leaves it out."""
    old = choice_for(mapping, report.key) or {}
    table = old.get("table", report.table) if table is None else table
    if old.get("table", table) != table:
        old = {}
    columns = dict(columns or {})
    taken = set(columns.values()) - {""}
    kept = {header: name for header, name in old.get("columns", {}).items() if name not in taken}
    choice = {
        "format": _FORMAT,
        "table": table,
        "columns": kept | columns,
        "units": old.get("units", {}) | dict(units or {}),
    }
    return {**(mapping or {}), report.key: choice}


def choice_for(mapping: Choices | None, key: str) -> Mapping[str, Any] | None:
    """The choice made for this sheet, or for one with nearly the same headers."""
    known = {k: c for k, c in (mapping or {}).items() if c.get("format") == _FORMAT}
    if key in known:
        return dict(known[key])
    headers = _headers(key)
    for other, choice in reversed(known.items()):
        chosen = set(map(folded, [*choice["columns"], *choice["units"]]))
        alike = len(headers & _headers(other)) >= 0.75 * len(headers | _headers(other))
        # Using or leaving out a sheet as such is a choice among look-alikes, and stays with it.
        if alike and choice["table"] and chosen and chosen <= headers:
            return {**choice, "borrowed": True}
    return None


def _headers(key: str) -> set[str]:
    return set(key.partition(":")[2].split("|"))
