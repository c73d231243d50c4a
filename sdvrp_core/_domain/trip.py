"""A trip, and what the dispatcher has settled about trips before solving."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Stop(NamedTuple):
    """A trip before it has a load and times."""

    order: str
    depot: str


class Times(NamedTuple):
    """When a trip's loading and unloading begin."""

    load_at: int
    unload_at: int


Tours = Mapping[str, Sequence[Stop]]
Timetable = Mapping[str, Sequence[Times]]


@dataclass(frozen=True, kw_only=True)
class Trip:
    truck: str
    position: int  # from 1
    order: str
    depot: str
    load_kg: int
    load_at: int
    unload_at: int

    @property
    def stop(self) -> Stop:
        return Stop(self.order, self.depot)


@dataclass(frozen=True)
class Pin:
    """The truck makes a trip for this order at some point of its day; no depot means any."""

    truck: str
    order: str
    depot: str | None = None
    # Which of two like trips the dispatcher meant. It binds nothing.
    position: int | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Breakdown:
    truck: str
    at: int | None  # None: before the day began
    lost: Trip | None = None  # the load on board, if that does not arrive


@dataclass(frozen=True, kw_only=True)
class Delay:
    """A truck is late. What it can no longer keep is a fact of the road, not a fault of a plan."""

    truck: str
    at: int | None
    minutes: int
    loads_from: int = 0  # for its trips that are not settled
    held_up: int | None = None  # the position of the trip on board, which may miss its window
    back_at: int = 0  # after its settled trips; tasks at a clock time wait for that
    overtime_min: int = 0  # by which that is past its hours


@dataclass(frozen=True, kw_only=True)
class Commitments:
    """What a plan must keep. Pins come on top of the truck's `leading` trips."""

    pins: tuple[Pin, ...] = ()
    leading: tuple[Trip, ...] = ()  # first trips of their trucks, kept with loads and times
    closed: tuple[str, ...] = ()  # trucks that make no trip after their leading ones
    homebound: tuple[str, ...] = ()  # already driving home: the next trip loads there
    not_before: int | None = None  # no other trip loads before this clock time
    preferred: tuple[Pin, ...] = ()  # trips of an earlier plan, kept unless a change pays
    # That plan with its times. It binds nothing, and a search may start from it.
    earlier: tuple[Trip, ...] = field(default=(), compare=False)
    breakdowns: tuple[Breakdown, ...] = ()  # these trucks are closed too
    delays: tuple[Delay, ...] = ()
    cancelled: tuple[str, ...] = ()  # orders that are left with just what was loaded by then

    def breakdown_of(self, truck: str) -> Breakdown | None:
        return next((each for each in self.breakdowns if each.truck == truck), None)

    def delays_of(self, truck: str) -> list[Delay]:
        return [delay for delay in self.delays if delay.truck == truck]

    def loads_from(self, truck: str) -> int:
        """The earliest loading of a trip that is not among its leading ones."""
        return max([self.not_before or 0, *(delay.loads_from for delay in self.delays_of(truck))])

    def is_held_up(self, trip: Trip) -> bool:
        return any(delay.held_up == trip.position for delay in self.delays_of(trip.truck))

    @property
    def pinned_trucks(self) -> tuple[str, ...]:
        return tuple(truck for truck in self.closed if not self.breakdown_of(truck))

    def leading_of(self, truck: str) -> list[Trip]:
        return sorted((t for t in self.leading if t.truck == truck), key=lambda t: t.position)

    @property
    def binding(self) -> tuple[Trip | Pin, ...]:
        return (*self.leading, *self.pins)

    def pins_of(self, truck: str) -> list[Pin]:
        return [pin for pin in self.pins if pin.truck == truck]
