"""Prepare an extract, in a folder of its own that is put in use only once it is whole."""

import datetime
import os
import re
import shutil
import subprocess
import threading
import time
import uuid
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import BinaryIO, NamedTuple

from sdvrp_core._travel.extract import store
from sdvrp_core._travel.extract.engine import what_is_lacking, write_configuration
from sdvrp_core._travel.extract.store import Roads, RoadsError, megabytes

WHERE_FROM = "download.geofabrik.de"
DISK_FACTOR = 10  # free space that a build needs, as a multiple of the extract's size
_COPY, _CONFIGURATION = "extract.osm.pbf", "valhalla.json"


class Step(NamedTuple):
    doing: str
    before: float  # the share of the time that has passed when it begins, roughly
    first: str  # of the stages of valhalla_build_tiles
    last: str


STEPS = (
    Step("reading roads", 0, "initialize", "parseways"),
    Step("reading junctions and turn bans", 0.33, "parserelations", "buildareas"),
    Step("joining the roads", 0.6, "constructedges", "build"),
    Step("working out speeds", 0.7, "enhance", "filter"),
    Step("finding through routes", 0.8, "transit", "cleanup"),
)
_NO_ROADS = "holds no roads. Take a whole region's extract."
# What Valhalla's last words mean.
_CAUSES = {
    "pbf error|uncompress|end of buffer": "The file is damaged or cut off. Download it again.",
    "no space left": "The disk is full. Make room, or take a smaller region.",
    "bad_alloc": "The memory ran out. Close other programs, or take a smaller region.",
}


class BuildProgress(NamedTuple):
    share: float
    step: str
    elapsed: float  # seconds

    def __str__(self) -> str:
        return f"{self.step}, {time_taken(self.elapsed)} so far"


def time_taken(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"


def prepare_roads(extract: Path | BinaryIO, watch: Callable[[BuildProgress], None]) -> Roads:
    """`watch` is called several times a second, and stops the build by raising."""
    if lacking := what_is_lacking():
        raise RoadsError(lacking)
    name, began = Path(extract.name).name, time.monotonic()
    with _opened(extract) as source, store.changing():
        folder = store.roads_folder() / uuid.uuid4().hex
        folder.mkdir()
        _copy(source, name, folder)
        write_configuration(folder / _CONFIGURATION, folder, logged=True)
        for number, step in enumerate(STEPS, 1):
            text = f"Step {number} of {len(STEPS)}: {step.doing}"
            with closing(_running(step, name, folder)) as ticks:
                for _ in ticks:
                    watch(BuildProgress(step.before, text, time.monotonic() - began))
            if (ways := folder / "ways.bin").exists() and not ways.stat().st_size:
                raise RoadsError(f"{name} {_NO_ROADS}")  # on which a later step would crash
        for used_up in (_COPY, _CONFIGURATION):
            (folder / used_up).unlink()
        size = sum(tile.stat().st_size for tile in store.tiles_in(folder))
        if not size:
            raise RoadsError(f"{name} {_NO_ROADS}")
        roads = Roads(id=folder.name, name=name, date=datetime.date.today(), size=size)
        store.put_in_use(roads)
    return roads


def _opened(extract: Path | BinaryIO) -> BinaryIO:
    try:
        return extract.open("rb") if isinstance(extract, Path) else extract
    except OSError as error:
        raise RoadsError(f"{extract} cannot be read: {error.strerror}.") from error


def _copy(source: BinaryIO, name: str, folder: Path) -> None:
    """Valhalla reads it many times, and would split a path at its commas."""
    if b"OSMHeader" not in source.read(64):
        raise RoadsError(
            f"{name} is not an OpenStreetMap extract in the PBF format. Download your region's "
            f"file that ends in .osm.pbf, for instance from {WHERE_FROM}."
        )
    needed = DISK_FACTOR * source.seek(0, os.SEEK_END)
    if (free := shutil.disk_usage(folder).free) < needed:
        raise RoadsError(
            f"Preparing {name} needs about {megabytes(needed)} in {folder.parent}, where "
            f"{megabytes(free)} are free. Make room, or take a smaller region."
        )
    source.seek(0)
    with (folder / _COPY).open("wb") as copy:
        shutil.copyfileobj(source, copy)


def _running(step: Step, name: str, folder: Path) -> Generator[None, None, None]:
    """Yields while the step runs. Closing it ends the program."""
    import valhalla

    package = Path(valhalla.__file__).parent
    program = package / "bin" / "valhalla_build_tiles"
    # Windows finds the program's libraries on the PATH only.
    path = os.pathsep.join([str(package.parent / "pyvalhalla.libs"), os.environ.get("PATH", "")])
    try:
        process = subprocess.Popen(
            [program, "-c", _CONFIGURATION, "-s", step.first, "-e", step.last, _COPY],
            cwd=folder,
            env=os.environ | {"PATH": path},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,  # so that it also ends, at its next line, if we are killed
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise RoadsError(f"{program} cannot be started: {error.strerror}.") from error
    with process:
        last: deque[str] = deque(maxlen=3)
        reader = threading.Thread(target=last.extend, args=(process.stdout,), daemon=True)
        reader.start()
        try:
            while True:
                yield
                reader.join(0.2)
                if not reader.is_alive():
                    break
            status = process.wait()
        finally:
            process.kill()
            reader.join()
    if status:
        raise RoadsError(f"{name} could not be prepared. {_cause(step, status, last)}")


def _cause(step: Step, status: int, last_lines: Sequence[str]) -> str:
    said = " ".join("".join(last_lines).split())
    for pattern, cause in _CAUSES.items():
        if re.search(pattern, said, re.IGNORECASE):
            return cause
    return (
        f"Valhalla ended with the status {status} while {step.doing}. If memory or disk space ran "
        f"out, take a smaller region. Its last words: {said[-300:] or 'none'}"
    )
