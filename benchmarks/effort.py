"""How many seconds a fixed effort takes, on days of many shapes."""

import time
import warnings
from dataclasses import replace

import sdvrp_core as sdvrp
from benchmarks.running import print_header, print_row
from benchmarks.yard import DAYS, with_bays
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.solve import solve

EFFORT = 4


def shapes():
    usual, large = (sdvrp.read_day(DAYS / f"{name}.xlsx") for name in ("day18", "day05x10"))
    huge = [replace(order, quantity_kg=900_000, exact=False) for order in large.orders[:7]]
    poured = [replace(order, max_gap_min=30) for order in usual.orders]
    one_site = [replace(order, customer=usual.orders[0].customer) for order in usual.orders[:12]]
    free = [replace(truck, preloaded=None, first_order=None) for truck in usual.trucks[:7]]
    return {
        "usual": usual,
        "bays": with_bays(usual),
        "network": sdvrp.read_day(min((DAYS / "network").glob("day??.xlsx"))),
        "too few trucks": usual.with_settings(max_trucks=12),
        "longest gaps": replace(usual, orders=tuple(poured)).with_settings(whole_orders=True),
        "one customer, 12 orders": replace(usual, orders=tuple(one_site), trucks=tuple(free)),
        "ten times": large,
        "ten times, 7 orders of 900 t": replace(large, orders=(*huge, *large.orders[7:])),
    }


def main() -> None:
    warnings.simplefilter("ignore")
    days = shapes()
    solve(days["usual"], "duration", "joint", Budget(effort=0.5))  # compiles and imports
    print_header("day", "`duration`: seconds ÷ effort", "`trucks`")
    for name, day in days.items():
        cells = []
        for objective in ("duration", "trucks"):
            began = time.perf_counter()
            plan = solve(day, objective, "joint", Budget(effort=EFFORT))
            cells.append(f"{(time.perf_counter() - began) / EFFORT:.2f} ({plan.status})")
        print_row(name, *cells)


if __name__ == "__main__":
    main()
