"""Storing what a description asks for. Whatever an earlier load has stored is kept, so it can be repeated."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from filelock import FileLock, Timeout

from calculators.errors import InputError, quoted
from materials.models import Library
from materials.services import importing
from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.core.names import name_key
from thermoserver.loading import example, steps
from thermoserver.loading.description import Description, within
from thermoserver.projects import editing
from thermoserver.projects.models import Project
from thermoserver.review.examples import CHECKER
from thermoserver.runs.models import Package, Run, Status


class BusyError(ConflictError):
    pass


@contextmanager
def alone() -> Iterator[None]:
    """Within it, a step that is still open was left by a load that died."""
    lock = FileLock(settings.DATA_FOLDER / "project-load.lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise BusyError("Another project is being loaded. Try again when that has ended.") from None
    try:
        yield
    finally:
        lock.release()


def is_due(description: Description) -> bool:
    """Whether a first start should load this example: on a server without work, or to finish what one began."""
    if Package.objects.filter(status=Status.SUCCEEDED).exists():
        return False
    own = Q(project__key=name_key(description.project.name), idempotency_key__startswith=steps.KEY)
    if not (other := Run.objects.exclude(own).order_by("created").first()):
        return True
    loaded = Run.objects.filter(own)
    package = Package.objects.filter(project__in=loaded.values("project")).first()
    was_interrupted = package is not None and (package.is_open or package.status == Status.CANCELLED)
    was_finished = loaded.filter(checks__checker__username=CHECKER).exists() and not was_interrupted
    return loaded.filter(created__lt=other.created).exists() and not was_finished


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
    is_example = description.project.example
    with within(description.path), transaction.atomic():
        if found := Project.objects.filter(founder=user, key=name_key(wanted.name)).first():
            if is_example and not example.was_made_as_one(found):
                raise InputError(f"Your project {quoted(found.name)} was not made as an example. Rename one.", "name")
            if is_example and not (example.has_checker(found) or example.issued(found)):
                example.add_checker(user, found)  # it may still have runs to accept
            return found
        made = editing.create(user, wanted)
        if is_example:
            example.add_checker(user, made)
        return made
