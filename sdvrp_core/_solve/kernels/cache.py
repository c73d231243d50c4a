"""Where compiled kernels are kept between runs."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from sdvrp_core._domain import clock, limits
from sdvrp_core._files import check_writable


@cache
def cache_folder() -> Path:
    """A writable folder named after the kernels' source.

    It lies outside the package, which may be read-only. Numba notices a change only in the file
    of the function that it loads, not in those of the functions called; hence the name.
    """
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {__file__}".encode())
    kernels = sorted(Path(__file__).parent.rglob("*.py"))
    for source in [*kernels, Path(clock.__file__), Path(limits.__file__)]:
        digest.update(source.read_bytes())
    name = f"kernels-{digest.hexdigest()[:16]}"
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    for root in (Path(chosen) if chosen else user_cache_path("sdvrp"), _private_temp()):
        try:
            (root / name).mkdir(parents=True, exist_ok=True, mode=0o700)
            check_writable(root / name)
        except OSError:
            continue
        if not hasattr(os, "getuid") or (root / name).stat().st_uid == os.getuid():
            return root / name
    return Path(tempfile.mkdtemp(prefix="sdvrp-"))


def _private_temp() -> Path:
    user = hashlib.sha256(os.path.expanduser("~").encode()).hexdigest()[:8]  # noqa: PTH111
    return Path(tempfile.gettempdir()) / f"sdvrp-{user}"


def is_compiled() -> bool:
    """As the last process to load the kernels found. Asking numba would mean importing it."""
    return (cache_folder() / "ready").exists()


def mark_compiled(ready: bool) -> None:
    marker = cache_folder() / "ready"
    with suppress(OSError):
        if ready:
            marker.touch()
        else:
            marker.unlink()
