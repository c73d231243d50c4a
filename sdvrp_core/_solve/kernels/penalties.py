"""The accounts of the rules that tie tours together: orders, gaps, shared limits and pairs.

The search may break a rule, for the rule's own penalty times a size that says how gravely.
"""

from sdvrp_core._domain.limits import Measure
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.records import (
    NONE,
    Account,
    Limit,
    Order,
    Pace,
    Problem,
    Rules,
    State,
    Stop,
    Table,
    Totals,
    Tour,
)
from sdvrp_core._solve.kernels.timing import excess_gaps

_KG, _TRUCKS = int(Measure.KG), int(Measure.TRUCKS)
# What is as grave as one truck too many, and the size of the slightest lateness.
_KG_PER_SIZE, _MINUTES_PER_SIZE, _LEAST_LATE = 15_000, 20, 0.25
_HIGHEST_PENALTY = 1e13


@inlined
def _kg_size(kg: int) -> float:
    return 1.0 + kg / _KG_PER_SIZE if kg > 0 else 0.0


@inlined
def _minutes_size(minutes: int) -> float:
    return _LEAST_LATE + minutes / _MINUTES_PER_SIZE if minutes > 0 else 0.0


@inlined
def tour_size(rules: Rules, tour: Tour) -> float:
    return _minutes_size(tour.fault) + rules.idle_size * tour.idle


@inlined
def _part_load(
    problem: Problem, order: Order, served: Account, sources: Table[Account]
) -> tuple[int, int]:
    """Where the order's part load would be loaded, and how many kg lighter it could be."""
    if order.part_load:
        # Rail depots come last, and a lighter load does the most good there.
        for depot in range(len(sources) - 1, -1, -1):
            if sources[depot].trips > 0 and not problem.depots[depot].preload:
                mean_load = sources[depot].used // sources[depot].trips
                return depot, max(0, min(served.used - order.need, mean_load - 1))
    return NONE, 0


@inlined
def _wrong_kg(order: Order, served: Account, spared: int) -> int:
    """Above 0 if the order gets what no valid plan gives it, not even a partial one."""
    if 0 < served.used < order.all_or_nothing:
        return min(served.used, order.all_or_nothing - served.used)
    return served.used - spared - order.ceiling  # all of a second trip, for an exact order


@inlined
def _count_order(state: State, order: Order, served: Account, spared: int, sign: int) -> float:
    """Add the order's standing to the totals, or take it out, and return its penalty."""
    wrong = _wrong_kg(order, served, spared)
    state.totals.faults += sign * (wrong > 0)
    if served.used < order.need:
        state.totals.short_orders += sign
        state.missing[order.level] += sign * (order.quantity - served.used)
        if order.short_price > 0:
            missing = order.short_price * (order.quantity - served.used)
            return missing + served.penalty * _kg_size(wrong)
        wrong = order.need - served.used
    return served.penalty * _kg_size(wrong)


@inlined
def _use(totals: Totals, limit: Limit, usage: Account, amount: int) -> float:
    before = usage.used - limit.most
    after = before + amount
    usage.used += amount
    if before <= 0 and after <= 0:
        return 0.0
    totals.faults += (after > 0) - (before > 0)
    if limit.measure == _KG:
        return usage.penalty * (_kg_size(after) - _kg_size(before))
    return usage.penalty * amount


@inlined
def _use_limits(
    problem: Problem, state: State, truck: int, covering: Table[int], kg: int, trips: int
) -> float:
    change = 0.0
    for slot in range(len(covering)):
        number = covering[slot]
        if number == NONE:
            break
        limit, amount = problem.limits[number], kg
        if limit.measure == _TRUCKS:
            state.visits[truck, number] += trips
            amount = trips if state.visits[truck, number] == (trips > 0) else 0
        change += _use(state.totals, limit, state.usage[number], amount)
    return change


@inlined
def exceeds_kg(problem: Problem, state: State, order: int, depot: int, kg: int) -> bool:
    """Whether such a load would break a limit on kg, such as the depot's stock."""
    for slot in range(problem.limits_of.shape[2]):
        number = problem.limits_of[order, depot, slot]
        if number == NONE:
            break
        limit = problem.limits[number]
        if limit.measure == _KG and state.usage[number].used + kg > limit.most:
            return True
    return False


