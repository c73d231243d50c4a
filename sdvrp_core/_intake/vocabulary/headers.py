"""Which column a header means, and in which unit."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from sdvrp_core._intake.cells.grid import folded, word_set, words
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.cells.units import FOREIGN, LITRES, UNIT_WORDS
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.roles import roles_of
from sdvrp_core._intake.schema.tables import TABLES, TRIPS
from sdvrp_core._intake.vocabulary import header_words
from sdvrp_core._intake.vocabulary.qualifiers import (
    Tags,
    fits,
    key_of,
    keys_of,
    meant_alone,
    peeled,
)

_ALL_TABLES = TABLES | {TRIPS.name: TRIPS}
_FILLERS = word_set(header_words.FILLERS)
_QUALIFIERS = word_set(header_words.QUALIFIERS)
_LINES = word_set(header_words.LINES)
_AFFIX_RANKS = {"name": 100, "number": 200, "reference": 200}
_QUALIFIED = 300
BRACKETS = re.compile(r"[(\[{][^)\]}]*[)\]}]")
HOURS = frozenset(("earliest", "latest", "window"))
_MILE = re.compile(r"(?<![^\W_])(miles?|mi|meile)(?![^\W_])", re.IGNORECASE)
_HUNDRED_KM = re.compile(r"(?<!\d)100[ _]?km", re.IGNORECASE)
_OTHER_DISTANCE = re.compile(f"{_MILE.pattern}|{_HUNDRED_KM.pattern}", re.IGNORECASE)
_CENTS = re.compile(r"\b(cents?|ct|pence|rappen|rp|centimes)\b|¢|\(p\)", re.IGNORECASE)
# Said in words that the vocabulary has. "Due" would else pass for the French "du".
_RESPELT = {
    re.compile(pattern, re.IGNORECASE): meant
    for pattern, meant in {
        r"\b(qty\.?|quantity|ton(ne)?s|weight) due\b": r"\1 open",
        r"\b(weight|wt\.?) ?\(#\)": r"\1 (lb)",
        r"\btons? ?\(2,?000 ?lbs?\)": "short tons",
        r"\btons? ?\(2,?240 ?lbs?\)": "long tons",
        r"^(\w+) ?(/|per|pro|par|je) ?(load|trip|fuhre|voyage)$": r"unit weight \1",
        r"^load size\b": "unit weight",
    }.items()
}
_PER_DISTANCE = {"mileage": "per mile", "emission": "kg/mile"}
_VOLUME = word_set("volume, volumen, vol")  # it names a quantity only beside its unit
_INITIALS = (("m",), ("l",), ("mc",), ("cy",))  # on their own, these are seldom units
LOOSE = 1000  # added to the rank of a match that had to leave words out


class HeaderMatch(NamedTuple):
    rank: int  # of two headers for one column, the lower rank wins
    column: str
    unit: str | None
    weak: bool  # it counts only if the cells fit
    tags: Tags = frozenset()  # what its other words say: see `qualifiers`


class _Entry(NamedTuple):
    rank: int
    column: Column
    weak: bool
    tags: Tags = frozenset()

    def match(self, unit: str | None) -> HeaderMatch:
        name = "delivered" if "done" in self.tags else self.column.name
        rank = self.rank + _QUALIFIED * (unit in LITRES)  # a weight needs no density
        return HeaderMatch(rank, name, unit, self.weak, self.tags)


@lru_cache(maxsize=16_384)
def match_header(table: str, header: str) -> HeaderMatch | None:
    if len(header) > 120:
        return None
    for pattern, meant in _RESPELT.items():
        header = pattern.sub(meant, header)
    parent, _, child = header.partition("/")
    if child and folded(parent) in _LINES:
        return match_header(table, child)
    if (per_km := _OTHER_DISTANCE.sub("km", _CENTS.sub("USD", header))) != header:
        match = match_header(table, per_km.replace("$", " USD "))
        if match and (kind := _kind(table, match.column)) in _PER_DISTANCE:
            return match._replace(unit=stated_unit(kind, header))
    if match := _match(table, words(header)):
        return match
    if (spaced := parted(header)) != header and (match := _match(table, words(spaced))):
        return match
    # "Customer (site)", and "Kunde / Client".
    parts = [BRACKETS.sub(" ", header), *re.split(r"/|\n", header)]
    for part in parts:
        if part != header and (match := _match(table, words(part), bare_unit=False)):
            if part != parts[0] and not all(_match(table, words(p)) for p in parts[1:]):
                return None  # "Price/t"
            kind = _kind(table, match.column)
            return match._replace(rank=match.rank + LOOSE, unit=stated_unit(kind, header))
    return None


def parted(header: str) -> str:
    """ "WeightLbs" is two words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)


