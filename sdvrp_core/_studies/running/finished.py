"""Finished tasks on disk, a small file each, so that a study resumes where it stopped."""

import time
from contextlib import suppress
from pathlib import Path

import msgspec

from sdvrp_core._files import user_folder, write_whole
from sdvrp_core._studies.results import DayResult

FOLDER_NAME = "study-results-1"  # the number is the format's version
KEEP_SECONDS = 30 * 24 * 3600


class Finished:
    """A file is named by a hash of the whole day, so only who has the day can find its result."""

    def __init__(self) -> None:
        self.folder: Path = user_folder() / FOLDER_NAME

    def get(self, key: str) -> DayResult | None:
        try:
            return msgspec.json.decode((self.folder / f"{key}.json").read_bytes(), type=DayResult)
        except (OSError, msgspec.DecodeError):
            return None

    def put(self, key: str, result: DayResult) -> bool:
        """False if it could not be written."""
        try:
            self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.folder.mkdir(mode=0o700, exist_ok=True)
            write_whole(self.folder / f"{key}.json", msgspec.json.encode(result))
        except OSError:
            return False
        return True

    def prune(self) -> None:
        with suppress(OSError):
            for file in self.folder.iterdir():
                if file.stat().st_mtime < time.time() - KEEP_SECONDS:
                    file.unlink()
