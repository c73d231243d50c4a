"""The columns that got no role: what each may be, and what the table lacks without them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.cells.units import FOREIGN
from sdvrp_core._intake.columns.candidate import Candidate, Known
from sdvrp_core._intake.columns.order_lists import is_other_date
from sdvrp_core._intake.columns.status import is_alarming, selecting_role
from sdvrp_core._intake.drafts.draft import ROW, DraftTable
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.reference import holds
from sdvrp_core._intake.schema.roles import ROW_ROLES, roles_of
from sdvrp_core._intake.schema.values import is_flag
from sdvrp_core._intake.vocabulary.headers import match_header, nearest_column, stated_unit

_MOST_LISTED = 40


def guesses(table: Table, unread: list[Candidate], taken: set[str], known: Known) -> dict[str, str]:
    """By header, what the cells look like. A guess is shown to the user, and never acted on."""
    free, found = [it for it in unread if it.texts], {}

    def guess(name: str, merit: Callable[[Candidate], float]) -> None:
        if name not in taken and name in roles_of(table):
            it = max(free, key=merit, default=None)
            if it and merit(it) > 0:
                found[it.label] = name
                free.remove(it)

    def share(it: Candidate, pattern: str) -> float:
        return sum(bool(re.fullmatch(pattern, text)) for text in it.texts) / len(it.texts)

    def variety(it: Candidate) -> float:
        return len(it.content.raw) / len(it.content.rows)

    def as_name(it: Candidate) -> float:
        is_text = share(it, r".*[^\W\d]{3}.*") > 0.5 and not it.holds_dates
        return is_text * (2 - share(it, r".*\d.*") + variety(it) - it.index / 10_000)

    def as_amount(it: Candidate, name: str) -> float:
        column = table.column(name)
        if not any(map(split_unit, it.texts[:5])) or not it.fits(column):
            return 0
        has_unit = stated_unit(column.kind, it.label) not in (None, FOREIGN)
        is_code = variety(it) == 1 and share(it, r"\d+") == 1 and (it.index == 0)
        return 3 + 4 * has_unit + share(it, r".*[^\W\d]") - 2 * is_code + it.index / 10_000

    for it in list(free):
        match = match_header(table.name, it.label)
        if selecting_role(it) or is_alarming(it):
            free.remove(it)  # it must stay free to select rows
        elif (near := match.column if match and not match.weak else _near(it)) and near not in (
            *taken,
            *found.values(),
        ):
            found[it.label] = near
            free.remove(it)
    taken = taken | set(found.values())
    guess("customer", lambda it: it.share_in(known.customers) - 0.3)
    guess("product", lambda it: it.share_in(known.products) - 0.3)
    guess("date", lambda it: it.holds_dates and not is_other_date(it))
    taken |= set(found.values())
    for column in sorted(table.columns, key=lambda column: not column.unit):
        if column.required and column.unit:
            guess(column.name, partial(as_amount, name=column.name))
        elif column.required:
            guess(column.name, lambda it: as_name(it) or (table.name != "Orders") / (2 + it.index))
    if table.name == "Orders":
        guess("order", lambda it: (it.index < 2 and variety(it) > 0.9) * share(it, r"\S*\d\S*"))
        guess("postcode", lambda it: share(it, r"\d{4,5}|\d\d-\d{3}") == 1)
        guess("product", as_name)
    return found


def missing_columns(
    draft: DraftTable,
    lacking: list[str],
    row: int | None,
    unread: list[Candidate],
    guessed: dict[str, str],
) -> Problem:
    message = f"The column {lacking[0]} of {draft.name} is missing."
    if len(lacking) > 1:
        message = f"The columns {listed(lacking)} of {draft.name} are missing."
    near = next((it.label for it in unread if [_near(it)] == lacking), None)
    if near:
        message += f" If {quoted(near)} is meant, say so or rename it."
    elif unread:
        message += f" Say what these columns hold, or rename them: {_headers_of(unread)}."
    else:
        message += " Add it." if len(lacking) == 1 else " Add them."
    if draft.sheet not in ("", draft.name):
        message += f" If the sheet does not hold {draft.name}, rename or delete it."
    problem = draft.problem(message, row, kind="missing_column")
    return replace(problem, guesses=tuple(guessed.items()))


def _headers_of(columns: list[Candidate]) -> str:
    return listed((quoted(it.label) for it in columns), _MOST_LISTED)


def left_out(draft: DraftTable, unread: list[Candidate]) -> Iterator[Problem]:
    """Nothing that might have been data is passed over in silence."""
    unknown: list[Candidate] = []
    dates: list[Candidate] = []
    for it in [it for it in unread if not _lies_beside(draft, it)]:
        match = match_header(draft.name, it.label)
        match = None if match and match.column in ROW_ROLES else match
        if match and not it.column and match.column not in draft.headers and it.texts:
            column = roles_of(it.table)[match.column]
            wanted = holds(column)
            message = (
                f"It was left out: it counts as {column.name} only if its cells fit ({wanted})."
            )
            yield draft.problem(f"{message} If that is meant, correct them.", None, it.label)
        elif (near := _near(it)) and near not in draft.headers:
            message = f"It was left out. If it means {near}, rename it."
            yield draft.problem(message, None, it.label, "near_column")
        else:
            (dates if draft.name == "Orders" and it.holds_dates else unknown).append(it)
    if dates:
        yield draft.problem(f"Not taken for the day of delivery: {_headers_of(dates)}.")
    if unknown:
        some = "columns were" if len(unknown) > 1 else "column was"
        names = listed((quoted(it.label) for it in unknown), most=12)
        yield draft.problem(f"The unknown {some} left out: {names}.")


def _lies_beside(draft: DraftTable, it: Candidate) -> bool:
    """It has no header, and holds only what is no row of the table, such as the heads of pages."""
    if it.is_headed:
        return False
    filled = {str(row.number) for row in it.content.rows if row.at(it.index) != ""}
    return not any(row[ROW] in filled for row in draft.rows)


def _near(it: Candidate) -> str | None:
    """The column that its header may be a misspelling of, if its cells fit that."""
    table = it.table
    name = None if match_header(table.name, it.label) else nearest_column(table.name, it.label)
    column = roles_of(table).get(name or "")
    if column is None or not it.texts:
        return name
    are_no_names = it.holds_dates or it.all_are(is_flag) or it.all_match(r"\d\d?:\d\d.*")
    if column.kind in ("name", "text") and are_no_names:
        return None
    is_figure = column.unit and it.all_are(split_unit)
    return name if is_figure or it.fits(column) else None
