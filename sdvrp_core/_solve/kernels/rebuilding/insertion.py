"""Find a truck and a place in its tour for an order's next load; take an order's loads out."""

import math

from sdvrp_core._domain.clock import NEVER
from sdvrp_core._solve.kernels.drafts import insert, remove
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.penalties import exceeds_kg, exceeds_trucks
from sdvrp_core._solve.kernels.random import uniform
from sdvrp_core._solve.kernels.rebuilding.network import (
    Network,
    count_trip,
    describe,
    earliest_in_order,
    touch,
    way_home,
)
from sdvrp_core._solve.kernels.rebuilding.style import Style
from sdvrp_core._solve.kernels.records import NONE, Problem, State

_DUTY_MIN = 2000  # what it is worth to use a truck that must run, or to meet a pin


@inner
def add_load(problem: Problem, state: State, net: Network, number: int, style: Style) -> bool:
    """Put the load where it adds the fewest minutes for its kg. False if it fits nowhere."""
    order, served = problem.orders[number], state.served[number]
    rank = served.trips
    if rank >= len(net.loads[number]):
        return False
    opens = max(order.opens, earliest_in_order(problem, net, number, rank))
    closes = order.closes
    if rank > 0 and order.max_gap < NEVER:
        before = net.loads[number][rank - 1]
        closes = min(closes, before.latest + before.minutes + order.max_gap)
    state.totals.work += 25 * len(state.active)
    least, best = math.inf, (NONE, NONE, NONE, NONE, 0, 0)
    smallest = order.ceiling
    for active in range(len(state.active)):
        load = problem.fits[state.active[active]][number].load
        smallest = min(smallest, load) if load > 0 else smallest
    for active in range(len(state.active)):
        truck = state.active[active]
        vehicle, tour, stops = problem.trucks[truck], state.tours[truck], state.stops[truck]
        fit, legs = problem.fits[truck][number], problem.legs[vehicle.profile]
        too_much = served.used + fit.load > order.ceiling and not order.part_load
        if fit.load == 0 or too_much or tour.length >= vehicle.most_trips:
            continue
        if exceeds_trucks(problem, state, truck, number, vehicle.home):
            continue
        minutes, useful = legs[number][0].unloading, min(fit.load, order.need - served.used)
        # After such a load the order is still short, and any further one would be too much.
        blocks = order.ceiling - smallest < served.used + fit.load < order.need
        # The loads still to come take about as long, and must be in time too.
        to_come = (order.need - served.used - useful) * minutes * style.foresight / fit.load
        last_start = min(closes, order.finish_by - minutes - int(to_come / order.at_once))
        for place in range(vehicle.leading, tour.length + 1):
            free_at, due, saved = vehicle.ready, vehicle.deadline, 0
            if place > 0:
                before = net.loads[stops[place - 1].order][stops[place - 1].rank]
                free_at = before.earliest + before.minutes
                saved = way_home(problem, truck, stops[place - 1].order)
            if free_at > last_start:
                break
            if place < tour.length:
                after = net.loads[stops[place].order][stops[place].rank]
                due, saved = after.latest, after.lead
            if due < opens + minutes or (place == 0 and not fit.may_lead):
                continue
            came = stops[place - 1].order if place > 0 else NONE
            depot, lead = _source(problem, state, truck, place, came, number, free_at, NONE)
            start = max(opens, free_at + lead)
            if depot == NONE or start > last_start:
                continue
            onward_depot, onward = NONE, way_home(problem, truck, number)
            if place < tour.length:
                stop = stops[place]
                onward_depot, onward = _source(
                    problem,
                    state,
                    truck,
                    place + 1,
                    number,
                    stop.order,
                    start + minutes,
                    stop.depot,
                )
            latest = min(last_start, due - onward - minutes)
            if tour.length > 0:
                first = net.loads[stops[0].order][stops[0].rank]
                if place > 0:
                    latest = min(
                        latest, first.latest - first.lead + vehicle.longest - onward - minutes
                    )
            added = lead + minutes + onward - saved
            if start > latest or lead + minutes + onward > vehicle.longest:
                continue
            idle = start - free_at - lead if place > 0 else 0
            cost = added * vehicle.dearness + style.idling * idle + style.delaying * (start - opens)
            cost = (cost + _charges(problem, state, truck, number)) / useful
            cost += abs(cost) * style.noise * uniform(state.totals)
            cost += NEVER if blocks and not order.part_load else 0
            if cost < least:
                least, best = cost, (truck, place, depot, onward_depot, start, latest)
    truck, place, depot, onward_depot, start, latest = best
    if truck == NONE:
        return False
    tour, stops = state.tours[truck], state.stops[truck]
    touch(problem, state, net, truck)
    insert(tour, stops, place, number, depot)
    stops[place].rank, stops[place].unload_at = rank, start
    count_trip(problem, state, truck, stops[place], 1)
    if onward_depot != NONE:
        _reload(problem, state, truck, place + 1, onward_depot)
    describe(problem, state, net, truck)
    net.marks[truck].edited, net.loads[number][rank].latest = True, latest
    if rank > 0:
        net.marks[net.loads[number][rank - 1].truck].stale = True
    return True


