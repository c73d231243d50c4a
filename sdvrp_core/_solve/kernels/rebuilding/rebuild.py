"""Take a few orders out, put the short ones in, and keep the result by the Metropolis rule."""

import math

from sdvrp_core._solve.kernels.drafts import remember_if_best
from sdvrp_core._solve.kernels.jit import entry, inlined, inner
from sdvrp_core._solve.kernels.penalties import keeps_rules
from sdvrp_core._solve.kernels.random import allowance_at, bits, scaled, uniform
from sdvrp_core._solve.kernels.rebuilding.insertion import add_load, remove_order
from sdvrp_core._solve.kernels.rebuilding.network import (
    MOVE,
    STEP,
    Network,
    checkpoint,
    count_trip,
    describe,
    evaluate_edits,
    find_latest,
    forget_times,
    propagate,
    realise,
    roll_back,
)
from sdvrp_core._solve.kernels.rebuilding.style import Style
from sdvrp_core._solve.kernels.records import NONE, Best, Problem, State

_IDLE_MIN, _PIN_MIN = 500, 5  # what a truck that must run costs at home, and a minute of pin fault


@entry
def rebuild(problem: Problem, state: State, net: Network, best: Best, style: Style) -> bool:
    """Make so many moves. With none, take in the state's tours; False if they cannot be driven."""
    if style.moves == 0:
        for truck in range(len(net.marks)):
            for index in range(state.tours[truck].length):
                count_trip(problem, state, truck, state.stops[truck][index], 1)
            describe(problem, state, net, truck)
            net.marks[truck].stale = True
        if not (propagate(problem, state, net) and realise(problem, state, net)):
            return False
        if keeps_rules(problem, state.totals):
            remember_if_best(state, best)
    missing = net.keys[len(problem.orders) :]
    for _ in range(style.moves):
        cost = _cost(problem, state)
        for level in range(len(state.missing)):
            missing[level] = state.missing[level]
        checkpoint(net, MOVE)
        state.totals.work += len(problem.orders) * (len(problem.orders) + 50)
        accepted = _ruin(problem, state, net, style)
        if accepted:
            _recreate(problem, state, net, style)
            allowance, level = allowance_at(state.totals, style.temperature), 0
            while level + 1 < len(state.missing) and state.missing[level] == missing[level]:
                level += 1
            allowance -= style.minutes_per_kg * (state.missing[level] - missing[level])
            accepted = (
                _cost(problem, state) - cost <= allowance
                and realise(problem, state, net)
                and _cost(problem, state) - cost <= allowance
            )
        if not accepted:
            roll_back(problem, state, net, MOVE)
        elif keeps_rules(problem, state.totals):
            remember_if_best(state, best)
    return True


@inlined
def _cost(problem: Problem, state: State) -> float:
    totals, rules = state.totals, problem.rules
    cost = rules.scale * totals.value + rules.tie_price * totals.tie + _IDLE_MIN * totals.idle
    for truck in range(len(problem.trucks)):
        cost += _PIN_MIN * state.tours[truck].pin_fault
    return cost


@inner
def _holds(problem: Problem, state: State, net: Network, style: Style) -> bool:
    """Whether the edits keep every rule, pins aside."""
    if not propagate(problem, state, net):
        return False
    pin_faults = 0
    for truck in range(len(net.marks)):
        if net.marks[truck].edited and not evaluate_edits(problem, state, net, truck, False):
            return False
        pin_faults += state.tours[truck].pin_fault > 0
    return state.totals.faults <= pin_faults and (not style.wary or realise(problem, state, net))


@inlined
def _ruin(problem: Problem, state: State, net: Network, style: Style) -> bool:
    """Take out orders that are served about when one of them is, or could be."""
    totals, orders = state.totals, problem.orders
    seed = scaled(bits(totals), len(orders))
    around, spread = _time_of(problem, state, net, seed), style.spread_min * uniform(totals)
    for order in range(len(orders)):
        apart = abs(_time_of(problem, state, net, order) - around) + spread * uniform(totals)
        net.keys[order] = apart if state.served[order].trips else math.inf
    _sort(net, len(orders))
    for place in range(
        min(len(orders), style.most_removed, 1 + scaled(bits(totals), style.most_removed))
    ):
        order = net.queue[place]
        while order != NONE:
            order = remove_order(problem, state, net, order)
    net.queue[len(orders)] = seed
    if not _holds(problem, state, net, style):
        return False
    checkpoint(net, STEP)
    forget_times(problem, state, net)
    if not _holds(problem, state, net, style):
        roll_back(problem, state, net, STEP)  # the trucks queue in another sequence, and too long
    return True


@inlined
def _time_of(problem: Problem, state: State, net: Network, order: int) -> int:
    trips = state.served[order].trips
    if trips == 0:
        return problem.orders[order].opens
    return net.loads[order][scaled(bits(state.totals), trips)].earliest


@inlined
def _recreate(problem: Problem, state: State, net: Network, style: Style) -> None:
    """Serve the short orders by priority, and within one in a sequence that is drawn anew."""
    totals, orders = state.totals, problem.orders
    rule, seed = scaled(bits(totals), 4), net.queue[len(orders)]
    for number in range(len(orders)):
        order, key = orders[number], uniform(totals)
        if style.large_first:
            key = 1 / (1 + order.need)
        elif rule < 2:
            key = 1 / (1 + order.need * (0.5 + key))
        elif rule == 2:
            key = 1 - 1 / (2 + order.opens + 60 * key)
        net.keys[number] = order.level + (
            0 if number == seed and not style.large_first else key / 2
        )
    _sort(net, len(orders))
    changed = True
    for place in range(len(orders)):
        number = net.queue[place]
        order, served, failures = orders[number], state.served[number], 0
        while served.used < order.need and failures < style.tries:
            if changed:
                find_latest(problem, state, net)
            checkpoint(net, STEP)
            # Much noise finds the odd chain that a tight day needs; little keeps it short.
            boldness = uniform(totals) if failures or not style.large_first else 0.0
            style.noise = style.least_noise * (style.most_noise / style.least_noise) ** boldness
            fits = found = add_load(problem, state, net, number, style)
            while fits and served.used < order.all_or_nothing:
                fits = propagate(problem, state, net) and add_load(
                    problem, state, net, number, style
                )
            changed = fits and _holds(problem, state, net, style)
            if not changed:
                roll_back(problem, state, net, STEP)
                failures += 1 if found else style.tries


@inlined
def _sort(net: Network, count: int) -> None:
    """Put the numbers below `count` into the queue, by rising key."""
    for number in range(count):
        place = number
        while place > 0 and net.keys[net.queue[place - 1]] > net.keys[number]:
            net.queue[place] = net.queue[place - 1]
            place -= 1
        net.queue[place] = number
