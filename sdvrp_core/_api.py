"""The public functions. Heavy libraries are imported only when one of them needs them."""

import datetime
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from sdvrp_core._domain.comparison import Comparison, Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.now import minute_meant
from sdvrp_core._domain.own_plan import own_plans
from sdvrp_core._domain.plan import Method, Plan
from sdvrp_core._domain.replan import REPLAN_SECONDS, replan_day
from sdvrp_core._domain.settings import MAIN_OBJECTIVES, Objective
from sdvrp_core._solve.jobs import job as jobs

if TYPE_CHECKING:
    import folium
    import pandas as pd
    import plotly.graph_objects as go

    from sdvrp_core._domain.dry_run import DryRun

File = str | PathLike[str]
Plans = Plan | Comparison | Tradeoff | Sequence[Plan]


def read_day(
    *files: File,
    date: datetime.date | str | None = None,
    settings: Mapping[str, object] | None = None,
    mapping: Mapping[str, str] | None = None,
    answers: Mapping[str, object] | None = None,
) -> Day:
    """Read a day; tables in later files replace those in earlier ones.

    `mapping` says what headers mean, and `answers` answers the questions that problems ask.
    Raises InputError with every problem. What was assumed comes as Python warnings.
    """
    from sdvrp_core._intake.layout.mapping import typed
    from sdvrp_core._intake.read import read

    reading = read(
        *files, date=date, settings=settings, mapping=typed(mapping or {}, answers or {})
    )
    for warning in reading.warnings:
        warnings.warn(str(warning), stacklevel=2)
    return reading.require()


def compare(
    day: Day,
    objectives: Iterable[Objective] = MAIN_OBJECTIVES,
    *,
    method: Method = "joint",
    time_limit: float = jobs.PLAN_SECONDS,
    seed: int = 0,
    effort: float | None = None,
) -> Comparison:
    """Solve for several objectives at once. `effort` replaces the clock, so a seed repeats."""
    job = jobs.start_plans(
        day, objectives, method=method, time_limit=time_limit, seed=seed, effort=effort
    )
    return Comparison(_await(job))


def solve(
    day: Day,
    objective: Objective = "duration",
    *,
    method: Method = "joint",
    time_limit: float = jobs.PLAN_SECONDS,
    seed: int = 0,
    effort: float | None = None,
) -> Plan:
    """The best plan found for one objective; a partial one if not everything can be served."""
    found = compare(
        day, [objective], method=method, time_limit=time_limit, seed=seed, effort=effort
    )
    return found[objective]


def tradeoff(
    day: Day,
    *,
    time_limit: float = jobs.TRADEOFF_SECONDS,
    seed: int = 0,
    effort: float | None = None,
) -> Tradeoff:
    """The shortest plan found for each number of customer–truck pairs."""
    return Tradeoff(
        _await(jobs.start_tradeoff(day, time_limit=time_limit, seed=seed, effort=effort))
    )


def verify(
    day: Day,
    plan: File | Iterable[Mapping[str, object]],
    *,
    objective: Objective | None = None,
    name: str | None = None,
) -> Plan:
    """Time and check a plan of your own, from a file or from rows with `truck` and `order`.

    With `load_at` and `unload_at` in every row, those times are kept and checked.
    `name` chooses among the plans of a file that holds several.
    """
    from sdvrp_core._intake.hand_plan import plans_from_rows, read_plans
    from sdvrp_core._present.words.names import for_programs

    found = (
        read_plans(plan, day) if isinstance(plan, str | PathLike) else plans_from_rows(plan, day)
    )
    if name is None and len(found) == 1:
        (name,) = found
    elif name and name not in found:
        name = for_programs(name)
    if name is None or name not in found:
        raise ValueError(f"Choose a plan with name=, one of: {', '.join(map(repr, found))}.")
    return own_plans(day, {name: found[name]}, objective)[0]


def replan(
    plan: Plan,
    now: str | datetime.time | None,
    *,
    broken: Iterable[str] = (),
    stranded: Iterable[str] = (),
    late: Mapping[str, int] | None = None,
    new_orders: Iterable[Mapping[str, object]] = (),
    cancelled: Iterable[str] = (),
    day: Day | None = None,
    time_limit: float = REPLAN_SECONDS,
    seed: int = 0,
) -> Plan:
    """Plan the rest of the day from a clock time such as "10:30", with few changes.

    On a night shift, "01:00", "25:00" and "01:00 day 2" all mean 01:00 of that night.
    With None, nothing has begun. A `stranded` truck has broken down, and its load on board is
    planned anew; a `broken` one still delivers that load. `late` gives minutes by truck.
    `new_orders` are rows as in the Orders table. `day` is the day as it is known now.
    """
    if rows := list(new_orders):
        from sdvrp_core._intake.new_orders import with_new_orders

        day = with_new_orders(day or plan.day, rows)
    rest = replan_day(
        plan,
        None if now is None else minute_meant(plan, now, day),
        broken=_names(broken),
        stranded=_names(stranded),
        late=late,
        cancelled=_names(cancelled),
        day=day,
    )
    return solve(rest, plan.objective, time_limit=time_limit, seed=seed)


def differences(before: Plan, after: Plan) -> list[str]:
    """What differs between two plans, in sentences."""
    from sdvrp_core._present.words import differences as words

    return words.differences(before, after)


