"""The links of a run that is made from another."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import reduce
from operator import getitem
from typing import Any
from uuid import UUID

from calculators import Warning, paths
from thermoserver.accounts.models import User
from thermoserver.audit import staleness
from thermoserver.runs.links import Reference, Sources
from thermoserver.runs.models import OPEN, Link, Relation, Run, Status
from thermoserver.studies.references import LINK_KEY, references_in, replaced

SOURCE_GONE = "source_gone"


class TodaysLinks:
    """Each link of `run` goes to what stands for its source today. `chosen` settles that for some."""

    def __init__(self, user: User, run: Run, chosen: Mapping[UUID, UUID]) -> None:
        visible = Run.objects.visible_to(user).select_related("title_block")
        links = list(run.links.all())
        seen = visible.in_bulk({link.source_id for link in links}) if links else {}
        self._today: dict[UUID | None, Run] = {
            key: standing_for(user, source, chosen, never=run) for key, source in seen.items()
        }
        hidden = [link for link in links if link.source_id not in seen]
        self.sources = Sources(user, kept=hidden)
        message = "A run that feeds this one is not shared with you, so the figures that were taken from it are kept."
        self.warnings = [Warning(SOURCE_GONE, message)] if hidden else []

    def within(self, document: Any) -> Any:
        found = ((steps, self._today.get(Reference.parse(each).source_id)) for steps, each in references_in(document))
        return replaced(document, (([*steps, LINK_KEY], str(today.pk)) for steps, today in found if today))


def standing_for(user: User, run: Run, chosen: Mapping[UUID, UUID] | None = None, never: Run | None = None) -> Run:
    """Its last successor or, while that is out of date, its latest re-run with current records. Else itself."""
    passed = {never, run}
    while (later := _next(user, run, chosen or {})) and later not in passed:
        passed.add(run := later)
    return run


def _next(user: User, run: Run, chosen: Mapping[UUID, UUID]) -> Run | None:
    visible = Run.objects.visible_to(user).select_related("title_block")
    if later := chosen.get(run.pk) or run.title_block.superseded_by_id:
        return visible.filter(pk=later).first()
    again = visible.filter(pk__in=_reruns_of(run), status__in=(*OPEN, Status.SUCCEEDED))
    latest = again.filter(relation=Relation.CURRENT).first()
    return latest if latest and staleness.notices(user, run) else None


def _reruns_of(run: Run) -> list[UUID]:
    """And theirs."""
    found, level = [], [run.pk]
    reruns = Run.objects.filter(relation__in=(Relation.ORIGINAL, Relation.CURRENT)).values_list("pk", flat=True)
    while level := list(reruns.filter(parent__in=level)):
        found += level
    return found


def relinked(inputs: Any, changes: Mapping[str, Any], links: Iterable[Link]) -> Any:
    """The `inputs` of a study's case, with each link back in the place of figures that the case took unchanged."""
    for link in links:
        part, *steps = link.steps
        if part == "inputs":
            with suppress(LookupError, TypeError):  # the case has replaced what held it
                if reduce(getitem, steps, inputs) == link.figures:
                    inputs = replaced(inputs, [(steps, link.reference)])
        elif link.input in changes and changes[link.input] == link.figures:
            inputs = paths.with_changes(inputs, {link.input: link.reference})
    return inputs
