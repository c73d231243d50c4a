"""Let each objective take another's plan where that is valid and better."""

from collections.abc import Sequence
from dataclasses import replace

from sdvrp_core._domain.plan import Plan, rank
from sdvrp_core._solve.bound.soundness import sound_bound
from sdvrp_core._solve.explain.estimate_notes import without_estimate_cost


def share_plans(plans: Sequence[Plan]) -> tuple[Plan, ...]:
    return tuple(_best_for(plan, plans) for plan in plans)


def _best_for(own: Plan, plans: Sequence[Plan]) -> Plan:
    if own.method != "joint" or own.day.commitments.preferred:
        return own
    best = own
    for other in plans:
        # Causes and remedies were worked out for one objective's rules, so they do not carry over.
        if other is own or other.status == "partial":
            continue
        taken = replace(own, trips=other.trips, unserved=(), idle_trucks=(), remedy=None)
        within_limit = len(taken.tours) <= (own.truck_limit or len(own.day.trucks))
        if within_limit and not taken.violations and rank(taken) < rank(best):
            notes = other.notes if own.status == "partial" else own.notes
            best = replace(taken, notes=without_estimate_cost(notes))
    return own if best is own else replace(best, bound=sound_bound(own.bound, best))
