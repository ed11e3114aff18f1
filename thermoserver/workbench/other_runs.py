"""The runs that a run's page offers as its successor, or to compare it with."""

from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from thermoserver.accounts.signed_in import member
from thermoserver.core.text_search import words_of
from thermoserver.runs.matching import runs_matching
from thermoserver.runs.models import OPEN, Run, Status

_MOST_OFFERED = 8


def offer(request: HttpRequest, run: Run) -> HttpResponse:
    """A part of a page: the latest of its calculator or, for what was typed, of any. Its project's come first."""
    purpose, typed = request.GET["offer"], request.GET.get("q", "").replace("\0", "").strip()[:200]
    others = Run.objects.visible_to(member(request)).exclude(pk=run.pk)
    if purpose == "supersede":
        others = others.filter(status__in=(*OPEN, Status.SUCCEEDED), title_block__superseded_by=None)
    if not typed:
        others = others.filter(calculator=run.calculator).archived(False)
    others = runs_matching(others, words_of(typed))
    others = others.select_related("title_block", "owner")
    nearest = others.filter(project=run.project_id)[:_MOST_OFFERED] if run.project_id else []
    found = list(dict.fromkeys([*nearest, *others[: _MOST_OFFERED + 1]]))
    context = {"run": run, "purpose": purpose, "words": typed, "has_more": len(found) > _MOST_OFFERED}
    return TemplateResponse(request, "runs/run/others.html", context | {"others": found[:_MOST_OFFERED]})
