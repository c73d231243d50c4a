"""Bays, hours and gaps in words: which of them a day has, and where bays are missing."""

from collections.abc import Sequence

from sdvrp_core._domain.bays import Peak, peak, stays
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.tables import Order
from sdvrp_core._domain.words import clock, counted, hours, listed
from sdvrp_core._present.waits import Cause, Step
from sdvrp_core._present.words.names import ACTIVITY_NAMES, window_words

WAIT_NAMES: dict[Cause, str] = {
    "delay": "Running late",
    "bay": "Queueing for a bay",
    "hours": "Waiting for opening",
    "gap": "Waiting between loads",
}
_PLAUSIBLE_BAYS = 3


def step_name(step: Step) -> str:
    return WAIT_NAMES[step.cause] if step.cause else ACTIVITY_NAMES[step.kind]


def step_words(step: Step) -> str:
    where = "at" if not step.on_the_way else "to" if "drive" in step.kind else "on the way to"
    return f"{step_name(step)} {where} {step.place}"


def closed_words(day: Day, order: Order) -> str:
    return "; ".join(f"{clock(start)}–{clock(end)}" for start, end in day.closed(order))


def delivery_terms(day: Day, order: Order) -> list[str]:
    """When the order may be unloaded."""
    terms = []
    if window := window_words(day.window(order)):
        terms.append(f"Start unloading {window}")
    if closed := closed_words(day, order):
        terms.append(f"Closed {closed}")
    if order.finish_by is not None:
        terms.append(f"Finish by {clock(order.finish_by)}")
    gaps = [f"at least {hours(order.min_gap_min)}"] if order.min_gap_min else []
    gaps += [] if order.max_gap_min is None else [f"at most {hours(order.max_gap_min)}"]
    if order.spaced:
        terms.append(f"Between loads {listed(gaps)}" if gaps else "One load at a time")
    return terms


def missing_bays_note(plans: Sequence[Plan]) -> str | None:
    """One note for all plans and depots."""
    crowds: dict[str, Peak] = {}
    for plan in plans:
        for place, spans in stays(plan.day, plan.trips).items():
            if place in plan.day.depot_by_name and plan.day.bays(place) is None:
                crowds[place] = max(peak(spans), crowds.get(place, Peak(0, 0)))
    crowded = [
        f"{most.trucks} trucks load at {depot} at once ({clock(most.at)})"
        for depot, most in crowds.items()
        if most.trucks > _PLAUSIBLE_BAYS
    ]
    if not crowded:
        return None
    return (
        f"Up to {listed(crowded)}, since no limit is given. If fewer can, they will queue and be "
        "later than planned: give the number of bays in the Depots table, and plan again."
    )


def rules_in_force(day: Day) -> str | None:
    """The optional rules of time and place that the day uses."""
    settings, orders = day.settings, day.orders
    depots = [f"{depot.bays} at {depot.depot}" for depot in day.depots if depot.bays is not None]
    timed = [d for d in day.depots if d.closed or d.earliest is not None or d.latest is not None]
    sites = {order.customer for order in orders if day.bays(order.customer) is not None}
    homes = {shift.home for shift in day.shifts.values()}
    counts = {
        ("bays at {}", "customer"): len(sites),
        ("loading hours at {}", "depot"): len(timed),
        ("limited products at {}", "depot"): sum(bool(depot.products) for depot in day.depots),
        ("trucks that start and end at {}", "home"): len(homes) if len(homes) > 1 else 0,
        ("a later start for {}", "truck"): sum((t.latest_start or 0) > t.start for t in day.trucks),
        ("closed spans for {}", "order"): sum(bool(day.closed(order)) for order in orders),
        ("a time to finish by for {}", "order"): sum(o.finish_by is not None for o in orders),
        ("gaps between the loads of {}", "order"): sum(order.spaced for order in orders),
    }
    rules = [f"loading bays ({listed(depots)})"] if depots else []
    rules += [text.format(counted(n, noun)) for (text, noun), n in counts.items() if n]
    if settings.whole_orders:
        rules.append("whole orders or nothing")
    if settings.reserve_min:
        rules.append(f"a reserve of {hours(settings.reserve_min)} at the end of each truck's hours")
    return f"Rules in force: {'; '.join(rules)}." if rules else None
