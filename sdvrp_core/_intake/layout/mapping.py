"""Tables, columns, units and answers that the user chose, as plain data that can be stored.

A choice is kept under the sheet's name and headers, so it also fits tomorrow's file.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sdvrp_core._intake.cells.grid import folded
from sdvrp_core._intake.drafts.draft import SheetReport, answer_key
from sdvrp_core._intake.problems import Problem

Choices = Mapping[str, Any]  # by a sheet's key, each as `Choice.stored` gives it
ROSTER_DAY = "day of the roster"
_FORMAT = 1
_PARTS = ("columns", "units", "answers")
_TYPED = "*"  # the key of what the command or the library was given, for any sheet


@dataclass(frozen=True)
class Choice:
    """For one sheet. An empty name of a table or a column leaves it out."""

    table: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # by header, as are the units
    units: Mapping[str, str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    is_borrowed: bool = False  # the table was not chosen for this very sheet

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> "Choice":
        parts = {part: stored.get(part, {}) for part in _PARTS}
        return cls(stored.get("table"), **parts, is_borrowed=stored.get("borrowed", False))

    @property
    def stored(self) -> dict[str, Any]:
        parts = {part: dict(getattr(self, part)) for part in _PARTS}
        borrowed = {"borrowed": True} if self.is_borrowed else {}
        return {"format": _FORMAT, "table": self.table, **parts, **borrowed}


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
            old = choice_for(mapping, sheet.key)
            answers = {**old.answers, answer_key(problem.question): answer}
            result[sheet.key] = replace(old, answers=answers).stored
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
    """The mapping with these choices added."""
    old = choice_for(mapping, report.key)
    if table is None:
        table = report.table if old.table is None else old.table
    if old.table not in (None, table):
        old = Choice()
    columns = dict(columns or {})
    taken = set(columns.values()) - {""}
    kept = {header: name for header, name in old.columns.items() if name not in taken}
    choice = Choice(table, kept | columns, {**old.units, **(units or {})}, old.answers)
    return {**(mapping or {}), report.key: choice.stored}


def choice_for(mapping: Choices | None, key: str) -> Choice:
    """The choice made for this sheet, or for one with nearly the same headers."""
    known = {k: Choice.of(c) for k, c in (mapping or {}).items() if c.get("format") == _FORMAT}
    if key in known:
        return known[key]
    headers = _headers(key)
    for other, choice in reversed(known.items()):
        chosen = set(map(folded, [*choice.columns, *choice.units]))
        alike = len(headers & _headers(other)) >= 0.75 * len(headers | _headers(other))
        # Using or leaving out a sheet as such is a choice among look-alikes, and stays with it.
        if alike and choice.table != "" and (chosen or choice.answers) and chosen <= headers:
            return replace(choice, is_borrowed=True)
    return Choice()


def _headers(key: str) -> set[str]:
    return set(key.partition(":")[2].split("|"))
