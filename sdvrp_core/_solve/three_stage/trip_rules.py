"""Stage 2's objectives and constraints: one function for each family of the study."""

import math
from collections import Counter, defaultdict
from typing import Any

from pyscipopt import quicksum

from sdvrp_core._domain.objective import objective_rates
from sdvrp_core._solve.three_stage.terms import pinned_stops
from sdvrp_core._solve.three_stage.tour import may_come_first
from sdvrp_core._solve.three_stage.trip_model import TripModel


def total_charge(m: TripModel) -> Any:
    """(4) under `duration` and (20) under `trucks`; cost and CO2 differ only in their rates."""
    rates = objective_rates(m.day, m.problem.objective)
    under_way = {trip.truck for trip in m.day.commitments.leading}
    terms = [
        (rates[o.truck].per_minute * o.minutes + rates[o.truck].per_km * o.km, u)
        for o, u in m.u.items()
    ]
    terms += [(rates[truck].per_pair, x) for (truck, _), x in m.x.items()]
    terms += [(rates[truck].fixed, w) for truck, w in m.w.items() if truck not in under_way]
    return quicksum(rate * variable for rate, variable in terms if rate)


def tie_break(m: TripModel) -> Any:
    """Fewer pairs under `duration`, and the shorter duration otherwise."""
    if m.problem.objective == "duration":
        return quicksum(m.x.values())
    return quicksum(option.minutes * u for option, u in m.u.items())


def exact_orders_in_one_trip(m: TripModel) -> None:
    """(5) and (6); a truck that is too small has no variable."""
    for order in m.day.orders:
        if order.exact:
            trips = quicksum(m.u[option] for option in m.of_order[order.order])
            m.require(trips == int(m.problem.needed_kg(order) > 0))


def cover_orders(m: TripModel) -> None:
    """(7), with at least one trip for every order."""
    for order in m.day.orders:
        if not order.exact and (needed := m.problem.needed_kg(order)):
            options = m.of_order[order.order]
            m.require(quicksum(min(o.load_kg, needed) * m.u[o] for o in options) >= needed)


def within_hours(m: TripModel) -> None:
    """(8) for rail trucks, and (9) for the others."""
    for truck, options in m.of_truck.items():
        if math.isfinite(hours := m.problem.hours[truck]):
            minutes = quicksum(option.minutes * m.u[option] for option in options)
            m.require(minutes <= math.floor(hours) * m.w[truck])


def count_trips(m: TripModel) -> None:
    """(11) and (12); where one trip is the most, u and y are one variable."""
    for option, u in m.u.items():
        if option.most > 1:
            m.require(u >= m.y[option])
            m.require(u <= option.most * m.y[option])


def preloads_and_first_orders(m: TripModel) -> None:
    """(13) to (15): such a truck runs, and has a trip that may come first."""
    settled = m.day.commitments
    for truck, shift in m.day.shifts.items():
        if shift.must_run and truck not in settled.closed and not settled.leading_of(truck):
            options = m.of_truck.get(truck, ())
            m.require(
                quicksum(m.y[o] for o in options if may_come_first(m.day, truck, o.stop)) >= 1
            )


def keep_pins(m: TripModel) -> None:
    """(15), for the dispatcher's pins."""
    pins = Counter((pin.truck, pin.order) for pin in m.day.commitments.pins)
    for (truck, order), count in pins.items():
        options = [option for option in m.of_order[order] if option.truck == truck]
        m.require(quicksum(m.u[option] for option in options) >= count)
        for stop, from_depot in pinned_stops(m.day, truck).items():
            if stop.order == order:
                m.require(quicksum(m.u[o] for o in options if o.stop == stop) >= from_depot)


def limit_rail_depots(m: TripModel) -> None:
    """(16) and (17)"""
    for truck, options in m.of_truck.items():
        used = {trip.depot for trip in m.day.commitments.leading_of(truck)} - {m.day.factories[0]}
        at_depot = defaultdict(list)
        for option in options:
            if option.stop.depot not in (m.day.factories[0], *used):
                at_depot[option.stop.depot].append(option)
        allowed = max(0, m.day.settings.max_rail_depots_per_truck - len(used))
        if len(at_depot) > allowed:
            z = {j: m.binary(any(map(m.trips_at_start, there))) for j, there in at_depot.items()}
            for depot, there in at_depot.items():
                for option in there:
                    m.require(z[depot] >= m.y[option])
            m.require(quicksum(z.values()) <= allowed)


def limit_fleet(m: TripModel) -> None:
    """(18) and (19). A new pair's x lies between y and w, so one row serves all its orders."""
    for pair, options in m.of_pair.items():
        for used in [m.x[pair]] if pair in m.x else [m.y[option] for option in options]:
            m.require(m.w[pair[0]] >= used)
    if m.problem.truck_limit is not None:
        under_way = {trip.truck for trip in m.day.commitments.leading}
        setting_out = quicksum(w for truck, w in m.w.items() if truck not in under_way)
        m.require(setting_out <= m.problem.truck_limit - len(under_way))


def limit_surplus(m: TripModel) -> None:
    """(21), except for exact orders; under `part_loads` all but a kg of one load may be cut."""
    for order in m.day.orders:
        options, room = m.of_order[order.order], m.problem.room_kg(order)
        if options and not order.exact and math.isfinite(room):
            cut = (max(option.load_kg for option in options) - 1) * m.problem.may_cut(order)
            m.require(quicksum(option.load_kg * m.u[option] for option in options) <= room + cut)


def count_pairs(m: TripModel) -> None:
    """(22)"""
    for pair, x in m.x.items():
        for option in m.of_pair[pair]:
            m.require(x >= m.y[option])


def limit_trucks_per_customer(m: TripModel) -> None:
    """Nr, which the study's Table 1 has and its model lacks."""
    limit = m.day.settings.customer_truck_limit(m.problem.objective)
    if limit is None:
        return
    already = Counter(customer for _, customer in m.problem.visited)
    visits = defaultdict(list)
    for (_, customer), x in m.x.items():
        visits[customer].append(x)
    for customer, xs in visits.items():
        m.require(quicksum(xs) <= limit - already[customer])


RULES = (
    exact_orders_in_one_trip,
    cover_orders,
    within_hours,
    count_trips,
    preloads_and_first_orders,
    keep_pins,
    limit_rail_depots,
    limit_fleet,
    limit_surplus,
    count_pairs,
    limit_trucks_per_customer,
)
