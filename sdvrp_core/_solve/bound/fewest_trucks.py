"""The least that each customer's trucks count under `trucks`, if it had the fleet to itself."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.records import Array, Problem

# For one customer. Past either, two trucks are taken to be enough.
_MOST_WAYS = 500  # to share its loads between two trucks
_MOST_TRIALS = 30_000_000  # ways times pairs of trucks


class _Minutes(NamedTuple):
    """By truck and order: what no tour can undercut."""

    ends: Array  # from home to the first unloading, and from the last one home
    between: Array  # from one unloading to the next
    unloading: Array


def least_pair_values(problem: Problem) -> Array:
    """By customer. Exact for one truck or two; beyond that by their hours and capacities."""
    rates, customers = problem.trucks["per_pair"], problem.orders["customer"]
    minutes, least = _least_minutes(problem), np.zeros(customers.max() + 1)
    for customer in range(len(least)):
        orders = np.flatnonzero((customers == customer) & (problem.orders["need"] > 0))
        if not len(orders):
            continue
        most_kg = problem.fits["load"][:, orders] * problem.fits["most_trips"][:, orders]
        ablest = np.cumsum(-np.sort(-most_kg, axis=0), axis=0)
        by_capacity = 1 + (ablest < problem.orders["need"][orders]).sum(axis=0).max()
        value = _one_or_two(problem, minutes, orders) if by_capacity < 3 else math.inf
        least[customer] = min(value, max(3, by_capacity) * rates.min())
    return least


def _one_or_two(problem: Problem, minutes: _Minutes, orders: Array) -> float:
    """The least value of one truck or two that can serve these orders; infinite if none can."""
    rates, wanted, fits = (
        problem.trucks["per_pair"],
        problem.orders[orders, ...],
        problem.fits[:, orders],
    )
    load, most = fits["load"], fits["most_trips"]
    ceiling = np.where(wanted["part_load"], np.inf, wanted["ceiling"])
    between = minutes.between[:, orders].min(axis=1)
    hours = problem.trucks["longest"] - minutes.ends[:, orders].min(axis=1) + between
    each = minutes.unloading[:, orders] + between[:, None]

    def can_finish(brought: Array) -> Array:
        """Whether each truck (the last axis) can bring what the orders still lack."""
        trips = -(-np.maximum(0, wanted["need"] - brought) // np.maximum(1, load))
        fitting = (trips <= most) & (brought + trips * load <= ceiling)
        return fitting.all(axis=-1) & ((trips * each).sum(axis=-1) <= hours)

    value = float(rates[can_finish(np.zeros(len(orders), int))].min(initial=math.inf))
    ways = [range(trips + 1) for trips in most.max(axis=0)]
    too_many = math.prod(map(len, ways)) > min(_MOST_WAYS, _MOST_TRIALS / len(rates) ** 2)
    if value <= 2 * rates.min() or too_many:
        return min(value, 2 * float(rates.min()))
    for trips in map(np.array, itertools.product(*ways)):
        able = (trips <= most).all(axis=1) & ((trips * each).sum(axis=1) <= hours)
        first = np.flatnonzero(able & (trips * load <= ceiling).all(axis=1))
        with_second = can_finish((trips * load[first])[:, None]) & (
            first[:, None] != np.arange(len(rates))
        )
        value = min(value, (rates[first][:, None] + rates)[with_second].min(initial=math.inf))
        if value <= 2 * rates.min():
            break
    return value


def _least_minutes(problem: Problem) -> _Minutes:
    shape = len(problem.trucks), len(problem.orders)
    minutes = _Minutes(*(np.zeros(shape) for _ in _Minutes._fields))
    for number, truck in enumerate(problem.trucks[:]):
        legs, access = problem.legs[truck.profile, :], problem.access[number, :]
        supplied = legs["usable"] * (access["may_load"] + access["may_start"])
        to_site = np.where(supplied, legs["loading"] + legs["out"], NEVER)
        is_home = np.arange(len(access)) == truck.home
        onward = np.where(access["may_load"] + is_home, legs["back"], NEVER)
        # A depot may be nearer by way of other deliveries.
        hops = ((to_site + legs["unloading"])[:, :, None] + onward[:, None, :]).min(axis=0)
        from_home = np.where(access["may_start"], access["minutes"], NEVER)
        to_home = np.where(is_home, 0, NEVER)
        for _ in range(len(hops)):
            from_home = np.minimum(from_home, (from_home[:, None] + hops).min(axis=0))
            to_home = np.minimum(to_home, (hops + to_home).min(axis=1))
        arrive, leave = (from_home + to_site).min(axis=1), (onward + to_home).min(axis=1)
        reloaded = np.where(access["may_load"], to_site, NEVER).min(axis=1)
        minutes.ends[number] = arrive + leave
        minutes.between[number] = onward.min(axis=1) + reloaded
        minutes.unloading[number] = legs["unloading"][:, 0]
    return minutes
