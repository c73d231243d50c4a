from dataclasses import replace

import pytest

from sdvrp_core._domain.tables import Depot
from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.errors import PlanningError
from sdvrp_core._solve.solve import solve
from sdvrp_core._solve.three_stage.method import solve_three_stage
from sdvrp_core._solve.three_stage.stage3_solver import Sequencer
from sdvrp_core._solve.three_stage.terms import Terms
from tests.builders import make_day, make_plan, order, truck
from tests.solve.three_stage.helpers import allocate, solve_trips, stock, trip_problem


def with_factory(day, **more):
    return replace(day, depots=(replace(day.depots[0], **more), *day.depots[1:]))


def own_plan(day, objective="duration"):
    """With no fallback."""
    plan = solve_three_stage(day, objective, Budget(effort=0.3), truck_limit=None, fallback=None)
    assert plan.status == "feasible"
    return plan


def test_tours_take_turns_at_one_bay_and_the_most_pressed_goes_first():
    fleet = [truck(f"T{n}", available_min=minutes) for n, minutes in enumerate((150, 130, 110))]
    plan = own_plan(with_factory(make_day([order(kg=75_000)], fleet), bays=1))
    assert [trip.load_at for trip in plan.trips] == [400, 380, 360]
    assert (plan.stages[2].status, plan.stages[2].bound) == ("optimal", 330)


def test_a_queue_that_cannot_be_avoided_is_no_proven_optimum():
    # Both load by 06:00 and arrive at 06:50, so one waits for the other's 30 minutes.
    day = make_day([order(kg=50_000)], [truck(), truck("T2")], settings={"site_bays": 1})
    stage = own_plan(with_factory(day, latest=360)).stages[2]
    assert (stage.status, stage.value, stage.bound) == ("feasible", 250, 220)


def test_loading_slots_rule_out_all_crowded_answers_at_once():
    # Any of the six quick trucks has time for a trip only if it loads first.
    fleet = [truck(f"T{n}", available_min=115) for n in range(6)] + [truck("Slow", drive_factor=2)]
    solver = solve_trips(trip_problem(with_factory(make_day([order(kg=50_000)], fleet), bays=1)))
    assert (solver.score.value, solver.proven) == (110 + 170, True)
    assert solver.feedback.crowded_answers == 1
    assert not solver.feedback.conflicts


def test_a_site_with_one_bay_takes_only_what_fits_its_window():
    # From 06:50 to 07:10 only one unloading can start, so the large rented truck must go.
    fleet = [truck(f"T{n}") for n in range(5)] + [truck("Large", 50_000, rented=True)]
    day = make_day([order(kg=50_000, latest=430)], fleet, settings={"site_bays": 1})
    solver = solve_trips(trip_problem(day))
    assert (list(solver.incumbent.plan.tours), solver.proven) == (["Large"], True)
    assert not solver.feedback.conflicts


def test_an_answer_that_was_not_staggered_is_excluded_but_stays_in_the_bound():
    # One truck is back at the site after 80 minutes, so the rented one must bring the second load.
    day = make_day([order(kg=50_000, max_gap_min=10)], [truck(), truck("R", rented=True)])
    solver = solve_trips(trip_problem(day))
    assert (solver.score.value, solver.proven) == (110 + 1100, False)
    assert (solver.bound or 0) <= 220


def test_known_times_are_kept_where_the_search_finds_none(monkeypatch):
    fleet = [truck(available_min=130), truck("T2", available_min=110)]
    day = with_factory(make_day([order(kg=50_000)], fleet), bays=1)
    queued = make_plan(day, T1=["O1"], T2=["O1"])
    late, early = (
        replace(t, load_at=m, unload_at=m + 50)
        for t, m in zip(queued.trips, (380, 360), strict=True)
    )
    timed, terms = replace(queued, trips=(late, early)), Terms(day, "duration")
    monkeypatch.setattr("sdvrp_core._solve.search.annealing.Run.cool", lambda *_: None)
    sequencer = Sequencer(terms, Budget(effort=1))
    assert sequencer.sequence(terms.assignment_of(timed)).crowded
    assert sequencer.sequence(terms.assignment_of(timed), timed).plan.trips == timed.trips


def test_a_late_start_gives_no_more_hours():
    day = make_day(
        trucks=[truck(available_min=200, latest_start=600)], settings={"reserve_min": 20}
    )
    assert trip_problem(day).hours == {"T1": 180}


@pytest.mark.parametrize("program_alone", [False, True])
def test_what_the_factory_does_not_make_comes_from_a_far_rail_depot_and_not_first(program_alone):
    orders, fleet = [order(), order("O2", product="Lime")], [truck(), truck("T2", rail=True)]
    day = make_day(orders, fleet, rail=["Rail"], stock=stock(25_000), minutes={("Rail", "A"): 60})
    day = with_factory(day, products=("Lime",))
    assert allocate(day).depot_of == {"O1": "Rail", "O2": "Factory"}
    plan = solve_trips(trip_problem(day)).incumbent.plan if program_alone else own_plan(day)
    assert [trip.stop for trip in plan.tours["T2"]] == [("O2", "Factory"), ("O1", "Rail")]


def test_a_preload_serves_what_the_factory_does_not_make():
    day = make_day(
        [order("O2", product="Lime"), order()], [truck(), truck("T2", preloaded="Cement")]
    )
    solver = solve_trips(trip_problem(with_factory(day, products=("Lime",))))
    assert (solver.incumbent.plan.tours["T2"][0].order, solver.feedback.late_answers) == ("O1", 0)


def test_a_preload_goes_to_the_order_that_can_take_all_of_it():
    orders, fleet = [order(kg=10_000), order("O2")], [truck(preloaded="Cement")]
    day = make_day(orders, fleet, settings={"part_loads": True})
    plan = solve_trips(trip_problem(day, "trucks")).incumbent.plan
    assert [(trip.order, trip.load_kg) for trip in plan.trips] == [("O2", 25_000), ("O1", 10_000)]


def test_breaks_count_and_the_tour_is_still_proven():
    day = make_day([order(), order("O2", "B")], settings={"break_after_driving_min": 100})
    stage = own_plan(day).stages[2]
    assert (stage.status, stage.value) == ("optimal", 220 + 45)


@pytest.mark.parametrize(
    ("kind", "home", "why"),
    [("factory", None, "this day has 2 factories"), ("yard", "North", "T1 lives elsewhere")],
)
def test_other_days_are_refused_and_joint_goes_on_without_the_stages(kind, home, why):
    day = make_day(trucks=[truck(home=home)], minutes={("North", "A"): 30, ("North", "Factory"): 5})
    day = replace(day, depots=(*day.depots, Depot(depot="North", kind=kind)))
    with pytest.raises(PlanningError, match=f"{why}. Plan this day with the joint method"):
        solve(day, "duration", "three-stage", Budget(effort=0.1))
    plan = solve(day, "duration", "joint", Budget(effort=0.1))
    assert (plan.value, plan.violations, plan.three_stage_value) == (115 if home else 110, (), None)
