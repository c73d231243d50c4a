"""Worker processes that behave alike on Linux, macOS and Windows."""

import os
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from typing import IO, Any

_CREATE_NEW_PROCESS_GROUP = 0x200  # `subprocess` has the name on Windows only
_ENVIRONMENT = {
    **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"),
    # These compiler passes only make compiling the kernels slower.
    "NUMBA_OPT": "1",
    "NUMBA_LOOP_VECTORIZE": "0",
    # On Windows, SCIP's Fortran runtime would abort the process on a console's Ctrl-C or Break.
    "FOR_DISABLE_CONSOLE_CTRL_HANDLER": "1",
    "PYTHONIOENCODING": "utf-8",
}


def worker_command(module: str) -> list[str]:
    """`-m`, not multiprocessing: a spawned child would run the dashboard's script again."""
    return [sys.executable, "-P", "-X", "faulthandler", "-m", module]


def start_worker(command: Sequence[str], *, stderr: int | None = None) -> subprocess.Popen[bytes]:
    """Ctrl-C does not reach it, even while it starts: the parent decides what that means."""
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)  # noqa: PTH100
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
        env=os.environ | _ENVIRONMENT | {"PYTHONPATH": path},
        **apart,
    )


def connect_to_parent(listen: Callable[[IO[bytes]], None]) -> IO[bytes]:
    """In a worker: have a thread `listen` to the requests, and return the pipe for the answers.

    The process ends with the requests, so it does not outlive its parent. Watching `getppid()`
    would not do, as that never changes on Windows.
    """
    # Solvers print from C; keep that out of the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # On Windows, loading a library can hang while a thread reads standard input itself.
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())

    def listen_then_exit() -> None:
        status = 0
        try:
            listen(requests)
        except EOFError:
            pass
        except Exception:
            status = 1
            traceback.print_exc()
        finally:
            os._exit(status)

    threading.Thread(target=listen_then_exit, daemon=True).start()
    return answers
