"""Where prepared roads are kept. A small file names the folder in use, and changes at a stroke."""

import datetime
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Literal

import msgspec
from filelock import FileLock, Timeout

from sdvrp_core._files import user_folder, write_whole
from sdvrp_core._travel.routing.router import RoutingError

PREPARE_AGAIN = "Prepare the roads again, on the dashboard's Roads page or with `sdvrp roads`."
_IN_USE = "in-use.json"


class RoadsError(Exception):
    """Roads cannot be prepared or removed. The text says why, and what to do."""


class Roads(msgspec.Struct, frozen=True, kw_only=True):
    format: Literal[1] = 1
    id: Annotated[str, msgspec.Meta(pattern="^[0-9a-f]{32}$")]
    name: str  # of the extract
    date: datetime.date  # when they were prepared
    size: int  # of the tiles, in bytes

    @property
    def folder(self) -> Path:
        return roads_folder() / self.id

    def __str__(self) -> str:
        return f"{self.name}, prepared on {self.date} ({megabytes(self.size)} on disk)"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.{0 if size >= 1e7 else 1}f} MB"


def roads_folder() -> Path:
    return user_folder().absolute() / "roads"


def tiles_in(folder: Path) -> list[Path]:
    return list(folder.rglob("*.gph"))


def prepared_roads() -> Roads | None:
    try:
        return msgspec.json.decode((roads_folder() / _IN_USE).read_bytes(), type=Roads)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, msgspec.DecodeError):
        reason = "The prepared roads are damaged, or come from a newer version of the planner"
        raise RoutingError(reason, PREPARE_AGAIN) from None


def is_whole(roads: Roads) -> bool:
    """Valhalla takes a lost tile for land without roads, and may crash on half of one."""
    try:
        return sum(tile.stat().st_size for tile in tiles_in(roads.folder)) == roads.size
    except OSError:
        return False


@contextmanager
def changing() -> Iterator[None]:
    """One change at a time. Whatever it, or one that was killed, leaves unused is deleted."""
    try:
        roads_folder().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        roads_folder().mkdir(exist_ok=True)
        with FileLock(roads_folder() / "lock", timeout=0):
            try:
                _sweep()
                yield
            finally:
                _sweep()
    except Timeout:
        raise RoadsError("Roads are being prepared already. Wait until that is done.") from None
    except OSError as error:
        raise RoadsError(f"{roads_folder()} cannot be written: {error.strerror}.") from error


def put_in_use(roads: Roads) -> None:
    for tile in tiles_in(roads.folder):  # on the disk before the earlier roads go
        with tile.open("rb+") as file:
            os.fsync(file.fileno())
    write_whole(roads_folder() / _IN_USE, msgspec.json.encode(roads))


def remove_roads() -> None:
    with changing():
        (roads_folder() / _IN_USE).unlink(missing_ok=True)


def _sweep() -> None:
    with suppress(RoutingError):  # then it is not known which folder is in use
        roads = prepared_roads()
        for folder in roads_folder().glob("[0-9a-f]" * 32):
            if roads is None or folder != roads.folder:
                shutil.rmtree(folder, ignore_errors=True)
