"""This checkout beside another, day by day in one run: are plans as good, and as quick?"""

import argparse
from pathlib import Path
from statistics import fmean

from benchmarks.running import ROOT, measured, print_header, print_row

DAYS = [ROOT / "data" / "days" / f"day{number:02d}.xlsx" for number in range(2, 31, 3)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.beside", description=__doc__)
    parser.add_argument("other", type=Path, help="a checkout, as `git worktree add` makes one")
    parser.add_argument("--days", nargs="+", type=Path, default=DAYS)
    args = parser.parse_args()
    checkouts = (ROOT, args.other.resolve())
    for checkout in checkouts:  # compiles
        measured(["plan", DAYS[0], "--time-limit", 0.1], checkout)
    print_header("this ÷ other", "duration", "its bound", "pairs", "their minutes", "seconds", "MB")
    rows, optimal = [], [0, 0]
    for day in args.days:
        figures = []
        for side, checkout in enumerate(checkouts):
            seconds, peak, (short, few) = measured(["plan", day.resolve()], checkout)
            optimal[side] += sum(plan["status"] == "optimal" for plan in (short, few))
            values = short["value"], short["bound"], few["value"], few["duration_min"]
            figures.append((*values, seconds, peak))
        rows.append([this / other for this, other in zip(*figures, strict=True)])
        print_row(day.stem, *(f"{ratio:.4f}" for ratio in rows[-1]))
    print_row("mean", *(f"{fmean(column):.4f}" for column in zip(*rows, strict=True)))
    print(f"\nProven optimal: {optimal[0]} here, {optimal[1]} there, of {2 * len(rows)}.")


if __name__ == "__main__":
    main()
