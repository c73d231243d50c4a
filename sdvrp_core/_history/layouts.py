"""The team's mappings and answers, kept by the layout of the files that they were given for."""

import json
import threading
from collections.abc import Mapping
from typing import Any

from sdvrp_core._files import user_folder, write_whole
from sdvrp_core._history.errors import StoreError

FILE_NAME = "layouts.json"
_FORMAT = 1
_MOST = 200  # the ones changed longest ago go first
_turn = threading.Lock()


def remembered_layouts() -> dict[str, Any]:
    """Empty if the file cannot be read: the questions are then asked again."""
    try:
        return _read()
    except (OSError, ValueError):
        return {}


def remember_layouts(changed: Mapping[str, Any]) -> None:
    path = user_folder() / FILE_NAME
    try:
        with _turn:
            others = [(key, choice) for key, choice in _read().items() if key not in changed]
            layouts = dict([*others, *changed.items()][-_MOST:])
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_whole(path, json.dumps({"format": _FORMAT, "layouts": layouts}).encode())
    except (OSError, ValueError) as error:
        raise StoreError(
            f"Your choice holds for now, but cannot be remembered in {path} "
            f"({getattr(error, 'strerror', error)}). Check its permissions, or delete it."
        ) from error


def _read() -> dict[str, Any]:
    try:
        document = json.loads((user_folder() / FILE_NAME).read_bytes())
    except FileNotFoundError:
        return {}
    match document:
        case {"format": 1, "layouts": dict(layouts)} if all(map(_is_choice, layouts.values())):
            return layouts
    raise ValueError("it is damaged, or from a newer version")


def _is_choice(choice: object) -> bool:
    match choice:
        case {"table": _, "columns": dict(), "units": dict()}:
            return True
    return False
