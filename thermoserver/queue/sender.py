"""Sends waiting jobs to Celery, a message each.

Redis hands messages out in the order in which they were sent, while the order that counts is the database's. So only
the front of each queue is sent, and when a job gets ahead of those, they are sent again behind it. A message is valid
only while its job bears the same time of sending. A job whose message is lost is sent again too.
"""

import logging
import math
import threading
import time
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import dropwhile
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce, Now

from thermoserver.core import pooled
from thermoserver.core.outages import OUTAGE
from thermoserver.queue import workers
from thermoserver.queue.broker import TASK, app
from thermoserver.queue.transactions import limited
from thermoserver.runs.models import QUEUES, Job, Worker

logger = logging.getLogger(__name__)

FRONT = 32
"""Jobs of a queue. More would spare the database, and cost more whenever the order changes."""
_MOST_VOID_MESSAGES = 3 * FRONT
_SHORTEST_PAUSE = 0.01
_LONGEST_PAUSE = 0.1
"""Seconds. A lone job is sent at once, and in a burst one look serves many."""
_SWEEP_INTERVAL = 1.0
_PAUSE_AFTER_FAILURE = 1.0


def send_waiting(queue: str, alive: list[Worker]) -> None:
    """`alive` are the workers that Celery serves."""
    front = _front(queue, [worker for worker in alive if queue in worker.queues])
    if due := [job.pk for job in dropwhile(lambda job: job.sent, front)]:
        _send(queue, due, in_order=[job.pk for job in front[: -len(due)]])


def _send(queue: str, due: list[int], in_order: list[int]) -> None:
    """The first of `due` is yet to be sent. All other messages become void, but for those that are `in_order`."""
    rows = _waiting(queue).filter(Q(pk__in=due) | Q(sent__isnull=False)).exclude(pk__in=in_order)
    rows = rows.annotate(now=Now(), named=Coalesce("run", "package"))
    with app.producer_or_acquire() as producer:
        producer.connection.ensure_connection(max_retries=0)
        with limited(wait=False):
            free: Any = rows.select_for_update(skip_locked=True)
            locked = free.values_list("pk", "named", "sent", "now", named=True)
            # Another sender may have been quicker.
            out_of_order = list(dropwhile(lambda job: job.sent, locked))
            if sending := [job for job in out_of_order if job.pk in due]:
                Job.objects.filter(pk__in=[job.pk for job in sending]).update(sent=sending[0].now)
            if displaced := [job.pk for job in out_of_order if job.pk not in due]:
                Job.objects.filter(pk__in=displaced).update(sent=None)
        for job in sending:
            arguments = {"run": str(job.named), "job": job.pk, "queue": queue, "sent": job.now.isoformat()}
            app.send_task(TASK, kwargs=arguments, queue=queue, producer=producer, ignore_result=True)


def compare_with_redis(missed_before: set[Any]) -> set[Any]:
    """Have lost messages sent again, and clear out a pile of void ones, which grows where no worker takes a queue.

    Returns the messages that are missing. One may be on its way to Redis or to a slot, so it must be missed twice.
    """
    missed: set[Any] = set()
    with app.pool.acquire(block=True) as broker:
        broker.ensure_connection(max_retries=0)
        for queue in QUEUES:
            sent = _waiting(queue).exclude(sent=None)
            messages = list(sent.order_by("sent", "priority", "turn", "id").values_list("pk", "sent"))
            surplus = broker.default_channel.queue_declare(queue).message_count - len(messages)
            missed.update(messages[: max(0, -surplus)])  # Redis hands out the oldest first
            if surplus > _MOST_VOID_MESSAGES:
                broker.default_channel.queue_purge(queue)
                unsend(sent)
    if lost := missed & missed_before:
        unsend(Job.objects.filter(pk__in=[job for job, _ in lost], sent__in={sent for _, sent in lost}))
    return missed


def unsend(rows: QuerySet[Job]) -> None:
    """Have these jobs sent again when they are at the front."""
    with limited(wait=False):
        free = rows.filter(lease_until=None).select_for_update(skip_locked=True)
        Job.objects.filter(pk__in=free.values("pk")).update(sent=None)


def _waiting(queue: str) -> QuerySet[Job]:
    return Job.objects.filter(lease_until=None, priority__in=QUEUES[queue])


def _front(queue: str, takers: list[Worker]) -> list[Any]:
    waiting = _waiting(queue).values_list("priority", "turn", "pk", "sent", named=True)
    parts = [waiting.filter(plugin__in=plugins) for plugins in _wanted_plugins(takers)] or [waiting]
    return sorted({job.pk: job for jobs in parts for job in jobs[:FRONT]}.values())


def _wanted_plugins(takers: list[Worker]) -> set[frozenset[str]]:
    """A job that only some workers can do is sent when one of them is free, since the others would only return it."""
    own = {worker.name: frozenset(worker.plugins) for worker in takers}
    if len(set(own.values())) <= 1:
        return set(own.values())
    busy = Counter(Job.objects.exclude(lease_until=None).values_list("worker", flat=True))
    return {frozenset.intersection(*own.values()), *(own[w.name] for w in takers if busy[w.name] < w.slots)}


class _Sender:
    """A thread, so that a broker that is down or frozen holds up neither a submission nor a lease."""

    def __init__(self) -> None:
        self._wanted, self._starting = threading.Event(), threading.Lock()
        self._changed: set[str] = set()
        self._alive: list[Worker] = []
        self._wakes = 0
        self._sweeps = False

    def wake(self, queues: Iterable[str] = QUEUES, **_: object) -> None:
        self._changed.update(queues)
        self._wakes += 1
        self._wanted.set()
        with self._starting:
            if self._thread.ident is None:
                self._thread.start()

    def slot_is_free(self, last_queue: str) -> None:
        """Where workers differ, a job of any queue may have waited for that."""
        self.wake(QUEUES if len({frozenset(worker.plugins) for worker in self._alive}) > 1 else [last_queue])

    def start_sweeping(self) -> None:
        """In a worker it also looks by itself."""
        self._sweeps = True
        self.wake()

    @cached_property
    def _thread(self) -> threading.Thread:
        return threading.Thread(target=self._send_for_ever, name="sender", daemon=True)

    def _send_for_ever(self) -> None:
        missed: set[Any] = set()
        looked_around, failure = -math.inf, ""
        while True:
            pooled.hand_back()
            self._wanted.wait(_SWEEP_INTERVAL if self._sweeps else None)
            self._wanted.clear()
            wakes, self._wakes = self._wakes, 0
            try:
                if time.monotonic() - looked_around >= _SWEEP_INTERVAL:
                    looked_around, self._alive = time.monotonic(), list(workers.alive().exclude(celery_name=""))
                    missed = compare_with_redis(missed)
                    self._changed.update(QUEUES)
                for _ in range(len(self._changed)):
                    send_waiting(self._changed.pop(), self._alive)
                failure = ""
                time.sleep(min(_SHORTEST_PAUSE * wakes**2, _LONGEST_PAUSE))
            except Exception as error:
                if isinstance(error, OUTAGE):
                    connection.close()
                if failure != (failure := str(error).partition("\n")[0]):
                    logger.warning("Waiting jobs cannot be sent to the workers yet: %s", failure)
                time.sleep(_PAUSE_AFTER_FAILURE)
                self.wake()


sender = _Sender()
