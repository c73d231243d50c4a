"""A draft's table in the units of the file that it came from, to be shown and edited."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from sdvrp_core._intake.cells.grid import Fault, plain, text_of
from sdvrp_core._intake.cells.units import FACTORS, LITRES, TON
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftRow
from sdvrp_core._intake.schema.column import Column
from sdvrp_core._intake.schema.tables import TABLES
from sdvrp_core._intake.schema.values import column_text, read_values

_NUMBER = re.compile(r"\d+(\.\d+)?")
# Without the unit that a column's name spells out.
_STEMS = {"minutes": "time", "km": "distance", "co2_kg_per_km": "co2", "cost_per_km": "cost"}


@dataclass(frozen=True)
class InOwnUnits:
    draft: Draft
    table: str

    @cached_property
    def units(self) -> dict[str, str]:
        """By column. Where no file says, weights are in tonnes, as on every page."""
        stated = {
            report.column: report.unit
            for sheet in self.draft.sheets
            if sheet.used and sheet.table == self.table
            for report in sheet.columns
        }
        units = {}
        for column in TABLES[self.table].columns:
            if column.unit:
                usual = "t" if column.kind == "mass" else column.unit
                unit = stated.get(column.name) or usual
                units[column.name] = unit if unit in FACTORS[column.kind] else usual
        return units

    def header(self, name: str) -> str:
        if name not in self.units:
            return name
        stem = _STEMS.get(name) or re.sub(r"_(kg|min)(_.*)?$", "", name)
        return f"{stem} ({self.units[name]})"

    @cached_property
    def rows(self) -> list[DraftRow]:
        return [
            row | {name: self._shown(row, name) for name in self.units if row[name]}
            for row in self.draft.rows(self.table)
        ]

    def with_rows(self, rows: Iterable[Mapping[str, object]]) -> Draft:
        """The draft after an edit. A cell that still shows the same keeps its exact value."""
        shown = {row[ROW]: row for row in self.rows}
        stored = {row[ROW]: row for row in self.draft.rows(self.table)}
        table = self.draft.table(self.table)
        converted, faults = [], dict(table.faults)
        free = count(max(map(int, stored), default=1) + 1)
        for row in map(dict, rows):
            row[ROW] = number = text_of(row.get(ROW)) or str(next(free))
            for name, unit in self.units.items():
                cell, column = plain(row.get(name)), self._column(name)
                if number in shown and text_of(cell) == text_of(shown[number][name]):
                    row[name] = stored[number][name]
                elif cell != "":
                    value = read_values(column, [cell], unit).by_cell[cell]
                    row[name] = text = column_text(column, value)
                    faults.pop((number, name, text), None)
                    if isinstance(value, Fault):  # or a refused 500 (t) would pass as 500 kg
                        faults[number, name, text] = value
            converted.append(row)
        draft = self.draft
        if faults != table.faults:
            draft = draft.with_table(replace(table, faults=faults))
        return draft.with_rows(self.table, converted)

    def _shown(self, row: DraftRow, name: str) -> str:
        text, column, unit = row[name], self._column(name), self.units[name]
        if (row[ROW], name, text) in self.draft.table(self.table).faults:
            return text
        if not _NUMBER.fullmatch(text):
            return text.removesuffix(f" {unit}")
        if unit == TON or unit in LITRES:  # what these weigh depends on the day
            return f"{text} {column.unit}"
        factor = FACTORS[column.kind][unit]
        return text if factor == 1 else text_of(_roundest(float(text), factor, column.whole))

    def _column(self, name: str) -> Column:
        return TABLES[self.table].column(name)


def _roundest(stored: float, factor: float, whole: bool) -> float:
    """52,000 lb are stored as 23,587 kg, and must not come back as 52,000.4."""
    for decimals in range(-1, 5):
        amount = round(stored / factor, decimals)
        if abs(amount * factor - stored) < (0.5 if whole else 1e-6):
            break
    return amount
