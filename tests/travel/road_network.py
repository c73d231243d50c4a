"""A synthetic road network, as an OpenStreetMap extract.

A grid of 9 x 9 junctions, 0.01 degrees apart, starts at 47/8, with a limit of 50 km/h. East of it
lies an island with a grid of its own and no bridge. Dead ends leave the grid to the west, each
through a street with a restriction. Far to the north runs a motorway, beside a slower road.
"""

from itertools import count

import osmium

SIZE = 9
ISLAND_LON = 8.2
DEAD_END_LON = 7.93
DEAD_ENDS = {  # by latitude
    47.0: {"access": "destination"},
    47.02: {"maxweight": "30"},
    47.04: {"maxheight": "3.5"},
    47.06: {"maxwidth": "2.3"},
    47.08: {"maxlength": "12"},
}
MOTORWAY = (49.0, 8.0), (49.0, 9.0555)  # 77 km


def streets():
    main = {"highway": "primary", "maxspeed": "50"}
    for west in (8.0, ISLAND_LON):
        for n in range(SIZE):
            yield main, [(47 + n / 100, west + k / 100) for k in range(SIZE)]
            yield main, [(47 + k / 100, west + n / 100) for k in range(SIZE)]
    for lat, restriction in DEAD_ENDS.items():
        for n in range(30):
            tags = main | restriction if 14 <= n < 16 else main
            yield tags, [(lat, 8 - n / 400), (lat, 8 - (n + 1) / 400)]
    (lat, west), (_, east) = MOTORWAY
    line = [(lat, west + (east - west) * n / 20) for n in range(21)]
    motorway = {"highway": "motorway", "maxspeed": "120", "oneway": "no"}
    yield motorway, line
    beside = [line[0], *((lat + 0.01, lon) for _, lon in line[1:-1]), line[-1]]
    yield {"highway": "trunk", "maxspeed": "60"}, beside
    yield main, [(lat, west - 0.01), line[0]]
    yield main, [line[-1], (lat, east + 0.01)]


def write_network(path, ways=None):
    ways = [
        (tags, [(round(lon, 6), round(lat, 6)) for lat, lon in line])
        for tags, line in (streets() if ways is None else ways)
    ]
    ids = dict(zip(dict.fromkeys(at for _, line in ways for at in line), count(1), strict=False))
    with osmium.SimpleWriter(str(path)) as writer:
        for position, number in ids.items():
            writer.add_node(osmium.osm.mutable.Node(id=number, location=position))
        for number, (tags, line) in enumerate(ways, 1):
            nodes = [ids[position] for position in line]
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=nodes, tags=tags))
    return path
