"""Results as Markdown: the study's table for each method, and a summary of the ratios."""

import csv
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from statistics import fmean, median
from typing import Any

Result = dict[str, Any]
Known = dict[tuple[str, str], float]

BEST_KNOWN = Path(__file__).parents[1] / "best_known.csv"
NAMES = {
    "printed": "study as printed, SCIP",
    "highs": "compact MIP, HiGHS",
    "cp-sat": "compact MIP, CP-SAT",
    "three-stage": "three-stage",
    "joint": "joint",
}
_NOTHING = "–"


def report(results: Sequence[Result]) -> str:
    with BEST_KNOWN.open(encoding="utf-8", newline="") as file:
        known = {(r["day"], r["objective"]): float(r["value"]) for r in csv.DictReader(file)}
    days, summaries = [], []
    for objective in dict.fromkeys(result["objective"] for result in results):
        runs = {
            method: [r for r in results if (r["objective"], r["method"]) == (objective, method)]
            for method in NAMES
        }
        ran = [method for method in NAMES if runs[method]]
        for method in ran:
            rows = [_day_row(result, known) for result in runs[method]]
            days += [f"### `{objective}`: {NAMES[method]}", _table(rows)]
        rows = [_summary_row(method, runs[method], runs["joint"], known) for method in ran]
        summaries += [f"### Summary: `{objective}`", _table(rows)]
        if peers := [method for method in ran if method != "joint" and runs["joint"]]:
            summaries.append(_table([_race_row(m, runs[m], runs["joint"]) for m in peers]))
    footnote = (
        "Ratios count only whole plans that the rule checker accepts. A gap marked (2) is that of "
        "stage 2 alone, as in the study, and says nothing about the plan."
    )
    return "\n\n".join([*days, *summaries, footnote])


def _day_row(result: Result, known: Known) -> dict[str, str]:
    def number(key: str, form: str = ",") -> str:
        return _NOTHING if result.get(key) is None else format(result[key], form)

    gap = number("gap", ".2%")
    if result.get("stage_2_gap") is not None:
        gap = number("stage_2_gap", ".2%") + " (2)"
    broken = ", ".join(result.get("broken_rules", ()))
    return {
        "day": result["day"],
        "orders": number("orders"),
        "customers": number("customers"),
        "preloaded": number("preloaded"),
        "time (s)": number("seconds", ".1f"),
        "gap": gap,
        "duration (min)": number("duration_min"),
        "deliveries": number("deliveries"),
        "trucks": number("trucks_used"),
        "pairs": number("pairs"),
        "surplus (kg)": number("surplus_kg"),
        "value": number("value", ",.6g"),
        "over best known": _over(_excess([result], known), fmean, "+.2%"),
        "status": f"{result['status']} ({broken})" if broken else result["status"],
    }


def _summary_row(
    method: str, runs: list[Result], joint: list[Result], known: Known
) -> dict[str, str]:
    whole, excess = _whole(runs), _excess(runs, known)
    of_joint = {(r["day"], r["objective"]): r["value"] for r in _whole(joint)}
    return {
        "method": NAMES[method],
        "valid plans": f"{len(whole)} of {len(runs)}",
        "over best known, mean": _over(excess, fmean, "+.2%"),
        "worst": _over(excess, max, "+.2%"),
        "at or below": str(sum(share <= 1e-9 for share in excess)),
        "over joint, mean": _over(_excess(runs, of_joint), fmean, "+.2%"),
        "proven gap, mean": _over([r["gap"] for r in whole if r["gap"] is not None], fmean, ".2%"),
        "optimal": str(sum(r["status"] == "optimal" for r in runs)),
        "longest run (s)": _over([r["seconds"] for r in runs if "seconds" in r], max, ".1f"),
        "peak memory (MB)": _over([r["peak_mb"] for r in runs if "peak_mb" in r], max, ",.0f"),
    }


def _race_row(method: str, runs: list[Result], joint: list[Result]) -> dict[str, str]:
    """How soon joint had a plan as good as the one that the peer ended with."""
    traces: dict[str, Any] = {r["day"]: r["trace"] if _whole([r]) else [] for r in joint}
    finished = [r for r in _whole(runs) if r["day"] in traces]
    times = [(_reached(r["trace"], r), _reached(traces[r["day"]], r)) for r in finished]
    both = [(own, ours) for own, ours in times if own is not None and ours is not None]
    return {
        "peer": NAMES[method],
        "days on which joint reaches its final value": f"{len(both)} of {len(finished)}",
        "the peer's time to it, median (s)": _over([own for own, _ in both], median, ".2f"),
        "joint's, median (s)": _over([ours for _, ours in both], median, ".2f"),
        "joint's, worst (s)": _over([ours for _, ours in both], max, ".2f"),
        "ratio, median": _over([own / max(ours, 1e-3) for own, ours in both], median, ".1f"),
    }


def _reached(trace: Iterable[Sequence[float]], peer: Result) -> float | None:
    return next((seconds for seconds, value in trace if value <= peer["value"] + 1e-6), None)


def _whole(runs: Iterable[Result]) -> list[Result]:
    return [result for result in runs if result["status"] in ("optimal", "feasible")]


def _excess(runs: Iterable[Result], reference: Known) -> list[float]:
    pairs = ((r["value"], reference.get((r["day"], r["objective"]))) for r in _whole(runs))
    return [value / other - 1 for value, other in pairs if other]


def _over(numbers: list[float], statistic: Callable[[list[float]], float], form: str) -> str:
    return format(statistic(numbers), form) if numbers else _NOTHING


def _table(rows: Sequence[dict[str, str]]) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(list(row.values()) for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
