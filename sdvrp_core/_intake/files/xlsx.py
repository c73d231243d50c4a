"""Survey an xlsx or xlsm workbook."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from zipfile import ZipFile

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.grid import error_cell, unsaved_formula
from sdvrp_core._intake.files.looks import PLAIN, Look, Run
from sdvrp_core._intake.files.survey import (
    Attributes,
    Survey,
    elements,
    local,
    read_part,
    related_parts,
    xml_parser,
)
from sdvrp_core._intake.files.xlsx_looks import STRIKE, RichText, read_rich_texts, read_styles

_CHUNK = 2 * limits.MB
_FILLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!</c>)')
_SHARED = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)""")
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^>]* hidden="(?:1|true)"')
_NEEDS_PARSING = re.compile(rb"""t=["']e["']|<f[ >/]|<c(?:>|\s(?!r="[A-Z]))|:c[ >]""")
_RULE = re.compile(rb"""cfRule\s[^>]*dxfId=["'](\d+)""")


def survey_xlsx(archive: ZipFile, book: str) -> Iterator[Survey]:
    workbook, parts = read_part(archive, book), related_parts(archive, book)
    # Writers that cannot calculate save 0 for each formula, and ask for a calculation.
    uncalculated = any(
        c.get("fullCalcOnLoad") in ("1", "true") for c in elements(workbook, "calcPr")
    )
    styles = read_styles(read_part(archive, _path(parts, "styles")))
    strikes = any(look.struck for look in styles.looks.values())
    lengths, rich = _shared_texts(read_part(archive, _path(parts, "sharedStrings")), strikes)
    text_size = 0
    for sheet in elements(workbook, "sheet"):
        xml, survey = read_part(archive, parts.get(sheet["id"], "")), Survey(sheet["name"])
        # From the end, where the last row is, so that a refusal is quick.
        for start in reversed(range(0, len(xml), _CHUNK)):
            if cells := _FILLED.findall(xml, start, start + _CHUNK + 200):
                letters, rows = map(set, zip(*cells, strict=True))
                survey.reach(max(map(int, rows)), max(_column(c.decode()) for c in letters))
        has_runs = rich or (b"<rPr" in xml and (strikes or STRIKE.search(xml)))
        if has_runs or _NEEDS_PARSING.search(xml):
            _SheetParser(survey, styles.looks, rich, uncalculated).parse(xml)
        elif styles.looks:
            _note_looks(survey, styles.looks, xml)
        if styles.striking_rules and styles.striking_rules & set(
            map(bytes.decode, _RULE.findall(xml))
        ):
            survey.warnings = (
                f"The sheet {survey.sheet} has a conditional format that strikes cells out. It is "
                "not worked out, so such cells were read too. Delete what should not count.",
            )
        if b"hidden=" in xml:
            survey.hidden_rows = set(map(int, _HIDDEN_ROW.findall(xml)))
        # The reader copies a shared text into every cell that shows it.
        if max(lengths, default=0) * survey.rows * survey.columns > limits.UNPACKED_BYTES // 10:
            uses = Counter(map(int, _SHARED.findall(xml)))
            text_size += sum(lengths[index] * count for index, count in uses.items())
            limits.check_unpacked(text_size)
        yield survey


def _path(parts: dict[str, str], name: str) -> str:
    return next((path for path in parts.values() if name.lower() in path.lower()), f"xl/{name}.xml")


def _shared_texts(xml: bytes, strikes: bool) -> tuple[list[int], dict[str, list[Run]]]:
    """The length of each, and their runs if any text may be struck out."""
    limits.check_cells(xml.count(b"si>") // 2 + xml.count(b"si/>"))
    ends = [match.end() for match in re.finditer(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>", xml)]
    lengths = [end - start for start, end in zip([0, *ends], ends, strict=False)]
    return lengths, read_rich_texts(xml) if strikes or STRIKE.search(xml) else {}


def _note_looks(survey: Survey, looks: dict[str, Look], xml: bytes) -> None:
    styled = r"""<c r="([A-Z]+)(\d+)"[^>]*? s=["'](\d+)["'][^>]*(?<!/)>(?!</c>)"""
    if len(looks) < 100:  # naming them is much quicker than looking at every cell
        styled = styled.replace(r"""'](\d+)""", f"']({'|'.join(looks)})")
    for cell in re.finditer(styled.encode(), xml):
        if look := looks.get(cell[3].decode()):
            survey.note(int(cell[2]) - 1, _column(cell[1].decode()) - 1, look)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """A is 1."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - 64
    return number


class _SheetParser:
    """The slower pass, for formulas, errors, partly struck texts, or cells with no address."""

    def __init__(
        self, survey: Survey, looks: dict[str, Look], rich: dict[str, list[Run]], uncalculated: bool
    ) -> None:
        self.survey, self.looks, self.rich, self.uncalculated = survey, looks, rich, uncalculated
        self.look, self.inline = PLAIN, RichText()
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
            self.look, self.inline.runs = self.looks.get(attributes.get("s", ""), PLAIN), []
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif name in ("f", "v", "is"):
            self.content[name] = ""
        else:
            self.inline.start(name, attributes)

    def text(self, text: str) -> None:
        if self.inside in self.content:
            self.content[self.inside] += text
        else:
            self.inline.text(text)

    def end(self, name: str) -> None:
        self.inside = ""
        if "is" in self.content:
            self.inline.end(local(name))
        if not self.content or local(name) != "c":
            return
        self.survey.reach(self.row, self.column)
        value, at = self.content.get("v"), (self.row - 1, self.column - 1)
        runs = self.rich.get(value or "", []) if self.type == "s" else self.inline.runs
        if runs or self.look is not PLAIN:
            self.survey.note(*at, self.look, runs)
        if self.type == "e" and value:
            self.survey.put(*at, error_cell(value))
        elif "f" in self.content and "is" not in self.content:
            gives_empty_text = value == "" and self.type == "str"
            if (not value and not gives_empty_text) or (value == "0" and self.uncalculated):
                self.survey.put(*at, unsaved_formula(self.content["f"]))