def _kind(table: str, name: str) -> str:
    return roles_of(_ALL_TABLES[table])[name].kind


def is_any_header(text: str) -> bool:
    return any(match_header(table, text) for table in _ALL_TABLES)


def nearest_column(table: str, header: str) -> str | None:
    """The column that an unknown header may be a misspelling of."""
    index = _index(table)
    near = closest(
        BRACKETS.sub("", header), (key for key in index if len(key) > 3 and "~" not in key)
    )
    is_slip = near and OSA.distance(near, folded(BRACKETS.sub("", header))) <= 1 + (len(near) > 5)
    return index[near].column.name if near and is_slip else None


def stated_unit(kind: str, header: str) -> str | None:
    """The unit that a header states for this kind of amount, if any."""
    units = UNIT_WORDS.get(kind, {})
    if kind in _PER_DISTANCE and _HUNDRED_KM.search(header):
        return "per 100 km" if kind == "mileage" else "kg/100 km"
    if kind == "mileage" and _CENTS.search(header):
        return "cents per mile" if _MILE.search(header) else "cents per km"
    if kind in _PER_DISTANCE and _MILE.search(header):
        weights = (units.get(f"{word}mile") for word in words(header))
        return next(filter(None, weights), _PER_DISTANCE[kind])
    for bracket in BRACKETS.findall(header):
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
    index, key = _index(table), key_of(said)
    matches = []
    if entry := _look_up(table, key):
        stated = _without_unit(said, UNIT_WORDS.get(entry.column.kind, {})) if key in index else []
        matches.append(entry.match(stated[0][1] if stated else None))
    for kind in _kinds(table):
        for rest, unit in _without_unit(said, UNIT_WORDS[kind]):
            is_bare = not set(rest) - _FILLERS - (_VOLUME if kind == "mass" else set())
            if is_bare and (not bare_unit or unit in (FOREIGN, "s") or said in _INITIALS):
                continue
            entry = index.get(f"~{kind}") if is_bare else _look_up(table, key_of(rest))
            if entry and entry.column.kind == kind:
                matches.append(entry.match(unit))
    if key in index:
        return next((m for m in matches if m.column == matches[0].column and m.unit), matches[0])
    return min(matches, key=lambda match: (match.rank, match.column), default=None)


def _look_up(table: str, key: str) -> _Entry | None:
    """A word of the vocabulary, on its own or with words that qualify it."""
    index, found = _index(table), []
    for stem, tags in peeled(key):
        entry = None if stem in ("x", "y") else index.get(stem)  # "Delivery" is no latitude
        if not stem and table == "Orders" and (name := meant_alone(tags)):
            entry = _Entry(0, index[folded(name)].column, name == "quantity_kg")
        if entry and fits(table, entry.column.name, entry.column.kind, tags):
            rank = entry.rank + sum(_AFFIX_RANKS.get(tag, 0) for tag in tags)
            rank += _QUALIFIED * bool(tags - _AFFIX_RANKS.keys())
            found.append(entry._replace(rank=rank, tags=tags))
    best = index.get(key) or min(found, key=lambda e: (e.rank, e.column.name), default=None)
    if best is None:
        return None
    said = (entry.tags for entry in found if entry.column == best.column)
    return best._replace(tags=max(said, key=len, default=best.tags))


@cache
def _kinds(table: str) -> list[str]:
    return sorted({c.kind for c in roles_of(_ALL_TABLES[table]).values()} & UNIT_WORDS.keys())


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


@cache
def _index(name: str) -> dict[str, _Entry]:
    table: Table = _ALL_TABLES[name]
    index: dict[str, _Entry] = {}
    for column in roles_of(table).values():
        lists = [
            header_words.COLUMNS.get(column.name, ""),
            header_words.COLUMNS.get(f"{name}.{column.name}", ""),
        ]
        phrases = [phrase.strip() for phrase in ",".join(lists).split(",")]
        if not {column.name, f"?{column.name}"} & set(phrases):
            phrases.insert(0, column.name)
        for rank, phrase in enumerate(filter(None, phrases)):
            rank += LOOSE * phrase.startswith("*")
            # A depot's "Ouverture" may as well be a year, or its weekdays.
            is_loose = name == "Depots" and column.name in HOURS and phrase != column.name
            is_loose |= (name, column.name) == ("Drivers", "start")  # or of the contract
            entry = _Entry(rank, column, phrase.startswith("?") or is_loose)
            for key in [f"~{column.kind}"] if phrase == "~" else keys_of(phrase):
                index.setdefault(key, entry)
    return index
