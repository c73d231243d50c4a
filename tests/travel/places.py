"""Days whose customers lie due north of the factory, so that distances are known exactly."""

from sdvrp_core._domain.tables import Customer, Depot, Travel
from tests.builders import make_day, order

KM_PER_DEGREE = 111.19493
FACTORY = Depot(depot="Factory", kind="factory", lat=46.0, lon=7.0)


def north(name, km):
    return Customer(customer=name, lat=46 + km / KM_PER_DEGREE, lon=7.0)


def road(customer, minutes, **more):
    return Travel(origin="Factory", destination=customer, minutes=minutes, **more)


def day_of(customers, travel=(), depots=(FACTORY,), **more):
    orders = [order(f"O{n}", row.customer) for n, row in enumerate(customers)]
    return make_day(
        orders, customers=list(customers), depots=list(depots), travel=list(travel), **more
    )


def of_severity(findings, severity):
    return [finding for finding in findings if finding.severity == severity]
