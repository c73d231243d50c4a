import pytest

from sdvrp_core._domain.comparison import Comparison, Tradeoff
from tests.builders import make_day, make_plan, order, truck


def plan_with(pairs, minutes):
    """So many trucks take one load each to A. All but the first need 50 minutes, with no drive."""
    fleet = [truck("T0", drive_factor=(minutes - 50 * pairs) / 60, available_min=1000)]
    fleet += [truck(f"T{n}", drive_factor=0) for n in range(1, pairs)]
    plan = make_plan(make_day([order()], fleet), **{row.truck: ["O1"] for row in fleet})
    assert (plan.figures.pairs, plan.figures.duration_min) == (pairs, minutes)
    return plan


def curve_of(*points):
    plans = [plan_with(*point) for point in points]
    return Tradeoff.of(reversed(plans)), plans


def test_a_comparison_is_read_by_objective():
    plans = tuple(make_plan(make_day(), each, T1=["O1"]) for each in ("duration", "trucks"))
    both = Comparison(plans)
    assert (tuple(both), both["trucks"]) == (plans, plans[1])
    with pytest.raises(KeyError, match="cost"):
        both["cost"]


def test_plans_that_another_matches_or_beats_are_dropped():
    curve, plans = curve_of((3, 300), (4, 300), (2, 320), (2, 330), (3, 340), (1, 400))
    assert curve.plans == (plans[0], plans[2], plans[5])


@pytest.mark.parametrize(
    ("minutes", "knee"), [((310, 380), 1), ((330, 340), 2), ((340, 380), None)]
)
def test_the_knee_lies_furthest_below_the_line_between_the_ends(minutes, knee):
    # The line runs through 340 minutes at three pairs, and 380 at two.
    curve, plans = curve_of((4, 300), (3, minutes[0]), (2, minutes[1]), (1, 420))
    assert curve.knee is (knee and plans[knee])


def test_the_shortest_plan_is_shown_beside_the_chosen_one_the_knee_or_the_far_end():
    curve, (short, knee, far) = curve_of((3, 300), (2, 310), (1, 400))
    assert curve.highlights() == [short, knee]
    assert [curve.highlights(chosen) for chosen in (short, far)] == [[short], [short, far]]
    assert Tradeoff.of([short, far]).highlights() == [short, far]
    assert Tradeoff.of([short]).highlights() == [short]


def test_the_fewest_pairs_within_a_share_of_the_shortest_duration():
    # 15% of 400 minutes are 60, though floats make them a little less.
    curve, (short, middle, far) = curve_of((3, 400), (2, 460), (1, 800))
    within = [curve.within(percent) for percent in (0, 14.9, 15, 99.9, 100)]
    assert within == [short, short, middle, middle, far]
    with pytest.raises(ValueError, match="negative"):
        curve.within(-0.1)
