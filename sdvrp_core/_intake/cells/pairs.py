"""Two values in one cell."""

import re
from typing import NamedTuple

from sdvrp_core._intake.cells.grid import Cell, Fault, quoted, text_of


class Pair(NamedTuple):
    columns: tuple[str, str]
    pattern: str
    example: str


PAIRS = {
    "coordinates": Pair(
        ("lat", "lon"),
        r"\(?([^;/ ]+?)(?:\s*[;/]\s*|, +| +)([^;/ ]+?)\)?|(-?\d+\.\d+),(-?\d+\.\d+)",
        "46.657, 6.546",
    ),
    "postcode_town": Pair(
        ("postcode", "town"), r"((?:[A-Za-z]{1,2}-)?\d{4,5}(?![\d-]))?,?\s*(.*)", "1400 Yverdon"
    ),
}


def split_pair(name: str, cell: Cell) -> tuple[Cell, Cell]:
    _, pattern, example = PAIRS[name]
    if isinstance(cell, Fault) or cell in ("", "-"):
        return cell, ""
    if match := re.fullmatch(pattern, text_of(cell)[:200]):
        first, second = match.groups()[2:] if match.lastindex == 4 else match.groups()[:2]
        return first or "", second or ""
    return Fault(text_of(cell), f"{quoted(cell)} is not understood. Write it like {example}."), ""
