"""Tables, columns, units and answers that the user chose, as plain data that can be stored.

A choice is kept under the sheet's name and headers, so it also fits tomorrow's file.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from sdvrp_core._intake.cells.grid import folded
from sdvrp_core._intake.drafts.draft import SheetReport, answer_key
from sdvrp_core._intake.problems import Problem

# By key: {"format": 1, "table": str | None, "columns": {}, "units": {}, "answers": {}}
Choices = Mapping[str, Any]
ROSTER_DAY = "day of the roster"
_FORMAT = 1
_NO_CHOICE: Choices = {"format": _FORMAT, "table": None, "columns": {}, "units": {}}
_TYPED = "*"  # the key of what the command or the library was given, for any sheet


def typed(columns: Mapping[str, str], answers: Mapping[str, object]) -> Choices:
    """`columns` says what a header means, in the words of a known header: "quantity (t)"."""
    given = {answer_key(question): str(answer) for question, answer in answers.items()}
    return {_TYPED: {"columns": dict(columns), "answers": given}}


def typed_part(mapping: Choices | None, part: str) -> Mapping[str, str]:
    return dict((mapping or {}).get(_TYPED, {}).get(part, {}))


def with_answer(
    mapping: Choices, sheets: Iterable[SheetReport], problem: Problem, answer: str
) -> dict[str, Any]:
    """The mapping with this answer kept for the layout of the sheets that it concerns."""
    result = dict(mapping)
    for sheet in sheets:
        is_meant = problem.sheet in ("", sheet.sheet) and problem.table == sheet.table
        if sheet.file == problem.file and is_meant:
            old = choice_for(mapping, sheet.key) or _NO_CHOICE
            answers = {**old.get("answers", {}), answer_key(problem.question): answer}
            result[sheet.key] = {**old, "answers": answers}
    return result


def for_another_day(mapping: Choices) -> dict[str, Any]:
    """Without the answer that holds for one day only."""
    passing = answer_key(ROSTER_DAY)
    return {
        key: {**old, "answers": {q: a for q, a in old.get("answers", {}).items() if q != passing}}
        for key, old in mapping.items()
    }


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
    if table is None:
        table = report.table if old.get("table") is None else old["table"]
    if old.get("table") not in (None, table):
        old = {}
    columns = dict(columns or {})
    taken = set(columns.values()) - {""}
    kept = {header: name for header, name in old.get("columns", {}).items() if name not in taken}
    choice = {
        "format": _FORMAT,
        "table": table,
        "columns": kept | columns,
        "units": old.get("units", {}) | dict(units or {}),
        "answers": old.get("answers", {}),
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
        says_more = chosen or choice.get("answers")
        if alike and choice["table"] != "" and says_more and chosen <= headers:
            return {**choice, "borrowed": True}
    return None


def _headers(key: str) -> set[str]:
    return set(key.partition(":")[2].split("|"))
