"""A fixed effort is used up as the clock is, on every shape of day."""

import pytest

from sdvrp_core._solve.budget import Budget
from sdvrp_core._solve.solve import solve
from tests.builders import make_day, order, truck
from tests.solve.solving import sample


def test_what_a_share_uses_is_gone_from_the_whole():
    whole = Budget(effort=4)
    half = whole.share(0.5)
    half.charge(1.5)
    assert (half.allowance, whole.allowance, whole.share(0.5).allowance) == (0.5, 2.5, 1.25)
    half.charge(0.5)
    assert (half.spent, whole.spent) == (True, False)


@pytest.mark.parametrize(
    "day",
    [
        lambda: sample("day14"),
        lambda: sample("day14").with_settings(max_trucks=8),
        lambda: sample("day05").with_settings(max_trucks=6, whole_orders=True, site_bays=1),
        lambda: make_day([order(kg=100_000, max_gap_min=0)], [truck(), truck("T2")]),
    ],
    ids=["usual", "short", "whole orders", "a gap that cannot be kept"],
)
def test_the_work_done_stays_near_the_effort(day):
    budget = Budget(effort=0.8)
    solve(day(), "duration", "joint", budget)
    assert 0 < budget.meter.work < 1.2
