"""A study in a few sentences."""

from collections.abc import Collection, Iterator

from sdvrp_core._domain.words import counted, hours, listed, tonnes
from sdvrp_core._present.words.amounts import kilograms, money, percent
from sdvrp_core._studies.report.totals import (
    FEWEST,
    SHORTEST,
    against_base,
    change,
    currency,
    five_numbers,
    gains,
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
    def extra(figure: str) -> float | None:
        before, after = total(days, SHORTEST, figure), total(days, FEWEST, figure)
        return None if before is None or after is None else after - before

    def share(figure: str) -> float:
        return change(total(days, SHORTEST, figure), total(days, FEWEST, figure)) or 0

    trucks = _moved(share("pairs"), "{} more", "{} fewer", "just as many")
    time = _moved(share("duration_min"), "{} longer", "{} less time", "just as long")
    yield (
        f"Over {counted(len(days), 'day')}, the fewest-trucks plans send customers {trucks} "
        f"different trucks, and take {time}."
    )
    parts = [_amount(extra("duration_min") or 0, hours(abs(extra("duration_min") or 0)), "work")]
    if (cost := extra("cost")) is not None:
        parts.append(_amount(cost, money(abs(cost), currency(days) or ""), "cost"))
    if (co2 := extra("co2_kg")) is not None:
        parts.append(_amount(co2, kilograms(abs(co2)), "CO2"))
    yield f"In all, that is {listed(parts)}."
    if len(days) > 1:
        low, _, middle, _, high = five_numbers([day.price for day in days])
        yield (
            f"The change in duration ranges from {low:+.1%} to {high:+.1%} a day, and is "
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
        parts.append(
            f"over {counted(len(base), 'day')}, the shortest-duration plans take {longer} the "
            f"base, and the fewest-trucks plans send {more} different trucks"
        )
    if short := [day for day in study.solved(scenario).values() if not day.whole]:
        kg = sum(max(day.shortest.missing_kg, day.fewest.missing_kg) for day in short)
        parts.append(f"up to {tonnes(kg)} stay undelivered on {counted(len(short), 'day')}")
    if failed := sum(run.scenario == scenario for run, _ in study.failures()):
        parts.append(f"{counted(failed, 'day')} could not be planned")
    return f"{scenario.name}: {'; '.join(parts) or 'there is no day to compare'}."


def _moved(share: float, up: str, down: str, level: str) -> str:
    return (up if share > 0 else down if share < 0 else level).format(percent(share))


def _amount(value: float, words: str, noun: str) -> str:
    return f"{words} {'more' if value > 0 else 'less'} {noun}" if value else f"the same {noun}"
