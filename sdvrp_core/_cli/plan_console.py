"""Plans in a terminal."""

import argparse
from collections.abc import Iterator, Sequence
from typing import get_args

from sdvrp_core._cli.console import say, say_json, say_table, warn
from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.remedy import OfSettings
from sdvrp_core._present.exports.plan_json import plans_json
from sdvrp_core._present.report import Report
from sdvrp_core._present.tables.plan_tables import short_orders_table, stages_table
from sdvrp_core._present.tables.side_by_side import difference_table
from sdvrp_core._present.tables.table import Table
from sdvrp_core._present.words.dry_run import assumption, outlook_line, outlooks
from sdvrp_core._present.words.method import METHOD_TITLE
from sdvrp_core._present.words.notes import plan_notes, travel_note


def add_details_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--details", action="store_true", help="print every figure, and how it was worked out"
    )


def show(plans: Sequence[Plan], args: argparse.Namespace) -> None:
    report = Report.of(plans)
    already_warned = [
        *day_cautions(plans[0].day),
        travel_note(report.plans),
    ]  # on reading the files
    warn(*(f"Warning: {line}" for line in report.data_warnings if line not in already_warned))
    if args.json:
        say_json(plans_json(plans, args.variation))
        warn(*report.faults, *plan_notes(plans))
        return
    say(report.opening)
    if advice := report.recommendation:
        say("", advice.text)
        if all(advice.plan is not plan for plan in plans):
            say("To have its trips in the files that --out writes, add --with-between.")
    rows = report.lead_rows + report.more_rows * args.details
    _say_table(difference_table(report.plans, rows))
    say(*report.faults, *dict.fromkeys(_flags_to_try(plans)))
    _say_table(short_orders_table(plans))
    say(*(line for line in report.notes if line not in already_warned))
    if args.details:
        show_dry_run(report.plans, args.variation)
        say(
            "",
            METHOD_TITLE,
            *(f"- {line}" for line in (*report.method, assumption(args.variation))),
        )
        _say_table(stages_table(plans))
    else:
        show_dry_run([advice.plan] if advice else plans, args.variation)
        say("", "--details prints more figures, and how this was worked out.")


def show_dry_run(plans: Sequence[Plan], variation: float) -> None:
    if found := outlooks(plans, variation):
        say("", f"If drives and handling vary by up to {variation:g}% (--variation):")
        say(*map(outlook_line, found))


def _say_table(table: Table) -> None:
    headings, *rows = table.texts()
    if rows:
        say_table(headings, rows, right=[column.kind != "text" for column in table.columns])


def _flags_to_try(plans: Sequence[Plan]) -> Iterator[str]:
    """For a remedy that changes nothing but settings."""
    for plan in plans:
        own = plan.unserved[0].changes if len(plan.unserved) == 1 else ()
        changes = own or (plan.remedy.changes if plan.remedy else ())
        if changes and all(change.kind in get_args(OfSettings) for change in changes):
            values = {c.kind: "yes" if c.kind == "part_loads" else c.amount for c in changes}
            yield f"To try that, add {' '.join(f'--set {n}={v}' for n, v in values.items())}"
