"""Stage 2's cutting planes: rows that every answer keeps anyway, and that tighten the bound."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

from pyscipopt import quicksum

from sdvrp_core._solve.three_stage.parameters import PARAMETERS
from sdvrp_core._solve.three_stage.stage2_model import TripModel
from sdvrp_core._solve.three_stage.stage2_problem import Option


def round_covers(m: TripModel) -> None:
    """Mixed-integer rounding of (7): a relaxation would otherwise drive 1.2 trips for an order."""
    for order in m.day.orders:
        options, needed = m.of_order[order.order], m.problem.needed_kg(order)
        loads = sorted({option.load_kg for option in options})
        if order.exact or not loads or needed <= loads[0]:
            continue
        fewest = math.ceil(needed / loads[-1])
        # For each number of trips, the largest load that is too small to do with so few.
        too_small = (
            max((kg for kg in loads if kg * trips < needed), default=loads[-1])
            for trips in range(fewest, fewest + PARAMETERS.rounding_cuts)
        )
        for divisor in sorted({loads[-1], *too_small}):
            if rest := needed % divisor:
                rounded = (
                    (kg // divisor + min(1, kg % divisor / rest)) * m.u[option]
                    for option in options
                    for kg in (min(option.load_kg, needed),)
                )
                m.require(quicksum(rounded) >= needed // divisor + 1)


def least_trucks_per_customer(m: TripModel) -> None:
    """A customer needs at least as many trucks as it would of those that can bring the most."""
    pairs_of = defaultdict(list)
    for pair in m.of_pair:
        pairs_of[pair[1]].append(pair)
    for customer, pairs in pairs_of.items():
        if any(pair not in m.x for pair in pairs):
            continue
        orders = [order for order in m.day.orders if order.customer == customer]
        needed = sum(map(m.problem.needed_kg, orders))
        most = {pair: min(needed, _most_kg(m, m.of_pair[pair])) for pair in pairs}
        together = accumulate(sorted(most.values(), reverse=True), initial=0)
        fewest = sum(kg < needed for kg in together)
        m.require(quicksum(m.x[pair] for pair in pairs) >= fewest)
        if fewest and min(most.values()) < needed:
            # One truck is enough only if it can bring everything.
            m.require(quicksum((1 + (most[pair] == needed)) * m.x[pair] for pair in pairs) >= 2)


def hours_per_customer(m: TripModel) -> None:
    """(8) and (9) for the trips to one customer, which need that customer's x."""
    for pair, x in m.x.items():
        options, hours = m.of_pair[pair], m.problem.hours[pair[0]]
        if len(options) > 1 and sum(option.minutes * option.most for option in options) > hours:
            minutes = quicksum(option.minutes * m.u[option] for option in options)
            m.require(minutes <= math.floor(hours) * x)


def _most_kg(m: TripModel, options: Sequence[Option]) -> int:
    """No less than what one truck can usefully bring to one customer."""
    orders = m.day.order_by_name
    useful = sum(
        min(o.most * o.load_kg, m.problem.needed_kg(orders[o.stop.order])) for o in options
    )
    quickest = accumulate(sorted(o.minutes for o in options for _ in range(o.most)))
    trips = sum(minutes <= m.problem.hours[options[0].truck] for minutes in quickest)
    return min(useful, trips * max(option.load_kg for option in options))


CUTS = (round_covers, least_trucks_per_customer, hours_per_customer)
