"""The steady addresses that Excel refreshes, for runs/excel.html."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django import template
from django.template import RequestContext
from django.urls import reverse

from thermoserver.accounts.signed_in import member
from thermoserver.display.result import ResultView
from thermoserver.projects.models import Project
from thermoserver.reports.register import FORMATS
from thermoserver.runs.models import Run

register = template.Library()

_FILTERS = {
    "project": "project",
    "calculator": "calculator",
    "status__exact": "status",
    "by": "owner",
    "created__gte": "created_after",
    "created__lt": "created_before",
    "q": "words",
}
"""What a list calls them, and what the register does."""
_MARKS = ("checked", "issued", "superseded", "archived")


@register.inclusion_tag("runs/excel.html", takes_context=True)
def excel_of_list(context: RequestContext, model_name: str) -> dict[str, Any]:
    query = context.request.GET
    filters = {name: query[key] for key, name in _FILTERS.items() if query.get(key)}
    filters |= {mark: "true" for mark in _MARKS if query.get("mark") == mark}
    return _offer(context, "This list, with its values", [("", reverse(f"{model_name}-register"))], filters)


@register.inclusion_tag("runs/excel.html", takes_context=True)
def excel_of_project(context: RequestContext, project: Project) -> dict[str, Any]:
    routes = [("Runs", reverse("run-register")), ("Studies", reverse("study-register"))]
    return _offer(context, "Its register, with values", routes, {"project": str(project.pk)})


@register.inclusion_tag("runs/excel.html", takes_context=True)
def excel_of_run(context: RequestContext, run: Run, view: ResultView) -> dict[str, Any]:
    tables = {table.name: table.label for table in view.tables}
    tables = tables | {"values": "Counts"} if run.tabulates_cases else {"values": "Results"} | tables
    tables.setdefault("inputs", "Inputs")
    routes = [(label, reverse("run-table", args=[run.pk, name])) for name, label in tables.items()]
    return _offer(context, "One table", routes, {})


def _offer(
    context: RequestContext, title: str, routes: list[tuple[str, str]], filters: Mapping[str, str]
) -> dict[str, Any]:
    request = context.request

    def address(route: str, extension: str) -> str:
        query = urlencode({"format": extension, "units": member(request).units, **filters})
        return f"{request.build_absolute_uri(route)}?{query}"

    choices = [{"label": label} | {each: address(route, each) for each in FORMATS} for label, route in routes]
    return {"title": title, "choices": choices, "first": choices[0]}
