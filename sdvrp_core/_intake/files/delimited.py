"""Text with separators: csv, tsv, txt and pasted rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Grid, GridRow
from sdvrp_core._intake.files.printed import read_printed
from sdvrp_core._intake.problems import RefusedError
from sdvrp_core._intake.vocabulary.headers import is_any_header

_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_MOST_LINES = 2**20 + 1  # a spreadsheet may export all its blank rows
_LONGEST_LINE = 100_000
_STROKE = "\u0336"


def read_delimited(text: str) -> Grid:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MOST_LINES:
        raise RefusedError(limits.TOO_MANY_ROWS)
    if max(map(len, io.StringIO(text)), default=0) > _LONGEST_LINE:
        raise RefusedError(
            f"It has a line of more than {_LONGEST_LINE:,} characters, the limit for a row. "
            "Export the table again as csv or xlsx."
        )
    grid = read_printed(text) or _separated(text)
    if _STROKE in text:
        _note_strokes(grid)
    return grid


def _note_strokes(grid: Grid) -> None:
    """Plain text strikes a letter out with a combining stroke behind it."""
    for row in grid.rows:
        for index, cell in enumerate(row.cells):
            if isinstance(cell, str) and _STROKE in cell:
                left = re.sub(f".?{_STROKE}", "", cell)
                grid.struck.setdefault(row.number, {})[index] = " ".join(left.split())
                row.cells[index] = cell.replace(_STROKE, "")


def _separated(text: str) -> Grid:
    if declared := re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _find_separator(text)
    try:
        rows = _rows(_quoted_records(text, separator))
    except csv.Error:
        rows = _rows(_line_records(text, separator))
    for row in rows if '="' in text else ():
        row.cells[:] = map(_unprotected, map(str, row.cells))
    note = f"Cells are parted by {_SEPARATORS.get(separator, separator)}."
    return Grid("", rows, separator=separator, notes=(note,))


def _unprotected(cell: str) -> str:
    """Exports write ="007" so that a spreadsheet keeps the zeros."""
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell


def _find_separator(text: str) -> str:
    """The one that brings out the most headers, or else the most rows of one width."""
    head = "\n".join(islice(filter(str.strip, text[: 4 * _LONGEST_LINE].split("\n")), 40))

    def merit(separator: str) -> tuple[int, int, int]:
        records = list(_line_records(head, separator))
        headers = max((sum(map(is_any_header, cells[:60])) for cells in records), default=0)
        widths = Counter(len(cells) for cells in records if len(cells) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return (headers if headers > 1 else 0), count, width

    return max(_SEPARATORS, key=merit)


def _quoted_records(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 0
    for cells in reader:
        if reader.line_num > line + 1 and any(
            "\n" in cell and cell.count(separator) >= max(2, len(cells) - 1) for cell in cells
        ):
            raise csv.Error("two stray quotation marks would swallow the rows between them")
        line = reader.line_num
        yield cells


def _line_records(text: str, separator: str) -> Iterator[list[str]]:
    """One record for each line, for text whose quotation marks follow no rule."""
    for line in text.split("\n"):
        try:
            yield next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
        except csv.Error:
            yield [re.sub(r'^\s*"([^"]*)"\s*$', r"\1", cell) for cell in line.split(separator)]


def _rows(records: Iterable[list[Any]]) -> list[GridRow]:
    rows: list[GridRow] = []
    count = 0
    for number, cells in enumerate(records, 1):
        if any(cells):
            rows.append(GridRow(number, cells))
            count += len(cells)
            limits.check_cells(count)
            limits.check_rows(len(rows))
    return rows
