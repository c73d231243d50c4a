"""What one tour costs, and whether it keeps the rules that concern it alone."""

from sdvrp_core._domain.clock import best_start, rest_min
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.records import NONE, Pin, Problem, Stop, Table, Tour, Truck

MISSED_PIN_MIN = 100


@inlined
def evaluate(problem: Problem, tour: Tour, stops: Table[Stop]) -> bool:
    """Fill in the tour's figures. False if it breaks a rule that the search never bends."""
    rules, truck = problem.rules, problem.trucks[tour.truck]
    fits, legs = problem.fits[tour.truck], problem.legs[truck.profile]
    count = tour.length
    if count > truck.most_trips or count < truck.leading:
        return False
    access = problem.access[tour.truck]
    handling = driving = pairs = rail_depots = round_trips = 0
    km = 0.0
    if count > 0:
        start = access[stops[0].depot]
        if not (start.may_start and fits[stops[0].order].may_lead):
            return False
        driving, km = start.minutes, start.km
    for index in range(count):
        order, depot = stops[index].order, stops[index].depot
        leg = legs[order][depot]
        onward = legs[order][stops[index + 1].depot if index + 1 < count else truck.home]
        loads = index > 0 or not truck.preloaded
        # In stage 2 a first trip loads at the factory, whatever depot its order was given.
        stocked = leg.usable or (index == 0 and rules.by_round_trips)
        if fits[order].load == 0 or (loads and not (stocked and access[depot].may_load)):
            return False
        handling += leg.unloading + loads * leg.loading
        driving += leg.out + onward.back
        km += leg.km_out + onward.km_back
        round_trips += fits[order].round_trip
        new_customer, new_depot = True, problem.depots[depot].rail > 0
        for earlier in range(index):
            customer = problem.orders[stops[earlier].order].customer
            new_customer &= customer != problem.orders[order].customer
            new_depot &= stops[earlier].depot != depot
        pairs += new_customer
        rail_depots += new_depot
    if rail_depots > rules.rail_depots:
        return False

    minutes = handling + driving
    rest = rest_min(0, driving, rules.break_after, rules.break_min)
    late = 0
    if count > 0 and truck.timed:
        minutes, late = _time_on_the_clock(problem, tour, stops)
        minutes -= rest
    elif count > 0:
        late = max(0, truck.ready + minutes + rest - truck.deadline)
    late += max(0, driving - rules.daily_driving) + max(0, round_trips - truck.round_trip_budget)
    missed_pins = changes = 0
    if truck.pins:
        missed_pins, changes = _unmet_pins(problem.pins[tour.truck], truck, tour, stops)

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
def _time_on_the_clock(problem: Problem, tour: Tour, stops: Table[Stop]) -> tuple[int, int]:
    """Minutes out, breaks included, and minutes late."""
    rules, truck = problem.rules, problem.trucks[tour.truck]
    legs = problem.legs[truck.profile]
    driven = 0
    for index in range(tour.length):
        order, depot, step = stops[index].order, stops[index].depot, problem.steps[index]
        leg = legs[order][depot]
        back = legs[order][stops[index + 1].depot if index + 1 < tour.length else truck.home].back
        step.at_home = depot == truck.home
        step.to_site = leg.out + rest_min(driven, leg.out, rules.break_after, rules.break_min)
        step.to_site += 0 if index == 0 and truck.preloaded else leg.loading
        driven += leg.out
        step.to_next = back + rest_min(driven, back, rules.break_after, rules.break_min)
        step.to_next += leg.unloading
        driven += back
        if index < truck.leading:
            step.release = problem.leading[tour.truck][index].load_at
            step.opens = step.closes = problem.leading[tour.truck][index].unload_at
        else:
            step.release = rules.not_before
            step.opens, step.closes = problem.orders[order].opens, problem.orders[order].closes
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
def _unmet_pins(pins: Table[Pin], truck: Truck, tour: Tour, stops: Table[Stop]) -> tuple[int, int]:
    """Pins that the tour misses, and trips of the earlier plan that it no longer makes."""
    missed_pins = changes = 0
    for number in range(truck.pins):
        pin = pins[number]
        lacking = pin.count
        for index in range(truck.leading, tour.length):
            same_depot = pin.depot == NONE or stops[index].depot == pin.depot
            lacking -= stops[index].order == pin.order and same_depot
        if lacking > 0 and pin.binding:
            missed_pins += lacking
        elif lacking > 0:
            changes += lacking
    return missed_pins, changes
