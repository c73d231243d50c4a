"""What is odd about a day without stopping it from being planned."""

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.incidents import incident_notes
from sdvrp_core._domain.words import counted

ESTIMATED_TRAVEL = "are estimated from straight-line distances, not taken from roads."


def day_cautions(day: Day) -> list[str]:
    cautions = incident_notes(day)
    for truck in day.trucks:
        shift = day.shifts[truck.truck]
        if not shift.has_driver:
            cautions.append(
                f"{truck.driver} may not drive {truck.truck}, so that truck stays at home. "
                "Give it another driver to use it."
            )
        elif truck.preloaded is not None and shift.preload is None:
            ordered = any(order.product == truck.preloaded for order in day.orders)
            why = "it may take to none of today's orders" if ordered else "nobody ordered"
            cautions.append(
                f"{truck.truck} is preloaded with {truck.preloaded}, which {why}. "
                "It is planned as an empty truck: unload it before it starts."
            )
    estimated = {
        frozenset((row.origin, row.destination)) for row in day.travel if row.source == "estimate"
    }
    if estimated:
        cautions.append(f"Travel times for {counted(len(estimated), 'route')} {ESTIMATED_TRAVEL}")
    return cautions
