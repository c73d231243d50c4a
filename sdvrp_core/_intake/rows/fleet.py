"""Fleets as offices list them: counted by type, and with the end of each shift."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from sdvrp_core._domain.words import counted
from sdvrp_core._intake import limits
from sdvrp_core._intake.drafts.draft import ROW, DraftRow, DraftTable, in_row_order
from sdvrp_core._intake.problems import Problem, RefusedError
from sdvrp_core._intake.rows.shifts import USUAL_START, faults_in, with_end

_OWN = ("count", "end")
_COUNTED = (
    re.compile(r"(?P<count>\d{1,3}) ?[x×] (?P<truck>\D.*)"),
    re.compile(r"(?P<truck>\D*[^\d ]) \(?[x×] ?(?P<count>\d\d?)\)?"),
    re.compile(r"(?P<count>\d\d?) (?P<truck>(?i:artic|rigid|tipper|tanker|truck|camion))s"),
)


def as_trucks(draft: DraftTable) -> DraftTable:
    """One row for each truck, in the table's own columns."""
    draft = _with_counts(_with_absent(draft))
    if not draft.headers.keys() & set(_OWN):
        return draft
    problems = faults_in(draft, _OWN)
    faulty = {str(problem.rows[0]) for problem in problems}
    rows = [
        row if row[ROW] in faulty else with_end(draft, row, row, problems) for row in draft.rows
    ]
    warnings, headers = list(_told_hours(draft, rows)), dict(draft.headers)
    if "count" in headers:
        rows = list(_counted_out(draft, [row for row in rows if row[ROW] not in faulty]))
        message = f"Each row stands for this many trucks: {counted(len(rows), 'truck')} in all."
        warnings.append(draft.problem(message, column="count"))
        headers.setdefault("truck", headers["count"])
    return replace(
        draft,
        rows=tuple({name: text for name, text in row.items() if name not in _OWN} for row in rows),
        headers=headers,
        problems=(*draft.problems, *problems),
        warnings=(*draft.warnings, *warnings),
    )


def _with_absent(draft: DraftTable) -> DraftTable:
    """A truck that is off the road stays in the fleet, unless its row is too poor for that."""
    faulty = {row for row, _, _ in draft.faults}
    absent = {
        row[ROW]: row | {"absent": "yes"}
        for _, row in draft.left_out
        if row[ROW] not in faulty and "capacity_kg" in row and row.keys() & {"truck", "count"}
    }
    rows = in_row_order([*draft.rows, *absent.values()])
    left_out = tuple((why, row) for why, row in draft.left_out if row[ROW] not in absent)
    return replace(draft, rows=rows, left_out=left_out)


def _with_counts(draft: DraftTable) -> DraftTable:
    """A truck that is called "3 x Artic", "Artic x3" or "3 artics" is three."""
    found = [_count_in(row.get("truck", "")) for row in draft.rows]
    kinds = [said["truck"] for said in found if said]
    series = [f"{kinds[0]} x{n}" for n in range(1, len(kinds) + 1)] if kinds[1:] else None
    is_series = series == [row.get("truck") for row in draft.rows]  # names, and no counts
    if "count" in draft.headers or not kinds or is_series:
        return draft
    rows = tuple(row | said for row, said in zip(draft.rows, found, strict=True))
    return replace(draft, rows=rows, headers={**draft.headers, "count": draft.headers["truck"]})


def _count_in(name: str) -> DraftRow:
    return next((said.groupdict() for form in _COUNTED if (said := form.fullmatch(name))), {})


def _told_hours(draft: DraftTable, rows: list[DraftRow]) -> Iterator[Problem]:
    if any("end" in row and "start" not in row for row in rows):
        message = f"No start is given, so the shift runs from {USUAL_START} to this time."
        yield draft.problem(message, column="end")


def _counted_out(draft: DraftTable, rows: list[DraftRow]) -> Iterator[DraftRow]:
    counts = [int(row.get("count", 1)) for row in rows]
    if sum(counts) > limits.DAY_TRUCKS:
        raise RefusedError(limits.too_many(sum(counts), "trucks", limits.DAY_TRUCKS), draft.sheet)
    made: Counter[str] = Counter()
    for row, count in zip(rows, counts, strict=True):
        kind = row.get("truck") or row.get("type") or "Truck"
        for _ in range(count):
            made[kind] += 1
            yield row if count == 1 and "truck" in row else row | {"truck": f"{kind} {made[kind]}"}
