"""Loops through time are compiled with numba, once for an installation.

Import a module of kernels only where it is used, since numba takes half a second to load.
"""

import hashlib
import os
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

FunctionT = TypeVar("FunctionT", bound=Callable[..., Any])
Watcher = Callable[[bool], None]
"""Gets True when numba begins to load or compile code, and False when it has done."""

_PHYSICS = Path(__file__).parent
_LONGEST_WAIT = 120
"""Seconds. After that, a process compiles for itself rather than wait for one that may be frozen."""

_watchers: list[Watcher] = []


def kernel(function: FunctionT) -> FunctionT:
    """Compiled at its first call with each set of argument types. It divides by zero as NumPy does.

    Where another kernel calls it, it is inlined, which spares passing its arrays.
    """
    return _cached(function)


def tight_kernel(function: FunctionT) -> FunctionT:
    """A kernel that creates no array, and whose sums may be taken in any order.

    Passing tuples of arrays and counting their references would cost more than its work, and a sum that must keep its
    order cannot use vector registers.
    """
    # `_nrt`, which turns that counting off, is numba's own switch but not a documented one.
    return _cached(function, _nrt=False, fastmath={"reassoc", "contract"})


def _cached(function: FunctionT, **options: Any) -> FunctionT:
    numba, folder = _numba(), cache_folder()
    # A function takes its folder from this setting when it is decorated. Others' functions keep theirs.
    others, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        decorate = numba.njit(cache=bool(folder), error_model="numpy", forceinline=True, **options)
        return cast(FunctionT, decorate(function))
    finally:
        numba.config.CACHE_DIR = others


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


@cache
def cache_folder() -> Path | None:
    """The first that can be written, if any.

    It is named after all the physics' source: numba would miss a change to a kernel or a constant in another file.
    """
    import platformdirs

    source = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(_PHYSICS.rglob("*.py"))))
    places = (
        os.environ.get("NUMBA_CACHE_DIR"),
        str(_PHYSICS / "__pycache__"),
        os.environ.get("THERMOSERVER_HOME"),
        platformdirs.user_cache_dir("thermoserver", appauthor=False),
    )
    for place in filter(None, places):
        with suppress(OSError):
            folder = Path(place).expanduser() / "compiled" / source.hexdigest()[:16]
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _tell(is_compiling: bool) -> None:
    for watcher in _watchers:
        watcher(is_compiling)


@cache
def _numba() -> Any:
    _tell(True)
    try:
        import numba
        from filelock import FileLock
        from numba.core import event
    finally:
        _tell(False)

    folder = cache_folder()
    lock = FileLock(folder / "lock", timeout=_LONGEST_WAIT) if folder else None

    class Turns(event.Listener, threading.local):
        """Processes compile in turn, so that the second finds the first one's work in the cache."""

        depth = 0

        def on_start(self, _: Any) -> None:
            self.depth += 1
            if self.depth == 1:
                _tell(True)
                if lock:
                    with suppress(OSError):  # which a timeout is, too
                        lock.acquire()

        def on_end(self, _: Any) -> None:
            self.depth -= 1
            if self.depth == 0:
                if lock:
                    lock.release()
                _tell(False)

    event.register("numba:compiler_lock", Turns())
    return numba
