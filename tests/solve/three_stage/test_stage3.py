from itertools import permutations
from random import Random

import pytest

from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.trip import Commitments, Pin, Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage import stage3_model
from sdvrp_core._solve.three_stage.parameters import Parameters
from sdvrp_core._solve.three_stage.stage3_model import SequenceProblem
from sdvrp_core._solve.three_stage.stage3_solver import by_closing_time, relocate, sequence_tour
from sdvrp_core._solve.three_stage.terms import Terms
from tests.builders import make_day, make_plan, order, truck
from tests.solve.three_stage.helpers import EFFORT, stock

DEPOTS = ["Factory", "East", "West"]


def random_tour(seed, trips, *, timed=False):
    rng = Random(seed)
    opens = [rng.choice([None, rng.randint(400, 800)]) if timed else None for _ in range(trips)]
    orders = [
        order(f"O{n}", f"C{n}", earliest=at, latest=at and at + 200) for n, at in enumerate(opens)
    ]
    ways = [way for d in DEPOTS for o in orders for way in ((d, o.customer), (o.customer, d))]
    first_order = rng.choice([None, None, "O0"])
    day = make_day(
        orders,
        [
            truck(
                rail=True,
                available_min=9000,
                preloaded=rng.choice([None, "Cement"]),
                first_order=first_order,
            )
        ],
        rail=DEPOTS[1:],
        minutes={way: rng.randint(5, 60) for way in ways},
        stock=stock(10**6, "East") + stock(10**6, "West"),
        tasks=[Task(truck="T1", minutes=20, when=rng.randint(500, 900))] * timed,
        settings={"break_after_driving_min": 100 if timed else None},
    )
    return day, tuple(Stop(o.order, rng.choice(DEPOTS)) for o in orders)


def problem_of(day, stops):
    return SequenceProblem(Terms(day, "duration"), "T1", stops)


def shortest(day, stops):
    plans = (make_plan(day, T1=[first.order, *rest]) for first, *rest in permutations(stops))
    return min((plan.value for plan in plans if not plan.violations), default=None)


@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_equals_brute_force(seed, timed):
    day, stops = random_tour(seed, 2 + seed % 4, timed=timed)
    problem = problem_of(day, stops)
    best, proven = sequence_tour(problem, EFFORT)
    assert proven or (timed and not problem.timing_is_exact)
    assert (None if best.late_min else best.minutes) == shortest(day, stops)


@pytest.mark.parametrize("short_tour", [1, 99], ids=["loops joined", "with ranks"])
@pytest.mark.parametrize("seed", range(12))
def test_the_program_alone_equals_brute_force(seed, short_tour, monkeypatch):
    monkeypatch.setattr(stage3_model, "PARAMETERS", Parameters(short_tour_trips=short_tour))
    day, stops = random_tour(seed, 5)
    problem = problem_of(day, stops)
    found, proven = stage3_model.solve_circuit(problem, EFFORT)
    assert proven
    assert make_plan(day, T1=problem.driven(found)).value == shortest(day, stops)


def test_a_tour_of_twenty_trips_is_proven():
    day, stops = random_tour(1, 20)
    problem = problem_of(day, stops)
    best, proven = sequence_tour(problem, EFFORT)
    assert proven
    assert sorted(best.sequence) == sorted(stops)
    assert (
        best.minutes <= relocate(problem, problem.timed(by_closing_time(problem)), EFFORT).minutes
    )


def test_a_long_tour_follows_its_windows():
    orders = [order(f"O{n}", earliest=410 + 110 * n, latest=420 + 110 * n) for n in range(9)]
    stops = tuple(Stop(row.order, "Factory") for row in orders)
    day = make_day(orders, [truck(available_min=1000)])
    best, proven = sequence_tour(problem_of(day, stops[::-1]), EFFORT)
    assert (best.sequence, best.late_min, proven) == (stops, 0, True)


def test_a_trip_pinned_to_a_rail_depot_never_comes_first():
    stops = (Stop("O1", "Rail"), Stop("O2", "Factory"))
    day = make_day(
        [order(), order("O2", "B")],
        [truck(rail=True)],
        rail=["Rail"],
        minutes={("Rail", "A"): 90},
        commitments=Commitments(pins=(Pin("T1", "O1", "Rail"),)),
    )
    assert sequence_tour(problem_of(day, stops), EFFORT)[0].sequence == stops[::-1]


def test_without_time_it_claims_no_proof():
    day, stops = random_tour(3, 5)
    assert not sequence_tour(problem_of(day, stops), Budget.of(0))[1]
