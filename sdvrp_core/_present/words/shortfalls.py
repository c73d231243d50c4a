"""The orders that a partial plan leaves short: how much, why, and what would help."""

from sdvrp_core._domain.plan import Plan, Unserved
from sdvrp_core._domain.words import tonnes


def shortfall_lines(plan: Plan) -> list[str]:
    return [_line(plan, entry) for entry in plan.unserved]


def verdict(entry: Unserved) -> str:
    if entry.proven:
        return "Serving every order is impossible under this plan's limits"
    return "A complete plan was not found in time, but one may exist"


def _line(plan: Plan, entry: Unserved) -> str:
    order = plan.day.order_by_name[entry.order]
    parts = [
        f"Order {order.order} for {order.customer} is short by {tonnes(entry.missing_kg)} "
        f"of {tonnes(order.quantity_kg)}",
        f"Cause: {entry.reason}",
        verdict(entry),
    ]
    if entry.remedy:
        parts.append(f"Remedy, checked by solving: {entry.remedy}")
    return " ".join(f"{part.rstrip('.')}." for part in parts)
