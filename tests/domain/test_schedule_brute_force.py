"""`schedule` against a search over every start minute and every wait, on days of a few minutes."""

from hypothesis import given, settings
from hypothesis import strategies as st

from sdvrp_core._domain.schedule import schedule
from sdvrp_core._domain.tables import Customer, Depot, Stock, Task
from sdvrp_core._domain.trip import Commitments, Stop
from tests.builders import make_day, make_plan, order, truck

START = 10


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
        orders.append(order(name, f"C{n}", earliest=earliest, latest=latest))
    task_starts = draw(st.lists(st.integers(START - 5, START + 90), max_size=3))
    day = make_day(
        orders,
        [truck(rail=True, start=START, available_min=draw(st.integers(20 * count, 140)))],
        rail=["Rail"],
        minutes={
            (depot, row.customer): draw(st.integers(1, 6))
            for depot in ("Factory", "Rail")
            for row in orders
        },
        depots=[
            Depot(depot="Factory", kind="factory", load_min=draw(st.integers(0, 3))),
            Depot(depot="Rail", kind="rail", load_min=draw(st.integers(0, 3))),
        ],
        customers=[
            Customer(customer=o.customer, unload_min=draw(st.integers(0, 3))) for o in orders
        ],
        stock=[Stock(depot="Rail", product="Cement", quantity_kg=100_000)],
        tasks=[Task(truck="T1", minutes=draw(st.integers(1, 8)), when=at) for at in task_starts],
        commitments=Commitments(not_before=draw(st.sampled_from([None, None, START + 7]))),
        settings={
            "break_after_driving_min": draw(st.sampled_from([None, 4, 6, 11])),
            "break_min": draw(st.integers(1, 4)),
            "max_daily_driving_min": draw(st.sampled_from([None, None, None, 30])),
        },
    )
    return day, [Stop(*stop) for stop in zip(names, depots, strict=True)]


def shortest_tour(day, stops):
    """The least (duration, start) over all ways to run the stops, or None if there is none."""
    lorry, rules = day.trucks[0], day.settings
    tasks = {minute for t in day.tasks for minute in range(t.when, t.when + t.minutes)}
    end = START + lorry.available_min
    driven = 0

    def drive(origin, destination):
        nonlocal driven
        minutes = []
        for _ in range(day.drive_min(lorry, origin, destination)):
            if (
                driven
                and rules.break_after_driving_min
                and not driven % rules.break_after_driving_min
            ):
                minutes += ["break"] * rules.break_min
            minutes.append("work")
            driven += 1
        return minutes

    def run(states, minutes):
        counted = minutes.count("work")
        return {
            now + len(minutes): (duration + counted, start)
            for now, (duration, start) in states.items()
            if now + len(minutes) <= end and tasks.isdisjoint(range(now, now + len(minutes)))
        }

    def wait(states, *, at_factory):
        states = dict(states)
        for now in range(end):
            if now in states and (at_factory or now not in tasks):
                duration, start = states[now]
                later = (duration + (now not in tasks), start)
                states[now + 1] = min(later, states.get(now + 1, later))
        return states

    # For each minute of the clock, the best (duration, start) of a truck that has got this far.
    states = {now: (0, now) for now in range(day.commitments.not_before or START, end + 1)}
    for stop, next_depot in zip(stops, [*(s.depot for s in stops[1:]), "Factory"], strict=True):
        wanted = day.order_by_name[stop.order]
        loading = day.depot_by_name[stop.depot].load_min
        unloading = day.customer_by_name[wanted.customer].unload_min
        if stop != stops[0]:
            states = wait(states, at_factory=stop.depot == "Factory")
        states = run(states, ["work"] * loading + drive(stop.depot, wanted.customer))
        states = wait(states, at_factory=False)
        window = range(wanted.earliest or 0, (wanted.latest or end) + 1)
        states = {now: state for now, state in states.items() if now in window}
        states = run(states, ["work"] * unloading + drive(wanted.customer, next_depot))
    too_far = driven > (rules.max_daily_driving_min or driven)
    return None if too_far else min(states.values(), default=None)


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(tours())
def test_schedule_is_the_shortest_and_then_the_earliest(tour):
    day, stops = tour
    expected, found = shortest_tour(day, stops), schedule(day, "T1", stops)
    plan = make_plan(day, T1=stops)
    assert (found.late_min == 0) == (expected is not None) == (not plan.violations)
    if expected is not None:
        assert (found.duration_min, found.load_at[0]) == expected
        assert plan.figures.duration_min == found.duration_min
