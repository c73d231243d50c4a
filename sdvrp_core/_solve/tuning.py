"""The numbers that steer the joint method: how fast it finds good plans, never which are valid.

Seconds are those of a usual day of 50 trips, and grow with `Instance.size`. Temperatures and
penalties are minutes of driving. docs/joint.md has the schedules as tables.
"""

import math
from dataclasses import dataclass, field

from sdvrp_core._domain.settings import Objective
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.kernels.rebuilding.style import Style


@dataclass(frozen=True)
class Share:
    """A fraction of the time that is left, but so many seconds at most."""

    fraction: float
    seconds: float = math.inf

    def __post_init__(self) -> None:
        if not (0 < self.fraction <= 1 and self.seconds > 0):
            raise ValueError(f"{self} is no part of a budget")

    def of(self, budget: Budget, size: float = 1) -> Budget:
        return budget.share(self.fraction, at_most=self.seconds * size)


@dataclass(frozen=True)
class Cooling:
    hot: float
    cold: float
    penalty: float = 100  # what a broken rule costs at first
    # A search that cannot place a truck's trips elsewhere never gets back under the limit on
    # trucks. This keeps it there from the start.
    firm_fleet: bool = False

    def __post_init__(self) -> None:
        if not self.hot >= self.cold > 0:
            raise ValueError(f"{self} does not cool")

    def at(self, done: float) -> float:
        """The temperature when this share of the time has passed."""
        return float(self.hot * (self.cold / self.hot) ** done)


@dataclass(frozen=True)
class Worth:
    """The search counts in minutes. These say what other things are worth to it."""

    pair_min: float = 300
    fixed_cost_min: float = 2000  # a truck's fixed cost is spread over so many minutes
    change_min: float = 20  # a change to the plan that is being replanned
    change_among_pairs_min: float = 100  # the same under `trucks`
    idle_size: float = 5  # a truck that must run and does not, in broken rules
    allowed_idle_size: float = 0.002  # where any may: just enough to prefer that it runs

    def tie_min(self, objective: Objective) -> float:
        """One unit of the tie-break: a pair under `duration`, otherwise a minute."""
        return {"duration": 0.05, "trucks": 1.0}.get(objective, 0.002)


@dataclass(frozen=True)
class Annealing:
    moves_per_call: int = 5_000  # between looks at the clock
    moves_per_truck: int = 20  # between changes of the penalties
    # Penalties rise by a share while a rule is broken. A slow cooling can afford a gentle one,
    # which gives better plans.
    gentle_rise: float = 0.007
    usual_rise: float = 0.01
    steep_rise: float = 0.05
    fall_per_rise: float = 0.25  # spread over the trucks, so that most states keep every rule
    collect_from: float = 0.5  # tours of the hotter part of a cooling are not worth keeping
    prohibitive_penalty: float = 1e9
    rebuilding_first: Share = Share(0.6)  # of a cooling, where loads have longest gaps

    def afresh(self, objective: Objective) -> Cooling:
        """Hot enough to leave the starting plan for good."""
        return Cooling(100, 2) if objective == "trucks" else Cooling(20, 1)

    def refining(self, objective: Objective) -> Cooling:
        """Cool and strict enough to stay near it."""
        afresh = self.afresh(objective)
        return Cooling(3 * afresh.cold, afresh.cold / 3, penalty=20 * afresh.hot)


@dataclass(frozen=True)
class Rebuilding:
    ns_per_call: int = 5_000_000  # between looks at the clock
    first_tries: int = 6
    while_short: Cooling = Cooling(350, 60)
    once_whole: Cooling = Cooling(20, 1)
    style: Style = field(
        default_factory=lambda: Style(
            minutes_per_kg=0.04,
            most_removed=4,
            spread_min=200,
            tries=3,
            least_noise=0.3,
            most_noise=20,
            idling=0.1,
            delaying=0.5,
            foresight=0.9,
        )
    )


@dataclass(frozen=True)
class FirstPlan:
    share: Share = Share(0.5)
    share_by_orders: Share = Share(0.1)  # the search for tonnes is the same, so it goes on there
    tries: int = 3  # each cools twice as slowly as the one before
    quick_seconds: float = 0.08  # the first try
    patient_seconds: float = 0.5  # the same, once quick tries have failed
    each_try: float = 0.5  # of the time left, but for the last
    least_effort: float = 0.01
    smaller_fleet: Share = Share(0.3, 0.24)  # each halving of a raised limit on trucks


