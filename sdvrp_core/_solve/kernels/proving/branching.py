"""Branch and bound, depth first, for the best choice of one listed tour for each truck.

A branch decides whether a truck is used, or a trait of its tour, such as "two or more loads for
this order". Branches are chosen by pseudo-costs, which trials start off.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp_core._solve.kernels.jit import entry, inlined, inner
from sdvrp_core._solve.kernels.proving.simplex import (
    Line,
    Node,
    Tours,
    certify,
    solve,
    swap,
    to_the_front,
    widen_core,
)
from sdvrp_core._solve.kernels.records import NONE, Array, Table

_WHOLE = 1e-6
_MARGIN = 0.01  # past the cutoff, so that rounding does not cost the certificate
_MOST_PIVOTS = 3000
_UNTRIED = 1e3  # the pseudo-cost that gets a branch its first trial


@dataclass
class Branch:
    """The first are the trucks' being used, by their numbers; traits follow."""

    truck: int
    activity: float  # scratch: in the node's relaxed plan
    score: float  # scratch
    trials: int
    down: float  # the sum of the bound's rises, each for a whole unit
    downs: int
    up: float
    ups: int


@dataclass(kw_only=True)
class Quest:
    cutoff: float  # only plans up to this value are sought
    step: float  # by how much each must beat the one before
    reliable: int  # trials after which a branch's pseudo-costs are trusted
    most_trials: int  # at one node
    trial_pivots: int
    trial_tours: int  # the core of a trial
    core_tours: int  # and that with which a node begins
    work: int = 0  # nanoseconds that this call may still take, by estimate
    depth: int = 0  # 0 is above the root, and NONE means that the tree is done
    found: float = math.inf  # the value of the best plan
    sound: bool = True  # False if a node had to be left undecided


class Tree(NamedTuple):
    quest: Quest
    nodes: Table[Node]  # by depth, here and below
    lines: Table[Table[Line]]
    inverses: Array  # of the bases
    branches: Table[Branch]
    trait_starts: Array  # by tour, into the next
    traits: Array
    open: Array  # scratch: the branches that a node could take
    chosen: Array  # by truck: its tour in the best plan, or NONE


@entry
def branch_and_bound(tours: Tours, tree: Tree) -> None:
    """Go on until the work is used up or the tree is done."""
    quest = tree.quest
    while quest.depth != NONE and quest.work > 0:
        depth, node = quest.depth, tree.nodes[quest.depth]
        goes_on = node.children < 2
        if goes_on and depth > 0:  # also for a second child, as the first has shuffled the tours
            goes_on = certify(tours, node, tree.lines[depth], len(tree.chosen), quest.cutoff)
            if goes_on and node.children == 0:
                goes_on = _expand(tours, tree, depth)
        if goes_on:
            up = (node.first_up > 0) == (node.children == 0)
            node.children += 1
            _descend(tours, tree, depth, node.branch, node.activity, up, False)
        # Down, or back up; the root has one child only, so going back to it is the end.
        quest.depth = depth + 1 if goes_on else depth - 1 if depth > 1 else NONE
        quest.work -= node.work + tree.nodes[depth + 1].work
        node.work = tree.nodes[depth + 1].work = 0


@inlined
def _expand(tours: Tours, tree: Tree, depth: int) -> bool:
    """Choose a solved node's branch. False if it needs none."""
    quest, node, lines = tree.quest, tree.nodes[depth], tree.lines[depth]
    count, gap = _fractional(tours, tree, lines), quest.cutoff - node.objective
    node.work += 4 * len(tree.branches)
    if count == 0:
        _take_plan(tours, tree, lines)
    if count == 0 or depth + 2 == len(tree.nodes):
        # Closing a node that could still hold a better plan forfeits the proof.
        quest.sound = quest.sound > 0 and node.objective > quest.cutoff
        return False
    _choose_core(tours, node, gap, quest.trial_tours)
    best = -1.0
    for _ in range(min(count, quest.most_trials)):
        number = int(tree.open[0])
        for place in range(count):
            if tree.branches[int(tree.open[place])].score > tree.branches[number].score:
                number = tree.open[place]
        branch = tree.branches[number]
        down, up = _expected(branch)
        if branch.trials < quest.reliable:
            branch.trials += 1
            down = _descend(tours, tree, depth, number, branch.activity, False, True)
            up = _descend(tours, tree, depth, number, branch.activity, True, True)
        score = _score(min(down, gap), min(up, gap)) * (1 + (down > gap) + (up > gap))
        if score > best:
            best, node.branch, node.activity = score, number, branch.activity
            node.first_up = up <= down
        branch.score = -1.0
        if min(down, up) > gap:
            break
    return True


@inlined
def _expected(branch: Branch) -> tuple[float, float]:
    down = branch.down / branch.downs if branch.downs else _UNTRIED
    up = branch.up / branch.ups if branch.ups else _UNTRIED
    return down * branch.activity, up * (1 - branch.activity)


