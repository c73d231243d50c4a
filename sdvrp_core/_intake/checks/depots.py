"""Whether the depots, their stock and the trucks' homes make sense together."""

from sdvrp_core._domain.words import listed
from sdvrp_core._intake.cells.grid import folded, quoted
from sdvrp_core._intake.cells.names import Names
from sdvrp_core._intake.checks.records import Log, Record, Records

_NO_LOADING = "Nothing is loaded at a yard"
_NOT_FOR = {
    "yard": (
        ("products", "bays", "earliest", "latest", "closed"),
        f"{_NO_LOADING}, so this has no effect. Empty the cell, or change the depot's kind.",
    ),
    "rail": (
        ("products",),
        "A rail depot holds what Stock lists, so this has no effect. List its products there.",
    ),
}
_NO_STOCK = {
    "factory": "A factory never runs out, so this row has no effect.",
    "yard": f"{_NO_LOADING}, so this is not used. If trucks load there, make it a rail depot.",
}


def check_depots(records: Records, log: Log) -> None:
    depots = records["Depots"]
    if depots and all(depot["kind"] not in ("factory", None) for depot in depots):
        message = "No depot is a factory. Give at least one the kind factory."
        log.problems.append(depots[0].table.problem(message, column="kind"))
    for depot in depots:
        columns, message = _NOT_FOR.get(depot["kind"], ((), ""))
        for column in columns:
            if depot.values.pop(column, ()) != ():
                log.warn(depot, column, message)
    kinds = {depot["depot"]: depot["kind"] for depot in depots}
    _stock(records["Stock"], kinds, log)
    _unmade_products(records, kinds, log)


def drop_other_homes(records: Records, depots: Names, log: Log) -> None:
    """With one factory and no yard, a "base" that never names a depot means something else."""
    trucks = [truck for truck in records["Trucks"] if truck["home"]]
    homes = {truck["home"] for truck in trucks}
    bases = [depot for depot in records["Depots"] if depot["kind"] != "rail"]
    if not trucks or len(bases) != 1 or any(depots.find(h) or depots.misspelt(h) for h in homes):
        return
    table = trucks[0].table
    if "home" in table.headers and (len(homes) > 1 or folded(table.headers["home"]) != "home"):
        message = (
            f"It was left out, since it names no depot, but {listed(map(quoted, sorted(homes)), 3)}"
            f". Every truck starts and ends at {bases[0]['depot']}. If trucks do live at those "
            "places, add each to Depots with the kind yard."
        )
        log.warnings.append(table.problem(message, column="home"))
        for truck in trucks:
            del truck.values["home"]


def _stock(stock: list[Record], kinds: dict[str, str], log: Log) -> None:
    first: dict[tuple[str, str], Record] = {}
    for record in stock:
        earlier = first.setdefault((record["depot"], record["product"]), record)
        if message := _NO_STOCK.get(kinds.get(record["depot"], "")):
            log.warn(record, "depot", message)
        elif earlier is not record and record["depot"] and record["product"]:
            message = f"Row {earlier.row} has the same depot and product. The two are added up."
            log.warn(record, "quantity_kg", message)


def _unmade_products(records: Records, kinds: dict[str, str], log: Log) -> None:
    """A warning, since the other orders can be planned; the plan lists these as unserved."""
    factories = [depot for depot in records["Depots"] if depot["kind"] == "factory"]
    if not factories or not all(factory["products"] for factory in factories):
        return
    there = {product for factory in factories for product in factory["products"]}
    there |= {
        row["product"]
        for row in records["Stock"]
        if row["quantity_kg"] and kinds.get(row["depot"]) == "rail"
    }
    preloads = {truck["preloaded"] for truck in records["Trucks"]}
    remedy = f"add it to the products of a factory ({factories[0].table.problem('').where})"
    for order in records["Orders"]:
        if (product := order["product"]) is None:
            message = (
                "Each factory makes only the products listed for it, so an order with no product "
                "cannot be loaded. Give it one."
            )
        else:
            effect = "only a preload can serve it" if product in preloads else "it cannot be served"
            message = (
                f"No factory makes {quoted(product)}, and no rail depot holds it, so {effect}. "
                f"Correct the product, or {remedy}."
            )
        if product not in there:
            log.warn(order, "product", message)
