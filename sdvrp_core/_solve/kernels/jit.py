"""How kernels are compiled."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from sdvrp_core._domain import clock
from sdvrp_core._solve.kernels.cache import cache_folder, mark_compiled

Function = TypeVar("Function", bound=Callable[..., Any])

# Without reference counting, arrays pass between small functions at no cost.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Unbuilt(JITCodeLibrary):  # type: ignore[misc]
    """Code that is only linked into an entry, and is optimised and built there, once.

    Numba would do both for every inner kernel with all that it calls, which doubles the time.
    """

    def _optimize_final_module(self) -> None:
        return

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _LinkOnly(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        # Nothing calls the executable; it only has to be a built-in method of its own.
        target = target.subtarget(get_executable=lambda *_: [].append)
        super().__init__(typing, target, _Unbuilt(target.codegen(), "inner"), *rest)


_INNER = {"no_cpython_wrapper": True, "pipeline_class": _LinkOnly, **_OPTIONS}


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached on disk with all that it calls."""
    before = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = before


class _Unmark(event.Listener):  # type: ignore[misc]
    def on_start(self, _: Any) -> None:
        mark_compiled(False)

    def on_end(self, _: Any) -> None:
        return


@contextmanager
def marking_the_cache() -> Iterator[None]:
    """Around the loading of all kernels: the cache counts as ready unless numba is compiling.

    Only numba knows whether its files will do. They will not for another CPU, as with a roaming
    profile or a moved virtual machine, nor once a cleaner has deleted some.
    """
    with event.install_listener("numba:compile", _Unmark()):
        yield
    mark_compiled(True)


def inner(function: Function) -> Function:
    """A kernel that only kernels call; leaving out the Python wrapper saves compile time."""
    return cast(Function, _for_kernels(function))


def inlined(function: Function) -> Function:
    """An inner kernel that is small or has one caller, and is merged into it."""
    return cast(Function, _for_kernels(function, forceinline=True))


def _for_kernels(function: Callable[..., Any], **options: bool) -> Any:
    """Numba would compile it anew for each constant and each width of integer that it is given."""

    def widened(kind: Any) -> Any:
        kind = numba.types.unliteral(kind)
        return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind

    compiled = numba.njit(**_INNER, **options)(function)
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, keywords: resolve(tuple(map(widened, args)), keywords)
    return compiled


for _shared in (clock.breaks_due, clock.book, clock.first_free, clock.room_after):
    register_jitable(forceinline=True, **_INNER)(_shared)
for _larger in (clock.run_tour, clock.best_start, clock.time_tour):
    register_jitable(**_INNER)(_larger)
