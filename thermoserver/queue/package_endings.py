"""The ways in which a package's job ends. As with a run, the package's row is taken before the job's."""

import hashlib
from functools import partial
from pathlib import Path
from typing import NamedTuple

from django.utils import timezone

from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.projects import access
from thermoserver.projects.models import Event, Role
from thermoserver.queue import leases
from thermoserver.queue.transactions import holding, holding_for
from thermoserver.runs import title_blocks
from thermoserver.runs.models import Entry, Job, Package, PackagePiece, PackageRun, Run, Status
from thermoserver.sandbox.messages import Failure


class Signed(NamedTuple):
    file: Path
    page_count: int
    key: str
    certificate: str


def finish(job: Job, outcome: Signed | Failure) -> bool:
    """Store the outcome, unless the job is no longer this attempt's."""
    with holding_for(job):
        if not leases.held(job).delete()[0]:
            return False
        assert job.package
        if isinstance(outcome, Failure):
            close_unissued(job.package, Status.FAILED, outcome.error)
        else:
            _store(job.package, outcome)
        return True


def cancel(package: Package, user: User | None = None) -> None:
    """End it now, unless it has ended. Its worker finds out at its next heartbeat."""
    with holding(package.pk, model=Package):
        if Job.objects.filter(package=package).delete()[0]:
            close_unissued(package, Status.CANCELLED, f"Cancelled by {user}." if user else "")
    package.refresh_from_db()


def cancel_or_refuse(package: Package, user: User) -> None:
    access.require(user, Role.ENGINEER, package.project, "cancel a package")
    cancel(package, user)
    if package.status != Status.CANCELLED:
        raise ConflictError(f"The package has already {package.status}.")


def close_unissued(package: Package, status: Status, error: str) -> None:
    """The caller holds it, and has deleted its job. Runs that no other package has lose the mark that it gave."""
    Package.objects.filter(pk=package.pk).update_open(status=status, error=error, finished=timezone.now())
    elsewhere = PackageRun.objects.filter(package__in=Package.objects.standing()).values("run_id")
    marked = package.runs.filter(gave_mark=True).exclude(run_id__in=elsewhere).values("run_id")
    for run in Run.objects.filter(pk__in=marked).order_by("pk"):
        title_blocks.lock(run)
        if title_blocks.has_marked(package.owner, run, "issued"):
            title_blocks.withdraw(package.owner, run, "issued")


def _store(package: Package, signed: Signed) -> None:
    digest, size = hashlib.sha256(), 0
    with signed.file.open("rb") as file:
        for content in iter(partial(file.read, PackagePiece.SIZE), b""):
            PackagePiece.objects.create(package=package, content=content)
            digest.update(content)
            size += len(content)
    Package.objects.filter(pk=package.pk).update_open(
        status=Status.SUCCEEDED,
        finished=timezone.now(),
        digest=digest.hexdigest(),
        size=size,
        page_count=signed.page_count,
        key=signed.key,
        certificate=signed.certificate,
    )
    told = f"Issued the package “{package.title}”, revision {package.revision}."
    Event.objects.create(project_id=package.project_id, user_id=package.owner_id, text=told)
    told = f"Issued in the package “{package.title}”, revision {package.revision}."
    runs = Run.objects.filter(pk__in=package.runs.values("run_id")).values_list("pk", flat=True)
    Entry.objects.bulk_create(Entry(run_id=run, user_id=package.owner_id, text=told) for run in runs)
