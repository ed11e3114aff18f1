"""Each worker's thread that says that it is alive, and takes back the jobs of those that are not."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.db.models.functions import Now

from thermoserver.core.outages import OUTAGE
from thermoserver.queue import endings, workers
from thermoserver.queue.transactions import LockedError
from thermoserver.runs import jobs
from thermoserver.runs.models import Job, Worker

logger = logging.getLogger(__name__)


def sweep() -> None:
    """Take back the jobs of workers that have died or frozen. A locked run is left for the next sweep."""
    for job in Job.objects.filter(lease_until__lt=Now()):
        with suppress(LockedError):
            endings.lose(job, f"its worker {job.worker} stopped responding", sweeping=True)
    jobs.ended.send_robust(Job)


class Sweeper(threading.Thread):
    def __init__(self, worker_now: Callable[[], Worker], stopping: threading.Event) -> None:
        super().__init__(name="sweeper", daemon=True)
        self._worker_now, self._stopping = worker_now, stopping
        self._unserved_since: dict[str, float] = {}

    def run(self) -> None:
        interval = settings.LEASE_SECONDS / 5
        # After an outage, live workers need a moment to renew leases that ran out through no fault of theirs.
        healthy_since = time.monotonic()
        while not self._stopping.is_set():
            try:
                before = time.monotonic()
                self._report()
                if time.monotonic() - before > interval:
                    healthy_since = time.monotonic()
                if time.monotonic() - healthy_since > interval * 2:
                    sweep()
                    self._abandon_unserved()
                self._stopping.wait(interval)
            except Exception as error:
                workers.recover_from(error)
                self._stopping.wait(workers.PAUSE_AFTER_ERROR)
                healthy_since = time.monotonic()
        try:
            Worker.objects.filter(pk=self._worker_now().name).delete()
        except OUTAGE:
            logger.warning("The database is unreachable, so this worker will be listed a little longer.")
        connection.close()

    def _report(self) -> None:
        worker = self._worker_now()
        if not Worker.objects.filter(pk=worker.name).update(seen=Now(), queues=worker.queues):
            Worker.objects.filter(seen__lt=Now() - timedelta(days=1)).delete()
            worker.seen = Now()
            worker.save(force_insert=True)
        if settings.ALIVE_FILE:
            try:
                Path(settings.ALIVE_FILE).touch()
            except OSError as error:
                logger.warning("THERMOSERVER_ALIVE_FILE cannot be written: %s", error)

    def _abandon_unserved(self) -> None:
        """After an upgrade, runs of the old version would wait for ever. A worker that restarts gets time to return."""
        served = {plugin for worker in workers.alive() for plugin in worker.plugins}
        unserved = Job.objects.filter(lease_until=None).exclude(plugin__in=served).order_by()
        now = time.monotonic()
        plugins = unserved.values_list("plugin", flat=True).distinct()
        self._unserved_since = {plugin: self._unserved_since.get(plugin, now) for plugin in plugins}
        patience = workers.patience()
        overdue = [plugin for plugin, since in self._unserved_since.items() if now - since > patience]
        for job in {job.subject_id: job for job in unserved.filter(plugin__in=overdue)}.values():
            with suppress(LockedError):
                endings.abandon(job)
