"""Give each role of a table at most one column of the sheet, and say why, or ask."""

from dataclasses import dataclass, field

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.columns.candidate import Candidate, Known, Verdict, best
from sdvrp_core._intake.columns.fleets import with_roster
from sdvrp_core._intake.columns.party import weigh_customers, weigh_dates, weigh_places
from sdvrp_core._intake.columns.places import PLACES
from sdvrp_core._intake.columns.quantity import agree, weigh_quantities
from sdvrp_core._intake.columns.status import is_alarming
from sdvrp_core._intake.columns.units import with_weight_units
from sdvrp_core._intake.drafts.dialogue import LEAVE_OUT, NEITHER, Dialogue
from sdvrp_core._intake.schema.column import Column, Table
from sdvrp_core._intake.schema.roles import SELECTING, STATUS, UNIT
from sdvrp_core._intake.schema.tables import DRIVERS, ORDERS, TRUCKS

_SPOKEN = {
    "quantity_kg": "quantity",
    "capacity_kg": "capacity",
    "end": "end of the shift",
    "start": "start of the shift",
    "closed": "closed span",
    "count": "number of trucks",
    "date": "delivery date",
    "order": "order number",
    "earliest": "earliest start of unloading",
}
_KEYS = {"Customers": "customer", "Trucks": "truck", "Depots": "depot", "Drivers": "driver"}


@dataclass
class Columns:
    """What became of each of a sheet's columns."""

    every: list[Candidate]
    taken: dict[str, Candidate] = field(default_factory=dict)  # by role
    selecting: list[Candidate] = field(default_factory=list)  # they say which rows count
    unread: list[Candidate] = field(default_factory=list)

    @property
    def read(self) -> dict[int, Column]:
        """By index: those taken, and those that they draw on."""
        parts = [part for it in self.taken.values() for part in it.sources]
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
        return any(it.role == "delivered" or it.has("open") for it in self.every)


def weigh(table: Table, every: list[Candidate], known: Known, dialogue: Dialogue) -> Columns:
    every = with_weight_units(every, dialogue)
    if table in (TRUCKS, DRIVERS):
        every = with_roster(every, dialogue)
    columns = Columns(every)
    # In orders, these only bear on the quantity.
    helping = [it for it in every if table is ORDERS and it.role in ("delivered", "count")]
    roles = dict.fromkeys(it.role for it in every if it not in helping)
    for role in sorted(roles, key=lambda role: role != "customer"):  # the place depends on it
        if role in ("", UNIT, *SELECTING):
            continue
        rivals = [it for it in every if it.role == role]
        verdict = _verdict(_serious(rivals), columns, known)
        if taken := _settle(
            role, verdict, rivals + helping if role == "quantity_kg" else rivals, dialogue
        ):
            columns.taken[role] = taken
    if "count" in roles and not columns.taken.keys() & {"count", "truck"}:
        columns.taken["truck"] = next(it for it in every if it.role == "count").as_role("truck")
    columns.selecting = _selecting(columns, dialogue)
    spare = [it for it in every if it.role in ("", UNIT)] + (
        [] if "quantity_kg" in roles else helping
    )
    read = columns.read.keys() | {it.index for it in columns.selecting}
    columns.unread = [it for it in spare if it.index not in read]
    return columns


def _selecting(columns: Columns, dialogue: Dialogue) -> list[Candidate]:
    """A state may also stand in a remark, or be typed into a name: "K2 (in workshop)"."""
    found = [it for role in SELECTING for it in columns.every if it.role == role]
    others = [it for it in columns.every if not it.role]
    names = [
        it.unread() for role, it in columns.taken.items() if role in ("order", "truck", "driver")
    ]
    # Once a word in a full column has left a row out, its other words are states too.
    known = [it for it in others if dialogue.has_answered(it.label, LEAVE_OUT) and all(it.values)]
    found += [it.as_role(STATUS, "answered") for it in known]
    return found + [it for it in others + names if it not in known and is_alarming(it)]


def _serious(rivals: list[Candidate]) -> list[Candidate]:
    """Those that the user chose; else those whose cells are filled, and fit."""
    if len(rivals) == 1:
        return rivals
    filled = [it for it in rivals if it.by_hand] or [it for it in rivals if it.texts] or rivals[:1]
    if rivals[0].kind == "mass":  # a count fits no weight, but may be multiplied
        return [it for it in filled if any(c.isdigit() for c in "".join(it.texts))] or filled
    return [it for it in filled if it.fits()] or filled


def _verdict(rivals: list[Candidate], columns: Columns, known: Known) -> Verdict:
    table, role = rivals[0].table, rivals[0].role
    if rivals[0].by_hand:
        return Verdict(rivals)
    if table is ORDERS and role == "quantity_kg":
        return weigh_quantities(rivals, columns.every)
    if table is ORDERS and role == "customer":
        return weigh_customers(rivals, columns.every, known)
    if table is ORDERS and role == "product":
        return Verdict(best(rivals, lambda it: (it.share_in(known.products) <= 0.5, it.rank)))
    if role == "date":
        return weigh_dates(rivals)
    if role in (*PLACES, "country"):
        return weigh_places(rivals, columns.taken.get("customer"))
    is_key = role == _KEYS.get(table.name)
    return Verdict(best(rivals, lambda it: (is_key and _repeats(it), it.rank)))


def _repeats(it: Candidate) -> bool:
    names = [name for name in it.values if name]
    return len(set(names)) < len(names)


def _settle(
    role: str, verdict: Verdict, rivals: list[Candidate], dialogue: Dialogue
) -> Candidate | None:
    options: list[Candidate] = []
    for it in verdict.options:
        if not any(_same(it, other) for other in options):
            options.append(it)
    if not options:
        return None
    first, what = options[0], _SPOKEN.get(role, role)
    if len(options) > 1 or first.has("doubted"):
        return _ask(what, options, dialogue)
    used = {it.index for it in (first.sources if first.has("moved") else (first, *first.parts))}
    passed = [quoted(it.label) for it in rivals if it.index not in used]
    if passed or len(first.sources) > 1 or first.has("appointed"):
        message = f"The {what} was read from {quoted(first.label)}"
        message += f", and not from {listed(passed, joint='or')}." if passed else "."
        dialogue.tell(f"{message} {verdict.why}".strip())
    return first


def _same(one: Candidate, other: Candidate) -> bool:
    is_weight = one.kind == "mass" and any(one.values)
    return agree(one, other) if is_weight else one.values == other.values


def _ask(what: str, options: list[Candidate], dialogue: Dialogue) -> Candidate | None:
    """Until there is an answer, the first stands in."""
    first, question = options[0], f"column for {what}"
    choices: dict[str, Candidate | None] = {it.label: it for it in options}
    if first.has("doubted") and first.role != "quantity_kg":
        choices[NEITHER] = None
    message = _doubt(what, options)
    answer = dialogue.choose_column(question, message, list(choices), f"column for the {what}")
    return first if answer is None else choices[answer]


def _doubt(what: str, options: list[Candidate]) -> str:
    shown = [
        quoted(it.label) + (f" ({', '.join(it.texts[:2])})" if not it.parts else "")
        for it in options
    ]
    if len(options) > 1:
        return f"{listed(shown)} could each be the {what}, and they differ. Say which counts."
    if options[0].role == "quantity_kg":
        return f"{shown[0]} may be money. Say that it is the quantity, or map the column that is."
    return f"{shown[0]} may be the {what}. Say whether it is."
