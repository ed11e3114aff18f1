"""Accepting a package for the queue. The route, the page and the command all come through here."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Annotated, Literal
from uuid import UUID

from django.db import transaction
from django.db.models import Q, QuerySet
from pydantic import AfterValidator, BeforeValidator, Field, StrictBool

from calculators import InputError, Inputs, Problem
from calculators.errors import quoted
from calculators.inputs import Text
from calculators.records.base import Name
from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.core.names import name_key
from thermoserver.projects import access
from thermoserver.projects.models import Project, Role
from thermoserver.review import issuing
from thermoserver.runs import idempotency, jobs, short_ids, title_blocks
from thermoserver.runs.models import Package, PackageRun, Run, RunOutput, Status

MOST_RUNS = 500
MOST_LIGHT_RUNS = 20
LONGEST_REVISION = 40
LONGEST_REASON = 2000
LARGEST_RESULT = 100_000_000
"""Bytes of JSON. The worker itself reads a result, and no limit would stop it."""
_COUNTER = re.compile(r"(.*?)([0-9]+|(?<![A-Za-z])(?:[A-Z]{1,2}|[a-z]))")
_RunId = Annotated[str, BeforeValidator(lambda given: str(given) if isinstance(given, UUID) else given)]
"""Or the start of one."""
_Paragraphs = Annotated[Text, AfterValidator(lambda text: "\n".join(filter(None, map(str.strip, text.splitlines()))))]


class PackageRequest(Inputs):
    title: Name = Field("", description="By default the project's name.")
    revision: Name = Field(
        "", max_length=LONGEST_REVISION, description="Such as B. By default the one after the project's last."
    )
    reason: _Paragraphs = Field("", max_length=LONGEST_REASON, description="Why it is issued. It heads the changes.")
    runs: Annotated[list[_RunId], Field(min_length=1, max_length=MOST_RUNS)] | None = Field(
        None, description="Runs and studies of the project, in order. By default all that are checked, not superseded."
    )
    units: Literal["si", "ip"] | None = Field(None, description="By default the caller's.")
    appendix: StrictBool = Field(False, description="Each sheet with its appendices.")


def require_issuer(user: User, project: Project) -> None:
    access.require(user, Role.ENGINEER, project, "issue a package")


def candidates(project: Project) -> QuerySet[Run]:
    """Those that have a result and are not superseded, oldest first."""
    runs = project.runs.filter(status=Status.SUCCEEDED, title_block__superseded_by=None)
    return runs.select_related("title_block", "owner", "project").prefetch_related("checks").order_by("created", "id")


def last_before(package: Package) -> Package | None:
    earlier = Q(created__lt=package.created) | Q(created=package.created, pk__lt=package.pk)
    return Package.objects.standing().filter(earlier, project=package.project_id).first()


def next_revision(project: Project) -> str:
    """A, B, …, Z, AA; or P01, P02."""
    taken = list(Package.objects.standing().filter(project=project).values_list("revision", flat=True))
    revision = taken[0] if taken else "A"
    while name_key(revision) in map(name_key, taken):
        revision = _after(revision)
    return revision


def issue(
    user: User,
    project: Project,
    asked: PackageRequest,
    if_large: Callable[[], None] = lambda: None,
    idempotency_key: str = "",
) -> Package:
    """Mark the runs as issued and queue the PDF, or refuse with all that stands in the way.

    A request that repeats its key gets the earlier package, whatever has become of its runs.
    """
    require_issuer(user, project)
    request = {"project": str(project.pk), **asked.model_dump(mode="json", exclude_defaults=True)}
    queue = partial(_queue, user, project, asked, if_large)
    return idempotency.once(Package.objects.filter(owner=user), idempotency_key, request, queue)


def _queue(
    user: User, project: Project, asked: PackageRequest, if_large: Callable[[], None], columns: dict[str, str]
) -> Package:
    runs = _chosen(user, project, asked.runs)
    if len(runs) > MOST_LIGHT_RUNS:
        if_large()
    _require_free(project, asked.revision)
    if problems := list(_problems(user, project, runs)):  # before any lock, since it may have to calculate
        raise InputError.of(problems)
    with transaction.atomic():
        project = Project.objects.select_for_update(no_key=True).get(pk=project.pk)
        _require_free(project, revision := asked.revision or next_revision(project))
        for run in sorted(runs, key=lambda run: run.pk):
            title_blocks.lock(run)
        if problems := list(_problems(user, project, runs)):
            raise InputError.of(problems)
        package = Package.objects.create(
            project=project,
            owner=user,
            title=asked.title or project.name,
            revision=revision,
            revision_key=name_key(revision),
            reason=asked.reason,
            cover={"name": project.name, "number": project.number, "client": project.client},
            units=asked.units or user.units,
            appendix=asked.appendix,
            **columns,
        )
        PackageRun.objects.bulk_create([_marked(package, run) for run in runs])
        jobs.enqueue_package(package)
    return package


def why_not(user: User, project: Project, run: Run) -> str:
    """Empty if the run may stand in a package of that project."""
    if run.project_id != project.pk:
        return f"It does not belong to the project {quoted(project.name)}."
    if RunOutput.objects.filter(run=run, length__gt=LARGEST_RESULT).exists():
        return f"Its result has more than {LARGEST_RESULT // 10**6} MB, which a package cannot carry."
    return " ".join(obstacle.message for obstacle in issuing.obstacles(user, run))


def _chosen(user: User, project: Project, ids: list[str] | None) -> list[Run]:
    if ids is None:
        runs = [run for run in candidates(project).exclude(title_block__checked=None) if issuing.is_checked(run)]
        if not runs:
            raise InputError("The project has no run that is checked and not superseded.", "runs")
        if len(runs) > MOST_RUNS:
            raise InputError(f"{len(runs)} runs are checked, and a package holds at most {MOST_RUNS}.", "runs")
        return runs
    visible = Run.objects.visible_to(user).select_related("title_block", "project")
    found = [short_ids.find(visible, start, f"runs.{n}") for n, start in enumerate(ids)]
    problems = [
        Problem(f"runs.{n}", "This run is listed twice." if run else "There is no such run.")
        for n, run in enumerate(found)
        if not run or run in found[:n]
    ]
    if problems:
        raise InputError.of(problems)
    return list(filter(None, found))


def _problems(user: User, project: Project, runs: list[Run]) -> Iterator[Problem]:
    for number, run in enumerate(runs):
        if reason := why_not(user, project, run):
            yield Problem(f"runs.{number}", f"“{run.name(user.units)}” ({run.pk.hex[:8]}): {reason}")


def _require_free(project: Project, revision: str) -> None:
    if taken := Package.objects.standing().filter(project=project, revision_key=name_key(revision)).first():
        told = f"The revision {quoted(revision)} has been issued already, by {taken.owner}."
        advice = f"What was issued never changes: the next is {quoted(next_revision(project))}."
        raise ConflictError(f"{told} {advice}", "revision")


def _marked(package: Package, run: Run) -> PackageRun:
    is_new = not title_blocks.has_marked(package.owner, run, "issued")
    title_blocks.mark(package.owner, run, "issued")
    digests = {name: getattr(run, name) for name in PackageRun.DIGESTS}
    return PackageRun(package=package, run_id=run.pk, title=run.own_name(package.units), gave_mark=is_new, **digests)


def _after(revision: str) -> str:
    if not (parts := _COUNTER.fullmatch(revision)):
        return f"{revision} 2"
    stem, counter = parts.groups()
    if counter.isdecimal():
        return f"{stem}{int(counter) + 1:0{len(counter)}}"
    if counter[-1] not in "Zz":
        return f"{stem}{counter[:-1]}{chr(ord(counter[-1]) + 1)}"
    return f"{revision} 2" if counter == "ZZ" else f"{stem}{_after(counter[0]) if counter[1:] else 'A'}A"
