"""An entry of the postcode list."""

from typing import NamedTuple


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
