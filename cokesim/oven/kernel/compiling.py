"""How kernels are compiled and kept on disk."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache

from cokesim.base.folders import private_folder, source_hash

Function = TypeVar("Function", bound=Callable[..., Any])

# numba notices a change only in a function's own file, so the folder is named after all that is compiled in.
_SOURCES = [Path(__file__).parents[2] / part for part in ("oven/kernel", "properties", "base/constants.py")]
FOLDER = private_folder(f"kernel-{source_hash(*_SOURCES)}")
_entry_points: list[object] = []
# Not `parallel`: its threads do not survive the fork of a server's workers. The `fastmath` flags change only the
# rounding. The full set would also assume that there is no NaN, which the step uses as a signal.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "arcp", "reassoc", "nsz"}}


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """numba's cache, except that a damaged file or a full disk only causes a new compilation."""

    def load_overload(self, *args: Any) -> Any:
        try:
            return super().load_overload(*args)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *args: Any) -> None:
        with suppress(OSError):
            super().save_overload(*args)


def compiled(function: Function) -> Function:
    """Compiles a function that only other compiled functions call. It is inlined into them."""
    return cast(Function, numba.njit(function, forceinline=True, **_OPTIONS))


def entry_point(function: Function) -> Function:
    """Compiles a function that Python calls, and keeps its code on disk with all that it calls."""
    dispatcher = numba.njit(function, nogil=True, **_OPTIONS)
    _entry_points.append(function)
    if FOLDER is not None and not numba.config.DISABLE_JIT:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(FOLDER)
        dispatcher._cache = _ForgivingCache(function)
        numba.config.CACHE_DIR = previous  # the setting is process-wide
    return cast(Function, dispatcher)


def is_on_disk() -> bool:
    """Whether every entry point has been compiled before, so that a first run will be quick."""
    return FOLDER is not None and len(list(FOLDER.rglob("*.nbi"))) >= len(_entry_points)
