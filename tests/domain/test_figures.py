import pytest

from sdvrp_core._domain.tables import Handling, Product, Stock, Task, Travel
from sdvrp_core._domain.timeline import timeline
from tests.builders import make_day, make_plan, network_day, order, truck


def duration(day, **tours):
    return make_plan(day, **(tours or {"T1": ["O1"]})).figures.duration_min


def test_each_time_is_rounded_half_up_on_its_own():
    # Loading 20 × 1.25 × 1.1 = 27.5, unloading 41.25, each drive 31.5.
    day = make_day(
        None,
        [truck(drive_factor=1.05, handling_factor=1.25)],
        products=[Product(product="Cement", handling_factor=1.1)],
    )
    assert duration(day) == 28 + 32 + 41 + 32


def test_the_most_specific_handling_row_wins():
    rows = [
        Handling(location="A", minutes=1),
        Handling(location="A", product="Cement", minutes=2),
        Handling(location="A", truck="T1", minutes=3),
        Handling(location="A", truck="T1", product="Cement", minutes=4),
    ]
    assert [duration(make_day(handling=rows[:n])) - 80 for n in range(5)] == [30, 1, 2, 3, 4]


def test_a_typed_road_replaces_the_general_one_and_the_drive_factor():
    travel = [
        Travel(origin="Factory", destination="A", minutes=30, km=20),
        Travel(origin="A", destination="Factory", minutes=40, type="silo"),
    ]
    figures = make_plan(
        make_day(None, [truck(type="silo", drive_factor=2)], travel=travel), T1=["O1"]
    ).figures
    assert (figures.duration_min, figures.km) == (50 + 40 + 40, 40)


def test_a_preload_saves_the_first_loading_only():
    day = make_day([order(kg=50_000)], [truck(preloaded="Cement")])
    assert duration(day, T1=["O1", "O1"]) == 200


def test_a_truck_leaves_later_rather_than_wait():
    plan = make_plan(make_day([order(earliest=600)]), T1=["O1"])
    assert (plan.trips[0].load_at, plan.figures.duration_min) == (550, 110)


def test_waiting_counts_where_it_cannot_be_avoided():
    day = make_day([order(latest=410), order("O2", earliest=600)])
    figures = make_plan(day, T1=["O1", "O2"]).figures
    assert (figures.duration_min, figures.by_truck["T1"].waiting_min) == (300, 80)


def test_breaks_follow_accumulated_driving_and_count_as_duration():
    # 120 minutes of driving: breaks after 50 and 100.
    day = make_day([order(kg=50_000)], settings={"break_after_driving_min": 50, "break_min": 15})
    plan = make_plan(day, T1=["O1", "O1"])
    breaks = [step.start for step in timeline(day, "T1", plan.trips) if step.kind == "break"]
    assert breaks == [460, 575]
    assert (plan.figures.duration_min, plan.figures.by_truck["T1"].back_at) == (250, 610)


def test_a_task_between_trips_is_no_duration():
    day = make_day([order(latest=410), order("O2")], tasks=[Task(truck="T1", minutes=60, when=480)])
    plan = make_plan(day, T1=["O1", "O2"])
    assert (plan.trips[1].load_at, plan.figures.duration_min) == (540, 230)


def test_cost_and_emissions_count_empty_km_too():
    travel = [
        Travel(origin="Factory", destination="A", minutes=30, km=20),
        Travel(origin="A", destination="Factory", minutes=30, km=27),
    ]
    lorry = truck(cost_per_hour=60, cost_per_km=2, fixed_cost=5, co2_kg_per_km=1.5)
    figures = make_plan(make_day(None, [lorry], travel=travel), T1=["O1"]).figures
    assert (figures.km, figures.empty_km) == (47, 27)
    assert (figures.cost, figures.co2_kg) == (110 + 2 * 47 + 5, 1.5 * 47)


def test_utilisation_is_over_the_hours_of_the_trucks_used_less_their_tasks():
    # T1 has 540 − 10 − 20 − 90 minutes, T2 220. Of the last task, 40 minutes lie in the shift.
    spans = [(10, "start"), (20, "end"), (50, 700), (60, 860)]
    day = make_day(
        [order(kg=75_000)],
        [truck(), truck("T2", available_min=220), truck("T3")],
        tasks=[Task(truck="T1", minutes=minutes, when=when) for minutes, when in spans],
    )
    figures = make_plan(day, T1=["O1", "O1"], T2=["O1"]).figures
    assert [each.usable_min for each in figures.by_truck.values()] == [420, 220]
    assert figures.utilisation == 330 / 640


def test_missing_figures_are_none_and_named():
    figures = make_plan(make_day(), T1=["O1"]).figures
    assert (figures.cost, figures.co2_kg, figures.empty_km) == (None, None, 30)
    assert "No CO2 per km is given for T1" in figures.missing["co2_kg"]
    assert "No costs are given for T1" in figures.missing["cost"]


def test_figures_per_tonne_count_what_is_delivered():
    # 25 t for an order of 22 t, in 110 minutes and 60 km.
    day = make_day([order(kg=22_000)], [truck(cost_per_hour=120, co2_kg_per_km=0.5)])
    figures, idle = make_plan(day, T1=["O1"]).figures, make_plan(day).figures
    assert (figures.min_per_t, figures.cost_per_t, figures.co2_kg_per_t) == (4.4, 8.8, 1.2)
    assert (idle.min_per_t, make_plan(make_day(), T1=["O1"]).figures.cost_per_t) == (None, None)


