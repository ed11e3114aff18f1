"""One search for calculators, runs, studies, records and libraries. It shows the first few of each, and counts none."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse

from calculators import registry
from materials import access
from materials.services import trade_words
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.core.text_search import LONGEST_QUERY, has_words, words_of
from thermoserver.projects import access as projects
from thermoserver.runs.matching import runs_matching
from thermoserver.runs.models import Run

_MOST_SHOWN = 8


@dataclass(frozen=True)
class Found:
    rows: list[Any]
    has_more: bool

    def __bool__(self) -> bool:
        return bool(self.rows)


def page(request: HttpRequest) -> HttpResponse:
    sought = request.GET.get("q", "")[:LONGEST_QUERY].strip()
    found = find(member(request), words) if (words := words_of(sought)) else {}
    context = {"title": "Search", "sought": sought, "is_found": any(found.values()), **found}
    return TemplateResponse(request, "shell/search.html", context)


def find(user: User, words: list[str]) -> dict[str, Found]:
    calculators = sorted(registry.available().values(), key=lambda each: each.rank)
    described = {each: f"{each.title} {each.question} {each.summary} {each.name}" for each in calculators}
    named = Q(*(("key__icontains", word) for word in words))
    runs = runs_matching(Run.objects.visible_to(user), words).prefetch_related("title_block", "owner", "tags")
    records = access.records(user).filter(trade_words.in_name(words))
    return {
        "calculators": _first([each for each, text in described.items() if has_words(text, words)]),
        "runs": _first(runs.listed(studies=False)),
        "studies": _first(runs.filter(study__gt="")),  # unlike "not empty", an index answers this
        # The shortest name is the closest: "Brick" before "Brick, fired clay, 1920 kg/m³".
        "records": _first(records.defer("data").order_by(Length("key"), "key", "id")),
        "projects": _first(projects.projects(user).filter(*map(_in_project, words))),
        "libraries": _first(access.libraries(user).filter(named).select_related("owner", "team")),
    }


def _in_project(word: str) -> Q:
    return Q(*((f"{column}__icontains", word) for column in ("name", "number", "client")), _connector=Q.OR)


def _first(rows: Any) -> Found:
    first = list(rows[: _MOST_SHOWN + 1])
    return Found(first[:_MOST_SHOWN], len(first) > _MOST_SHOWN)
