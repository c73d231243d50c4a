"""The dual simplex method for a hundred rows and many tours, warm-started down a tree.

Each row holds its tours' weights between two limits; the first rows are the trucks'. SCIP spends a
hundred times as long on such a node. Nothing rests on this arithmetic being exact: `certify` draws
each bound from the duals alone, and that holds for any duals.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._solve.kernels.jit import inlined, inner
from sdvrp_core._solve.kernels.records import NONE, Array, Table

_FEASIBLE, _LEAST_PIVOT, _ZERO = 1e-7, 1e-6, 1e-12
_STEADYING = 1e-9  # added to reduced costs, so that of tied pivots the largest wins
_MOST_ADDED = 250  # to the core, at one time
_NS_PER_TOUR = 20


class Tours(NamedTuple):
    """The columns, as a sparse matrix."""

    costs: Array
    trucks: Array
    starts: Array  # where each one's entries begin, and one past the end
    rows: Array
    weights: Array
    alive: Array  # their numbers; those that a node allows come first
    reduced: Array  # their reduced costs when last priced, in that same sequence
    support: Array  # scratch: the rows in which a pivot's direction is not zero


@dataclass
class Line:
    """A row, and the basic variable of the same number."""

    least: float
    most: float
    dual: float
    side: int  # -1 or 1 where the row is held at its least or its most; 0 where it is free
    basic: int  # a tour, or for a free row the number of tours plus the row's
    value: float  # of that variable
    low: float  # and its limits
    high: float
    norm: float  # squared, of its row of the basis's inverse
    scratch: float


@dataclass
class Node:
    alive: int  # tours that it allows
    core: int  # the first so many of them, among which the simplex method looks
    objective: float
    branch: int  # what its children decide
    activity: float  # of that, in its relaxed plan
    first_up: bool
    children: int  # those begun
    work: int  # about so many nanoseconds, not yet accounted for


@inlined
def solve(
    tours: Tours, node: Node, lines: Table[Line], inverse: Array, cutoff: float, pivots: int
) -> None:
    """Pivot until the core is solved or its objective passes the cutoff."""
    for _ in range(pivots):
        leaving, violation = _most_violated(lines)
        if leaving == NONE or node.objective > cutoff:
            return
        sign = 1.0 if violation > 0 else -1.0
        entering, step = _ratio_test(tours, node, lines, inverse[leaving], sign)
        if entering == NONE:  # no plan at all: the duals can rise for ever
            step = (2 * (cutoff - node.objective) + 1) / abs(violation)
        for row in range(len(lines)):
            lines[row].dual += step * sign * inverse[leaving, row]
        node.objective += step * abs(violation)
        if entering != NONE:
            _update_inverse(tours, lines, inverse, leaving, entering)
            _exchange(len(tours.costs), lines, leaving, entering, violation)
        node.work += _NS_PER_TOUR * node.core + len(lines) ** 2 // 2


@inlined
def _most_violated(lines: Table[Line]) -> tuple[int, float]:
    """By the steepest edge."""
    chosen, by, steepest = NONE, 0.0, 0.0
    for row in range(len(lines)):
        line = lines[row]
        violation = min(0.0, line.value - line.low) + max(0.0, line.value - line.high)
        if abs(violation) > _FEASIBLE and violation**2 > steepest * line.norm:
            chosen, by, steepest = row, violation, violation**2 / line.norm
    return chosen, by


@inlined
def _ratio_test(
    tours: Tours, node: Node, lines: Table[Line], direction: Array, sign: float
) -> tuple[int, float]:
    """The variable whose reduced cost reaches zero first, and the step at which it does."""
    entering, least, step = NONE, math.inf, 0.0
    for place in range(node.core):
        tour, slope = int(tours.alive[place]), 0.0
        for entry in range(tours.starts[tour], tours.starts[tour + 1]):
            slope += direction[tours.rows[entry]] * tours.weights[entry]
        slope *= sign
        if slope > _LEAST_PIVOT:
            reduced = max(0.0, _reduced_cost(tours, lines, tour))
            if reduced + _STEADYING < least * slope:
                entering, least, step = tour, (reduced + _STEADYING) / slope, reduced / slope
    for row in range(len(lines)):
        line = lines[row]
        slope = line.side * sign * direction[row]
        if slope > _LEAST_PIVOT and line.least < line.most:
            reduced = max(0.0, -line.side * line.dual)
            if reduced + _STEADYING < least * slope:
                entering = len(tours.costs) + row
                least, step = (reduced + _STEADYING) / slope, reduced / slope
    return entering, step


@inlined
def _reduced_cost(tours: Tours, lines: Table[Line], tour: int) -> float:
    cost: float = tours.costs[tour]
    for entry in range(tours.starts[tour], tours.starts[tour + 1]):
        cost -= lines[int(tours.rows[entry])].dual * tours.weights[entry]
    return cost


@inlined
def _update_inverse(
    tours: Tours, lines: Table[Line], inverse: Array, leaving: int, entering: int
) -> None:
    """Leaves the entering column, in terms of the old basis, in the lines' scratch."""
    count, pivot_row, support = len(tours.costs), inverse[leaving], 0
    for row in range(len(lines)):
        factor = -inverse[row, entering - count] if entering >= count else 0.0
        if entering < count:
            for entry in range(tours.starts[entering], tours.starts[entering + 1]):
                factor += inverse[row, tours.rows[entry]] * tours.weights[entry]
        lines[row].scratch = factor
    scale, norm = 1 / lines[leaving].scratch, 0.0
    for column in range(len(lines)):
        pivot_row[column] *= scale
        norm += pivot_row[column] ** 2
        if abs(pivot_row[column]) > _ZERO:
            tours.support[support] = column
            support += 1
    for row in range(len(lines)):
        factor, changed, overlap = lines[row].scratch, inverse[row], 0.0
        if row != leaving and abs(factor) > _ZERO:
            for place in range(support):
                at = tours.support[place]
                overlap += changed[at] * pivot_row[at]
                changed[at] -= factor * pivot_row[at]
            lines[row].norm = max(
                _LEAST_PIVOT, lines[row].norm + factor * (factor * norm - 2 * overlap)
            )
    lines[leaving].norm = norm


