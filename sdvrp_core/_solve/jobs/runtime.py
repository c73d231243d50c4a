"""Whether this computer has the system libraries that the search needs."""

import ctypes
import importlib
import sys

NO_RUNTIME = (
    "Planning needs Microsoft's C++ runtime, which this computer lacks. Install the Visual C++ "
    "Redistributable from https://aka.ms/vs/17/release/vc_redist.x64.exe, then start sdvrp again."
)


def missing_runtime() -> str | None:
    """Numba's Windows wheels need a library that neither they nor Python bring along."""
    if sys.platform == "win32":
        try:
            ctypes.CDLL("msvcp140.dll")
        except OSError:
            try:
                importlib.import_module("numba")  # slow, but it may have found a copy elsewhere
            except (ImportError, OSError):
                return NO_RUNTIME
    return None
