"""Read an XML Spreadsheet 2003 (SpreadsheetML), which many order systems name .xls."""

import datetime
import math
import re
from dataclasses import dataclass, replace
from xml.parsers import expat

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Grid, error_cell, unsaved_formula
from sdvrp_core._intake.files.looks import Look, Run, format_unit
from sdvrp_core._intake.files.survey import Attributes, Survey, local, xml_parser
from sdvrp_core._intake.problems import RefusedError

_TIME_FORMAT = re.compile(
    r"(\[.*\])?h+\]?:mm.*|\[h+\]:mm.*|(short|medium|long) time", re.IGNORECASE
)
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_MOST_COLUMNS = 2**14


def read_xml_2003(text: str) -> list[Grid]:
    limits.check_cells(text.count("<Cell") + text.count("<ss:Cell"))
    book, parser = _Book(), xml_parser()
    parser.StartElementHandler = book.start
    parser.EndElementHandler = book.end
    parser.CharacterDataHandler = book.text
    # Exports that are pieced together as text leave control characters and a bare & in names.
    text = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "", text.lstrip())
    if "<![CDATA[" not in text:
        text = re.sub(r"&(?!#?\w+;)", "&amp;", text)
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise RefusedError(
            f"Its XML is damaged or cut short in line {error.lineno}. Export it again."
        ) from None
    return book.grids


@dataclass(frozen=True)
class _Style:
    struck: bool = False
    format: str = ""


class _Book:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self.styles: dict[str, _Style] = {}
        self.column_styles: dict[int, str] = {}
        self.survey = Survey("")
        self.cell: Attributes = {}
        self.runs: list[Run] = []
        self.style = self.row_style = self.type = ""
        self.row = self.column = self.cells = self.strikes = self.comments = 0
        self.in_data = self.hidden = self.in_options = False

    def start(self, name: str, attributes: Attributes) -> None:
        name = local(name)
        own = {local(key): value for key, value in attributes.items()}
        if self.in_data:
            self.strikes += name == "S"
        elif name == "Data" and not self.comments:
            self.in_data, self.type = True, own.get("Type", "String")
        elif name == "Cell":
            self.column = _index(own, self.column)
            self.cell, self.runs, self.type = own, [], ""
        elif name == "Row":
            self.row, self.column = _index(own, self.row), 0
            self.row_style = own.get("StyleID", "")
            if own.get("Hidden") == "1":
                self.survey.hidden_rows.add(self.row)
            self.row += int(own.get("Span", 0))
        elif name == "Column":
            first = _index(own, self.column)
            self.column = min(first + int(own.get("Span", 0)), _MOST_COLUMNS)
            styled = range(max(first, len(self.column_styles) + 1), self.column + 1)
            self.column_styles |= dict.fromkeys(styled, own.get("StyleID", ""))
        elif name == "Worksheet":
            self.survey = Survey(own.get("Name", ""))
            self.row, self.column, self.column_styles, self.hidden = 0, 0, {}, False
        elif name == "Comment":
            self.comments += 1
        else:
            self.in_options = name == "Visible"
            self._style(name, own)

    def _style(self, name: str, own: Attributes) -> None:
        if name == "Style":
            self.style = own.get("ID", "")
            self.styles[self.style] = self.styles.get(own.get("Parent", ""), _Style())
        elif name == "Font" and self.style:
            struck = own.get("StrikeThrough") == "1"
            self.styles[self.style] = replace(self.styles[self.style], struck=struck)
        elif name == "NumberFormat" and self.style:
            self.styles[self.style] = replace(self.styles[self.style], format=own.get("Format", ""))

    def text(self, text: str) -> None:
        if self.in_data:
            # A text with markup of its own says for each part whether it is struck out.
            self.runs.append((text, bool(self.strikes) or None))
        elif self.in_options and "Hidden" in text:
            self.hidden = True

    def end(self, name: str) -> None:
        name = local(name)
        if self.in_data:
            self.in_data, self.strikes = name != "Data", self.strikes - (name == "S")
        elif name == "Cell":
            self._end_cell()
        elif name == "Comment":
            self.comments -= 1
        elif name == "Style":
            self.style = ""
        elif name == "Worksheet":
            self.cells += self.survey.rows * self.survey.columns
            limits.check_cells(self.cells)
            limits.check_sheets(len(self.grids) + 1)
            self.grids.append(self.survey.grid(hidden=self.hidden))

    def _end_cell(self) -> None:
        row, column, cell = self.row - 1, self.column - 1, self.cell
        named = cell.get("StyleID") or self.row_style or self.column_styles.get(self.column, "")
        style = self.styles.get(named, _Style())
        down, across = (max(0, int(cell.get(key, 0))) for key in ("MergeDown", "MergeAcross"))
        self.column += across
        value = _value(self.type, "".join(text for text, _ in self.runs), style.format)
        if "Formula" in cell and not self.runs and self.type != "String":
            value = unsaved_formula(cell["Formula"].removeprefix("="))
        if value != "":
            self.survey.put(row, column, value)
            runs = self.runs
            if any(struck for _, struck in runs):
                runs = [(text, bool(struck)) for text, struck in runs]
            self.survey.note(row, column, Look(style.struck, format_unit(style.format)), runs)
            if down or across:
                self.survey.merged.append((row, column, row + down, column + across))


def _index(attributes: Attributes, before: int) -> int:
    index = int(attributes.get("Index", before + 1))
    if index <= before:
        raise ValueError("rows and cells come in order")
    return index


def _value(kind: str, text: str, number_format: str) -> object:
    """A cell that does not hold what it declares is left as text."""
    try:
        if kind == "Number" and math.isfinite(number := float(text)):
            is_time = _TIME_FORMAT.fullmatch(number_format) and 0 <= number < 60
            return datetime.timedelta(days=number) if is_time else number
        if kind == "DateTime":
            moment = datetime.datetime.fromisoformat(text.strip()).replace(tzinfo=None)
            return moment - _DAY_ZERO if moment.date() == _DAY_ZERO.date() else moment
    except ValueError:
        return text
    if kind == "Boolean" and text in ("0", "1"):
        return text == "1"
    return error_cell(text) if kind == "Error" else text
