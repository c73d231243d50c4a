"""What a cell's format says that its value does not: a unit, or a line through its text."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from sdvrp_core._intake.cells.units import CURRENCY, FACTORS, unit_named

Run = tuple[str, bool | None]  # part of a text, and whether it is struck out; None: as its cell
_PIECE = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(general|standard|e[+-]|.)',
    re.IGNORECASE,
)


class Look(NamedTuple):
    struck: bool = False
    unit: str = ""


PLAIN = Look()


@lru_cache(maxsize=1024)
def format_unit(code: str) -> str:
    """The unit of the numbers under a format such as `0.0 "t"`, if it shows one."""
    shown, digits = "", ""
    for *literals, sign in _PIECE.findall(code[:255]):
        if sign == ";":  # the other sections are for negative numbers, zero and text
            break
        if sign.lower() in ("general", "standard", "e+", "e-", *"0#?.,"):
            digits += sign
        elif sign and sign in "dmyhs:" and not digits:
            return ""  # a date or a time
        else:
            shown += "".join(literals) or sign
    return shown_unit(shown, 1000 ** (len(digits) - len(digits.rstrip(",")))) if digits else ""


def shown_unit(shown: str, divisor: float = 1) -> str:
    """A format may divide the number as well: kg that are shown as tonnes are still kg."""
    unit = CURRENCY.sub("", shown).strip(" \u00a0'-()")
    if divisor != 1:
        factor = FACTORS["mass"].get(unit_named("mass", unit) or "")
        return "kg" if factor == divisor else ""
    return unit if any(map(str.isalpha, unit)) else ""


def runs_from(text: str, changes: Iterable[tuple[int, bool]]) -> list[Run]:
    """For formats that say at which character each font begins."""
    starts: list[tuple[int, bool | None]] = [(0, None), *changes, (len(text), None)]
    return [(text[start:end], struck) for (start, struck), (end, _) in pairwise(starts)]
