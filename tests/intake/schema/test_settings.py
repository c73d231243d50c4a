from dataclasses import asdict

import pytest

from sdvrp_core._domain.settings import Settings
from sdvrp_core._intake.problems import InputError
from sdvrp_core._intake.schema.settings import parse_assignments, parse_settings


@pytest.mark.parametrize(
    ("assignment", "name", "value"),
    [
        ("max_trucks=8", "max_trucks", 8),
        ("max-trucks = None", "max_trucks", "none"),
        ("max_trucks=AUTO", "max_trucks", "auto"),
        ("max_remainder_kg=0", "max_remainder_kg", 0),
        ("max_remainder_kg=2.500", "max_remainder_kg", 2500),
        ("max_surplus_kg=2,5 t", "max_surplus_kg", 2500),
        ("max_surplus_t=3", "max_surplus_kg", 3000),
        ("same_rules=oui", "same_rules", True),
        ("rail_time_share=75%", "rail_time_share", 0.75),
        ("break_after_driving_min=4h30", "break_after_driving_min", 270),
        ("break_after_driving_min=off", "break_after_driving_min", None),
        ("estimate_speed_kmh=55 km/h", "estimate_speed_kmh", 55),
        ("estimate_speed_kmh=50 mph", "estimate_speed_kmh", 80.4672),
        ("ton=Short tons", "ton", "short"),
        ("density=2.4", "density", 2400),
        ("density=2400 kg/m3", "density", 2400),
        ("currency=€", "currency", "€"),
    ],
)
def test_assignments(assignment, name, value):
    assert parse_assignments([assignment]) == {name: value}


def test_typed_values_pass_unchanged():
    assert parse_settings(asdict(Settings())) == asdict(Settings())


def test_every_bad_assignment_is_named():
    bad = [
        "oops",
        "max_truks=3",
        "max_trucks=0",
        "rail_time_share=80",
        "part_loads=",
        "estimate_speed_kmh=?",
        "max surplus=3",
    ]
    with pytest.raises(InputError) as raised:
        parse_assignments(bad)
    causes = [
        "NAME=VALUE",
        "mean max_trucks?",
        "auto or none",
        "0.01 to 1",
        "no value",
        "not a number",
        "3 t or 3 kg",
    ]
    assert all(cause in p.message for cause, p in zip(causes, raised.value.problems, strict=True))
