"""A result as HTML for a notebook. It holds no script and fetches nothing."""

import base64
from collections.abc import Mapping
from html import escape
from typing import Any

from thermoserver.display import vega
from thermoserver.display.result import ResultView

_CHART_WIDTH, _CHART_HEIGHT = 560, 240
_LEFT = 'style="text-align:left"'


def of_result(title: str, result: Mapping[str, Any], remark: str = "") -> str:
    """`result` is a result's JSON."""
    view = ResultView(result)
    rows = "".join(
        f"<tr><th {_LEFT}>{escape(one.label)}</th><td>{escape(one.text)}</td><td {_LEFT}>{escape(one.unit)}</td></tr>"
        for one in view.headlines
    )
    warnings = "".join(f"<p><strong>Warning:</strong> {escape(each['message'])}</p>" for each in view.warnings)
    tables = f"<p><small>Tables: {escape(', '.join(result['tables']))}</small></p>" if result["tables"] else ""
    return framed(title, remark, f"<table>{rows}</table>{warnings}{_first_chart(view)}{tables}")


def framed(title: str, remark: str, html: str = "") -> str:
    # The classes keep MathJax from reading users' dollar signs as formulas.
    heading = f"<p><strong>{escape(title)}</strong> {escape(remark)}</p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{html}</div>'


def _first_chart(view: ResultView) -> str:
    """As an image, since the ids within inline SVGs would clash between cells."""
    if not view.layout["charts"]:
        return ""
    import vl_convert

    chart = view.layout["charts"][0]
    spec = vega.chart_spec(view, chart, interactive=False) | {"background": "white"}
    if "aspect" not in spec["usermeta"]:
        spec |= {"width": _CHART_WIDTH, "height": _CHART_HEIGHT}
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    source, title = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}", escape(chart["title"])
    return f'<p>{title}</p><img alt="{title}" style="max-width:100%" src="{source}">'
