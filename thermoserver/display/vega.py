"""A result's charts as Vega-Lite. One spec serves the page and the report.

Labels and users' text enter a spec as data or as titles, never as field names or expressions.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import MONTHS
from thermoserver.display import chart_style, equal_scales, named_bars, thinning, year_map
from thermoserver.display.chart_style import DASHED, SOLID, number_text, one_of
from thermoserver.display.chart_style import Spec as Spec
from thermoserver.display.result import ColumnView, ResultView

_BARS_SHARE_OF_STEP = 0.8
_ROOM_FOR_A_DOT = 8
_MANY_POINTS = 1000
_NEVER_THINNED, _MOST_POINTS_OF_A_RESULT = 1000, 7000
_FEW_POINTS_IN_A_LINE = 10
_LETTERS_ALONG_AN_AXIS = 60
_ROOM_FOR_A_HIGHLIGHT = 13
_SPARSE_MARKS = ("greyed", "flags", "highlight")


def chart_specs(view: ResultView, *, interactive: bool = True) -> list[Spec]:
    return [chart_spec(view, chart, interactive=interactive) for chart in view.layout["charts"]]


def first_chart_spec(view: ResultView) -> Spec | None:
    return next((chart_spec(view, chart) for chart in view.layout["charts"]), None)


def chart_spec(view: ResultView, chart: Mapping[str, Any], *, interactive: bool = True) -> Spec:
    """`chart` is one of the view's ``layout["charts"]``."""
    if year_map.suits(chart):
        return year_map.spec(view, chart, interactive=interactive)
    if named_bars.suits(view, chart):
        return named_bars.spec(view, chart, interactive=interactive)
    return _Drawing(view, chart).spec(interactive)


