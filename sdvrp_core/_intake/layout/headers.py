"""Which column a header means, and in which unit."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from sdvrp_core._intake.cells.grid import folded, word_set, words
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.cells.units import FOREIGN, UNIT_WORDS
from sdvrp_core._intake.layout import vocabulary
from sdvrp_core._intake.layout.spread import columns_of
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.tables import TABLES, TRIPS

_ALL_TABLES = TABLES | {TRIPS.name: TRIPS}
_FILLERS = word_set(vocabulary.FILLERS)
_QUALIFIERS = word_set(vocabulary.QUALIFIERS)
_AFFIXES = [
    (place * 100, affix)
    for place, affixes in enumerate((vocabulary.NAME_AFFIXES, vocabulary.NUMBER_AFFIXES), 1)
    for affix in sorted(word_set(affixes))
]
_BRACKETS = re.compile(r"[(\[{][^)\]}]*[)\]}]")
HOURS = frozenset(("earliest", "latest", "window"))
_LOOSE = 1000  # added to the rank of a match that had to leave words out


class HeaderMatch(NamedTuple):
    rank: int  # of two headers for one column, the lower rank wins
    column: str
    unit: str | None
    weak: bool  # it counts only if the cells fit


@lru_cache(maxsize=16_384)
def match_header(table: str, header: str) -> HeaderMatch | None:
    if len(header) > 120:
        return None
    if match := _match(table, words(header)):
        return match
    # "Customer (site)", and "Kunde / Client".
    parts = [_BRACKETS.sub(" ", header), *re.split(r"/|\n", header)]
    for part in parts:
        if part != header and (match := _match(table, words(part), bare_unit=False)):
            if part != parts[0] and not all(_match(table, words(p)) for p in parts[1:]):
                return None  # "Price/t"
            kind = next(c.kind for c in columns_of(_ALL_TABLES[table]) if c.name == match.column)
            return match._replace(rank=match.rank + _LOOSE, unit=stated_unit(kind, header))
    return None


def is_any_header(text: str) -> bool:
    return any(match_header(table, text) for table in _ALL_TABLES)


def nearest_column(table: str, header: str) -> str | None:
    """The column that an unknown header may be a misspelling of."""
    index = _index(table)
    near = closest(
        _BRACKETS.sub("", header), (key for key in index if len(key) > 3 and "~" not in key)
    )
    return index[near][1].name if near else None


def stated_unit(kind: str, header: str) -> str | None:
    """The unit that a header states for this kind of amount, if any."""
    units = UNIT_WORDS.get(kind, {})
    for bracket in _BRACKETS.findall(header):
        said = [word for word in words(bracket) if word not in _FILLERS | _QUALIFIERS]
        if unit := units.get(folded(bracket)) or units.get("".join(said)):
            return unit
        # "Quantity (truckloads)" must not pass for a quantity without a unit.
        if (
            said
            and kind in ("mass", "duration")
            and not _without_unit(words(header.replace(bracket, "")), units)
        ):
            return FOREIGN
    found = {unit for _, unit in _without_unit(words(header), units)}
    found |= {units[word] for word in words(header) if word in units and len(word) > 1} - {"t"}
    return FOREIGN if FOREIGN in found else found.pop() if len(found) == 1 else None


def _match(table: str, said: tuple[str, ...], *, bare_unit: bool = True) -> HeaderMatch | None:
    if not said or len(said) > 9:
        return None
    index, key = _index(table), _key(said)
    matches = []
    if key in index:
        rank, column, weak = index[key]
        stated = _without_unit(said, UNIT_WORDS.get(column.kind, {}))
        matches.append(HeaderMatch(rank, column.name, stated[0][1] if stated else None, weak))
    for kind in {column.kind for _, column, _ in index.values()} & UNIT_WORDS.keys():
        for rest, unit in _without_unit(said, UNIT_WORDS[kind]):
            is_bare = not set(rest) - _FILLERS
            if is_bare and (not bare_unit or unit in (FOREIGN, "s") or said == ("m",)):
                continue
            entry = index.get(f"~{kind}" if is_bare else _key(rest))
            if entry and entry[1].kind == kind:
                matches.append(HeaderMatch(entry[0], entry[1].name, unit, entry[2]))
    if key in index:
        return next((m for m in matches if m.column == matches[0].column and m.unit), matches[0])
    for extra, affix in _AFFIXES:
        for stem in {key.removeprefix(affix), key.removesuffix(affix)} - {key}:
            entry = index.get(stem)
            if entry and entry[1].kind == "name":
                matches.append(HeaderMatch(entry[0] + extra, entry[1].name, None, entry[2]))
    return min(matches, key=lambda match: (match.rank, match.column), default=None)


def _without_unit(
    said: tuple[str, ...], units: dict[str, str]
) -> list[tuple[tuple[str, ...], str]]:
    """Each way to take a unit off either end of the words, the longest unit first."""
    found = []
    for size in (3, 2, 1):
        if size <= len(said):
            for unit, rest in ((said[-size:], said[:-size]), (said[:size], said[size:])):
                if "".join(unit) in units:
                    found.append((rest, units["".join(unit)]))
    # "QuantityKg" is one word.
    for size in (2, 3, 1) if said and not found else ():
        if len(said[-1]) > size + 2 and said[-1][-size:] in {"kg", "min", "km"} & units.keys():
            found.append(((*said[:-1], said[-1][:-size]), units[said[-1][-size:]]))
    return found


def _key(said: tuple[str, ...]) -> str:
    return "".join(word for word in said if word not in _FILLERS) or "".join(said)


@cache
def _index(name: str) -> dict[str, tuple[int, Column, bool]]:
    table: Table = _ALL_TABLES[name]
    index: dict[str, tuple[int, Column, bool]] = {}
    for column in columns_of(table):
        lists = [
            vocabulary.COLUMNS[column.name],
            vocabulary.COLUMNS.get(f"{name}.{column.name}", ""),
        ]
        phrases = [phrase.strip() for phrase in ",".join(lists).split(",")]
        if column.name not in phrases:
            phrases.insert(0, column.name)
        for rank, phrase in enumerate(filter(None, phrases)):
            # A depot's "Ouverture" may as well be a year, or its weekdays.
            is_loose = name == "Depots" and column.name in HOURS and phrase != column.name
            keys = [f"~{column.kind}"] if phrase == "~" else [_key(words(phrase)), folded(phrase)]
            for key in keys:
                index.setdefault(key, (rank, column, phrase.startswith("?") or is_loose))
    return index
