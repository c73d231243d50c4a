"""Why an order cannot be served even if it were the only one. Each cause is a proof."""

from collections.abc import Callable

import numpy as np

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.words import clock, counted, hours, tonnes
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.model.problem import NO_CEILING


def causes_of_their_own(instance: Instance) -> dict[str, str]:
    checks: tuple[Callable[[Instance, int], str | None], ...]
    checks = (_no_truck_allowed, _window, _too_far, _no_load_fits, _too_much)
    settled = {trip.order for trip in instance.day.commitments.leading}
    causes = {}
    for number, order in enumerate(instance.day.orders):
        if order.order not in settled:
            cause = next(filter(None, (check(instance, number) for check in checks)), None)
            if cause:
                causes[order.order] = cause
    return causes


def _open_to(instance: Instance, number: int) -> Array:
    """Which trucks may serve the order and still take trips."""
    closed = instance.day.commitments.closed
    free = np.array([truck.truck not in closed for truck in instance.day.trucks])
    return (instance.problem.fits["load"][:, number] > 0) & free


def _no_truck_allowed(instance: Instance, number: int) -> str | None:
    if _open_to(instance, number).any():
        return None
    day = instance.day
    order = day.orders[number]
    shifts = [
        shift
        for name, shift in day.shifts.items()
        if shift.has_driver and name not in day.commitments.closed
    ]
    at_site = [shift for shift in shifts if order.customer not in shift.barred_customers]
    if not shifts:
        return "No truck is free and has a driver who may drive it."
    if not at_site:
        return f"Every truck, or its driver, is barred from {order.customer}."
    if all(order.product in shift.barred_products for shift in at_site):
        return f"No truck allowed at this site may carry {order.product}."
    return f"No truck allowed at this site can take {tonnes(order.quantity_kg)} in one trip."


def _least_minutes(instance: Instance, number: int) -> tuple[Array, Array, Array]:
    """The allowed trucks, each one's least minutes to the site, and from there to a depot."""
    problem = instance.problem
    allowed = _open_to(instance, number)
    trucks, access = problem.trucks[allowed, ...], problem.access[allowed, ...]
    legs = problem.legs[trucks["profile"], number]
    supplied = (access["may_load"] + access["may_start"]) * legs["usable"]
    there = np.where(supplied, legs["loading"] + legs["out"], NEVER).min(axis=1)
    onward = access["may_load"] + (np.arange(legs.shape[1]) == trucks["home"][:, None])
    away = np.where(onward, legs["unloading"] + legs["back"], NEVER).min(axis=1)
    return trucks, there, away


def _window(instance: Instance, number: int) -> str | None:
    opens, closes = instance.day.window(instance.day.orders[number])
    trucks, there, away = _least_minutes(instance, number)
    arrival = trucks["ready"] + there
    if arrival.min() > closes:
        return (
            f"Unloading must start by {clock(closes)}, but no allowed truck can be there "
            f"before {clock(int(arrival.min()))}."
        )
    in_time = (arrival <= closes) & (np.maximum(arrival, opens) + away <= trucks["deadline"])
    if not in_time.any() and (arrival + away <= trucks["deadline"]).any():
        return (
            f"No allowed truck can start unloading in the window that opens at {clock(opens)} "
            "and still be back before its day ends."
        )
    return None


def _too_far(instance: Instance, number: int) -> str | None:
    trucks, there, away = _least_minutes(instance, number)
    if (trucks["ready"] + there + away <= trucks["deadline"]).any():
        return None
    trip = hours(int((there + away).min()))
    return f"One trip there takes at least {trip}, more than any allowed truck has in its day."


def _no_load_fits(instance: Instance, number: int) -> str | None:
    order = instance.problem.orders[number]
    if order.ceiling >= NO_CEILING or order.part_load:
        return None
    # Bit n is set if some mix of full loads weighs n kg.
    weights, within = 1, (1 << int(order.ceiling) + 1) - 1
    for load in np.unique(instance.problem.fits["load"][_open_to(instance, number), number]):
        shift = int(load)
        while shift <= order.ceiling:
            weights, shift = (weights | weights << shift) & within, 2 * shift
    if weights >> int(order.need):
        return None
    return (
        f"No mix of full loads comes to between {tonnes(order.need)} and "
        f"{tonnes(order.ceiling)}, which is what the remainder and surplus limits allow."
    )


def _too_much(instance: Instance, number: int) -> str | None:
    problem = instance.problem
    fits = problem.fits[_open_to(instance, number), number]
    most = np.sort(fits["load"] * fits["most_trips"])[::-1]
    need = problem.orders[number].need
    limit = instance.day.settings.customer_truck_limit(instance.objective)
    if most.sum() < need:
        return f"In their hours, all allowed trucks together bring {tonnes(most.sum())} at most."
    if limit and most[:limit].sum() < need:
        return (
            f"A customer may get {counted(limit, 'different truck')}, and so few can bring "
            f"{tonnes(most[:limit].sum())} at most in their hours."
        )
    return None
