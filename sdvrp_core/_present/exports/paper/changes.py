"""What has changed for each truck since its last run sheet."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sdvrp_core._domain.words import clock, counted, listed, tonnes
from sdvrp_core._present.exports.paper.dates import moment_words
from sdvrp_core._present.exports.paper.printed import Printed, PrintedTrip

# How a field's earlier value is told.
_WAS: dict[str, Callable[[Any], str]] = {
    "load_at": lambda minute: f"load at {clock(minute)}",
    "depot": "from {}".format,
    "load_kg": tonnes,
    "product": lambda product: product or "no product named",
    "unload_at": lambda minute: f"unload at {clock(minute)}",
    "customer": "to {}".format,
    "address": lambda address: f"address {address}" if address else "no address",
    "window": lambda window: f"“{window}”" if window else "no window",
    "driver": lambda driver: f"driver {driver}" if driver else "no driver named",
}


class Changes(NamedTuple):
    """By position from 1, in the truck's present day."""

    new: list[int]
    was: dict[int, str]
    dropped: list[PrintedTrip]

    def lines(self) -> list[str]:
        told = [
            f"Trip {positions[0]} {one}."
            if len(positions) == 1
            else f"Trips {listed(map(str, positions), most=len(positions))} {several}."
            for positions, one, several in (
                (self.new, "is new", "are new"),
                (list(self.was), "has changed", "have changed"),
            )
            if positions
        ]
        return told + [
            f"Dropped: {tonnes(trip.load_kg)} of order {trip.order}"
            f"{f' to {trip.customer}' if trip.customer else ''} at {clock(trip.unload_at)}."
            for trip in self.dropped
        ]


def changes_by_truck(before: Printed, after: Printed) -> dict[str, Changes]:
    """Only the trucks for which something has changed."""
    tours: dict[str, tuple[list[PrintedTrip], list[PrintedTrip]]] = defaultdict(lambda: ([], []))
    for side, printed in ((1, after), (0, before)):
        for trip in printed.trips:
            tours[trip.truck][side].append(trip)
    every = {truck: _changes(old, new) for truck, (old, new) in tours.items()}
    return {truck: changes for truck, changes in every.items() if any(changes)}


def last_sheets(before: Printed) -> str:
    return f"the sheets of {moment_words(before.at)}" if before.at else "the earlier plan"


def changes_line(before: Printed, after: Printed) -> str:
    """For whoever hands the sheets out."""
    if trucks := changes_by_truck(before, after):
        sheets = counted(len(trucks), "sheet has", "sheets have")
        return f"{sheets} changed since {last_sheets(before)}: {listed(trucks, most=12)}."
    return f"No trip has changed since {last_sheets(before)}."


def _changes(old: Sequence[PrintedTrip], new: Sequence[PrintedTrip]) -> Changes:
    left, unmatched, was = list(old), dict(enumerate(new, 1)), {}
    # Unchanged trips are paired first, so that one more load of an order shifts no other.
    for exactly in (True, False):
        for position, trip in list(unmatched.items()):
            same_order = (earlier for earlier in left if earlier.order == trip.order)
            if match := next((t for t in same_order if not (exactly and _was(t, trip))), None):
                left.remove(match)
                del unmatched[position]
                if not exactly:
                    was[position] = _was(match, trip)
    return Changes(list(unmatched), was, left)


def _was(old: PrintedTrip, new: PrintedTrip) -> str:
    return ", ".join(
        words(value)
        for field, words in _WAS.items()
        if (value := getattr(old, field)) not in (None, getattr(new, field))
    )
