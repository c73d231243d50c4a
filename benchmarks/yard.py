"""Days with bays, networks of factories, and the two outside sets (Linux or macOS)."""

import argparse
import csv
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import psutil

import sdvrp_core as sdvrp
from benchmarks.running import ROOT, print_header, print_row
from sdvrp_core._solve.jobs.job import start_plans

DAYS = ROOT / "data" / "days"
BOTH = ("duration", "trucks")
# What a rule of thumb reaches: orders by time, each load where it adds the fewest minutes a kg.
RULE_OF_THUMB = {"o25_01d": 2183, "o35_02d": 3728, "o45_01d": 4920, "o80_03d": 13836}


def with_bays(day, times=1):
    """Three bays at the factory and one at each rail depot, times `times`; one at each site."""
    depots = [replace(d, bays=times * (3 if d.kind == "factory" else 1)) for d in day.depots]
    return replace(day, depots=tuple(depots)).with_settings(site_bays=1, max_trucks="none")


class Runner:
    def __init__(self, keep, seed):
        self.keep, self.seed, self.peak_mb, self.first_seconds = keep, seed, 0.0, 0.0

    def plan(self, name, day, objectives=BOTH, seconds=10):
        """Also notes the memory, and how long the slowest first whole plan took."""
        job = start_plans(day, objectives, time_limit=seconds, seed=self.seed)
        began, first = time.monotonic(), None
        while not (progress := job.wait(0.1)).done:
            if first is None and sum(not p.unserved for p in progress.plans) == len(objectives):
                first = time.monotonic() - began
            family = [psutil.Process(), *psutil.Process().children()]
            self.peak_mb = max(self.peak_mb, sum(map(_megabytes, family)))
        self.first_seconds = max(self.first_seconds, first or time.monotonic() - began)
        if self.keep:
            sdvrp.export(progress.result(), self.keep / f"{name}.json")
        return progress.result()


def _megabytes(process):
    try:
        return process.memory_info().rss / 1e6
    except psutil.Error:
        return 0


def against_best_known(runner, kind, days):
    with (
        ROOT / "benchmarks" / f"best_known{'' if kind == 'plain' else '_' + kind}.csv"
    ).open() as file:
        known = {(row["day"], row["objective"]): row for row in csv.DictReader(file)}
    print_header(
        "day", "duration", "over best known", "gap", "pairs", "best known", "their minutes", "price"
    )
    over, gaps, at_or_below, longer, statuses = [], [], 0, [], []
    for name, day in days:
        short, few = runner.plan(f"{kind}-{name}", day)
        best = known[name, "trucks"]
        statuses += [short.status, few.status]
        over.append(short.value / int(known[name, "duration"]["value"]) - 1)
        gaps.append(1 if short.gap is None else short.gap)
        at_or_below += few.value <= int(best["value"])
        longer.append(few.figures.duration_min / int(best["duration_min"]) - 1)
        cells = f"{over[-1]:+.2%}", f"{gaps[-1]:.2%}", f"{few.value} ≥ {few.bound}", best["value"]
        price = few.figures.duration_min / short.figures.duration_min - 1
        print_row(name, short.value, *cells, f"{longer[-1]:+.2%}", f"{price:.2%}")
    print(f"\nWhole: {len(statuses) - statuses.count('partial')} of {len(statuses)}.")
    print(f"Optimal: {statuses[::2].count('optimal')} and {statuses[1::2].count('optimal')}.")
    print(f"duration: mean {fmean(over):+.2%}, worst {max(over):+.2%}; mean gap {fmean(gaps):.2%}.")
    print(f"trucks: {at_or_below} at or below best known.")
    print(f"Their minutes: mean {fmean(longer):+.2%}, worst {max(longer):+.2%}.")
    print(f"Slowest first plan: {runner.first_seconds:.1f} s.")


