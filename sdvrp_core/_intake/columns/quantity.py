"""How much is to be brought: open over ordered, and a weight over a count or a price."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from functools import partial
from itertools import combinations

from sdvrp_core._intake.cells.grid import Measured, column_of, text_of
from sdvrp_core._intake.cells.numbers import split_unit
from sdvrp_core._intake.cells.units import FOREIGN, LITRES, unit_named
from sdvrp_core._intake.columns.candidate import Candidate, Verdict, best
from sdvrp_core._intake.columns.derived import (
    PACK_SIZE,
    in_packs,
    less,
    numbers,
    times,
    with_unit_column,
)
from sdvrp_core._intake.columns.units import says_packaging, says_weight
from sdvrp_core._intake.vocabulary.headers import LOOSE, stated_unit

_MONEY = re.compile("pric|preis|prix|prezzo|precio|currenc|wahrung|devise|valuta|vat$|tax|mwst")
_AMOUNT = re.compile(
    "qty|quantit|qte|qta|menge|cantidad|weight|gewicht|poids|peso|^mass"
    "|^(abruf|abgerufen|calloff|calledoff)$"
)
# Weights that are no part of an order.
_OTHER_AMOUNT = re.compile(
    "silo|stock|bestand|lager|hand|capa[cz]|kapaz|tar[ea]|m(in|ax)|limit|toler|co2|last|year|ytd"
    "|month|jahr|monat|annu|contra|kontra|vertrag|cost|kost|cout|rate|freight|fracht|valu|wert"
    "|chf|eur|usd|gbp|pack|pal|bag|sac|truck|vehic|payload|gross|brut|av(g|er)|percent"
    "|surch|zuschlag|margin|fee|discount|rabatt"
)
_RATE = re.compile(r"[%$€£]|/ ?(t|kg|m3|km)|(?i: (per|pro|par|je) | to$)")
_MOST_PAIRED = 20
_SHARE = re.compile(rf"\d|trailer|anhang|remorque|{_OTHER_AMOUNT.pattern}")  # of silos or trucks
_BALANCE = ("balance", "bal", "pending", "solde", "left")
_LEAST_ORDER_KG, _LEAST_LOAD_KG, _HALF_LOAD_KG, _MOST_LOAD_KG = 200, 3_000, 15_000, 45_000


class _Evidence(IntEnum):
    """That a column holds weights, the strongest first."""

    WEIGHED = 0  # it has a unit of weight
    CALLED_WEIGHT = 1
    BARE = 2
    COUNTED = 3  # it has a unit of pieces or of volume


def weigh_quantities(rivals: list[Candidate], every: list[Candidate]) -> Verdict:
    """The best of the rivals, and whatever else in the sheet could change the amount."""
    options, why = _among_rivals(rivals, every)
    first, loads = options[0], next((it for it in every if it.role == "count"), None)
    if loads and first.has("each") and not first.parts:
        return Verdict([times(first, loads)])
    options = [
        *options,
        *_unknown_amounts(first, every),
        *_two_parts(first, every),
        *_packs(first, every),
    ]
    return Verdict([*_rests(first, options, every), *options, *_maybe_each(first, loads)], why)


def agree(one: Candidate, other: Candidate) -> bool:
    """Whether two columns give the same amounts, but for rounding."""
    return all(
        a == b or (a and b and math.isclose(a, b, rel_tol=0.005))
        for a, b in zip(one.values, other.values, strict=True)
    )


def _among_rivals(rivals: list[Candidate], every: list[Candidate]) -> Verdict:
    """Sizes and prices are no amounts."""
    if len(rivals) > 1 and any(_evidence(it) == _Evidence.WEIGHED for it in rivals):
        rivals = [it for it in rivals if not _is_size(it)]
    money = [it for it in rivals if _may_be_money(it, rivals)]
    if money == rivals and _has_prices(money[0], every):
        return Verdict([replace(money[0], tags=money[0].tags | {"doubted"})])
    amounts = [it for it in rivals if it not in money] or money
    if len(amounts) == 1:
        return Verdict(amounts, "A weight counts, and not a price." if money else "")
    return _among_amounts(amounts)


def _among_amounts(amounts: list[Candidate]) -> Verdict:
    """Each is the weight of a row, a count, or the weight of one piece or load."""
    each = [it for it in amounts if it.has("each")]
    totals = [it for it in amounts if it not in each] or each
    filled = [it for it in totals if it.has("open") or any(numbers(it))] or totals
    weights = [it for it in filled if _is_weight(it)]
    counts = [it for it in filled if it not in weights]
    if weights and counts:
        return _weight_or_count(_best_of(weights), counts)
    options = _best_of(filled)
    if counts and each and totals != each:
        return Verdict([times(each[0], options[0]), *(options if _is_bare(options[0]) else ())])
    return Verdict(options, "What is still open counts." if options[0].has("open") else "")


def _best_of(amounts: list[Candidate]) -> list[Candidate]:
    """Among weights, or among counts. What is open cannot be more than what was ordered."""

    def merit(it: Candidate) -> tuple[int, ...]:
        return it.has("gross"), _evidence(it), not it.has("open"), it.has("base"), it.rank >= LOOSE

    options = best(amounts, merit)
    first = options[0]
    whole = [it for it in amounts if not it.tags and _evidence(it) == _evidence(first)][:1]
    if first.has("open") and whole and (first.key in _BALANCE or _exceeds(first, whole[0])):
        return options + whole
    return options


def _weight_or_count(weights: list[Candidate], counts: list[Candidate]) -> Verdict:
    weight, count = weights[0], _best_of(counts)[0]
    if agree(weight, count):
        return Verdict([weight] if weight.values == count.values else [weight, count])
    # The weight is that of the whole order, of which a part may have gone.
    is_rest = count.has("open") and not weight.has("open")
    if is_rest and (_is_bare(count) or any(numbers(it) != numbers(count) for it in counts)):
        is_whole = any(agree(weight, it) for it in counts)
        return Verdict([count] if is_whole else [count, *weights])
    if _weighs_them_all(weight, count):
        return Verdict(weights, "A weight counts, and not a number of loads or pieces.")
    options = [*weights, count] if _is_bare(count) else [*weights]
    if weight.unit in (None, "kg", "lb") and not re.search("total|gesamt", weight.key):
        options.append(times(replace(weight, unit=weight.unit or "kg"), count))
    return Verdict(options)


def _unknown_amounts(first: Candidate, every: list[Candidate]) -> Iterator[Candidate]:
    """Under unknown headers: the weight of a bare count, what is open, or what has gone."""
    for it in every:
        if it.column or _OTHER_AMOUNT.search(it.key) or _MONEY.search(it.key):
            continue
        unit = stated_unit("mass", it.label)
        if not (unit or _AMOUNT.search(it.key)) or unit == FOREIGN or _RATE.search(it.label):
            continue
        it = _like(first, it, unit)
        if not any(kg and kg >= _LEAST_ORDER_KG for kg in it.values) or agree(it, first):
            continue
        pairs = zip(it.values, first.values, strict=True)
        is_part = not any(part and whole and part > whole for part, whole in pairs)
        if not _is_weight(first) and (unit or says_weight(it)):
            yield it
        elif is_part and not first.has("open"):
            yield from (it, less(first, it))


def _two_parts(first: Candidate, every: list[Candidate]) -> Iterator[Candidate]:
    """Two unknown columns that add up to it are what has gone and what is open, in any language."""
    unknown = [it for it in every if not it.column and not _SHARE.search(it.key)]
    unknown = [it for it in unknown if it.all_are(split_unit)][:_MOST_PAIRED]
    if first.has("open") or len(unknown) < 2:
        return
    top = partial(column_of, first.content.rows[:50])
    found = {it: [n or 0 for n in numbers(it, top)] for it in (first, *unknown)}
    for pair in combinations([it for it in unknown if any(found[it])], 2):
        rows = zip(found[first], *map(found.__getitem__, pair), strict=True)
        if all(math.isclose(whole, one + other) for whole, one, other in rows):
            yield from (_like(first, it) for it in pair)


def _like(first: Candidate, it: Candidate, unit: str | None = None) -> Candidate:
    """An unknown column as a quantity, in the first one's unit unless it has its own."""
    it = it.as_role(first.role, unit=unit or first.unit)
    return it if unit or first.unit_at is None else with_unit_column(it, first.unit_at)


