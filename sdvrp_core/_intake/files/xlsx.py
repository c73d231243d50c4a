"""Survey an xlsx or xlsm workbook."""

import re
from collections import Counter
from collections.abc import Iterator
from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import error_cell, unsaved_formula
from sdvrp_core._intake.files.survey import (
    Attributes,
    Survey,
    elements,
    local,
    read_part,
    related_parts,
    xml_parser,
)

_CHUNK = 2 * limits.MB
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</c>)')
_SHARED = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)""")
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^>]* hidden="(?:1|true)"')
_NEEDS_PARSING = re.compile(rb"""t=["']e["']|<f[ >/]|<c(?:>|\s(?!r="[A-Z]))|:c[ >]""")


def survey_xlsx(archive: ZipFile, book: str) -> Iterator[Survey]:
    workbook, parts = read_part(archive, book), related_parts(archive, book)
    # Writers that cannot calculate save 0 for each formula, and ask for a calculation.
    uncalculated = any(
        c.get("fullCalcOnLoad") in ("1", "true") for c in elements(workbook, "calcPr")
    )
    lengths = _string_lengths(archive, parts)
    text_size = 0
    for sheet in elements(workbook, "sheet"):
        xml, survey = read_part(archive, parts.get(sheet["id"], "")), Survey(sheet["name"])
        # From the end, where the last row is, so that a refusal is quick.
        for start in reversed(range(0, len(xml), _CHUNK)):
            if cells := _FILLED.findall(xml, start, start + _CHUNK + 200):
                letters, rows = map(set, zip(*cells, strict=True))
                survey.reach(max(map(int, rows)), max(_column(c.decode()) for c in letters))
        if _NEEDS_PARSING.search(xml):
            _SheetParser(survey, uncalculated).parse(xml)
        if b"hidden=" in xml:
            survey.hidden_rows = set(map(int, _HIDDEN_ROW.findall(xml)))
        # The reader copies a shared text into every cell that shows it.
        if max(lengths, default=0) * survey.rows * survey.columns > limits.UNPACKED_BYTES // 10:
            uses = Counter(map(int, _SHARED.findall(xml)))
            text_size += sum(lengths[index] * count for index, count in uses.items())
            limits.check_unpacked(text_size)
        yield survey


def _string_lengths(archive: ZipFile, parts: dict[str, str]) -> list[int]:
    path = next((p for p in parts.values() if "sharedstrings" in p.lower()), "xl/sharedStrings.xml")
    xml = read_part(archive, path)
    limits.check_cells(xml.count(b"si>") // 2 + xml.count(b"si/>"))
    ends = [match.end() for match in re.finditer(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>", xml)]
    return [end - start for start, end in zip([0, *ends], ends, strict=False)]


def _column(letters: str) -> int:
    """A is 1."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number


class _SheetParser:
    """The slower pass, for sheets with formulas, errors, or cells that state no address."""

    def __init__(self, survey: Survey, uncalculated: bool) -> None:
        self.survey, self.uncalculated = survey, uncalculated
        self.row = self.column = 0
        self.type = self.inside = ""
        self.content: dict[str, str] = {}

    def parse(self, xml: bytes) -> None:
        parser = xml_parser()
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.text
        parser.Parse(xml, True)

    def start(self, name: str, attributes: Attributes) -> None:
        name = self.inside = local(name)
        if name == "c":
            address = attributes.get("r", "")
            letters = address.rstrip("0123456789")
            self.column = _column(letters) if letters else self.column + 1
            self.row = int(address[len(letters) :] or self.row)
            self.type, self.content = attributes.get("t", "n"), {}
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif name in ("f", "v", "is"):
            self.content[name] = ""

    def text(self, text: str) -> None:
        if self.inside in self.content:
            self.content[self.inside] += text

    def end(self, name: str) -> None:
        self.inside = ""
        if not self.content or local(name) != "c":
            return
        self.survey.reach(self.row, self.column)
        value, at = self.content.get("v"), (self.row - 1, self.column - 1)
        if self.type == "e" and value:
            self.survey.faults[at] = error_cell(value)
        elif "f" in self.content and "is" not in self.content:
            gives_empty_text = value == "" and self.type == "str"
            if (not value and not gives_empty_text) or (value == "0" and self.uncalculated):
                self.survey.faults[at] = unsaved_formula(self.content["f"])
