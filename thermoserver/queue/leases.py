"""Keeping a claimed job, and giving it back."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import connection
from django.db.models import QuerySet
from django.db.models.functions import Coalesce, Now

from thermoserver.core.outages import OUTAGE
from thermoserver.queue.transactions import LockedError, holding_for
from thermoserver.runs import jobs
from thermoserver.runs.models import Entry, Job, Package, Run, Status


def lease_end() -> Any:
    return Now() + timedelta(seconds=settings.LEASE_SECONDS)


def held(job: Job) -> QuerySet[Job]:
    """The job's row, as long as it is this attempt's."""
    return Job.objects.filter(pk=job.pk, attempt=job.attempt, lease_until__isnull=False)


def renew(job: Job, progress: float, message: str) -> bool:
    """False means that the job was cancelled or given to another worker."""
    return bool(held(job).update(lease_until=lease_end(), progress=progress, message=message))


@contextmanager
def kept(job: Job) -> Iterator[None]:
    """Renew the lease from a thread, while this one works at length and cannot."""
    over = threading.Event()

    def keep() -> None:
        while not over.wait(settings.LEASE_SECONDS / 5):
            with suppress(*OUTAGE):
                held(job).update(lease_until=lease_end())
            connection.close()

    threading.Thread(target=keep, name="lease", daemon=True).start()
    try:
        yield
    finally:
        over.set()


def mark_running(job: Job) -> None:
    """For a package, and for a run whose row was locked when its job was claimed."""
    model = Package if job.package_id else Run
    if (queued := model.objects.filter(pk=job.subject_id, status=Status.QUEUED)).exists():
        with suppress(LockedError), holding_for(job, wait=False):
            if held(job).exists():
                queued.update_open(status=Status.RUNNING, started=Coalesce("started", Now()))


def release(job: Job) -> None:
    """Hand a job back through no fault of its own, as at a clean shutdown."""
    with holding_for(job):
        requeue(held(job), job, job.failures, f"Handed back by {job.worker}, which is stopping.")


def requeue(row: QuerySet[Job], job: Job, failures: int, reason: str) -> None:
    """The caller holds the run, or the package."""
    if not row.update(lease_until=None, worker="", progress=0, message="", failures=failures):
        return
    if job.package_id:
        Package.objects.filter(pk=job.package_id).update_open(status=Status.QUEUED)
    else:
        Entry.objects.create(run_id=job.subject_id, text=f"{reason} Queued again.")
        if not Job.objects.filter(run=job.run_id, lease_until__isnull=False).exists():
            Run.objects.filter(pk=job.subject_id).update_open(status=Status.QUEUED)
    jobs.announce(job)
