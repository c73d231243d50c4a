"""What a list of drivers says of the day: who is away, and when each shift begins and ends."""

from dataclasses import replace

from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.names import name_key
from sdvrp_core._intake.drafts.draft import ROW, Draft, in_row_order
from sdvrp_core._intake.rows.shifts import USUAL_START, faults_in, with_end
from sdvrp_core._intake.rows.struck import STRUCK

_OWN = {"start", "end"}


def with_rota(draft: Draft) -> Draft:
    """Say it in the day's own columns. That needs the trucks, which may lie in another file."""
    drivers, trucks = draft.table("Drivers"), draft.table("Trucks")
    away = [row for why, row in drivers.left_out if why != STRUCK]
    if not trucks.rows or not (away or any(row.keys() & _OWN for row in drivers.rows)):
        return draft
    fleet, rows = [dict(truck) for truck in trucks.rows], []
    problems, warnings = faults_in(drivers, _OWN), []
    faulty = {str(problem.rows[0]) for problem in problems}
    for row in in_row_order([*drivers.rows, *away]):
        name = name_key(row.get("driver", ""))
        own = [truck for truck in fleet if name_key(truck.get("driver", "?")) == name]
        start = "" if row[ROW] in faulty else row.get("start", "")
        for truck in own:
            which, begins = quoted(truck.get("truck")), truck.get("start", USUAL_START)
            if row in away:
                truck["absent"] = "yes"
                warnings.append(drivers.problem(f"So the truck {which} is absent.", row[ROW]))
            elif start and not truck.keys() & {"start", "latest_start", "available_min"}:
                truck["start"] = start
            elif start > begins:
                message = f"The truck {which} starts before that, at {begins}. Change one of them."
                problems.append(drivers.problem(message, row[ROW], "start"))
        if row not in away:
            row = with_end(drivers, row, (own or [row])[0], problems)
        rows.append({column: text for column, text in row.items() if column not in _OWN})
    drivers = replace(
        drivers,
        rows=tuple(rows),
        left_out=(),
        problems=(*drivers.problems, *problems),
        warnings=(*drivers.warnings, *warnings),
    )
    return draft.with_table(drivers).with_table(replace(trucks, rows=tuple(fleet)))
