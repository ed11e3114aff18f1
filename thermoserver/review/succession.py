"""The runs of a project whose place a checked re-run is ready to take, as after a correction to a record."""

from collections.abc import Collection, Iterable, Mapping
from uuid import UUID

from django.db import transaction

from thermoserver.accounts.models import User
from thermoserver.projects.models import Project
from thermoserver.review import cover, issuing
from thermoserver.runs.models import OPEN, Relation, Run, Status


def checked_reruns(project: Project) -> dict[UUID, UUID]:
    """For each run that is not superseded or archived, the latest checked one made from it with newer records.

    One that rests on a rejected run takes nobody's place.
    """
    reruns = project.runs.filter(relation=Relation.CURRENT)
    if not (parents := dict(reruns.values_list("pk", "parent"))):
        return {}
    current = project.runs.filter(status=Status.SUCCEEDED, title_block__superseded_by=None, title_block__archived=False)
    checked = current.filter(relation=Relation.CURRENT).exclude(title_block__checked=None)
    rows = checked.select_related("title_block").prefetch_related("checks").order_by("created")
    sound = (rerun.pk for rerun in rows if issuing.is_checked(rerun) and not issuing.rejected_upstream(rerun))
    found = _latest_by_ancestor(sound, parents)
    earlier_runs = current.filter(pk__in=reruns.values("parent")).values_list("pk", flat=True)
    return {each: found[each] for each in earlier_runs if each in found}


def latest_reruns(project: Project, runs: Collection[UUID]) -> dict[UUID, tuple[Run, str]]:
    """For each of `runs` that has been run again with newer records: the latest such run, and where that stands."""
    reruns = project.runs.filter(relation=Relation.CURRENT)
    parents = dict(reruns.values_list("pk", "parent")) if runs else {}
    standing = reruns.filter(status__in=[*OPEN, Status.SUCCEEDED], title_block__superseded_by=None).archived(False)
    latest = _latest_by_ancestor(standing.order_by("created").values_list("pk", flat=True) if parents else (), parents)
    wanted = {run: latest[run] for run in runs if run in latest}
    rows = reruns.select_related("title_block").prefetch_related("checks").in_bulk(wanted.values())
    return {run: (rows[rerun], _state(rows[rerun])) for run, rerun in wanted.items() if rerun in rows}


def _latest_by_ancestor(oldest_first: Iterable[UUID], parents: Mapping[UUID, UUID | None]) -> dict[UUID, UUID]:
    latest = {}
    for rerun in oldest_first:
        earlier = parents.get(rerun)
        while earlier:
            latest[earlier], earlier = rerun, parents.get(earlier)
    return latest


def _state(rerun: Run) -> str:
    if rerun.is_open:
        return "is being calculated"
    if issuing.standing_rejection(rerun):
        return "was rejected"
    if issuing.rejected_upstream(rerun):
        return "rests on a run that no longer holds"  # of a hidden one, no more may be told
    return "is checked" if issuing.is_checked(rerun) else "waits for a check"


@transaction.atomic
def supersede(user: User, successors: dict[UUID, UUID]) -> None:
    for run in Run.objects.filter(pk__in=successors).order_by("pk"):
        cover.change(user, run, cover.CoverChange(superseded_by=successors[run.pk]))
