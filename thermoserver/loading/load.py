"""Storing what a description asks for. Whatever an earlier load has stored is kept, so it can be repeated."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.conf import settings
from filelock import FileLock, Timeout

from calculators import InputError
from calculators.errors import quoted
from materials.models import Library
from materials.services import importing
from thermoserver.accounts.models import User
from thermoserver.core import jsontext
from thermoserver.core.errors import ConflictError
from thermoserver.core.names import name_key
from thermoserver.loading.description import Description, Step, place_of, within
from thermoserver.projects import editing
from thermoserver.projects.models import Project
from thermoserver.queue import endings
from thermoserver.review import cover
from thermoserver.runs import submit
from thermoserver.runs.models import Package, Run, Status

_KEY = "project-load:"

Calculate = Callable[[submit.Prepared], Run]


@contextmanager
def alone() -> Iterator[None]:
    """Within it, a step that is still open was left by a load that died."""
    lock = FileLock(settings.DATA_FOLDER / "project-load.lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise ConflictError("Another project is being loaded. Try again when that has ended.") from None
    try:
        yield
    finally:
        lock.release()


def is_only_work(description: Description) -> bool:
    """Whether the server has no run, or only those of a load of it that did not come to a package."""
    others = Run.objects.exclude(project__key=name_key(description.project.name), idempotency_key__startswith=_KEY)
    return not (others.exists() or Package.objects.filter(status=Status.SUCCEEDED).exists())


def library(user: User, description: Description) -> list[str]:
    """Make it if it is new, and return remarks. A later load must not undo a correction, so it changes nothing."""
    if (wanted := description.project.library) is None:
        return []
    found = Library.objects.filter(owner=user, key=name_key(wanted.name)).first()
    with within(f"{description.path}, library"):
        target, files = found or Library(name=wanted.name), description.library_files
        report = importing.import_files(user, target, files, dry_run=found is not None)
    if found is None:
        skipped = (f"Skipped {each['name']}: {each['reason']}" for each in report.skipped)
        return [*report.warnings, *skipped]
    if differing := ", ".join(quoted(each["name"]) for each in (*report.created, *report.updated)):
        kept = f"The library {quoted(found.name)} is kept as it is, though its files differ in {differing}."
        return [f"{kept} `thermoserver library import` takes theirs."]
    return []


def project(user: User, description: Description) -> Project:
    """Only one of the user's own making counts as loaded before: a name must not lead into somebody else's."""
    details = description.project.model_dump(include=set(editing.ProjectRequest.model_fields))
    wanted = editing.ProjectRequest.parse(details)
    with within(description.path):
        return Project.objects.filter(founder=user, key=name_key(wanted.name)).first() or editing.create(user, wanted)


def step(
    user: User, into: Project, description: Description, wanted: Step, earlier: dict[str, Run], calculate: Calculate
) -> Run:
    """Its run, which has succeeded. It is calculated unless an earlier load has one of the same request."""
    with within(place_of(description.path, wanted)):
        request = description.request(wanted, {name: str(run.pk) for name, run in earlier.items()})
        given = {name: value for name, value in request if value is not None}
        key = _KEY + jsontext.digest(json.dumps([into.pk, wanted.name, given], sort_keys=True, default=str))
        attempts = list(Run.objects.filter(owner=user, idempotency_key__startswith=key))
        for attempt in attempts:
            if attempt.status == Status.SUCCEEDED and attempt.project_id == into.pk:
                return attempt
        tags = ["example"] if description.project.example else None
        prepared = submit.prepare(user, request.parse(dict(request) | {"project": str(into.pk), "tags": tags}))
        for attempt in attempts:
            if attempt.status != Status.SUCCEEDED:
                _put_away(user, attempt)
        prepared.columns["idempotency_key"] = f"{key}:{len(attempts)}"
        if (run := calculate(prepared)).status != Status.SUCCEEDED:
            raise InputError(f"Its run {run.pk} has no result. {run.error or 'It was cancelled.'}")
        return run


def _put_away(user: User, run: Run) -> None:
    if run.is_open:
        endings.cancel(run, user)
    cover.change(user, run, cover.CoverChange(archived=True))
