"""The rules that tie tours together: orders, stock, trucks for each customer, and the fleet.

The search may break them at a price: the rule's own weight, times a size of 1 or more.
"""

from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.records import FACTORY, Problem, Record, Records, State

KG_PER_SIZE = 15_000
MINUTES_PER_SIZE = 20


@inlined
def kg_size(kg: int) -> float:
    return 1.0 + kg / KG_PER_SIZE if kg > 0 else 0.0


@inlined
def tour_size(totals: Record, tour: Record) -> float:
    late = 0.25 + tour.fault / MINUTES_PER_SIZE if tour.fault > 0 else 0.0
    return float(late + totals.idle_size * tour.idle)


@inlined
def _cut(order: Record, served: Record, sources: Records) -> tuple[int, int]:
    """Where the order's part load would be loaded, and by how much it could be cut."""
    source = FACTORY
    if not order.may_cut:
        return source, 0
    for depot in range(1, len(sources)):
        if sources[depot].trips > 0:
            source = depot
    if sources[source].trips == 0:
        return FACTORY, 0
    mean_load = sources[source].kg // sources[source].trips
    return source, max(0, min(served.kg - order.need, mean_load - 1))


@inlined
def excess(order: Record, served: Record, cut: int) -> int:
    """Kg over the surplus limit; a second trip for an exact order is all excess."""
    return int(served.kg - cut - order.ceiling)


@inlined
def _count_order(totals: Record, order: Record, served: Record, cut: int, sign: int) -> float:
    """Add the order's standing to the totals, or take it out, and return its penalty."""
    if served.kg < order.need:
        totals.short_orders += sign
        totals.missing += sign * order.urgency * (order.quantity - served.kg)
        if order.short_price > 0:
            return float(order.short_price * (order.quantity - served.kg))
        return float(served.weight * kg_size(order.need - served.kg))
    over = excess(order, served, cut)
    totals.faults += sign * (over > 0)
    return float(served.weight * kg_size(over))


@inlined
def _draw(totals: Record, drawn: Record, stock: int, kg: int) -> float:
    before = drawn.kg - stock
    drawn.kg += kg
    totals.faults += (before + kg > 0) - (before > 0)
    return float(drawn.weight * (kg_size(before + kg) - kg_size(before)))


@inlined
def book_trip(problem: Problem, state: State, truck: int, stop: Record, sign: int) -> float:
    """Enter a trip (sign 1) or strike it (sign -1); returns the change in penalties."""
    totals, order, served = state.totals, problem.orders[stop.order], state.served[stop.order]
    sources = state.sources[stop.order]
    kg = sign * problem.fits[truck, stop.order].load
    change = 0.0
    if stop.depot != FACTORY:
        row = order.stock_row + stop.depot
        change += _draw(totals, state.drawn[row], problem.stock[row], kg)
    # Take the order's standing out of the totals, change it, and put it back.
    for standing in (-1, 1):
        if standing == 1:
            served.kg += kg
            served.trips += sign
            sources[stop.depot].kg += kg
            sources[stop.depot].trips += sign
        source, cut = _cut(order, served, sources)
        if source != FACTORY:
            row = order.stock_row + source
            change += _draw(totals, state.drawn[row], problem.stock[row], -standing * cut)
        change += standing * _count_order(totals, order, served, cut, standing)

    state.visits[truck, order.customer] += sign
    if state.visits[truck, order.customer] == (sign > 0):
        visitors = state.visitors[order.customer]
        crowd = max(visitors.trips, visitors.trips + sign) - problem.rules.trucks_per_customer
        visitors.trips += sign
        if crowd > 0:
            totals.faults += sign
            change += sign * visitors.weight
    return change


@inlined
def book_tour(problem: Problem, totals: Record, tour: Record, sign: int) -> float:
    """Enter or strike a tour's own figures; returns the change in the fleet-wide penalties."""
    rules = problem.rules
    trucks_over = max(0, totals.trucks - rules.trucks)
    pairs_over = max(0.0, totals.pairs - rules.pair_limit)
    totals.trucks += sign * (tour.length > 0)
    totals.pairs += sign * tour.pairs * problem.trucks[tour.truck].pair_weight
    totals.value += sign * tour.value
    totals.tie += sign * tour.tie
    totals.idle += sign * tour.idle
    more_trucks = max(0, totals.trucks - rules.trucks) - trucks_over
    more_pairs = max(0.0, totals.pairs - rules.pair_limit) - pairs_over
    totals.faults += sign * (tour.fault > 0) + more_trucks
    return float(totals.fleet_weight * more_trucks + totals.pair_weight * more_pairs)


@inlined
def keeps_rules(problem: Problem, totals: Record) -> bool:
    """Whether the state is a valid plan, whole or partial."""
    return bool(totals.faults == 0 and totals.pairs <= problem.rules.pair_limit + 1e-6)


@inner
def adapt_weights(problem: Problem, state: State, rise: float, fall: float, floor: float) -> None:
    """Broken rules get dearer, and the others cheaper, so the search stays near the border."""
    totals, rules = state.totals, problem.rules
    for number in range(len(problem.orders)):
        order, served = problem.orders[number], state.served[number]
        cut = _cut(order, served, state.sources[number])[1]
        broken = (order.short_price == 0 and served.kg < order.need) or excess(
            order, served, cut
        ) > 0
        served.weight = _adapted(served.weight, broken, rise, fall, floor)
    for truck in range(len(problem.trucks)):
        tour, shift = state.tours[truck], state.shifts[truck]
        broken = tour.fault > 0 or (tour.idle > 0 and totals.idle > totals.idle_allowed)
        shift.weight = _adapted(shift.weight, broken, rise, fall, floor)
    for row in range(len(problem.stock)):
        drawn = state.drawn[row]
        drawn.weight = _adapted(drawn.weight, drawn.kg > problem.stock[row], rise, fall, floor)
    for customer in range(len(state.visitors)):
        visitors = state.visitors[customer]
        broken = visitors.trips > rules.trucks_per_customer
        visitors.weight = _adapted(visitors.weight, broken, rise, fall, floor)
    broken = totals.trucks > rules.trucks
    totals.fleet_weight = _adapted(totals.fleet_weight, broken, rise, fall, floor)
    broken = totals.pairs > rules.pair_limit + 1e-6
    totals.pair_weight = _adapted(totals.pair_weight, broken, rise, fall, floor)


@inlined
def _adapted(weight: float, broken: bool, rise: float, fall: float, floor: float) -> float:
    return min(weight * rise, 1e13) if broken else max(weight * fall, floor)