class _Drawing:
    def __init__(self, view: ResultView, chart: Mapping[str, Any]) -> None:
        self.view, self.chart = view, chart
        self.scales = {axis: view.scale(chart[axis]["kind"]) for axis in "xy"}
        self.categories: dict[str, dict[Any, int]] = {"x": {}, "y": {}}
        self.rows: dict[str, list[dict[str, Any]]] = {}
        self.is_thinned = False
        for series in chart["series"]:
            self.rows.setdefault(series["mark"], []).extend(self._rows(series))
        _place_bars(self.rows.get("bars", []))
        every_row = (row for rows in self.rows.values() for row in rows)
        self.extent = (
            equal_scales.Extent(every_row, is_map="cells" in self.rows) if equal_scales.are_wanted(chart) else None
        )

    def spec(self, interactive: bool) -> Spec:
        layers = [*self._cells(), *self._bands(), *self._bars(), *self._greyed(), *self._lines(interactive)]
        layers += [*self._flags(), *self._markers(), *self._highlight()]
        if interactive and layers:
            axes = [axis for axis in "xy" if "field" in layers[0]["encoding"].get(axis, ())]
            zoom = {"type": "interval", "encodings": axes, "zoom": "wheel![event.ctrlKey || event.shiftKey]"}
            layers[0]["params"] = [{"name": "zoom", "select": zoom, "bind": "scales"}]
        names = list({row["name"] for mark, rows in self.rows.items() for row in rows if mark != "flags"})
        frame = chart_style.frame(self.chart["title"], interactive=interactive, names=names)
        if self.extent:
            frame["usermeta"]["aspect"] = self.extent.aspect
        if self.is_thinned:
            frame["usermeta"]["thinned"] = True
        return frame | {"datasets": self.rows, "layer": layers}

    def _rows(self, series: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        table = self.view.all_tables[series["table"]]
        columns = {column.name: column for column in table.columns}
        label = series.get("label") or (columns[series["y"]].label if "y" in series else "")
        placed = {key: columns[series[key]].cells for key in ("x", "x2", "y", "y2") if key in series}
        for index in self._kept_rows(series, columns, table.length):
            row: dict[str, Any] = {key: self._position(key[0], cells[index]) for key, cells in placed.items()}
            row["name"] = label
            if group := columns.get(series.get("group", "")):
                name = f"{group.scale.text(group.cells[index], as_given=True)} {group.unit}".strip()
                row["name"] = (
                    f"{label}{': ' if series['mark'] == 'flags' else ', '}{name}" if series.get("label") else name
                )
            if colour := columns.get(series.get("color", "")):
                row["value"] = colour.scale(colour.cells[index])
            if series["mark"] in _SPARSE_MARKS and row["y"] is None:
                continue
            yield row | {key: True for key in ("dashed", "stacked") if series.get(key)}

    def _kept_rows(self, series: Mapping[str, Any], columns: Mapping[str, ColumnView], count: int) -> Sequence[int]:
        if "y" not in series or count <= _NEVER_THINNED:
            return range(count)
        drawn = (each for chart in self.view.layout["charts"] for each in chart["series"] if "y" in each)
        long_ones = sum(self.view.all_tables[each["table"]].length > _NEVER_THINNED for each in drawn)
        x, y = (self._numbers(axis, columns[series[axis]].cells) for axis in "xy")
        groups = columns[series["group"]].cells if series.get("group") in columns else None
        kept = thinning.kept_rows(series["mark"], x, y, groups, _MOST_POINTS_OF_A_RESULT // max(1, long_ones))
        self.is_thinned |= len(kept) < count and series["mark"] != "flags"
        return kept

    def _numbers(self, axis: str, cells: Sequence[Any]) -> Sequence[Any]:
        return [self._position(axis, cell) for cell in cells] if self.scales[axis].kind == "text" else cells

    def _position(self, axis: str, cell: Any) -> float | None:
        if cell is not None and self.scales[axis].kind == "text":
            return self.categories[axis].setdefault(cell, len(self.categories[axis]))
        value = self.scales[axis](cell)
        if not is_number(value) or (self.chart[axis]["log"] and value <= 0):
            return None
        return float(f"{value:.7g}")

    def _channel(self, axis: str, field: str | None = None) -> Spec:
        described, scale = self.chart[axis], self.scales[axis]
        channel: Spec = {
            "field": field or axis,
            "type": "quantitative",
            "title": scale.heading(described["label"]),
            "scale": {
                "type": "log" if described["log"] else "linear",
                "reverse": described["reverse"],
                "zero": axis == "y" and "bars" in self.rows and not described["log"],
                "nice": axis == "y" and "cells" not in self.rows,
            },
            "axis": {
                "labelExpr": number_text("datum.value"),
                "tickCount": 7 if axis == "x" else 5,
                "labelOverlap": True,
            },
        }
        if self.extent:
            channel["scale"] |= self.extent.scale(axis)
        elif self.chart.get("of_cases") and "cells" not in self.rows:
            channel["scale"]["padding"] = _ROOM_FOR_A_HIGHLIGHT if "highlight" in self.rows else _ROOM_FOR_A_DOT
        if names := self._names(axis):
            ticks = [index for index, name in enumerate(names) if name]
            channel["axis"] = {"values": ticks, "labelExpr": one_of(names, "datum.value"), "grid": False}
            if axis == "x" and len(ticks) * max(map(len, names)) > _LETTERS_ALONG_AN_AXIS:
                channel["axis"] |= {"labelAngle": -35, "labelOverlap": "greedy", "labelLimit": 140}
            channel["axis"]["labelFlush"] = False
        return channel

    def _names(self, axis: str) -> list[str]:
        return MONTHS if self.scales[axis].kind == "month" else [str(name) for name in self.categories[axis]]

    def _with_tooltip(self, layer: Spec) -> Spec:
        tooltip = [{"field": "name", "title": "Series"}]
        for axis in "xy":
            names, value = self._names(axis), f"datum.{axis}"
            text = one_of(names, value) if names else number_text(value, 5)
            layer.setdefault("transform", []).append({"calculate": text, "as": f"{axis}_text"})
            tooltip.append({"field": f"{axis}_text", "title": self.scales[axis].heading(self.chart[axis]["label"])})
        layer["encoding"]["tooltip"] = tooltip
        return layer

    def _colour(self) -> Spec:
        """Each entry of the legend looks like its series: a line, dashed or not, a dot or a block."""
        shapes = chart_style.LEGEND_SYMBOLS
        looks: dict[str, tuple[str, list[int]]] = {}
        for mark in (mark for mark in self.rows if mark in shapes):
            for row in self.rows[mark]:
                looks.setdefault(row["name"], (shapes[mark], DASHED if row.get("dashed") else SOLID))
        legend = {
            "title": None,
            "symbolOpacity": 1,
            "symbolType": {"expr": one_of([shape for shape, _ in looks.values()], "datum.index")},
            "symbolDash": {"expr": one_of([dash for _, dash in looks.values()], "datum.index")},
            "symbolSize": 450,
            "symbolStrokeWidth": 2,
            "clipHeight": 13,
        }
        shown = legend if len(looks) > 1 or "greyed" in self.rows else None
        return {"field": "name", "type": "nominal", "scale": {"domain": list(looks)}, "legend": shown}

    def _layer(self, dataset: str, mark: Spec, **encoding: Any) -> Spec:
        return {"data": {"name": dataset}, "mark": {"clip": True, "aria": False} | mark, "encoding": encoding}

    def _lines(self, interactive: bool) -> Iterator[Spec]:
        place = {"x": self._channel("x"), "y": self._channel("y"), "color": self._colour()}
        if rows := self.rows.get("line"):
            line = {"type": "line", "strokeWidth": 0.8 if len(rows) > _MANY_POINTS else 2, "strokeJoin": "round"}
            dash = {"field": "dashed", "legend": None, "scale": {"domain": [False, True], "range": [SOLID, DASHED]}}
            layer = self._layer("line", line, **place, strokeDash=dash, order={"value": None})
            yield layer | {"transform": [{"calculate": "!!datum.dashed", "as": "dashed"}]}
            # A study has calculated only these cases, not the lines between them.
            if self.chart.get("of_cases") and len(rows) <= _FEW_POINTS_IN_A_LINE * len({row["name"] for row in rows}):
                yield self._layer("line", {"type": "circle", "size": 30, "opacity": 1}, **place)
            if interactive:
                yield self._with_tooltip(self._layer("line", {"type": "circle", "size": 150, "opacity": 0}, **place))
        if "points" in self.rows:
            yield self._with_tooltip(self._layer("points", {"type": "circle", "size": 40, "opacity": 0.9}, **place))

    def _greyed(self) -> Iterator[Spec]:
        if "greyed" in self.rows:
            fill = {"field": "name", "scale": {"range": [chart_style.GREY]}, "legend": chart_style.GREY_LEGEND}
            place = {axis: self._channel(axis) for axis in "xy"}
            yield self._with_tooltip(self._layer("greyed", {"type": "circle", "size": 40}, **place, fill=fill))

    def _highlight(self) -> Iterator[Spec]:
        if rows := self.rows.get("highlight"):
            place = {axis: self._channel(axis) for axis in "xy"}
            yield self._with_tooltip(self._layer("highlight", chart_style.HIGHLIGHT | {"opacity": 1}, **place))
            across = [row["x"] for each in self.rows.values() for row in each if row["x"] is not None] or [0]
            is_right = 2 * (rows[0]["x"] or 0) > min(across) + max(across)
            name = chart_style.HIGHLIGHT_NAME | {"align": "right" if is_right else "left"}
            for look in (chart_style.HALO, chart_style.INK):
                yield self._layer("highlight", name | look, **place, text={"field": "name"})

    def _flags(self) -> Iterator[Spec]:
        if "flags" in self.rows:
            mark = chart_style.FLAG | {"opacity": 1, "clip": False}  # the best case of a study often lies on the edge
            shape = {"field": "name", "scale": {"range": chart_style.FLAG_SHAPES}, "legend": chart_style.FLAG_LEGEND}
            place = {axis: self._channel(axis) for axis in "xy"}
            yield self._with_tooltip(self._layer("flags", mark, **place, shape=shape))

    def _bars(self) -> Iterator[Spec]:
        if "bars" in self.rows:
            corners = {"x": self._channel("x", "left"), "x2": {"field": "right"}, "y": self._channel("y", "top")}
            base = {"value": "height"} if self.chart["y"]["log"] else {"field": "base"}
            yield self._with_tooltip(self._layer("bars", {"type": "rect"}, **corners, y2=base, color=self._colour()))

    def _bands(self) -> Iterator[Spec]:
        if rows := self.rows.get("bands"):
            scale = {"domain": list(dict.fromkeys(row["name"] for row in rows)), "range": chart_style.BAND_COLOURS}
            fill = {"field": "name", "type": "nominal", "scale": scale, "legend": {"title": None}}
            strip = {"type": "rect", "opacity": 0.55, "stroke": "#888", "strokeWidth": 0.5}
            span = {"x": self._channel("x"), "x2": {"field": "x2"}}
            yield self._layer("bands", strip, **span, fill=fill, tooltip={"field": "name"})

    def _cells(self) -> Iterator[Spec]:
        if series := next((series for series in self.chart["series"] if series["mark"] == "cells"), None):
            column = next(c for c in self.view.all_tables[series["table"]].columns if c.name == series["color"])
            title = column.scale.heading(column.label)
            fill = {"field": "value", "type": "quantitative", "title": title, "scale": {"scheme": "viridis"}}
            fill["legend"] = {"titleLimit": 400, "titleFontWeight": "normal", "labelExpr": number_text("datum.value")}
            corners = {"x": self._channel("x"), "x2": {"field": "x2"}, "y": self._channel("y"), "y2": {"field": "y2"}}
            layer = self._layer(
                "cells", {"type": "rect"}, **corners, fill=fill, tooltip=[{"field": "text", "title": title}]
            )
            yield layer | {"transform": [{"calculate": number_text("datum.value", 4), "as": "text"}]}

    def _markers(self) -> Iterator[Spec]:
        for marker in self.chart["markers"]:
            axis = marker["axis"]
            data = {"values": [{axis: self._position(axis, marker["at"]), "label": marker["label"]}]}
            place = {axis: self._channel(axis)}
            yield {"data": data, "mark": {"type": "rule", "strokeDash": [3, 3]}, "encoding": place}
            text = {"type": "text", "align": "left", "dx": 4}
            text |= {"baseline": "top", "dy": 2} if axis == "x" else {"baseline": "bottom", "dy": -2}
            edge = {"y" if axis == "x" else "x": {"value": 0}}
            yield {"data": data, "mark": text, "encoding": place | edge | {"text": {"field": "label"}}}


def _place_bars(rows: list[dict[str, Any]]) -> None:
    """Give each bar its corners, so that bars share a numeric axis with lines."""
    rows[:] = [row for row in rows if row["x"] is not None and row["y"] is not None]
    step = min((b - a for a, b in pairwise(sorted({row["x"] for row in rows}))), default=1.0)
    lanes = list(dict.fromkeys(None if row.get("stacked") else row["name"] for row in rows))
    width = _BARS_SHARE_OF_STEP * step / max(1, len(lanes))
    heights: dict[tuple[float, bool], float] = {}
    for row in rows:
        lane = lanes.index(None if row.get("stacked") else row["name"])
        left = row["x"] + (lane - len(lanes) / 2) * width
        base = 0.0
        if row.get("stacked"):
            base = heights.get((row["x"], row["y"] < 0), 0.0)
            heights[row["x"], row["y"] < 0] = base + row["y"]
        row.update(left=left, right=left + width, base=base, top=base + row["y"])
