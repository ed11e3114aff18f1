"""The runs whose figures fit an input of a form, and what a link that was picked stands for."""

from contextlib import suppress
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.models import F
from django.http import HttpRequest, JsonResponse

from calculators import InputError
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.audit import staleness
from thermoserver.core.blobs import DamagedBlobError
from thermoserver.core.numbers import Scale
from thermoserver.core.text_search import words_of
from thermoserver.core.wording import Wording
from thermoserver.display.run import when
from thermoserver.runs.figures import Figure, Need, Preference, figures_of, needs_of
from thermoserver.runs.links import Reference, Sources
from thermoserver.runs.matching import runs_matching
from thermoserver.runs.models import Run, Status
from thermoserver.studies.references import Slot
from thermoserver.workbench.forms import units_shown
from thermoserver.workbench.new_run import installed

_MOST_OFFERED, _MOST_LOOKED_AT = 6, 200
_MOST_CHARACTERS_READ = 20_000_000
_FEWEST_ROWS_OF_A_LONG_RESULT = 1000


def results(request: HttpRequest, name: str) -> JsonResponse:
    """For the ``input`` of a calculator: the runs that match ``q``, or with ``from_run`` that one link."""
    asked = {key: text.replace("\0", "")[:200] for key, text in request.GET.dict().items()}
    user, units = member(request), units_shown(request)
    calculator, slot = installed(name), Slot(asked.get("input", ""))
    needs, preference = needs_of(calculator, slot), Preference.of(calculator, slot)
    if "from_run" in asked:
        return JsonResponse(_described(user, units, needs, preference, asked))
    return JsonResponse(_offered(user, units, needs, preference, asked.get("q", "")))


def _offered(user: User, units: str, needs: list[Need], preference: Preference, typed: str) -> dict[str, Any]:
    runs = Run.objects.visible_to(user).filter(status=Status.SUCCEEDED, title_block__superseded_by=None)
    runs = runs_matching(runs, words_of(typed)) if typed.strip() else runs.archived(False)
    if (rows := min((need.fewest for need in needs), default=0)) >= _FEWEST_ROWS_OF_A_LONG_RESULT:
        runs = runs.filter(output__length__gte=rows)
    candidates = runs.select_related("title_block", "owner")
    latest: list[Any] = list(candidates.annotate(length=F("output__length"))[: _MOST_LOOKED_AT + 1]) if needs else []
    found, read = list[dict[str, Any]](), 0
    for run in latest[:_MOST_LOOKED_AT]:
        if len(found) == _MOST_OFFERED or read > _MOST_CHARACTERS_READ:
            return {"runs": found, "more": True}
        read += run.length or 0
        with suppress(DamagedBlobError):
            if fitting := [f for f in _figures(run.pk) if any(need.is_met_by(f) for need in needs)]:
                fitting.sort(key=preference.rank)
                found.append(_about(run, units) | {"figures": [_option(run, each, units) for each in fitting]})
    return {"runs": found, "more": len(latest) > _MOST_LOOKED_AT}


@lru_cache(maxsize=1024)
def _figures(run_id: UUID) -> list[Figure]:
    """A result never changes, and takes long to read."""
    return list(figures_of(Run.objects.get(pk=run_id).result or {}))


def _about(run: Run, units: str) -> dict[str, Any]:
    details = " · ".join(filter(None, (run.title_block.project, run.owner.username, when(run.created))))
    return {"id": str(run.pk), "name": run.name(units), "details": details, "address": run.get_absolute_url()}


def _option(run: Run, figure: Figure, units: str) -> dict[str, Any]:
    scale = Scale.of(figure.kind.name, figure.kind.to_dict(), units)
    text = f"{figure.rows} values"
    if figure.rows is None:
        text = f"{scale.text(figure.of(run.summary or {}))} {scale.unit}".strip()
    return {"names": figure.names, "label": Wording(units)(figure.label), "text": text}


def _described(
    user: User, units: str, needs: list[Need], preference: Preference, asked: dict[str, str]
) -> dict[str, Any]:
    """Empty if the link does not hold. The preview then says why."""
    try:
        reference = Reference.parse(
            {key: asked[key] for key in ("from_run", "value", "table", "column") if key in asked}
        )
        link, figures = Sources(user).take(reference, needs)
    except InputError:
        return {}
    numbers = [each for each in figures if each is not None] if isinstance(figures, list) else [figures]
    source = link.source
    doubt = (
        "superseded" if source.title_block.superseded_by_id else "out of date" * bool(staleness.notices(user, source))
    )
    return _about(source, units) | {
        "label": Wording(units)(link.label),
        "count": len(figures) if isinstance(figures, list) else None,
        "extent": [min(numbers, default=0), max(numbers, default=0)],
        "doubt": doubt,
        "caution": preference.caution(link.value),
    }
