"""A study in a few sentences."""

from collections.abc import Collection, Iterator

from sdvrp_core._domain.recommendation import best_value
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.words.amounts import percent
from sdvrp_core._present.words.contrast import Option, gain_and_price, hardly_differ, per_tonne
from sdvrp_core._present.words.names import in_a_sentence
from sdvrp_core._present.words.recommendation import reason, verdict
from sdvrp_core._studies.report.totals import (
    FEWEST,
    SHORTEST,
    SIDES,
    against_base,
    change,
    currency,
    daily_prices,
    five_numbers,
    gains,
    has_tonnes,
    sides_of,
    summed,
    total,
)
from sdvrp_core._studies.results import DayResult, Study
from sdvrp_core._studies.scenarios import BASE, Scenario


def headline(study: Study) -> list[str]:
    """The finding first, then what qualifies it."""
    days = list(study.whole().values())
    lines = [*_finding(days)] if days else ["No day has two plans that serve every order."]
    lines += [_scenario_line(study, scenario) for scenario in study.scenarios[1:]]
    if short := [name for name, day in study.solved().items() if not day.whole]:
        lines.append(f"Not in the totals, since orders were left short: {listed(short)}.")
    if broken := [run.day for run, _ in study.failures() if run.scenario == BASE]:
        lines.append(f"{counted(len(broken), 'day')} could not be planned: {listed(broken)}.")
    if study.unfinished:
        runs = len(study.outcomes) + study.unfinished
        lines.append(f"The study is not finished: {study.unfinished:,} of {runs:,} runs are open.")
    return lines


def _finding(days: Collection[DayResult]) -> Iterator[str]:
    options = [
        Option(in_a_sentence(name), summed(days, side), currency(days) or "")
        for name, side in sides_of(days).items()
    ]
    shortest, fewest = options[:2]
    alike = "the plans hardly differ: " * hardly_differ(fewest.totals, shortest.totals)
    does = gain_and_price(fewest, shortest)
    opening = f"Over {counted(len(days), 'day')}, {alike}{fewest.phrase} {does}."
    if has_tonnes(days):
        yield f"{opening} {per_tonne(fewest, shortest)}"
        avoid_renting = any(day.avoids_renting for day in days)
        chosen = options[best_value([o.totals for o in options], avoid_renting=avoid_renting)]
        yield f"{verdict(chosen)} {reason(chosen, options)}"
    else:
        yield opening
        yield (
            "Some results were stored by an earlier version, without their tonnes, so nothing is "
            "compared per tonne or recommended. Another time limit solves those days anew."
        )
    measure, prices = daily_prices(days)
    if len(prices) > 1:
        low, _, middle, _, high = five_numbers(prices)
        yield (
            f"The change in {measure} ranges from {low:+.1%} to {high:+.1%} a day, and is "
            f"{middle:+.1%} on the middle day."
        )
    if winners := [gain.customer for gain in gains(days)[:3] if gain.after < gain.before]:
        yield f"{listed(winners)} {'gain' if len(winners) > 1 else 'gains'} most."


def _scenario_line(study: Study, scenario: Scenario) -> str:
    base, other = against_base(study, scenario)
    parts = []
    if base:
        time = change(*(total(days, SHORTEST, "duration_min") for days in (base, other))) or 0
        pairs = change(*(total(days, FEWEST, "pairs") for days in (base, other))) or 0
        longer = _moved(time, "{} longer than", "{} less time than", "as long as")
        more = _moved(pairs, "{} more", "{} fewer", "just as many")
        longer += " the base"
        if each := change(*(total(days, SHORTEST, "min_per_t") for days in (base, other))):
            longer += f" (per tonne {_moved(each, '{} longer', '{} less', '')})"
        shortest, fewest = map(in_a_sentence, SIDES)
        parts.append(
            f"over {counted(len(base), 'day')}, {shortest} takes {longer}, and {fewest} sends "
            f"customers {more} different trucks"
        )
    if short := [day for day in study.solved(scenario).values() if not day.whole]:
        kg = sum(max(day.shortest.missing_kg, day.fewest.missing_kg) for day in short)
        parts.append(f"up to {tonnes(kg)} stay undelivered on {counted(len(short), 'day')}")
    if failed := sum(run.scenario == scenario for run, _ in study.failures()):
        parts.append(f"{counted(failed, 'day')} could not be planned")
    return f"{scenario.name}: {'; '.join(parts) or 'there is no day to compare'}."


def _moved(share: float, up: str, down: str, level: str) -> str:
    return (up if share > 0 else down if share < 0 else level).format(percent(share))
