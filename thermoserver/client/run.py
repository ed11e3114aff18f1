"""A run or a study on a server."""

import math
import os
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from calculators import CalculationError, InputError, data_frames
from calculators.errors import quoted
from calculators.result import in_brief
from thermoserver.client import progress as progress_bar
from thermoserver.client.connection import Connection, ServerError
from thermoserver.notebook import card

if TYPE_CHECKING:
    import pandas

POLL_SECONDS = 1.0
_MOST_CODES = 2
_FORMATS = ("pdf", "xlsx", "csv", "json")


class RunFailedError(CalculationError):
    """The run failed or was cancelled. It is kept as `run`."""

    run: "Run"


class Run:
    """`data` is all that the API says of it."""

    def __init__(self, connection: Connection, data: dict[str, Any], *, progress: bool | None = None) -> None:
        self._connection, self.data, self._progress = connection, data, progress

    @property
    def id(self) -> str:
        return str(self.data["id"])

    @property
    def status(self) -> str:
        return str(self.data["status"])

    @property
    def url(self) -> str:
        """Of its page."""
        return f"{self._connection.url}/admin/runs/{'study' if self.data['study'] else 'run'}/{self.id}/change/"

    @property
    def result(self) -> dict[str, Any]:
        """This, and all that comes from it, waits for the run."""
        result: dict[str, Any] = self.wait().data["result"]
        return result

    @property
    def values(self) -> dict[str, Any]:
        return dict(self.result["values"])

    @property
    def warnings(self) -> list[dict[str, str]]:
        return list(self.result["warnings"])

    @property
    def tables(self) -> dict[str, dict[str, list[Any]]]:
        return dict(self.result["tables"])

    def frame(self, name: str) -> "pandas.DataFrame":
        """A table, in SI. ``.attrs["units"]`` has each column's unit."""
        return data_frames.frame(self.result, name)

    def export(
        self,
        path: str | os.PathLike[str],
        *,
        units: str | None = None,
        table: str | None = None,
        appendix: bool = False,
    ) -> Path:
        """Save it as PDF, XLSX, CSV or JSON, by the end of the file's name."""
        path = Path(path).expanduser()
        if (extension := path.suffix.lower()[1:]) not in _FORMATS:
            raise InputError(f"Must end in .pdf, .xlsx, .csv or .json, unlike {quoted(path.name)}.", "path")
        query = {"units": units, "table": table, "appendix": str(appendix).lower()}
        path.write_bytes(self._connection.request("GET", f"runs/{self.wait().id}/export/{extension}/", query).content)
        return path

    def refresh(self) -> Self:
        self.data = self._connection.json("GET", f"runs/{self.id}/")
        return self

    def cancel(self) -> Self:
        try:
            self.data = self._connection.json("POST", f"runs/{self.id}/cancel/")
        except InputError:
            if self.refresh().status != "cancelled":  # else the reply to an earlier attempt was lost
                raise
        return self

    def wait(self, timeout: float | None = None) -> Self:
        """Until it has succeeded. Raises RunFailedError, or TimeoutError after `timeout` seconds."""
        try:
            self._follow(math.inf if timeout is None else time.monotonic() + timeout)
        except (KeyboardInterrupt, ServerError, TimeoutError) as error:
            error.add_note(f"The run stays on the server. Client.get({self.id!r}) finds it again.")
            raise
        if self.status != "succeeded":
            ending = "was cancelled." if self.status == "cancelled" else f"failed: {self.data['error']}"
            failure = RunFailedError(f"The run {self.id} {ending}")
            failure.run = self
            raise failure
        return self

    def _follow(self, deadline: float) -> None:
        bar, is_shown = progress_bar.Bar(), progress_bar.is_watched() if self._progress is None else self._progress
        next_turn = 0.0
        try:
            while self.status in ("queued", "running"):
                progress = self.data.get("progress") or {}
                if is_shown:
                    bar.show(progress)
                time.sleep(max(0, min(next_turn, deadline) - time.monotonic()))  # a busy server answers at once
                if (left := deadline - time.monotonic()) <= 0:
                    raise TimeoutError(f"The run is still {self.status}. {progress.get('message', '')}".strip())
                next_turn = time.monotonic() + POLL_SECONDS
                self.data = self._connection.json("GET", f"runs/{self.id}/", {"wait": min(POLL_SECONDS, left)})
        finally:
            bar.clear()

    def __repr__(self) -> str:
        outcome = _outcome(self.data["result"], self.data["warning_codes"]) if self.data["result"] else self.status
        return f"<Run {self.id[:8]} of {self.data['calculator']}, {outcome}>"

    def _repr_html_(self) -> str:
        title, remark = self.data["name"], f"Run {self.id[:8]}"
        if self.data["result"]:
            return card.of_result(title, self.data["result"], remark)
        return card.framed(title, f"{remark}, {self.status}. {self.data['error'] or ''}")


def _outcome(result: dict[str, Any], codes: list[str]) -> str:
    """A study that has ended well may yet have found nothing, or have doubts."""
    values, described = result["values"], result["layout"]["values"]
    if "no_feasible_case" in codes:
        reached = [each for each in described if not each["name"].startswith("solution_")]
        return f"no solution: no case meets the limits, and the nearest has {in_brief(values, reached, [])}"
    named = ", ".join(codes[:_MOST_CODES]) + (", …" if codes[_MOST_CODES:] else "")
    return f"succeeded: {in_brief(values, described, result['warnings'])}" + (f" ({named})" if codes else "")
