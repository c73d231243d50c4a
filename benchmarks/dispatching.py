"""Delivery windows and replanning, against the plan of the same day without them."""

import argparse
import time
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import sdvrp_core as sdvrp
from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._solve.jobs.job import start_plans

WINDOW_MIN = 60
NEAR = 1.02


def with_windows(plan):
    """Each order may unload from an hour before its first unloading to an hour after its last."""
    orders = []
    for order in plan.day.orders:
        times = [trip.unload_at for trip in plan.trips if trip.order == order.order]
        orders.append(
            replace(order, earliest=min(times) - WINDOW_MIN, latest=max(times) + WINDOW_MIN)
        )
    return replace(plan.day, orders=tuple(orders))


def windows(days, known_seconds, seconds):
    ratios = {"duration": [], "trucks": []}
    for day in days:
        known = sdvrp.compare(day, time_limit=known_seconds)
        # Another seed, so that the search does not retrace its steps.
        jobs = [
            start_plans(with_windows(plan), [plan.objective], time_limit=seconds, seed=1)
            for plan in known
        ]
        for plan, job in zip(known, jobs, strict=True):
            (timed,) = job.wait().result()
            whole = timed.status != "partial"
            ratios[plan.objective].append(timed.value / plan.value if whole else None)
            yield timed
    print("| objective | days | whole plans | within 2% | mean ÷ known | worst ÷ known |")
    print("|---|---|---|---|---|---|")
    for objective, found in ratios.items():
        whole = [ratio for ratio in found if ratio is not None]
        near = sum(ratio <= NEAR for ratio in whole)
        print(
            f"| `{objective}` | {len(found)} | {len(whole)} | {near} | {fmean(whole):.4f} "
            f"| {max(whole):.4f} |"
        )


def replanning(days):
    print("\n| day | replanning (s) | ÷ planning | trips lost | other trips moved | status |")
    print("|---|---|---|---|---|---|")
    for day in days:
        began = time.perf_counter()
        plan = sdvrp.solve(day.with_settings(max_trucks="none"))
        planned = time.perf_counter()
        broken = max(plan.tours, key=lambda name: sum(t.load_at >= 630 for t in plan.tours[name]))
        after = sdvrp.replan(plan, "10:30", broken=[broken])
        seconds = time.perf_counter() - planned
        kept = [(trip.truck, trip.order) for trip in after.trips]
        gone = []
        for trip in plan.trips:
            if (trip.truck, trip.order) in kept:
                kept.remove((trip.truck, trip.order))
            else:
                gone.append(trip.truck)
        lost = gone.count(broken)
        print(
            f"| {day.name} | {seconds:.1f} | {seconds / (planned - began):.2f} | {lost} "
            f"| {len(gone) - lost} | {after.status} |"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=30, help="how many sample days (30)")
    parser.add_argument("--keep", help="a folder for the days with windows and their plans")
    args = parser.parse_args()
    days = [sdvrp.read_day(path) for path in sorted((DATA / "days").glob("day??.xlsx"))]
    for plan in windows(days[: args.days], known_seconds=4, seconds=10):
        if args.keep:
            name = Path(args.keep) / f"{plan.day.name}-{plan.objective}"
            name.with_suffix(".xlsx").write_bytes(cleaned_workbook(plan.day))
            sdvrp.export(plan, name.with_suffix(".json"))
    replanning(days[4 : args.days : 9])


if __name__ == "__main__":
    main()
