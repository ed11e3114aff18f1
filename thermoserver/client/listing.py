"""A list of runs as a DataFrame."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_COLUMNS = (
    *("id", "title", "project", "calculator", "version", "status", "owner", "team", "created", "finished", "tags"),
    *("checked_by", "checked", "issued_by", "issued", "superseded_by", "archived", "warnings", "error"),
)
_KEYS = {"title": "name", "warnings": "warning_codes"}
_TIMES = ("created", "finished", "checked", "issued")
_TEXT = "text"


def frame(runs: Sequence[Mapping[str, Any]]) -> "pandas.DataFrame":
    """A column has one unit, which is in ``.attrs["units"]``. A name that has several gets a column for each."""
    import pandas

    figures = [list(_figures(run)) for run in runs]
    measures: dict[str, set[str]] = defaultdict(set)
    for name, measure, value in (figure for each in figures for figure in each):
        measures[name] |= set() if value is None else {measure}
    rows, units = [], {}
    for run, own in zip(runs, figures, strict=True):
        row = {name: run[_KEYS.get(name, name)] for name in _COLUMNS}
        for name, measure, value in own:
            if value is not None or not measures[name]:
                column = f"{name} ({measure or 'number'})" if len(measures[name]) > 1 else name
                row[column], units[column] = value, "" if measure == _TEXT else measure
        rows.append(row)
    table = pandas.DataFrame(rows, columns=[*_COLUMNS, *units])
    for name in _TIMES:
        table[name] = pandas.to_datetime(table[name], utc=True, format="ISO8601")
    table.attrs = {"units": units}
    return table


def _figures(run: Mapping[str, Any]) -> Iterator[tuple[str, str, Any]]:
    """Each with its name, and with its unit or that it is text."""
    for name, value in (run["values"] or {}).items():
        measure = _TEXT if isinstance(value, str) else run["units"].get(name, "")
        yield f"value_{name}" if name in _COLUMNS else name, measure, value
    for name, percentiles in run["percentiles"].items():
        yield from ((f"{name}_{key}", run["units"].get(name, ""), value) for key, value in percentiles.items())
