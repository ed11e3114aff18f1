"""The page of two runs side by side."""

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from thermoserver.accounts.signed_in import member
from thermoserver.display import comparison, links
from thermoserver.display.drawings import drawings_of
from thermoserver.display.study_view import view_of
from thermoserver.runs.models import Run, Study


def show(request: HttpRequest, first: Run, second: Run) -> HttpResponse:
    units, runs = member(request).units, (first, second)
    views = [view_of(run, units) for run in runs]
    compared = comparison.compare(runs, views, units)
    context = {
        "title": "Comparison",
        "opts": (Study if first.study else Run)._meta,
        "first": first,
        "second": second,
        "sides": [
            {"letter": letter, "run": run, "view": view, "drawings": view and drawings_of(view, 520, height=130)}
            for letter, run, view in zip("AB", runs, views, strict=True)
        ],
        "fed": [(letter, links.fed_by(run, member(request), units)) for letter, run in zip("AB", runs, strict=True)],
        "comparison": compared,
        "tabs": [("values", "All values", compared.values), ("inputs", "All inputs", compared.inputs)],
    }
    return TemplateResponse(request, "runs/compare.html", admin.site.each_context(request) | context)
