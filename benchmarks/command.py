"""What the whole command costs on top of its time limit, cold and warm (Linux or macOS)."""

import tempfile

from benchmarks.running import measured, print_header, print_row
from sdvrp_core._files import DATA

RUNS = (
    ("first run, compiling", "plan", "day18", 10),
    ("plan", "plan", "day18", 10),
    ("tradeoff", "tradeoff", "day14", 24),
    ("plan", "plan", "day05x10", 60),
    ("plan", "plan", "day18x10", 60),
)


def main() -> None:
    print_header("run", "day", "limit (s)", "whole command (s)", "÷ limit", "peak (MB)", "result")
    with tempfile.TemporaryDirectory() as cache:
        for label, command, day, limit in RUNS:
            arguments = [command, str(DATA / "days" / f"{day}.xlsx"), "--time-limit", str(limit)]
            seconds, peak, plans = measured(arguments, NUMBA_CACHE_DIR=cache)
            result = "; ".join(f"{p['objective']} {p['value']}, bound {p['bound']}" for p in plans)
            if command == "tradeoff":
                result = f"{len(plans)} points"
            cells = (label, day, limit, f"{seconds:.1f}", f"{seconds / limit:.2f}", f"{peak:.0f}")
            print_row(*cells, result)


if __name__ == "__main__":
    main()
