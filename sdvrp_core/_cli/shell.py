"""Do for every shell what Unix shells do: expand patterns, and let a reader stop reading."""

import argparse
import errno
import glob
import io
import os
import stat
import sys
from pathlib import Path
from typing import Any

from sdvrp_core._cli.console import UsageError


def expand_paths(args: argparse.Namespace) -> None:
    """PowerShell and cmd pass `day0?.xlsx` and `~` on as they were typed."""
    for option, value in vars(args).items():
        if option == "files":
            args.files = [path for pattern in value for path in _matches(_at_home(pattern))]
        elif option == "out":
            args.out = [Path(_at_home(path)) for path in value]
        elif isinstance(value, Path) or (option == "plan" and value):
            setattr(args, option, type(value)(_at_home(value)))


def _at_home(path: str | Path) -> str:
    # Unlike Path's, these two raise nothing for `~$day.xlsx` or for a name that Windows forbids.
    return str(path) if os.path.lexists(path) else os.path.expanduser(path)  # noqa: PTH111


def _matches(pattern: str) -> list[str]:
    if os.path.lexists(pattern) or glob.escape(pattern) == pattern:
        return [pattern]
    # Brackets are more often part of a name, as in `orders[1].xlsx`, than a range.
    for reading in (pattern.replace("[", "[[]"), pattern):
        found = sorted(glob.glob(reading))  # noqa: PTH207
        # Excel keeps a hidden `~$day.xlsx` beside a workbook that is open.
        if found := [path for path in found if not Path(path).name.startswith("~$")]:
            return found
    raise UsageError(f"There is no file that matches {pattern}. Check the name and the folder.")


class Pipe(io.FileIO):
    """Drops what nobody reads any more, so that `plan --out a.pdf | more` still writes its file."""

    def write(self, data: Any) -> int:
        try:
            return os.write(self.fileno(), data)
        except OSError as error:
            if error.errno not in (errno.EPIPE, errno.EINVAL):  # the second on Windows
                raise
            return len(data)


def prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if not isinstance(stream, io.TextIOWrapper):
            continue
        # A console in a legacy code page cannot show every customer's name.
        stream.reconfigure(errors="replace")
        original = stream is getattr(sys, f"__{name}__")
        if original and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode):
            pipe = io.BufferedWriter(Pipe(stream.fileno(), "w", closefd=False))
            text = io.TextIOWrapper(pipe, stream.encoding, "replace", line_buffering=True)
            setattr(sys, name, text)
