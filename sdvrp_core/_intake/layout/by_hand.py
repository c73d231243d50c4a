"""The header and the choice that the user's mapping means for a sheet."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Grid, folded, quoted
from sdvrp_core._intake.drafts.draft import SheetReport
from sdvrp_core._intake.layout.header_row import (
    Header,
    candidates,
    labels,
    likely_header,
    matched,
    name_weight,
)
from sdvrp_core._intake.layout.mapping import Choice, Choices, choice_for, sheet_key
from sdvrp_core._intake.layout.matrix import CELLS
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.roles import roles_of
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._intake.vocabulary.headers import BRACKETS, match_header


def remembered_header(grid: Grid, mapping: Choices | None) -> Header | None:
    """The header that a choice was made for, wherever it lies today."""
    if not any(choice.get("table") for choice in (mapping or {}).values()):
        return None
    for texts, row, body in candidates(grid):
        choice = choice_for(mapping, sheet_key(grid.sheet, texts.values()))
        if choice.table and choice.columns.keys() - {CELLS}:
            return Header(texts, row, body)
    return None


def typed_choice(
    file: str, name: str, grid: Grid, tables: Sequence[Table], typed: Mapping[str, str]
) -> tuple[Header | None, Choice | None]:
    """From what was typed: "Klient" is "customer", and the sheet "Auta" is "Trucks"."""
    meant = {folded(text): meaning for text, meaning in typed.items()}
    whole = meant.get(folded(grid.sheet), meant.get(folded(file))) if meant else None
    named = [table for table in tables if whole and folded(table.name) == folded(whole)]
    choice = Choice(named[0].name) if named else Choice("") if whole == "" else None
    if not meant or whole == "":
        return None, choice

    def hits(header: Header) -> dict[int, str]:
        texts = header.texts if header.row else labels(grid, header)
        found = {index: _meaning(meant, text) for index, text in texts.items()}
        return {index: meaning for index, meaning in found.items() if meaning is not None}

    plain = [Header(texts, row, body) for texts, row, body in candidates(grid)]
    header = max([likely_header(grid), *plain[::-1]], key=lambda header: len(hits(header)))
    names = labels(grid, header)
    said = {index: m for index, label in names.items() if (m := _meaning(meant, label)) is not None}
    if not said:
        return None, choice

    def merit(table: Table) -> float:
        own = {index: text for index, text in said.items() if _column(table, text) or not text}
        found = matched(grid, replace(header, texts={**header.texts, **own}), table)
        return len(found.found) + name_weight(table.name, name) + found.is_complete / 4

    table = max(named or tables, key=merit)
    read = {names[index]: _column(table, text) for index, text in said.items()}
    columns = {label: found[0] for label, found in read.items() if found}
    left_out = {names[index]: "" for index, text in said.items() if not text}
    if not columns and not named:  # a column that is left out says nothing about its sheet
        return None, Choice(columns=left_out)
    units = {label: found[1] for label, found in read.items() if found and found[1]}
    return header, Choice(table.name, columns | left_out, units, is_borrowed=not named)


def typing_errors(typed: Mapping[str, str], sheets: Sequence[SheetReport]) -> Iterator[Problem]:
    """A mapping that cannot take effect must not pass for one that did."""
    there = [text for s in sheets for text in (s.file, s.sheet, *(c.header for c in s.columns))]
    for text, meaning in typed.items():
        is_table = folded(meaning) in map(folded, TABLES)
        if meaning and not is_table and not any(_column(t, meaning) for t in TABLES.values()):
            yield Problem(
                f"The mapping of {quoted(text)} names {quoted(meaning)}, which is no column and no "
                'table. Write it like customer, "quantity (t)" or Trucks.'
            )
        elif all(_meaning({folded(text): meaning}, label) is None for label in there):
            yield Problem(f"The mapping names {quoted(text)}, which no file has. Correct it.")


def _meaning(meant: Mapping[str, str], label: str) -> str | None:
    """A header's unit need not be typed."""
    keys = filter(None, (folded(label), folded(BRACKETS.sub("", label))))
    return next((meant[key] for key in keys if key in meant), None)


def _column(table: Table, meaning: str) -> tuple[str, str | None] | None:
    """Its name and unit. A column's own name states no unit, although it may end in _kg."""
    columns = roles_of(table)
    bare = BRACKETS.sub("", meaning).strip()
    match = match_header(table.name, meaning)
    column = columns.get(bare) or (match and columns[match.column])
    if not column:
        return None
    units = [unit for unit in column.units if f"({unit})" in meaning]
    return column.name, units[0] if units else match.unit if match and bare not in columns else None
