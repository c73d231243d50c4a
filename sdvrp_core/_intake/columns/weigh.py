"""Give each role of a table at most one column of the sheet, and say why, or ask."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import Grid, folded, quoted, word_set, words
from sdvrp_core._intake.cells.units import unit_named
from sdvrp_core._intake.columns.candidate import DOUBTED, Candidate, Known, Verdict, best
from sdvrp_core._intake.columns.context import in_context
from sdvrp_core._intake.columns.hours import APPOINTED
from sdvrp_core._intake.columns.next_unit import with_next_units
from sdvrp_core._intake.columns.party import weigh_customers, weigh_dates, weigh_places
from sdvrp_core._intake.columns.quantity import agree, weigh_quantities, with_units
from sdvrp_core._intake.drafts.draft import DraftTable
from sdvrp_core._intake.layout.header_row import Header, labels
from sdvrp_core._intake.layout.headers import stated_unit
from sdvrp_core._intake.layout.mapping import ROSTER_DAY
from sdvrp_core._intake.layout.roles import ACTIVE, CANCELLED, STATUS
from sdvrp_core._intake.layout.spread import UNIT, columns_of
from sdvrp_core._intake.layout.vocabulary import DAYS
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.rows.status import alarming
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.tables import ORDERS
from sdvrp_core._intake.schema.values import flag_of

NEITHER = "none"
_DAYS = word_set(DAYS)
_PLACES = ("postcode", "town", "postcode_town", "lat", "lon", "coordinates", "country")
_SPOKEN = {"quantity_kg": "quantity", "capacity_kg": "capacity", "end": "end of the shift"}
_SPOKEN |= {"count": "number of trucks", "date": "delivery date", "order": "order number"}
_SPOKEN |= {"earliest": "earliest start of unloading"}
_KEYS = {"Customers": "customer", "Trucks": "truck", "Depots": "depot", "Drivers": "driver"}


@dataclass
class Columns:
    """What became of each of a sheet's columns."""

    every: list[Candidate]
    taken: dict[str, Candidate] = field(default_factory=dict)  # by role
    selecting: list[Candidate] = field(default_factory=list)  # they say which rows count
    unread: list[Candidate] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    @property
    def read(self) -> dict[int, Column]:
        """By index: those taken, and those that they draw on."""
        parts = [part for it in self.taken.values() for part in (it, *it.helpers)]
        indices = {index for part in parts for index in (part.index, part.unit_at)}
        found = {
            it.index: it.column for it in (*parts, *self.every, *self.taken.values()) if it.column
        }
        return {index: found[index] for index in sorted(found) if index in indices}

    @property
    def roles(self) -> dict[int, str]:
        """By index, as the user is shown them: not those that only fill another's gaps."""
        own = {it.index: role for role, it in self.taken.items()}
        helping = {i: c.name for i, c in self.read.items() if c.name not in self.taken}
        return helping | {it.index: it.role for it in self.selecting if it.role} | own

    @property
    def knows_rest(self) -> bool:
        """Whether the quantity allows for what has been delivered."""
        return any(it.role == "delivered" or "open" in it.tags for it in self.every)


def weigh(
    draft: DraftTable,
    table: Table,
    grid: Grid,
    header: Header,
    choice: Mapping[str, Any],
    known: Known,
) -> Columns:
    every = with_next_units(in_context(table, _candidates(table, grid, header, choice), known))
    result = Columns(every)
    amounts = [it for it in every if it.column and it.column.kind == "mass"]
    amounts = with_units(amounts, _unit_columns(draft, every, amounts, result))
    every = result.every = list(({it.index: it for it in (*every, *amounts)}).values())
    by_role = defaultdict(list)
    for it in every:
        by_role[it.role].append(it)
    result.unread = by_role.pop("", [])
    result.selecting = [it for role in (STATUS, CANCELLED, ACTIVE) for it in by_role.pop(role, [])]
    if table.name in ("Trucks", "Drivers"):
        _take_roster(draft, table, result)
    result.selecting += alarming(table.name, result.unread)
    units = by_role.pop(UNIT, [])
    helping = by_role.pop("delivered", []) + by_role.pop("count", []) if table is ORDERS else []
    for role in sorted(by_role, key=lambda role: role != "customer"):
        verdict = _verdict(table, role, _serious(by_role[role]), result, known)
        _take(draft, role, by_role[role] + helping * (role == "quantity_kg"), verdict, result)
    if "count" in by_role and not result.taken.keys() & {"count", "truck"}:
        result.taken["truck"] = replace(by_role["count"][0], column=table.column("truck"))
    helping *= "quantity_kg" not in by_role
    read = result.read
    result.unread = [it for it in result.unread + units + helping if it.index not in read]
    return result


