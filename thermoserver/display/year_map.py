"""A year's hours as a map, with the days across and their hours upwards.

A page gets each day's values as one list. Paper gets one small picture, in place of 8760 rectangles.
"""

import base64
import io
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

import numpy as np

from calculators.physics.constants import DAYS_IN_MONTH
from thermoserver.core.numbers import MONTHS
from thermoserver.display import chart_style
from thermoserver.display.chart_style import Spec, number_text, one_of
from thermoserver.display.result import ResultView

# Brewer's RdYlBu, which people with colour blindness can read too.
_COLOURS = ["#313695", "#4575b4", "#74add1", "#abd9e9", "#ffffbf", "#fdae61", "#f46d43", "#d73027", "#a50026"]
_FIRST_DAYS = [0, *accumulate(DAYS_IN_MONTH)]
_DAYS = _FIRST_DAYS[-1]
_LEAST_SPAN = 1.0  # so that rounding is not painted in all colours
_PIXELS_OF_A_DAY, _PIXELS_OF_AN_HOUR = 3, 16  # readers blur a picture that they must enlarge


def suits(chart: Mapping[str, Any]) -> bool:
    return any(series["mark"] == "days" for series in chart["series"])


def spec(view: ResultView, chart: Mapping[str, Any], *, interactive: bool) -> Spec:
    [series] = chart["series"]
    column = next(each for each in view.all_tables[series["table"]].columns if each.name == series["color"])
    days = (np.array(column.cells, float) * column.scale.factor + column.scale.offset).reshape(_DAYS, 24)
    middle, span = (days.min() + days.max()) / 2, max(np.ptp(days), _LEAST_SPAN)
    stops = np.linspace(middle - span / 2, middle + span / 2, len(_COLOURS))
    title = column.scale.heading(column.label)
    fill = {
        "field": "value",
        "type": "quantitative",
        "title": title,
        "scale": {"domain": stops.tolist(), "range": _COLOURS, "interpolate": "rgb"},
        "legend": {
            "titleLimit": 400,
            "titleFontWeight": "normal",
            "gradientThickness": 8,
            "labelExpr": number_text("datum.value", 3),
        },
    }
    place = _axes(chart["y"]["label"])
    whole = chart_style.frame(chart["title"], interactive=interactive)
    if interactive:
        whole["usermeta"]["marks"] = days.size
        return whole | {"datasets": {"days": _rows(days)}, "layer": [_cells(place, fill, title)]}
    return whole | {"datasets": {}, "layer": _picture(place, fill, days, stops)}


def _axes(label: str) -> Spec:
    months = dict(zip(_FIRST_DAYS, MONTHS[1:], strict=False))
    names = f"{one_of(list(months.values()), f'indexof({list(months)}, datum.value)')}"
    across = {
        "values": list(months),
        "labelExpr": names,
        "labelAlign": "left",
        "labelFlush": False,
        "labelOverlap": True,
    }
    upwards = {"values": list(range(0, 25, 6)), "labelExpr": "format(datum.value, '02d') + ':00'"}
    return {
        "x": _channel("day", _DAYS, None, across | {"labelSeparation": 2}),
        "x2": {"field": "next_day"},
        "y": _channel("hour", 24, label, upwards),
        "y2": {"field": "next_hour"},
    }


def _channel(field: str, end: int, title: str | None, axis: Spec) -> Spec:
    scale = {"domain": [0, end], "nice": False}
    return {"field": field, "type": "quantitative", "title": title, "scale": scale, "axis": axis | {"grid": False}}


def _rows(days: np.ndarray) -> list[dict[str, Any]]:
    dates = [
        f"{day} {month}" for month, count in zip(MONTHS[1:], DAYS_IN_MONTH, strict=True) for day in range(1, count + 1)
    ]
    return [
        {"day": day, "date": date, "value": [float(f"{value:.4g}") for value in values]}
        for day, (date, values) in enumerate(zip(dates, days.tolist(), strict=True))
    ]


def _cells(place: Spec, fill: Spec, title: str) -> Spec:
    derived = {
        # Each cell reaches under the next, so that no seam shows between them.
        "next_day": f"min(datum.day + 2, {_DAYS})",
        "next_hour": "min(datum.hour + 1.2, 24)",
        "when": "datum.date + ', ' + format(datum.hour, '02d') + ':00'",
    }
    transform = [
        {"calculate": "sequence(24)", "as": "hour"},
        {"flatten": ["hour", "value"]},
        *({"calculate": expression, "as": name} for name, expression in derived.items()),
    ]
    tooltip = [{"field": "when", "title": "Hour from"}, {"field": "value", "title": title}]
    encoding = place | {"fill": fill, "tooltip": tooltip}
    return {
        "data": {"name": "days"},
        "transform": transform,
        "mark": {"type": "rect", "aria": False},
        "encoding": encoding,
    }


def _picture(place: Spec, fill: Spec, days: np.ndarray, stops: np.ndarray) -> list[Spec]:
    from PIL import Image

    levels = np.linspace(stops[0], stops[-1], 256)
    ramp = np.array([list(bytes.fromhex(colour[1:])) for colour in _COLOURS])
    palette = np.column_stack([np.interp(levels, stops, channel) for channel in ramp.T]).round()
    pixels = np.interp(days.T[::-1], levels, np.arange(256)).round().astype(np.uint8)
    picture = Image.fromarray(pixels.repeat(_PIXELS_OF_AN_HOUR, axis=0).repeat(_PIXELS_OF_A_DAY, axis=1))
    picture.putpalette(palette.astype(np.uint8).tobytes())
    picture.save(png := io.BytesIO(), "PNG")
    url = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    data = {"values": [{"day": 0, "next_day": _DAYS, "hour": 0, "next_hour": 24, "value": float(stops[0])}]}
    return [
        {"data": data, "mark": {"type": "rect"}, "encoding": place | {"fill": fill}},  # it brings the legend
        {"data": data, "mark": {"type": "image", "aspect": False, "url": url}, "encoding": place},
    ]
