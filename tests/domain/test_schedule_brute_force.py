"""`schedule` against a search over every start minute and every wait, on days of a few minutes."""

from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._domain.schedule import schedule
from sdvrp_core._domain.tables import Customer, Depot, Stock, Task
from sdvrp_core._domain.trip import Commitments, Stop
from tests.builders import make_day, make_plan, order, truck
from tests.oracle.timing import shortest_timing, tour_steps
from tests.oracle.vehicle import Vehicle

START = 10


_SPAN = st.tuples(st.integers(START, START + 70), st.integers(2, 12))
CLOSED = st.lists(_SPAN.map(lambda span: (span[0], sum(span))), max_size=2).map(tuple)


@st.composite
def tours(draw):
    count = draw(st.integers(1, 4))
    names = [f"O{n}" for n in range(count)]
    depots = [
        "Factory",
        *(draw(st.sampled_from(["Factory", "Factory", "Rail"])) for _ in names[1:]),
    ]
    orders = []
    for n, name in enumerate(names):
        opens = START + 14 * n + draw(st.integers(0, 30))
        earliest = draw(st.sampled_from([None, opens]))
        latest = draw(st.sampled_from([None, opens + draw(st.integers(0, 40))]))
        hours = {"closed": draw(CLOSED), "finish_by": draw(st.sampled_from([None, opens + 30]))}
        orders.append(order(name, f"C{n}", earliest=earliest, latest=latest, **hours))
    shift = {
        "available_min": draw(st.integers(20 * count, 140)),
        "latest_start": draw(st.sampled_from([None, START + 15])),
        "home": draw(st.sampled_from([None, None, "Rail"])),
    }
    task_starts = draw(st.lists(st.integers(START - 5, START + 90), max_size=3))
    day = make_day(
        orders,
        [truck(rail=True, start=START, **shift)],
        rail=["Rail"],
        minutes={
            (depot, row.customer): draw(st.integers(1, 6))
            for depot in ("Factory", "Rail")
            for row in orders
        }
        | {("Rail", "Factory"): draw(st.integers(1, 6))},
        depots=[
            Depot(
                depot="Factory",
                kind="factory",
                load_min=draw(st.integers(0, 3)),
                closed=draw(CLOSED),
            ),
            Depot(depot="Rail", kind="rail", load_min=draw(st.integers(0, 3))),
        ],
        customers=[
            Customer(customer=o.customer, unload_min=draw(st.integers(0, 3))) for o in orders
        ],
        stock=[Stock(depot="Rail", product="Cement", quantity_kg=100_000)],
        tasks=[Task(truck="T1", minutes=draw(st.integers(1, 8)), when=at) for at in task_starts],
        commitments=Commitments(not_before=draw(st.sampled_from([None, None, START + 7]))),
        settings={
            "break_after_driving_min": draw(st.sampled_from([None, None, None, 4, 6, 11])),
            "break_min": draw(st.integers(1, 4)),
            "max_daily_driving_min": draw(st.sampled_from([None, None, None, 30])),
        },
    )
    return day, [Stop(*stop) for stop in zip(names, depots, strict=True)]


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(tours())
def test_schedule_is_the_shortest_and_then_the_earliest(tour):
    day, stops = tour
    vehicle = Vehicle(day, "T1")
    expected = shortest_timing(vehicle, tour_steps(vehicle, stops))
    found = schedule(day, "T1", stops)
    plan = make_plan(day, T1=stops)
    assert (found.late_min == 0) == (not plan.violations)
    if not plan.violations:
        assert plan.figures.duration_min == found.duration_min >= expected.duration_min
    # Early breaks are placed by a rule of thumb, which now and then misses the best way.
    if not day.settings.break_after_driving_min and expected is not None:
        assert (found.late_min, found.duration_min) == (0, expected.duration_min)
        assert found.times[0].load_at == expected.starts[0]


def test_a_truck_leaves_earlier_to_rest_before_a_fixed_time():
    # With its breaks as late as may be, it would be back at 15:30.
    day = make_day(
        [order("X", "A", earliest=600, latest=600), order("Y", "B")],
        minutes={("Factory", "A"): 90, ("Factory", "B"): 50},
        settings={"break_after_driving_min": 120, "break_min": 30},
    )
    plan = make_plan(day, T1=["X", "Y"])
    assert (plan.violations, plan.value, plan.trips[0].load_at) == ((), 440, 460)
