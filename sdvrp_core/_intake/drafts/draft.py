"""A day's tables as text that can be shown and mended, faults and all, and how they were read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sdvrp_core._domain.words import counted
from sdvrp_core._intake.cells.grid import Fault, plain, text_of
from sdvrp_core._intake.cells.names import name_key
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.schema.tables import PLACE, TABLES
from sdvrp_core._intake.schema.values import value_text

ROW = "row"
DraftRow = dict[str, str]  # the filled cells by column, and the row's number under ROW


def in_row_order(rows: Iterable[DraftRow]) -> tuple[DraftRow, ...]:
    return tuple(sorted(rows, key=lambda row: int(row[ROW])))


def typable(text: str) -> str:
    """Without the signs that a shell acts on. They do not count in a question or its answer."""
    return re.sub(r'["$`\\!%=]', "", text)


def answer_key(text: str) -> str:
    return name_key(typable(text))


@dataclass(frozen=True)
class ColumnReport:
    header: str  # unique within its sheet
    column: str | None  # None: left out
    unit: str | None
    examples: tuple[str, ...]  # its cells in the first rows
    guess: str | None = None  # what it looks like, while its table lacks columns


@dataclass(frozen=True, kw_only=True)
class SheetReport:
    file: str
    sheet: str
    key: str  # what a mapping knows this sheet by
    table: str | None
    header_row: int | None
    row_count: int
    columns: tuple[ColumnReport, ...]
    notes: tuple[str, ...] = ()
    used: bool = False
    guess: str | None = None  # the table that its columns were guessed for, if it holds none

    def __str__(self) -> str:
        where = f"{self.file}, sheet {self.sheet}" if self.sheet else self.file
        if self.table is None:
            return f"{where}: left out, since it holds no known table."
        read = f"{where}: {counted(self.row_count, 'row')} of {self.table}"
        return f"{read}." if self.used else f"{read}, not used."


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
    left_out: tuple[tuple[str, DraftRow], ...] = ()  # rows that do not count, each with why
    remembered: bool = False  # it comes from an earlier day
    answers: Mapping[str, str] = field(default_factory=dict, compare=False)  # by `answer_key`

    def ask(
        self,
        question: str,
        message: str,
        choices: Iterable[str] = (),
        rows: Iterable[int | str] = (),
        column: str = "",
        kind: str = "",
    ) -> Problem:
        """A problem or a warning that takes an answer, which `answer` finds on the next reading."""
        return replace(self.problem(message, rows, column, kind, choices), question=question)

    def answer(self, question: str, choices: Sequence[str] = ()) -> str | None:
        """What the user has answered, if anything. With `choices`, it must be one of them."""
        given = self.answers.get(answer_key(question)) if self.answers else None
        if given is None or not choices or given in choices:
            return given
        return next((to for to in choices if answer_key(to) == answer_key(given)), None)

    def problem(
        self,
        message: str,
        rows: Iterable[int | str] | int | str | None = None,
        column: str = "",
        kind: str = "",
        choices: Iterable[str] = (),
    ) -> Problem:
        numbers = tuple(map(int, [rows] if isinstance(rows, int | str) else rows or ()))
        header = self.headers.get(column, column)
        return Problem(
            message, self.file, self.sheet, self.name, numbers, header, kind, tuple(choices)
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
        if tuple(kept) == self.rows:
            return self
        # An edit answers no question about the file; empty cells speak for themselves.
        open_questions = tuple(p for p in self.problems if p.question and p.kind != "parent")
        return replace(self, rows=tuple(kept), problems=open_questions)

    def edited_like(self, before: "DraftTable", after: "DraftTable") -> "DraftTable":
        """With the edits that were made to another reading of the same sheet."""
        old, new = ({row[ROW]: row for row in table.rows} for table in (before, after))
        rows = []
        for row in self.rows:
            was, now = old.get(row[ROW], {}), new.get(row[ROW], {})
            if now or not was:
                edits = {c: now.get(c, "") for c in {*was, *now} if was.get(c) != now.get(c)}
                rows.append(row | edits if was else row)
        rows += [row | {ROW: ""} for number, row in new.items() if number not in old]
        return self.with_rows((column.name for column in TABLES[self.name].columns), rows)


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
