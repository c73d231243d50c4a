"""Valhalla within this process, from the optional package pyvalhalla."""

import copy
import json
import sys
import tempfile
from functools import cached_property
from pathlib import Path
from typing import Any

from sdvrp_core._travel.extract.store import PREPARE_AGAIN, Roads, is_whole, prepared_roads
from sdvrp_core._travel.routing.router import RoutingError

TILE_CACHE_BYTES = 300_000_000
_ACTIONS = {"/locate": "locate", "/sources_to_targets": "matrix", "/route": "route"}


def what_is_lacking() -> str | None:
    """Why roads cannot be used in this installation, and what to do."""
    install = 'install the planner with its extra: pip install -c constraints.txt ".[roads]".'
    if sys.version_info < (3, 12):
        version = ".".join(map(str, sys.version_info[:2]))
        return (
            f"Real roads need Python 3.12 or later, and this is {version}. With a newer Python, "
            f"{install}"
        )
    try:
        import valhalla  # noqa: F401
    except ModuleNotFoundError:
        return f"Real roads need Valhalla, a routing program. To get it, {install}"
    except ImportError as error:
        return f"Valhalla, the routing program, does not load ({error}). Once more, {install}"
    return None


def write_configuration(path: Path, tiles: Path, *, logged: bool = False) -> Path:
    """Valhalla's defaults, but with no file outside `tiles`."""
    import valhalla

    config = copy.deepcopy(valhalla.get_config(tile_extract="", tile_dir=tiles))
    del config["statsd"], config["additional_data"]["elevation"]
    graph = config["mjolnir"]
    for name in ("admin", "landmarks", "timezone", "traffic_extract", "transit_dir"):
        del graph[name]
    graph["max_cache_size"] = TILE_CACHE_BYTES
    config["logging"] |= {"type": "std_out" if logged else "", "color": False}
    path.write_text(json.dumps(config), encoding="ascii")
    return path


class Engine:
    """Answers one day's questions as a Valhalla server would. Not for two threads at once."""

    off_map_remedy = (
        "Check its position, prepare a region that includes it, or give its times in the Travel "
        "table."
    )

    def __init__(self, roads: Roads) -> None:
        if lacking := what_is_lacking():
            raise RoutingError(f"The roads of {roads.name} cannot be used here", lacking)
        self._roads = roads
        self.key = roads.id
        self.title = f"the map {roads.name}"

    def failure(self, what: str) -> RoutingError:
        return RoutingError(f"The map {self._roads.name} {what}", PREPARE_AGAIN)

    def exchange(self, path: str, body: dict[str, Any] | None) -> tuple[int, Any]:
        from valhalla import ValhallaError

        try:
            answer = 200, json.loads(getattr(self._actor, _ACTIONS[path])(json.dumps(body)))
        except ValhallaError as error:
            answer = error.http_code, {"error_code": error.code}
        except (RuntimeError, OSError) as error:
            raise self.failure(f"cannot be read ({error})") from error
        if prepared_roads() != self._roads:  # tiles may have gone halfway through
            raise RoutingError("The roads were replaced just now", "Read the day again.")
        return answer

    @cached_property
    def _actor(self) -> Any:
        from valhalla import Actor

        if not is_whole(self._roads):
            raise self.failure("is damaged")
        # Given a dict, Actor leaves a temporary file behind each time.
        with tempfile.TemporaryDirectory() as folder:
            return Actor(write_configuration(Path(folder, "valhalla.json"), self._roads.folder))
