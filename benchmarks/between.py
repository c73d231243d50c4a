"""What the plan in between gains and costs: `python -m benchmarks.between [DAY...]`."""

import csv
import sys
import time
import warnings
from pathlib import Path

import sdvrp_core as sdvrp
from sdvrp_core._files import DATA

DAYS: tuple[str, ...] = (
    "day02",
    "day05",
    "day08",
    "day11",
    "day14",
    "day17",
    "day20",
    "day23",
    "day26",
)
DAYS += ("day18x10",)
HEADINGS = (
    *("day", "run (s)", "`duration` ÷ best known", "`trucks` − best known"),
    *("share of the gain", "share of the extra time"),
)


def measure(name: str, known: dict[tuple[str, str], float]) -> list[str]:
    with warnings.catch_warnings(action="ignore"):
        day = sdvrp.read_day(DATA / "days" / f"{name}.xlsx")
    began = time.monotonic()
    plans = sdvrp.compare(day)
    seconds, (shortest, fewest) = time.monotonic() - began, plans
    shares = ["–", "–"]
    if plans.between:
        first, middle, last = shortest.figures, plans.between.figures, fewest.figures
        extra = (middle.duration_min - first.duration_min) / (
            last.duration_min - first.duration_min
        )
        shares = [
            f"{(first.pairs - middle.pairs) / (first.pairs - last.pairs):.0%}",
            f"{extra:.0%}",
        ]
    return [
        *(name, f"{seconds:.1f}", f"{shortest.value / known[name, 'duration']:.4f}"),
        *(f"{fewest.value - known[name, 'trucks']:+g}", *shares),
    ]


def main() -> None:
    with Path(__file__).with_name("best_known.csv").open(encoding="utf-8") as file:
        known = {
            (row["day"], row["objective"]): float(row["value"]) for row in csv.DictReader(file)
        }
    print(f"| {' | '.join(HEADINGS)} |\n{'|---' * len(HEADINGS)}|")
    for name in sys.argv[1:] or DAYS:
        print(f"| {' | '.join(measure(name, known))} |", flush=True)


if __name__ == "__main__":
    main()