def _packs(first: Candidate, every: list[Candidate]) -> Iterator[Candidate]:
    """A quantity that is no weight may count the packs of a column that says "25 kg bag"."""
    for it in every:
        is_size = not it.column and says_packaging(it) and any(map(PACK_SIZE.search, it.texts))
        if is_size and not _is_weight(first) and not first.parts:
            yield in_packs(first, it)


def _rests(first: Candidate, options: list[Candidate], every: list[Candidate]) -> list[Candidate]:
    """The quantity less what has been delivered or cancelled, or less both."""
    if first.has("open"):
        return []
    # Odoo calls what has been delivered "Delivery Quantity".
    done = [it for it in every if it.role == "delivered"]
    done = [
        it for it in (*done, *(it for it in options[1:] if it.has("delivery"))) if any(numbers(it))
    ]
    rests = [less(first, it) for it in done]
    return [*rests, less(rests[0], done[1])] if len(done) > 1 else rests


def _maybe_each(first: Candidate, loads: Candidate | None) -> list[Candidate]:
    """Beside a number of loads, 28 t may be the weight of each."""
    if loads is None:
        return []
    pairs = [(kg, n) for kg, n in zip(first.values, loads.values, strict=True) if kg and n]
    fit_a_truck = all(kg <= _MOST_LOAD_KG for kg, _ in pairs)
    is_odd_as_total = any(kg / n < _HALF_LOAD_KG < kg for kg, n in pairs)
    return [times(first, loads)] if fit_a_truck and is_odd_as_total else []


