"""Turn the cells beneath a header into a draft table, in the day's own units."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from sdvrp_core._domain.words import listed
from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Cell, Fault, Grid, quoted, text_of
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.layout.body import Body, read_body
from sdvrp_core._intake.layout.columns import ColumnMap
from sdvrp_core._intake.layout.header_row import Header
from sdvrp_core._intake.layout.headers import match_header, nearest_column
from sdvrp_core._intake.layout.spread import columns_of, spread
from sdvrp_core._intake.problems import Problem, RefusedError
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.reference import holds
from sdvrp_core._intake.schema.tables import ORDERS
from sdvrp_core._intake.schema.values import column_text, read_values


def tabulate(
    empty: DraftTable,
    table: Table,
    grid: Grid,
    header: Header,
    labels: Mapping[int, str],
    assigned: ColumnMap,
) -> tuple[DraftTable, dict[str, str | None]]:
    """The table, and the unit in which each of its columns was read."""
    if len(grid.rows) - header.body > limits.TABLE_ROWS:
        raise RefusedError(limits.TOO_MANY_ROWS, grid.sheet)
    if table is ORDERS:
        _refuse_huge_day(grid, header, assigned)
    body = read_body(grid, header, assigned.columns)
    cells = {
        column.name: [row[place] for row in body.cells]
        for place, column in enumerate(assigned.columns.values())
    }
    headers = {column.name: labels[index] for index, column in assigned.columns.items()}
    headers |= {name: headers[origin] for name, origin in spread(table, cells).items()}
    _mark_too_long(table, cells, body, grid.separator)
    stated = {column.name: assigned.units[index] for index, column in assigned.columns.items()}
    draft, units = fill(replace(empty, headers=headers), table, body.numbers, cells, stated)

    unused = [
        label
        for index, label in labels.items()
        if index not in assigned.columns and index not in assigned.dismissed
    ]
    problems = [draft.problem(message, header.row) for message in assigned.clashes]
    problems += _missing_columns(draft, table, header, unused)
    if table is ORDERS and "date" not in headers:
        message = "A date stands between the orders. Give each order its date, in a column date."
        problems += [draft.problem(message, number) for number in body.date_headings]
    warnings = (*draft.warnings, *_left_out(draft, table, grid, body, unused))
    return replace(draft, problems=tuple(problems), warnings=warnings), units


def _refuse_huge_day(grid: Grid, header: Header, assigned: ColumnMap) -> None:
    """Before any cell is read. Twice the limit leaves room for totals; the exact count follows."""
    rows = grid.rows[header.body :]
    count = len(rows)
    for index, column in assigned.columns.items():
        if column.kind == "date":
            dates = Counter(row.cells[index] for row in rows if index < len(row.cells))
            count = max((n for date, n in dates.items() if date != ""), default=count)
    if count > 2 * limits.DAY_ORDERS:
        raise RefusedError(limits.too_many(count, "orders", limits.DAY_ORDERS), grid.sheet)


def _mark_too_long(table: Table, cells: dict[str, list[Cell]], body: Body, separator: str) -> None:
    """As a fault of one cell, it stays with its row through edits and across dates."""
    message = (
        "The row has more cells than the header. Put quotation marks around each value that holds "
        f'a "{separator}", or save the file as xlsx.'
    )
    too_long = set(body.too_long)
    for name in [name for name in table.required_columns if name in cells][-1:]:
        for place, number in enumerate(body.numbers):
            if number in too_long:
                cells[name][place] = Fault(text_of(cells[name][place]) or "?", message)


def fill(
    draft: DraftTable,
    table: Table,
    numbers: Sequence[int],
    cells: Mapping[str, Sequence[Cell]],
    stated: Mapping[str, str | None],
) -> tuple[DraftTable, dict[str, str | None]]:
    """Read these columns of cells into the table. A cell that cannot be read keeps its text."""
    rows = [{ROW: str(number)} for number in numbers]
    faults, units, warnings = {}, {}, []
    for name, written in cells.items():
        column = table.column(name)
        values, units[name], warning = read_values(column, written, stated.get(name))
        texts = {cell: column_text(column, value) for cell, value in values.items()}
        for row, cell in zip(rows, written, strict=True):
            if text := texts[cell]:
                row[name] = text
                if isinstance(value := values[cell], Fault):
                    faults[row[ROW], name, text] = value
        if warning:
            warnings.append(draft.problem(warning, column=name, kind=f"assumed_{column.kind}"))
    filled = tuple(row for row in rows if len(row) > 1)
    return replace(draft, rows=filled, faults=faults, warnings=tuple(warnings)), units


def _missing_columns(
    draft: DraftTable, table: Table, header: Header, unused: list[str]
) -> Iterator[Problem]:
    for name in table.required_columns:
        if name not in draft.headers:
            near = next((u for u in unused if nearest_column(table.name, u) == name), None)
            advice = f"If {quoted(near)} is meant, rename it." if near else "Add it."
            if unused and not near:
                advice = f"Add it, or give that name to one of {listed(map(quoted, unused))}."
            if draft.sheet not in ("", table.name):
                advice += f" If the sheet does not hold {table.name}, rename or delete it."
            message = f"The column {name} of {table.name} is missing. {advice}"
            yield draft.problem(message, header.row, kind="missing_column", choices=unused)


def _left_out(
    draft: DraftTable, table: Table, grid: Grid, body: Body, unused: list[str]
) -> Iterator[Problem]:
    """Nothing that might have been data is passed over in silence."""
    near = {label: nearest_column(table.name, label) for label in unused}
    near = {label: name for label, name in near.items() if name and name not in draft.headers}
    for label, name in near.items():
        if match_header(table.name, label):
            wanted = holds(next(column for column in columns_of(table) if column.name == name))
            wanted = "HH:MM-HH:MM" if name == "window" else wanted
            message = f"It was left out: it counts as {name} only if its cells fit ({wanted})."
            yield draft.problem(f"{message} If that is meant, correct them.", None, label)
        else:
            message = f"It was left out. If it means {name}, rename it."
            yield draft.problem(message, None, label, "near_column")
    if others := [quoted(label) for label in unused if label not in near]:
        some = "columns were" if len(others) > 1 else "column was"
        yield draft.problem(f"The unknown {some} left out: {listed(others, most=12)}.")
    for message, numbers in (
        ("Left out as a total.", body.totals),
        ("Left out as a remark, since it fills none of the columns that are needed.", body.remarks),
        (
            "Hidden in the sheet, and read all the same. Delete what should not count.",
            [number for number in body.numbers if number in grid.hidden_rows],
        ),
    ):
        if numbers:
            yield replace(draft.problem(message), rows=tuple(numbers))