def _candidates(
    table: Table, grid: Grid, header: Header, choice: Mapping[str, Any]
) -> list[Candidate]:
    """Each column as its header or the user names it, without those that the user left out."""
    columns = {column.name: column for column in columns_of(table)}
    chosen, chosen_units = (
        {folded(label): value for label, value in choice.get(part, {}).items()}
        for part in ("columns", "units")
    )
    rows, found = grid.rows[header.body :], []
    for index, label in labels(grid, header).items():
        it, name = Candidate(index, label, rows), chosen.get(folded(label))
        if (match := header.matches.get(index)) and name in (None, match.column):
            column = columns[match.column]
            it = Candidate(index, label, rows, column, match.rank, match.tags, match.unit)
        elif name in columns:
            unit = stated_unit(columns[name].kind, header.texts.get(index, ""))
            it = replace(it, column=columns[name], unit=unit)
        if it.column and (unit := chosen_units.get(folded(label))) in it.column.units:
            it = replace(it, unit=unit)
        if name != "":
            found.append(replace(it, rank=-1) if name in columns else it)
    return found


def _unit_columns(
    draft: DraftTable, every: list[Candidate], amounts: list[Candidate], result: Columns
) -> list[Candidate]:
    """Those that count. One that is in doubt, or that gainsays the header, is asked about."""
    units, bound = [], {it.unit_at for it in every}
    for it in [it for it in every if it.role == UNIT and it.texts and it.index not in bound]:
        said = {unit_named("mass", text) for text in it.texts}
        stated = {amount.unit for amount in amounts}
        is_unsure = False
        if DOUBTED in it.tags:
            # Under an unknown header, L, MT or M3 may as well be a size, initials or a zone.
            may_be_codes = it.is_headed and not said <= {"kg", "t"}
            if may_be_codes and None not in stated and not said & {"kg", "lb"}:
                continue
            is_unsure = may_be_codes or all(abs(it.index - a.index) > 1 for a in amounts)
        if amounts and not it.by_hand and not said <= stated and (is_unsure or None not in stated):
            question, choices = "column of units", (it.label, NEITHER)
            answer = draft.answer(question, choices)
            if answer is None:
                message = (
                    f"It holds units ({listed(it.texts)}). Say whether they are those of "
                    f"{quoted(amounts[0].label)}."
                )
                result.problems.append(
                    draft.ask(question, message, choices, (), it.label, "column")
                )
            if answer != it.label:
                continue
        units.append(it)
    return units


def _take_roster(draft: DraftTable, table: Table, result: Columns) -> None:
    """Of a column for each weekday, the one that the user names says who is there."""
    days = {it.label: it for it in result.unread if _DAYS.intersection(words(it.label)[:1])}
    if len(days) < 2 or all(flag_of(cell or "") for it in days.values() for cell in it.values):
        return
    question, choices = ROSTER_DAY, [*days, NEITHER]
    answer = draft.answer(question, choices)
    if answer is None:
        message = f"{listed(map(quoted, days))} may say who works on which day. Say which counts."
        result.problems.append(draft.ask(question, message, choices, kind="column"))
        return
    message = f"As was answered, the day of the roster is {quoted(answer)}."
    result.warnings.append(draft.ask(question, message, [c for c in choices if c != answer]))
    if answer in days:
        result.unread = [it for it in result.unread if it.label not in days]
        active = next(column for column in columns_of(table) if column.name == ACTIVE)
        result.selecting.append(replace(days[answer], column=active))


