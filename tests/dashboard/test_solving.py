"""Real solves, started from the pages."""

from dataclasses import replace

from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.queue import Ticket
from sdvrp_core._dashboard.state.solving import QUEUE
from sdvrp_core._dashboard.state.workspace import RunningSolve
from sdvrp_core._solve.jobs.job import COMPILING, Progress, start_plans
from tests.builders import make_day, order, truck
from tests.dashboard.days import both_plans, small_day
from tests.dashboard.test_queue import drain, queued
from tests.dashboard.visitor import Visitor, plain


def names(visitor):
    return list(visitor.workspace.plan_list.shown_names)


def test_joint_is_the_default_and_three_stage_can_be_compared_with_it(visitor):
    visitor.bring(small_day()).plan()
    assert [plan.method for plan in visitor.workspace.plans] == ["joint", "joint"]
    assert "three-stage" in visitor.open("compare").text

    visitor.open("start").set("method", "three-stage")
    assert visitor.workspace.stale
    visitor.plan().open("compare").set(
        "shown", ["Shortest duration (earlier)", "Shortest duration"]
    )
    assert [plan.method for plan in visitor.workspace.plans] == ["joint", "three-stage"]


def test_other_visitors_see_nothing_of_it(visitor):
    day = small_day()
    visitor.bring(day, *both_plans(day))
    assert "There is no plan yet" in Visitor().open("compare").text


def test_a_partial_plan_shows_cause_and_remedy(visitor):
    day = make_day([order(kg=50_000)], [truck(available_min=200)])  # two loads take 220 min
    visitor.bring(day).set("time_limit", 3).plan().open("compare")
    [short] = visitor.workspace.plans[0].unserved
    assert short.reason.rstrip(".")[1:] in visitor.said("warning")
    assert short.remedy is None or short.remedy.rstrip(".")[1:] in visitor.said("warning")


def test_cost_needs_its_figures(visitor):
    visitor.bring(small_day()).set("objectives", ["cost", "co2"]).click("plan")
    assert "cost_per_hour" in visitor.said("error")

    day = small_day()
    trucks = tuple(replace(t, cost_per_hour=60, co2_kg_per_km=1) for t in day.trucks)
    visitor.bring(replace(day, trucks=trucks)).set("objectives", ["cost", "co2"]).plan()
    assert names(visitor) == ["Lowest cost", "Lowest CO2"]
    assert "CHF 330" in visitor.open("compare").text


def test_a_day_with_every_truck_absent_says_so(visitor):
    visitor.bring(small_day()).set("absent", ["T1", "T2", "T3"]).click("plan")
    assert "at least one truck" in visitor.said("error")


def test_a_waiting_solve_shows_its_position_and_can_leave_the_queue(visitor):
    day = small_day()
    visitor.bring(day, *both_plans(day))
    _, ahead = queued(QUEUE, 100)
    try:
        visitor.click("plan")
        position = QUEUE.position(ahead[-1]) + 1
        assert f"number {position} in the queue" in plain(visitor.app.progress[0].text)
        ticket = visitor.workspace.run.ticket
        visitor.app.button(key="stop").click().run()
        assert ticket.cancelled
        visitor.wait()
        assert len(visitor.workspace.plans) == 2
    finally:
        drain(QUEUE, ahead)


def test_a_dead_worker_is_told_and_the_other_plan_shown(visitor, monkeypatch):
    def start(*arguments, **options):
        job = start_plans(*arguments, **options)
        job._lanes[0].worker.kill()
        return job

    monkeypatch.setattr(solving, "start_plans", start)
    solving.plan_day(visitor.bring(make_day()).workspace)
    assert "solver.log" in visitor.wait().said("warning")
    assert [plan.objective for plan in visitor.workspace.plans] == ["trucks"]


def test_compiling_is_explained(visitor):
    ticket = Ticket(start=None)
    ticket.report = Progress(
        plans=(),
        steps=(),
        elapsed=0,
        time_limit=10,
        compiling=True,
        done=False,
        stopped=False,
        error=None,
    )
    visitor.workspace.run = RunningSolve("plans", ticket, None)
    assert plain(visitor.run().app.progress[0].text) == COMPILING


def test_a_point_of_the_tradeoff_goes_to_every_page(visitor):
    # The fast truck has time for one load: two pairs take 80 + 110 min, one pair 220 min.
    trucks = [truck("Fast", drive_factor=0.5, available_min=90), truck("Slow")]
    visitor.bring(make_day([order(kg=50_000)], trucks)).open("tradeoff").click("trace").wait()
    points = visitor.workspace.curve.tradeoff.plans
    assert [(p.figures.pairs, p.figures.duration_min) for p in points] == [(2, 190), (1, 220)]

    visitor.click("use_within")
    assert [plan.figures.pairs for plan in visitor.workspace.plans] == [2]
    picked = visitor.set("within", 20.0).click("use_within").workspace.plan_list.shown_names[-1]
    visitor.open("board").set("driven", picked).open_tab("Trips")
    assert list(visitor.app.dataframe[0].value["Truck"]) == ["Slow", "Slow"]
