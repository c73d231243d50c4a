"""Products, drivers and truck types: names that need no table of their own."""

from sdvrp_core._intake.cells.grid import quoted
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.checks.links import unknown_name
from sdvrp_core._intake.checks.records import Log, Record, Records
from sdvrp_core._intake.schema.values import means_all, means_nothing


def resolve_products(records: Records, listed: Names, log: Log) -> None:
    products = Names(listed)
    for order in records["Orders"]:
        name = order["product"]
        if name is None:
            continue
        if records["Products"] and not listed.find(name):
            if listed.misspelt(name):
                unknown_name(order, "product", name, listed, "Products", log)
            else:
                message = f"{quoted(name)} is not in Products, so it is handled at the usual speed."
                log.warn(order, "product", message)
        order.values["product"] = products.find(name) or products.add(name)
    if any(order["product"] for order in records["Orders"]):
        for order in records["Orders"]:
            if order["product"] is None:
                log.warn(order, "product", "No product is given, so it loads at a factory.")

    for table, column in (("Stock", "product"), ("Handling", "product"), ("Trucks", "preloaded")):
        for record in records[table]:
            if (name := record[column]) is None:
                continue
            if column == "preloaded" and means_nothing(name) and not products.find(name):
                del record.values[column]
            else:
                record.values[column] = _product(record, column, name, products, log)
    for record in records["Trucks"] + records["Drivers"]:
        if text := record["barred_products"]:
            names = [n for n in products.split(text) if products.find(n) or not means_nothing(n)]
            found = (_product(record, "barred_products", name, products, log) for name in names)
            record.values["barred_products"] = tuple(dict.fromkeys(found))
    for depot in records["Depots"]:
        if depot["products"]:
            depot.values["products"] = _made(depot, products, log)


def _made(depot: Record, products: Names, log: Log) -> tuple[str, ...]:
    """A factory makes much that nobody ordered today, so only a likely slip is questioned."""
    text = depot["products"]
    if not products.find(text) and (means_all(text) or means_nothing(text)):
        if means_nothing(text) and depot["kind"] == "factory":
            message = (
                f"{quoted(text)} counts as an empty cell, so the factory makes every product. If "
                "nothing is loaded there, give it the kind yard."
            )
            log.warn(depot, "products", message)
        return ()
    made = tuple(dict.fromkeys(products.find(name) or name for name in products.split(text)))
    for name in made if depot["kind"] == "factory" else ():
        if products.misspelt(name) and products.suggest(name) not in made:
            _product(depot, "products", name, products, log)
    return made


def _product(record: Record, column: str, name: str, products: Names, log: Log) -> str:
    """A product that nobody ordered today is no fault, but it may be a slip."""
    if found := products.find(name):
        return found
    message = f"{quoted(name)} is in no order and not in Products."
    if near := products.suggest(name):
        log.suggest(record, column, message, name, near)
    elif column != "preloaded":  # an unwanted preload has a warning of its own
        log.warn(record, column, f"{message} Check its spelling.")
    return name


def resolve_drivers(records: Records, listed: Names, log: Log) -> None:
    drivers, seated = Names(listed), dict[str, Record]()
    for truck in records["Trucks"]:
        name = truck["driver"]
        if name is None:
            continue
        if not listed.find(name):
            if means_nothing(name):
                del truck.values["driver"]
                continue
            if listed.misspelt(name) and not truck.table.remembered:
                unknown_name(truck, "driver", name, listed, "Drivers", log)
            elif records["Drivers"]:
                message = f"{quoted(name)} is not in Drivers, so only the truck's own limits hold."
                log.warn(truck, "driver", message)
        name = truck.values["driver"] = drivers.find(name) or drivers.add(name)
        if (other := seated.setdefault(name, truck)) is not truck:
            message = f"{quoted(name)} also drives {other['truck']}. Both may be planned at once."
            log.warn(truck, "driver", message)


def resolve_types(records: Records, log: Log) -> None:
    types = Names()
    for truck in records["Trucks"]:
        if truck["type"] is not None:
            truck.values["type"] = types.add(truck["type"])
    for road in records["Travel"]:
        if (name := road["type"]) is not None:
            road.values["type"] = types.find(name) or name
            if not types.find(name):
                message = f"No truck has the type {quoted(name)}."
                if near := types.suggest(name):
                    log.suggest(road, "type", message, name, near)
                else:
                    log.warn(road, "type", f"{message} The row is not used.")
