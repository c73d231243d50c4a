"""Time, memory and disk for preparing roads, and the time for a day's drives on them (Linux).

python -m benchmarks.roads REGION.osm.pbf
python -m benchmarks.roads REGION.osm.pbf --copies 100 --out large.osm.pbf

The second writes a synthetic larger extract: copies of the region side by side, not connected.
"""

import argparse
import math
import os
import random
import resource
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import osmium

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Customer, Depot, Order, Truck
from sdvrp_core._travel.extract.build import prepare_roads
from sdvrp_core._travel.extract.store import megabytes, roads_folder
from sdvrp_core._travel.road_times import add_road_times

DEPOTS, CUSTOMERS, BUILDINGS = 4, 50, 5000
IDS_PER_COPY = 10**7


def write_copies(extract, copies, out):
    nodes, ways = [], []
    for entry in osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY):
        if entry.is_node():
            nodes.append((entry.id, entry.lat, entry.lon, dict(entry.tags)))
        else:
            ways.append(([node.ref for node in entry.nodes], dict(entry.tags)))
    number = {node[0]: n for n, node in enumerate(nodes, 1)}
    tall, wide = (max(n[axis] for n in nodes) - min(n[axis] for n in nodes) for axis in (1, 2))
    side, mutable = math.ceil(math.sqrt(copies)), osmium.osm.mutable
    with osmium.SimpleWriter(out, overwrite=True) as writer:
        for copy in range(copies):
            for n, (_, lat, lon, tags) in enumerate(nodes, copy * IDS_PER_COPY + 1):
                at = lon + copy % side * wide, lat - copy // side * tall
                writer.add_node(mutable.Node(id=n, location=at, tags=tags))
        for first in range(0, copies * IDS_PER_COPY, IDS_PER_COPY):
            for n, (refs, tags) in enumerate(ways, first + 1):
                own = [first + number[ref] for ref in refs if ref in number]
                writer.add_way(mutable.Way(id=n, nodes=own, tags=tags))


def day_at_buildings(extract):
    places = []
    for way in osmium.FileProcessor(extract).with_locations():
        if way.is_way() and "building" in way.tags:
            places.append({"lat": way.nodes[0].lat, "lon": way.nodes[0].lon})
            if len(places) == BUILDINGS:
                break
    chosen = list(enumerate(random.Random(1).sample(places, DEPOTS + CUSTOMERS)))
    customers = tuple(Customer(customer=f"C{n}", **at) for n, at in chosen[DEPOTS:])
    return Day(
        depots=tuple(
            Depot(depot=f"D{n}", kind="rail" if n else "factory", **at) for n, at in chosen[:DEPOTS]
        ),
        customers=customers,
        orders=tuple(
            Order(order=c.customer, customer=c.customer, quantity_kg=1) for c in customers
        ),
        trucks=(Truck(truck="T", capacity_kg=1),),
    )


def peak_memory(who):
    return megabytes(1024 * resource.getrusage(who).ru_maxrss)


def measure_build(extract):
    disk, steps, began = [0], {}, time.perf_counter()

    def watch(progress):
        steps.setdefault(progress.step, round(progress.elapsed, 1))
        with suppress(OSError):
            disk.append(sum(512 * path.stat().st_blocks for path in roads_folder().rglob("*")))

    roads = prepare_roads(extract, watch)
    print(f"{megabytes(extract.stat().st_size)} in {time.perf_counter() - began:.1f} s")
    print(f"steps begin after {list(steps.values())} s")
    print(f"Valhalla's memory {peak_memory(resource.RUSAGE_CHILDREN)}")
    print(f"disk {megabytes(max(disk))} at most, {megabytes(roads.size)} afterwards")


def measure_day(day):
    for when in ("first", "again"):
        began = time.perf_counter()
        drives = len(add_road_times(day)[0].travel)
        print(f"{drives} of {2 * DEPOTS * CUSTOMERS} drives {when}: ", end="")
        print(f"{time.perf_counter() - began:.2f} s, {peak_memory(resource.RUSAGE_SELF)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path)
    parser.add_argument("--copies", type=int)
    parser.add_argument("--out")
    parser.add_argument("--no-day", action="store_true")
    args = parser.parse_args()
    if args.copies:
        write_copies(args.extract, args.copies, args.out)
        return
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SDVRP_DATA_DIR"] = folder
        measure_build(args.extract)
        if not args.no_day:
            measure_day(day_at_buildings(args.extract))


if __name__ == "__main__":
    main()