@dataclass(frozen=True)
class ThreeStages:
    share: Share = Share(0.15)
    import_pays_seconds: float = 4  # below this, loading cvxpy would take the stages' whole share


@dataclass(frozen=True)
class UsualDay:
    """A cooling, a bound and a proof; failing that, more coolings, whose tours are recombined."""

    first_cooling: Share = Share(0.2, 1.0)
    estimate: Share = Share(0.1, 0.6)  # with all trucks, under `max_trucks = auto`
    bound: Share = Share(0.4)
    proof: Share = Share(0.8)
    cooling: Share = Share(0.6, 1.0)
    recombining: Share | None = Share(0.4, 0.5)
    last_seconds: float = 0.3  # too few for another round, so they go to refining
    tie_coolings: int = 6  # under `trucks`, once the value is proven
    tie_break: Share = Share(1, 0.3)


@dataclass(frozen=True)
class LargeDay:
    """One long cooling, which from this size beats several short ones."""

    size: float = 3
    flow_bound: Share = Share(0.15)
    proving_seconds: float = 1.5  # times the size squared: what column generation needs
    cooling: Share = Share(0.85)
    cooling_before_bound: Share = Share(0.4)
    gathering: Share = Share(0.7)  # of the cooling, under `trucks`
    gathering_weight: float = 2  # of a pair, against its usual worth
    gathering_cooling: Cooling = Cooling(80, 28)
    shortening_cooling: Cooling = Cooling(20, 2, penalty=500)
    estimate: Share = Share(0.5)
    bound: Share = Share(0.55)
    proof: Share = Share(0.5)
    refining: Share = Share(1, 0.1)  # of a proven plan; any other gets all that is left
    most_flows: int = 40_000


@dataclass(frozen=True)
class Replanning:
    estimate: Share = Share(0.15, 0.3)
    refinings: tuple[Share, ...] = (Share(0.4, 1.3), Share(1, 1.3))


@dataclass(frozen=True)
class ShortDay:
    """When no whole plan turns up at once."""

    by_orders: Share = Share(0.8)  # rebuilding, where single trips do not help
    first_rebuilding: Share = Share(0.08)  # elsewhere
    first_round: Share = Share(0.06)
    proof: Share = Share(0.2)
    seeking_whole: Share = Share(0.4)
    further_rebuilding: Share = Share(0.2, 0.5)
    further_rounds: Share = Share(0.55)
    shortening: Share = Share(0.8, 3)  # instead, where no short order can get a trip
    shortening_by_orders: Share = Share(0.4, 0.5)
    rounds: int = 4
    round_seconds: float = 1
    least_size: float = 0.1
    filling: float = 0.7  # of a round; the rest shortens the result
    most_stages: int = 4  # more priorities than this are filled in groups
    minutes_per_kg: float = 0.01  # missing, at the priority being filled
    priority_step: float = 6.0  # the factor to the next priority
    value_share: float = 1 / 200
    small_size: float = 0.3  # below it, single loads are large steps and need more heat
    small_cooling: Cooling = Cooling(150, 0.3, penalty=500, firm_fleet=True)
    cooling: Cooling = Cooling(40, 0.3, penalty=500, firm_fleet=True)


@dataclass(frozen=True)
class Remedies:
    few_orders: int = 3  # with more short ones, only those with a cause of their own come first
    for_each: Share = Share(0.4)
    for_all: Share = Share(0.75)
    trial_seconds: float = 0.05  # of search, for one changed day and one order
    trial_for_all_seconds: float = 0.1
    least_size: float = 0.2
    most_size: float = 4  # a larger day gets no longer trials, and no annealing in them
    rebuilding: float = 0.4  # of a trial, where annealing can go on from it
    # The work of a trial besides its search: building the instance, and checking the plan.
    setup_seconds: float = 0.004
    seconds_per_fit: float = 3e-6  # for each truck and order
    seconds_per_row: float = 2e-4  # for each truck, order and trip
    most_trucks: int = 200  # that a remedy adds
    penalty: float = 300
    pairs_value_share: float = 0.1  # a valid plan is sought, and pairs would stand in its way


