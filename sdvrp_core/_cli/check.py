"""`sdvrp check`."""

import argparse

from sdvrp_core._cli import options
from sdvrp_core._cli.console import DONE, say, say_json, warn
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._intake.drafts.day_tables import day_json
from sdvrp_core._solve.errors import check_solvable
from sdvrp_core._solve.explain.causes import causes_of_their_own
from sdvrp_core._solve.model.instance import Instance, Mode

add_arguments = options.add_day_arguments


def run(args: argparse.Namespace) -> int:
    reading = options.reading_from(args)
    day = reading.require()
    check_solvable(day, ())
    if args.json:
        warn(f"Read {reading.summary}.")
        say_json(day_json(day))
        return DONE
    for order, cause in causes_of_their_own(Instance(day, "duration", Mode())).items():
        warn(f"Order {order} cannot be served in full. {cause}")
    means = [counted(len(day.trucks), "truck"), counted(len(day.rail_depots), "rail depot")]
    if len(day.factories) > 1:
        means.insert(1, counted(len(day.factories), "factory", "factories"))
    if yards := sum(depot.kind == "yard" for depot in day.depots):
        means.append(counted(yards, "yard"))
    say(*(str(sheet) for sheet in reading.draft.sheets), f"Read {reading.summary}.", "")
    say(
        f"The day can be planned: {counted(len(day.orders), 'order')}, "
        f"{tonnes(sum(order.quantity_kg for order in day.orders))} in all, for "
        f"{counted(len({order.customer for order in day.orders}), 'customer')}, with "
        f"{listed(means)}."
    )
    return DONE
