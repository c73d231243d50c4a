"""Survey an OpenDocument spreadsheet. A few bytes of it can repeat a cell a billion times."""

from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import error_cell, unsaved_formula
from sdvrp_core._intake.files.survey import Attributes, Survey, read_part, xml_parser
from sdvrp_core._intake.problems import RefusedError

_CELLS = ("table:table-cell", "table:covered-table-cell")


def survey_ods(archive: ZipFile) -> list[Survey]:
    xml = read_part(archive, "content.xml")
    # Counting is much quicker than parsing, and settles most refusals.
    if xml.count(b"</table:table-row>") > limits.SHEET_ROWS * max(1, xml.count(b"</table:table>")):
        raise RefusedError(limits.TOO_MANY_ROWS)
    limits.check_cells(xml.count(b"<table:table-cell"))
    content, parser = _Content(), xml_parser()
    parser.StartElementHandler = content.start
    parser.EndElementHandler = content.end
    parser.CharacterDataHandler = content.texts.append
    parser.Parse(xml, True)
    return content.surveys


class _Content:
    def __init__(self) -> None:
        self.surveys: list[Survey] = []
        self.texts: list[str] = []
        self.cell: Attributes = {}
        self.row = self.column = self.height = self.text_size = self.spaces = 0
        self.hidden = self.has_paragraph = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self.cell, self.spaces, self.has_paragraph = attributes, 0, False
            self.texts.clear()
        elif name == "text:p":
            self.has_paragraph = True
        elif name == "table:table-row":
            self.column, self.height = 0, int(attributes.get("table:number-rows-repeated", 1))
            self.hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name == "table:table":
            self.surveys.append(Survey(attributes.get("table:name", "")))
            self.row = 0
        elif name == "text:s":
            self.spaces += int(attributes.get("text:c", 1))

    def end(self, name: str) -> None:
        if name in _CELLS:
            width = int(self.cell.get("table:number-columns-repeated", 1))
            text = "".join(self.texts).strip()
            if text or any(key.startswith("office:") or "formula" in key for key in self.cell):
                self._filled(width, text)
            self.column += width
        elif name == "table:table-row":
            self.row += self.height

    def _filled(self, width: int, text: str) -> None:
        survey, cell, row, column = self.surveys[-1], self.cell, self.row, self.column
        survey.reach(row + self.height, column + width)
        size = len(text) + self.spaces + len(cell.get("office:string-value", ""))
        self.text_size += size * width * self.height
        limits.check_unpacked(self.text_size)
        if self.hidden:
            survey.hidden_rows.add(row + 1)
        down = int(cell.get("table:number-rows-spanned", 1))
        across = int(cell.get("table:number-columns-spanned", 1))
        if down * across > 1:
            survey.merged.append((row, column, row + down - 1, column + across - 1))

        if cell.get("calcext:value-type") == "error":
            fault = error_cell(text or "#N/A")
        elif "table:formula" in cell and not ("office:value-type" in cell or self.has_paragraph):
            fault = unsaved_formula(cell["table:formula"].partition("=")[2])
        else:
            return
        for down in range(self.height):
            survey.faults.update({(row + down, column + across): fault for across in range(width)})