def test_the_figures_of_one_truck():
    # It leaves at 06:00 and is back at the factory at 07:50. There it has a task of 30 minutes, and
    # it unloads at B at 10:00. It drives 120 minutes, and rests for 15 while it waits.
    day = make_day(
        [order(latest=410), order("O2", "B", 7000, exact=True, earliest=600)],
        tasks=[Task(truck="T1", minutes=30, when=480), Task(truck="T1", minutes=9, when=700)],
        settings={"break_after_driving_min": 100, "break_min": 15},
    )
    one = make_plan(day, T1=["O1", "O2"]).figures.by_truck["T1"]
    assert (one.trips, one.pairs, one.load_kg) == (2, 2, 32_000)
    assert (one.leaves_at, one.back_at) == (360, 600 + 30 + 30)
    assert (one.driving_min, one.break_min, one.waiting_min) == (120, 15, 550 - 470 - 30 - 15)
    assert one.duration_min == 2 * 110 + 15 + one.waiting_min


def test_the_totals_of_a_plan():
    # A gets 75 t of 68 from two trucks, B 25 t of 28 from one.
    day = make_day(
        [order(kg=68_000), order("O2", "B", 28_000)],
        [truck(rail=True), truck("T2", rented=True), truck("T3", rented=True)],
        rail=["R"],
        stock=[Stock(depot="R", product="Cement", quantity_kg=50_000)],
    )
    total = make_plan(day, T1=["O1", ("O1", "R"), ("O2", "R")], T2=["O1"]).figures
    assert (total.deliveries, total.pairs, total.trucks_used, total.trucks_rented) == (4, 3, 2, 1)
    assert (total.mean_trucks_per_customer, total.worst_trucks_per_customer) == (1.5, 2)
    assert (total.largest_surplus_kg, total.largest_remainder_kg) == (7000, 3000)
    assert total.trucks_at == {"A": ("T1", "T2"), "B": ("T1",)}
    assert (total.delivered_kg, total.remainder_kg, total.surplus_kg) == (100_000, 3000, 7000)
    assert total.excess_kg == 7000 - 5000
    assert total.kg_by_order == {"O1": 75_000, "O2": 25_000}
    assert total.drawn_kg == {("R", "Cement"): 50_000}


def test_one_exact_load_leaves_nothing_over_and_nothing_missing():
    day = make_day(None, [truck(fixed_cost=1, co2_kg_per_km=1)])
    total = make_plan(day, T1=["O1"]).figures
    assert (total.largest_surplus_kg, total.largest_remainder_kg, total.missing) == (0, 0, {})
    assert (total.mean_trucks_per_customer, total.by_truck["T1"].waiting_min) == (1, 0)


def test_a_surplus_is_no_remainder():
    total = make_plan(make_day([order(kg=20_000)]), T1=["O1"]).figures
    assert (total.largest_surplus_kg, total.largest_remainder_kg) == (5000, 0)


def test_a_plan_without_trips():
    total = make_plan(make_day()).figures
    assert (total.mean_trucks_per_customer, total.worst_trucks_per_customer) == (0, 0)
    assert (total.utilisation, total.km, total.largest_surplus_kg) == (None, None, 0)
    assert total.missing == dict.fromkeys(("km", "cost", "co2_kg"), "The plan has no trips.")


@pytest.mark.parametrize(("per_km", "cost"), [(None, 110), (2, None)])
def test_without_distances_only_a_cost_by_the_hour_is_known(per_km, cost):
    lorry = truck(cost_per_hour=60, cost_per_km=per_km, co2_kg_per_km=1)
    day = make_day(None, [lorry], travel=[Travel(origin="Factory", destination="A", minutes=30)])
    total = make_plan(day, T1=["O1"]).figures
    assert (total.km, total.co2_kg, total.cost) == (None, None, cost)
    assert ("cost" in total.missing) == (cost is None)
    assert all("Distances are missing" in total.missing[name] for name in ("km", "co2_kg"))


def test_a_single_kg_counts_as_remainder_or_surplus():
    day = make_day([order(kg=25_001), order("O2", kg=24_999)])
    total = make_plan(day, T1=["O1", "O2"]).figures
    assert (total.remainder_kg, total.surplus_kg, total.excess_kg) == (1, 1, 0)


def test_empty_km_lead_to_the_next_trips_depot():
    # From A it is 10 km to East and 30 to Factory.
    plan = make_plan(network_day(), T1=["O1", "O1", ("O1", "East")])
    assert (plan.figures.empty_km, plan.figures.km) == (30 + 10 + 30, 70 + 30 + 30 + 10)


@pytest.mark.parametrize(("opens", "usable"), [(410, 110), (500, 100)])
def test_only_tasks_within_the_shift_as_it_is_worked_lessen_its_hours(opens, usable):
    # The shift is from 360 to 470, or from 450 to 560. Its task is at 550, and its trip takes 80.
    lorry = truck(available_min=110, latest_start=450, drive_factor=0.5)
    day = make_day(
        [order(earliest=opens - 15)], [lorry], tasks=[Task(truck="T1", minutes=10, when=550)]
    )
    assert make_plan(day, T1=["O1"]).figures.by_truck["T1"].usable_min == usable


def test_a_preload_is_not_drawn_from_the_rail_depot_where_its_truck_lives():
    day = make_day(None, [truck(home="R", preloaded="Cement")], rail="R")
    assert make_plan(day, T1=[("O1", "R")]).figures.drawn_kg == {}


def test_one_truck_without_distances_is_enough_to_say_that_they_are_missing():
    travel = [
        Travel(origin="Factory", destination=to, minutes=30, km=km)
        for to, km in (("A", 20), ("B", None))
    ]
    day = make_day([order(), order("O2", "B")], [truck(), truck("T2")], travel=travel)
    total = make_plan(day, T1=["O1"], T2=["O2"]).figures
    assert (total.km, "km" in total.missing) == (None, True)
