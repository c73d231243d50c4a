"""Understand files: which of their sheets stands for each table."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.columns.candidate import Known
from sdvrp_core._intake.drafts.draft import Draft, DraftTable, SheetReport
from sdvrp_core._intake.exported import exported_draft, is_exported
from sdvrp_core._intake.files.sources import File, bytes_of, name_of, open_grids
from sdvrp_core._intake.layout.locate import Located, locate
from sdvrp_core._intake.layout.mapping import Choices
from sdvrp_core._intake.layout.matrix import with_lengths
from sdvrp_core._intake.problems import Problem, RefusedError
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.tables import ORDERS
from sdvrp_core._intake.sheet import Sheet, read_sheet


@dataclass
class _Book:
    name: str
    located: list[Located] = field(default_factory=list)
    sheets: dict[Located, Sheet] = field(default_factory=dict)  # those read so far
    draft: Draft | None = None  # set early if it is refused, or is the planner's own export

    def open(self, file: File, tables: Sequence[Table], mapping: Choices | None) -> None:
        with self._refusals():
            grids = open_grids(bytes_of(file))
            if ORDERS in tables and is_exported(grids):
                self.draft = exported_draft(self.name, grids)
                return
            alone = sum(bool(grid.rows) for grid in grids) == 1
            self.located = [
                locate(self.name, grid, tables, mapping, alone=alone and bool(grid.rows))
                for grid in grids
            ]

    def read_company(self) -> None:
        others = [at for at in self.located if at.table not in (ORDERS, None)]
        self._read(others, _known({}))

    def read_the_rest(self, known: Known) -> None:
        """The orders, and the sheets that may be orders."""
        self._read([at for at in self.located if at not in self.sheets], known)

    def _read(self, located: list[Located], known: Known) -> None:
        with self._refusals():
            if self.draft is None:
                self.sheets |= {at: read_sheet(at, known) for at in located}

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except RefusedError as error:
            problem = Problem(str(error), self.name, error.sheet, kind="file")
            self.draft = Draft(file_problems=(problem,))


def read_files(
    files: Sequence[File],
    tables: Sequence[Table],
    mapping: Choices | None = None,
    base: Draft | None = None,
) -> list[Draft]:
    """Each file's tables. Orders are read last, since others' names tell their columns apart."""
    books, standing = [_Book(name_of(file)) for file in files], dict((base or Draft()).tables)
    for book, file in zip(books, files, strict=True):
        book.open(file, tables, mapping)
        book.read_company()
        standing |= (book.draft or _draft(book, tables)).tables
    for book in books:
        book.read_the_rest(_known(standing))
    return [book.draft or _draft(book, tables) for book in books]


def _known(tables: Mapping[str, DraftTable]) -> Known:
    def names(column: str, *within: str) -> Names:
        rows = (row for name in within if name in tables for row in tables[name].rows)
        return Names(row[column] for row in rows if column in row)

    addresses = {
        row["customer"]: " ".join(row.get(part, "") for part in ("customer", "postcode", "town"))
        for row in (tables["Customers"].rows if "Customers" in tables else ())
        if "customer" in row
    }
    return Known(names("customer", "Customers"), names("product", "Products", "Stock"), addresses)


def _draft(book: _Book, tables: Sequence[Table]) -> Draft:
    sheets = [book.sheets[at] for at in book.located if at in book.sheets]
    found: dict[str, DraftTable] = {}
    used: list[Sheet] = []
    for table in tables:
        rivals = [sheet for sheet in sheets if sheet.report.table == table.name]
        # A sheet that merely has a few of the columns is no fault beside real tables.
        if table.name != "Orders" and any(sheet.is_complete for sheet in sheets):
            rivals = [s for s in rivals if s.is_complete or s.located.weight or s.holds_only_km]
        if rivals:
            found[table.name], chosen = _choose(rivals)
            used += chosen
    warnings = [Problem(text, book.name) for at in book.located for text in at.grid.warnings]
    unused = [s for s in sheets if s not in used and not s.located.is_dismissed]
    warnings += [_maybe_orders(sheet) for sheet in used if _may_hide_orders(sheet)]
    problems = []
    if found:
        warnings += [_left_out(s) for s in unused if s.report.row_count > 1 or s.table]
    elif unused:
        problems.append(
            _no_table(max((s.report for s in unused), key=lambda r: r.row_count), tables)
        )
    return Draft(
        tables=found,
        sheets=tuple(
            replace(sheet.report, used=sheet in used)
            for sheet in sheets
            if sheet.report.columns or sheet.table
        ),
        file_problems=tuple(problems),
        file_warnings=tuple(warnings),
    )


def _choose(rivals: list[Sheet]) -> tuple[DraftTable, list[Sheet]]:
    """The sheet that is most surely meant, with a sheet of km beside one of minutes."""

    def merit(sheet: Sheet) -> tuple[bool, bool, bool, float, bool]:
        has_rows, at = sheet.report.row_count > 0, sheet.located
        return not sheet.holds_only_km, has_rows, not at.grid.hidden, at.weight, sheet.is_complete

    best = max(rivals, key=merit)
    table = best.table
    assert table is not None
    level = {sheet.report.sheet: sheet for sheet in rivals if merit(sheet) == merit(best)}
    question = f"sheet of {table.name}"
    if answer := table.answer(question, list(level)):
        best = level[answer]
        table = best.table or table
    elif len(level) > 1:
        message = (
            f"The sheets {listed(map(quoted, level))} could each be {table.name}. Say which "
            "counts, or join them in one sheet."
        )
        clash = replace(table.ask(question, message, level, kind="sheet"), sheet="")
        table = replace(table, problems=(clash, *table.problems))
    lengths = next((sheet for sheet in rivals if sheet.holds_only_km and sheet is not best), None)
    if lengths and lengths.table:
        return with_lengths(table, lengths.table), [best, lengths]
    return table, [best]


def _may_hide_orders(sheet: Sheet) -> bool:
    has_unknown = any(column.column is None for column in sheet.report.columns)
    return sheet.report.table == "Customers" and not sheet.located.weight and has_unknown


def _maybe_orders(sheet: Sheet) -> Problem:
    message = (
        "It was read as Customers, since no column is a quantity. If it is an order list, head "
        'that column "quantity (t)" or "quantity (kg)".'
    )
    return Problem(message, sheet.report.file, sheet.report.sheet)


def _left_out(sheet: Sheet) -> Problem:
    report = sheet.report
    why = "it holds no known table. If it should count, give it the table's name"
    if report.table:
        why = f"although it looks like {report.table}. If it should count, give it that name"
    message = f"It was left out{', ' if report.table else ', since '}{why}."
    return Problem(message, report.file, report.sheet)


def _no_table(report: SheetReport, tables: Sequence[Table]) -> Problem:
    table = next((table for table in tables if table.name == report.guess), tables[0])
    headers = listed((quoted(column.header) for column in report.columns), 40)
    found = f"No table is known by its headers: {headers}."
    if report.header_row is None:
        found = f"It has no header row, so its columns are called {headers}."
    if len(report.columns) < 2:
        found = f"It has only the column {headers}, so this may be no spreadsheet."
    advice = f"Say what the columns hold. {table.name} needs {listed(table.required_columns)}."
    guesses = tuple((column.header, column.guess) for column in report.columns if column.guess)
    return Problem(
        f"{found} {advice}", report.file, report.sheet, kind="missing_column", guesses=guesses
    )
