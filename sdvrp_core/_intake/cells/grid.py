"""A cell, a sheet of cells, and text in the forms in which it is compared."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple


@dataclass(frozen=True)
class Fault:
    """A cell that cannot be read: what it shows, and a message with the remedy."""

    text: str
    message: str
    kind: str = ""


class Measured(float):
    """A number that its cell's format shows with a unit, as 28 is shown as "28 t"."""

    __slots__ = ("unit",)
    unit: str

    def __new__(cls, number: float, unit: str) -> "Measured":
        self = super().__new__(cls, number)
        self.unit = unit
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Measured) and (self.real, self.unit) == (other.real, other.unit)

    def __hash__(self) -> int:
        return hash((self.real, self.unit))


Cell = str | float | Fault
Area = tuple[int, int, int, int]  # top, left, bottom, right: from 0, inclusive


class GridRow(NamedTuple):
    number: int  # as the spreadsheet shows it
    cells: list[object]

    def at(self, index: int) -> Cell:
        return plain(self.cells[index]) if index < len(self.cells) else ""

    def filled(self) -> dict[int, Cell]:
        cells = ((index, plain(cell)) for index, cell in enumerate(self.cells) if cell != "")
        return {index: cell for index, cell in cells if cell != ""}


def raw_column(rows: Sequence[GridRow], index: int) -> list[object]:
    return [cells[index] if index < len(cells) else "" for _, cells in rows]


def column_of(rows: Sequence[GridRow], index: int) -> list[Cell]:
    raw = raw_column(rows, index)
    different = set(raw)
    if not different.isdisjoint((True, False)):  # a set cannot tell these from 1 and 0
        return list(map(plain, raw))
    return list(map({cell: plain(cell) for cell in different}.__getitem__, raw))


@dataclass
class Grid:
    """The rows of one sheet or text file that are not blank."""

    sheet: str
    rows: list[GridRow]
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    # By row number and column index: what is left of a cell without the text that is struck out.
    struck: dict[int, dict[int, str]] = field(default_factory=dict)
    separator: str = ""  # of a text file
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


_INVISIBLE = re.compile(r"_x000[9AD]_|[\x00-\x08\x0b\x0c\x0e-\x1f\u00ad\u200b\u2060\ufeff]")
_WORD, _UMLAUT = re.compile(r"[^\W_]+|%"), re.compile(r"(?<=[aou])e")
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_DIRECTION_MARKS = "\u200e\u200f\u202a\u202c"
_ERROR = re.compile(
    r"#(N/?A|N/?V|N/D|N\.A\.|NAME\?|NOM[EB]?(RE)?[?!]|¿NOMBRE\?|#{2,}|¡?(REF|RIF|BEZUG|DIV/0|NULL?O?"
    r"|NUM|ZAHL|VAL(UE|EUR|ORE?)|WERT|SPILL|CALC|ERROR)!)|(Err|Fehler):5\d\d"
)


def error_cell(text: str) -> Fault:
    message = f"The cell shows the spreadsheet error {text}. Mend its formula, or type the value."
    return Fault(text, message)


def unsaved_formula(formula: str) -> Fault:
    text = "=" + formula
    return Fault(
        text,
        f"The formula {shortened(text)} has no saved value. Open the file in a spreadsheet "
        "program and save it again, or type the value.",
    )


def plain(value: object) -> Cell:
    """Any reader's or editor's value as trimmed text, a number or a fault."""
    if isinstance(value, str):
        return _plain_text(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return "" if value != value else value
    if isinstance(value, Fault):
        return value
    if value is None or str(value) in ("NaT", "<NA>"):
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return _moment(value)
    if isinstance(value, list | tuple):
        return "; ".join(map(text_of, value))
    return _plain_text(str(value))


def _plain_text(text: str) -> Cell:
    if not (text.isascii() and text.isprintable()) or "_x0" in text:
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip(_DIRECTION_MARKS)
    text = text.strip()
    return error_cell(text) if text[:1] in "#EF" and _ERROR.fullmatch(text) else text


def _moment(value: datetime.date | datetime.time | datetime.timedelta) -> str:
    if isinstance(value, datetime.timedelta):
        return _hours_text(value.total_seconds())
    if isinstance(value, datetime.time):
        seconds = value.second + value.microsecond / 1e6
        return _hours_text(value.hour * 3600 + value.minute * 60 + seconds)
    if not isinstance(value, datetime.datetime):
        value = datetime.datetime.combine(value, datetime.time())
    if value.year <= 1904:
        # A time of 24:00 or more is stored as a moment on the calendar's first days.
        zero = datetime.datetime(1904, 1, 1) if value.year == 1904 else _DAY_ZERO
        days = 1 if value == _DAY_ZERO else max(0, (value - zero).days)
        return _hours_text(days * 86400 + value.hour * 3600 + value.minute * 60 + value.second)
    day = value.date().isoformat()
    return day if value.time() == datetime.time() else f"{day} {_moment(value.time())}"


def _hours_text(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds)), 60)
    text = f"{'-' if seconds < 0 else ''}{minutes // 60:02d}:{minutes % 60:02d}"
    return f"{text}:{rest:02d}" if rest else text


def text_of(value: object) -> str:
    """What the cell shows; 7.0 is "7"."""
    cell = plain(value)
    if isinstance(cell, Fault):
        return cell.text
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if abs(cell) < 1e17 and not cell % 1 else repr(float(cell))


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= 80 else text[:79] + "…"


def quoted(value: object) -> str:
    return f'"{shortened(text_of(value))}"'


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Words without case or accents; "ä" and "ae" come out alike."""
    bare = text[:200].replace("º", "").casefold()
    if not bare.isascii():
        letters = unicodedata.normalize("NFKD", bare)
        bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(_WORD.findall(_UMLAUT.sub("", bare)))


def folded(text: str) -> str:
    return "".join(words(text))


def word_set(text: str) -> frozenset[str]:
    """Folded phrases from a list with commas."""
    return frozenset(folded(phrase) for phrase in text.split(","))
