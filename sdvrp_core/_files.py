"""Where the product's files lie, the one folder that it writes to, and how it writes."""

import os
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA = APP_ROOT / "data"
_PAUSES = (0.02, 0.1, 0.3)  # seconds


def user_folder() -> Path:
    chosen = os.environ.get("SDVRP_DATA_DIR", "").strip()
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("sdvrp", False)


def write_whole(path: Path, data: bytes) -> None:
    """For this user's eyes only. An interrupted write leaves the earlier file as it was."""
    draft = _new_draft(path.parent)
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        for pause in _PAUSES:
            # Windows refuses while a virus scanner or an indexer has either file open.
            with suppress(PermissionError):
                draft.replace(path)
                return
            time.sleep(pause)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(folder: Path) -> None:
    """Raises OSError if not. On Windows `os.access` cannot tell."""
    _new_draft(folder).unlink()


def _new_draft(folder: Path) -> Path:
    # Not `tempfile`: on Windows it takes a refusal for a name in use, and tries two billion more.
    draft = folder / f"{uuid.uuid4().hex}.part"
    draft.touch(mode=0o600, exist_ok=False)
    return draft


def is_among(path: Path, others: Iterable[str | Path]) -> bool:
    """By the file itself, since on Windows and macOS names that differ in case are one file."""
    for other in others:
        with suppress(OSError):
            if path.samefile(other):
                return True
    return False
