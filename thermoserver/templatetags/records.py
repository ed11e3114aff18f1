"""Template tags that bring calculators and runs onto the libraries' pages."""

from typing import Any

from django import template
from django.template import RequestContext
from django.urls import reverse
from django.utils.http import urlencode

from calculators import CalculationError, paths
from calculators.quantities import TEXTURE
from materials import stored_form
from materials.models import Record
from thermoserver.accounts.signed_in import member
from thermoserver.audit.affected import Affected
from thermoserver.audit.differences import Change
from thermoserver.audit.impact import runs_using
from thermoserver.core.numbers import Scale, percent
from thermoserver.core.wording import Wording
from thermoserver.display.drawings import drawings_of
from thermoserver.display.result import ColumnView, TableView
from thermoserver.workbench import record_answers, with_record

register = template.Library()

_DRAWING_WIDTH = 440
_MOST_ROWS = 200
_MOST_RUNS_LISTED = 20


@register.inclusion_tag("materials/calculate_menu.html")
def calculate_menu(record: Record) -> dict[str, Any]:
    return {
        "offers": [
            (
                calculator,
                urlencode({"calculator": calculator.name, "record": str(record.pk)}),
                _role(calculator, record),
            )
            for calculator, _ in record_answers.calculators_taking(record.kind)
        ]
    }


def _role(calculator: Any, record: Record) -> str:
    return paths.long_label(calculator.inputs.json_schema(), str(with_record.path_for(calculator, record)))


@register.simple_tag(takes_context=True)
def answer_for(context: RequestContext, record: Record, linked: list[Record]) -> dict[str, Any]:
    """Empty if no calculator describes the kind, and only a `refusal` if that has no answer now."""
    user = member(context.request)
    if not (calculator := record_answers.describer_of(record.kind)):
        return {}
    try:
        answer = record_answers.answer_for(user, record, calculator)
    except CalculationError as error:
        words = Wording(user.units, calculator.inputs.json_schema())
        return {"calculator": calculator, "refusal": words(str(error))}
    lists = {table["name"]: table.get("rows_of") or "" for table in answer.view.layout["tables"]}
    return {
        "calculator": calculator,
        "view": answer.view,
        "headline_names": [figure.name for figure in answer.view.headlines],
        "assumptions": answer.assumptions,
        "tables": [(table, _rows(table, _links(record, linked, lists[table.name]))) for table in answer.tables],
        "drawings": drawings_of(answer.view, width=_DRAWING_WIDTH),
    }


def _links(record: Record, linked: list[Record], rows_of: str) -> list[dict[str, str]]:
    """For each item of the record's list that the input `rows_of` is, the pages of its records by their names."""
    items = stored_form.up_to_date(record).data.get(rows_of.rpartition(".")[2])
    held = map(stored_form.linked_ids, items if isinstance(items, list) else ())
    return [{each.name: each.page_url for each in linked if each.pk in ids} for ids in held]


def _rows(table: TableView, links: list[dict[str, str]]) -> list[list[tuple[str, str, str]]]:
    """Each cell's style, text and address."""
    return [
        [
            (_style(column), text, links[number].get(text, "") if number < len(links) else "")
            for column, text in zip(table.columns, row, strict=True)
        ]
        for number, row in enumerate(table.rows(_MOST_ROWS))
    ]


def _style(column: ColumnView) -> str:
    if column.scale.kind == TEXTURE.name:
        return "texture"
    return "source" if column.name == "source" else "" if column.is_text else "number"


@register.inclusion_tag("materials/headline_column.html", takes_context=True)
def headline_column(context: RequestContext, kind: str) -> dict[str, Any]:
    if not (calculator := kind and record_answers.describer_of(kind)):
        return {}
    value = record_answers.headline_of(calculator)
    unit = Scale.of(value.kind.name, value.kind.to_dict(), member(context.request).units).unit
    return {"column": {"label": value.label, "unit": unit, "address": reverse("admin:record_headlines", args=[kind])}}


@register.inclusion_tag("runs/record_runs.html", takes_context=True)
def record_runs(context: RequestContext, record: Record) -> dict[str, Any]:
    user = member(context.request)
    runs = runs_using(user, record).select_related("title_block", "owner").prefetch_related("tags")
    return {"record": record, "runs": runs[:_MOST_RUNS_LISTED], "count": runs.count(), "user": user}


@register.filter
def any_wants_rerun(affected: list[Affected]) -> bool:
    return any(each.may_be_asked_for for each in affected)


@register.simple_tag(takes_context=True)
def impact_in_words(context: RequestContext, affected: Affected) -> dict[str, Any]:
    units = member(context.request).units
    words = Wording(units, affected.run.input.plugin["input_schema"] if affected.rerun or affected.refusal else {})

    def line(change: Change) -> dict[str, str]:
        scale = Scale.of_quantity(affected.quantity_of(change), units)
        before, after = scale.text(change.before), scale.text(change.after)
        for digits in range(5, 13):
            if before == after:
                before, after = scale.text(change.before, digits), scale.text(change.after, digits)
        figures = {"before": before, "after": after, "percent": percent(change.percent)}
        return {"label": words(change.label), "unit": scale.unit or change.unit, **figures}

    return {
        "name": affected.run.name(units),
        "changes": [line(change) for change in affected.changes],
        "case": words(affected.case),
        "note": words(affected.note),
    }