@inlined
def _exchange(
    count: int, lines: Table[Line], leaving: int, entering: int, violation: float
) -> None:
    out = lines[leaving]
    moved = violation / out.scratch
    for row in range(len(lines)):
        lines[row].value -= lines[row].scratch * moved
    if out.basic >= count:
        lines[out.basic - count].side = 1 if violation > 0 else -1
    out.basic, out.value, out.low, out.high = entering, moved, 0.0, math.inf
    if entering >= count:
        freed = lines[entering - count]
        out.value += freed.least if freed.side < 0 else freed.most
        out.low, out.high, freed.side = freed.least, freed.most, 0


@inlined
def widen_core(tours: Tours, node: Node, lines: Table[Line]) -> bool:
    """Add tours that the duals undervalue, the worst first. False if there are none."""
    least, most = 0.0, node.core + _MOST_ADDED
    for place in range(node.core, node.alive):
        tours.reduced[place] = _reduced_cost(tours, lines, tours.alive[place])
        least = min(least, tours.reduced[place])
    node.work += _NS_PER_TOUR * (node.alive - node.core)
    if least >= -_FEASIBLE:
        return False
    for share in (0.6, 0.2, 0.0):
        for place in range(node.core, node.alive):
            if tours.reduced[place] < min(share * least, -_FEASIBLE) and node.core < most:
                swap(tours, place, node.core)
                node.core += 1
    return True


@inner
def certify(tours: Tours, node: Node, lines: Table[Line], trucks: int, cutoff: float) -> bool:
    """Make Lagrange's bound the node's objective; False if that is above the cutoff.

    Drops the tours that no plan up to the cutoff can use, and notes the others' surcharges.
    """
    bound = 0.0
    for row in range(len(lines)):
        line = lines[row]
        if line.dual < 0 and line.most == math.inf:
            line.dual = 0.0
        if row < trucks:
            line.scratch = 0.0 if line.least < 1 else math.inf  # the least that its tour costs
        elif line.dual != 0:
            bound += line.dual * (line.least if line.dual > 0 else line.most)
    for place in range(node.alive):
        tour = tours.alive[place]
        truck = lines[int(tours.trucks[tour])]
        tours.reduced[place] = _reduced_cost(tours, lines, tour) + truck.dual
        truck.scratch = min(truck.scratch, tours.reduced[place])
    for row in range(trucks):
        bound += lines[row].scratch
    for place in range(node.alive):
        tours.reduced[place] -= lines[int(tours.trucks[tours.alive[place]])].scratch
    node.work += 2 * _NS_PER_TOUR * node.alive
    node.alive, node.objective = to_the_front(tours, node.alive, cutoff - bound), bound
    return not bound > cutoff


@inner
def to_the_front(tours: Tours, count: int, surcharge: float) -> int:
    """Of the first so many tours, put those up to this surcharge first; returns how many."""
    kept = 0
    for place in range(count):
        if not tours.reduced[place] > surcharge:
            swap(tours, place, kept)
            kept += 1
    return kept


@inlined
def swap(tours: Tours, one: int, other: int) -> None:
    tours.alive[one], tours.alive[other] = tours.alive[other], tours.alive[one]
    tours.reduced[one], tours.reduced[other] = tours.reduced[other], tours.reduced[one]
