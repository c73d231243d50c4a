"""The PDF: a management summary of two pages, then a run sheet for each driver."""

import json
import math
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted
from sdvrp_core._present.exports.run_sheets import run_sheets
from sdvrp_core._present.tables.plan_tables import short_orders_table
from sdvrp_core._present.tables.side_by_side import comparison_rows, measures
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.tolerance import gaps_kg, tolerance_bands
from sdvrp_core._present.words.amounts import duration_ticks
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import day_facts, flagged_names, report_title
from sdvrp_core._present.words.notes import all_notes, all_warnings
from sdvrp_core._present.words.tradeoff import point_colour, point_name, tradeoff_summary

_TYPESETTER = Path(__file__).parent / "typeset.py"
_KEY_FIGURES = ("duration_min", "pairs", "cost", "co2_kg")
_MOST_ORDER_LABELS, _LONGEST_ORDER_LABEL = 50, 14


def write(plans: Sequence[Plan], tradeoff: Tradeoff | None, variation: float) -> bytes:
    content = {
        "title": report_title(plans[0].day),
        "facts": day_facts(plans[0].day),
        "headline": headline(plans),
        "warnings": all_warnings(plans),
        "short_orders": short_orders_table(plans).texts(),
        "notes": all_notes(plans),
        "plans": list(zip(flagged_names(plans), plan_colours(plans), strict=True)),
        "rows": [(row.label, row.cells, row.best) for row in comparison_rows(plans)],
        "key_figures": key_figures(plans),
        "customers": customers_by_trucks(plans),
        "orders": order_gaps(plans),
        "curve": None if tradeoff is None else curve(tradeoff),
        "dry_run": [outlook_line(outlook) for outlook in outlooks(plans, variation)],
        "assumption": assumption(variation),
        "run_sheets": list(run_sheets(plans)),
    }
    typeset = subprocess.run(
        [sys.executable, "-P", str(_TYPESETTER)],
        input=json.dumps(content, ensure_ascii=False).encode(errors="replace"),
        capture_output=True,
    )
    if typeset.returncode:
        fault = typeset.stderr.decode(errors="replace")
        raise RuntimeError(f"Typesetting the PDF failed with status {typeset.returncode}.\n{fault}")
    return typeset.stdout


def key_figures(plans: Sequence[Plan]) -> list[dict[str, Any]]:
    return [
        _bars(measure.label, [(measure.of(plan), measure.text(plan)) for plan in plans])
        for measure in measures(plans)
        if measure.figure in _KEY_FIGURES
    ]


def customers_by_trucks(plans: Sequence[Plan]) -> list[dict[str, Any]]:
    """How many customers see one truck, two, three, and more."""
    counts = [Counter(min(4, len(t)) for t in plan.figures.trucks_at.values()) for plan in plans]
    most = max((count for each in counts for count in each.values()), default=0)
    return [
        _bars(
            "4 or more trucks" if trucks == 4 else counted(trucks, "truck"),
            [(each[trucks], counted(each[trucks], "customer")) for each in counts],
            most,
        )
        for trucks in sorted({trucks for each in counts for trucks in each})
    ]


def _bars(title: str, bars: Sequence[tuple[float | None, str]], most: float = 0) -> dict[str, Any]:
    most = most or max(value or 0 for value, _ in bars) or 1
    return {"title": title, "bars": [((value or 0) / most, text) for value, text in bars]}


def order_gaps(plans: Sequence[Plan]) -> dict[str, Any]:
    gaps, bands = [gaps_kg(plan) for plan in plans], tolerance_bands(plans)
    orders = list(dict.fromkeys(name for each in gaps for name in each))
    named = len(orders) <= _MOST_ORDER_LABELS and all(
        len(o) <= _LONGEST_ORDER_LABEL for o in orders
    )
    series = [
        [each.get(order, 0) for order in orders] if named else sorted(each.values())
        for each in gaps
    ]
    values = [kg for each in gaps for kg in each.values()]
    values += [kg for band in bands for kg in (-band.remainder_kg, band.surplus_kg)]
    axis = _Axis(min(values) / 1000 - 0.5, max(values) / 1000 + 0.5)
    return {
        "labels": orders if named else [],
        "caption": "" if named else f"{counted(len(orders), 'order')}, sorted for each plan",
        "ticks": axis.ticks("{:+g} t"),
        "zero": axis.share(0),
        "bands": [
            (axis.share(-band.remainder_kg / 1000), axis.share(band.surplus_kg / 1000), band.words)
            for band in bands
        ],
        "series": [[axis.share(kg / 1000) for kg in each] for each in series],
    }


def curve(tradeoff: Tradeoff) -> dict[str, Any]:
    words = " ".join(tradeoff_summary(tradeoff))
    if len(tradeoff.plans) < 2:
        return {"words": words, "points": []}
    first, last = tradeoff.plans[0].figures, tradeoff.plans[-1].figures
    wide, tall = first.pairs - last.pairs, last.duration_min - first.duration_min
    across = _Axis(last.pairs - wide * 0.06, first.pairs + wide * 0.1)
    up = _Axis(first.duration_min - tall * 0.18, last.duration_min + tall * 0.15)
    return {
        "words": words,
        "columns": [(1 - at, text) for at, text in across.ticks("{:,g}", least_step=1)],
        "ticks": [(up.share(at), text) for at, text in duration_ticks(up.low, up.high).items()],
        "points": [
            {
                "x": 1 - across.share(plan.figures.pairs),
                "y": up.share(plan.figures.duration_min),
                "name": point_name(tradeoff, plan),
                "colour": point_colour(tradeoff, plan),
            }
            for plan in tradeoff.plans
        ],
    }


class _Axis:
    def __init__(self, low: float, high: float) -> None:
        self.low, self.high = low, high

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def ticks(self, form: str, least_step: float = 0) -> list[tuple[float, str]]:
        """At most eight, at multiples of 1, 2 or 5."""
        rough = max(least_step, (self.high - self.low) / 7)
        power = 10 ** math.floor(math.log10(rough))
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
        multiples = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(self.share(n * step), form.format(n * step) if n else "0") for n in multiples]
