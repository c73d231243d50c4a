"""The error of the straight-line estimate against real road times.

python -m benchmarks.estimate TIMES.csv, with the columns lat, lon, hub_lat, hub_lon, car_seconds.
"""

import argparse
import csv
import random
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import median, quantiles

from sdvrp_core._travel.estimate import Estimate, Timing, calibrate
from sdvrp_core._travel.geometry import Point, straight_km

DRAWS = 200


def read_samples(path: Path) -> list[Timing]:
    with path.open(encoding="utf-8", newline="") as file:
        return [
            Timing(
                straight_km(
                    Point(float(row["lat"]), float(row["lon"])),
                    Point(float(row["hub_lat"]), float(row["hub_lon"])),
                ),
                float(row["car_seconds"]) / 60,
            )
            for row in csv.DictReader(file)
        ]


def errors(estimate: Estimate, samples: Iterable[Timing]) -> list[float]:
    return [estimate.minutes(s.straight_km) / s.minutes - 1 for s in samples]


def calibrated_errors(samples: Sequence[Timing], given: int) -> list[float]:
    """Calibrate on some rows, judge on all the others, and pool many such draws."""
    chance, pooled = random.Random(0), []
    for _ in range(DRAWS):
        mixed = chance.sample(samples, len(samples))
        pooled += errors(calibrate(mixed[:given]), mixed[given:])
    return pooled


def report(label: str, signed: Sequence[float]) -> None:
    sizes = [abs(error) for error in signed]
    print(
        f"| {label} | {median(sizes):.1%} | {quantiles(sizes, n=10)[-1]:.1%} "
        f"| {median(signed):+.1%} |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("times", type=Path)
    samples = read_samples(parser.parse_args().times)
    lengths = [sample.straight_km for sample in samples]
    print(f"{len(samples):,} trips of {min(lengths):.0f} to {max(lengths):.0f} km straight\n")
    print("| estimate | median error | 9 in 10 within | median bias |\n|---|---|---|---|")
    report("default", errors(Estimate(), samples))
    for given in (3, 20, 200):
        report(f"calibrated on {given} rows", calibrated_errors(samples, given))


if __name__ == "__main__":
    main()
