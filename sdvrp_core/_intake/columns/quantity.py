"""How much is to be brought: open over ordered, and a weight over a count or a price."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from sdvrp_core._intake.cells.grid import Cell, Fault, Measured, text_of
from sdvrp_core._intake.cells.numbers import number_text, readings, split_unit
from sdvrp_core._intake.cells.units import FOREIGN, LITRES, Nominal, unit_named
from sdvrp_core._intake.columns.candidate import DOUBTED, Candidate, CellsAt, Verdict, best
from sdvrp_core._intake.layout.headers import stated_unit
from sdvrp_core._intake.layout.spread import UNIT, with_unit
from sdvrp_core._intake.schema.column import Column
from sdvrp_core._intake.schema.values import read_values

_WEIGHT = re.compile("weight|wt$|^wun|gewi|gewe|^gew|poids|peso")
_MONEY = re.compile("pric|preis|prix|prezzo|precio|currenc|wahrung|devise|valuta|vat$|tax|mwst")
_AMOUNT = re.compile("qty|quantit|qte|qta|menge|cantidad|weight|gewicht|poids|peso|^mass")
# Weights that are no part of an order.
_OTHER_AMOUNT = re.compile(
    "silo|stock|bestand|lager|hand|capa[cz]|kapaz|tar[ea]|m(in|ax)|limit|toler|co2|last|year|ytd"
    "|month|jahr|monat|annu|contra|kontra|vertrag|cost|kost|cout|rate|freight|fracht|value|wert"
    "|chf|eur|usd|gbp|pack|pal|bag|sac|truck|vehic|payload|gross|brut|av(g|er)|percent"
    "|surch|zuschlag|margin|fee|discount|rabatt"
)
_BALANCE = ("balance", "bal", "pending", "solde", "left")
_PACKAGING = re.compile("pack|gebinde|conditionn|embal|imball|confez|envase|bag|sac|unit|uom|einh")
_PACK_SIZE = re.compile(r"\d+(?:[.,]\d+)? ?(?:kg|lbs?|t)\b", re.IGNORECASE)
_LOOSE = 1000
_LEAST_KG = 200
_LOAD_KG = (3_000, 45_000)
_WEIGHED, _CALLED_WEIGHT, _BARE, _COUNTED = range(4)


def with_units(amounts: list[Candidate], units: list[Candidate]) -> list[Candidate]:
    """Give each amount the column of units that goes with it, or the unit of its like."""
    weights = [it for it in amounts if _is_weight(it)]
    found = []
    for it in amounts:
        like = [other for other in amounts if _is_weight(other) == _is_weight(it)]
        own = [unit for unit in units if _goes_with(unit, it, amounts, weights)]
        # The base unit is that of the stock, so a sales unit that no other amount has goes first.
        sold = [u for u in own if not _is_base(u) and all(u.index != a.index + 1 for a in amounts)]
        if sold and not _is_base(it) and not _is_weight(it):
            own = [unit for unit in own if unit.by_hand or not _is_base(unit)]
        if own:
            unit = min(own, key=lambda u: (u.rank >= 0, abs(u.index - it.index - 0.6)))
            it = replace(it, unit_at=unit.index, combine=with_unit_column)
        elif it.unit is None and it.tags & {"open", "done", "confirmed"} and "amount" not in it.key:
            stated = (o.unit for o in like if o.rank < _LOOSE and not _is_bare_unit(o))
            it = replace(it, unit=next(filter(None, stated), None))
        found.append(it)
    return found


def weigh_quantities(candidates: list[Candidate], sheet: list[Candidate]) -> Verdict:
    """`sheet` has all the sheet's columns, with the delivered quantity and the number of loads."""
    options, why = _weigh(candidates, sheet)
    first = options[0]
    options = [*options, *_strangers(first, sheet), *_in_packs(first, sheet)]
    if "open" not in first.tags:
        done = [it for it in sheet if it.role == "delivered"]
        # Odoo calls what has been delivered "Delivery Quantity".
        done += [it for it in options[1:] if "delivery" in it.tags]
        done = [it for it in done if any(_numbers(it))]
        rests = [_combined(first, "less", it) for it in done]
        rests += [_combined(rests[0], "less", it) for it in done[1:2]]
        options = rests + options
    for loads in [it for it in sheet if it.role == "count"][:1]:
        pairs = [(kg, n) for kg, n in zip(first.values, loads.values, strict=True) if kg and n]
        if all(kg <= _LOAD_KG[1] for kg, _ in pairs) and any(kg / n < 15e3 < kg for kg, n in pairs):
            options = [*options, _combined(first, "times", loads)]
    return Verdict(options, why)


