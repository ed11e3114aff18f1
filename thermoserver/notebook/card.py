"""A result as HTML for a notebook. It holds no script and fetches nothing."""

import base64
from collections.abc import Mapping
from html import escape
from typing import Any

from thermoserver.display import vega
from thermoserver.display.drawings import drawings_of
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
    return framed(title, remark, f"<table>{rows}</table>{warnings}{_picture(view)}{tables}")


def framed(title: str, remark: str, html: str = "") -> str:
    # The classes keep MathJax from reading users' dollar signs as formulas.
    heading = f"<p><strong>{escape(title)}</strong> {escape(remark)}</p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{html}</div>'


def _picture(view: ResultView) -> str:
    """The first chart, or else the first drawing."""
    if view.layout["charts"]:
        return _image(view.layout["charts"][0]["title"], _drawn(view, view.layout["charts"][0]))
    if drawings := drawings_of(view, _CHART_WIDTH, for_print=True):  # as an image, it inherits no font
        return _image(drawings[0].title, drawings[0].svg.replace("<svg ", '<svg font-family="sans-serif" ', 1))
    return ""


def _drawn(view: ResultView, chart: Mapping[str, Any]) -> str:
    import vl_convert

    spec = vega.chart_spec(view, chart, interactive=False)
    if "aspect" not in spec["usermeta"]:
        spec |= {"width": _CHART_WIDTH, "height": _CHART_HEIGHT}
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def _image(title: str, svg: str) -> str:
    """Not inline, since the ids within SVGs would clash between cells. White, for dark themes."""
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    style = "max-width:100%;background:white"
    return f'<p>{escape(title)}</p><img alt="{escape(title)}" style="{style}" src="{source}">'
