"""What every worker has, whoever brings it its jobs, and which workers are alive."""

import logging
import os
import socket
import uuid
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.db.models import QuerySet
from django.db.models.functions import Now

from calculators import registry
from thermoserver.core.outages import cause_of
from thermoserver.runs.models import PACKAGER, Worker
from thermoserver.sandbox.versions import installed_plugins

logger = logging.getLogger(__name__)

_LEASES_OF_PATIENCE = 20
PAUSE_AFTER_ERROR = 1.0
LONGEST_SHUTDOWN = 10


def default_slots() -> int:
    return min(os.cpu_count() or 1, 4)


def new_name() -> str:
    return f"{socket.gethostname()[:100]}:{os.getpid()}:{uuid.uuid4().hex[:4]}"


def describe_this(slots: int, queues: list[str], celery_name: str = "") -> Worker:
    """This process as a worker. Its sweeper stores it."""
    for name, reason in registry.failures().items():
        logger.warning("The calculator %s failed to load: %s", name, reason)
    plugins = [*installed_plugins(), PACKAGER]
    return Worker(name=new_name(), celery_name=celery_name, slots=slots, queues=queues, plugins=plugins)


def patience() -> float:
    """Seconds for which a job waits for a worker that has its version, before it fails."""
    return float(_LEASES_OF_PATIENCE * settings.LEASE_SECONDS)


def alive() -> QuerySet[Worker]:
    return Worker.objects.filter(seen__gt=Now() - timedelta(seconds=settings.LEASE_SECONDS)).order_by("name")


def recover_from(error: Exception) -> None:
    """For the loops of a worker's threads, which outlast any error."""
    if cause := cause_of(error):
        logger.warning("%s: %s", cause.capitalize(), str(error).partition("\n")[0])
    else:
        logger.error("The worker met an unexpected error, and goes on.", exc_info=error)
    connection.close()
