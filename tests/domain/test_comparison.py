from dataclasses import replace

import pytest

from sdvrp_core._domain.comparison import Comparison, Tradeoff
from sdvrp_core._domain.plan import BETWEEN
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


def test_the_knee_is_measured_against_the_pairs_that_the_far_end_saves():
    # From six pairs to three, the line runs through 400 + 32.7 minutes at five.
    assert curve_of((6, 400), (5, 400 + 32), (3, 400 + 98))[0].knee is not None
    assert curve_of((6, 400), (5, 400 + 34), (3, 400 + 98))[0].knee is None


def run_of(middle_factor=1.1, **settings):
    """Three loads: by three trucks in 330 minutes, by two in 342, or by one in 510."""
    fleet = [truck(name) for name in "ABC"]
    fleet += [truck("M", drive_factor=middle_factor, rented=bool(settings))]
    day = make_day([order(kg=75_000)], [*fleet, truck("F", drive_factor=2)], settings=settings)
    shortest = make_plan(day, A=["O1"], B=["O1"], C=["O1"])
    middle = make_plan(day, A=["O1"], M=["O1"] * 2)
    fewest = make_plan(day, "trucks", F=["O1"] * 3)
    return (
        replace(shortest, method="joint", between_trips=middle.trips),
        replace(fewest, method="joint"),
    )


def test_the_main_plans_are_those_solved_and_not_renamed():
    shortest, fewest = run_of()
    others = (replace(shortest, method="manual"), replace(shortest, label="Noon"), fewest)
    assert Comparison((*others, shortest)).main("duration") is shortest
    assert Comparison(others).main("duration") is None


def test_the_plan_in_between_is_offered_if_it_is_the_knee_of_two_whole_plans():
    shortest, fewest = run_of()
    between = Comparison((shortest, fewest)).between
    assert (between.label, between.figures.pairs, between.value) == (BETWEEN, 2, 342)
    for plans in (
        run_of(middle_factor=1.75),  # 420 minutes, on the line
        (shortest,),
        (fewest,),
        (replace(shortest, between_trips=()), fewest),
        (shortest, replace(fewest, idle_trucks=("A",))),
    ):
        assert Comparison(plans).between is None


def test_plans_are_weighed_against_the_shortest_with_the_one_in_between_next():
    shortest, fewest = run_of()
    own, named = replace(fewest, method="manual"), replace(fewest, label="Noon")
    kept = replace(shortest.between, notes=("Kept in the list.",))
    for plans, weighed in (
        ((own, fewest, shortest), (shortest, shortest.between, own, fewest)),
        ((fewest, shortest, kept, own, kept), (shortest, kept, fewest, own)),
        ((own, named, shortest), (named, own, shortest)),
        ((own, fewest), (fewest, own)),
        ((kept, fewest), (kept, fewest)),
        ((own,), (own,)),
        ((), ()),
    ):
        assert Comparison(plans).weighed == weighed


@pytest.mark.parametrize(("penalty", "label"), [(1, BETWEEN), (1.5, "")])
def test_a_plan_that_rents_is_recommended_only_where_renting_is_no_worse(penalty, label):
    # A third fewer pairs are worth 3.3%, and the middle one takes 334 minutes, 1.2% more.
    plans = run_of(middle_factor=1.04, rented_penalty=penalty)
    assert Comparison(plans).recommended.label == label
    assert Comparison(plans[:1]).recommended is None
