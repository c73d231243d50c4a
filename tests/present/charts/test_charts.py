from dataclasses import replace

from sdvrp_core._present.charts.customers import customers_chart
from sdvrp_core._present.charts.grid import grid_chart
from sdvrp_core._present.charts.orders import orders_chart
from sdvrp_core._present.charts.stock import stock_chart
from sdvrp_core._present.charts.timeline import timeline_chart
from sdvrp_core._present.theme import OBJECTIVE_COLOURS, plan_colours, truck_colours
from tests.builders import make_day, order, truck
from tests.present.days import (
    eventful_plan,
    invalid_plan,
    main_plans,
    partial_plan,
    solved,
    two_customers,
)


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def test_orders_stand_against_their_band():
    day = two_customers(settings={"max_remainder_kg": 1000, "max_surplus_kg": 3000})
    figure = orders_chart(main_plans(day))
    assert traces(figure)["Fewest trucks per customer"].y == (0, 2)
    (band,) = figure.layout.shapes
    assert (band.y0, band.y1) == (-1, 3)
    assert band.name.replace("<br>", " ").endswith("(Shortest duration may go over)")


def test_a_short_order_hangs_below_the_band():
    (trace,) = orders_chart([partial_plan()]).data
    assert (trace.name, trace.y) == ("Shortest duration (partial)", (0, -23))


def test_an_objective_keeps_its_colour_wherever_its_plan_stands():
    plans = main_plans()[::-1]
    for chart in (orders_chart, customers_chart):
        assert (
            traces(chart(plans))["Fewest trucks per customer"].marker.color
            == OBJECTIVE_COLOURS["trucks"]
        )
    others = [invalid_plan(), replace(plans[0], label="Chosen"), *plans, plans[0]]
    assert len(set(plan_colours(others))) == 5
    assert plan_colours(others)[3] == OBJECTIVE_COLOURS["duration"]


def test_the_timeline_shows_tasks_breaks_waits_and_windows():
    bars = traces(timeline_chart(eventful_plan()))
    # It leaves at 07:10 to unload at 08:00, and its 70th minute of driving ends at 09:30.
    spans = [(bars[name].base, bars[name].x) for name in ("Task", "Break", "Waiting for opening")]
    assert spans == [((360,), (20,)), ((570,), (15,)), ((605,), (55,))]
    windows = bars["Delivery window"].x
    assert (windows[:2], windows[6:8]) == ((360, 480), (660, 720))


def test_the_timeline_filters_trucks_and_keeps_their_colours():
    plan = main_plans()[0]
    (label,) = timeline_chart(plan, trucks=["T2"]).layout.yaxis.ticktext
    assert label.startswith("T2")
    assert truck_colours(plan.day)["T2"] in label


def test_pictures_of_an_invalid_plan_say_so():
    plan = invalid_plan()
    for figure in (timeline_chart(plan), grid_chart(plan), orders_chart([plan])):
        assert "NOT VALID" in figure.to_json()


def test_the_grid_has_a_mark_for_each_pair():
    plan = main_plans()[1]
    figure = grid_chart(plan)
    marks = figure.data[1]
    assert sorted(zip(marks.y, marks.x, marks.text, strict=True)) == [(0, 1, "2"), (1, 0, "1")]
    assert set(marks.marker.color) == set(truck_colours(plan.day).values())
    assert figure.layout.yaxis2.ticktext == ("1 truck", "1 truck")


def test_stock_used_against_available():
    bars = traces(stock_chart([eventful_plan()]))
    assert (bars["Used: Shortest duration"].x, bars["Available"].x) == ((25,), (60,))
    assert stock_chart(main_plans()) is None


def test_a_large_day_is_summed_up_on_one_screen_but_each_truck_has_its_timeline():
    names = [str(number) for number in range(100)]
    day = make_day([order(name, f"C{name}") for name in names], list(map(truck, names)))
    plan = solved(day, **{name: [name] for name in names})
    assert len(timeline_chart(plan).layout.yaxis.ticktext) == 100
    assert customers_chart([plan]).data[0].y == (100,)
    ranking = grid_chart(plan)
    assert (ranking.layout.yaxis.ticktext[7], ranking.data[0].text[7]) == ("C7", "7 × 1")
    assert "The 25 of 100 customers" in ranking.layout.xaxis.title.text
    for figure in (customers_chart([plan]), grid_chart(plan), orders_chart([plan])):
        assert figure.layout.height <= 768
