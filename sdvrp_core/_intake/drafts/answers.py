"""Write a form's answers into a draft: a problem's choice, or a company's factory and trucks."""

import re
from collections.abc import Iterable, Mapping, Sequence

from sdvrp_core._intake.cells.grid import quoted, text_of
from sdvrp_core._intake.cells.numbers import degrees
from sdvrp_core._intake.cells.pairs import split_pair
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftRow, DraftTable, in_row_order
from sdvrp_core._intake.problems import InputError, Problem, questions
from sdvrp_core._intake.schema.tables import PLACE, TRUCKS
from sdvrp_core._intake.schema.values import read_values
from sdvrp_core._travel.gazetteer import place_cells

# Their answers change cells. Any other answer is looked up where its question arises.
SETTLED_KINDS = ("name", "unit", "place", "site", "repeat", "above")
NEW_SITE, KNOWN_PLACE = "new site", "known place"
SEPARATE = "separate orders"
FACTORY = "Factory"
FORM_QUESTIONS = {"Depots": "factory", "Trucks": "trucks"}  # what stands in for a missing table
_FLEET = re.compile(r"(\d{1,4}) ?[x×*] ?(.+)")


def settle_answered(draft: Draft, problems: Iterable[Problem]) -> Draft:
    """The draft after each answer that its tables hold; the same object if there is none."""
    for problem in questions(problems):
        choices = () if problem.kind == "name" else problem.choices
        answer = draft.table(problem.table).answer(problem.question, choices)
        if answer and problem.kind in SETTLED_KINDS:
            draft = settle(draft, problem, answer)
    return draft


def settle(draft: Draft, problem: Problem, choice: str) -> Draft:
    """Write the answer to a problem of one of the SETTLED_KINDS into its cells."""
    table = draft.table(problem.table)
    named = [row for row in table.rows if int(row[ROW]) in problem.rows]
    if problem.kind == "place":
        addresses = set(map(_address, named))
        cells = place_cells(choice)
        rows = [row | cells if _address(row) in addresses else row for row in table.rows]
        return draft.with_rows(table.name, rows)
    if problem.kind == "above":  # rows that are left out may bear the date
        every = in_row_order([*table.rows, *(row for _, row in table.left_out)])
        date = ""
        dated = {row[ROW]: (date := row.get("date", date)) for row in every}
        return draft.with_rows(table.name, [row | {"date": dated[row[ROW]]} for row in table.rows])
    if problem.kind == "repeat":
        renamed = {row[ROW]: {"order": f"{row['order']} (row {row[ROW]})"} for row in named}
        return draft.with_rows(table.name, [row | renamed.get(row[ROW], {}) for row in table.rows])
    if problem.kind == "site":
        cells = {"customer": problem.question}
        if choice == KNOWN_PLACE:
            cells = {column.name: "" for column in PLACE}
        rows = [row | cells if int(row[ROW]) in problem.rows else row for row in table.rows]
        return draft.with_rows(table.name, rows)

    column = next((c for c, h in table.headers.items() if h == problem.column), problem.column)
    rows = []
    for row in table.rows:
        text = row.get(column, "")
        if int(row[ROW]) in problem.rows:
            if problem.kind == "name":
                text = _renamed(text, problem.question, choice)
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


def with_company(
    draft: Draft,
    *,
    factory: str,
    trucks: Sequence[tuple[int, float]],
    country: str = "",
    bays: int | str | None = None,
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


def with_typed_company(draft: Draft, answers: Mapping[str, str]) -> Draft:
    """The same from typed answers: `factory`, `country`, `bays`, and `trucks` as "6 x 28 t"."""
    fleet = []
    for part in filter(None, map(str.strip, re.split(r";|\+|, ", answers.get("trucks", "")))):
        count, size = match.groups() if (match := _FLEET.fullmatch(part)) else ("0", "?")
        kg = read_values(TRUCKS.column("capacity_kg"), [size]).by_cell[size]
        if not isinstance(kg, int | float):
            message = f"{quoted(part)} is no fleet. Write the trucks like 6 x 28 t; 2 x 18 t."
            raise InputError([Problem(message)])
        fleet.append((int(count), kg))
    factory, country, bays = (answers.get(name, "") for name in ("factory", "country", "bays"))
    return with_company(draft, factory=factory, trucks=fleet, country=country, bays=bays)


def _place(text: str) -> dict[str, str]:
    lat, lon = map(text_of, split_pair("coordinates", text))
    if degrees(lat) is not None and degrees(lon) is not None:
        return {"lat": lat, "lon": lon}
    postcode, town = map(text_of, split_pair("postcode_town", text))
    return {"postcode": postcode, "town": town}
