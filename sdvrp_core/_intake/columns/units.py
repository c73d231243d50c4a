"""Columns of units, and the amounts that each goes with."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import quoted, words
from sdvrp_core._intake.cells.units import FOREIGN, TON, unit_named
from sdvrp_core._intake.columns.candidate import Beside, Candidate
from sdvrp_core._intake.columns.derived import PACK_SIZE, with_unit_column
from sdvrp_core._intake.drafts.dialogue import Dialogue
from sdvrp_core._intake.layout.mapping import NEITHER
from sdvrp_core._intake.schema.roles import UNIT, UNIT_COLUMN, roles_of
from sdvrp_core._intake.vocabulary.headers import LOOSE

_WEIGHT = re.compile("weight|wt$|^wun|gewi|gewe|^gew|poids|peso")
_PRICE = re.compile(r"pric|preis|prix|prezzo|precio|cond|rate|tarif|^per$|^pro$")
_PACKAGING = re.compile("pack|gebinde|conditionn|embal|imball|confez|envase|bag|sac|unit|uom|einh")
_IN_UNIT = re.compile(  # "All weights are in pounds"
    r"(?:quantit|qty|weight|amounts|figures|gewicht|menge|angaben|poids|pes[io]|cantidad)\w*"
    r"(?: \w+){0,2}? (?:in|en) ([^\W\d]+3?)(?: ([^\W\d]+))?",
    re.IGNORECASE,
)
_OTHER_KINDS = ("duration", "distance", "clock", "density", "emission", "mileage")


def says_weight(it: Candidate) -> bool:
    return bool(_WEIGHT.search(it.key))


def says_packaging(it: Candidate) -> bool:
    return bool(_PACKAGING.search(it.key))


def _no_units(it: Candidate, _: Beside) -> Candidate | None:
    """A fleet's "Unit" is the truck's number."""
    if it.role != UNIT or not it.texts or it.all_match(r"[^\W\d]{1,4}\.?"):
        return None
    if any(unit_named("mass", text) for text in it.texts):
        return None
    return it.as_role("truck") if it.table.name == "Trucks" else it.unread()


def _unknown_units(it: Candidate, _: Beside) -> Candidate | None:
    if it.column or UNIT not in roles_of(it.table) or any(map(_PRICE.search, words(it.label))):
        return None
    if says_packaging(it) and FOREIGN in _named(it) and not any(map(PACK_SIZE.search, it.texts)):
        return it.as_role(UNIT, "doubted")  # a bare quantity may count these bags
    are_units = it.all_are(lambda text: unit_named("mass", text))
    return it.as_role(UNIT, "doubted") if are_units and _named(it) != {FOREIGN} else None


RULES = (_no_units, _unknown_units)


def with_next_units(every: list[Candidate]) -> list[Candidate]:
    """The unit of a time or a distance stands right behind it, as in "1:30 | PM" or "12 | mi"."""
    found = {it.index: it for it in every}
    for it, unit in pairwise(every):
        if it.kind in _OTHER_KINDS and unit.index == it.index + 1 and unit.role in ("", UNIT):
            named = _named(unit, it.kind)
            if named - {FOREIGN} and None not in named:
                found[it.index] = with_unit_column(it, unit.index)
                found[unit.index] = replace(unit, column=UNIT_COLUMN)
    return list(found.values())


def with_weight_units(every: list[Candidate], dialogue: Dialogue) -> list[Candidate]:
    """The unit of a weight may stand anywhere."""
    amounts = [it for it in every if it.kind == "mass"]
    bound = {it.unit_at for it in every}
    free = [it for it in every if it.role == UNIT and it.texts and it.index not in bound]
    units = [it for it in free if _counts(it, amounts, dialogue)]
    return [_with_unit(it, amounts, units) if it in amounts else it for it in every]


def with_noted_unit(
    every: list[Candidate], notes: Iterable[str], dialogue: Dialogue
) -> list[Candidate]:
    """A title or a footnote speaks for the weights whose headers state no unit."""
    bare = [it for it in every if it.kind == "mass" and it.unit in (None, TON)]
    for note in notes if bare else ():
        said = _IN_UNIT.search(note[:200])
        unit = said and (unit_named("mass", f"{said[1]} {said[2]}") or unit_named("mass", said[1]))
        if unit and unit != FOREIGN:
            dialogue.tell(f"Amounts with no unit were read as {unit}, as {quoted(note)} says.")
            return [replace(it, unit=unit) if it in bare else it for it in every]
    return every


def _named(it: Candidate, kind: str = "mass") -> set[str | None]:
    return {unit_named(kind, text) for text in it.texts}


def _counts(it: Candidate, amounts: list[Candidate], dialogue: Dialogue) -> bool:
    """A column of units that is in doubt, or that gainsays the header, is asked about."""
    named, stated = _named(it), {amount.unit for amount in amounts}
    is_needed, is_unsure = None in stated, False
    if stated == {"t"} and named <= {"t", TON}:  # the header says which ton
        return TON not in named
    if it.has("doubted"):
        # Under an unknown header, L, MT or M3 may as well be a size, initials or a zone.
        may_be_codes = it.is_headed and not named <= {"kg", "t"}
        if may_be_codes and not is_needed and not named & {"kg", "lb"}:
            return False
        is_unsure = may_be_codes or all(abs(it.index - a.index) > 1 for a in amounts)
    if not amounts or it.by_hand or named <= stated or (is_needed and not is_unsure):
        return True
    message = (
        f"It holds units ({listed(it.texts)}). Say whether they are those of "
        f"{quoted(amounts[0].label)}."
    )
    choices = (it.label, NEITHER)
    return dialogue.ask("column of units", message, choices, (), it.label, "column") == it.label


def _with_unit(it: Candidate, amounts: list[Candidate], units: list[Candidate]) -> Candidate:
    own = [unit for unit in units if _goes_with(unit, it, amounts)]
    # The base unit is that of the stock, so a sales unit that no other amount has goes first.
    sold = [u for u in own if not _is_base(u) and all(u.index != a.index + 1 for a in amounts)]
    if sold and not _is_base(it) and not says_weight(it):
        own = [unit for unit in own if unit.by_hand or not _is_base(unit)]
    if own:  # the nearest, and rather the one behind it
        nearest = min(own, key=lambda unit: (not unit.by_hand, abs(unit.index - it.index - 0.6)))
        return with_unit_column(it, nearest.index)
    if it.unit is None and it.has("open", "done", "confirmed") and "amount" not in it.key:
        # "Open qty" beside "Qty (t)" is in tonnes too; beside "Tonnes" it need not be.
        like = [o for o in amounts if says_weight(o) == says_weight(it) and o.rank < LOOSE]
        stated = [o.unit for o in like if o.unit and not unit_named("mass", o.label)]
        return replace(it, unit=stated[0]) if stated else it
    return it


def _goes_with(unit: Candidate, it: Candidate, amounts: list[Candidate]) -> bool:
    if unit.index != it.index + 1:
        is_for_another = it.unit and any(not other.unit for other in amounts)
        if is_for_another or unit.has("base") != it.has("base"):
            return False
    weights = [other for other in amounts if says_weight(other)]
    if len(weights) in (0, len(amounts)):
        return not says_weight(unit) or bool(weights)
    follows_weight = any(unit.index == weight.index + 1 for weight in weights)
    return says_weight(it) == (says_weight(unit) or follows_weight)


def _is_base(it: Candidate) -> bool:
    return it.has("base") or it.key in ("bun", "bme")
