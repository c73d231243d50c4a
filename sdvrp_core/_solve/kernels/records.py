"""The records that the kernels work on, and the arrays that hold them.

Each class declares one numpy record type. Trucks, orders, depots and limits go by their number,
clock times are minutes after midnight, and a flag is stored as 0 or 1.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, NamedTuple, Protocol, TypeVar, get_type_hints, overload

import numpy as np

from sdvrp_core._domain import clock
from sdvrp_core._domain.clock import Frame, Span, Visit

NONE = clock.NONE
Small = Annotated[int, np.int32]
Array = Any  # of plain numbers
Kind = TypeVar("Kind", covariant=True)


class Table(Protocol[Kind]):
    """A numpy array of records. A field's name gives its column; numpy's other indices work too."""

    @overload
    def __getitem__(self, index: int, /) -> Kind: ...
    @overload
    def __getitem__(self, index: object, /) -> Any: ...
    def __setitem__(self, index: Any, value: Any, /) -> None: ...
    def __len__(self) -> int: ...


def zeros(kind: type, *shape: int) -> Any:
    return np.zeros(shape, _dtype(kind))


def packed(kind: type, rows: Sequence[Any]) -> Any:
    """From instances of the kind, or tuples of their fields."""
    tuples = [row if isinstance(row, tuple) else tuple(vars(row).values()) for row in rows]
    return np.array(tuples, _dtype(kind))


def ragged(kind: type, rows: Sequence[Sequence[Any]]) -> Any:
    """Rows of different lengths, filled up with zeros."""
    table = zeros(kind, len(rows), max([1, *map(len, rows)]))
    for number, row in enumerate(rows):
        if row:
            table[number, : len(row)] = packed(kind, row)
    return table


@cache
def _dtype(kind: type) -> np.dtype[Any]:
    widths = {float: np.float64, Small: np.int32}
    hints = get_type_hints(kind, include_extras=True).items()
    columns = [(name, widths.get(hint, np.int64)) for name, hint in hints]
    return np.dtype((np.record, columns))


@dataclass(kw_only=True)
class Rules:
    rail_depots: int  # for one truck, at most
    break_after: int
    break_min: int
    daily_driving: int
    queues: bool  # a tour's true times take more than `evaluate`: bays, gaps, or breaks and waits
    tours_fixed: bool = False  # the search changes only times and sequences
    by_round_trips: bool = False  # charge the study's round trips, not what is driven
    pairs_break_ties: bool  # or else minutes do
    idle_allowed: int = 0  # trucks that must run, yet may stay at home
    idle_size: float = 0  # how grave it is when one does
    pair_limit: float = math.inf  # weighted by `Truck.pair_weight`
    scale: float  # minutes for one unit of value, since the search counts in minutes
    tie_price: float  # minutes for one unit of the tie-break
    change_price: float  # value charged for each change to an earlier plan


@dataclass(kw_only=True)
class Truck:
    profile: int  # trucks that drive and handle alike share their legs
    home: int
    only_depot: int  # NONE if it has a choice
    only_start: int  # the same, for its first trip
    ready: int
    not_before: int  # no free trip loads earlier
    deadline: int
    longest: int  # from leaving home to the return
    timed: bool  # whether the clock can make it wait
    must_run: bool
    homebound: bool  # its first free trip loads at home
    tasks: int  # its rows in `Problem.tasks`
    leading: int  # likewise
    pins: int = 0  # likewise
    most_trips: int = 0
    round_trip_budget: int  # minutes, in stage 2 of the three-stage method
    per_minute: float  # what the objective charges, here and below
    per_pair: float
    per_km: float
    fixed: float
    pair_weight: float
    dearness: float = 1  # what a minute of it costs, against a usual truck's


@dataclass(kw_only=True)
class Order:
    customer: int
    opens: int
    closes: int
    finish_by: int
    gate: int  # its rows as in `clock.Visit`, here and below
    bay: int
    turn: int
    at_once: int  # loads that it can take
    min_gap: int
    max_gap: int
    part_load: bool  # whether one of its loads may still be lightened
    quantity: int  # kg, here and below
    need: int  # the least that serves it
    ceiling: int  # the most that it may get
    all_or_nothing: int  # it gets this much or no trip; 0 unless `whole_orders` says so
    level: int  # of its priority; 0 is the highest
    short_price: float = 0  # above 0, it may stay short at so many minutes a kg


@dataclass(kw_only=True)
class Depot:
    """A preload comes from a depot of its own, at the truck's home, that loads in no time."""

    opens: int = 0
    closes: int = clock.NEVER
    gate: int = NONE  # its rows as in `clock.Visit`
    bay: int = NONE
    preload: bool = False
    rail: bool = False
    unrestricted: bool = False  # no stock or hours ever keep a truck from loading there


