"""How a routing server is reached."""

import ipaddress
import time
from typing import Any
from urllib.parse import urlsplit

from sdvrp_core._travel.routing.router import RoutingError

CONNECT_SECONDS = 3.0
ANSWER_SECONDS = 20.0
TOTAL_SECONDS = 300.0  # for all requests about one day
SILENT_SECONDS = 30.0  # after a time-out, further days do not wait for it again

_silent_until: dict[str, float] = {}


class Server:
    """A connection for one day's questions."""

    title = "the routing server"
    off_map_remedy = "Check its position, or give its times in the Travel table."

    def __init__(self, url: str) -> None:
        self.key = self._url = url.rstrip("/")
        self._deadline = time.monotonic() + TOTAL_SECONDS

    def failure(self, what: str) -> RoutingError:
        return RoutingError(f"The routing server {what}")

    def exchange(self, path: str, body: dict[str, Any] | None) -> tuple[int, Any]:
        # Imported here, since most users have no server. Its errors quote the address, which may
        # hold a password, so they are not passed on.
        import requests

        now = time.monotonic()
        if now > self._deadline or now < _silent_until.get(self._url, 0):
            raise self.failure("does not answer in time")
        try:
            host = urlsplit(self._url).hostname or ""
            response = requests.request(
                "GET" if body is None else "POST",
                self._url + path,
                json=body,
                timeout=(CONNECT_SECONDS, ANSWER_SECONDS),
                allow_redirects=False,
                # To a proxy, loopback is the proxy's own machine.
                proxies={"no_proxy": host} if _is_loopback(host) else None,
            )
        except requests.Timeout:
            _silent_until[self._url] = time.monotonic() + SILENT_SECONDS
            raise self.failure("does not answer in time") from None
        except (requests.RequestException, ValueError):
            raise self.failure("cannot be reached") from None
        try:
            return response.status_code, response.json()
        except ValueError:
            return response.status_code, None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
