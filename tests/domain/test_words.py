import pytest

from sdvrp_core._domain.words import clock, counted, hours, listed, tonnes


def test_clock_times():
    assert [clock(m) for m in (0, 59, 60, 605, 1500)] == [
        "00:00",
        "00:59",
        "01:00",
        "10:05",
        "25:00",
    ]


@pytest.mark.parametrize(
    ("minutes", "text"),
    [
        (0, "0 min"),
        (-0.4, "0 min"),
        (59, "59 min"),
        (59.6, "1 h 00 min"),
        (-1, "-1 min"),
        (-65, "-1 h 05 min"),
        (60_001, "1,000 h 01 min"),
    ],
)
def test_hours(minutes, text):
    assert hours(minutes) == text


def test_tonnes_show_every_kg_and_no_idle_zero():
    assert [tonnes(kg) for kg in (0, 1, 20_500, 1_000_000)] == [
        "0 t",
        "0.001 t",
        "20.5 t",
        "1,000 t",
    ]


def test_counts():
    assert [counted(n, "trip") for n in (0, 1, 1200)] == ["0 trips", "1 trip", "1,200 trips"]
    assert [counted(n, "lorry", "lorries") for n in (1, 2)] == ["1 lorry", "2 lorries"]


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("", ""),
        ("A", "A"),
        ("AB", "A and B"),
        ("ABCDEF", "A, B, C, D, E and F"),
        ("ABCDEFG", "A, B, C, D, E and 2 more"),
    ],
)
def test_lists(names, text):
    assert listed(names) == text
