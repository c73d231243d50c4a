"""What a study needs of the machines that it runs on."""

from typing import Any, Protocol

from sdvrp_core._studies.running.task import Task


class StudyError(ValueError):
    """The study cannot start or go on. The text is a whole message for the user."""


class Pool(Protocol):
    def slots(self) -> int:
        """How many tasks can run at once just now."""

    def submit(self, task: Task) -> Any:
        """Returns a future."""

    def answer(self, future: Any) -> bytes | None:
        """What run_task returned, or None while there is no answer."""

    def close(self) -> None: ...
