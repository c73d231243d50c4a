"""Match names across tables. Case and spacing do not count; a near miss is only suggested."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

from rapidfuzz import fuzz, process

from sdvrp_core._intake.cells.grid import folded

_SAME_SIGNS = str.maketrans("\u2019\u2018\u00b4`\u2013\u2014\u2011", "''''---")
_MOST_SEARCHES = 500  # keeps the time linear when a whole file names strangers


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name.translate(_SAME_SIGNS)).casefold().split())


def closest(name: str, names: Iterable[str]) -> str | None:
    found = process.extractOne(
        name, list(names), scorer=fuzz.ratio, processor=folded, score_cutoff=75
    )
    return found[0] if found else None


def _as_number(key: str) -> str | None:
    """Spreadsheets turn the id 007 into 7 or 7.0."""
    match = key[:1].isdecimal() and re.fullmatch(r"0*(\d+)(?:\.0)?", key)
    return match[1] if match else None


class Names:
    """The names that a table defines."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._by_key: dict[str, str] = {}
        self._by_number: dict[str | None, list[str]] = {}
        self._exact: set[str] = set()
        self._suggested: dict[str, str | None] = {}
        for name in names:
            self.add(name)

    def add(self, name: str) -> str:
        """The name as it was first spelt."""
        key = name_key(name)
        if key not in self._by_key:
            self._by_key[key] = name
            self._exact.add(name)
            self._by_number.setdefault(_as_number(key), []).append(name)
        return self._by_key[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_key.values())

    def find(self, name: str, *, exactly: bool = False) -> str | None:
        """The name as its table spells it. Unless `exactly`, 7 also finds the only 007."""
        if name in self._exact:
            return name
        key = name_key(name)
        if key in self._by_key:
            return self._by_key[key]
        number = None if exactly else _as_number(key)
        same = self._by_number.get(number, []) if number else []
        return same[0] if len(same) == 1 else None

    def suggest(self, name: str) -> str | None:
        if name not in self._suggested and len(self._suggested) < _MOST_SEARCHES:
            found = process.extractOne(
                folded(name), self._folded, scorer=fuzz.ratio, score_cutoff=70
            )
            self._suggested[name] = found[2] if found else None
        return self._suggested.get(name)

    def misspelt(self, name: str) -> bool:
        """Whether it looks like a slip of the pen. T21 beside T12 is another truck."""
        near = self.suggest(name)
        return (
            near is not None
            and re.findall(r"\d", near) == re.findall(r"\d", name)
            and fuzz.ratio(folded(near), folded(name)) >= 75
        )

    def split(self, text: str) -> list[str]:
        """The names in "a; b". Other separators count only where they part known names."""
        pieces, names = text.split(";"), []
        while pieces:
            # A name may itself hold a semicolon.
            lengths = range(min(len(pieces), 4), 1, -1)
            length = next((n for n in lengths if self.find(";".join(pieces[:n]))), 1)
            names += self._parted(";".join(pieces[:length]).strip())
            del pieces[:length]
        return names

    def _parted(self, text: str) -> list[str]:
        if not self.find(text):
            for separator in ",|/+ ":
                parts = [part.strip() for part in text.split(separator) if part.strip()]
                known = [part for part in parts if self.find(part)]
                if known and (separator == "," or known == parts):
                    return parts
        return [text] if text else []

    @cached_property
    def _folded(self) -> dict[str, str]:
        return {name: folded(name) for name in self._by_key.values()}