@inlined
def exceeds_trucks(problem: Problem, state: State, truck: int, order: int, depot: int) -> bool:
    """Whether this truck would be one too many, at the customer or in the fleet."""
    for slot in range(problem.limits_of.shape[2]):
        number = problem.limits_of[order, depot, slot]
        if number == NONE:
            break
        limit, is_new = problem.limits[number], state.visits[truck, number] == 0
        if limit.measure == _TRUCKS and is_new and state.usage[number].used >= limit.most:
            return True
    return False


@inlined
def book_trip(problem: Problem, state: State, truck: int, stop: Stop, sign: int) -> float:
    """Enter a trip (sign 1) or strike it (sign -1); returns the change in penalties."""
    order, served = problem.orders[stop.order], state.served[stop.order]
    sources, covering = state.sources[stop.order], problem.limits_of[stop.order]
    state.totals.work += 30
    kg = sign * problem.fits[truck][stop.order].load
    change = _use_limits(problem, state, truck, covering[stop.depot], kg, sign)
    # Take the order's standing out of the totals, change it, and put it back.
    for standing in (-1, 1):
        if standing == 1:
            served.used += kg
            served.trips += sign
            sources[stop.depot].used += kg
            sources[stop.depot].trips += sign
        source, spared = _part_load(problem, order, served, sources)
        if spared > 0:
            change += _use_limits(problem, state, truck, covering[source], -standing * spared, 0)
        change += standing * _count_order(state, order, served, spared, standing)
    return change


@inlined
def book_gaps(problem: Problem, state: State, order: int) -> float:
    """Bring the order's account up to the calendar; returns the change in its penalty."""
    gaps, excess = state.gaps[order], excess_gaps(problem, state.free, order)
    change = gaps.penalty * (_minutes_size(excess) - _minutes_size(gaps.used))
    state.totals.faults += (excess > 0) - (gaps.used > 0)
    state.totals.gap_penalties += change
    state.totals.work += 300
    gaps.used = excess
    return change


@inlined
def book_tour(problem: Problem, totals: Totals, tour: Tour, sign: int) -> None:
    """Enter or strike a tour's own figures."""
    totals.pairs += sign * tour.pairs * problem.trucks[tour.truck].pair_weight
    totals.value += sign * tour.value
    totals.tie += sign * tour.tie
    totals.idle += sign * tour.idle
    totals.faults += sign * (tour.fault > 0)


@inlined
def pair_penalty(problem: Problem, totals: Totals, more: float) -> float:
    """What so many more pairs would add to the penalties."""
    over = totals.pairs - problem.rules.pair_limit
    return totals.pair_penalty * (max(0.0, over + more) - max(0.0, over))


@inlined
def keeps_rules(problem: Problem, totals: Totals) -> bool:
    """Whether the state is a valid plan, whole or partial."""
    return totals.faults == 0 and totals.pairs <= problem.rules.pair_limit + 1e-6


@inner
def adapt_penalties(problem: Problem, state: State, pace: Pace) -> None:
    """Broken rules get dearer, and the others cheaper, so the search stays near the border."""
    totals, rules = state.totals, problem.rules
    totals.gap_penalties = 0.0
    totals.work += 8 * (len(problem.orders) + len(problem.trucks) + len(problem.limits))
    for number in range(len(problem.orders)):
        order, served = problem.orders[number], state.served[number]
        short = order.short_price == 0 and served.used < order.need
        spared = _part_load(problem, order, served, state.sources[number])[1]
        broken = short or _wrong_kg(order, served, spared) > 0
        served.penalty = _adapted(served.penalty, broken, pace)
        gaps = state.gaps[number]
        gaps.penalty = _adapted(gaps.penalty, gaps.used > 0, pace)
        totals.gap_penalties += gaps.penalty * _minutes_size(gaps.used)
    for truck in range(len(problem.trucks)):
        tour, shift = state.tours[truck], state.shifts[truck]
        broken = tour.fault > 0 or (tour.idle > 0 and totals.idle > rules.idle_allowed)
        shift.penalty = _adapted(shift.penalty, broken, pace)
    for number in range(len(problem.limits)):
        usage = state.usage[number]
        usage.penalty = _adapted(usage.penalty, usage.used > problem.limits[number].most, pace)
    broken = totals.pairs > rules.pair_limit + 1e-6
    totals.pair_penalty = _adapted(totals.pair_penalty, broken, pace)


@inlined
def _adapted(penalty: float, broken: bool, pace: Pace) -> float:
    if broken:
        return min(penalty * pace.rise, _HIGHEST_PENALTY)
    return max(penalty * pace.fall, pace.temperature)
