"""Why an order cannot be served, whatever the other orders get. Each cause is a proof."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sdvrp_core._domain.bays import unloading
from sdvrp_core._domain.clock import NEVER
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.words import clock, counted, hours, listed, tonnes
from sdvrp_core._solve.explain.single_trip import Reach, SingleTrip, first_open
from sdvrp_core._solve.kernels.records import Array
from sdvrp_core._solve.model.instance import Instance
from sdvrp_core._solve.model.problem import NO_CEILING

_DAY_MIN = 24 * 60


class Cause(NamedTuple):
    text: str
    no_trip: bool  # the order can get nothing, so it takes nothing from others


def causes_of_their_own(instance: Instance) -> dict[str, str]:
    reach = Reach(instance)
    causes = {name: own_cause(reach, name) for name in instance.day.order_by_name}
    texts = {name: cause.text for name, cause in causes.items() if cause}
    return _with_duties(reach, texts) if texts and (reach.bound & ~reach.stuck).any() else texts


def _with_duties(reach: Reach, causes: dict[str, str]) -> dict[str, str]:
    """Name the preloads and first orders, in each cause that would read otherwise without them."""
    instance, day, bound = reach.instance, reach.instance.day, reach.bound & ~reach.stuck
    trucks = tuple(
        replace(truck, preloaded=None, first_order=None) if is_bound else truck
        for truck, is_bound in zip(day.trucks, bound, strict=True)
    )
    freed = Reach(Instance(replace(day, trucks=trucks), instance.objective, instance.mode))

    def told(order: str, text: str) -> str:
        allowed = instance.problem.fits["load"][:, instance.numbers.orders[order]] > 0
        names = [day.trucks[k].truck for k in np.flatnonzero(bound & allowed)]
        if not names or ((without := own_cause(freed, order)) and without.text == text):
            return text
        duties = listed(f"{name} must first deliver {_duty(day, name)}" for name in names)
        return f"{text} {duties}, and that is counted."

    return {order: told(order, text) for order, text in causes.items()}


def causes_at_one_customer(instance: Instance) -> dict[str, str]:
    """Orders that cannot all be served, since their customer may get so few trucks. Some may."""
    day, limit = instance.day, instance.day.settings.customer_truck_limit(instance.objective)
    begun = {day.order_by_name[trip.order].customer for trip in day.commitments.leading}
    numbers = defaultdict(list)
    for number, order in enumerate(day.orders):
        numbers[order.customer].append(number)
    reach = Reach(instance)
    causes: dict[str, str] = {}
    for customer, own in numbers.items():
        if not limit or len(own) < 2 or customer in begun:
            continue
        trips = [trip for number in own if (trip := SingleTrip(reach, number)).possible.any()]
        if len(trips) < 2:
            continue
        load = np.max([trip.load * trip.possible.any(axis=1) for trip in trips], axis=0)
        work = np.min([np.where(trip.possible, trip.work, NEVER) for trip in trips], axis=(0, 2))
        minutes = np.maximum(0, instance.problem.trucks["longest"])
        most = np.sort(load * np.where(work > 0, minutes // np.maximum(1, work), NEVER))[::-1]
        need = sum(trip.record.need for trip in trips)
        if most[:limit].sum() < need <= most.sum():
            text = (
                f"{customer} may get {counted(limit, 'different truck')} (max_trucks_per_customer)."
                f" So few can bring {tonnes(most[:limit].sum())} at most in their hours, and its "
                f"orders need {tonnes(need)}."
            )
            causes |= {trip.order.order: text for trip in trips}
    return causes


def own_cause(reach: Reach, order: str) -> Cause | None:
    day, number = reach.instance.day, reach.instance.numbers.orders[order]
    if any(trip.order == order for trip in day.commitments.leading):
        return _pour_broken_off(SingleTrip(reach, number))
    cause = _cause(SingleTrip(reach, number, without=reach.stuck))
    if cause is None or not reach.stuck.any():
        return cause
    with_all = SingleTrip(reach, number)
    if regardless := _cause(with_all):
        return regardless
    stuck = np.flatnonzero(reach.stuck & with_all.possible.any(axis=1)).tolist()
    duties = listed(f"{day.trucks[k].truck} {cannot_deliver(reach, k)}" for k in stuck)
    return cause._replace(text=f"It needs a truck that cannot start its day: {duties}.")


def _pour_broken_off(trip: SingleTrip) -> Cause | None:
    """Of an order that has begun: no further load can follow those that are settled."""
    day, order = trip.instance.day, trip.order
    begun = [settled for settled in day.commitments.leading if settled.order == order.order]
    if order.max_gap_min is None or sum(t.load_kg for t in begun) >= day.needed_kg(order):
        return None
    ends = max(unloading(day, settled).end for settled in begun)
    soonest = int(np.where(trip.loaded, trip.arrival, NEVER).min())
    if not ends + order.max_gap_min < soonest < NEVER:
        return None
    text = (
        f"Its last load that has begun ends at {clock(ends)}, and the next must follow within "
        f"{order.max_gap_min} min (max_gap_min). No truck can be there before {clock(soonest)}."
    )
    return Cause(text, no_trip=True)


def idle_notes(reach: Reach, idle: Collection[str]) -> Iterator[str]:
    day = reach.instance.day
    for k, name in enumerate(day.truck_by_name):
        if name in idle:
            why = f"no plan was found in which it delivers {_duty(day, name)}"
            why = f"it {cannot_deliver(reach, k)}" if reach.stuck[k] else why
            yield f"{name} stays at {day.shifts[name].home}: {why}."


def cannot_deliver(reach: Reach, truck: int) -> str:
    day, row = reach.instance.day, reach.instance.day.trucks[truck]
    text = f"cannot deliver {_duty(day, row.truck)}"
    if not reach.too_large[truck]:
        return text
    uncut = day.settings.part_loads and day.shifts[row.truck].preload is not None
    return (
        f"{text}, as {tonnes(row.capacity_kg)} would leave a surplus of more than "
        f"{tonnes(day.settings.max_surplus_kg)} (max_surplus_kg)"
    ) + " and a preload is never cut" * uncut


def _duty(day: Day, name: str) -> str:
    order, preload = day.truck_by_name[name].first_order, day.shifts[name].preload
    if order is None:
        return f"its preloaded {preload or 'product'}"
    return f"its first order {order}" + (f" with its preloaded {preload}" if preload else "")


def _cause(trip: SingleTrip) -> Cause | None:
    if not trip.possible.any():
        return Cause(_no_supply(trip) or _no_time(trip), no_trip=True)
    checks = (_too_little_stock, _no_load_fits, _loads_do_not_fit, _gap_too_short, _too_much)
    text = next(filter(None, (check(trip) for check in checks)), None)
    return Cause(text, no_trip=bool(trip.record.all_or_nothing)) if text else None


def _no_supply(trip: SingleTrip) -> str | None:
    day, order = trip.instance.day, trip.order
    product = order.product or "its product"
    if not trip.allowed.any():
        return _no_truck_allowed(day, order)
    if not trip.supplied.any():
        if any(day.supplies(factory, order.product) for factory in day.factories):
            return f"No allowed truck can load {product} anywhere."
        return (
            f"No factory makes {product}, and no rail depot that an allowed truck may use holds "
            "a load of it."
        )
    depots = listed(trip.depots(trip.supplied))
    if not trip.reached.any():
        return (
            f"No allowed truck can get to {depots} for {product}: its first load must come from "
            "a factory, and no other order gives it one."
        )
    if not trip.loaded.any():
        text = f"No allowed truck can start loading {product} within the hours of {depots}."
        spans = (day.loading_hours(depot) for depot in trip.depots(trip.reached))
        return text + max(_next_morning(trip, *span) for span in spans)
    return None


def _next_morning(trip: SingleTrip, opens: int, closes: int) -> str:
    """Hours that are over before a night shift begins may be meant for the day after."""
    trucks = trip.instance.problem.trucks[trip.allowed]
    if not ((closes < trucks["ready"]) & (opens + _DAY_MIN < trucks["deadline"])).any():
        return ""
    times = f"{clock(opens + _DAY_MIN)}–" * bool(opens) + clock(closes + _DAY_MIN)
    return f" If the next morning is meant, write {times}."


def _least(minutes: Array, among: Array, resting: Array) -> tuple[int, str]:
    """With the words for the breaks that it includes."""
    best = minutes[among].argmin()
    rest = resting[among][best]
    breaks = f", counting {rest} min of driver's breaks (break_after_driving_min)"
    return int(minutes[among][best]), breaks if rest else ""


def _no_truck_allowed(day: Day, order: Order) -> str:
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


def _no_time(trip: SingleTrip) -> str:
    day, record = trip.instance.day, trip.record
    if not trip.in_window.any():
        held = trip.loaded & (trip.arrival - trip.held_at_depot <= record.closes)
        arrival, breaks = _least(trip.arrival, trip.loaded, trip.rest_there)
        return (
            f"Unloading must start by {clock(record.closes)}, but no allowed truck can be there "
            f"before {clock(arrival)}{breaks}"
            + (f", given the hours of {listed(trip.depots(held))}." if held.any() else ".")
            + _next_morning(trip, record.opens, record.closes)
        )
    if not trip.open.any():
        spans = listed(f"{clock(start)}–{clock(end)}" for start, end in day.closed(trip.order))
        return (
            f"The site is closed {spans}, which covers all of the window in which a truck can "
            "be there."
        )
    if not trip.finished.any():
        end, breaks = _least(trip.start + trip.unloading, trip.open, trip.rest_there)
        return (
            f"Unloading must end by {clock(record.finish_by)} (finish_by), but cannot end before "
            f"{clock(end)}{breaks}.{_next_morning(trip, record.opens, record.finish_by)}"
        )
    if trip.back_in_time.any():
        return (
            f"One trip there takes at least {hours(trip.driving[trip.back_in_time].min())} of "
            "driving, more than the daily limit (max_daily_driving_min)."
        )
    reserve = day.settings.reserve_min
    but_for_it = (trip.finished & (np.maximum(trip.overtime, trip.late) <= reserve)).any()
    ending = f", less the reserve of {reserve} min (reserve_min)." if but_for_it else "."
    if not trip.short_enough.any():
        minutes, breaks = _least(trip.minutes, trip.finished, trip.rest_in_all)
        return (
            f"One trip there takes at least {hours(minutes)} from a truck's home and back"
            f"{breaks}, more than any allowed truck has in its day{ending}"
        )
    start, breaks = _least(trip.start, trip.short_enough, trip.rest_in_all)
    return (
        f"Unloading cannot start before {clock(start)}, and no allowed truck is then back before "
        f"its day ends{breaks}{ending}"
    )


def _too_little_stock(trip: SingleTrip) -> str | None:
    preload = trip.instance.problem.depots["preload"] > 0
    on_board = trip.load[trip.possible[:, preload].any(axis=1)].sum()
    within_reach = on_board + trip.stock[trip.possible.any(axis=0) & ~preload].sum()
    if within_reach >= trip.record.need:
        return None
    day, product = trip.instance.day, trip.order.product
    made = any(day.supplies(factory, product) for factory in day.factories)
    product = product or "its product"
    lack = f"No trip with {product} from a factory fits" if made else f"No factory makes {product}"
    return f"{lack}, and rail depots and preloads within reach hold only {tonnes(within_reach)}."


def _no_load_fits(trip: SingleTrip) -> str | None:
    order = trip.record
    if order.ceiling >= NO_CEILING or order.part_load:
        return None
    # Bit n is set if some mix of full loads weighs n kg.
    weights, within = 1, (1 << int(order.ceiling) + 1) - 1
    for load in np.unique(trip.load[trip.possible.any(axis=1)]):
        shift = int(load)
        while shift <= order.ceiling:
            weights, shift = (weights | weights << shift) & within, 2 * shift
    if weights >> int(order.need):
        return None
    return (
        f"No mix of full loads comes to between {tonnes(order.need)} and "
        f"{tonnes(order.ceiling)}, which is what the remainder and surplus limits allow."
    )


def _fewest_loads(trip: SingleTrip) -> int:
    return int(-(-trip.record.need // trip.load[trip.possible.any(axis=1)].max()))


def _loads_do_not_fit(trip: SingleTrip) -> str | None:
    """Loads that come one after another, because of a gap or the bays, run out of time."""
    order, loads, at_once = trip.order, _fewest_loads(trip), int(trip.record.at_once)
    if loads <= at_once:
        return None
    minutes, closed = trip.unloading[trip.possible].min(), trip.instance.day.closed(order)
    first, last = trip.start[trip.possible].min(), trip.last_start[trip.possible].max()

    def last_from(start: int) -> int:
        for _ in range((loads - 1) // at_once):
            start = first_open(start + minutes + trip.record.min_gap, closed)
        return start

    pause, bridged = "", trip.unloading[trip.possible].max() + trip.record.max_gap
    for span in closed:
        if span.end - span.start > bridged and first <= span.start < last_from(first):
            first = span.end
            pause = f" They cannot pause from {clock(span.start)} to {clock(first)} (max_gap_min)."
    if (start := last_from(first)) <= last:
        return None
    how = f"at {counted(at_once, 'bay')}"
    if order.spaced:
        gap = order.min_gap_min
        how = f"at least {gap} min apart (min_gap_min)" if gap else "one at a time"
    ends = " (finish_by)" if last + minutes == order.finish_by else ""
    return (
        f"It takes {loads} loads of {minutes} min or more, {how}.{pause} From {clock(first)} on, "
        f"the last could start at {clock(int(start))}, but must by {clock(last)}{ends}."
    )


def _truck_limits(trip: SingleTrip) -> Iterator[tuple[int, str]]:
    settings = trip.instance.day.settings
    if limit := settings.customer_truck_limit(trip.instance.objective):
        trucks = counted(limit, "different truck")
        yield limit, f"A customer may get {trucks} (max_trucks_per_customer)"
    if limit := settings.hard_truck_limit:
        yield limit, f"The day is limited to {counted(limit, 'truck')} (max_trucks)"


def _gap_too_short(trip: SingleTrip) -> str | None:
    """Of any m + 1 loads in a row that m trucks bring, one truck brings two."""
    gap, able = trip.record.max_gap, trip.possible.any(axis=1)
    if gap >= NEVER:
        return None
    fleet = int(able.sum()), f"Only {counted(int(able.sum()), 'truck')} can serve it"
    trucks, why = min([fleet, *_truck_limits(trip)], key=lambda limit: limit[0])
    turnaround = trip.turnaround[able].min()
    bridged = trucks * gap + (trucks - 1) * trip.unloading[trip.possible].max()
    if _fewest_loads(trip) <= trucks or not bridged < turnaround < NEVER:
        return None
    return (
        f"Its {_fewest_loads(trip)} loads may be {gap} min apart at most (max_gap_min). {why}, "
        f"and a truck takes at least {hours(turnaround)} to come back with the next."
    )


def _too_much(trip: SingleTrip) -> str | None:
    first = np.where(trip.possible, trip.start, NEVER).min(axis=1)
    cycle = np.maximum(1, trip.unloading[:, 0] + trip.turnaround)
    in_time = np.maximum(0, 1 + (trip.last_start[:, 0] - first) // cycle)
    useful = trip.instance.problem.fits["most_trips"][:, trip.number]
    instant = trip.unloading[:, 0] + trip.turnaround == 0
    trips = np.where(instant, useful, np.minimum(useful, in_time)) * trip.possible.any(axis=1)
    most, need = np.sort(trip.load * trips)[::-1], trip.record.need
    limited = trip.record.opens or min(trip.record.closes, trip.record.finish_by) < NEVER
    when = "their hours and its window" if limited else "their hours"
    overshoots = (trips + 1) * trip.load > trip.record.ceiling
    if (overshoots & (trips < in_time) & (trips * trip.load < need) & (trips > 0)).any():
        when += ", with no more surplus than max_surplus_kg allows"
    for limit, why in sorted(_truck_limits(trip)):
        if most[:limit].sum() < min(need, most.sum()):
            text = f"{why}, and so few can bring {tonnes(most[:limit].sum())} at most in {when}."
            also = f" Even all allowed trucks bring only {tonnes(most.sum())}."
            return text + also * bool(most.sum() < need)
    if most.sum() >= need:
        return None
    text = f"In {when}, all allowed trucks together bring {tonnes(most.sum())} at most."
    for limit, why in _truck_limits(trip):
        if limit * most[0] < need:
            text += f" {why}, which is too few even if all were like the best of them."
    return text
