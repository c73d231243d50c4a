"""Places and travel times, with the row that each finding about them concerns."""

from dataclasses import replace

from sdvrp_core._domain.day import Day
from sdvrp_core._intake.checks.records import Log, Records
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.problems import Problem
from sdvrp_core._travel.prepare import prepare_day


def with_travel(day: Day, draft: Draft, records: Records, log: Log, *, use_server: bool) -> Day:
    day, findings = prepare_day(day, use_server=use_server)
    sites = {
        (table, record[key]): record
        for table, key in (("Customers", "customer"), ("Depots", "depot"))
        for record in records[table]
    }
    roads = {(r["from"], r["to"], r["type"]): r for r in records["Travel"]} if findings else {}
    for finding in findings:
        message = f"{finding.message} {finding.remedy}".strip()
        record = sites.get((finding.table or "", finding.name))
        if road := finding.road:
            record = roads.get((road.origin, road.destination, road.type))
        problem = Problem(message)
        if record:
            problem = record.table.problem(message, record.row, finding.column or "")
        elif finding.table:
            problem = draft.table(finding.table).problem(message, column=finding.column or "")
        kind = "travel_server" if finding.server_down else "place" if finding.choices else ""
        problem = replace(problem, kind=kind, choices=tuple(map(str, finding.choices)))
        problem = replace(problem, is_note=finding.severity == "note")
        if kind == "place":
            problem = replace(problem, question=f"place of {finding.name}")
        (log.problems if finding.severity == "error" else log.warnings).append(problem)
    return day
