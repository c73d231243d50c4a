"""The trips as GeoJSON (RFC 7946): a line for each drive, and a point for each place."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock
from sdvrp_core._present.legs import Point, coordinates, leg_line, plan_legs
from sdvrp_core._present.theme import truck_colours
from sdvrp_core._present.words.certainty import status_words
from sdvrp_core._present.words.names import plan_keys


def write(plans: Sequence[Plan], _: Tradeoff | None) -> bytes:
    features = [feature for drives in map(_drives, plan_keys(plans), plans) for feature in drives]
    collection = {"type": "FeatureCollection", "features": [*features, *_places(plans)]}
    return json.dumps(collection, ensure_ascii=False).encode()


def _drives(name: str, plan: Plan) -> Iterator[dict[str, Any]]:
    places, colours, status = coordinates(plan.day), truck_colours(plan.day), status_words(plan)
    for leg in plan_legs(plan):
        trip, order = leg.trip, plan.day.order_by_name[leg.trip.order]
        properties = {
            "kind": "loaded" if leg.loaded else "empty",
            "plan": name,
            "status": status,
            "truck": trip.truck,
            "position": trip.position,
            "order": trip.order,
            "customer": order.customer,
            "product": order.product or None,
            "from": leg.origin,
            "to": leg.destination,
            "load_kg": trip.load_kg if leg.loaded else 0,
            "load_at": clock(trip.load_at),
            "unload_at": clock(trip.unload_at),
            "minutes": leg.minutes,
            "km": leg.km,
            "km_estimated": leg.km_estimated,
            "stroke": colours[trip.truck],
        }
        # A drive without coordinates is kept, as a feature with no geometry.
        line = leg_line(leg, places)
        geometry = line and {"type": "LineString", "coordinates": [point[::-1] for point in line]}
        yield {"type": "Feature", "geometry": geometry, "properties": properties}


def _places(plans: Sequence[Plan]) -> Iterator[dict[str, Any]]:
    found: dict[tuple[str, Point], str] = {}
    for plan in plans:
        kinds = {order.customer: "customer" for order in plan.day.orders}
        kinds |= {depot.depot: depot.kind for depot in plan.day.depots}
        found |= {(n, at): kinds[n] for n, at in coordinates(plan.day).items() if n in kinds}
    for (name, at), kind in found.items():
        geometry = {"type": "Point", "coordinates": at[::-1]}
        yield {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, "name": name}}
