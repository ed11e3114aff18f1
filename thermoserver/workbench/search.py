"""One search for calculators, runs, studies, records and libraries. It shows the first few of each, and counts none."""

import re
from dataclasses import dataclass
from typing import Any
from uuid import UUID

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
from thermoserver.runs.models import Run, Tag, TitleBlock

_MOST_SHOWN, _FEW = 8, 500
_START_OF_ID = re.compile(r"[0-9a-f]{6,32}")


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


def runs_matching(runs: Any, words: list[str]) -> Any:
    """Each word must be in a run's title, caption, project, tags or calculator, or start its id."""
    is_narrowed = False
    for word in sorted(words, key=len, reverse=True):
        # For a rare word, one pass over the title blocks is many times quicker than looking up that of each run.
        if not is_narrowed and (few := _few_title_blocks(word)) is not None:
            places, is_narrowed = Q(pk__in=few), True
        else:
            places = _in_title_block(word, "title_block__")
        places |= Q(pk__in=Tag.objects.filter(name__icontains=word).values("run"))
        places |= Q(calculator__in=[n for n, each in registry.available().items() if has_words(each.title, [word])])
        if _START_OF_ID.fullmatch(digits := word.replace("-", "")):
            places |= Q(pk__range=(UUID(digits.ljust(32, "0")), UUID(digits.ljust(32, "f"))))
        runs = runs.filter(places)
    return runs


def _in_project(word: str) -> Q:
    return Q(*((f"{column}__icontains", word) for column in ("name", "number", "client")), _connector=Q.OR)


def _in_title_block(word: str, path: str = "") -> Q:
    return Q(*((f"{path}{column}__icontains", word) for column in ("title", "caption", "project")), _connector=Q.OR)


def _few_title_blocks(word: str) -> list[UUID] | None:
    """None if many have the word."""
    ids = list(TitleBlock.objects.filter(_in_title_block(word)).values_list("pk", flat=True)[: _FEW + 1])
    return ids if len(ids) <= _FEW else None


def _first(rows: Any) -> Found:
    first = list(rows[: _MOST_SHOWN + 1])
    return Found(first[:_MOST_SHOWN], len(first) > _MOST_SHOWN)
