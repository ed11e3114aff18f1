"""What a later release may change in a study, which is no number: warn of more, word and draw it otherwise."""

from collections.abc import Iterable, Mapping
from typing import Any

from thermoserver.audit.differences import Change

_COUNTS = ("warned_count", "flagged_count")
_MARKS = ("warnings", "warned", "codes", "flagged", "flags", "case")
_NAMES = ("family", "x")
_ONCE_FALSE_ALARMS = {"unlikely_value", "spectrum_extended"}
"""0.1.0 gave them to air as a material, and to spectra in single precision."""


def without_presentation(
    changes: Iterable[Change], before: Mapping[str, Any], after: Mapping[str, Any]
) -> list[Change]:
    """For the results of a study that tabulates its cases. A lost code still counts, unless it was a false alarm."""
    old, new = (result["tables"].get("cases", {}).get("warnings", ()) for result in (before, after))
    only_added = len(old) == len(new) and all(_codes(a) <= _codes(b) for a, b in zip(old, new, strict=True))
    # Their figures are all in the table of cases.
    undrawn = {t["name"] for t in before["layout"]["tables"] if t["chart_only"]} - after["tables"].keys()

    def counts(change: Change) -> bool:
        table, _, column = change.name.rpartition(".")[0].partition(".")
        if table in undrawn or (only_added and (change.name in _COUNTS or _is_mark(table, column))):
            return False
        return not _is_reworded(table, column, before, after)

    return [change for change in changes if counts(change)]


def _is_reworded(table: str, column: str, before: Mapping[str, Any], after: Mapping[str, Any]) -> bool:
    """Refusals, and the names of cases in charts, quote the inputs' labels. The same cases must still have one."""
    is_drawn = any(each["name"] == table and each["chart_only"] for each in before["layout"]["tables"])
    if not (column == "error" if table == "cases" else is_drawn and column in _NAMES):
        return False
    old, new = (result["tables"].get(table, {}).get(column, ()) for result in (before, after))
    return len(old) == len(new) and all(
        a == b or (isinstance(a, str) and isinstance(b, str)) for a, b in zip(old, new, strict=True)
    )


def _is_mark(table: str, column: str) -> bool:
    return column == "warnings" if table == "cases" else column in _MARKS


def _codes(cell: str) -> set[str]:
    return set(cell.split(", ")) - {"", *_ONCE_FALSE_ALARMS}
