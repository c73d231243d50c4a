"""Tables that are missing, empty, or too large for a day."""

from collections import Counter

from sdvrp_core._domain.words import counted, listed
from sdvrp_core._intake import limits
from sdvrp_core._intake.checks.records import Log
from sdvrp_core._intake.drafts.answers import FORM_QUESTIONS
from sdvrp_core._intake.drafts.draft import Draft, DraftTable
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.schema.tables import TABLES

_MOST = {"Orders": limits.DAY_ORDERS, "Trucks": limits.DAY_TRUCKS, "Depots": limits.DAY_DEPOTS}
_FORM_ADVICE = {
    "Customers": " Or give each order a postcode, a town, or lat and lon.",
    "Depots": " Or say where the factory is, like 1312 Eclépens.",
    "Trucks": " Or say what trucks there are, like 6 x 28 t; 2 x 18 t.",
}


def left_out(table: DraftTable) -> list[str]:
    noun = "truck" if table.name == "Trucks" else "row"
    counts = Counter(why for why, _ in table.left_out)
    return [counted(count, f"{why} {noun}") for why, count in counts.items()]


def within_limits(draft: Draft, log: Log) -> bool:
    over = [
        table.problem(limits.too_many(len(table.rows), name.lower(), most))
        for name, most in _MOST.items()
        if len((table := draft.table(name)).rows) > most
    ]
    log.problems += over
    return not over


def absent_tables(draft: Draft, log: Log) -> set[str]:
    """Report the tables that are missing or empty; return those whose names are not known."""
    # A file that could not be opened may well hold them.
    for name in [] if draft.file_problems else draft.missing:
        needs = listed(TABLES[name].required_columns)
        message = f"The table {name} is missing. Add a sheet or file of that name, with {needs}."
        question = FORM_QUESTIONS.get(name, "")
        message += _FORM_ADVICE.get(name, "")
        log.problems.append(Problem(message, kind="missing_table", question=question))
    unread = set(draft.missing)
    for name, table in draft.tables.items():
        if any(problem.kind in ("missing_column", "column") for problem in table.problems):
            unread.add(name)
        elif name in _MOST and not table.rows:
            unread.add(name)
            message = f"There are no {name.lower()}: the table is empty. Add at least one row."
            if table.left_out:
                message = (
                    f"There are no {name.lower()} to plan: {listed(left_out(table))} left out. "
                    "Overrule that, or export the list again."
                )
            log.problems.append(table.problem(message))
    return unread | (
        {"Customers"} if "Orders" in unread and "Customers" not in draft.tables else set()
    )
