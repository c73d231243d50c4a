"""Build base_map.json.gz; the README beside it says from what."""

import argparse
import gzip
import json
import math
from itertools import accumulate, pairwise
from pathlib import Path

TARGET = Path(__file__).parent / "base_map.json.gz"
STEPS_PER_DEGREE = 1000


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
        # The far north is strewn with lakes, and has few customers.
        if square_km(outer) >= (20 if outer[0][1] < 56 else 60):
            yield outer


def packed(ring):
    """South, west, north and east, then the steps from point to point in latitude and longitude."""
    lons, lats = ([round(point[axis] * STEPS_PER_DEGREE) for point in ring] for axis in (0, 1))
    steps = [[b - a for a, b in pairwise([0, *values])] for values in (lats, lons)]
    return [min(lats), min(lons), max(lats), max(lons), *steps]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for source in ("countries", "lakes"):
        parser.add_argument(source, type=Path)
    files = parser.parse_args()
    content = {
        "format": 1,
        "steps_per_degree": STEPS_PER_DEGREE,
        "land": [packed(ring) for ring in country_outlines(files.countries)],
        "lakes": [packed(ring) for ring in lakes(files.lakes)],
    }
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    TARGET.write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
