"""The pages on a day with bays, two factories and a yard."""

from sdvrp_core._dashboard.state.workspace import Request
from tests.builders import make_day, make_plan, order, truck
from tests.present.days import network_plan


def test_the_dry_run_follows_its_control_from_page_to_page(visitor):
    plan = network_plan()
    visitor.bring(plan.day, plan).open("compare")
    assert "most often T2" in visitor.text
    assert "an assumption" in visitor.text
    visitor.set("variation", 0).open_tab("Dry run")
    assert "no truck overruns its hours and no delivery is late" in visitor.text


def test_compare_asks_for_bays(visitor):
    names = ["T1", "T2", "T3", "T4"]
    day = make_day([order(n, n) for n in names], list(map(truck, names)))
    visitor.bring(day, make_plan(day, **{n: [n] for n in names})).open("compare")
    assert visitor.said("warning").count("number of bays") == 1


def test_the_three_stage_method_says_why_it_cannot_plan_a_network(visitor):
    visitor.bring(network_plan().day).workspace.request = Request(method="three-stage")
    visitor.open("start").click("plan")
    assert "this day has 2 factories" in visitor.said("error")
    assert visitor.workspace.run is None


def test_a_note_on_your_own_times_is_shown(visitor):
    rows = "truck,order,load_at,unload_at\nT1,O1,06:00,06:10\n"
    visitor.bring(make_day()).open("board").upload(("mine.csv", rows))
    assert "the times that they came with break a rule" in visitor.workspace.board.answer.text
