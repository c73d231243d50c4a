"""A bound holds for every valid plan, so one above a checked plan is a fault of the product."""

import logging

from sdvrp_core._domain.plan import Plan

ROUNDING = 1e-4
_log = logging.getLogger("sdvrp")


def sound_bound(bound: float | None, plan: Plan) -> float | None:
    """The bound to state with this whole plan. A faulty one is logged and dropped."""
    if bound is None or bound <= plan.value:
        return bound
    if bound - plan.value < ROUNDING * max(1, plan.value / 1000):
        return plan.value
    message = "A bound of %s lay above a valid plan of %s under '%s', and was dropped."
    _log.error(message, bound, plan.value, plan.objective)
    return None
