"""The rules that tie the times of trucks together: bays, and the gaps between an order's loads.

Every time of such a day is a multiple of `TICK`. Each rule then bounds differences of times by
such multiples, so that some best plan starts every step on one.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from tests.oracle.timing import every_timing, tour_steps

TICK = 10


class Stay(NamedTuple):
    """One truck at a bay, in each of some ways to run its tour."""

    place: str
    order: str | None  # None for loading
    start: np.ndarray
    end: np.ndarray


def bays_of(day):
    bays = {row.depot: row.bays for row in day.depots}
    bays |= {row.customer: row.bays or day.settings.site_bays for row in day.customers}
    return {place: count for place, count in bays.items() if count is not None}


def spaced_orders(day):
    return {o.order: o for o in day.orders if (o.min_gap_min, o.max_gap_min) != (None, None)}


class Ways:
    """A tour's timings, the cheapest first, less those that look the same to other trucks."""

    def __init__(self, vehicle, tour, price):
        steps, bays = tour_steps(vehicle, tour.stops), bays_of(vehicle.day)
        assert not any(step.handling_min % TICK or step.driving_min % TICK for step in steps)
        orders = [name for stop in tour.stops for name in (None, stop.order)]
        tied = [
            n
            for n, step in enumerate(steps)
            if step.handling_min and (step.place in bays or orders[n] in spaced_orders(vehicle.day))
        ]
        shortest = {}
        for timing in sorted(every_timing(vehicle, steps, TICK)) if steps else [tour.timing]:
            shortest.setdefault(tuple(timing.starts[n] for n in tied), timing)
        self.tours = [tour._replace(timing=timing) for timing in shortest.values()]
        assert self.tours[0].timing.duration_min == tour.timing.duration_min
        self.prices = np.array([price(each) for each in self.tours])
        self.stays = [
            Stay(steps[n].place, orders[n], start, start + steps[n].handling_min)
            for n, start in zip(tied, np.array(list(shortest)).T, strict=True)
        ]


def cheapest_together(day, ways, below):
    """(price, tours) of the cheapest choice of one way for each truck, if it is below that."""
    ways = sorted(ways, key=lambda each: len(each.tours))
    bays, spaced, best = bays_of(day), spaced_orders(day), None

    def choose(tours, price, stays, to_come):
        """The rows of `stays` are choices for the trucks so far; `tours` has their numbers."""
        nonlocal best, below
        if not to_come:
            row = price.argmin()
            below = price[row] - 1e-4
            best = price[row], [each.tours[n[row]] for each, n in zip(ways, tours, strict=True)]
            return
        own, *others = to_come
        least, rows = sum(each.prices[0] for each in others), 20_000 // len(own.tours) + 1
        for first in range(0, len(price), rows):
            old, new = np.nonzero(price[first : first + rows, None] + own.prices + least < below)
            old += first
            both = _rows(stays, old) + _rows(own.stays, new)
            fits = np.ones(len(old), bool) & _keeps_bays(bays, both)
            fits &= _keeps_gaps(spaced, both, {s.order for each in others for s in each.stays})
            if fits.any():
                old, new = old[fits], new[fits]
                chosen = [*(numbers[old] for numbers in tours), new]
                choose(chosen, price[old] + own.prices[new], _rows(both, fits), others)

    choose([], np.zeros(1), [], ways)
    return best


def _rows(stays, rows):
    return [stay._replace(start=stay.start[rows], end=stay.end[rows]) for stay in stays]


def _keeps_bays(bays, stays):
    kept = True
    for place, count in bays.items():
        for crowd in combinations([stay for stay in stays if stay.place == place], count + 1):
            last_in = np.max([stay.start for stay in crowd], axis=0)
            kept &= last_in >= np.min([stay.end for stay in crowd], axis=0)
    return kept


def _keeps_gaps(spaced, stays, unfinished):
    """A further load may yet bridge a long gap of an `unfinished` order."""
    kept = True
    for name, order in spaced.items():
        if loads := [(stay.start, stay.end) for stay in stays if stay.order == name]:
            starts, ends = np.sort(loads, axis=0).transpose(1, 0, 2)
            gaps = starts[1:] - ends[:-1]
            kept &= (gaps >= (order.min_gap_min or 0)).all(axis=0)
            if order.max_gap_min is not None and name not in unfinished:
                kept &= (gaps <= order.max_gap_min).all(axis=0)
    return kept
