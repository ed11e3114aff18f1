"""Taking a job. It is written as SQL, since the ORM cannot choose a row, lease it and return it in one statement.

On PostgreSQL that statement is all there is, so a worker that freezes while claiming holds no lock.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import connection, connections, transaction
from django.db.models.functions import Now
from django.db.models.sql import Query

from thermoserver.queue.leases import lease_end
from thermoserver.runs.models import QUEUES, Job, Worker

Sql = tuple[str, Sequence[Any]]


def next_job(worker: str, plugins: Collection[str], queues: Iterable[str] = QUEUES) -> Job | None:
    """The first in line among those that one of `plugins` can do."""
    priorities = [int(priority) for name in queues for priority in QUEUES[name]]
    # On SQLite, an idle worker's look must not take the lock that every writer needs.
    waiting = Job.objects.filter(lease_until=None, plugin__in=plugins, priority__in=priorities)
    if connection.vendor == "sqlite" and not waiting.exists():
        return None
    return _lease(worker, plugins, (f"priority IN ({_marks(priorities)})", priorities))


def next_job_of(subject_id: UUID, worker: str, plugins: Collection[str]) -> Job | None:
    """Of a run, or of a package."""
    return _lease(worker, plugins, ("(run_id = %s OR package_id = %s)", [subject_id.hex] * 2))


def sent_job(message: Job, worker: Worker, queue: str) -> Job | None:
    """The job with the id, subject and time of sending that a message names, unless the worker should do another first.

    That is any job of a more urgent queue, and one ahead in this queue that is yet to be sent.
    """
    plugins, own = worker.plugins, [int(priority) for priority in QUEUES[queue]]
    urgent = [int(priority) for name in worker.queues for priority in QUEUES[name] if priority < min(own)]
    overtaken = (
        f"SELECT 1 FROM runs_job other WHERE other.lease_until IS NULL AND other.plugin IN ({_marks(plugins)})"
        " AND (other.priority, other.turn, other.id) < (job.priority, job.turn, job.id)"
        f" AND (other.priority IN ({_marks(urgent)}) OR other.priority IN ({_marks(own)}) AND other.sent IS NULL)"
        f"{_unless_locked('KEY SHARE')}"
    )
    condition = f"id = %s AND COALESCE(run_id, package_id) = %s AND sent = %s AND NOT EXISTS ({overtaken})"
    named = [message.pk, message.subject_id.hex, connection.ops.adapt_datetimefield_value(message.sent)]
    return _lease(worker.name, plugins, (condition, [*named, *plugins, *urgent, *own]))


def _lease(worker: str, plugins: Collection[str], condition: Sql) -> Job | None:
    until, now = _clock(connection.vendor, settings.LEASE_SECONDS), _clock(connection.vendor, None)
    lease = (
        f"UPDATE runs_job SET attempt = attempt + 1, sent = NULL, worker = %s, lease_until = {until[0]} WHERE id = ("
        f"SELECT id FROM runs_job job WHERE lease_until IS NULL AND plugin IN ({_marks(plugins)}) AND {condition[0]}"
        f" ORDER BY priority, turn, id LIMIT 1{_unless_locked('NO KEY UPDATE')}) RETURNING *"
    )
    values = [worker, *until[1], *plugins, *condition[1]]

    def start(run: str) -> str:
        """It holds a job's row, so it must not wait for the run's. A heartbeat makes up for one that is locked."""
        return (
            f"UPDATE runs_run SET status = 'running', started = COALESCE(started, {now[0]}) WHERE id = ("
            f"SELECT id FROM runs_run WHERE id = {run} AND status = 'queued'{_unless_locked('NO KEY UPDATE')})"
        )

    if connection.vendor == "postgresql":
        both = f"WITH leased AS ({lease}), started AS ({start('(SELECT run_id FROM leased)')}) SELECT * FROM leased"
        return next(iter(Job.objects.raw(both, [*values, *now[1]])), None)
    with transaction.atomic(), connection.cursor() as cursor:
        if (job := next(iter(Job.objects.raw(lease, values)), None)) and job.run_id:
            cursor.execute(start("%s"), [*now[1], job.run_id.hex])
    return job


def _marks(items: Collection[Any]) -> str:
    return ", ".join(["%s"] * len(items)) or "NULL"


def _unless_locked(strength: str) -> str:
    return f" FOR {strength} SKIP LOCKED" if connection.features.has_select_for_update else ""


@cache
def _clock(vendor: str, lease_seconds: float | None) -> Sql:
    """The database's time, or the end of a lease, spelled as the ORM spells it for the statements that compare it."""
    query = Query(Job)
    expression = (Now() if lease_seconds is None else lease_end()).resolve_expression(query)
    return query.get_compiler(connection=connections[connection.alias]).compile(expression)