def dry_run(plan: Plan, variation: float = 15, *, seed: int = 0) -> "DryRun":
    """Replay the plan with each drive and handling time up to `variation` percent off."""
    from sdvrp_core._domain import dry_run as replaying

    if plan.violations:
        raise ValueError(f"A plan that breaks a rule gets no dry run. {plan.violations[0].message}")
    return replaying.dry_run(plan, variation, seed)


def export(
    plans: Plans,
    path: File,
    *,
    pdf: Literal["summary", "sheets", "both"] = "both",
    sheets_for: Plan | str | None = None,
    since: Plan | File | None = None,
) -> None:
    """Write .xlsx, .html, .pdf, .csv, .geojson or .json, by the extension of the path.

    A PDF holds the summary, run sheets, or both. `sheets_for` chooses the plan that gets sheets.
    They mark what has changed `since` an earlier plan, or the PDF of its sheets.
    """
    from sdvrp_core._present.exports.formats import write_export
    from sdvrp_core._present.exports.paper.printed import Printed, read_record
    from sdvrp_core._present.exports.paper.request import paper_for

    if Path(path).suffix.lower() != ".pdf" and (pdf != "both" or sheets_for or since):
        raise ValueError(f"pdf, sheets_for and since are for a .pdf file, and {path} is none.")
    curve = plans if isinstance(plans, Tradeoff) else None
    shown = curve.highlights() if curve else _listed(plans)
    if isinstance(since, Plan):
        earlier = [Printed.of(since)]
    else:
        earlier = read_record(Path(since)) if since else []
    paper = paper_for(shown, pdf, sheets_for, earlier, usual=shown[-1] if curve else None)
    write_export(Path(path), shown, curve, paper=paper)


def frame(
    plans: Plans,
    table: Literal[
        "comparison", "trips", "orders", "customers", "trucks", "stock", "shortfalls", "stages"
    ] = "trips",
) -> "pd.DataFrame":
    """One table of the plans."""
    from sdvrp_core._present.tables import frames

    return frames.frame(_listed(plans), table)


def day_frame(day: Day, table: str = "orders") -> "pd.DataFrame":
    """One table of the day, such as "orders" or "trucks", as it was understood."""
    import pandas as pd

    from sdvrp_core._intake.drafts.day_tables import day_json

    tables = {name: rows for name, rows in day_json(day).items() if isinstance(rows, list)}
    if table not in tables:
        raise ValueError(f"There is no table {table!r}. Choose one of: {', '.join(tables)}.")
    return pd.DataFrame(tables[table])


def chart(
    plans: Plans,
    kind: Literal[
        "orders", "customers", "stock", "timeline", "grid", "bays", "tradeoff"
    ] = "orders",
) -> "go.Figure":
    """A plotly figure. "timeline", "grid" and "bays" show one plan; "tradeoff" shows a curve."""
    from sdvrp_core._present.charts import bays, customers, grid, orders, stock, timeline, tradeoff

    listed = _listed(plans)
    if kind in ("timeline", "grid", "bays"):
        if len(listed) != 1:
            raise ValueError(f'The {kind} chart shows one plan, such as comparison["duration"].')
        if kind == "bays":
            if (drawn := bays.bays_chart(listed[0])) is None:
                raise ValueError("No truck of this plan loads at a depot.")
            return drawn
        return (timeline.timeline_chart if kind == "timeline" else grid.grid_chart)(listed[0])
    if kind == "tradeoff":
        return tradeoff.tradeoff_chart(Tradeoff.of(listed))
    if kind == "orders":
        return orders.orders_chart(listed)
    if kind == "customers":
        return customers.customers_chart(listed)
    if kind != "stock":
        raise ValueError(f"There is no chart named {kind!r}.")
    figure = stock.stock_chart(listed)
    if figure is None:
        raise ValueError("The day has no stock at rail depots.")
    return figure


def route_map(plans: Plans, *, tiles: bool = True) -> "folium.Map":
    """The plans side by side on a folium map. Without `tiles` it asks the internet for nothing."""
    from sdvrp_core._present.maps import routes
    from sdvrp_core._travel.shapes import with_road_shapes

    shaped = with_road_shapes(plans.highlights() if isinstance(plans, Tradeoff) else _listed(plans))
    drawn = routes.route_map(shaped, tiles=tiles)
    if drawn is None:
        raise ValueError(routes.map_message(shaped))
    return drawn


def display_in_notebooks() -> None:
    if "IPython" in sys.modules:
        from sdvrp_core._present.notebook import register_formatters

        register_formatters()


def _names(names: Iterable[str]) -> Iterable[str]:
    return [names] if isinstance(names, str) else names


def _listed(plans: Plans) -> Sequence[Plan]:
    if isinstance(plans, Plan):
        return [plans]
    return plans.plans if isinstance(plans, Comparison | Tradeoff) else list(plans)


def _await(job: jobs.Job) -> tuple[Plan, ...]:
    try:
        while not (progress := job.wait(0.2)).done:
            if progress.compiling:
                warnings.warn(jobs.COMPILING, stacklevel=3)
        plans = progress.result()
        for failure in progress.failures:
            warnings.warn(failure, RuntimeWarning, stacklevel=3)
        return plans
    finally:
        job.stop()
