"""What the planner asks of a routing server, and how it reaches one."""

import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

from sdvrp_core._travel.geometry import Point

FARTHEST_SNAP_METRES = 2000
CONNECT_SECONDS = 3.0
ANSWER_SECONDS = 20.0
TOTAL_SECONDS = 300.0  # for all requests about one day
SILENT_SECONDS = 30.0  # after a time-out, further days do not wait for it again

_silent_until: dict[str, float] = {}


class RoutingError(Exception):
    """The server cannot be used. The text completes "The routing server ..."."""


class PointsRefusedError(Exception):
    """The server works, but not for this many points, or for one of them."""


class RoadTime(NamedTuple):
    minutes: float
    km: float


Matrix = list[list[RoadTime | None]]  # by source and target; None: no road


class Server(ABC):
    """A connection for one day's questions."""

    most_points: ClassVar[int] = 100  # sources and targets in one request
    most_sources: ClassVar[int] = 20

    def __init__(self, url: str) -> None:
        self.url = url.rstrip("/")
        self._deadline = time.monotonic() + TOTAL_SECONDS

    @abstractmethod
    def metres_off_road(self, points: Sequence[Point]) -> list[float | None]:
        """How far the server moves each point to reach a road; None if it finds none."""

    @abstractmethod
    def matrix(self, sources: Sequence[Point], targets: Sequence[Point]) -> Matrix: ...

    @abstractmethod
    def polyline(self, origin: Point, destination: Point) -> str:
        """The road, as an encoded polyline with six decimals."""

    @abstractmethod
    def is_refusal(self, answer: dict[str, Any]) -> bool:
        """Whether this error is about the points, so that fewer of them may succeed."""

    def ask(self, path: str, body: dict[str, Any] | None = None) -> Any:
        status, answer = self._exchange(path, body)
        if status == 200 and answer is not None:
            return answer
        if status == 400 and isinstance(answer, dict) and self.is_refusal(answer):
            raise PointsRefusedError
        if status == 200:
            raise self.foreign_answer()
        raise RoutingError(f"answered with the error {status}")

    def foreign_answer(self) -> RoutingError:
        return RoutingError(f"gave an answer that is not {type(self).__name__}'s")

    def _exchange(self, path: str, body: dict[str, Any] | None) -> tuple[int, Any]:
        # Imported here, since most users have no server. Its errors quote the address, which may
        # hold a password, so they are not passed on.
        import requests

        now = time.monotonic()
        if now > self._deadline or now < _silent_until.get(self.url, 0):
            raise RoutingError("does not answer in time")
        try:
            response = requests.request(
                "GET" if body is None else "POST",
                self.url + path,
                json=body,
                timeout=(CONNECT_SECONDS, ANSWER_SECONDS),
                allow_redirects=False,
            )
        except requests.Timeout:
            _silent_until[self.url] = time.monotonic() + SILENT_SECONDS
            raise RoutingError("does not answer in time") from None
        except (requests.RequestException, ValueError):
            raise RoutingError("cannot be reached") from None
        try:
            return response.status_code, response.json()
        except ValueError:
            return response.status_code, None
