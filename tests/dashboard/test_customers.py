from sdvrp_core._dashboard.plans.customers import PER_PAGE
from tests.builders import make_day, make_plan, order, truck


def test_a_large_days_customers_are_paged_ranked_and_found_by_truck(visitor):
    names = [f"{number:03d}" for number in range(70)]
    orders = [*(order(name, f"C{name}") for name in names), order("Big", "Last", 75_000)]
    day = make_day(orders, [truck(f"T{name}") for name in names])
    tours = {f"T{name}": [name] for name in names} | {"T000": ["000", "Big", "Big"]}
    visitor.bring(day, make_plan(day, **tours | {"T069": ["069", "Big"]})).open("customers")

    def words():
        return " ".join(visitor.text.split())

    assert f"1 to {PER_PAGE} of 71 customers" in words()
    assert "Last 2 trucks T000 × 2 T069 C000 1 truck T000" in words()
    visitor.set("customers_page__2", 2)
    assert ("C069 1 truck" in words(), "C000" in words()) == (True, False)
    visitor.set("find_customer", "t069")
    assert ("2 customers" in words(), "C068" in words()) == (True, False)
