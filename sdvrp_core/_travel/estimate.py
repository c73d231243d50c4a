"""Driving time and distance from a straight line, calibrated on the roads that are known."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._travel.geometry import points_of, straight_km

SHORTEST_SAMPLE_KM = 2  # below it, a postcode's centre is too rough to learn from
PLAUSIBLE_KMH = (5, 150)  # over the straight line
PLAUSIBLE_DETOUR = (0.9, 4)
SAMPLES_FOR_START = 12  # with fewer, the fixed part cannot be told from the speed
MOST_SAMPLES = 400


class Timing(NamedTuple):
    straight_km: float
    minutes: float
    km: float | None = None


@dataclass(frozen=True, kw_only=True)
class Estimate:
    start_min: float = 6  # slow streets and yards at both ends
    speed_kmh: float = 70  # on the road
    detour: float = 1.3  # road km for each straight km
    samples: int = 0  # how many known roads the speed comes from

    def km(self, straight: float) -> float:
        return self.detour * straight

    def minutes(self, straight: float) -> float:
        return self.start_min + 60 * self.km(straight) / self.speed_kmh


def day_estimate(day: Day) -> Estimate:
    """The estimate at the day's set speed, or else as its known roads suggest."""
    points = points_of(day)
    known = [
        row
        for row in day.travel
        if row.source != "estimate" and row.origin in points and row.destination in points
    ]
    general = [row for row in known if row.type is None]
    fitted = calibrate(
        [
            Timing(
                straight_km(points[row.origin], points[row.destination]),
                row.minutes,
                None if row.km_estimated else row.km,
            )
            for row in general or known
        ]
    )
    speed = day.settings.estimate_speed_kmh
    return Estimate(speed_kmh=speed, detour=fitted.detour) if speed else fitted


def calibrate(samples: Sequence[Timing]) -> Estimate:
    """Fit by medians, so that a ferry or a slip of the keyboard does not bend the rest."""
    usable = sorted((s for s in samples if s.straight_km >= SHORTEST_SAMPLE_KM), key=lambda s: s[0])
    detours = [s.km / s.straight_km for s in usable if s.km is not None]
    detours = [ratio for ratio in detours if PLAUSIBLE_DETOUR[0] <= ratio <= PLAUSIBLE_DETOUR[1]]
    default = Estimate(detour=max(1, median(detours))) if detours else Estimate()
    timed = [s for s in usable if is_plausible(s.straight_km, s.minutes)]
    if not timed:
        return default
    spread = timed[:: math.ceil(len(timed) / MOST_SAMPLES)]
    fits = [_scaled(default, spread)]
    if len(timed) >= SAMPLES_FOR_START and timed[-1].straight_km >= 2 * timed[0].straight_km:
        fits += [_scaled(replace(default, start_min=start), spread) for start in range(0, 22, 2)]
    return replace(min(fits, key=lambda fit: _misfit(fit, spread)), samples=len(timed))


def is_plausible(straight: float, minutes: float) -> bool:
    return PLAUSIBLE_KMH[0] * minutes <= 60 * straight <= PLAUSIBLE_KMH[1] * minutes


def _scaled(shape: Estimate, samples: Sequence[Timing]) -> Estimate:
    factor = median(s.minutes / shape.minutes(s.straight_km) for s in samples)
    return replace(shape, start_min=shape.start_min * factor, speed_kmh=shape.speed_kmh / factor)


def _misfit(fit: Estimate, samples: Sequence[Timing]) -> float:
    return sum(abs(math.log(fit.minutes(s.straight_km) / s.minutes)) for s in samples)
