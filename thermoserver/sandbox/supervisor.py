"""Keeps one calculating process, and holds it to its limits."""

import contextlib
import queue
import time
from collections.abc import Callable

from thermoserver.sandbox import messages
from thermoserver.sandbox.messages import Failure, Outcome, Task, Working
from thermoserver.sandbox.process import TICK, ChildProcess
from thermoserver.sandbox.process import ChildDiedError as ChildDiedError

_LONGEST_START = 120
_LONGEST_COMPILING = 300

Watcher = Callable[[float, str], None]
"""Called several times a second with the progress. It may raise to kill the calculation."""


class _OverMemoryError(Exception):
    pass


class Supervisor(ChildProcess):
    def __init__(self, *, preload: bool = False, expected: str = "") -> None:
        """While it is idle, the child loads every calculator with `preload`, or else the one that is `expected`."""
        options = ["--preload"] if preload else [f"--preload={expected}"] if expected else []
        super().__init__(f"{__package__}.child", *options)
        self._served: set[str] = set()

    def stop(self) -> None:
        super().stop()
        self._served = set()

    def calculate(self, task: Task, time_limit: float, memory_limit: int, watch: Watcher) -> Outcome:
        """`memory_limit` is in resident megabytes. Exceeding a limit is an outcome; dying is a ChildDiedError."""
        self.start()
        is_shared = bool(self._served - {task.calculator})
        self._served.add(task.calculator)
        self._tasks.put(messages.encode(task))
        try:
            return self._await_outcome(time_limit, memory_limit, watch)
        except _OverMemoryError:
            self.stop()
        except BaseException:
            self.stop()
            raise
        if is_shared:  # what other calculators have loaded must not count against this one
            return self.calculate(task, time_limit, memory_limit, watch)
        return Failure(error=f"Stopped at the memory limit of {memory_limit} MB.")

    def _await_outcome(self, time_limit: float, memory_limit: int, watch: Watcher) -> Outcome:
        assert self._process is not None
        sent = looked = time.monotonic()
        started: float | None = None
        latest, compiling = Working(), 0.0
        while True:
            was_compiling = latest.is_compiling
            with contextlib.suppress(queue.Empty):
                line = self._replies.get(timeout=TICK)
                if not line.endswith(b"\n"):
                    raise ChildDiedError(f"the calculating process {self._cause_of_death()}")
                reply = messages.decode(line)
                if isinstance(reply, Outcome):
                    return reply
                assert isinstance(reply, Working)
                if started is None or reply.case != latest.case:  # the time limit is each case's
                    started = time.monotonic()
                latest = reply
            waited, looked = time.monotonic() - looked, time.monotonic()
            if started is not None and was_compiling and compiling < _LONGEST_COMPILING:
                started, compiling = started + waited, compiling + waited
            watch(latest.fraction, latest.message)
            if started is None and time.monotonic() - sent > _LONGEST_START:
                raise ChildDiedError("the calculating process did not start")
            if started is not None and time.monotonic() - started > time_limit and self._replies.empty():
                self.stop()
                return Failure(error=f"Stopped at the time limit of {time_limit:g} s.")
            if time.monotonic() - sent > TICK and self._resident_megabytes() > memory_limit:
                raise _OverMemoryError


_started_early: list[Supervisor] = []


def start_early(expected: str = "") -> None:
    """Lets a command's child load on another core while the command itself does."""
    _started_early.append(Supervisor(expected=expected))
    _started_early[-1].start()


def for_command() -> Supervisor:
    return _started_early.pop() if _started_early else Supervisor()
