import pytest

from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.layout.mapping import typed
from sdvrp_core._intake.problems import questions
from tests.intake.made_files import said, with_orders, with_sheets, xlsx

TONS = "customer;Tons\nAlpha;50\nGamma;25"
VOLUMES = "customer;product;Volume (m³)\nAlpha;C25;10\nGamma;C25;7,5\nGamma;Lime;20"


def kg(reading):
    return [order.quantity_kg for order in reading.require().orders]


def answered(content, **answers):
    answers = {question.replace("_", " "): answer for question, answer in answers.items()}
    return with_orders(content, mapping=typed({}, answers))


@pytest.mark.parametrize(
    "content",
    [
        'customer,Weight (lbs)\nAlpha,"52,000"\nGamma,"104,000"',
        "customer;Quantity;Sales Unit\nAlpha;52000;LB\nGamma;104000;LB",
        "customer;Quantity;\nAlpha;26;STN\nGamma;104000;lb",
        "customer;Short tons\nAlpha;26\nGamma;52",
    ],
)
def test_pounds_and_short_tons(content):
    assert kg(with_orders(content)) == [23587, 47174]


def test_the_unit_of_a_number_format_settles_the_doubt():
    def change(book):
        book.active["B2"].number_format = '0.0 "t"'
        book.active["B3"].number_format = '#,##0 "kg"'

    rows = [["customer", "quantity"], ["Alpha", 300], ["Gamma", 300]]
    assert kg(with_orders(xlsx({"Orders": rows}, change=change))) == [300_000, 300]


def test_a_bare_ton_is_metric_and_said_with_a_step_to_the_others():
    reading = with_orders(TONS)
    assert kg(reading) == [50_000, 25_000]
    [asked] = questions(reading.warnings)
    assert (asked.question, asked.choices, asked.column) == ("ton", ("short", "long"), "Tons")
    day = answered(TONS, ton="short").require()
    assert ([o.quantity_kg for o in day.orders], day.settings.ton) == ([45_359, 22_680], "short")
    assert build_day(draft_of(day)).day == day


def test_the_setting_changes_tons_and_not_tonnes():
    reading = with_orders("customer;qty\nAlpha;50 tons\nGamma;25 t", settings={"ton": "long"})
    assert kg(reading) == [50_802, 25_000]
    assert "long ton of 1,016 kg" in said(reading.warnings)


def test_a_density_is_asked_for_once_for_each_product():
    asked = [problem.question for problem in with_orders(VOLUMES).problems]
    assert asked == ["density of C25", "density of Lime"]
    reading = answered(VOLUMES, density_of_C25="2.4", density_of_Lime="900 kg/m3")
    assert kg(reading) == [24_000, 18_000, 18_000]
    assert '"C25" were weighed at 2,400 kg/m³' in said(reading.warnings)
    [problem] = answered(VOLUMES, density_of_C25="heavy", density_of_Lime="900").problems
    assert (problem.question, problem.message[:23]) == ("density of C25", '"heavy" is not a number')


def test_products_outrank_the_setting():
    reading = with_sheets(
        Orders=[
            ["customer", "product", "litres"],
            ["Alpha", "Oil", "12,000"],
            ["Gamma", "X", 5000],
        ],
        Products=[["product", "Density (kg/l)"], ["Oil", 0.85]],
        Stock=[["depot", "product", "quantity"], ["Factory", "Oil", "100 m3"]],
        Settings=[["name", "value"], ["density", 1100]],
    )
    assert kg(reading) == [10_200, 5_500]


def test_a_mixer_holds_a_volume_only_of_one_density():
    def read(second):
        return with_sheets(
            Orders=[["customer", "product", "m3"], ["Alpha", "A", 16], ["Gamma", "B", 8]],
            Products=[["product", "density"], ["A", 2400], ["B", second]],
            Trucks=[["truck", "capacity (m3)"], ["T1", 8]],
        )

    assert read(2400).require().trucks[0].capacity_kg == 19_200
    assert "differ in density" in said(read(1800).problems)


@pytest.mark.parametrize("other", ["m3", "lbs", "Volume (m3)", "Volume"])
def test_a_weight_beside_another_measure_needs_no_question(other):
    amount = {"lbs": 59525}.get(other, 19)
    assert kg(with_orders(f"customer;{other};kg\nAlpha;{amount};27000")) == [27_000]


def test_a_payload_outranks_a_volume():
    trucks = [["truck", "Capacity (m3)", "Payload (t)"], ["T1", 32, 27]]
    assert with_sheets(Trucks=trucks).require().trucks[0].capacity_kg == 27_000


@pytest.mark.parametrize(
    "header", ["Cost per mile", "$/mi", "Cost per mile (USD)", "cost_per_mile"]
)
def test_costs_and_emissions_by_the_mile(header):
    trucks = [["truck", "kg", header, "CO2 (g/mile)"], ["T1", 27000, 2.4, 1609.344]]
    [truck] = with_sheets(Trucks=trucks).require().trucks
    assert (round(truck.cost_per_km, 2), truck.co2_kg_per_km) == (1.49, 1)


def test_a_unit_in_the_next_column():
    day = with_sheets(
        Travel=[
            ["from", "to", "time", "unit", "distance", ""],
            ["Factory", "Alpha", 0.5, "h", 10, "mi"],
        ],
        Trucks=[
            ["truck", "kg", "start", "AM/PM", "available", "unit"],
            ["T1", 9000, "1:30", "PM", 8, "h"],
        ],
    ).require()
    road, truck = day.travel[0], day.trucks[0]
    assert (road.minutes, road.km, truck.start, truck.available_min) == (30, 16.09344, 810, 480)
