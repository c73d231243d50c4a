"""Each way in which one stage's answer fails in the next, and what follows."""

from sdvrp_core._domain.build import stops_of
from sdvrp_core._domain.tables import Task
from sdvrp_core._domain.trip import Stop
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.three_stage.method import solve_three_stage
from tests.builders import make_day, make_plan, order, truck
from tests.solve.three_stage.helpers import solve_trips, stock, trip_problem

NEAR_RAIL = {"rail": ["Rail"], "minutes": {("Rail", "A"): 5}}  # a round trip takes 60 minutes


def solve(day, *, truck_limit=None, fallback=None):
    budget = Budget(effort=1)
    return solve_three_stage(day, "duration", budget, truck_limit=truck_limit, fallback=fallback)


def noted(plan, words):
    return any(words in note for note in plan.notes)


def test_a_tour_that_overruns_goes_to_another_truck():
    # Two round trips fit in 0.8 x 160, but from the factory and back they take 170 minutes.
    trucks = [truck(rail=True, available_min=160), truck("T2", rail=True, handling_factor=1.2)]
    day = make_day([order(kg=50_000)], trucks, stock=stock(50_000), **NEAR_RAIL)
    solver = solve_trips(trip_problem(day))
    assert solver.feedback.late_answers
    assert solver.score.value == 60 + 70
    assert not solver.incumbent.plan.violations


def test_full_loads_that_overdraw_the_stock_go_to_a_smaller_truck():
    # After the first trip, two loads of 25 t would leave the rail depot; two of 22 t may.
    trucks = [truck(rail=True), truck("T2", 22_000, rail=True, handling_factor=1.2)]
    orders = [order(f"O{n}", kg=15_000) for n in range(3)]
    day = make_day(orders, trucks, stock=stock(45_000), settings={"max_trucks": 1}, **NEAR_RAIL)
    solver = solve_trips(trip_problem(day))
    assert solver.feedback.other_answers
    assert list(solver.incumbent.plan.tours) == ["T2"]
    assert solver.incumbent.plan.figures.drawn_kg == {("Rail", "Cement"): 44_000}


def test_the_first_trip_spares_a_stock_that_a_full_load_would_overdraw():
    day = make_day(
        [order(kg=21_000), order("O2", "B")],
        [truck(rail=True)],
        rail=["Rail"],
        minutes={("Rail", "A"): 5, ("Rail", "B"): 30},
        stock=stock(22_000),
    )
    plan = solve_trips(trip_problem(day)).incumbent.plan
    assert stops_of(plan) == {"T1": [Stop("O1", "Factory"), Stop("O2", "Factory")]}


def test_windows_that_clash_go_to_two_trucks():
    orders = [order(f"O{n}", earliest=500, latest=520) for n in range(2)]
    solver = solve_trips(trip_problem(make_day(orders, [truck(), truck("T2", rented=True)])))
    assert solver.feedback.late_answers
    assert list(solver.incumbent.plan.tours) == ["T1", "T2"]


def test_trips_that_fit_only_across_a_timed_task_are_excluded():
    # T1 has 230 free minutes, but only 100 of them before its task: one trip fits, not two.
    day = make_day(
        [order(kg=50_000)],
        [truck(available_min=240), truck("T2", rented=True)],
        tasks=[Task(truck="T1", minutes=10, when=460)],
    )
    solver = solve_trips(trip_problem(day))
    assert solver.feedback.conflicts
    assert solver.score.value == 110 + 10 * 110


def test_an_order_returns_to_the_factory_if_rail_trucks_cannot_serve_it():
    trucks = [truck(rail=True, available_min=120), truck("T2")]
    day = make_day([order(kg=75_000)], trucks, stock=stock(75_000), **NEAR_RAIL)
    for fallback in (None, make_plan(day, T2=["O1"] * 3)):
        plan = solve(day, fallback=fallback)
        assert plan.status == "feasible"
        assert noted(plan, "another depot supplies order O1")


def test_the_fallback_says_which_order_stays_at_the_factory():
    # The preload on T2 needs O1, although O1 gains more from the rail depot than O2 does.
    day = make_day(
        [order(), order("O2", "B")],
        [truck(rail=True), truck("T2", preloaded="Cement", barred_customers=("B",))],
        rail=["Rail"],
        minutes={("Rail", "A"): 5, ("Rail", "B"): 20},
        stock=stock(50_000),
    )
    plan = solve(day, fallback=make_plan(day, T1=["O2"], T2=["O1"]))
    assert noted(plan, "another depot supplies order O1.")


def test_the_margin_is_dropped_before_giving_up():
    plan = solve(make_day(trucks=[truck(rail=True, available_min=120)]))  # 110 > 0.8 x 120
    assert plan.status == "feasible"
    assert noted(plan, "at most 80% of their hours")


def test_the_last_resort_is_the_fallback_put_in_order():
    # The stock is too small for the order, and three trips from the factory take too long.
    day = make_day(
        [order(kg=50_000), order("O2", "B")],
        [truck(rail=True, available_min=320)],
        rail=["Rail"],
        minutes={("Rail", "A"): 5, ("Rail", "B"): 31},
        stock=stock(25_000),
    )
    assert solve(day) is None
    fallback = make_plan(day, T1=["O1", "O2", ("O1", "Rail")])
    plan = solve(day, fallback=fallback)
    assert (fallback.value, plan.value) == (306, 280)
    assert [stage.status for stage in plan.stages] == ["not used", "no answer", "optimal"]
    assert noted(plan, "stage 3 put them in order")


def test_only_an_estimated_limit_on_trucks_is_raised():
    trucks = [truck(f"T{n}", available_min=120) for n in range(5)]
    day = make_day([order(kg=75_000)], trucks, settings={"max_trucks": "auto"})
    plan = solve(day, truck_limit=1)
    assert plan.truck_limit == 3
    assert noted(plan, "raised to 3")
    assert solve(day.with_settings(max_trucks=1), truck_limit=1) is None
