"""A progress bar on one line, for terminals and notebooks."""

import shutil
import sys
from collections.abc import Mapping
from typing import Any

_CELLS = 20


def is_watched() -> bool:
    return _is_in_a_notebook() or bool(sys.stderr and sys.stderr.isatty())


def _is_in_a_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


class Bar:
    def __init__(self) -> None:
        self._line = ""
        self._display: Any = None

    def show(self, progress: Mapping[str, Any]) -> None:
        fraction = min(1.0, max(0.0, progress.get("fraction") or 0.0))
        message = "".join(filter(str.isprintable, progress.get("message") or ""))
        self._draw(f"[{'#' * round(_CELLS * fraction):-<{_CELLS}}] {fraction:4.0%} {message}")

    def clear(self) -> None:
        self._draw("")

    def _draw(self, line: str) -> None:
        if line != self._line:
            (self._update_display if _is_in_a_notebook() else self._overwrite_line)(line)
            self._line = line

    def _update_display(self, line: str) -> None:
        """A saved notebook keeps all that was printed, but only the last state of a display."""
        bundle = {"text/plain": line}
        if self._display is None:
            self._display = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._display.update(bundle, raw=True)

    def _overwrite_line(self, line: str) -> None:
        fitting = line.ljust(len(self._line))[: shutil.get_terminal_size().columns - 1]
        print(f"\r{fitting}", end="" if line else "\r", file=sys.stderr, flush=True)
