"""`sdvrp check`."""

import argparse

from sdvrp_core._cli import options
from sdvrp_core._cli.console import DONE, say, say_json
from sdvrp_core._domain.words import counted, tonnes
from sdvrp_core._intake.drafts.day_tables import day_json
from sdvrp_core._solve.errors import check_solvable

add_arguments = options.add_day_arguments


def run(args: argparse.Namespace) -> int:
    reading = options.reading_from(args)
    day = reading.require()
    check_solvable(day, ())
    if args.json:
        say_json(day_json(day))
        return DONE
    say(*(str(sheet) for sheet in reading.draft.sheets), "")
    say(
        f"The day can be planned: {counted(len(day.orders), 'order')}, "
        f"{tonnes(sum(order.quantity_kg for order in day.orders))} in all, for "
        f"{counted(len({order.customer for order in day.orders}), 'customer')}, with "
        f"{counted(len(day.trucks), 'truck')} and {counted(len(day.rail_depots), 'rail depot')}."
    )
    return DONE
