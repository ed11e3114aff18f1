"""A progress bar on one line, which terminals and notebooks both redraw after a carriage return."""

import shutil
import sys
from collections.abc import Mapping
from typing import Any

_CELLS = 20


def is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


class Bar:
    def __init__(self) -> None:
        self._line = ""

    def show(self, progress: Mapping[str, Any]) -> None:
        fraction = min(1.0, max(0.0, progress.get("fraction") or 0.0))
        message = "".join(filter(str.isprintable, progress.get("message") or ""))
        line = f"[{'#' * round(_CELLS * fraction):-<{_CELLS}}] {fraction:4.0%} {message}"
        self._draw(line if "ipykernel" in sys.modules else line[: shutil.get_terminal_size().columns - 1])

    def clear(self) -> None:
        self._draw("")

    def _draw(self, line: str) -> None:
        if line != self._line:
            print(f"\r{line:<{len(self._line)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._line = line
