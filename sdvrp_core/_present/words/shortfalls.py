"""What a plan leaves short and what would help: one answer, before any table."""

from sdvrp_core._domain.plan import Plan, Unserved
from sdvrp_core._domain.remedy import described
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.words.names import without_column_names

_GERUNDS = {"let": "letting", "allow": "allowing", "give": "giving"}


def shortfall_lines(plan: Plan) -> list[str]:
    """One short order is told in full. Several get one answer, and `short_orders_table`."""
    if len(plan.unserved) > 1:
        return [without_column_names(_answer(plan))]
    return [without_column_names(_line(plan, entry)) for entry in plan.unserved]


def verdict(entry: Unserved) -> str:
    if entry.proven:
        return "Serving every order is impossible under this plan's limits"
    return "A complete plan was not found in time, but one may exist"


def _answer(plan: Plan) -> str:
    missing = tonnes(sum(entry.missing_kg for entry in plan.unserved))
    short = f"{missing} short in {counted(len(plan.unserved), 'order')}"
    known = verdict(max(plan.unserved, key=lambda entry: entry.proven))
    if plan.remedy is None:
        return f"{short}. {known}. No change that serves all was found in time."
    phrases = (described(plan.day, change).partition(" ") for change in plan.remedy.changes)
    changes = [f"{_GERUNDS.get(verb, verb)} {rest}" for verb, _, rest in phrases]
    served = f"all but {listed(plan.remedy.leaves)}" if plan.remedy.leaves else "all"
    return (
        f"{short}; {listed(changes, most=len(changes))} would serve {served} "
        f"(tried, and it works). {known}."
    )


def _line(plan: Plan, entry: Unserved) -> str:
    order = plan.day.order_by_name[entry.order]
    parts = [
        f"Order {order.order} for {order.customer} is short by {tonnes(entry.missing_kg)} "
        f"of {tonnes(order.quantity_kg)}",
        f"Cause: {entry.reason}",
        verdict(entry),
    ]
    if entry.remedy:
        parts.append(f"A remedy that was tried and works: {entry.remedy}")
    return " ".join(f"{part.rstrip('.')}." for part in parts)
