"""What the whole command costs on top of its time limit, cold and warm (Linux or macOS)."""

import json
import os
import subprocess
import sys
import tempfile
import time

import psutil

from sdvrp_core._files import DATA

RUNS = (
    ("first run, compiling", "plan", "day18", 10),
    ("plan", "plan", "day18", 10),
    ("tradeoff", "tradeoff", "day14", 24),
    ("plan", "plan", "day05x10", 60),
    ("plan", "plan", "day18x10", 60),
)


def measured(arguments, environment):
    """Seconds, the peak MB of the command and its workers together, and the plans."""
    with tempfile.TemporaryFile() as output:
        began, peak = time.perf_counter(), 0
        command = psutil.Popen(
            [sys.executable, "-m", "sdvrp_core", *arguments, "--json"],
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=environment,
        )
        while command.poll() is None:
            try:
                family = [command, *command.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            except psutil.Error:
                continue
            time.sleep(0.1)
        seconds = time.perf_counter() - began
        output.seek(0)
        return seconds, peak / 1e6, json.load(output)["plans"]


def main() -> None:
    print("| run | day | limit (s) | whole command (s) | ÷ limit | peak (MB) | result |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        for label, command, day, limit in RUNS:
            arguments = [command, str(DATA / "days" / f"{day}.xlsx"), "--time-limit", str(limit)]
            seconds, peak, plans = measured(arguments, os.environ | {"NUMBA_CACHE_DIR": cache})
            result = "; ".join(f"{p['objective']} {p['value']}, bound {p['bound']}" for p in plans)
            if command == "tradeoff":
                result = f"{len(plans)} points"
            cells = (label, day, limit, f"{seconds:.1f}", f"{seconds / limit:.2f}", f"{peak:.0f}")
            print("|", " | ".join(map(str, cells)), "|", result, "|", flush=True)


if __name__ == "__main__":
    main()
