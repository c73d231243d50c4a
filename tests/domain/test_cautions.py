from dataclasses import replace

import pytest

from sdvrp_core._domain.cautions import day_cautions
from sdvrp_core._domain.tables import Driver, Travel
from tests.builders import make_day, make_plan, order, truck


def test_an_ordinary_day_has_none():
    assert day_cautions(make_day(None, [truck(), truck("T2", preloaded="Cement")])) == []


@pytest.mark.parametrize(
    ("odd", "words"),
    [
        ({"preloaded": "Lime"}, "Lime, which nobody ordered"),
        ({"preloaded": "Cement", "barred_customers": ("A",)}, "to none of today's orders"),
        ({"preloaded": "Cement", "barred_products": ("Cement",)}, "to none of today's orders"),
        ({"preloaded": "Cement", "driver": "D"}, "D may not drive T2"),
    ],
)
def test_an_unwanted_preload_and_a_wrong_driver_are_warnings(odd, words):
    orders = [order(), order("O2", product="Sand")]
    day = make_day(
        orders, [truck(), truck("T2", **odd)], drivers=[Driver(driver="D", trucks=("T1",))]
    )
    (caution,) = day_cautions(day)
    assert words in caution
    assert make_plan(day, T1=["O1", "O2"]).status == "feasible"


def test_estimated_roads_are_counted_once_for_both_directions():
    out = Travel(origin="Factory", destination="A", minutes=30, source="estimate")
    others = [replace(out, destination=name, source="given") for name in "BC"]
    travel = [out, replace(out, origin="A", destination="Factory"), *others]
    (caution,) = day_cautions(make_day(travel=travel))
    assert "for 1 route are estimated" in caution
