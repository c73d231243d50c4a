"""An entry of the postcode list."""

from typing import NamedTuple


class Place(NamedTuple):
    country: str
    postcode: str  # empty for a whole town that has several
    town: str
    region: str
    lat: float
    lon: float

    def __str__(self) -> str:
        name = f"{self.postcode} {self.town}".strip()
        return ", ".join(filter(None, [name, self.region, self.country]))
