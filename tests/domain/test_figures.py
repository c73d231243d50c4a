import pytest

from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.tables import Driver, Handling, Product, Stock, Task, Travel
from sdvrp_core._domain.timeline import timeline
from tests.builders import make_day, make_plan, order, truck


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


def test_breaks_follow_accumulated_driving_and_are_no_duration():
    # 120 minutes of driving: breaks after 50 and 100.
    day = make_day([order(kg=50_000)], settings={"break_after_driving_min": 50, "break_min": 15})
    plan = make_plan(day, T1=["O1", "O1"])
    breaks = [step.start for step in timeline(day, "T1", plan.trips) if step.kind == "break"]
    assert breaks == [460, 575]
    assert (plan.figures.duration_min, plan.figures.by_truck["T1"].back_at) == (220, 610)


def test_a_task_between_trips_is_no_duration():
    day = make_day([order(latest=410), order("O2")], tasks=[Task(truck="T1", minutes=60, when=480)])
    plan = make_plan(day, T1=["O1", "O2"])
    assert (plan.trips[1].load_at, plan.figures.duration_min) == (540, 230)


def test_values_of_the_four_objectives():
    fleet = [
        truck(rented=True, cost_per_hour=60, cost_per_km=2, fixed_cost=5, co2_kg_per_km=1.5),
        truck("T2", cost_per_hour=60, co2_kg_per_km=0.5),
    ]
    day = make_day(None, fleet)
    values = [make_plan(day, o, T1=["O1"]).value for o in ("duration", "trucks", "cost", "co2")]
    assert values == [1100, 10, 110 + 120 + 5, 90]
    assert make_plan(day.with_settings(weight_by_emissions=True), T1=["O1"]).value == 1650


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
    # T1 has 540 − 10 − 20 − 70 minutes, T2 220. Of the last task, 20 minutes lie in the shift.
    spans = [(10, "start"), (20, "end"), (50, 700), (60, 860)]
    day = make_day(
        [order(kg=75_000)],
        [truck(), truck("T2", available_min=220), truck("T3")],
        tasks=[Task(truck="T1", minutes=minutes, when=when) for minutes, when in spans],
    )
    figures = make_plan(day, T1=["O1", "O1"], T2=["O1"]).figures
    assert [each.usable_min for each in figures.by_truck.values()] == [440, 220]
    assert figures.utilisation == 330 / 660


def test_missing_figures_are_none_and_named():
    figures = make_plan(make_day(), T1=["O1"]).figures
    assert (figures.cost, figures.co2_kg, figures.empty_km) == (None, None, 30)
    assert "co2_kg_per_km for T1" in figures.missing["co2_kg"]


@pytest.mark.parametrize(("stock", "second_load"), [(25_000, 15_000), (12_000, 12_000)])
def test_a_part_load_removes_the_surplus_and_fits_the_stock(stock, second_load):
    day = make_day(
        [order(kg=40_000)],
        [truck(rail=True)],
        rail=["R"],
        stock=[Stock(depot="R", product="Cement", quantity_kg=stock)],
        settings={"part_loads": True},
    )
    plan = make_plan(day, T1=["O1", ("O1", "R")])
    assert ([trip.load_kg for trip in plan.trips], plan.violations) == ([25_000, second_load], ())


def test_an_unwanted_preload_and_a_wrong_driver_are_warnings():
    day = make_day(
        None,
        [truck(preloaded="Lime"), truck("T2", driver="D", preloaded="Cement")],
        drivers=[Driver(driver="D", trucks=("T1",))],
    )
    preload, driver = day_cautions(day)
    assert "Lime, which nobody ordered" in preload
    assert "D may not drive T2" in driver
    assert make_plan(day, T1=["O1"]).status == "feasible"


def test_the_tradeoff_drops_dominated_plans_and_finds_the_knee():
    fleet = [truck(f"T{n}", drive_factor=f) for n, f in enumerate([1, 1, 1, 1.1, 3])]
    day = make_day([order(kg=75_000)], fleet)
    three = make_plan(day, T0=["O1"], T1=["O1"], T2=["O1"])  # 330 min
    two = make_plan(day, T0=["O1", "O1"], T3=["O1"])  # 336
    dominated = make_plan(day, T0=["O1"], T3=["O1", "O1"])  # 342
    one = make_plan(day, T4=["O1"] * 3)  # 690
    curve = Tradeoff.of([one, dominated, two, three])
    assert (curve.plans, curve.knee) == ((three, two, one), two)
    assert [curve.within(percent) for percent in (0, 2, 200)] == [three, two, one]
