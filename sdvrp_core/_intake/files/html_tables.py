"""The tables of an HTML page, and the text between them. Nothing that it links to is opened."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from sdvrp_core._intake import limits
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.files.looks import PLAIN, Look, Run, format_unit
from sdvrp_core._intake.vocabulary.headers import is_any_header

_UNSEEN = frozenset(("script", "style", "title", "xml", "template", "button", "datalist"))
_BLOCKS = frozenset(("br", "p", "div", "li", "hr", "caption", "h1", "h2", "h3", "h4", "h5", "h6"))
_VOID = frozenset(("br", "hr", "img", "input", "meta", "link", "col", "wbr"))
_STRIKES = re.compile(
    r"decoration[\w-]*\s*:[^;]*line-through|text-line-through\s*:\s*(single|double)"
)
_FORMAT = re.compile(r"""number-format\s*:\s*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|((?:\\.|[^;])*))""")
_POSITION = re.compile(r"l\d{4}(\d{3})")  # SAP numbers each piece of a list by line and column
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_DEEPEST = 200
Attributes = dict[str, str | None]


@dataclass(slots=True)
class HtmlCell:
    across: int = 1
    down: int = 1
    number: str | None = None  # the value behind what is shown, where a spreadsheet wrote it down
    unit: str = ""
    runs: list[Run] = field(default_factory=list)
    positions: tuple[tuple[int, int], ...] = ()  # a run's index, and its column on a printed line

    @property
    def text(self) -> str:
        lines = "".join(text for text, _ in self.runs).split("\n")
        return "\n".join(filter(None, (" ".join(line.split()) for line in lines)))


@dataclass
class HtmlTable:
    rows: list[list[HtmlCell]] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)  # indexes of rows

    @property
    def header(self) -> list[str]:
        """The first row near the top that names columns, if any."""
        for row in self.rows[:5]:
            texts = [cell.text for cell in row[:60]]
            if not any(map(split_unit, texts)) and sum(map(is_any_header, texts)) > 1:
                return texts
        return []


@dataclass
class Page:
    parts: list[HtmlTable | str]
    is_cut_short: bool


def read_page(html: str) -> Page:
    limits.check_cells(len(re.findall(r"<t[dh]\b", html, re.IGNORECASE)))
    parser = _Parser(_class_looks(html), is_excel="Excel.Sheet" in html[:5000])
    parser.feed(html)
    # Closing the parser would take minutes over a long tail that is no HTML.
    is_cut_short = bool(parser.tables) and not re.search(r"</(body|html)>\s*$", html[-200:], re.I)
    is_cut_short |= bool(re.search(r"<t[rd]\b", parser.rawdata, re.IGNORECASE))
    while parser.tables:
        parser.handle_endtag("table")
    parser.end_line()
    return Page(parser.parts, is_cut_short)


def _class_looks(html: str) -> dict[str, Look]:
    looks: dict[str, Look] = {}
    for block in re.split(r"<style\b", html, flags=re.IGNORECASE)[1:]:
        for rule in re.split(r"</style", block, maxsplit=1, flags=re.IGNORECASE)[0].split("}"):
            selectors, _, style = rule.rpartition("{")
            if (look := _style_look(style)) != PLAIN:
                for selector in selectors.split(","):
                    # Of "tr.done td" the class is the row's, from which its cells inherit.
                    classes = re.findall(r"\.([\w-]+)", selector)
                    if classes and not re.search(r":[a-z]", selector.rpartition("*/")[2]):
                        looks[classes[-1]] = look
    return looks


def _style_look(style: str) -> Look:
    code = "".join(filter(None, found.groups())) if (found := _FORMAT.search(style)) else ""
    code = re.sub(r"\\(?:(00[0-9A-Fa-f]{2})|(.))", lambda m: m[2] or chr(int(m[1], 16)), code)
    # Formats also go by name, such as Fixed or Percent.
    unit = format_unit(code) if re.search('["\\\\]', code) else ""
    return Look(bool(_STRIKES.search(style[:2000].lower())), unit)


class _Parser(HTMLParser):
    def __init__(self, classes: dict[str, Look], *, is_excel: bool) -> None:
        super().__init__()
        self.classes = classes
        self.is_excel = is_excel  # it hides the part of a value that does not fit its cell
        self.parts: list[HtmlTable | str] = []
        self.tables: list[HtmlTable] = []  # those that are open, the innermost last
        self.cells: list[HtmlCell | None] = []  # the open cell of each
        self.open: list[tuple[str, bool, bool]] = []  # elements; is their text struck out? hidden?
        self.line: list[str] = []  # text that is in no cell
        self.unseen = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        own = dict(attrs)
        if self.unseen == "option" and tag == "option":
            self.unseen = ""
        if self.unseen or tag in _UNSEEN or (tag == "option" and "selected" not in own):
            self.unseen = self.unseen or tag
            return
        look = self._look(own) if own else PLAIN
        is_aside = self.is_aside
        if tag in ("table", "tr", "td", "th"):
            is_aside = False
        elif own and self.cell and not self.is_excel:
            is_aside |= _is_hidden(own)
        if tag == "table":
            self.end_line()
            if len(self.tables) > _DEEPEST:
                raise ValueError("tables without end")
            self.tables.append(HtmlTable())
            self.cells.append(None)
        elif tag in ("tr", "td", "th") and self.tables:
            self._start_in_table(tag, own, look)
        elif tag in _BLOCKS:
            self._break()
        elif tag == "input":
            self._input(own)
        elif (at := _POSITION.fullmatch(own.get("id") or "")) and (cell := self.cell):
            cell.positions = (*cell.positions[:_DEEPEST], (len(cell.runs), int(at[1])))
        if tag not in _VOID and (len(self.open) < _DEEPEST or tag == "table"):
            is_struck = look.struck or self.struck or tag in ("s", "strike", "del")
            self.open.append((tag, is_struck, is_aside))

    def handle_endtag(self, tag: str) -> None:
        if self.unseen:
            ends = tag == self.unseen or (self.unseen == "option" and tag == "select")
            self.unseen = "" if ends else self.unseen
            return
        self._close(tag)
        if tag == "table" and self.tables:
            self._end_table()
        elif tag in ("tr", "td", "th") and self.tables:
            self.cells[-1] = None
        elif tag in _BLOCKS:
            self._break()

    def handle_data(self, data: str) -> None:
        if self.unseen or self.is_aside:
            return
        if self.open and self.open[-1][0] == "sup":  # a footnote is no further digit
            data = data.translate(_RAISED)
        if cell := self.cell:
            cell.runs.append((data.replace("\n", " "), self.struck))
        else:
            self.line.append(data)

    def end_line(self) -> None:
        if text := " ".join("".join(self.line).split()):
            self.parts.append(text)
        self.line.clear()

    @property
    def cell(self) -> HtmlCell | None:
        return self.cells[-1] if self.cells else None

    @property
    def struck(self) -> bool:
        return bool(self.open) and self.open[-1][1]

    @property
    def is_aside(self) -> bool:
        """Hidden within a cell, as a key for sorting is."""
        return bool(self.open) and self.open[-1][2]

    def _look(self, own: Attributes) -> Look:
        looks = [self.classes.get(name, PLAIN) for name in (own.get("class") or "").split()]
        style = own.get("style") or ""
        if "through" in style.lower() or "number-format" in style:
            looks.append(_style_look(style))
        return Look(any(look.struck for look in looks), max((k.unit for k in looks), default=""))

    def _start_in_table(self, tag: str, own: Attributes, look: Look) -> None:
        table = self.tables[-1]
        self._close("td", "th")  # their end tags are optional
        if tag == "tr" or not table.rows:
            self._close("tr")
            if _is_hidden(own):
                table.hidden.add(len(table.rows))
            table.rows.append([])
            limits.check_rows(len(table.rows))
            self.cells[-1] = None
        if tag != "tr":
            across, down = _span(own.get("colspan")), _span(own.get("rowspan"))
            cell = HtmlCell(across, down, own.get("x:num") or own.get("sdval"), look.unit)
            table.rows[-1].append(cell)
            self.cells[-1] = cell

    def _close(self, *tags: str) -> None:
        """An element and all within it. No end tag but its own reaches out of a table."""
        for depth in reversed(range(len(self.open))):
            if self.open[depth][0] in tags:
                del self.open[depth:]
                return
            if self.open[depth][0] == "table":
                return

    def _break(self) -> None:
        if cell := self.cell:
            cell.runs.append(("\n", False))
        else:
            self.end_line()

    def _input(self, own: Attributes) -> None:
        kind = (own.get("type") or "text").lower()
        if kind == "checkbox" and "checked" in own and not _POSITION.match(own.get("name") or ""):
            self.handle_data("x")
        elif kind in ("text", "number", "date", "time"):
            self.handle_data(own.get("value") or "")

    def _end_table(self) -> None:
        self.end_line()
        table, _ = self.tables.pop(), self.cells.pop()
        if not (around := self.cell):
            self.parts.append(table)
            return
        outer, filled = self.tables[-1], [c for row in table.rows for c in row if c.text]
        if len(filled) < 2 or (outer.header and not table.header):  # it lays out one value
            around.runs += [run for cell in filled for run in (*cell.runs, (" ", False))]
        else:  # the outer table lays out the page, and what it has so far comes first
            self.parts += [HtmlTable(outer.rows, outer.hidden), table]
            self.cells[-1] = rest = HtmlCell()
            outer.rows, outer.hidden = [[rest]], set()


def _is_hidden(own: Attributes) -> bool:
    return "hidden" in own or "display:none" in (own.get("style") or "").replace(" ", "")


def _span(text: str | None) -> int:
    return max(1, int(text)) if text and text.isdecimal() and len(text) < 6 else 1
