"""One long table of a result, page by page."""

from django.contrib import admin
from django.contrib.admin.views.main import PAGE_VAR
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from calculators import registry
from thermoserver.accounts.signed_in import member
from thermoserver.display.study_view import cases_of, view_of
from thermoserver.runs.models import Run, Study

_ROWS = 240  # ten days of hours


def show(request: HttpRequest, run: Run) -> HttpResponse:
    view, name = view_of(run, member(request).units), request.GET["table"]
    if not (view and (table := next((each for each in view.tables if each.name == name), None))):
        raise Http404
    cases = cases_of(run, view) if name == "cases" else None
    table = cases or table
    context = {
        "title": table.label,
        "opts": (Study if run.study else Run)._meta,
        "run": run,
        "table": table,
        "of_cases": bool(cases),
        "installed": run.calculator in registry.available(),
        "page": Paginator(range(table.length), _ROWS).get_page(request.GET.get(PAGE_VAR)),
    }
    return TemplateResponse(request, "runs/table.html", admin.site.each_context(request) | context)
