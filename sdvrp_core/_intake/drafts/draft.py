"""A day's tables as text that can be shown, mended and stored, faults and all."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from sdvrp_core._intake.cells.grid import Fault, plain, text_of
from sdvrp_core._intake.drafts.report import ColumnReport, SheetReport
from sdvrp_core._intake.problems import InputError, Problem
from sdvrp_core._intake.schema.tables import PLACE, TABLES
from sdvrp_core._intake.schema.values import value_text

ROW = "row"
_FORMAT = 1
DraftRow = dict[str, str]  # the filled cells by column, and the row's number under ROW


@dataclass(frozen=True, kw_only=True)
class DraftTable:
    """Cells are in kg, minutes and HH:MM, but for those that could not be read."""

    name: str
    rows: tuple[DraftRow, ...] = ()
    file: str = ""
    sheet: str = ""
    headers: Mapping[str, str] = field(default_factory=dict)  # each column's header in the file
    # Why a cell could not be read, by row, column and text: it holds until the text changes.
    faults: Mapping[tuple[str, str, str], Fault] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    remembered: bool = False  # it comes from an earlier day

    def problem(
        self,
        message: str,
        row: int | str | None = None,
        column: str = "",
        kind: str = "",
        choices: Iterable[str] = (),
    ) -> Problem:
        rows = () if row is None else (int(row),)
        header = self.headers.get(column, column)
        return Problem(
            message, self.file, self.sheet, self.name, rows, header, kind, tuple(choices)
        )

    def with_rows(
        self, columns: Iterable[str], rows: Iterable[Mapping[str, object]]
    ) -> "DraftTable":
        names, given = list(columns), list(rows)
        numbers = [text_of(row.get(ROW)) for row in given]
        known = [*numbers, *(row[ROW] for row in self.rows)]
        last = max((int(number) for number in known if number.isdecimal()), default=1)
        kept = []
        for row, number in zip(given, numbers, strict=True):
            cells = {name: text for name in names if (text := value_text(plain(row.get(name))))}
            if cells and not number.isdecimal():
                last += 1
                number = str(last)
            if cells:
                kept.append({ROW: number} | cells)
        return self if tuple(kept) == self.rows else replace(self, rows=tuple(kept), problems=())


@dataclass(frozen=True, kw_only=True)
class Draft:
    name: str = ""
    tables: Mapping[str, DraftTable] = field(default_factory=dict)
    sheets: tuple[SheetReport, ...] = ()
    file_problems: tuple[Problem, ...] = ()
    file_warnings: tuple[Problem, ...] = ()

    def __repr__(self) -> str:
        return f"<Draft {self.name!r}: {', '.join(self.tables)}>"

    @property
    def problems(self) -> tuple[Problem, ...]:
        """What stood in the way of reading the files; faults in cells are found by `build_day`."""
        return self.file_problems + tuple(p for t in self.tables.values() for p in t.problems)

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return self.file_warnings + tuple(w for t in self.tables.values() for w in t.warnings)

    @property
    def missing(self) -> list[str]:
        """The required tables that are absent."""
        absent = [name for name, t in TABLES.items() if t.required and name not in self.tables]
        places = {column.name for column in PLACE} - {"country"}
        if "Customers" in absent and any(places & row.keys() for row in self.table("Orders").rows):
            absent.remove("Customers")
        return absent

    def table(self, name: str) -> DraftTable:
        return self.tables.get(name) or DraftTable(name=name)

    def rows(self, table: str) -> list[dict[str, str]]:
        blank = dict.fromkeys([ROW, *(column.name for column in TABLES[table].columns)], "")
        return [blank | row for row in self.table(table).rows]

    def with_rows(self, table: str, rows: Iterable[Mapping[str, object]]) -> "Draft":
        """The draft with this table's rows replaced. Rows with no number get one."""
        old = self.table(table)
        new = old.with_rows((column.name for column in TABLES[table].columns), rows)
        return self if new is old else self.with_table(new)

    def with_table(self, table: DraftTable) -> "Draft":
        return replace(self, tables={**self.tables, table.name: table})

    def to_json(self) -> dict[str, Any]:
        tables = [
            asdict(replace(table, rows=(), faults={}))
            | {
                "rows": list(map(dict, table.rows)),
                "faults": [[*at, asdict(fault)] for at, fault in table.faults.items()],
            }
            for table in self.tables.values()
        ]
        return asdict(replace(self, tables={})) | {"format": _FORMAT, "tables": tables}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Draft":
        if data.get("format") != _FORMAT:
            raise InputError([Problem("These tables were saved by a newer version. Update first.")])
        return cls(
            name=data["name"],
            tables={table["name"]: _table(table) for table in data["tables"]},
            sheets=tuple(map(_report, data["sheets"])),
            file_problems=_problems(data["file_problems"]),
            file_warnings=_problems(data["file_warnings"]),
        )


def _tuples(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: tuple(v) if isinstance(v, list) else v for key, v in data.items()}


def _problems(data: Iterable[Mapping[str, Any]]) -> tuple[Problem, ...]:
    return tuple(Problem(**_tuples(problem)) for problem in data)


def _report(data: Mapping[str, Any]) -> SheetReport:
    columns = tuple(ColumnReport(**_tuples(column)) for column in data["columns"])
    return replace(SheetReport(**_tuples(data)), columns=columns)


def _table(data: Mapping[str, Any]) -> DraftTable:
    parts: dict[str, Any] = {
        "faults": {tuple(at): Fault(**fault) for *at, fault in data["faults"]},
        "problems": _problems(data["problems"]),
        "warnings": _problems(data["warnings"]),
    }
    return DraftTable(**_tuples(data) | parts)
