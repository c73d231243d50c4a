"""Column generation against a linear program over every tour, and against the best plan."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from sdvrp_core._solve.bound import relaxation as module
from sdvrp_core._solve.bound.master import Duals, Master
from sdvrp_core._solve.bound.relaxation import Relaxation
from sdvrp_core._solve.bound.rows import matrix, must_be_used
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.tuning import PROVING
from tests.builders import make_day, order, truck
from tests.solve.bound.days import DAYS
from tests.solve.bound.enumerated import Enumerated, keeps, stopping_after, trips_of


def tightened(case, budget=None, enough=math.inf):
    relaxation = Relaxation(case.instance, case.features, case.rows, 10 * case.best.value)
    relaxation.tighten(case.no_tours(), budget or Budget(effort=1), enough)
    return relaxation


def relaxed_optimum(case, rows):
    tours, weights = case.tours, matrix(rows, case.features).toarray()
    of_tours = case.features.of(tours).toarray().T
    spared = np.eye(case.features.count)[:, case.features.spared.ravel()]
    plan = np.hstack([of_tours, spared])
    used, most_spared = plan[case.features.used], case.problem.fits["load"].max()
    return linprog(
        [*tours.tours["value"], *np.zeros(spared.shape[1])],
        np.vstack([-weights @ plan, -used, used]),
        [*(-row.least for row in rows), *(-1 * must_be_used(case.problem)), *np.ones(len(used))],
        bounds=[(0, 1)] * tours.size + [(0, most_spared)] * spared.shape[1],
    ).fun


@pytest.mark.parametrize("name", DAYS)
@pytest.mark.parametrize("first_steps", [1, PROVING.few_steps])
def test_the_bound_is_that_of_all_tours_under_its_cuts(name, first_steps, monkeypatch):
    monkeypatch.setattr(module, "PROVING", replace(PROVING, few_steps=first_steps))
    case, budget = Enumerated(*DAYS[name]), Budget(effort=1)
    relaxation = tightened(case, budget)
    assert not budget.spent
    assert keeps(relaxation.cuts, case.activity(case.best))
    optimum = relaxed_optimum(case, case.rows + relaxation.cuts)
    assert optimum * (1 - 1e-5) <= relaxation.bound <= optimum + 1e-9


@pytest.mark.parametrize("name", DAYS)
def test_the_bound_and_surcharges_hold_for_any_duals(name, monkeypatch):
    """So they hold whenever the time runs out, and whatever the solver's rounding does."""
    case, rng, solve = Enumerated(*DAYS[name]), np.random.default_rng(0), Master.solve

    def disturbed(master, *arguments):
        duals = solve(master, *arguments)
        noise = rng.exponential(0.1 * case.best.value, len(duals.rows))
        return duals._replace(rows=duals.rows + noise * (rng.random(len(noise)) < 0.3))

    monkeypatch.setattr(Master, "solve", disturbed)
    relaxation = tightened(case, Budget(effort=0.03))
    surcharges = dict(zip(trips_of(case.tours), relaxation.surcharges(case.tours), strict=True))
    assert min(surcharges.values()) >= -1e-6
    routes = case.instance.routes(case.best).items()
    own = [surcharges[truck, *sorted(trip[:2] for trip in route)] for truck, route in routes]
    assert relaxation.bound + sum(own) <= case.best.value + 1e-6


def test_the_bound_credits_what_a_part_load_could_spare(monkeypatch):
    # A load of 25 t for 20 t, with no surplus. Its rows: served once, 20 t or more, 20 t or less.
    settings = {"part_loads": True, "same_rules": True, "max_surplus_kg": 0}
    case = Enumerated(make_day([order(kg=20_000)], settings=settings))
    # At these duals the tour costs 110 - 2610 + 2.5 × 1000 = 0, and the rows yield 2610 - 2000.
    duals = Duals(0, trucks=np.ones(1), rows=np.array([2610, 0, 1000]))
    monkeypatch.setattr(Master, "solve", lambda *_: duals)
    assert tightened(case, stopping_after(2)).bound == pytest.approx(610 - 2.5 * 1000)


def fixed_fleet():
    """Each truck has time for two trips. T1 takes 80 minutes for one, and the others 110."""
    fleet = [truck(drive_factor=0.5, available_min=160)]
    fleet += [truck(name, available_min=220) for name in ("T2", "T3")]
    return Enumerated(make_day([order(kg=40_000), order("O2", "B")], fleet))


def test_cuts_raise_the_bound_to_whole_loads():
    # 35 t are 1.4 loads, but take two.
    assert tightened(fixed_fleet()).bound == pytest.approx(2 * 80 + 110, 1e-5)


def test_it_stops_once_the_bound_is_enough():
    assert 1 < tightened(fixed_fleet(), enough=1).bound < 2 * 80 + 110 - 1


@pytest.mark.parametrize("checks", range(1, 12))
def test_a_stop_between_two_trucks_leaves_no_false_bound(checks):
    assert tightened(fixed_fleet(), stopping_after(checks)).bound <= 2 * 80 + 110 + 1e-6


@pytest.mark.parametrize("max_trucks", ["none", 2])
def test_all_tours_within_a_surcharge_are_listed_or_none(max_trucks, monkeypatch):
    # A trip takes them 80, 110 and 140 minutes. Two trucks can serve the day only with the last.
    hours = {1: 80, 2: 110, 3: 420}
    fleet = [truck(f"T{n}", drive_factor=n / 2, available_min=hours[n]) for n in hours]
    day = make_day([order(kg=50_000), order("O2", "B", 50_000)], fleet)
    case = Enumerated(day.with_settings(max_trucks=max_trucks))
    relaxation = tightened(case)
    surcharges = relaxation.surcharges(case.tours)
    for most in np.unique(surcharges):
        wanted = case.tours.take(surcharges <= most + 1e-6)
        listed = relaxation.tours_within(most, wanted.size, Budget())
        assert sorted(trips_of(listed)) == sorted(trips_of(wanted))
    assert relaxation.tours_within(most, wanted.size - 1, Budget()) is None
    assert relaxation.tours_within(most, 100, Budget(effort=0)) is None
    monkeypatch.setattr(module, "PROVING", replace(PROVING, many_steps=2))
    assert relaxation.tours_within(most, 100, Budget()) is None
