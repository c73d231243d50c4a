"""Write a form's answers into a draft: a problem's choice, or a company's factory and trucks."""

from collections.abc import Sequence

from sdvrp_core._intake.cells.grid import text_of
from sdvrp_core._intake.cells.numbers import degrees
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftRow, DraftTable
from sdvrp_core._intake.layout.spread import split_pair
from sdvrp_core._intake.problems import Problem
from sdvrp_core._travel.gazetteer import look_up

SETTLED_KINDS = ("name", "unit", "place")
FACTORY = "Factory"


def settle(draft: Draft, problem: Problem, choice: str) -> Draft:
    """For the kinds in SETTLED_KINDS. A date is passed to `build_day`; the rest need a mapping."""
    if problem.kind not in SETTLED_KINDS or choice not in problem.choices:
        raise ValueError(f"{choice!r} does not settle this problem")
    table = draft.table(problem.table)
    named = [row for row in table.rows if int(row[ROW]) in problem.rows]
    if problem.kind == "place":
        addresses = set(map(_address, named))
        cells = _place_cells(choice)
        rows = [row | cells if _address(row) in addresses else row for row in table.rows]
        return draft.with_rows(table.name, rows)

    column = next((c for c, h in table.headers.items() if h == problem.column), problem.column)
    rows = []
    for row in table.rows:
        text = row.get(column, "")
        if int(row[ROW]) in problem.rows:
            if problem.kind == "name":
                text = _renamed(text, problem.subject, choice)
            elif (row[ROW], column, text) in table.faults:
                text = f"{text} {choice}"
        rows.append(row | {column: text})
    return draft.with_rows(table.name, rows)


def _renamed(text: str, wrong: str, right: str) -> str:
    """The cell may hold a list of names."""
    if text == wrong:
        return right
    for separator in ";,":
        names = [name.strip() for name in text.split(separator)]
        if wrong in names:
            return f"{separator} ".join(right if name == wrong else name for name in names)
    return text


def _address(row: DraftRow) -> tuple[str | None, ...]:
    """One customer's orders share their site, but two customers' Buchs may differ."""
    return tuple(row.get(column) for column in ("customer", "depot", "postcode", "town"))


def _place_cells(choice: str) -> DraftRow:
    """From "1400 Yverdon-les-Bains, VD, CH"; a town with several postcodes starts with none."""
    name, country = choice.split(", ")[0], choice.split(", ")[-1]
    postcode, _, town = name.partition(" ") if name[0].isdigit() else ("", "", name)
    cells = {"postcode": postcode, "town": town, "country": country}
    found = look_up(postcode, town, country)
    if place := next((place for place in found if str(place) == choice), None):
        cells |= {"lat": str(place.lat), "lon": str(place.lon)} if len(found) > 1 else {}
    return cells


def with_company(
    draft: Draft,
    *,
    factory: str,
    trucks: Sequence[tuple[int, float]],
    country: str = "",
    bays: int | None = None,
) -> Draft:
    """Add Depots and Trucks; an empty answer leaves its table as it is.

    `factory` is a postcode, a town, both, or "lat, lon". `trucks` are (how many, capacity in kg).
    """
    if factory.strip():
        depot = {"depot": FACTORY, "kind": "factory", "country": country, "bays": bays}
        depots = [{**depot, **_place(factory.strip())}]
        draft = draft.with_table(DraftTable(name="Depots")).with_rows("Depots", depots)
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
