"""The records and arrays that the kernels work on. Depot 0 is the factory."""

from typing import Any, NamedTuple

import numpy as np

# Numba reads a record's fields as attributes, which numpy's own types do not know.
Records = Any
Record = Any
FACTORY = 0
NONE = -1


def _record(ints: str, floats: str = "") -> np.dtype[Any]:
    kinds = ((ints, np.int64), (floats, np.float64))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()])


RULES = _record(
    ints="rail_depots trucks trucks_per_customer break_after break_min daily_driving not_before "
    "by_round_trips pairs_break_ties",
    floats="scale tie_price change_price pair_limit",
)
TRUCK = _record(
    ints="profile rail ready deadline latest_start timed tasks preloaded must_run homebound "
    "leading most_trips wishes round_trip_budget",
    floats="per_minute per_pair per_km fixed pair_weight",
)
# `ceiling` is the most that may be delivered; `stock_row` + depot indexes the stock.
# An order with a `short_price` may stay short, at that price for each kg.
ORDER = _record(
    ints="customer stock_row opens closes may_cut quantity need ceiling",
    floats="urgency short_price",
)
# By truck and order. A `load` of 0 means that the truck may not serve the order.
FIT = _record(ints="load may_lead most_trips round_trip")
# By truck profile, order and depot; `back` leads from the order's customer to that depot.
LEG = _record(ints="usable loading out unloading back", floats="km_out km_back")
LEADING = _record(ints="order depot load_at unload_at")
# The truck should make at least `count` trips for the order, from the depot if one is named.
WISH = _record(ints="order depot count binding")
SPAN = _record(ints="start end")
STEP = _record(ints="at_factory release to_site opens closes to_next load_at unload_at")

# `after` is the order that came before when the depot was chosen.
STOP = _record(ints="order depot after")
# `fault` is in minutes: lateness, and a flat amount for each missed pin.
TOUR = _record(ints="truck length minutes pairs fault idle", floats="value tie cost")
# What one soft rule holds now, and what breaking it costs.
ACCOUNT = _record(ints="trips kg", floats="weight")
TOTALS = _record(
    ints="faults short_orders idle idle_allowed trucks random",
    floats="value tie missing pairs fleet_weight pair_weight idle_size",
)
SCORE = _record(ints="idle", floats="missing value tie")


class Problem(NamedTuple):
    rules: Record
    trucks: Records
    orders: Records
    fits: Records
    legs: Records
    stock: Records
    leading: Records
    wishes: Records
    tasks: Records
    steps: Records  # scratch for timing a tour


class State(NamedTuple):
    """A plan under search. The last two rows of `tours` and `stops` are a move's drafts."""

    totals: Record
    tours: Records
    stops: Records
    shifts: Records  # accounts by truck: only the weight is used
    served: Records  # accounts by order
    drawn: Records  # accounts by stock row
    visitors: Records  # accounts by customer: `trips` counts different trucks
    visits: Records  # trips by truck and customer
    sources: Records  # accounts by order and depot


class Best(NamedTuple):
    score: Record
    tours: Records
    stops: Records


class Pool(NamedTuple):
    """Distinct tours, in an open-addressed hash table."""

    size: Records  # one number: the slots in use
    keys: Records
    merits: Records  # lower is better: what the tour was kept for
    tours: Records
    stops: Records


# A trip and the drive on to the next depot. `cost` is its reduced cost at the very best.
ARC = _record(ints="depot order onward minutes out_minutes", floats="charge cost")
# One level of the depth-first walk over tours.
LEVEL = _record(ints="arc end left clock rail_depots digest", floats="hope")
SEEN = _record(ints="key left", floats="hope")


class Prices(NamedTuple):
    """What the duals add to the value of one truck's tours."""

    orders: Records  # by order and number of trips
    trips: Records  # by order and depot, for each trip
    customers: Records  # once for each customer served


class Walk(NamedTuple):
    """Scratch for pricing one truck."""

    arcs: Records  # sorted by depot, then minutes
    first_arc: Records  # by depot, and one past the end
    useful: Records  # numbers of the arcs that no shorter arc beats
    cheapest: Records  # by depot and onward depot
    to_finish: Records  # by minutes left and depot: the least that the rest of a tour costs
    regret: Records  # by order and trips so far: what the arcs' costs are sure to understate
    levels: Records
    seen: Records  # a lossy hash table of the tours begun
    trips: Records  # by order
    depot_uses: Records
    tour: Records
    stops: Records
