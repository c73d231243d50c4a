"""The optional rules of a random day: those on the clock, and the dispatcher's commitments."""

from dataclasses import replace

from sdvrp_core._domain.build import build_plan, declare_shortfalls
from sdvrp_core._domain.rules import short_orders
from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.trip import Commitments, Pin, Stop


def with_clock_rules(day, rng):
    def windowed(row, chance):
        if rng.random() >= chance:
            return row
        opens = rng.randint(390, 540)
        closes = opens + rng.randint(110, 280)
        earliest, latest = rng.choice([(opens, closes), (opens, None), (None, closes)])
        return replace(row, earliest=earliest, latest=latest)

    tasks = tuple(
        Task(truck=truck.truck, minutes=rng.randint(10, 30), when=rng.randint(400, 660))
        for truck in day.trucks
        for chance in (0.25, 0.08)
        if rng.random() < chance
    )
    # Waiting, breaks and tasks eat hours, so the largest orders shrink and the shifts grow.
    orders = [
        replace(o, quantity_kg=min(o.quantity_kg, 29_000 if n else 44_000))
        for n, o in enumerate(day.orders)
    ]
    return replace(
        day,
        orders=tuple(windowed(order, 0.5) for order in orders),
        customers=tuple(windowed(customer, 0.2) for customer in day.customers),
        trucks=tuple(replace(t, available_min=t.available_min + 50) for t in day.trucks),
        tasks=day.tasks + tasks,
    ).with_settings(
        break_after_driving_min=rng.choice([None, 70, 120]),
        break_min=rng.choice([10, 20]),
        max_daily_driving_min=rng.choice([None, None, None, 200, 250]),
    )


def with_commitments(day, rng, tick=1):
    """Commitments taken from a valid plan, so that they never contradict each other."""
    plan = _some_plan(day, rng)
    now = rng.choice([None, rng.randint(370, 520) // tick * tick])
    leading = [trip for trip in plan.trips if now is not None and trip.load_at < now]
    closed, homebound = [], []
    for truck in day.truck_by_name:
        trips = plan.tours.get(truck, ())
        later = [trip for trip in trips if trip not in leading]
        if rng.random() < (0.15 if trips else 0.08):
            leading += later  # pinned whole, or broken down
            closed.append(truck)
        elif later != list(trips) and not (later and later[0].depot != day.shifts[truck].home):
            homebound += [truck] * (rng.random() < 0.5)
    pins = [
        Pin(trip.truck, trip.order, rng.choice([None, trip.depot]))
        for trip in plan.trips
        if trip not in leading and rng.random() < 0.4
    ]
    commitments = Commitments(
        pins=tuple(pins),
        leading=tuple(leading),
        closed=tuple(closed),
        homebound=tuple(homebound),
        not_before=now,
    )
    return replace(day, commitments=commitments)


def _some_plan(day, rng):
    """The fullest of a few plans grown by random trips; valid under every objective."""
    strict = day.with_settings(same_rules=True)
    plans = []
    for _ in range(4):
        tours = {truck: [] for truck in day.truck_by_name}
        plan = declare_shortfalls(build_plan(strict, "duration", "manual", tours))
        for _ in range(15):
            if not (short := short_orders(day, plan.figures.kg_by_order)):
                break
            truck = rng.choice(day.trucks)
            depot = rng.choice(day.depots).depot if truck.rail else None
            order, first = rng.choice(list(short)), not tours[truck.truck]
            if first or not depot:
                depot = day.usual_depot(truck.truck, order, first=first)
            stop = Stop(order, depot)
            longer = tours | {truck.truck: [*tours[truck.truck], stop]}
            trial = declare_shortfalls(build_plan(strict, "duration", "manual", longer))
            if not trial.violations:
                tours, plan = longer, trial
        plans.append(plan)
    return min(plans, key=lambda plan: len(plan.unserved) + len(plan.idle_trucks))
