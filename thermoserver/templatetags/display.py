"""Template tags that show results and inputs in the viewer's units."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.template import RequestContext

from thermoserver.core.numbers import Scale
from thermoserver.display import drawings, vega
from thermoserver.display.inputs import input_rows
from thermoserver.display.result import ColumnView, ResultView, TableView, headline_text
from thermoserver.runs.models import Run
from thermoserver.runs.stored_study import REMARKS

register = template.Library()

MOST_ROWS = 200
MOST_CASES = 1000
_ROWS_OF_A_LONG_TABLE = 48
_LONGEST_UNBROKEN = 24


def _units(context: RequestContext) -> str:
    return str(getattr(context.request.user, "units", "si"))


@register.simple_tag(takes_context=True)
def view_of(context: RequestContext, result: Mapping[str, Any]) -> ResultView:
    return ResultView(result, _units(context))


@register.simple_tag(takes_context=True)
def name_of(context: RequestContext, run: Run) -> str:
    return run.name(_units(context))


@register.simple_tag
def drawings_of(view: ResultView | None, width: int = 470) -> list[drawings.DrawingView]:
    return drawings.drawings_of(view, width) if view else []


@register.inclusion_tag("display/charts.html")
def charts(shown: ResultView | list[vega.Spec]) -> dict[str, Any]:
    """All charts of a result, or some specs."""
    specs = vega.chart_specs(shown) if isinstance(shown, ResultView) else shown
    bars = [spec for spec in specs if spec["usermeta"].get("bars")]
    if len(bars) == 1 and bars[0] is not specs[0]:
        bars = []  # it keeps its place, and needs no row of its own
    return {"specs": specs, "bars": bars, "plots": [spec for spec in specs if all(spec is not bar for bar in bars)]}


@register.inclusion_tag("display/table.html", takes_context=True)
def result_table(context: RequestContext, table: TableView) -> dict[str, Any]:
    """Within an `each`, its name tells the table from those of the others."""
    owner = getattr(context.get("each"), "name", "")
    rows = range(MOST_ROWS if table.length <= MOST_ROWS else _ROWS_OF_A_LONG_TABLE)
    return _table(table, rows, []) | {"label": f"{table.label}, {owner}" if owner else table.label}


@register.inclusion_tag("display/cases.html")
def case_table(table: TableView, may_open: bool, rows: range | None = None) -> dict[str, Any]:
    """In the order of the study, with the cases that warn or were refused marked."""
    remarks = [column for column in table.columns if column.name in REMARKS]
    first = range(MOST_CASES if table.length <= MOST_CASES else MOST_ROWS)
    return _table(table, rows or first, remarks, is_paged=bool(rows)) | {
        "label": "Table of cases",
        "may_open": may_open,
    }


@register.inclusion_tag("display/table.html")
def table_rows(table: TableView, rows: range) -> dict[str, Any]:
    return _table(table, rows, [], is_paged=True) | {"label": table.label}


def _table(table: TableView, shown: range, remarks: list[ColumnView], *, is_paged: bool = False) -> dict[str, Any]:
    styles = [_style(column, shown) for column in table.columns]
    rows = [
        (n, zip(row, table.columns, styles, strict=True), [column.name for column in remarks if column.cells[n]])
        for n, row in enumerate(table.rows(len(shown), shown.start), shown.start)
    ]
    columns = zip(table.columns, styles, strict=True)
    return {"table": table, "columns": columns, "rows": rows, "has_more": not is_paged and table.length > len(rows)}


def _style(column: ColumnView, shown: range) -> str:
    if column.is_swatch or (column.name in ("number", "case") and not column.is_text):
        return "narrow"
    if not column.is_text:
        return "number"
    if column.name == "source":
        return "source"
    return (
        "nowrap" if all(len(str(cell)) <= _LONGEST_UNBROKEN for cell in column.cells[shown.start : shown.stop]) else ""
    )


@register.filter
def as_figures(table: TableView) -> list[tuple[ColumnView, str]]:
    """A table of one row with many columns reads better as labelled figures. Empty for any other."""
    if table.length > 1 or table.rows_of or any(column.is_swatch for column in table.columns):
        return []
    return [(column, column.text(0)) for column in table.columns if column.cells[0] not in (None, "")]


@register.simple_tag(takes_context=True)
def headline_of(context: RequestContext, run: Run) -> str:
    return headline_text(summary, _units(context)) if (summary := run.summary) else run.status.capitalize()


@register.filter
def figure(number: Any) -> str:
    return Scale().text(number)


@register.inclusion_tag("display/inputs.html", takes_context=True)
def input_table(context: RequestContext, schema: Mapping[str, Any], inputs: Mapping[str, Any]) -> dict[str, Any]:
    return {"rows": input_rows(schema, inputs, _units(context))}
