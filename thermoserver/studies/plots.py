"""A study's charts. Every one of them marks the cases that have a warning, and none those with only notes.

The columns `warned`, `codes` and `case` count notes too. No chart draws them for that, but earlier studies stored them
so, and `verify` compares every column.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from calculators import Axis, Chart, Column, Result, Series, Table
from calculators.quantities import TEXT, Kind
from thermoserver.studies.base import Study
from thermoserver.studies.batch import Row, real_warnings

_MOST_LINES = 10
_MOST_BARS = 30
_LEAST_MAP_SIDE = 3


def add_charts(
    result: Result,
    study: Study[Any],
    plotted: Sequence[str],
    inputs: list[Column],
    outputs: Mapping[str, Column],
    rows: Sequence[Row],
) -> None:
    changing = [column for column in inputs if len(set(column.cells)) > 1] or inputs[:1]
    numeric = sorted(filter(_is_numeric, changing), key=lambda column: -len(set(column.cells)))
    for name in dict.fromkeys(plotted):
        if name in study.curves:
            _curves(result, name, _names(changing, len(rows)), rows)
            continue
        value = outputs[name]
        if value.kind == TEXT or all(cell is None for cell in value.cells):
            continue
        x = numeric[0] if numeric else Column("", _joined(changing), TEXT, _names(changing, len(rows)))
        families = _names([column for column in changing if column is not x] if numeric else [], len(rows))
        mappable = len(changing) == len(numeric) == 2 and len(set(numeric[1].cells)) >= _LEAST_MAP_SIDE
        if not mappable or len(set(families)) <= _MOST_LINES:
            _lines_or_bars(result, x, value, families, rows)
        if mappable:
            _heat_map(result, x, numeric[1], value, rows)


def _is_numeric(column: Column) -> bool:
    return column.kind != TEXT and all(isinstance(cell, int | float) for cell in column.cells)


def _joined(columns: Sequence[Column]) -> str:
    return ", ".join(column.label for column in columns)


def _names(columns: Sequence[Column], count: int) -> list[str]:
    return [stored_name((c.label, c.kind.unit, c.cells[case]) for c in columns) for case in range(count)]


def stored_name(parts: Iterable[tuple[str, str, Any]]) -> str:
    """A case's name in a stored table, from each input's label, unit and cell. Pages find the case again by it."""
    return ", ".join(
        f"{label} {cell:g} {unit}".strip() if isinstance(cell, int | float) else str(cell)
        for label, unit, cell in parts
    )


def _table(result: Result, name: str, **columns: Column) -> str:
    named = [replace(column, name=key) for key, column in columns.items()]
    result.tables[name] = Table(name, named, chart_only=True)
    return name


def _only(column: Column, wanted: Sequence[str]) -> Column:
    return replace(column, cells=[cell if keep else None for cell, keep in zip(column.cells, wanted, strict=True)])


def _marks(y: Column, rows: Sequence[Row]) -> dict[str, Column]:
    """By their codes, so that a grave warning does not hide among cases that all have a mild one."""
    every = [", ".join(row.get("warnings", ())) for row in rows]
    real = [", ".join(real_warnings(row)) for row in rows]
    return {
        "warned": _only(y, every),
        "codes": Column("", "", TEXT, every),
        "flagged": _only(y, real),
        "flags": Column("", "", TEXT, real),
    }


def _flags(table: str, rows: Sequence[Row]) -> list[Series]:
    return [Series(table, "x", "flagged", "flags", "Warns", group="flags")] if any(map(real_warnings, rows)) else []


def _lines_or_bars(result: Result, x: Column, y: Column, families: list[str], rows: Sequence[Row]) -> None:
    is_numeric = x.kind != TEXT
    columns = {"x": x, "y": y, "family": Column("", "", TEXT, families), **_marks(y, rows)}
    order = sorted(range(len(rows)), key=lambda case: x.cells[case] or 0) if is_numeric else range(len(rows))
    in_order = {key: replace(c, cells=[c.cells[case] for case in order]) for key, c in columns.items()}
    table = _table(result, f"plot_{y.name}", **in_order)
    if len(set(families)) > _MOST_LINES or (not is_numeric and len(rows) > _MOST_BARS):
        series = [Series(table, "x", "y", "points")]
    else:
        series = [Series(table, "x", "y", "line" if is_numeric else "bars", group="family" if any(families) else None)]
    series += _flags(table, rows)
    result.charts.append(Chart(y.name, y.label, Axis(x.label, x.kind), Axis(y.label, y.kind), series))


def _heat_map(result: Result, x: Column, y: Column, value: Column, rows: Sequence[Row]) -> None:
    (left, right), (bottom, top) = _edges(x), _edges(y)
    corners = {"left": left, "right": right, "bottom": bottom, "top": top}
    table = _table(result, f"map_{value.name}", **corners, value=value, x=x, **_marks(y, rows))
    series = [Series(table, "left", "bottom", "cells", x2="right", y2="top", color="value")]
    series += _flags(table, rows)
    result.charts.append(Chart(table, value.label, Axis(x.label, x.kind), Axis(y.label, y.kind), series))


def _edges(column: Column) -> tuple[Column, Column]:
    """Each cell reaches halfway to its neighbours."""
    cells: list[Any] = list(column.cells)
    centres = sorted(set(cells))
    inner = [a / 2 + b / 2 for a, b in pairwise(centres)]
    edges = [centres[0] - (inner[0] - centres[0]), *inner, centres[-1] + (centres[-1] - inner[-1])]
    spans = dict(zip(centres, pairwise(edge if math.isfinite(edge) else None for edge in edges), strict=True))
    return replace(column, cells=[spans[c][0] for c in cells]), replace(column, cells=[spans[c][1] for c in cells])


def _curves(result: Result, name: str, cases: list[str], rows: Sequence[Row]) -> None:
    drawn = [(case, row) for case, row in zip(cases, rows, strict=True) if name in row.get("curves", ())]
    if not drawn:
        return
    x, y = (
        Column(
            key, first["label"], Kind(**first["kind"]), [c for _, row in drawn for c in row["curves"][name][i]["cells"]]
        )
        for i, (key, first) in enumerate(zip("xy", drawn[0][1]["curves"][name], strict=True))
    )

    def labels(codes_of: Callable[[Row], list[str]]) -> list[str]:
        return [
            case + (f" (warns: {', '.join(codes_of(row))})" if codes_of(row) else "")
            for case, row in drawn
            for _ in row["curves"][name][0]["cells"]
        ]

    table = name.replace(".", "_")
    result.tables[table] = Table(
        y.label + " of each case", [Column("case", "Case", TEXT, labels(lambda row: row["warnings"])), x, y]
    )
    source = table
    if any(row.get("notes") for _, row in drawn):
        source = _table(result, f"plot_{table}", case=Column("", "Case", TEXT, labels(real_warnings)), x=x, y=y)
    series = [Series(source, "x", "y", group="case")]
    result.charts.append(Chart(table, y.label, Axis(x.label, x.kind), Axis(y.label, y.kind), series))