@inlined
def _charges(problem: Problem, state: State, truck: int, order: int) -> float:
    """What the objective and the dispatcher's wishes make of this truck, beyond its minutes."""
    vehicle, tour, stops = problem.trucks[truck], state.tours[truck], state.stops[truck]
    new_pair, trips = True, 0
    for index in range(tour.length):
        new_pair &= problem.orders[stops[index].order].customer != problem.orders[order].customer
        trips += index >= vehicle.leading and stops[index].order == order
    charge = problem.rules.scale * (
        new_pair * vehicle.per_pair + (tour.length == 0) * vehicle.fixed
    )
    charge -= _DUTY_MIN * (vehicle.must_run and tour.length == 0)
    for number in range(vehicle.pins):
        pin = problem.pins[truck][number]
        if pin.order == order and pin.depot == NONE and trips < pin.count:
            charge -= (
                _DUTY_MIN if pin.binding else 2 * problem.rules.scale * problem.rules.change_price
            )
    return charge


@inner
def _source(
    problem: Problem,
    state: State,
    truck: int,
    place: int,
    came: int,
    order: int,
    time: int,
    had: int,
) -> tuple[int, int]:
    """The quickest depot for a trip after the order `came`, and the minutes to the site by it."""
    vehicle, legs = problem.trucks[truck], problem.legs[problem.trucks[truck].profile]
    best, least, lead = NONE, NEVER, NEVER
    state.totals.work += 30 + 5 * len(problem.depots)
    for number in range(len(problem.depots)):
        leg, access, depot = (
            legs[order][number],
            problem.access[truck][number],
            problem.depots[number],
        )
        if not (leg.usable and (access.may_start if place == 0 else access.may_load)):
            continue
        there = access.minutes if place == 0 else legs[came][number].back
        minutes = max(there, depot.opens - time, vehicle.not_before - time) + leg.loading + leg.out
        rating = minutes
        for pin in range(vehicle.pins):
            pinned = problem.pins[truck][pin]
            rating -= _DUTY_MIN * (pinned.order == order and pinned.depot == number)
        if rating >= least or time + there > depot.closes:
            continue
        if place == vehicle.leading and vehicle.homebound and number != vehicle.home:
            continue
        if depot.rail and number != had and not _rail_allows(problem, state, truck, order, number):
            continue
        best, least, lead = number, rating, minutes
    return best, lead


@inlined
def _rail_allows(problem: Problem, state: State, truck: int, order: int, depot: int) -> bool:
    stops, others = state.stops[truck], 0
    for index in range(state.tours[truck].length):
        is_other = problem.depots[stops[index].depot].rail > 0 and stops[index].depot != depot
        for earlier in range(index):
            is_other &= stops[earlier].depot != stops[index].depot
        others += is_other
    kg = problem.fits[truck][order].load
    return others < problem.rules.rail_depots and not exceeds_kg(problem, state, order, depot, kg)


@inlined
def _reload(problem: Problem, state: State, truck: int, index: int, depot: int) -> None:
    stop = state.stops[truck][index]
    if stop.depot != depot:
        count_trip(problem, state, truck, stop, -1)
        stop.depot = depot
        count_trip(problem, state, truck, stop, 1)


@inner
def remove_order(problem: Problem, state: State, net: Network, order: int) -> int:
    """Take out the order's free trips. Returns an order that then cannot stay, or NONE."""
    stranded = NONE
    for rank in range(state.served[order].trips - 1, -1, -1):
        truck = net.loads[order][rank].truck
        tour, stops = state.tours[truck], state.stops[truck]
        for index in range(tour.length - 1, problem.trucks[truck].leading - 1, -1):
            if stops[index].order != order or stops[index].rank != rank:
                continue
            touch(problem, state, net, truck)
            count_trip(problem, state, truck, stops[index], -1)
            remove(tour, stops, index)
            if index < tour.length:
                stop, came = stops[index], stops[index - 1].order if index > 0 else NONE
                depot, _ = _source(problem, state, truck, index, came, stop.order, 0, stop.depot)
                if depot == NONE or not (index or problem.fits[truck][stop.order].may_lead):
                    stranded = stop.order
                else:
                    _reload(problem, state, truck, index, depot)
            describe(problem, state, net, truck)
            net.marks[truck].edited = True
    return stranded
