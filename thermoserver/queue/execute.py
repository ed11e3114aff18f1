"""One attempt at one claimed job. Celery's task, embedded workers and the command line all come through here."""

import logging
import tempfile
import threading
import time
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import TypeVar
from uuid import UUID

from django.conf import settings
from django.db import connection

from calculators import registry
from thermoserver.core import blobs, jsontext
from thermoserver.core.outages import OUTAGE
from thermoserver.queue import endings, leases, package_endings
from thermoserver.queue.transactions import LockedError
from thermoserver.runs import jobs
from thermoserver.runs.models import Job, RunInput, StoredBatch
from thermoserver.sandbox import steps
from thermoserver.sandbox.messages import Failure, Outcome, Task
from thermoserver.sandbox.supervisor import ChildDiedError, Supervisor, Watcher

logger = logging.getLogger(__name__)
T = TypeVar("T")

_LONGEST_BEAT = 1.0
"""Seconds. It bounds how long a cancelled calculation goes on."""
_RETRY_PAUSE = 0.5

package_makers: dict[str, Callable[[UUID, Path, Watcher], package_endings.Signed | Failure]] = {}
"""By a job's `plugin`. Each gets a folder of its own. They need the reports, so a higher layer puts them here."""


class Ending(StrEnum):
    CALCULATED = "calculated"
    FAILED = "failed"
    WITHDRAWN = "cancelled, or given to another worker"
    HANDED_BACK = "handed back"
    LOST = "lost"


class InterruptionError(Exception):
    """Raised by a heartbeat. Whatever does the work must let it pass."""


class _JobGoneError(InterruptionError):
    pass


class _ShutdownError(InterruptionError):
    pass


def execute(job: Job, supervisor: Supervisor, stopping: threading.Event, watch: Watcher | None = None) -> Ending:
    try:
        ending = _attempt(job, supervisor, stopping, watch)
    except LockedError:
        logger.warning("Run %s stays locked, so its job is left to the sweeper.", job.subject_id)
        return Ending.LOST
    if not stopping.is_set():
        jobs.ended.send_robust(Job)
    return ending


def _attempt(job: Job, supervisor: Supervisor, stopping: threading.Event, watch: Watcher | None) -> Ending:
    try:
        if job.kind == steps.Kind.PACKAGE:
            supervisor.stop()  # what earlier runs left in its memory is then free for typesetting
            return _make_package(job, _heartbeat(job, stopping, watch), stopping)
        outcome = _calculate(job, supervisor, stopping, watch)
    except _JobGoneError:
        return Ending.WITHDRAWN
    except _ShutdownError:
        leases.release(job)
        return Ending.HANDED_BACK
    except ChildDiedError as death:
        cause = str(death)
        logger.warning("Run %s: %s.", job.subject_id, cause)
        despite_outages(lambda: endings.lose(job, cause), stopping)
        return Ending.LOST
    if not despite_outages(lambda: endings.finish(job, outcome), stopping):
        return Ending.WITHDRAWN
    return Ending.FAILED if isinstance(outcome, Failure) else Ending.CALCULATED


def _calculate(job: Job, supervisor: Supervisor, stopping: threading.Event, watch: Watcher | None) -> Outcome:
    try:
        task = despite_outages(lambda: _task(job), stopping)
    except blobs.DamagedBlobError as damage:
        return Failure(error=str(damage))
    calculator = registry.get(task.calculator)
    return supervisor.calculate(task, calculator.time_limit, calculator.memory_limit, _heartbeat(job, stopping, watch))


def _make_package(job: Job, heartbeat: Watcher, stopping: threading.Event) -> Ending:
    with tempfile.TemporaryDirectory(prefix="thermoserver-package-") as folder, leases.kept(job):
        despite_outages(lambda: leases.mark_running(job), stopping)
        outcome = despite_outages(lambda: package_makers[job.plugin](job.subject_id, Path(folder), heartbeat), stopping)
        if not despite_outages(lambda: package_endings.finish(job, outcome), stopping):
            return Ending.WITHDRAWN
    return Ending.FAILED if isinstance(outcome, Failure) else Ending.CALCULATED


def _heartbeat(job: Job, stopping: threading.Event, watch: Watcher | None) -> Watcher:
    interval = min(_LONGEST_BEAT, settings.LEASE_SECONDS / 5)
    last_beat = time.monotonic()

    def heartbeat(progress: float, message: str) -> None:
        nonlocal last_beat
        if stopping.is_set():
            raise _ShutdownError
        if job.step.is_of_a_round:  # that of the whole search, and not of one case
            progress, message = job.progress, job.message
        if watch:
            watch(progress, message)
        if time.monotonic() - last_beat >= interval:
            try:
                if not leases.renew(job, progress, message):
                    raise _JobGoneError
                leases.mark_running(job)
            except OUTAGE:
                connection.close()  # the calculation goes on, and the next beat reconnects
            last_beat = time.monotonic()

    return heartbeat


def _task(job: Job) -> Task:
    wanted = ("canonical_text", "defaulted", "warnings")
    *columns, digest = RunInput.objects.values_list(*wanted, "run__input_digest").get(pk=job.subject_id)
    given = RunInput(**dict(zip(wanted, columns, strict=True)))
    if jsontext.digest(given.canonical) != digest:
        raise blobs.DamagedBlobError("The stored inputs have been altered since they were submitted.")
    batches = (
        StoredBatch.objects.filter(run=job.subject_id).values_list("text", flat=True) if job.step.needs_batches else ()
    )
    return steps.task_of(job.step, given.for_calculating(), job.plugin, list(batches))


def despite_outages(step: Callable[[], T], stopping: threading.Event) -> T:
    while True:
        try:
            return step()
        except OUTAGE:
            connection.close()
            if stopping.wait(_RETRY_PAUSE):
                raise
