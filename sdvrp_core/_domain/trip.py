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

    def leading_of(self, truck: str) -> list[Trip]:
        return sorted((t for t in self.leading if t.truck == truck), key=lambda t: t.position)

    @property
    def binding(self) -> tuple[Trip | Pin, ...]:
        return (*self.leading, *self.pins)

    def pins_of(self, truck: str) -> list[Pin]:
        return [pin for pin in self.pins if pin.truck == truck]
