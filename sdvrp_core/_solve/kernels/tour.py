"""What one tour costs, and whether it keeps the rules that concern it alone."""

from sdvrp_core._domain.clock import best_start, breaks_due
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.records import FACTORY, NONE, Problem, Record, Records

MISSED_PIN_MIN = 100


@inlined
def evaluate(problem: Problem, tour: Record, stops: Records) -> bool:
    """Fill in the tour's figures. False if it breaks a rule that the search never bends."""
    rules, truck = problem.rules, problem.trucks[tour.truck]
    fits, legs = problem.fits[tour.truck], problem.legs[truck.profile]
    count = tour.length
    if count > truck.most_trips or count < truck.leading:
        return False
    if count > 0 and not fits[stops[0].order].may_lead:
        return False
    handling = driving = pairs = rail_depots = round_trips = 0
    km = 0.0
    for index in range(count):
        order, depot = stops[index].order, stops[index].depot
        leg = legs[order, depot]
        onward = legs[order, stops[index + 1].depot if index + 1 < count else FACTORY]
        if fits[order].load == 0 or (index > 0 and not leg.usable):
            return False
        handling += leg.unloading + (0 if index == 0 and truck.preloaded else leg.loading)
        driving += leg.out + onward.back
        km += leg.km_out + onward.km_back
        round_trips += fits[order].round_trip
        new_customer, new_depot = True, depot != FACTORY
        for earlier in range(index):
            customer = problem.orders[stops[earlier].order].customer
            new_customer &= customer != problem.orders[order].customer
            new_depot &= stops[earlier].depot != depot
        pairs += new_customer
        rail_depots += new_depot
    if rail_depots > rules.rail_depots:
        return False

    minutes = handling + driving
    rest = 0
    if driving > rules.break_after:
        rest = rules.break_min * breaks_due(driving, rules.break_after)
    late = 0
    if count > 0 and truck.timed:
        minutes, late = _time_on_the_clock(problem, tour, stops)
        minutes -= rest
    elif count > 0:
        late = max(0, truck.ready + minutes + rest - truck.deadline)
    late += max(0, driving - rules.daily_driving) + max(0, round_trips - truck.round_trip_budget)
    missed_pins = changes = 0
    if truck.wishes:
        missed_pins, changes = _unmet_wishes(problem.wishes[tour.truck], truck, tour, stops)

    charged = round_trips if rules.by_round_trips else minutes
    tour.minutes, tour.pairs = minutes, pairs
    tour.fault = late + MISSED_PIN_MIN * missed_pins
    tour.idle = truck.must_run and count == 0
    tour.value = truck.per_minute * charged + truck.per_pair * pairs + truck.per_km * km
    tour.value += (truck.fixed if count > 0 else 0.0) + rules.change_price * changes
    tour.tie = pairs if rules.pairs_break_ties else charged
    tour.cost = rules.scale * tour.value + rules.tie_price * tour.tie
    return True


@inner
def _time_on_the_clock(problem: Problem, tour: Record, stops: Records) -> tuple[int, int]:
    """Minutes out, breaks included, and minutes late."""
    rules, truck = problem.rules, problem.trucks[tour.truck]
    legs = problem.legs[truck.profile]
    driven = breaks = 0
    for index in range(tour.length):
        order, depot, step = stops[index].order, stops[index].depot, problem.steps[index]
        leg = legs[order, depot]
        back = legs[order, stops[index + 1].depot if index + 1 < tour.length else FACTORY].back
        breaks_at_site = breaks_at_next = 0
        if driven + leg.out + back > rules.break_after:
            breaks_at_site = breaks_due(driven + leg.out, rules.break_after)
            breaks_at_next = breaks_due(driven + leg.out + back, rules.break_after)
        step.at_factory = depot == FACTORY
        step.to_site = leg.out + rules.break_min * (breaks_at_site - breaks)
        step.to_site += 0 if index == 0 and truck.preloaded else leg.loading
        step.to_next = leg.unloading + back + rules.break_min * (breaks_at_next - breaks_at_site)
        if index < truck.leading:
            step.release = problem.leading[tour.truck, index].load_at
            step.opens = step.closes = problem.leading[tour.truck, index].unload_at
        else:
            step.release = rules.not_before
            step.opens, step.closes = problem.orders[order].opens, problem.orders[order].closes
        driven, breaks = driven + leg.out + back, breaks_at_next
    tasks = problem.tasks[tour.truck]
    _, out, late = best_start(
        problem.steps,
        tour.length,
        tasks,
        truck.tasks,
        truck.ready,
        truck.latest_start,
        truck.deadline,
    )
    return out, late


@inner
def _unmet_wishes(wishes: Records, truck: Record, tour: Record, stops: Records) -> tuple[int, int]:
    """Pins that the tour misses, and trips of the earlier plan that it no longer makes."""
    missed_pins = changes = 0
    for number in range(truck.wishes):
        wish = wishes[number]
        lacking = wish.count
        for index in range(truck.leading, tour.length):
            same_depot = wish.depot == NONE or stops[index].depot == wish.depot
            lacking -= stops[index].order == wish.order and same_depot
        if lacking > 0 and wish.binding:
            missed_pins += lacking
        elif lacking > 0:
            changes += lacking
    return missed_pins, changes
