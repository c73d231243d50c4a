"""Build base_map.json.gz; the README beside it says from what."""

import argparse
import gzip
import json
import math
from itertools import accumulate, pairwise
from pathlib import Path

TARGET = Path(__file__).parent / "base_map.json.gz"
STEPS_PER_DEGREE = 1000


def in_europe(lon, lat):
    return -11 <= lon <= 32 and 35 <= lat <= 71


def country_outlines(path):
    """The outer ring of every polygon in a TopoJSON file, as (lon, lat) points."""
    topology = json.loads(path.read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]

    def decode(arc, axis):
        return [n * scale[axis] + shift[axis] for n in accumulate(point[axis] for point in arc)]

    arcs = [list(zip(decode(arc, 0), decode(arc, 1), strict=True)) for arc in topology["arcs"]]
    for country in topology["objects"]["countries"]["geometries"]:
        polygons = [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]
        for outer, *_ in polygons:
            ring = [point for n in outer for point in (arcs[n] if n >= 0 else arcs[~n][::-1])]
            yield unwrapped(ring)


def unwrapped(ring):
    """A ring that crosses the date line would otherwise be drawn around the world."""
    if any(abs(a[0] - b[0]) > 180 for a, b in pairwise(ring)):
        return [(lon % 360, lat) for lon, lat in ring]
    return ring


def square_km(ring):
    twice = sum(a[0] * b[1] - b[0] * a[1] for a, b in pairwise(ring))
    return abs(twice) / 2 * 111**2 * math.cos(math.radians(ring[0][1]))


def lakes(path):
    for outer, *_ in json.loads(path.read_text(encoding="utf-8"))["geometries"][0]["coordinates"]:
        lon, lat = outer[0]
        if in_europe(lon, lat) and square_km(outer) >= (20 if lat < 56 else 60):
            yield outer
        elif square_km(outer) >= 400:
            yield [*outer[:: 1 + len(outer) // 150], outer[0]]


def towns(path):
    rows = json.loads(path.read_text(encoding="utf-8")).values()
    for row in sorted(rows, key=lambda row: -row["population"]):
        lon, lat = row["longitude"], row["latitude"]
        is_district = any(mark.isdigit() or mark == "(" for mark in row["name"])
        if not is_district and row["population"] >= (5000 if in_europe(lon, lat) else 50_000):
            yield [round(lat, 3), round(lon, 3), row["name"]]


def packed(ring):
    """South, west, north and east, then the steps from point to point in latitude and longitude."""
    lons, lats = ([round(point[axis] * STEPS_PER_DEGREE) for point in ring] for axis in (0, 1))
    steps = [[b - a for a, b in pairwise([0, *values])] for values in (lats, lons)]
    return [min(lats), min(lons), max(lats), max(lons), *steps]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for source in ("countries_10m", "countries_50m", "lakes", "towns"):
        parser.add_argument(source, type=Path)
    files = parser.parse_args()

    def is_european(ring):
        return any(in_europe(*point) for point in ring)

    land = [ring for ring in country_outlines(files.countries_10m) if is_european(ring)]
    land += [ring for ring in country_outlines(files.countries_50m) if not is_european(ring)]
    content = {
        "format": 1,
        "steps_per_degree": STEPS_PER_DEGREE,
        "land": [packed(ring) for ring in land],
        "lakes": [packed(ring) for ring in lakes(files.lakes)],
        "towns": list(towns(files.towns)),
    }
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    TARGET.write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