@dataclass(frozen=True)
class Proving:
    most_features: int = 6_000_000  # past this, the relaxation would not fit in a gigabyte
    starting_tours: int = 1000  # from the search, for each unit of size
    most_starting_tours: int = 5000
    most_listed_tours: int = 98_000  # so that two workers stay within a gigabyte
    scip_tours_per_second: int = 1500  # the size of a model that SCIP may finish
    scip_seconds: float = 15
    # A proof first seeks plans within this share of the gap, then further and further, and past
    # the last share takes the whole gap at once.
    few_tours: int = 12_000  # where no more lie within the gap, it does so from the start
    first_reach: float = 0.4
    reach_growth: float = 1.5
    last_reach: float = 0.8
    staggering: Share = Share(0.5, 0.2)  # of tours that were chosen without regard to bays
    tours_for_impossible: int = 6000
    few_steps: int = 300_000  # arcs looked at for one truck, at first
    many_steps: int = 30_000_000  # and at most
    step_growth: int = 10
    pricing_slots: int = 256
    remembered_tours: int = 2**18
    tours_per_truck: int = 6  # added in one round
    settled_gap: float = 2e-4  # the relaxation is this near its bound before cuts are sought
    least_gain: float = 3e-5  # and has risen by this share since the last ones
    most_stalls: int = 3  # rounds of cuts that may fail to raise it
    most_amounts: int = 110  # that trucks can bring an order, for its hull to be listed


@dataclass(frozen=True)
class Branching:
    """See `Quest` in kernels/proving/branching.py."""

    reliable: int = 5
    most_trials: int = 40
    trial_pivots: int = 80
    trial_tours: int = 1000
    core_tours: int = 500
    most_depth: int = 200
    most_rows: int = 300  # each depth keeps a square matrix of them
    tolerance: float = 1e-6
    ns_per_call: int = 10_000_000
    seconds_per_tour: float = 3e-6  # to set the tree up


@dataclass(frozen=True)
class Work:
    """Seconds of a usual computer, by which a fixed effort is used up. Kernels count their own."""

    usual_trips: int = 50  # a day of size 1
    least_size: float = 0.04
    kernel_call: float = 1e-4
    search_unit: float = 1.6e-9  # what the kernels count as a nanosecond, here and below
    tree_unit: float = 2e-9
    start_per_truck: float = 1e-3  # entering a plan, and checking the result
    visit: float = 2e-8
    queued_visit: float = 4e-8
    pricing_call: float = 8e-4
    arc: float = 2.5e-8
    lp_round: float = 8e-3
    lp_entry: float = 3e-9  # for each pivot
    hull_round: float = 1e-3
    scip_model: float = 5e-3
    scip_entry: float = 5e-5  # a variable or row, built and presolved
    scip_pivot: float = 5e-5
    scip_pivot_entry: float = 2e-8


@dataclass(frozen=True)
class Curve:
    most_points: int = 24
    fewest_pairs: Share = Share(0.15)
    pairs_cooling: Share = Share(0.8, 2.0)
    estimate: Share = Share(1, 0.4)
    shortest: Share = Share(0.12)
    point: Share = Share(1, 2.0)


@dataclass(frozen=True)
class Between:
    """The one plan in between that a run for both main objectives seeks."""

    share: float = 0.08  # of the time limit
    seconds_per_order: float = 0.05  # at most
    # A pair's price, over what it costs on average between the two main plans. With less, the
    # plan often has under half of the gain.
    price_share: float = 1.2
    cooling: Cooling = Cooling(6, 1, penalty=400)  # it stays near the shortest plan


WORTH, ANNEALING, FIRST_PLAN, THREE_STAGES = Worth(), Annealing(), FirstPlan(), ThreeStages()
USUAL_DAY, LARGE_DAY, REPLANNING, SHORT_DAY = UsualDay(), LargeDay(), Replanning(), ShortDay()
REMEDIES, PROVING, CURVE, REBUILDING = Remedies(), Proving(), Curve(), Rebuilding()
BRANCHING, WORK, BETWEEN = Branching(), Work(), Between()
# Where trucks queue, tours do not combine freely and the bound lies lower: the search gets more.
QUEUEING_DAY = UsualDay(
    first_cooling=Share(0.25, 2.0),
    bound=Share(0.25),
    proof=Share(0.15),
    cooling=Share(0.85, 2.0),
    recombining=None,
    tie_coolings=3,
)
