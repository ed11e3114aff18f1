"""Keeps one typesetting process, and holds it to its limits."""

import json
import queue
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from thermoserver.sandbox.process import TICK, ChildDiedError, ChildProcess

_MOST_MEGABYTES_KEPT = 350  # the chart library never gives memory back


class TypesettingError(Exception):
    pass


class Pages(NamedTuple):
    file: Path
    length: int
    headings: dict[str, int]
    """Of a package's own pages: on which of them each part begins, counted from 1."""


class Typesetter(ChildProcess):
    def __init__(self, fonts: Path, seconds: float, megabytes: int, watch: Callable[[], None]) -> None:
        """The limits are each call's. `watch` is called several times a second, and may raise to end the work."""
        super().__init__(f"{__package__}.child")
        self._fonts, self._seconds, self._megabytes, self._watch = fonts, seconds, megabytes, watch

    def sheet(self, report: Mapping[str, Any], target: Path) -> Pages:
        return Pages(target, self._ask("sheet", target, data=report)["count"], {})

    def package_pages(self, pages: Mapping[str, Any], target: Path) -> Pages:
        reply = self._ask("package_pages", target, data=pages)
        return Pages(target, reply["count"], reply["headings"])

    def bind(
        self, parts: Sequence[Pages], bookmarks: Sequence[tuple[str, int]], about: Mapping[str, str], target: Path
    ) -> None:
        self._ask("bind", target, parts=[str(part.file) for part in parts], bookmarks=bookmarks, about=about)

    def _ask(self, do: str, target: Path, **details: Any) -> dict[str, Any]:
        if self._resident_megabytes() > _MOST_MEGABYTES_KEPT:
            self.stop()
        self.start()
        order = {"do": do, "target": str(target), "fonts": str(self._fonts), **details}
        self._tasks.put(json.dumps(order).encode() + b"\n")
        reply: dict[str, Any] = json.loads(self._await_reply())
        if "error" in reply:
            raise TypesettingError(reply["error"])
        return reply

    def _await_reply(self) -> bytes:
        deadline = time.monotonic() + self._seconds
        while True:
            self._watch()
            with suppress(queue.Empty):
                if not (line := self._replies.get(timeout=TICK)).endswith(b"\n"):
                    raise ChildDiedError(f"the typesetting process {self._cause_of_death()}")
                return line
            if time.monotonic() > deadline:
                raise TypesettingError(f"Stopped at the time limit of {self._seconds:g} s.")
            if self._resident_megabytes() > self._megabytes:
                raise TypesettingError(f"Stopped at the memory limit of {self._megabytes} MB.")
