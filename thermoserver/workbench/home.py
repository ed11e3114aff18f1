"""What the home page shows: what waits for a user, and the recent work of theirs and of their teams."""

from typing import Any

from django.db.models import Count, Exists, OuterRef, Subquery
from django.db.models.functions import Coalesce

from materials import access
from materials.models import Record
from thermoserver.accounts.models import User
from thermoserver.projects import access as projects
from thermoserver.projects.models import Project
from thermoserver.queue.state import open_runs, progress_of, queue_state
from thermoserver.review import checks, standing
from thermoserver.runs.models import OPEN, RecordUse, Run

_MOST_RUNS, _MOST_BESIDE = 8, 6


def context(user: User) -> dict[str, Any]:
    corrected = Record.objects.filter(pk=OuterRef("record_id"), version__gt=OuterRef("version"))
    stale = RecordUse.objects.filter(Exists(corrected.exclude(digest=OuterRef("digest"))), run=OuterRef("pk"))
    shown = Run.objects.annotate(source_changed=Exists(stale)).prefetch_related("title_block", "owner", "tags")
    unfinished = list(shown.filter(owner=user, pk__in=open_runs())[:_MOST_RUNS])
    for run in unfinished:
        run.progress = progress_of(run)  # type: ignore[attr-defined]
    listed, teams = Run.objects.archived(False), list(user.groups.all())
    own = listed.filter(owner=user).exclude(status__in=OPEN)
    of_teams = listed.visible_to(user).filter(shared_with__in=teams).exclude(owner=user)
    libraries = access.libraries(user).select_related("owner", "team").annotate(record_count=Count("records"))
    queue = queue_state()
    return {
        "own": [*unfinished, *shown.filter(pk__in=_latest(own))],
        "teams": teams,
        "of_teams": shown.filter(pk__in=_latest(of_teams)),
        "projects": _projects(user),
        "to_check": checks.waiting(user).filter(checker=user)[: standing.MOST_LISTED],
        "rejected": standing.rejected(Run.objects.filter(owner=user))[:_MOST_RUNS],
        "libraries": libraries.order_by("starter", "-created")[:_MOST_BESIDE],
        "queue": queue,
        "slots": sum(worker["slots"] for worker in queue["workers"]),
    }


def _projects(user: User) -> list[Project]:
    """The user's own, by their latest work."""
    latest = Run.objects.filter(project=OuterRef("pk")).values("created")[:1]
    joined = projects.joined(user).annotate(last=Coalesce(Subquery(latest), "created"))
    return list(joined.order_by("-last")[:_MOST_BESIDE])


def _latest(runs: Any) -> list[Any]:
    """Their ids first, so that only those are asked whether a source has changed."""
    return list(runs.values_list("pk", flat=True)[:_MOST_RUNS])
