"""A child process that takes lines and answers with lines, and can be measured and killed."""

import contextlib
import os
import queue
import subprocess
import sys
import threading
from typing import Any, Self

import psutil

TICK = 0.1
"""Seconds between two looks at a child that works."""
# Two processes that each use every core for BLAS run 30 times slower than with one thread each.
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_WITHHELD = "THERMOSERVER_SIGNING_"


class ChildDiedError(Exception):
    pass


class ChildProcess:
    """Use it from long-lived threads: on Linux the child dies with the thread that started it."""

    def __init__(self, module: str, *options: str) -> None:
        """The module talks through a `parent.Parent`."""
        self._arguments = [module, *options]
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self) -> None:
        """Make sure that a child is alive."""
        if self._process is not None and self._process.poll() is None:
            return
        self.stop()
        # -P keeps the working directory, which may hold anything, off the import path.
        command = [sys.executable, "-P", "-m", *self._arguments]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=_environment())
        self._tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=_write, args=(self._tasks, self._process.stdin), daemon=True).start()
        threading.Thread(target=_read, args=(self._process.stdout, self._replies), daemon=True).start()

    def stop(self) -> None:
        if self._process is None:
            return
        for process in self._tree():
            with contextlib.suppress(psutil.Error):
                process.kill()
        self._process.kill()
        self._process.wait()
        self._process = None
        self._tasks.put(b"")

    def _resident_megabytes(self) -> float:
        total = 0
        for process in self._tree():
            with contextlib.suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20

    def _tree(self) -> list[psutil.Process]:
        """The child and all that it has started. On Windows, a venv's python.exe only launches the real one."""
        if self._process is None or self._process.poll() is not None:
            return []
        try:
            child = psutil.Process(self._process.pid)
            return [*child.children(recursive=True), child]
        except psutil.Error:
            return []

    def _cause_of_death(self) -> str:
        assert self._process is not None
        try:
            code = self._process.wait(timeout=2)
        except subprocess.TimeoutExpired:
            return "stopped answering"
        return f"was killed by signal {-code}" if code < 0 else f"ended with exit code {code}"


def _environment() -> dict[str, str]:
    """No child signs, so none is told where the key is or what opens it."""
    return {name: value for name, value in os.environ.items() if not name.startswith(_WITHHELD)} | _ONE_THREAD


def _write(tasks: queue.SimpleQueue[bytes], pipe: Any) -> None:
    """In a thread, because a large task blocks until the child reads it, and the lease must be renewed meanwhile."""
    with contextlib.suppress(OSError), pipe:
        for task in iter(tasks.get, b""):
            pipe.write(task)
            pipe.flush()
            del task


def _read(pipe: Any, replies: queue.SimpleQueue[bytes]) -> None:
    with pipe:
        for line in pipe:
            replies.put(line)
            del line  # it may be hundreds of megabytes
    replies.put(b"")
