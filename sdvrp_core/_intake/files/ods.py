"""Survey an OpenDocument spreadsheet. A few bytes of it can repeat a cell a billion times."""

from operator import itemgetter
from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import Fault, error_cell, unsaved_formula
from sdvrp_core._intake.files.looks import PLAIN, Look, Run, shown_unit
from sdvrp_core._intake.files.survey import Attributes, Survey, read_part, xml_parser
from sdvrp_core._intake.problems import RefusedError

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DEFAULT_STYLE = "table:default-cell-style-name"
_TEXT = itemgetter(0)  # of a run
_MOST_COLUMNS = 2**14


def survey_ods(archive: ZipFile) -> list[Survey]:
    xml = read_part(archive, "content.xml")
    # Counting is much quicker than parsing, and settles most refusals.
    if xml.count(b"</table:table-row>") > limits.SHEET_ROWS * max(1, xml.count(b"</table:table>")):
        raise RefusedError(limits.TOO_MANY_ROWS)
    limits.check_cells(xml.count(b"<table:table-cell"))
    content = _Content()
    for part in filter(None, (read_part(archive, "styles.xml"), xml)):
        parser = xml_parser()
        parser.StartElementHandler = content.start
        parser.EndElementHandler = content.end
        parser.CharacterDataHandler = content.text
        parser.Parse(part, True)
    return content.surveys


class _Styles:
    """A style comes before those that build on it."""

    def __init__(self) -> None:
        self.struck: dict[str, bool] = {}  # absent where a style leaves it open
        self.units: dict[str, str] = {}
        self.name = self.shown = ""
        self.divisor = 1.0
        self.say_nothing = True  # none so far strikes text out or shows a unit

    def look(self, name: str) -> Look:
        return Look(self.struck.get(name, False), self.units.get(name, ""))

    def start(self, element: str, attributes: Attributes) -> None:
        if element in ("style:style", "number:number-style"):
            self.name, self.shown, self.divisor = attributes.get("style:name", ""), "", 1
            parent = attributes.get("style:parent-style-name", "")
            self.struck |= {self.name: self.struck[parent]} if parent in self.struck else {}
            self.units[self.name] = self.units.get(
                attributes.get("style:data-style-name", parent), ""
            )
        elif element == "number:number":
            self.divisor = float(attributes.get("number:display-factor", 1))
        elif self.name and (line := attributes.get("style:text-line-through-style")):
            self.struck[self.name] = line != "none"

    def end(self, element: str) -> None:
        if element == "number:number-style":
            self.units[self.name] = shown_unit(self.shown, self.divisor)
        if element in ("style:style", "number:number-style"):
            self.say_nothing &= self.look(self.name) == PLAIN
            self.name = ""


class _Content:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self.styles = _Styles()
        self.column_styles: list[str] = []
        self.row_style = ""
        self.runs: list[Run] = []
        self.spans: list[bool | None] = [None]  # whether each open one is struck out
        self.in_comment = False
        self.cell: Attributes = {}
        self.row = self.column = self.height = self.text_size = self.spaces = 0
        self.hidden = self.has_paragraph = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self.cell, self.spaces, self.has_paragraph = attributes, 0, False
            self.runs.clear()
        elif name == "text:p":
            self.has_paragraph = True
            self.runs.append((" ", False))
        elif name == "text:span":
            style = attributes.get("text:style-name", "")
            self.spans.append(self.styles.struck.get(style, self.spans[-1]))
        elif name == "office:annotation":
            self.in_comment = True
        elif name == "table:table-column":
            count = int(attributes.get("table:number-columns-repeated", 1))
            count = min(count, _MOST_COLUMNS - len(self.column_styles))
            self.column_styles += [attributes.get(_DEFAULT_STYLE, "")] * count
        elif name == "table:table-row":
            self.column, self.height = 0, int(attributes.get("table:number-rows-repeated", 1))
            self.hidden = attributes.get("table:visibility", "visible") != "visible"
            self.row_style = attributes.get(_DEFAULT_STYLE, "")
        elif name == "table:table":
            self.surveys.append(Survey(attributes.get("table:name", "")))
            self.row, self.column_styles = 0, []
        elif name == "text:s":
            self.spaces += int(attributes.get("text:c", 1))
            self.runs.append((" ", False))
        else:
            self.styles.start(name, attributes)

    def text(self, text: str) -> None:
        if self.styles.name:
            self.styles.shown += text
        elif not self.in_comment:
            self.runs.append((text, self.spans[-1]))

    def end(self, name: str) -> None:
        if name in _CELLS:
            width = int(self.cell.get("table:number-columns-repeated", 1))
            text = "".join(map(_TEXT, self.runs)).strip()
            if text or any(key.startswith("office:") or "formula" in key for key in self.cell):
                self._filled(width, text)
            self.column += width
        elif name == "table:table-row":
            self.row += self.height
        elif name == "text:span":
            self.spans.pop()
        elif name == "office:annotation":
            self.in_comment = False
        elif self.styles.name:
            self.styles.end(name)

    def _filled(self, width: int, text: str) -> None:
        survey, cell, row, column = self.surveys[-1], self.cell, self.row, self.column
        survey.reach(row + self.height, column + width)
        size = len(text) + self.spaces + len(cell.get("office:string-value", ""))
        self.text_size += size * width * self.height
        limits.check_unpacked(self.text_size)
        if self.hidden:
            survey.hidden_rows.add(row + 1)
        if "table:number-rows-spanned" in cell or "table:number-columns-spanned" in cell:
            down = int(cell.get("table:number-rows-spanned", 1))
            across = int(cell.get("table:number-columns-spanned", 1))
            if down * across > 1:
                survey.merged.append((row, column, row + down - 1, column + across - 1))

        fault = None
        if cell.get("calcext:value-type") == "error":
            fault = error_cell(text or "#N/A")
        elif "table:formula" in cell and not ("office:value-type" in cell or self.has_paragraph):
            fault = unsaved_formula(cell["table:formula"].partition("=")[2])
        if fault or not self.styles.say_nothing:
            self._note(width, text, fault)

    def _note(self, width: int, text: str, fault: Fault | None) -> None:
        survey, cell, row, column = self.surveys[-1], self.cell, self.row, self.column
        style = cell.get("table:style-name") or self.row_style
        for at in range(column, column + width):
            look = self.styles.look(style or "".join(self.column_styles[at : at + 1]))
            if fault or look != PLAIN or len(self.runs) > 2 or (text and self.runs[-1][1]):
                for number in range(row, row + self.height):
                    survey.note(number, at, look, self.runs if text else ())
                    if fault:
                        survey.put(number, at, fault)