@inlined
def _score(down: float, up: float) -> float:
    return (down + 1e-4) * (up + 1e-4)


@inlined
def _fractional(tours: Tours, tree: Tree, lines: Table[Line]) -> int:
    """List and score the branches that the node's relaxed plan leaves open."""
    for number in range(len(tree.branches)):
        tree.branches[number].activity = 0.0
    for row in range(len(lines)):
        tour = lines[row].basic
        if tour < len(tours.costs):
            tree.branches[int(tours.trucks[tour])].activity += lines[row].value
            for trait in range(tree.trait_starts[tour], tree.trait_starts[tour + 1]):
                tree.branches[int(tree.traits[trait])].activity += lines[row].value
    count = 0
    for number in range(len(tree.branches)):
        branch = tree.branches[number]
        if _WHOLE < branch.activity < 1 - _WHOLE:
            down, up = _expected(branch)
            branch.score, tree.open[count] = _score(down, up), number
            count += 1
    return count


@inlined
def _take_plan(tours: Tours, tree: Tree, lines: Table[Line]) -> None:
    quest, value = tree.quest, 0.0
    for row in range(len(lines)):
        if not lines[row].low - _WHOLE <= lines[row].value <= lines[row].high + _WHOLE:
            return
    for truck in range(len(tree.chosen)):
        tree.chosen[truck] = NONE
    for row in range(len(lines)):
        tour = lines[row].basic
        if tour < len(tours.costs) and lines[row].value > 0.5:
            tree.chosen[tours.trucks[tour]] = tour
            value += tours.costs[tour]
    quest.found, quest.cutoff = value, min(quest.cutoff, value - quest.step)


@inner
def _choose_core(tours: Tours, node: Node, surcharge: float, most: int) -> None:
    """The tours of least surcharge. Thousands can have none, and then any of them will do."""
    node.core = node.alive
    for _ in range(10):
        if node.core > most:
            surcharge *= 0.7
            node.core = to_the_front(tours, node.core, surcharge)
    node.core = min(node.core, most)


@inner
def _descend(
    tours: Tours, tree: Tree, depth: int, number: int, activity: float, up: bool, trial: bool
) -> float:
    """Solve the child that takes one side of a branch; returns how far its objective rises.

    It is solved on a core of tours, again and again from the parent's basis, until no other tour
    would help. A trial keeps to the parent's core and to a few pivots.
    """
    quest, parent, node = tree.quest, tree.nodes[depth], tree.nodes[depth + 1]
    lines, inverse = tree.lines[depth + 1], tree.inverses[depth + 1]
    node.alive = node.children = 0
    for place in range(parent.core if trial else parent.alive):
        if depth == 0 or not _ruled_out(tours, tree, tours.alive[place], number, up):
            swap(tours, place, node.alive)
            node.alive += 1
    gap, node.core = quest.cutoff - parent.objective, node.alive
    if not trial:
        _choose_core(tours, node, gap, quest.core_tours)
    while True:
        node.objective = parent.objective if depth > 0 else 0.0
        for row in range(len(lines)):
            lines[row] = tree.lines[depth][row]
            for column in range(len(lines)):
                inverse[row, column] = tree.inverses[depth, row, column]
        if depth > 0:
            _restrict(tours, tree, lines, number, up)
        node.work += len(lines) ** 2 + 10 * node.alive
        pivots = quest.trial_pivots if trial else _MOST_PIVOTS
        solve(tours, node, lines, inverse, quest.cutoff + _MARGIN, pivots)
        if not widen_core(tours, node, lines):
            break
    rise, branch = node.objective - parent.objective, tree.branches[number]
    learnt = max(0.0, min(rise, 1.5 * gap))
    if depth > 0 and up:
        branch.up, branch.ups = branch.up + learnt / (1 - activity), branch.ups + 1
    elif depth > 0:
        branch.down, branch.downs = branch.down + learnt / activity, branch.downs + 1
    return rise


@inlined
def _restrict(tours: Tours, tree: Tree, lines: Table[Line], number: int, up: bool) -> None:
    truck = tree.branches[number].truck
    if up:
        lines[truck].least = 1.0
    for row in range(len(lines)):
        line = lines[row]
        if line.basic == len(tours.costs) + truck:
            line.low = lines[truck].least
        elif line.basic < len(tours.costs) and _ruled_out(tours, tree, line.basic, number, up):
            line.high = 0.0


@inlined
def _ruled_out(tours: Tours, tree: Tree, tour: int, number: int, wanted: bool) -> bool:
    if tours.trucks[tour] != tree.branches[number].truck:
        return False
    has = number < len(tree.chosen)
    for place in range(tree.trait_starts[tour], tree.trait_starts[tour + 1]):
        has |= tree.traits[place] == number
    return has != wanted
