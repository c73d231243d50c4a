"""What the planner asks about roads, whoever answers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple, Protocol

from sdvrp_core._travel.geometry import Point

FARTHEST_SNAP_METRES = 2000


class RoutingError(Exception):
    """There are no road times. The text says why, as a sentence without its full stop."""

    def __init__(self, reason: str, remedy: str = "") -> None:
        super().__init__(reason)
        self.remedy = remedy  # empty for a server, which may simply come back


class PointsRefusedError(Exception):
    """The router works, but not for this many points, or for one of them."""


class RoadTime(NamedTuple):
    minutes: float
    km: float


Matrix = list[list[RoadTime | None]]  # by source and target; None: no road found


class Backend(Protocol):
    """Takes the requests: a server, or Valhalla within this process."""

    key: str  # the same for the same roads
    title: str  # for users: "the routing server"
    off_map_remedy: str

    def exchange(self, path: str, body: dict[str, Any] | None) -> tuple[int, Any]:
        """The HTTP status, and the answer's JSON or None."""

    def failure(self, what: str) -> RoutingError:
        """`what` follows the title: "answered with the error 503"."""


class Router(ABC):
    """Speaks one routing engine's language, for one day's questions."""

    most_points: ClassVar[int] = 100  # sources and targets in one request
    most_sources: ClassVar[int] = 20

    def __init__(self, backend: Backend) -> None:
        self.backend = backend

    @property
    def key(self) -> str:
        """Holds all that the answers depend on."""
        return self.backend.key

    @property
    def vehicle(self) -> str:
        """For users: " for a truck of 40 t". Empty where the server decides."""
        return ""

    @abstractmethod
    def metres_off_road(self, points: Sequence[Point]) -> list[float | None]:
        """How far each point is moved to reach a road; None if there is none."""

    @abstractmethod
    def matrix(self, sources: Sequence[Point], targets: Sequence[Point]) -> Matrix: ...

    def second_try(self, origin: Point, destination: Point) -> RoadTime | None:
        """For a drive that the matrix did not find."""
        return None

    @abstractmethod
    def polyline(self, origin: Point, destination: Point) -> str:
        """The road, as an encoded polyline with six decimals."""

    @abstractmethod
    def is_refusal(self, answer: dict[str, Any]) -> bool:
        """Whether this error is about the points, so that fewer of them may succeed."""

    def ask(self, path: str, body: dict[str, Any] | None = None) -> Any:
        status, answer = self.backend.exchange(path, body)
        if status == 200 and answer is not None:
            return answer
        if status == 400 and isinstance(answer, dict) and self.is_refusal(answer):
            raise PointsRefusedError
        if status == 200:
            raise self.foreign_answer()
        raise self.backend.failure(f"answered with the error {status}")

    def foreign_answer(self) -> RoutingError:
        return self.backend.failure(f"gave an answer that is not {type(self).__name__}'s")
