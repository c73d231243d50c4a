"""The styles and the partly formatted texts of an xlsx workbook."""

import re
from dataclasses import dataclass, field

from sdvrp_core._intake.files.looks import PLAIN, Look, Run, format_unit
from sdvrp_core._intake.files.survey import Attributes, local, xml_parser

STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'](?:0|false))""")


def _is_on(attributes: Attributes) -> bool:
    return attributes.get("val") not in ("0", "false")


@dataclass
class Styles:
    looks: dict[str, Look] = field(default_factory=dict)  # by index; only those that say something
    striking_rules: set[str] = field(default_factory=set)  # conditional formats, by index


def read_styles(xml: bytes) -> Styles:
    styles, codes, struck = Styles(), dict[str, str](), set[str]()
    if not (STRIKE.search(xml) or b"formatCode" in xml):
        return styles
    section, index = "", -1

    def start(name: str, attributes: Attributes) -> None:
        nonlocal section, index
        name = local(name)
        if name in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
            section, index = name, -1
        elif (section, name) in (("fonts", "font"), ("cellXfs", "xf"), ("dxfs", "dxf")):
            index += 1
        if (section, name) == ("numFmts", "numFmt"):
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
        elif name == "strike" and _is_on(attributes) and section in ("fonts", "dxfs"):
            (struck if section == "fonts" else styles.striking_rules).add(str(index))
        elif (section, name) == ("cellXfs", "xf"):
            unit = format_unit(codes.get(attributes.get("numFmtId", "0"), ""))
            if (look := Look(attributes.get("fontId") in struck, unit)) != PLAIN:
                styles.looks[str(index)] = look

    parser = xml_parser()
    parser.StartElementHandler = start
    parser.Parse(xml, True)
    return styles


class RichText:
    """Gathers the runs of one text from a parser's events."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self._struck: bool | None = None
        self._in_run = self._in_text = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "r":
            self._in_run, self._struck = True, None
        elif name in ("rPr", "strike"):
            self._struck = name == "strike" and _is_on(attributes)
        self._in_text = name == "t" and self._in_run

    def text(self, text: str) -> None:
        if self._in_text:
            self.runs.append((text, self._struck))

    def end(self, name: str) -> None:
        self._in_text, self._in_run = False, self._in_run and name != "r"


def read_rich_texts(xml: bytes) -> dict[str, list[Run]]:
    """The shared texts that have runs, by index."""
    found: dict[str, list[Run]] = {}
    rich, count = RichText(), 0

    def end(name: str) -> None:
        nonlocal count
        rich.end(local(name))
        if local(name) == "si":
            if rich.runs:
                found[str(count)], rich.runs = rich.runs, []
            count += 1

    if re.search(rb"[<:]rPr", xml):
        parser = xml_parser()
        parser.StartElementHandler = lambda name, attributes: rich.start(local(name), attributes)
        parser.CharacterDataHandler = rich.text
        parser.EndElementHandler = end
        parser.Parse(xml, True)
    return found
