"""Finding runs by the words of a search box."""

import re
from typing import Any
from uuid import UUID

from django.db.models import Q

from calculators import registry
from thermoserver.core.text_search import has_words
from thermoserver.runs.models import Tag, TitleBlock

_FEW = 500
_START_OF_ID = re.compile(r"[0-9a-f]{6,32}")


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


def _in_title_block(word: str, path: str = "") -> Q:
    return Q(*((f"{path}{column}__icontains", word) for column in ("title", "caption", "project")), _connector=Q.OR)


def _few_title_blocks(word: str) -> list[UUID] | None:
    """None if many have the word."""
    ids = list(TitleBlock.objects.filter(_in_title_block(word)).values_list("pk", flat=True)[: _FEW + 1])
    return ids if len(ids) <= _FEW else None
