"""Who is asked about roads. That is the operator's choice, never that of a file."""

import os
from contextlib import suppress

from sdvrp_core._domain.settings import Settings
from sdvrp_core._travel.extract.engine import Engine, what_is_lacking
from sdvrp_core._travel.extract.store import prepared_roads
from sdvrp_core._travel.routing.osrm import OSRM
from sdvrp_core._travel.routing.router import Router, RoutingError
from sdvrp_core._travel.routing.server import Server
from sdvrp_core._travel.routing.valhalla import Valhalla

VARIABLES = OSRM_URL, VALHALLA_URL = "SDVRP_OSRM_URL", "SDVRP_VALHALLA_URL"


def server_urls() -> dict[str, str]:
    return {name: url for name in VARIABLES if (url := os.environ.get(name, "").strip())}


def chosen_router(settings: Settings) -> Router | None:
    """A server if one is set, or else the prepared roads."""
    if not (urls := server_urls()):
        roads = prepared_roads()
        return Valhalla(Engine(roads), settings) if roads else None
    name, url = next(iter(urls.items()))
    server = Server(url)
    if len(urls) > 1:
        raise server.failure(f"is set twice, by {' and by '.join(urls)}")
    if not url.lower().startswith(("http://", "https://")):
        raise server.failure(f"has no valid address: {name} must start with http:// or https://")
    return OSRM(server) if name == OSRM_URL else Valhalla(server, settings)


def source_of_times() -> str:
    """Where the times come from that the Travel table lacks, for users."""
    try:
        roads = prepared_roads()
    except RoutingError as error:
        return f"{error}. {error.remedy}"
    if urls := server_urls():
        idle = f" The roads of {roads} are used once it is unset." if roads else ""
        return f"Road times come from the routing server in {' and '.join(urls)}.{idle}"
    if roads is None:
        return "No roads are prepared, so travel times are estimated from straight lines."
    if what_is_lacking():
        return f"The roads of {roads} cannot be used in this installation."
    return f"Road times come from {roads}."


def how_to_get_roads() -> str:
    """One line for wherever the estimate is in use; empty if the operator has seen to roads."""
    with suppress(RoutingError):
        if not server_urls() and prepared_roads() is None:
            return (
                "For real road times, prepare a map of your region once: on the dashboard's Roads "
                "page, or with “sdvrp roads REGION.osm.pbf”."
            )
    return ""
