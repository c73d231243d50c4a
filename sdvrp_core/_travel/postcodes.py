"""The postcode file: two sorted lists, searched without being parsed."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from zipfile import ZipFile

from sdvrp_core._files import DATA

POSTCODES = DATA / "postcodes.zip"
PLACES = "places.tsv"  # postcode, country, town, region, lat, lon
NAMES = "names.tsv"  # town_key, then the line numbers in PLACES


class Place(NamedTuple):
    country: str
    postcode: str  # of its middle, where a town has several
    town: str
    region: str
    lat: float
    lon: float

    def __str__(self) -> str:
        region = "" if self.town.endswith(self.region) else self.region
        return ", ".join(filter(None, [f"{self.postcode} {self.town}", region, self.country]))


def with_postcode(postcode: str) -> list[Place]:
    return [_place(line) for line in _starting(PLACES, postcode + "\t")]


def named(prefix: str) -> Iterator[tuple[str, Place]]:
    """Each (key, place) whose key starts so; end the prefix with a tab for the whole key."""
    for line in _starting(NAMES, prefix):
        key, *numbers = line.split("\t")
        yield from ((key, _place(_lines(PLACES)[int(number)])) for number in numbers)


def keys_starting(prefix: str) -> list[str]:
    return [line.partition("\t")[0] for line in _starting(NAMES, prefix)]


def _starting(member: str, prefix: str) -> list[str]:
    lines = _lines(member)
    return lines[bisect_left(lines, prefix) : bisect_left(lines, prefix + "\U0010ffff")]


@cache
def _lines(member: str) -> list[str]:
    with ZipFile(POSTCODES) as archive:
        return archive.read(member).decode().split("\n")


def _place(line: str) -> Place:
    postcode, country, town, region, lat, lon = line.split("\t")
    return Place(country, postcode, town, region, float(lat), float(lon))
