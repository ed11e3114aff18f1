"""Charts, described by the columns that they draw, so that any reader can redraw them in any units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from calculators.quantities import Kind


@dataclass(frozen=True)
class Axis:
    label: str
    kind: Kind
    log: bool = False
    reverse: bool = False

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "kind": self.kind.name}


@dataclass(frozen=True)
class Series:
    """Columns of one table, drawn with one mark.

    - ``line``, ``points``: `x` against `y`, in row order. Each value of the column `group` makes a series of its own.
    - ``greyed``: points that do not count, behind the others.
    - ``flags``: points that call for attention.
    - ``highlight``: a large point on top of all others, with its label beside it.
    - ``bars``: side by side with the chart's other bars, or on top of them with `stacked`.
    - ``bands``: full-height strips from `x` to `x2`, named by `group`, such as the layers of a wall.
    - ``cells``: a heat map of rectangles from (`x`, `y`) to (`x2`, `y2`), coloured by the column `color`.
    - ``days``: a year's 8760 values of `color` as a map, with its days across and their hours upwards. `x` counts the
      hours. It is the chart's only series.
    """

    table: str
    x: str
    y: str | None = None
    mark: Literal["line", "points", "greyed", "flags", "highlight", "bars", "bands", "cells", "days"] = "line"
    label: str | None = None
    """The legend's text; by default the label of the column `y`."""
    dashed: bool = False
    stacked: bool = False
    group: str | None = None
    x2: str | None = None
    y2: str | None = None
    color: str | None = None

    @property
    def columns(self) -> list[str]:
        return [name for name in (self.x, self.y, self.group, self.x2, self.y2, self.color) if name]


@dataclass(frozen=True)
class Marker:
    """A labelled straight line across the chart, at one value of an axis."""

    axis: Literal["x", "y"]
    at: float
    label: str


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    markers: Sequence[Marker] = ()
    appendix: bool = False
    """A report prints it only on request."""
    equal_scales: bool = False
    """A unit is as long on one axis as on the other. They must be linear, and of one kind."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "title": self.title,
            "x": self.x.to_dict(),
            "y": self.y.to_dict(),
            "series": [{key: value for key, value in vars(series).items() if value} for series in self.series],
            "markers": [{**vars(marker), "at": float(marker.at)} for marker in self.markers],
            "appendix": self.appendix,
            "equal_scales": self.equal_scales,
        }