def _serious(rivals: list[Candidate]) -> list[Candidate]:
    """Those that the user chose; else those whose cells are filled, and fit."""
    if len(rivals) == 1:
        return rivals
    filled = [it for it in rivals if it.by_hand] or [it for it in rivals if it.texts] or rivals[:1]
    column = rivals[0].column
    if column is None or column.kind == "mass":  # a count fits no weight, but may be multiplied
        return [it for it in filled if any(c.isdigit() for c in "".join(it.texts))] or filled
    return [it for it in filled if it.fits(column)] or filled


def _verdict(
    table: Table, role: str, rivals: list[Candidate], result: Columns, known: Known
) -> Verdict:
    if rivals[0].by_hand:
        return Verdict(rivals)
    if table.name == "Orders":
        if role == "quantity_kg":
            return weigh_quantities(rivals, result.every)
        if role == "customer" and len(rivals) > 1:
            has_places = any(
                it.role in _PLACES[:-1] and not it.tags & {"buyer", "customer"} and it.texts
                for it in result.every
            )
            return weigh_customers(rivals, known, has_places)
        if role == "product":
            return Verdict(best(rivals, lambda it: (it.share_in(known.products) <= 0.5, it.rank)))
        if role == "date":
            return weigh_dates(rivals)
    if role in _PLACES:
        return weigh_places(rivals, result.taken.get("customer"))
    is_key = role == _KEYS.get(table.name)
    return Verdict(best(rivals, lambda it: (is_key and _repeats(it), it.rank)))


def _repeats(it: Candidate) -> bool:
    names = [name for name in it.values if name]
    return len(set(names)) < len(names)


def _take(
    draft: DraftTable, role: str, rivals: list[Candidate], verdict: Verdict, result: Columns
) -> None:
    options: dict[str, Candidate | None] = {}
    for it in verdict.options:
        if not any(other and _same(it, other) for other in options.values()):
            options[it.label] = it
    first = next(iter(options.values()), None)
    what, is_doubted = _SPOKEN.get(role, role), first and DOUBTED in first.tags
    if is_doubted and role != "quantity_kg":
        options[NEITHER] = None
    if len(options) > 1 or (options and is_doubted):
        question = f"column for {what}"
        if answer := draft.answer(question, list(options)):
            first = options.pop(answer)
            message = f"As was answered, the column for the {what} is {quoted(answer)}."
            result.warnings.append(draft.ask(question, message, options))
        else:
            message = _question(what, [it for it in options.values() if it])
            result.problems.append(draft.ask(question, message, options, kind="column"))
        result.taken |= {role: first} if first else {}
        return
    if first is None:
        return
    result.taken[role] = first
    own = {it.index for it in (first, *first.helpers)}
    passed = [quoted(it.label) for it in rivals if it.index not in own or _is_spare(it, first)]
    if passed or first.helpers or APPOINTED in first.tags:
        message = f"The {what} was read from {quoted(first.label)}"
        message += f", and not from {listed(passed, joint='or')}." if passed else "."
        result.warnings.append(draft.problem(f"{message} {verdict.why}".strip()))


def _is_spare(it: Candidate, taken: Candidate) -> bool:
    """It only fills the gaps of the one that was taken."""
    return it.index != taken.index and len(taken.helpers) == 1


def _same(one: Candidate, other: Candidate) -> bool:
    is_mass = one.column is not None and one.column.kind == "mass"
    return agree(one, other) if is_mass and any(one.values) else one.values == other.values


def _question(what: str, options: list[Candidate]) -> str:
    shown = [
        quoted(it.label) + (f" ({', '.join(it.texts[:2])})" if len(it.helpers) < 2 else "")
        for it in options
    ]
    if len(options) > 1:
        return f"{listed(shown)} could each be the {what}, and they differ. Say which counts."
    if options[0].role == "quantity_kg":
        return f"{shown[0]} may be money. Say that it is the quantity, or map the column that is."
    return f"{shown[0]} may be the {what}. Say whether it is."
