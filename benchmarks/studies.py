"""Studies on a real Dask cluster: two workers against one, and memory from 30 to 300 days.

python -m benchmarks.studies takes about four minutes and needs two idle cores and the extra `test`.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import psutil
from distributed import Client

from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._studies.inputs import StudyDay, days_from_files
from sdvrp_core._studies.running.job import start_study
from tests.studies.dask_cluster import dask_cluster

THROUGHPUT_LIMIT, MEMORY_LIMIT = 0.75, 0.2  # seconds for each plan
SDVRP = [sys.executable, "-c", "from sdvrp_core._cli.main import main; raise SystemExit(main())"]


def variants(count: int) -> list[StudyDay]:
    """The synthetic days in turn, each round with one kg more in an order, so none is reused."""
    files = sorted((DATA / "days").glob("day??.xlsx"))[:count]
    originals, days = [day.day() for day in days_from_files(files)], []
    for number in range(count):
        extra, day = number // len(originals), originals[number % len(originals)]
        loose = next(order for order in day.orders if not order.exact)
        more = replace(loose, quantity_kg=loose.quantity_kg + extra)
        orders = tuple(more if order is loose else order for order in day.orders)
        days.append(StudyDay.of(replace(day, orders=orders), f"day{number:03d}"))
    return days


def timed(days: Sequence[StudyDay], address: str) -> tuple[float, int]:
    """Seconds, and the total duration of the plans: sharing the cores must not make them worse."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SDVRP_DATA_DIR"] = folder
        job = start_study(days, time_limit=THROUGHPUT_LIMIT, scheduler=address)
        progress, solved = job.wait(), job.result().solved()
    if len(solved) < len(days):
        raise SystemExit(progress.error or str(job.result().failures()))
    return progress.elapsed, sum(day.shortest.duration_min for day in solved.values())


def peak_megabytes(days: Sequence[StudyDay], address: str, pids: Sequence[int]) -> list[float]:
    """Peaks of the whole command, from files to workbook, and of the other processes."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{day.name}.xlsx") for day in days]
        for file, day in zip(files, days, strict=True):
            file.write_bytes(cleaned_workbook(day.day()))
        options = [f"--time-limit={MEMORY_LIMIT}", f"--scheduler={address}"]
        command = psutil.Popen(
            [*SDVRP, "study", *map(str, files), *options, f"--out={Path(folder, 'study.xlsx')}"],
            env=os.environ | {"SDVRP_DATA_DIR": folder},
            stdout=subprocess.DEVNULL,
        )
        watched = [command, *map(psutil.Process, pids)]
        peaks = [0.0] * len(watched)
        while command.poll() is None:
            now = [process.memory_info().rss / 1e6 for process in watched]
            peaks = list(map(max, peaks, now))
            time.sleep(0.1)
        if not Path(folder, "study.xlsx").exists():
            raise SystemExit("The study failed.")
    return peaks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--days", type=int, default=30, help="the large study has ten times as many"
    )
    few = parser.parse_args().days
    days = variants(10 * few)
    runs, workers = [], []
    with dask_cluster() as cluster, Client(cluster.address, set_as_default=False) as client:
        for count in (1, 2):
            workers.append(cluster.add_worker().pid)
            client.wait_for_workers(count)
            timed(days[: 2 * count], cluster.address)  # imports and compiling are not measured
            runs.append(timed(days[:few], cluster.address))
        pids = [cluster.scheduler.pid, *workers]
        small, large = (peak_megabytes(part, cluster.address, pids) for part in (days[:few], days))
    (one, one_min), (two, two_min) = runs
    print(f"| {few} days, {THROUGHPUT_LIMIT} s a plan | one worker | two workers | ratio |")
    print("|---|---|---|---|")
    print(f"| days a minute | {60 * few / one:.1f} | {60 * few / two:.1f} | {one / two:.2f} |")
    print(f"| duration of the plans (min) | {one_min:,} | {two_min:,} | {two_min / one_min:.3f} |")
    print(f"\n| peak MB, {MEMORY_LIMIT} s a plan | {few} days | {10 * few} days | ratio |")
    print("|---|---|---|---|")
    names = ("sdvrp study", "scheduler", "first worker", "second worker")
    for name, before, after in zip(names, small, large, strict=True):
        print(f"| {name} | {before:.0f} | {after:.0f} | {after / before:.2f} |")


if __name__ == "__main__":
    main()
