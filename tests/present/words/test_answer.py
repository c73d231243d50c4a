"""What the Board says of a change."""

from sdvrp_core._domain.build import build_plan
from sdvrp_core._domain.trip import Stop, Times
from sdvrp_core._present.board.answer import replanned
from tests.builders import make_day, order, truck


def plan(**loadings):
    """Each truck's loadings, all for one order."""
    day = make_day([order(kg=75_000)], [truck("T1"), truck("T2")])
    tours = {name: [Stop("O1", "Factory")] * len(at) for name, at in loadings.items()}
    times = {name: [Times(each, each + 50) for each in at] for name, at in loadings.items()}
    return build_plan(day, "duration", "manual", tours, times)


def test_a_replan_says_how_far_deliveries_have_shifted():
    before = plan(T1=[360, 480], T2=[360])
    assert replanned(before, plan(T1=[480], T2=[360, 500])) == (
        "Replanned, with 1 trip moved or added."
    )
    assert replanned(before, plan(T1=[360, 730], T2=[360])).endswith(
        "and 1 delivery shifted by 4 h 10 min."
    )
    assert replanned(before, plan(T1=[380], T2=[365, 600])) == (
        "Replanned, with 1 trip moved or added, and 2 deliveries shifted by up to 20 min."
    )
