from sdvrp_core._domain.limits import shared_limits
from tests.builders import make_day, make_plan, order, truck


def test_a_customers_limit_counts_only_the_trucks_that_go_there():
    day = make_day(
        [order(), order("O2", "B")], [truck(), truck("T2")], settings={"max_trucks_per_customer": 1}
    )
    trips = make_plan(day, T1=["O1", "O2"], T2=["O2"]).trips
    assert [limit.breach(day, trips) for limit in shared_limits(day, "duration", None)] == [
        None,
        "B gets 2 different trucks (T1 and T2); the limit is 1.",
    ]
