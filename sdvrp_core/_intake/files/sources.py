"""A file by its name and its bytes, whether it comes from a disk, an upload or the clipboard."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from sdvrp_core._intake import limits
from sdvrp_core._intake.problems import RefusedError


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes = field(repr=False)


File = str | os.PathLike[str] | Source


def pasted(text: str, name: str = "Pasted rows") -> Source:
    """Rows copied from a spreadsheet, with their header."""
    return Source(name, text.encode("utf-8-sig", errors="replace"))


def name_of(file: File) -> str:
    return file.name if isinstance(file, Source) else Path(file).name or str(file)


def bytes_of(file: File) -> bytes:
    data = file.data if isinstance(file, Source) else _from_disk(Path(file))
    if len(data) > limits.FILE_BYTES:
        raise RefusedError(
            f"It is larger than the limit of {limits.FILE_BYTES // limits.MB} MB. Save only the "
            "day's tables in a new file."
        )
    if not data.strip():
        raise RefusedError("The file is empty. Save or export it again.")
    return data


def _from_disk(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise RefusedError("This is a folder. Name the files in it.")
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise RefusedError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        raise RefusedError(
            f"It cannot be opened ({error.strerror}). Close it in other programs and try again."
        ) from None
