"""Apart from the other records, so that `tuning.py` can be read without loading numpy."""

from dataclasses import dataclass


@dataclass(kw_only=True)
class Style:
    """How one call of the rebuilding runs. `tuning.Rebuilding` has the usual values."""

    moves: int = 0  # with none, the settled trips are taken in
    temperature: float = 1  # minutes
    minutes_per_kg: float  # what a missing kg is worth
    most_removed: int  # orders, in one move
    spread_min: float  # how far in time they may lie from each other
    tries: int  # for each order
    large_first: bool = False  # or else the sequence of the orders is drawn at random
    wary: bool = False  # give every step its true times, not just every move
    least_noise: float  # the share by which the cost of a place in a tour is blurred
    most_noise: float
    noise: float = 0  # scratch: drawn between those two for each order
    idling: float  # the cost of a minute for which the truck would stand
    delaying: float  # and of one for which the order would wait
    foresight: float  # the share of the later loads' time that a load leaves for them
