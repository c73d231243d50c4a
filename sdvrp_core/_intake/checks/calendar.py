"""Orders of several dates: list the dates, pick one, or split them all."""

import datetime
from collections import defaultdict
from dataclasses import replace

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.dates import date_readings
from sdvrp_core._intake.cells.grid import quoted, text_of
from sdvrp_core._intake.checks.records import Log
from sdvrp_core._intake.drafts.draft import ROW, Draft, DraftRow, DraftTable
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.rows.lines import AS_ABOVE

ByDate = dict[datetime.date | None, list[DraftRow]]
_ASSUMED = "assumed_date"


def rows_by_date(orders: DraftTable) -> ByDate:
    """Rows with no date, or one that cannot be read, come under None."""
    dates = {text: _one_date(text) for text in {row.get("date", "") for row in orders.rows}}
    groups: ByDate = defaultdict(list)
    for row in orders.rows:
        text = row.get("date", "")
        groups[None if (row[ROW], "date", text) in orders.faults else dates[text]].append(row)
    return dict(sorted(groups.items(), key=lambda group: group[0] or datetime.date.max))


def wanted_date(date: datetime.date | str | None, log: Log) -> datetime.date | None:
    if date is None:
        return None
    found = date_readings(text_of(date))
    if len(set(found.values())) != 1:
        log.problems.append(Problem(f"{quoted(date)} is no clear date. Write it like 2027-03-15."))
    return next(iter(found.values()), None)


def pick_date(
    orders: DraftTable, groups: ByDate, wanted: datetime.date | None, log: Log
) -> tuple[DraftTable, datetime.date | None]:
    """The orders of one date. Until the date is settled, none: their faults depend on it."""
    dates = [date for date in groups if date]
    if not dates:
        return orders, wanted
    choices = [date.isoformat() for date in dates]
    if wanted and (swapped := _swapped(orders, wanted)) in dates:
        if wanted in dates:
            message = (
                f"Which orders are for {wanted} depends on whether the day or the month comes "
                "first. Write the dates like 2027-03-15."
            )
            log.problems.append(orders.problem(message, column="date"))
        else:
            sure = tuple(warning for warning in orders.warnings if warning.kind != _ASSUMED)
            orders = replace(orders, warnings=sure)
            message = f"The dates were read month first, since only so is any of them {wanted}."
            log.warnings.append(orders.problem(message, column="date"))
            groups = {wanted if date == swapped else date: rows for date, rows in groups.items()}
            dates = [date for date in groups if date]
    lost = [row for row in groups.get(None, []) if "date" not in row]
    if lost and len({*choices, *(row.get("date") for _, row in orders.left_out)} - {None}) > 1:
        log.problems += [_undated_problem(orders, row) for row in lost]
    if wanted not in dates and (wanted or len(dates) > 1):
        orders = _only(orders, [], wanted)
        asked = f"No {'open ' * bool(orders.left_out)}order is dated {wanted}. " if wanted else ""
        which = "Choose one" if len(dates) > 1 else "Choose that date"
        message = (
            f"{asked}The orders are for {listed(choices, most=8)}. {which} (on the command line, "
            f"--date {choices[0]})."
        )
        log.problems.append(orders.problem(message, None, "date", "date", choices))
        return orders, None
    date, undated = wanted or dates[0], groups.get(None, [])
    kept = {id(row) for row in groups[date] + undated}
    return _only(orders, [row for row in orders.rows if id(row) in kept], date), date


def split_by_date(draft: Draft) -> dict[datetime.date | None, Draft]:
    """One draft for each date of the orders. Undated orders among dated ones come under None."""
    orders = draft.table("Orders")
    gone = rows_by_date(replace(orders, rows=tuple(row for _, row in orders.left_out)))
    groups = rows_by_date(orders)
    groups |= {date: [] for date in gone if date and date not in groups}
    if len(groups.keys() - {None}) <= 1:
        return {next(iter(groups), None): draft}
    drafts = {}
    for date, own in groups.items():
        lost = () if date else tuple(_undated_problem(orders, r) for r in own if "date" not in r)
        table = _only(orders, own, date)
        table = replace(table, problems=table.problems + lost)
        drafts[date] = replace(draft.with_table(table), name=f"{draft.name} {date or 'undated'}")
    return drafts


def _only(orders: DraftTable, rows: list[DraftRow], date: datetime.date | None) -> DraftTable:
    """The table with these rows of one date, and with nothing that concerns only other dates."""
    texts = {row.get("date") for row in rows} | ({date.isoformat(), None} if date else set())
    left_out = tuple((why, row) for why, row in orders.left_out if row.get("date") in texts)
    others: set[int] = set()
    if any(problem.rows for problem in orders.problems + orders.warnings):
        others = {int(row[ROW]) for row in (*orders.rows, *(row for _, row in orders.left_out))}
        others -= {int(row[ROW]) for row in (*rows, *(row for _, row in left_out))}

    def own(problems: tuple[Problem, ...]) -> tuple[Problem, ...]:
        cut = (replace(p, rows=tuple(n for n in p.rows if n not in others)) for p in problems)
        return tuple(
            new for new, old in zip(cut, problems, strict=True) if new.rows or not old.rows
        )

    problems, warnings = own(orders.problems), own(orders.warnings)
    return replace(
        orders, rows=tuple(rows), left_out=left_out, problems=problems, warnings=warnings
    )


def _undated_problem(orders: DraftTable, row: DraftRow) -> Problem:
    message = "The order has no date, and the others have several. Give it one."
    return orders.ask("empty date", message, [AS_ABOVE], [row[ROW]], "date", "above")


def _swapped(orders: DraftTable, date: datetime.date) -> datetime.date | None:
    """The date with day and month exchanged, if the file left their order open."""
    is_open = any(warning.kind == _ASSUMED for warning in orders.warnings)
    if is_open and date.day <= 12 and date.day != date.month:
        return date.replace(month=date.day, day=date.month)
    return None


def _one_date(text: str) -> datetime.date | None:
    return next(iter(date_readings(text).values()), None)
