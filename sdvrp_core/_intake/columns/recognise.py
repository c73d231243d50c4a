"""Give each column of a sheet the role that it may play. Several may get the same."""

from dataclasses import replace

from sdvrp_core._intake.cells.grid import Grid, folded
from sdvrp_core._intake.columns import fleets, hours, order_lists, places, status, units
from sdvrp_core._intake.columns.candidate import BY_HAND, Beside, Candidate, Content, Known, Rule
from sdvrp_core._intake.columns.party import days_between
from sdvrp_core._intake.layout.header_row import Header, labels
from sdvrp_core._intake.layout.mapping import Choice
from sdvrp_core._intake.schema.column import Table
from sdvrp_core._intake.schema.roles import UNIT, roles_of
from sdvrp_core._intake.vocabulary.headers import stated_unit

# Each rule in turn looks at every column that the user has not mapped, and most pass over one that
# has a role. So hours come before dates, or a window with its date would pass for a date.
_RULES: dict[str, tuple[Rule, ...]] = {
    "Orders": (*hours.RULES, *order_lists.RULES, *places.RULES),
    "Customers": hours.RULES,
    "Trucks": fleets.RULES,
}
_MOST_DAYS_AHEAD = 120
_FOR_ANY_TABLE: tuple[Rule, ...] = (status.selects_rows, *units.RULES)


def recognise(
    table: Table, grid: Grid, header: Header, choice: Choice, known: Known
) -> list[Candidate]:
    every = _by_header(table, grid, header, choice)
    for rule in (*_RULES.get(table.name, ()), *_FOR_ANY_TABLE):
        for place, it in enumerate(every):
            if not it.by_hand:
                every[place] = rule(it, Beside(it, every, known)) or it
    every = _without_idle_doubts(table, hours.with_joined_windows(every))
    return units.with_next_units(every)


def unknown_columns(table: Table, grid: Grid, header: Header) -> list[Candidate]:
    rows, names = grid.rows[header.body :], labels(grid, header)
    return [Candidate(table, Content(index, label, rows), label) for index, label in names.items()]


def _by_header(table: Table, grid: Grid, header: Header, choice: Choice) -> list[Candidate]:
    """Each column as its header or the user names it, without those that the user left out."""
    roles = roles_of(table)
    chosen = {folded(label): role for label, role in choice.columns.items()}
    chosen_units = {folded(label): unit for label, unit in choice.units.items()}
    found = []
    for it in unknown_columns(table, grid, header):
        role, match = chosen.get(folded(it.label)), header.matches.get(it.index)
        if match and role in (None, match.column):
            it = it.as_role(match.column, *match.tags, rank=match.rank, unit=match.unit)
        elif role and role in roles:
            it = it.as_role(
                role, unit=stated_unit(roles[role].kind, header.texts.get(it.index, ""))
            )
        if it.column and (unit := chosen_units.get(folded(it.label))) in it.column.units:
            it = replace(it, unit=unit)
        if role != "":
            found.append(replace(it, rank=BY_HAND) if role in roles else it)
    return found


def _without_idle_doubts(table: Table, every: list[Candidate]) -> list[Candidate]:
    """Ask only what could change the day; and nothing while the table still needs mapping."""
    roles = {it.role for it in every} | {"truck" for it in every if it.role == "count"}
    is_whole = roles >= set(table.required_columns)
    return [
        it.unread() if it.has("doubted") and not (is_whole and _matters(it, every)) else it
        for it in every
    ]


def _matters(it: Candidate, every: list[Candidate]) -> bool:
    if it.role == UNIT:  # far from the amounts, it only matters to one that has no unit
        amounts = [other for other in every if other.kind == "mass"]
        return any(other.unit is None or other.index + 1 == it.index for other in amounts)
    if it.role == "date":
        # A delivery comes after a date that may be of entry, but not many months after.
        sure = [other for other in every if other.role == "date" and not other.has("doubted")]
        apart = days_between(sure[0], it) if sure else set()
        if apart and (max(apart) <= 0 or min(apart) > _MOST_DAYS_AHEAD):
            return False
        # One date for all rows selects none.
        dates = {date for other in every if other.role == "date" for date in other.values}
        return len(dates - {None}) > 1
    return True
