"""The queue's transactions, which have time limits so that a frozen process cannot hold up the others."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from uuid import UUID

from django.conf import settings
from django.db import OperationalError, connection, transaction

from thermoserver.core.errors import BusyError
from thermoserver.runs.models import Job, Package, Run

_LOCK_NOT_AVAILABLE = "55P03"
_LOCKED = "The run is locked by another process. Try again in a moment."
_SHORTEST_LIMIT = 1.0
_RETRY_PAUSE = 0.01


class LockedError(BusyError):
    """Another transaction holds a row that this one needs."""


@contextmanager
def limited(*, wait: bool = True) -> Iterator[None]:
    """PostgreSQL ends it if its process falls silent for a fifth of a lease. Those who `wait` outlast that."""
    silence = round(1000 * _longest_silence())
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":  # SQLite has locked the whole file
                with connection.cursor() as cursor:
                    cursor.execute(
                        "SET LOCAL idle_in_transaction_session_timeout = %s; SET LOCAL lock_timeout = %s",
                        [silence, 2 * silence if wait else 1],
                    )
            yield
    except OperationalError as error:
        if getattr(error.__cause__, "sqlstate", None) != _LOCK_NOT_AVAILABLE:
            raise
        raise LockedError(_LOCKED) from None


@contextmanager
def holding(subject_id: UUID, *, wait: bool = True, model: type[Run | Package] = Run) -> Iterator[None]:
    """A `limited` transaction that has the row of a run, or of a package.

    It waits here and not in the database, where each slot of a frozen worker would get the row in its turn.
    """
    deadline = time.monotonic() + (2 * _longest_silence() if wait else 0)
    with limited(wait=wait):
        row = model.objects.filter(pk=subject_id).order_by().values_list("pk")
        row = row.select_for_update(no_key=True, skip_locked=True)
        while connection.features.has_select_for_update and not list(row.all()):
            if time.monotonic() >= deadline:
                raise LockedError(_LOCKED)
            time.sleep(_RETRY_PAUSE)
        yield


def holding_for(job: Job, *, wait: bool = True) -> AbstractContextManager[None]:
    return holding(job.subject_id, wait=wait, model=Package if job.package_id else Run)


def _longest_silence() -> float:
    return float(max(settings.LEASE_SECONDS / 5, _SHORTEST_LIMIT))