def _strangers(first: Candidate, sheet: list[Candidate]) -> Iterator[Candidate]:
    """Amounts under unknown headers: the weight of a bare count, what is open, or what has gone."""
    is_weighed = _evidence(first) <= _CALLED_WEIGHT
    for it in sheet:
        if it.column or _OTHER_AMOUNT.search(it.key) or _MONEY.search(it.key):
            continue
        unit = stated_unit("mass", it.label)
        is_amount = unit or _AMOUNT.search(it.key)
        if (
            not is_amount
            or unit == FOREIGN
            or re.search(r"[%$€£]|/ ?(t|kg|m3|km)|(?i: (per|pro|par|je) | to$)", it.label)
        ):
            continue
        it = replace(it, column=first.column, unit=unit or first.unit)
        if not unit and first.unit_at is not None:
            it = replace(it, unit_at=first.unit_at, combine=with_unit_column)
        if not any(kg and kg >= _LEAST_KG for kg in it.values) or agree(it, first):
            continue
        if not is_weighed and (unit or _is_weight(it)):
            yield it
        elif "open" not in first.tags and not any(
            part and whole and part > whole
            for part, whole in zip(it.values, first.values, strict=True)
        ):
            yield from (it, _combined(first, "less", it))


def _in_packs(first: Candidate, sheet: list[Candidate]) -> Iterator[Candidate]:
    """A quantity that is no weight may count the packs of a column that says "25 kg bag"."""
    for it in sheet if _evidence(first) >= _BARE and not first.helpers else ():
        if not it.column and _PACKAGING.search(it.key) and any(map(_PACK_SIZE.search, it.texts)):
            packs = replace(it, column=Column(UNIT, "text", ""))
            yield replace(_combined(first, "times", packs), combine=_packed)


