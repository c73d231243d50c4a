"""What one tour costs, and whether it keeps the rules that concern it alone."""

from sdvrp_core._domain.clock import breaks_due
from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.records import NONE, Problem, Stop, Table, Tour
from sdvrp_core._solve.kernels.timing import time_alone

MISSED_PIN_MIN = 100
_TIE_PER_TRIP = 1 / 1024  # the second tie-break, below any step of the first


@inlined
def evaluate(problem: Problem, tour: Tour, stops: Table[Stop]) -> bool:
    """Fill in the tour's figures. False if it breaks a rule that the search never bends.

    Where `Rules.queues` holds they are the least that can be, which is what bounds need.
    """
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
        # In stage 2 a first trip loads at the factory, whatever depot its order was given.
        stocked = leg.usable or (index == 0 and rules.by_round_trips)
        if fits[order].load == 0 or not stocked or (index > 0 and not access[depot].may_load):
            return False
        handling += leg.loading + leg.unloading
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

    minutes = handling + driving + rules.break_min * breaks_due(driving, rules.break_after)
    late = max(0, minutes - truck.longest) if count > 0 else 0
    if count > 0 and truck.timed:
        late_by_clock, out = time_alone(problem, tour, stops)
        late, minutes = max(late, late_by_clock), max(minutes, out)
    over = max(0, driving - rules.daily_driving) + max(0, round_trips - truck.round_trip_budget)
    missed_pins = changes = 0
    if truck.pins:
        missed_pins, changes = _unmet_pins(problem, tour, stops)

    charged = round_trips if rules.by_round_trips else minutes
    tour.minutes, tour.pairs = minutes, pairs
    tour.late, tour.pin_fault = late, MISSED_PIN_MIN * missed_pins
    tour.fault = late + over + tour.pin_fault
    tour.idle = truck.must_run and count == 0
    tour.value = truck.per_minute * charged + truck.per_pair * pairs + truck.per_km * km
    tour.value += (truck.fixed if count > 0 else 0.0) + rules.change_price * changes
    tour.tie = (pairs if rules.pairs_break_ties else charged) + _TIE_PER_TRIP * count
    tour.cost = rules.scale * tour.value + rules.tie_price * tour.tie
    return True


@inner
def _unmet_pins(problem: Problem, tour: Tour, stops: Table[Stop]) -> tuple[int, int]:
    """Pins that the tour misses, and trips of the earlier plan that it no longer makes."""
    truck, pins = problem.trucks[tour.truck], problem.pins[tour.truck]
    missed_pins = changes = 0
    for number in range(truck.pins):
        pin = pins[number]
        lacking = pin.count
        for index in range(truck.leading, tour.length):
            depot = truck.home if problem.depots[stops[index].depot].preload else stops[index].depot
            same_depot = pin.depot == NONE or depot == pin.depot
            lacking -= stops[index].order == pin.order and same_depot
        if lacking > 0 and pin.binding:
            missed_pins += lacking
        elif lacking > 0:
            changes += lacking
    return missed_pins, changes
