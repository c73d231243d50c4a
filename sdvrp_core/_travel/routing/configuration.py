"""Which server to ask: the operator's choice, never that of a file."""

import os

from sdvrp_core._travel.routing.osrm import OSRM
from sdvrp_core._travel.routing.server import RoutingError, Server
from sdvrp_core._travel.routing.valhalla import Valhalla

VARIABLES: dict[str, type[Server]] = {"SDVRP_OSRM_URL": OSRM, "SDVRP_VALHALLA_URL": Valhalla}


def configured_server() -> Server | None:
    urls = {name: url for name in VARIABLES if (url := os.environ.get(name, "").strip())}
    if not urls:
        return None
    if len(urls) > 1:
        raise RoutingError(f"is set twice, by {' and by '.join(urls)}")
    ((name, url),) = urls.items()
    if not url.lower().startswith(("http://", "https://")):
        raise RoutingError(f"has no valid address: {name} must start with http:// or https://")
    return VARIABLES[name](url)
