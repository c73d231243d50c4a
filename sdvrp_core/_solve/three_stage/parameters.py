"""Every tuning number of the three-stage method."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """A `share` is of the budget left at that point. `seconds` are effort under a fixed effort.

    A `pass` is the time that the heuristic needs for a first answer to stage 2.
    """

    # Stage 1
    depots_share: float = 0.15  # cvxpy gives no way to interrupt SCIP, so the solve is kept short
    depots_seconds: float = 1  # and no longer than this
    depots_nodes_per_effort: int = 1000  # its nodes are cheap
    depots_least_seconds: float = 0.3  # with less left, the greedy rule answers alone
    cvxpy_least_seconds: float = 2.5  # the same before cvxpy's import, which takes about a second

    # A first answer to stage 2
    pass_seconds_per_trip: float = 0.005  # the heuristic's work grows with the trips
    least_pass_seconds: float = 0.02  # a tiny day still needs some moves
    first_share: float = 0.25  # the least for an attempt's first search, however many follow
    spare_attempts: float = 0.5  # time held back, so that the last attempt can search again
    retry_share: float = 0.5  # for second, longer searches; divided among the attempts left
    retry_least_passes: float = 2  # a shorter one would only repeat the first search
    retry_passes: float = 20  # at most, while there is no plan at all
    retry_passes_with_fallback: float = 5  # fewer, since a plan is in hand
    first_mip_share: float = 0.15  # with a fallback in hand, the program gets one brief try
    first_mip_seconds: float = 3  # and no longer than this

    # Looser attempts
    packable_workload: float = 0.8  # whole trips never fill the rail trucks' hours to the minute
    retreat_steps: int = 3  # rail orders return to the factory a third at a time
    fleet_growth: float = 1.1  # an estimated limit is raised a little before it is lifted

    # Better answers to stage 2
    search_alone_share: float = 0.85  # where no program follows; the rest is for stage 3
    search_alone_passes: float = 20  # at most, so that a long time limit is not used up
    warm_start_share: float = 0.2  # for the search that gives SCIP its start
    warm_start_scale: float = 25  # at most this times a pass squared: small days need little
    mip_share: float = 0.8  # the rest is for breaking ties
    ties_share: float = 0.95  # the rest is for sequencing the last answer
    ties_share_of_whole: float = 0.3  # at most, of all the time for better answers: ties gain least

    # Stage 2's program
    most_options: int = 8000  # beyond this SCIP adds nothing to the heuristic
    options_per_second: int = 600  # to build the program and get through its first node
    options_per_rail_depot: float = 0.25  # what each depot adds to a rail truck's option
    memory_mb: int = 500  # both objectives may be solved at once
    rounding_cuts: int = 3  # for so many trip counts of an order, from the fewest upwards

    # Stage 3
    tour_share: float = 0.2  # for one truck, so that the others get their turn
    tour_seconds: float = 1  # and no longer than this
    short_tour_trips: int = 6  # up to this many, (26) costs little and is there from the start
    most_circuit_trips: int = 100  # the program has a variable for each pair of trips
    most_sequences: int = 720  # up to six different trips, every sequence can be timed
    minute_tie_cost: float = 1e-4  # under cost and CO2, ties go to the shorter tour

    # Staggering, on days with bays or gaps
    stagger_share: float = 0.1  # for each answer of stage 2
    stagger_seconds: float = 0.015  # and no longer than this, for every 50 trips
    before_last_stagger_share: float = 0.85  # for better answers; the rest staggers the best again
    last_stagger_share: float = 0.8  # the rest is for checking the plan
    last_stagger_seconds: float = 0.2  # at most, for every 50 trips

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value <= 0 or ("share" in name and value > 1):
                raise ValueError(f"{name} is {value}: numbers are above 0, and shares at most 1")


PARAMETERS = Parameters()