@dataclass
class Fit:
    """A truck and an order."""

    load: int  # kg; 0 if the truck may not serve the order
    may_lead: bool  # as its first trip
    most_trips: int
    round_trip: int  # minutes, in stage 2 of the three-stage method


@dataclass
class Access:
    """A truck and a depot."""

    may_load: bool
    may_start: bool  # for its first trip
    minutes: int  # from home, where it may start
    km: float


@dataclass
class Leg:
    """A truck profile, an order and a depot. Times are minutes."""

    usable: bool  # the depot has the order's product
    loading: int
    unloading: int
    out: int  # from the depot to the customer
    back: int  # from the customer to the depot
    km_out: float
    km_back: float


@dataclass(kw_only=True)
class Limit:
    """One of `_domain.limits.shared_limits`. Those on bays are rows of `Problem.free`."""

    measure: int
    most: int


@dataclass
class Leading:
    """A trip that is settled with its times."""

    order: int
    depot: int
    load_at: int
    unload_at: int


@dataclass
class Pin:
    """The truck makes at least `count` free trips for the order."""

    order: int
    depot: int  # NONE is any
    count: int
    binding: bool  # or else only preferred


class Problem(NamedTuple):
    rules: Rules
    trucks: Table[Truck]
    orders: Table[Order]
    depots: Table[Depot]
    fits: Table[Table[Fit]]  # by truck and order
    access: Table[Table[Access]]  # by truck and depot
    legs: Table[Table[Table[Leg]]]  # by profile, order and depot
    limits: Table[Limit]
    limits_of: Array  # by order and depot: the limits that cover such a trip, then NONE
    leading: Table[Table[Leading]]  # by truck, here and below
    pins: Table[Table[Pin]]
    tasks: Table[Table[Span]]
    closed: Table[Table[Span]]  # by gate
    free: Array  # bays by row and minute, before any free trip is booked
    frame: Frame  # scratch for timing a tour
    visits: Table[Visit]  # likewise


@dataclass
class Stop:
    order: Small
    depot: Small
    load_at: Small  # NONE until it is timed among the other trucks
    unload_at: Small
    chosen_for: Small  # what came before when the depot was chosen: see `drafts.came_from`
    rank: Small  # among its order's loads, while whole orders are rebuilt


@dataclass
class Tour:
    truck: int
    length: int
    minutes: int
    pairs: int
    late: int  # minutes, by the clock
    pin_fault: int  # a flat amount for each missed pin
    fault: int  # those two, and minutes over other limits
    idle: bool  # the truck must run, and does not
    value: float
    tie: float
    cost: float  # value and tie-break together, in minutes


@dataclass
class Account:
    """What a soft rule holds now, and the minutes that breaking it costs."""

    used: int  # in the rule's measure
    trips: int
    penalty: float


@dataclass
class Score:
    """Compared field by field after the missing kg; smaller is better."""

    idle: int
    value: float
    tie: float


@dataclass
class Totals(Score):
    faults: int  # broken rules, short orders aside
    short_orders: int
    pairs: float
    pair_penalty: float
    gap_penalties: float  # what the gaps that are too long cost together
    work: int  # about so many nanoseconds, not yet charged to the budget
    random: int  # the generator's state


class State(NamedTuple):
    """A plan under search. The last two rows of `tours` and `stops` are a move's drafts."""

    totals: Totals
    tours: Table[Tour]
    stops: Table[Table[Stop]]
    active: Array  # the trucks that can make a trip
    shifts: Table[Account]  # by truck: only the penalty is used
    served: Table[Account]  # by order
    sources: Table[Table[Account]]  # by order and depot
    usage: Table[Account]  # by limit
    visits: Array  # trips by truck and limit
    gaps: Table[Account]  # by order: the minutes that its loads are too far apart
    missing: Array  # kg by level of priority
    free: Array  # bays by row and minute


class Best(NamedTuple):
    missing: Array
    score: Score
    tours: Table[Tour]
    stops: Table[Table[Stop]]


@dataclass(kw_only=True)
class Pace:
    """How one call of the annealing runs."""

    moves: int  # with none, the first draft is entered as it is
    temperature: float = 1  # minutes
    period: int = 0  # moves between two changes of the penalties
    rise: float = 1  # their factor while a rule is broken
    fall: float = 1  # and while it is kept
    collect: bool = True  # whether tours go into the pool


class Pool(NamedTuple):
    """Distinct tours, in an open-addressed hash table."""

    size: Array  # one number: the slots in use
    keys: Array
    merits: Array  # lower is better: what the tour was kept for
    tours: Table[Tour]
    stops: Table[Table[Stop]]
