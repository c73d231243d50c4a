"""Run `sdvrp plan` as a user would, in this checkout or another, and measure it."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).parents[1]


class Measured(NamedTuple):
    seconds: float
    peak_mb: float  # of the command and its workers together
    plans: list[dict]


def measured(arguments, checkout=ROOT, **environment) -> Measured:
    with tempfile.TemporaryFile() as output:
        began, peak = time.perf_counter(), 0
        command = psutil.Popen(
            [sys.executable, "-m", "sdvrp_core", *map(str, arguments), "--json"],
            stdout=output,
            stderr=subprocess.DEVNULL,
            cwd=checkout,
            env=os.environ | {"PYTHONPATH": str(checkout)} | environment,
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
        return Measured(seconds, peak / 1e6, json.load(output)["plans"])


def print_row(*cells) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*names) -> None:
    print_row(*names)
    print("|" + "---|" * len(names))