def _unit_of(it: Candidate) -> str | None:
    """As its cells, its column of units or its header state it; FOREIGN if any row's is."""
    cells = dict.fromkeys(it.read(lambda index: column_of(it.content.rows[:500], index)))
    suffixes = {parts[1] for cell in cells if (parts := split_unit(text_of(cell))) and parts[1]}
    suffixes |= {cell.unit for cell in cells if isinstance(cell, Measured)}
    units = {unit_named("mass", suffix) or FOREIGN for suffix in suffixes}
    return FOREIGN if FOREIGN in units else min(units, default=it.unit)


def _evidence(it: Candidate) -> _Evidence:
    unit = _unit_of(it)
    if unit is None:
        return _Evidence.CALLED_WEIGHT if says_weight(it) else _Evidence.BARE
    return _Evidence.COUNTED if unit == FOREIGN or unit in LITRES else _Evidence.WEIGHED


def _is_weight(it: Candidate) -> bool:
    return _evidence(it) <= _Evidence.CALLED_WEIGHT


def _is_bare(it: Candidate) -> bool:
    return _evidence(it) == _Evidence.BARE


def _is_size(it: Candidate) -> bool:
    """ "Mass" is also German for a size, and such small numbers weigh no load."""
    is_bare = it.key in ("mass", "masse") and _is_bare(it)
    return is_bare and all((kg or 0) < _LEAST_LOAD_KG for kg in it.values)


def _exceeds(part: Candidate, whole: Candidate) -> bool:
    return any(a and b and a > b for a, b in zip(numbers(part), numbers(whole), strict=True))


def _may_be_money(it: Candidate, rivals: list[Candidate]) -> bool:
    if it.key.endswith(_BALANCE):
        return any(_exceeds(it, other) for other in rivals)
    return "amount" in it.key and _unit_of(it) in (None, FOREIGN)


def _has_prices(amount: Candidate, every: list[Candidate]) -> bool:
    has_cents = any(re.fullmatch(r"[\d.,' ]{3,}[.,]\d\d", text) for text in amount.texts)
    return has_cents or bool(amount.tags) or any(_MONEY.search(it.key) for it in every)


def _weighs_them_all(weight: Candidate, count: Candidate) -> bool:
    """Whether the weights are those of so many loads, bags or cubic metres, and not of one."""
    pairs = {(n, kg) for n, kg in zip(numbers(count), weight.values, strict=True) if n and kg}
    each = [kg / n for n, kg in pairs]
    counts, weights = {n for n, _ in pairs}, {kg for _, kg in pairs}
    if not pairs or (len(counts) > 1 and len(weights) == 1):
        return False
    are_whole = all(n == int(n) for n in counts)
    if are_whole and all(_LEAST_LOAD_KG <= kg <= _MOST_LOAD_KG for kg in each):
        return True
    if _evidence(count) == _Evidence.COUNTED:
        # A line in tonnes may stand among lines of bags; a bag weighs a round number of kg.
        return _unit_of(count) in LITRES or all(
            kg >= 300 or abs(kg - 5 * round(kg / 5)) <= 0.02 * kg for kg in each
        )
    return len(counts) > 1 and max(each) < 1.01 * min(each)
