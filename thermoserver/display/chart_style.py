"""The look that all charts share, as for paper. On a page, charts.js puts in the theme's colours."""

import json
from collections.abc import Sequence
from typing import Any

from thermoserver.core.numbers import grouped

Spec = dict[str, Any]

# Okabe and Ito's colours, which people with colour blindness can tell apart, and then paler ones.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f7f7f", "#8c564b", "#9467bd", "#bcbd22"]
BAND_COLOURS = ["#d8b48a", "#a9c4dd", "#e6d98c", "#b5b5b5", "#d9a5a0", "#aed1ae", "#c5b3d6", "#9fd0d0"]
FLAG = {"type": "point", "filled": True, "size": 80, "color": "#d7191c", "stroke": "white", "strokeWidth": 0.7}
GREY = "#a3abb5"
HIGHLIGHT = {"type": "point", "shape": "diamond", "filled": True, "size": 300, "color": COLOURS[2], "stroke": "white"}
HIGHLIGHT_NAME = {"type": "text", "fontWeight": "bold", "fontSize": 12, "dy": -16, "clip": False}
HALO = {"stroke": "white", "strokeWidth": 4, "strokeJoin": "round"}
INK = {"color": "#1a222c"}
"""On a halo, in either theme."""
FLAG_SHAPES = [
    "triangle-up",
    "square",
    "diamond",
    "cross",
    "triangle-down",
    "circle",
    "triangle-left",
    "triangle-right",
]
FLAG_LEGEND = {"title": None, "columns": 1}
LEGEND_SYMBOLS = {
    "line": "stroke",
    "points": "M-.25,0A.25,.25 0 1 0 .25,0A.25,.25 0 1 0 -.25,0Z",
    "bars": "M-.4,-.4H.4V.4H-.4Z",
}
"""A legend has one size of symbol. It suits a line's dashes, so the others are drawn smaller within it."""
GREY_LEGEND = {"title": None, "symbolType": LEGEND_SYMBOLS["points"], "symbolSize": 450, "clipHeight": 13}
SOLID, DASHED = [1, 0], [5, 3]

_TEXT, _QUIET, _LINE, _STRONG_LINE = "#1a222c", "#56616e", "#e3e7ec", "#848e9a"
_LETTER_WIDTH = 6.2
_SYMBOL_WIDTH = 44
_GROUPED_FROM, _SEPARATOR = 10_000, grouped(10_000)[2]  # as `grouped` has it


def frame(title: str, *, interactive: bool, names: Sequence[str] = ()) -> Spec:
    """All of a spec but its data and layers. `names` are those of its legends."""
    width = 520 if interactive else 360
    entry = _SYMBOL_WIDTH + _LETTER_WIDTH * max(map(len, names), default=0)
    return {
        "description": title,
        "width": "container" if interactive else width,
        "height": 250 if interactive else 190,
        "autosize": {"type": "fit-x", "contains": "padding"},
        "usermeta": {"legendEntryWidth": entry},
        "config": {
            "legend": {
                "orient": "bottom",
                "layout": {"bottom": {"direction": "vertical", "margin": 4}},  # side by side, a second one is cut off
                "columns": max(1, int((width - 50) // entry)),
                "offset": 10,
                "columnPadding": 14,
                "rowPadding": 3,
                "labelLimit": 320,
                "labelFontSize": 11,
                "labelColor": _TEXT,
                "titleColor": _QUIET,
            },
            "axis": {
                "titleFontWeight": "normal",
                "titleFontSize": 11,
                "titleColor": _QUIET,
                "titlePadding": 8,
                "labelFontSize": 11,
                "labelColor": _QUIET,
                "labelPadding": 4,
                "labelSeparation": 8,
                "gridColor": _LINE,
                "domainColor": _STRONG_LINE,
                "tickColor": _STRONG_LINE,
                "tickSize": 4,
            },
            "axisY": {"domain": False, "ticks": False, "labelPadding": 6},
            "range": {"category": COLOURS},
            "mark": {"color": COLOURS[0]},
            "text": {"color": _TEXT, "fontSize": 11},
            "rule": {"color": _STRONG_LINE},
            "view": {"stroke": None},
        },
    }


def number_text(value: str, digits: int = 7) -> str:
    """A Vega expression that spells the expression `value` as tables do."""
    grouped = f"replace(format({value}, ',.{max(digits, 7)}~r'), regexp(',', 'g'), {json.dumps(_SEPARATOR)})"
    return f"abs({value}) >= {_GROUPED_FROM} && abs({value}) < 1e10 ? {grouped} : format({value}, '.{digits}~g')"


def one_of(choices: Sequence[Any], index: str) -> str:
    """A Vega expression. As JSON, the choices stay data whatever they say."""
    return f"{_literal(list(choices))}[{index}]"


def _literal(value: Any) -> str:
    """Vega's parser takes a text such as "if" or "constructor" for a keyword, so none stands there as it is."""
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    return f"slice({json.dumps(' ' + value)}, 1)" if isinstance(value, str) else json.dumps(value)