def ten_times(runner):
    print_header("day", "no limit", "with bays", "ratio", "status")
    for name in ("day05x10", "day18x10"):
        free = sdvrp.read_day(DAYS / f"{name}.xlsx").with_settings(max_trucks="none")
        days = {f"free-{name}": free, f"bays-{name}": with_bays(free, 10)}
        with ThreadPoolExecutor(2) as pool:
            (one,), (other,) = pool.map(lambda n: runner.plan(n, days[n], BOTH[:1], 60), days)  # noqa: B023
        print_row(name, one.value, other.value, f"{other.value / one.value:.4f}", other.status)


def outside(runner, folder):
    """Each day of the folder with its plan. One objective takes one core, so two run at once."""

    def solved(path):
        return path.stem, runner.plan(path.stem, sdvrp.read_day(path), BOTH[:1])[0]

    with ThreadPoolExecutor(2) as pool:
        yield from pool.map(solved, sorted(folder.glob("*.xlsx")))


def cdplib(runner, folder):
    with (folder / "published.csv").open() as file:
        published = {row["instance"]: row for row in csv.DictReader(file)}
    print_header("instance", "served (t)", "published (t)", "upper bound (t)")
    rows = []
    for name, plan in outside(runner, folder):
        short = {entry.order for entry in plan.unserved}
        served = sum(o.quantity_kg for o in plan.day.orders if o.order not in short) // 1000
        rows.append((served, int(published[name]["best_t"]), int(published[name]["upper_bound_t"])))
        print_row(name, *rows[-1])
    proven = [served == best for served, best, upper in rows if best == upper]
    print(f"\nMean share of the published tonnes: {fmean(s / best for s, best, _ in rows):.2%}.")
    print(f"Proven optima reached: {sum(proven)} of {len(proven)}.")
    print(f"Above the published: {sum(served > best for served, best, _ in rows)}.")
    print(f"Below: {sum(served < best for served, best, _ in rows)}.")
    print(f"Above an upper bound: {sum(served > upper for served, _, upper in rows)}.")


def ready_mix(runner, folder):
    print_header("day", "duration (min)", "rule of thumb", "ratio", "bound", "short")
    total = 0
    for name, plan in outside(runner, folder):
        total += plan.value
        short = ", ".join(entry.order for entry in plan.unserved)
        ratio = f"{plan.value / RULE_OF_THUMB[name]:.3f}"
        print_row(name, plan.value, RULE_OF_THUMB[name], ratio, plan.bound, short)
    print(f"\nIn all: {total / sum(RULE_OF_THUMB.values()):.3f} of the rule of thumb.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.yard", description=__doc__)
    sets = ("plain", "bays", "network", "ten-times", "cdplib", "ready-mix")
    parser.add_argument("set", choices=sets)
    parser.add_argument("folder", nargs="?", type=Path, help="of an outside set")
    parser.add_argument(
        "--only", nargs="+", default=[], help="of the synthetic days, such as day05"
    )
    parser.add_argument("--keep", type=Path, help="a folder for the plans, as JSON")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    if args.set in sets[-2:] and args.folder is None:
        parser.error("give the folder that holds this set")
    warnings.simplefilter("ignore")
    runner = Runner(args.keep, args.seed)
    sdvrp.compare(sdvrp.read_day(DAYS / "day01.xlsx"), time_limit=0.1)  # compiles
    if args.set == "ten-times":
        ten_times(runner)
    elif args.set in sets[-2:]:
        (cdplib if args.set == "cdplib" else ready_mix)(runner, args.folder)
    else:
        paths = sorted((DAYS / "network" if args.set == "network" else DAYS).glob("day??.xlsx"))
        days = ((p.stem, sdvrp.read_day(p)) for p in paths if p.stem in (args.only or [p.stem]))
        changed = with_bays if args.set == "bays" else lambda day: day
        against_best_known(runner, args.set, ((name, changed(day)) for name, day in days))
    print(f"Peak memory: {runner.peak_mb:.0f} MB.")


if __name__ == "__main__":
    main()
