"""One plan against another in sentences, for a day or summed over many.

Amounts are differences of rounded figures, so that they are the very ones that the tables show.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sdvrp_core._domain.figures import Totals
from sdvrp_core._domain.words import counted, hours, listed, tonnes
from sdvrp_core._present.words.amounts import kilograms, money, percent, tonnage

_SLIGHT_GAIN, _SLIGHT_PRICE = 0.05, 0.01


class Option(NamedTuple):
    phrase: str  # its name within a sentence
    totals: Totals
    currency: str


class _Clause(NamedTuple):
    change: float  # lower is better
    words: str


def change(after: float | None, before: float | None) -> float:
    return round(after / before - 1, 9) if after is not None and before else 0


def hardly_differ(one: Totals, other: Totals) -> bool:
    prices = ("duration_min", "cost", "delivered_kg")
    return (
        abs(change(one.pairs, other.pairs)) < _SLIGHT_GAIN
        and all(abs(change(getattr(one, p), getattr(other, p))) <= _SLIGHT_PRICE for p in prices)
        and one.trucks_rented == other.trucks_rented
    )


def are_level(subject: Option, base: Option, *, with_co2: bool = False) -> bool:
    return not any(clause.change for clause in _clauses(subject, base, with_co2))


def gain_and_price(subject: Option, base: Option, *, with_co2: bool = False) -> str:
    """What the subject does better, and then what it does worse."""
    clauses = list(_clauses(subject, base, with_co2))
    better = [clause.words for clause in clauses if clause.change < 0]
    worse = [clause.words for clause in clauses if clause.change > 0]
    level = [clause.words for clause in clauses[:2] if clause.change == 0]
    if better and worse:
        return f"{listed(better + level)}, but {listed(worse)}"
    return listed(better + worse + level)


def time_and_money(subject: Option, base: Option) -> str:
    """Such as "25 min and CHF 40 more"; empty where both are the same."""
    minutes, cost = _more(subject, base, "duration_min"), _more(subject, base, "cost")
    amounts = [(minutes, hours(abs(minutes or 0))), (cost, money(abs(cost or 0), base.currency))]
    more = [words for amount, words in amounts if amount and amount > 0]
    less = [words for amount, words in amounts if amount and amount < 0]
    return listed(f"{listed(each)} {way}" for each, way in ((more, "more"), (less, "less")) if each)


def per_tonne(subject: Option, base: Option) -> str:
    """The price once the tonnes are allowed for. It follows a sentence about the subject."""
    ours, theirs = subject.totals, base.totals
    kg = tonnage(ours).delivered_kg - tonnage(theirs).delivered_kg
    time, cost = change(ours.min_per_t, theirs.min_per_t), _more(subject, base, "cost_per_t", 2)
    prices = [_moved(time, percent(time), "takes {} longer", "is {} quicker", "takes as long")]
    if cost is not None:
        amount = money(abs(cost), base.currency, cents=True)
        prices.append(_moved(cost, amount, "costs {} more", "costs {} less", "costs the same"))
    delivers = _moved(kg, tonnes(abs(kg)), "{} more", "{} less", "the same tonnes")
    is_mixed = time * (cost or 0) < 0
    price = (" but " if is_mixed else " and ").join(prices)
    # More tonnes explain a lower price per tonne, never a higher one.
    link = "and" if is_mixed else "yet" if kg * (time or cost or 0) > 0 else "so"
    return f"It delivers {delivers}, {link} per tonne it {price}."


def alone(option: Option) -> str:
    """Such as "6 h 30 min of truck time and CHF 390 for 75 t"."""
    totals = option.totals
    spent = [f"{hours(totals.duration_min)} of truck time"]
    spent += [] if totals.cost is None else [money(totals.cost, option.currency)]
    return f"{listed(spent)} for {tonnes(tonnage(totals).delivered_kg)}"


def tonnes_line(options: Sequence[Option]) -> str:
    """Why plans that all serve the same orders deliver different tonnes."""
    (phrase, first), *others = [(option.phrase, tonnage(option.totals)) for option in options]
    every = [first, *(other for _, other in others)]
    ways = {
        "remainder_kg": "leaves {} for another day",
        "surplus_kg": "delivers {} beyond the orders",
    }
    told = [way for way in ways if any(getattr(each, way) for each in every)] or list(ways)
    does = listed(ways[way].format(tonnes(getattr(first, way))) for way in told)
    more = "".join(
        f"; {name} {listed(tonnes(getattr(other, way)) for way in told)}" for name, other in others
    )
    if others and all(other == first for _, other in others):
        phrase, more = "each plan", ""
    return f"Of the {tonnes(first.ordered_kg)} ordered, {phrase} {does}{more}."


def _clauses(subject: Option, base: Option, with_co2: bool) -> Iterator[_Clause]:
    gain = change(subject.totals.pairs, base.totals.pairs)
    trucks = _moved(gain, percent(gain), "{} more", "{} fewer", "as many")
    yield _Clause(gain, f"sends customers {trucks} different trucks")
    minutes = _more(subject, base, "duration_min") or 0
    time = _moved(minutes, hours(abs(minutes)), "{} longer", "{} less", "as long")
    yield _Clause(minutes, f"takes {time}")
    if cost := _more(subject, base, "cost"):
        amount = money(abs(cost), base.currency)
        yield _Clause(cost, _moved(cost, amount, "costs {} more", "costs {} less"))
    if with_co2 and (kg := _more(subject, base, "co2_kg")):
        yield _Clause(kg, _moved(kg, kilograms(abs(kg)), "emits {} more CO2", "emits {} less CO2"))
    # Rented trucks weigh more in the objectives, so a plan may win on both by renting.
    if rented := subject.totals.trucks_rented - base.totals.trucks_rented:
        trucks = counted(abs(rented), "more truck" if rented > 0 else "fewer truck")
        yield _Clause(rented, f"rents {trucks}")


def _more(subject: Option, base: Option, figure: str, digits: int = 0) -> float | None:
    ours, theirs = getattr(subject.totals, figure), getattr(base.totals, figure)
    if None in (ours, theirs) or ("cost" in figure and subject.currency != base.currency):
        return None
    return float(round(round(ours, digits) - round(theirs, digits), digits))


def _moved(by: float, amount: str, up: str, down: str, level: str = "") -> str:
    return (up if by > 0 else down if by < 0 else level).format(amount)
