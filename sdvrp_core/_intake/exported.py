"""A workbook of plans that the planner wrote. Its sheets have the names of a day's tables, but
hold results; the day itself is enclosed."""

from collections.abc import Sequence
from dataclasses import replace

from sdvrp_core._domain import enclosure
from sdvrp_core._domain.packing import DAMAGED, UnpackingError
from sdvrp_core._domain.plan import Plan
from sdvrp_core._intake.cells.grid import Grid, text_of
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.problems import Problem

_KIND = "exported"  # of the problem or the warning that says so
_RESULTS = {"Summary", "Comparison", "Trips"}
_TRIPS = {"plan", "truck", "position", "order", "depot", "load_at", "unload_at"}
_WHAT = "This file holds plans that this planner wrote"


def is_exported(grids: Sequence[Grid]) -> bool:
    if len(grids) == 1:  # the trips as CSV, which would pass for orders
        return any(set(map(text_of, row.cells)) >= _TRIPS for row in grids[0].rows[:1])
    names = {grid.sheet for grid in grids}
    # Someone who has added the depots has made a day of it.
    return "Depots" not in names and (enclosure.SHEET in names or names >= _RESULTS)


def is_from_export(draft: Draft) -> bool:
    return any(found.kind == _KIND for found in (*draft.file_problems, *draft.file_warnings))


def enclosed_plans(grids: Sequence[Grid]) -> tuple[Plan, ...]:
    """No plans if the sheet is not there. Raises UnpackingError."""
    for grid in grids:
        if grid.sheet == enclosure.SHEET:
            return enclosure.enclosed([text_of(row.at(0)) for row in grid.rows])
    return ()


def exported_draft(name: str, grids: Sequence[Grid]) -> Draft:
    lack = "The day's inputs are not in it."
    try:
        plans = enclosed_plans(grids)
    except UnpackingError as error:
        damaged = f"Its hidden sheet {enclosure.SHEET}, which holds the day, has been changed."
        plans, lack = (), damaged if str(error) == DAMAGED else str(error)
    if not plans:
        advice = "Bring the files that it was planned from; its trips can be checked against them."
        return Draft(file_problems=(Problem(f"{_WHAT}. {lack} {advice}", name, kind=_KIND),))
    draft = draft_of(plans[-1].day, with_server_times=True)
    message = (
        f"{_WHAT}. The day was read as it was planned then. Changes made since on its sheets "
        "Orders, Customers, Trucks, Stock or Settings do not count."
    )
    return replace(draft, file_warnings=(Problem(message, name, kind=_KIND),))
