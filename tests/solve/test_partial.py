from tests.builders import make_day, order
from tests.solve.solving import sample, solved


def test_priority_comes_before_tonnes():
    day = make_day(
        [order(kg=100_000), order("O2", "B", 10_000, exact=True, priority=1)],
        minutes={("Factory", "B"): 200},
    )
    assert [(s.order, s.missing_kg) for s in solved(day).unserved] == [("O1", 100_000)]


def test_a_sample_day_with_too_few_trucks():
    plan = solved(sample("day01").with_settings(max_trucks=4), effort=4)
    assert (plan.status, plan.figures.trucks_used) == ("partial", 4)
    assert all(short.proven for short in plan.unserved)
    assert plan.remedy.changes[0].kind == "max_trucks"
    assert sum(short.missing_kg for short in plan.unserved) < 0.35 * 622_000
