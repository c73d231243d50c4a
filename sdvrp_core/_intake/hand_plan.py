"""Read plans that were made by hand, or exported and changed."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.own_plan import HandPlan
from sdvrp_core._domain.trip import Stop, Times
from sdvrp_core._intake.book import read_files
from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.checks.records import Log, Record, read_records
from sdvrp_core._intake.drafts.draft import DraftTable
from sdvrp_core._intake.files.sources import File
from sdvrp_core._intake.problems import InputError, grouped
from sdvrp_core._intake.schema.tables import TRIPS
from sdvrp_core._intake.vocabulary.headers import nearest_column

Plans = dict[str, HandPlan]  # "" for a plan with no name


def read_plans(file: File, day: Day) -> Plans:
    """Raises InputError. A plan that breaks rules is no error: the rule checker names those."""
    [draft] = read_files([file], [TRIPS])
    # Here nobody sees a warning, so a column that may be misspelt must stop the reading.
    doubts = [
        warning
        for warning in draft.warnings
        if warning.kind == "near_column"
        and nearest_column(TRIPS.name, warning.column) not in Times._fields
    ]
    if draft.problems or doubts:
        raise InputError(grouped([*draft.problems, *doubts]))
    return _plans(draft.table(TRIPS.name), day)


def plans_from_rows(rows: Iterable[Mapping[str, object]], day: Day) -> Plans:
    """The same for edited rows, which are numbered from 1. No rows are a plan with no trips."""
    numbered = [{**row, "row": number} for number, row in enumerate(rows, 1)]
    table = DraftTable(name=TRIPS.name).with_rows((c.name for c in TRIPS.columns), numbered)
    return _plans(table, day) if table.rows else {"": HandPlan({})}


def _plans(table: DraftTable, day: Day) -> Plans:
    log = Log()
    trips = read_records(TRIPS, table, log)
    # A time that cannot be read counts as missing: the plan is then timed anew, with a note.
    times = {table.headers.get(column, column) for column in Times._fields}
    log.problems = [problem for problem in log.problems if problem.column not in times]
    if not trips:
        log.problems.append(table.problem("There are no trips. Add a row with truck and order."))
    _resolve(trips, "truck", Names(day.truck_by_name), log)
    _resolve(trips, "order", Names(day.order_by_name), log)
    _resolve(trips, "depot", Names(day.depot_by_name), log)
    _refuse_empty_yards(trips, day, log)
    plans: dict[str, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    is_named = any(trip["plan"] for trip in trips)
    for trip in trips:
        if is_named and not trip["plan"]:
            log.error(trip, "plan", "The other rows say which plan they are part of. Fill it in.")
        plans[trip["plan"] or ""][trip["truck"]].append(trip)
    for tours in plans.values():
        for tour in tours.values():
            _sort(tour, log)
    if log.problems:
        raise InputError(grouped(log.problems))
    return {name: _hand_plan(tours, day) for name, tours in plans.items()}


def _hand_plan(tours: Mapping[str, list[Record]], day: Day) -> HandPlan:
    stops = {
        truck: [
            Stop(trip["order"], trip["depot"] or day.usual_depot(truck, trip["order"], first=not n))
            for n, trip in enumerate(tour)
        ]
        for truck, tour in tours.items()
    }
    times = {
        truck: [Times(trip["load_at"], trip["unload_at"]) for trip in tour]
        for truck, tour in tours.items()
    }
    given = [time is not None for tour in times.values() for pair in tour for time in pair]
    return HandPlan(stops, times) if all(given) else HandPlan(stops, partly_timed=any(given))


def _refuse_empty_yards(trips: list[Record], day: Day, log: Log) -> None:
    """The day has no travel times for them, so such a trip cannot even be timed."""
    yards = {depot.depot for depot in day.depots if depot.kind == "yard"}
    for trip in trips:
        if trip["depot"] in yards - {truck.home for truck in day.trucks}:
            message = f"{quoted(trip['depot'])} is a yard, where nothing is loaded. Name a factory."
            log.error(trip, "depot", message)


def _resolve(trips: list[Record], column: str, names: Names, log: Log) -> None:
    for trip in trips:
        if (name := trip[column]) is not None:
            trip.values[column] = names.find(name) or name
            if not names.find(name):
                near = names.suggest(name)
                advice = f"Did you mean {quoted(near)}?" if near else "Correct it."
                log.error(trip, column, f"The day has no {column} {quoted(name)}. {advice}")


def _sort(tour: list[Record], log: Log) -> None:
    """Trips with no position come last, in the order of their rows."""
    tour.sort(key=lambda trip: math.inf if trip["position"] is None else trip["position"])
    first: dict[float, Record] = {}
    for trip in tour:
        if trip["position"] is not None and first.setdefault(trip["position"], trip) is not trip:
            message = (
                f"{trip['truck']} already has a trip at position {trip['position']:g}, in row "
                f"{first[trip['position']].row}. Give each of its trips a position of its own."
            )
            log.error(trip, "position", message)
