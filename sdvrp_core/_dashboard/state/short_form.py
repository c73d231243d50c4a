"""The few facts that turn an order list into a day."""

from typing import NamedTuple

from sdvrp_core._domain.tables import Truck
from sdvrp_core._domain.words import clock
from sdvrp_core._intake.drafts.answers import with_company
from sdvrp_core._intake.drafts.draft import Draft


class Fleet(NamedTuple):
    sizes: tuple[tuple[int, float], ...] = ()  # how many, of how many kg
    start: int = Truck.start
    available_min: int = Truck.available_min
    cost_per_hour: float | None = None


class Factory(NamedTuple):
    place: str = ""
    country: str = ""
    bays: int | None = None


class ShortForm(NamedTuple):
    """An empty part leaves its table as the files have it."""

    factory: Factory = Factory()
    fleet: Fleet = Fleet()

    def applied_to(self, draft: Draft) -> Draft:
        factory, fleet = self
        draft = with_company(
            draft,
            factory=factory.place,
            trucks=fleet.sizes,
            country=factory.country,
            bays=factory.bays,
        )
        if not fleet.sizes:
            return draft
        each = {
            "start": clock(fleet.start),
            "available_min": fleet.available_min,
            "cost_per_hour": fleet.cost_per_hour,
        }
        return draft.with_rows("Trucks", [row | each for row in draft.rows("Trucks")])
