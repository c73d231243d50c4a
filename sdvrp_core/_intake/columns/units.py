"""Columns of units, and the amounts that each goes with."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress, pairwise

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import quoted, words
from sdvrp_core._intake.cells.units import FOREIGN, TON, unit_named
from sdvrp_core._intake.columns.candidate import Beside, Candidate
from sdvrp_core._intake.columns.derived import PACK_SIZE, numbers, with_unit_column
from sdvrp_core._intake.drafts.dialogue import NEITHER, Dialogue
from sdvrp_core._intake.schema.roles import UNIT, UNIT_COLUMN, roles_of
from sdvrp_core._intake.vocabulary.headers import LOOSE

_WEIGHT = re.compile("weight|wt$|^wun|gewi|gewe|^gew|poids|peso")
_PRICE = re.compile(r"pric|preis|prix|prezzo|precio|cond|rate|tarif|^per$|^pro$")
_PACKAGING = re.compile("pack|gebinde|conditionn|embal|imball|confez|envase|bag|sac|unit|uom|einh")
_IN_UNIT = re.compile(  # "All weights are in pounds"
    r"(?:quantit|qty|weight|(?:amounts|figures)(?!.* pounds)"
    r"|gewicht|menge|angaben|poids|pes[io]|cantidad)\w*"
    r"(?: \w+){0,2}? (?:in|en) ([^\W\d]+3?)(?: ([^\W\d]+))?",
    re.IGNORECASE,
)
_FEWEST_BAGS = 45  # a bare quantity up to this is rather a load in tonnes
_OTHER_KINDS = ("duration", "distance", "clock", "window", "density", "emission", "mileage")


def says_weight(it: Candidate) -> bool:
    return bool(_WEIGHT.search(it.key))


def says_packaging(it: Candidate) -> bool:
    return bool(_PACKAGING.search(it.key))


def _no_units(it: Candidate, beside: Beside) -> Candidate | None:
    """A fleet's "Unit" is the truck's number."""
    if it.role != UNIT or not it.texts or it.all_match(r"[^\W\d]{1,4}\.?"):
        return None
    if any(unit_named("mass", text) for text in it.texts):
        return None
    if it.table.name == "Trucks":
        return it.as_role("truck")
    is_needed = (left := beside.left) and left.kind == "mass" and left.unit is None
    return None if is_needed and it.all_are(str.isalpha) else it.unread()


def _unknown_units(it: Candidate, beside: Beside) -> Candidate | None:
    if it.column or UNIT not in roles_of(it.table) or any(map(_PRICE.search, words(it.label))):
        return None
    if says_packaging(it) and FOREIGN in _named(it) and not any(map(PACK_SIZE.search, it.texts)):
        packed = [unit_named("mass", text or "") == FOREIGN for text in it.values]
        amounts = map(numbers, beside.having("quantity_kg"))
        counts = [n or 0 for own in amounts for n in compress(own, packed)]
        return it.as_role(UNIT, "doubted") if max(counts, default=0) > _FEWEST_BAGS else None
    are_units = it.all_are(lambda text: unit_named("mass", text))
    return it.as_role(UNIT, "doubted") if are_units and _named(it) != {FOREIGN} else None


RULES = (_no_units, _unknown_units)


def with_next_units(every: list[Candidate]) -> list[Candidate]:
    """The unit of a time or a distance stands right behind it, as in "1:30 | PM" or "12 | mi"."""
    found = {it.index: it for it in every}
    for it, unit in pairwise(every):
        if it.kind in _OTHER_KINDS and unit.index == it.index + 1 and unit.role in ("", UNIT):
            named = _named(unit, "clock" if it.kind == "window" else it.kind)
            if named - {FOREIGN} and None not in named:
                found[it.index] = with_unit_column(it, unit.index)
                found[unit.index] = replace(unit, column=UNIT_COLUMN)
    return list(found.values())


def with_weight_units(every: list[Candidate], dialogue: Dialogue) -> list[Candidate]:
    """The unit of a weight may stand anywhere."""
    amounts = [it for it in every if it.kind == "mass"]
    bound = {it.unit_at for it in every}
    free = [it for it in every if it.role == UNIT and it.texts and it.index not in bound]
    free = [it for it in free if amounts and not _is_idle(it, amounts)]
    units = [it for it in free if _is_sure(it, amounts)]
    if doubted := [it for it in free if it not in units]:
        units += _ask(doubted, amounts[0], dialogue)
    return [_with_unit(it, amounts, units) if it in amounts else it for it in every]


def with_noted_unit(
    every: list[Candidate], notes: Iterable[str], dialogue: Dialogue
) -> list[Candidate]:
    """A title or a footnote speaks for the weights that have no unit, or only a bare ton."""
    amounts = [it for it in every if it.kind == "mass"]
    for note in notes if amounts else ():
        said = _IN_UNIT.search(note[:200])
        unit = said and (unit_named("mass", f"{said[1]} {said[2]}") or unit_named("mass", said[1]))
        if not said or not unit or unit == FOREIGN:
            continue
        meant = [it for it in amounts if says_weight(it) and _WEIGHT.match(said[0].lower())]
        lacking = (None, TON) if unit in ("t", "short tons", "long tons") else (None,)
        if bare := [it for it in meant or amounts if it.unit in lacking]:
            for it in bare:
                dialogue.tell(f"It was read as {unit}, as {quoted(note)} says.", column=it.label)
            return [replace(it, unit=unit) if it in bare else it for it in every]
    return every


def _named(it: Candidate, kind: str = "mass") -> set[str | None]:
    return {unit_named(kind, text) for text in it.texts}


def _may_be_codes(it: Candidate) -> bool:
    """Under an unknown header, L, MT or M3 may as well be a size, initials or a zone."""
    return it.has("doubted") and it.is_headed and not _named(it) <= {"kg", "t"}


def _is_idle(it: Candidate, amounts: list[Candidate]) -> bool:
    """The headers state the units, and this column adds nothing to them."""
    named, stated = _named(it), {amount.unit for amount in amounts}
    if stated == {"t"} and TON in named and named <= {"t", TON}:
        return True
    return None not in stated and _may_be_codes(it) and not named & {"kg", "lb"}


def _is_sure(it: Candidate, amounts: list[Candidate]) -> bool:
    """It agrees with the headers, or it gives a unit where they have none."""
    stated = {amount.unit for amount in amounts}
    if it.by_hand or _named(it) <= stated:
        return True
    is_far = it.has("doubted") and all(abs(it.index - amount.index) > 1 for amount in amounts)
    return None in stated and not is_far and not _may_be_codes(it)


def _ask(doubted: list[Candidate], amount: Candidate, dialogue: Dialogue) -> list[Candidate]:
    question, choices = "column of units", [*(it.label for it in doubted), NEITHER]
    units = listed(dict.fromkeys(text for it in doubted for text in it.texts))
    message = f"It holds units ({units}). Say whether they are those of {quoted(amount.label)}."
    answer = dialogue.choose_column(question, message, choices, column=listed(choices[:-1]))
    return [it for it in doubted if it.label == answer]


def _with_unit(it: Candidate, amounts: list[Candidate], units: list[Candidate]) -> Candidate:
    own = [unit for unit in units if _goes_with(unit, it, amounts)]
    # The base unit is that of the stock, so a sales unit that no other amount has goes first.
    sold = [u for u in own if not _is_base(u) and all(u.index != a.index + 1 for a in amounts)]
    if sold and not _is_base(it) and not says_weight(it):
        own = [unit for unit in own if unit.by_hand or not _is_base(unit)]
    if own:  # the nearest, and rather the one behind it
        nearest = min(own, key=lambda u: (not u.by_hand, abs(u.index - it.index), -u.index))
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
