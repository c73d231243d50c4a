"""What an order list can bring along: its own numbering, and its customers' places."""

from collections import defaultdict
from functools import lru_cache
from itertools import count, product

from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.names import Names, name_key
from sdvrp_core._intake.checks.records import Log, Record, Records
from sdvrp_core._intake.drafts.answers import KNOWN_PLACE, NEW_SITE
from sdvrp_core._intake.schema.tables import CUSTOMER_DETAILS
from sdvrp_core._travel.address import read_address
from sdvrp_core._travel.gazetteer import look_up
from sdvrp_core._travel.geometry import Point, straight_km
from sdvrp_core._travel.geonames.spelling import postcode_key

_WHERE = ("lat", "lon", "postcode", "town")
_ONE_SITE_KM = 0.2
_ONE_TOWN_KM = 8


def number_orders(orders: list[Record]) -> None:
    taken = {name_key(record["order"]) for record in orders if record["order"]}
    for place, record in enumerate(orders, 1):
        if not record["order"]:
            names = (f"O{number:03d}" for number in count(place))
            record.values["order"] = next(name for name in names if name_key(name) not in taken)
            taken.add(name_key(record["order"]))


def customers_from_orders(orders: list[Record], customers: list[Record], log: Log) -> list[Record]:
    """The customers, and one more for each new site that the orders describe."""
    listed = {record["customer"]: record for record in customers if record["customer"]}
    known = Names(listed)
    by_customer: dict[str, list[Record]] = defaultdict(list)
    for order in orders:
        if order["customer"]:
            by_customer[name_key(order["customer"])].append(order)
    added = []
    for own in by_customer.values():
        name = own[0]["customer"]
        if found := known.find(name):
            _complete(listed[found], own, known, log)
        elif any(map(_has_place, own)):
            added += [s for s in _sites(name, own, log) if not known.find(s["customer"])]
            if known.misspelt(name) and (near := known.suggest(name)):
                for order in own:
                    log.suggest(order, "customer", f"{quoted(name)} is new.", name, near)
    for order in orders:
        for column in CUSTOMER_DETAILS:
            order.values.pop(column.name, None)
    return customers + added


def extend_bars(records: Records) -> None:
    """A bar on a customer holds at each site that the orders have given it."""
    listed = Names(filter(None, (record["customer"] for record in records["Customers"])))
    sites = defaultdict(list)
    for site in records["Customers"]:
        if site.table.name == "Orders" and site["customer"].endswith(")"):
            parent = site["customer"].rpartition(" (")[0]
            sites[listed.find(parent) or parent].append(site["customer"])
    known = Names([*listed, *sites])
    for record in (*records["Trucks"], *records["Drivers"]) if sites else ():
        barred: list[str] = []
        for name in known.split(record["barred_customers"] or ""):
            own = sites.get(known.find(name) or "", [])
            barred += own if own and not listed.find(name) else [name, *own]
        if barred:
            record.values["barred_customers"] = "; ".join(barred)


def _has_place(record: Record) -> bool:
    return any(record[column] is not None for column in _WHERE)


def _differs(one: Record, other: Record) -> bool:
    """Whether two orders name different sites."""
    if all(record["lat"] is not None and record["lon"] is not None for record in (one, other)):
        return _km_apart(one, other) > _ONE_SITE_KM
    if one["postcode"] and other["postcode"]:
        return (
            len(
                {
                    postcode_key(read_address(r["postcode"], None, None).postcode).lstrip("0")
                    for r in (one, other)
                }
            )
            > 1
        )
    if one["town"] and other["town"] and name_key(one["town"]) == name_key(other["town"]):
        return False
    return _km_apart(one, other) > (0 if one["town"] and other["town"] else _ONE_TOWN_KM)


def _km_apart(one: Record, other: Record) -> float:
    """At the least; zero where either place is unknown."""
    points = [_points(*(record[c] for c in (*_WHERE, "country"))) for record in (one, other)]
    return min((straight_km(a, b) for a, b in product(*points)), default=0)


@lru_cache(maxsize=4096)
def _points(
    lat: float | None,
    lon: float | None,
    postcode: str | None,
    town: str | None,
    country: str | None,
) -> list[Point]:
    if lat is not None and lon is not None:
        return [Point(lat, lon)]
    found = look_up(postcode, town, country) if postcode or town else ()
    return [Point(place.lat, place.lon) for place in found]


def _take_details(site: Record, order: Record) -> None:
    for column in CUSTOMER_DETAILS:
        if order[column.name] is not None:
            site.values.setdefault(column.name, order[column.name])


def _complete(customer: Record, orders: list[Record], known: Names, log: Log) -> None:
    has_place = _has_place(customer)
    for order in orders:
        if _has_place(order) and _km_apart(customer, order) > _ONE_TOWN_KM:
            _other_place(customer, order, known, log)
            continue
        if not has_place:
            _take_details(customer, order)
        if order["unload_min"] is not None:
            used = customer.values.setdefault("unload_min", order["unload_min"])
            if used != order["unload_min"]:
                log.warn(order, "unload_min", "The time in Customers is used, and not this one.")


def _other_place(customer: Record, order: Record, known: Names, log: Log) -> None:
    site = _site_name(customer["customer"], order)
    if found := known.find(site):
        order.values["customer"] = found
        return
    message = (
        f"The order gives {quoted(customer['customer'])} another place than {customer.where}. "
        f"Make it a new site, {quoted(site)}, or deliver to the known place."
    )
    log.ask(order, "customer", site, message, (NEW_SITE, KNOWN_PLACE), "site")


def _site_name(name: str, site: Record) -> str:
    parts = [site["postcode"], site["town"]]
    if site["lat"] is not None:
        parts = [site["town"], f"{site['lat']:g}, {site['lon'] or 0:g}"]
    return f"{name} ({' '.join(filter(None, parts))})"


def _sites(name: str, orders: list[Record], log: Log) -> list[Record]:
    """One customer may order for several places. Each is a site, with a name of its own."""
    sites: list[tuple[Record, list[Record]]] = []
    for order in orders:
        site, served = next(((s, o) for s, o in sites if not _differs(s, order)), (None, []))
        if site is None:
            site = Record(order.table, order.row, {"customer": name})
            sites.append((site, served))
        if order["unload_min"] not in (None, site["unload_min"]) and site["unload_min"] is not None:
            log.warn(
                order, "unload_min", "A site has one unloading time: its first order's is used."
            )
        _take_details(site, order)
        served.append(order)
    if len(sites) > 1:
        for site, served in sites:
            site.values["customer"] = _site_name(name, site)
            for order in served:
                order.values["customer"] = site["customer"]
        for order in orders:
            log.warn(
                order, "customer", f"{quoted(name)} has several places. Each counts as a site."
            )
            if not _has_place(order):
                log.error(order, "customer", f"{quoted(name)} has several places. Say which it is.")
    return [site for site, _ in sites]
