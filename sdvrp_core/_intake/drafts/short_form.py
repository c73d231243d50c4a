"""The least that a company must say to plan an order list: its factory and its trucks."""

from collections.abc import Sequence

from sdvrp_core._intake.cells.grid import text_of
from sdvrp_core._intake.cells.numbers import degrees
from sdvrp_core._intake.drafts.draft import Draft, DraftTable
from sdvrp_core._intake.layout.spread import split_pair

FACTORY = "Factory"


def with_company(
    draft: Draft, *, factory: str, trucks: Sequence[tuple[int, float]], country: str = ""
) -> Draft:
    """Add Depots and Trucks; an empty answer leaves its table as it is.

    `factory` is a postcode, a town, both, or "lat, lon". `trucks` are (how many, capacity in kg).
    """
    if factory.strip():
        depot = {"depot": FACTORY, "kind": "factory", "country": country} | _place(factory.strip())
        draft = draft.with_table(DraftTable(name="Depots")).with_rows("Depots", [depot])
    capacities = [kg for count, kg in trucks for _ in range(count)]
    if capacities:
        rows = [{"truck": f"T{n:02d}", "capacity_kg": kg} for n, kg in enumerate(capacities, 1)]
        draft = draft.with_table(DraftTable(name="Trucks")).with_rows("Trucks", rows)
    return draft


def _place(text: str) -> dict[str, str]:
    lat, lon = map(text_of, split_pair("coordinates", text))
    if degrees(lat) is not None and degrees(lon) is not None:
        return {"lat": lat, "lon": lon}
    postcode, town = map(text_of, split_pair("postcode_town", text))
    return {"postcode": postcode, "town": town}
