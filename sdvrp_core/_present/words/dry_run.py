"""What a dry run shows, and what it assumes."""

from collections.abc import Sequence
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.dry_run import NOTABLE_CHANCE, REPLAYS, DryRun, Limit, Risk, dry_run
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock, counted, hours, listed
from sdvrp_core._present.tables.table import Column, Table
from sdvrp_core._present.words.names import named

_MOST_NAMED = 3


class Outlook(NamedTuple):
    name: str
    plan: Plan
    run: DryRun


def replayed(plan: Plan, variation: float) -> DryRun | None:
    """A plan that breaks a rule is not to be driven, and an empty one cannot be."""
    return dry_run(plan, variation) if plan.trips and not plan.violations else None


def outlooks(plans: Sequence[Plan], variation: float) -> list[Outlook]:
    runs = [(name, plan, replayed(plan, variation)) for name, plan in named(plans)]
    return [Outlook(name, plan, run) for name, plan, run in runs if run is not None]


def assumption(variation: float) -> str:
    return (
        f"The dry run drives a plan {REPLAYS} times, with each drive, loading and unloading up to "
        f"{variation:g}% shorter or longer at random. That variation is an assumption, not "
        "measured on your trucks. Trucks leave home as planned, and take their turns at bays in "
        "the planned order."
    )


def outlook_line(outlook: Outlook) -> str:
    name, plan, run = outlook
    if not (run.trucks_over or run.deliveries_late):
        return f"{name}: no truck overruns its hours and no delivery is late in any replay."
    trucks = counted(len(plan.tours), "truck")
    deliveries = counted(len(plan.trips), "delivery", "deliveries")
    over, late = "no truck overruns its hours", "no delivery is late"
    if run.trucks_over:
        over = f"{_mean(run.trucks_over)} of {trucks} overrun their hours"
        over += _likeliest([risk for risk in run.risks if risk.limit == "hours"])
    if run.deliveries_late:
        late = f"{_mean(run.deliveries_late)} of {deliveries} are late"
        late += _likeliest([risk for risk in run.risks if risk.limit != "hours"])
    line = f"{name}: on average {over}, and {late}."
    if run.reserve_min is not None:
        line += (
            f" Planning with a reserve of {run.reserve_min} min would "
            "absorb 19 in 20 of these trucks' delays."
        )
    return line


def _mean(count: float) -> str:
    return "fewer than 0.1" if count < 0.05 else f"{count:,.1f}"


def _likeliest(risks: Sequence[Risk]) -> str:
    names = list(dict.fromkeys(f"order {r.order}" if r.order else r.truck for r in risks))
    return f" (most often {listed(names[:_MOST_NAMED])})" if names else ""


def risks_table(found: Sequence[Outlook]) -> Table:
    columns = (
        *(Column("plan", label="Plan"), Column("truck", label="Truck")),
        *(Column("position", "whole", "Trip"), Column("order", label="Order")),
        *(Column("customer", label="Customer"), Column("risk", label="Risk")),
        Column("chance", "whole", "Chance (%)"),
        Column("late_min", "whole", "Then late by (min)"),
    )
    rows = [
        (
            *(name, risk.truck, risk.position, risk.order),
            plan.day.order_by_name[risk.order].customer if risk.order else None,
            *(_missed(plan, risk), round(100 * risk.chance), risk.late_min),
        )
        for name, plan, run in found
        for risk in run.risks
    ]
    title = f"What goes wrong in at least {NOTABLE_CHANCE:.0%} of the replays"
    table = Table(title, columns, rows).without_empty_columns()
    return table if len(found) > 1 else table.without("plan")


def _missed(plan: Plan, risk: Risk) -> str:
    if risk.position is None:
        return "Overruns its hours"
    trip = plan.tours[risk.truck][risk.position - 1]
    return _trip_limit(plan.day, risk.limit, trip.order, trip.depot)


def _trip_limit(day: Day, limit: Limit, order_name: str, depot: str) -> str:
    order = day.order_by_name[order_name]
    if limit == "depot_hours":
        return f"Loads after {depot} closes at {clock(day.loading_hours(depot).end)}"
    if limit == "window":
        return f"Starts unloading after {clock(day.window(order).end)}"
    if limit == "finish_by":
        return f"Ends unloading after {clock(order.finish_by or 0)}"
    return f"Follows the load before by more than {hours(order.max_gap_min or 0)}"