def _packed(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    """A row with no size, such as one in bulk, keeps its own quantity."""
    count, packs = it.helpers
    assert count.column is not None
    anything = replace(count.column, allowed=(0, math.inf), usual=(0.1, 2000), whole=False)
    found = (_PACK_SIZE.search(text_of(cell)) for cell in cells_at(packs.index))
    sizes = [size[0] if size else "" for size in found]
    kg = read_values(anything, sizes).by_cell
    rows = zip(count.read(cells_at), _numbers(count, cells_at), sizes, strict=True)
    return [
        _scaled(kg[size], n) if isinstance(kg[size], int | float) and n is not None else cell
        for cell, n, size in rows
    ]


def _weigh(candidates: list[Candidate], sheet: list[Candidate]) -> Verdict:
    if any(_evidence(it) == _WEIGHED for it in candidates):
        candidates = [it for it in candidates if not _is_measure(it)]
    money = [it for it in candidates if _may_be_money(it, candidates)]
    if money == candidates and _has_prices(money[0], sheet):
        return Verdict([replace(money[0], tags=money[0].tags | {DOUBTED})])
    amounts = [it for it in candidates if it not in money] or money
    each = [it for it in amounts if "each" in it.tags]
    amounts = [it for it in amounts if it not in each] or each
    if len(amounts) == 1 and not each:
        return Verdict(amounts, "A weight counts, and not a price." * bool(money))
    amounts = [it for it in amounts if "open" in it.tags or any(_numbers(it))] or amounts
    weights = [it for it in amounts if _evidence(it) <= _CALLED_WEIGHT]
    counts = [it for it in amounts if it not in weights]
    if weights and counts:
        return _weight_or_count(_best_of(weights), counts)
    if counts and each and each[0] not in counts:
        counts = _best_of(counts)
        times = _combined(each[0], "times", counts[0])
        return Verdict([times] + counts * (_evidence(counts[0]) == _BARE))
    options = _best_of(amounts)
    return Verdict(options, "What is still open counts." * ("open" in options[0].tags))


def _best_of(amounts: list[Candidate]) -> list[Candidate]:
    """Among weights, or among counts. What is open cannot be more than what was ordered."""
    options = best(amounts, lambda it: ("gross" in it.tags, _evidence(it), _stage(it)))
    first = options[0]
    whole = [it for it in amounts if not it.tags and _evidence(it) == _evidence(first)][:1]
    if "open" in first.tags and whole and (first.key in _BALANCE or _exceeds(first, whole[0])):
        return options + whole
    return options


def _weight_or_count(weights: list[Candidate], counts: list[Candidate]) -> Verdict:
    weight, count = weights[0], _best_of(counts)[0]
    is_bare = _evidence(count) == _BARE
    if agree(weight, count):
        return Verdict([weight] if weight.values == count.values else [weight, count])
    # The weight is that of the whole order, of which a part may have gone.
    is_rest = "open" in count.tags and "open" not in weight.tags
    if is_rest and (is_bare or any(_numbers(it) != _numbers(count) for it in counts)):
        return Verdict([count] + weights * (not any(agree(weight, it) for it in counts)))
    if _is_count(count, weight):
        return Verdict(weights, "A weight counts, and not a number of loads or pieces.")
    times = _combined(replace(weight, unit=weight.unit or "kg"), "times", count)
    return Verdict([*weights, *[count] * is_bare, *[times] * (weight.unit in (None, "kg", "lb"))])


def _may_be_money(it: Candidate, candidates: list[Candidate]) -> bool:
    if it.key in _BALANCE:
        return any(_exceeds(it, other) for other in candidates)
    return "amount" in it.key and _unit_of(it) in (None, FOREIGN)


def agree(one: Candidate, other: Candidate) -> bool:
    """Whether two columns give the same amounts, but for rounding."""
    return all(
        a == b or (a and b and math.isclose(a, b, rel_tol=0.005))
        for a, b in zip(one.values, other.values, strict=True)
    )


def _exceeds(part: Candidate, whole: Candidate) -> bool:
    return any(a and b and a > b for a, b in zip(_numbers(part), _numbers(whole), strict=True))


def _is_weight(it: Candidate) -> bool:
    return bool(_WEIGHT.search(it.key))


def _is_base(it: Candidate) -> bool:
    return "base" in it.tags or it.key in ("bun", "bme")


def _is_measure(it: Candidate) -> bool:
    """ "Mass" is also German for a size, and such small numbers weigh no load."""
    is_bare = it.key in ("mass", "masse") and _evidence(it) == _BARE
    return is_bare and all((kg or 0) < _LOAD_KG[0] for kg in it.values)


def _is_bare_unit(it: Candidate) -> bool:
    return unit_named("mass", it.label) is not None


def _goes_with(
    unit: Candidate, it: Candidate, amounts: list[Candidate], weights: list[Candidate]
) -> bool:
    is_next = unit.index == it.index + 1
    if ("base" in unit.tags) != ("base" in it.tags) and not is_next:
        return False
    if it.unit and any(not other.unit for other in amounts) and not is_next:
        return False
    if len(weights) in (0, len(amounts)):
        return not _is_weight(unit) or bool(weights)
    follows_weight = any(unit.index == weight.index + 1 for weight in weights)
    return _is_weight(it) == (_is_weight(unit) or follows_weight)


def with_unit_column(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    assert it.unit_at is not None
    return list(map(with_unit, cells_at(it.index), cells_at(it.unit_at)))


def _unit_of(it: Candidate) -> str | None:
    """As its cells, its column of units or its header state it; FOREIGN if any row's is."""
    cells = dict.fromkeys(it.read(lambda index: [row.at(index) for row in it.rows[:500]]))
    suffixes = {parts[1] for cell in cells if (parts := split_unit(text_of(cell))) and parts[1]}
    suffixes |= {cell.unit for cell in cells if isinstance(cell, Measured)}
    units = {unit_named("mass", suffix) or FOREIGN for suffix in suffixes}
    return FOREIGN if FOREIGN in units else min(units, default=it.unit)


def _evidence(it: Candidate) -> int:
    unit = _unit_of(it)
    if unit is None:
        return _CALLED_WEIGHT if _is_weight(it) else _BARE
    return _COUNTED if unit == FOREIGN or unit in LITRES else _WEIGHED


def _stage(it: Candidate) -> tuple[bool, bool, bool]:
    return "open" not in it.tags, "base" in it.tags, it.rank >= _LOOSE


def _numbers(it: Candidate, cells_at: CellsAt | None = None) -> list[float | None]:
    """The bare numbers. A count of 1.200 is more likely 1200 than 1.2, but 2,000 is 2 loads."""
    cells = (cells_at or it.cells_at)(it.index)
    found = {c: readings((split_unit(text_of(c)) or ("",))[0]) for c in set(cells)}
    marks = {mark for options in found.values() if len(options) == 1 for mark in options}
    numbers = {}
    for cell, options in found.items():
        whole = [n for mark, n in options.items() if mark in marks or (not marks and n == int(n))]
        numbers[cell] = min(whole or options.values(), default=None)
    return [numbers[cell] for cell in cells]


def _is_count(count: Candidate, weight: Candidate) -> bool:
    """Whether the weights are those of so many loads, bags or cubic metres, and not of one."""
    pairs = {(n, kg) for n, kg in zip(_numbers(count), weight.values, strict=True) if n and kg}
    each = [kg / n for n, kg in pairs]
    counts, weights = {n for n, _ in pairs}, {kg for _, kg in pairs}
    if not pairs or (len(counts) > 1 and len(weights) == 1):
        return False
    if all(n == int(n) for n in counts) and all(_LOAD_KG[0] <= kg <= _LOAD_KG[1] for kg in each):
        return True
    if _evidence(count) == _COUNTED:
        # A line in tonnes may stand among lines of bags; a bag weighs a round number of kg.
        return _unit_of(count) in LITRES or all(
            kg >= 300 or abs(kg - 5 * round(kg / 5)) <= 0.02 * kg for kg in each
        )
    return len(counts) > 1 and max(each) < 1.01 * min(each)


def _has_prices(amount: Candidate, sheet: list[Candidate]) -> bool:
    has_cents = any(re.fullmatch(r"[\d.,' ]{3,}[.,]\d\d", text) for text in amount.texts)
    return has_cents or bool(amount.tags) or any(_MONEY.search(it.key) for it in sheet)


def _combined(amount: Candidate, how: str, other: Candidate) -> Candidate:
    combine = _less if how == "less" else _times
    label = f"{amount.label} {how} {other.label}"
    return replace(amount, label=label, helpers=(amount, other), combine=combine)


def _less(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    ordered, done = it.helpers
    assert ordered.column is not None
    anything = replace(ordered.column, allowed=(0, math.inf), required=False, whole=False)
    cells, gone = ordered.read(cells_at), done.read(cells_at)
    kg, unit, _ = read_values(anything, cells, ordered.unit)
    gone_kg = read_values(anything, gone, done.unit or unit).by_cell
    rest: list[Cell] = []
    for cell, other in zip(cells, gone, strict=True):
        whole, part = kg[cell], gone_kg[other] or 0
        if isinstance(part, Fault) or not isinstance(whole, int | float) or not whole:
            rest.append(part if isinstance(part, Fault) else cell)
        else:
            rest.append(_scaled(whole, max(0, 1 - part / whole)))
    return rest


def _times(it: Candidate, cells_at: CellsAt) -> list[Cell]:
    each, count = it.helpers
    assert each.column is not None
    anything = replace(each.column, allowed=(0, math.inf), usual=(0.1, 45_000), whole=False)
    cells = each.read(cells_at)
    kg = read_values(
        anything, cells, each.unit or (None if count.role == "count" else "kg")
    ).by_cell
    return [
        _scaled(kg[cell], n) if isinstance(kg[cell], int | float) and n is not None else ""
        for cell, n in zip(cells, _numbers(count, cells_at), strict=True)
    ]


def _scaled(kg: float, factor: float) -> str:
    amount, unit = (kg.amount, kg.unit) if isinstance(kg, Nominal) else (kg, "kg")
    return f"{number_text(round(amount * factor, 6))} {unit}"
