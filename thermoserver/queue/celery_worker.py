"""The task that Celery runs for each job, and the pool of slots in which it runs."""

import os
import queue as queues
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

from celery import bootsteps, signals
from celery.concurrency.base import BasePool, apply_target
from celery.utils.nodenames import default_nodename, gethostname, nodename
from celery.worker import state as celery_state
from celery.worker.components import Pool
from django.db import connection
from django.db.models import Q

from thermoserver.queue import claim, endings, workers
from thermoserver.queue.broker import TASK, app
from thermoserver.queue.execute import despite_outages, execute
from thermoserver.queue.sender import sender, unsend
from thermoserver.queue.sweeper import Sweeper
from thermoserver.runs.models import QUEUES, Job, Worker
from thermoserver.sandbox.supervisor import Supervisor


@dataclass
class _Slot:
    pool: "SlotPool"
    supervisor: Supervisor
    stopping: threading.Event


_this_thread = threading.local()


@app.task(name=TASK, bind=True)
def calculate(task: Any, *, run: str, job: int, queue: str, sent: str) -> str:
    """Returns how the attempt ended, for Celery's log and events. The database has the run's own outcome.

    For a package's job, `run` is the id of the package.
    """
    slot: _Slot = _this_thread.slot
    message = Job(pk=job, run_id=UUID(run), sent=datetime.fromisoformat(sent))

    def cancel_if_revoked(*_: object) -> None:
        if (own := taken) and task.request.id in celery_state.revoked:
            despite_outages(lambda: endings.cancel_subject(own, note="Its task was revoked in Celery."), slot.stopping)

    try:
        if (taken := despite_outages(lambda: _take(message, queue, slot), slot.stopping)) is None:
            return f"run {run}: not taken, as the job has ended, needs other versions, or is no longer next"
        sender.wake([queue])  # its front has moved
        return f"run {run}: {execute(taken, slot.supervisor, slot.stopping, cancel_if_revoked)}"
    finally:
        sender.slot_is_free(queue)


def _take(message: Job, queue: str, slot: _Slot) -> Job | None:
    if not slot.stopping.is_set() and (taken := claim.sent_job(message, slot.pool.worker_now(), queue)):
        return taken
    named = Q(run=message.subject_id) | Q(package=message.subject_id)
    if (returned := Job.objects.filter(named, pk=message.pk, sent=message.sent)).exists():
        unsend(returned)
    return None


class SlotPool(BasePool):
    """A thread for each slot. Celery's own processes would add nothing: each slot has a child that calculates."""

    signal_safe = False
    body_can_be_buffer = True

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.stopping = threading.Event()
        self._worker = workers.describe_this(self.limit, [], celery_name=options["initargs"][1])
        self._requests: queues.SimpleQueue[Callable[[], None] | None] = queues.SimpleQueue()
        self._threads = [threading.Thread(target=self._serve, name=f"slot-{n}", daemon=True) for n in range(self.limit)]
        self._hub: Any = None
        self.host: Any = None

    def worker_now(self) -> Worker:
        """It takes no queue while Redis is away, and not those that `cancel_consumer` has drained."""
        tasks = self.host.consumer.connection and self.host.consumer.task_consumer
        self._worker.queues = [name for name in QUEUES if tasks and tasks.consuming_from(name)]
        return self._worker

    def on_start(self) -> None:
        for thread in self._threads:
            thread.start()

    def register_with_event_loop(self, hub: Any) -> None:
        self._hub = hub

    def on_apply(
        self,
        target: Any,
        args: Any = (),
        kwargs: Any = None,
        callback: Any = None,
        accept_callback: Any = None,
        **_: Any,
    ) -> None:
        self._requests.put(lambda: apply_target(target, args, kwargs, callback, accept_callback))

    def terminate_job(self, pid: int, signal: Any = None) -> None:
        """Nothing to signal: a revoked task cancels its run, and a worker that stops hands its jobs back."""

    def on_close(self) -> None:
        """Kill the calculations and hand their jobs back to the queue, at no cost in attempts."""
        self.stopping.set()

    def on_stop(self) -> None:
        self.stopping.set()
        for _ in self._threads:
            self._requests.put(None)
        deadline = time.monotonic() + workers.LONGEST_SHUTDOWN
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))

    on_terminate = on_stop

    def _serve(self) -> None:
        with Supervisor(preload=True) as supervisor:
            _this_thread.slot = _Slot(self, supervisor, self.stopping)
            for request in iter(self._requests.get, None):
                try:
                    request()
                    if self._hub:
                        self._hub.call_soon(lambda: None)  # wakes Celery's loop, which may now take another message
                    if not self.stopping.is_set():
                        supervisor.start()  # a replacement loads while the slot is idle
                except Exception as error:
                    workers.recover_from(error)
        connection.close()


class Sweeping(bootsteps.StartStopStep):
    requires = (Pool,)

    def create(self, host: Any) -> None:
        unsupported = {
            "--pool": not isinstance(host.pool, SlotPool),
            "--autoscale": host.autoscale,
            "--time-limit": host.time_limit,
            "--soft-time-limit": host.soft_time_limit,
            "--max-tasks-per-child": host.max_tasks_per_child,
            "--max-memory-per-child": host.max_memory_per_child,
        }
        if given := [option for option, value in unsupported.items() if value]:
            sys.exit(f"A worker has its own pool, and each calculator its own limits. Leave out {', '.join(given)}.")
        host.pool.host = host
        self._sweeper = Sweeper(host.pool.worker_now, host.pool.stopping)

    def start(self, host: Any) -> None:
        self._sweeper.start()
        sender.start_sweeping()

    def stop(self, host: Any) -> None:
        host.pool.stopping.set()
        if self._sweeper.is_alive():
            self._sweeper.join(workers.LONGEST_SHUTDOWN)

    terminate = stop


@signals.worker_init.connect
def _name_apart(sender: Any, **_: Any) -> None:
    """Celery would give all workers of a host one name, and only one of them could then be addressed."""
    if sender.hostname == default_nodename(None):
        sender.hostname = nodename(f"thermoserver-{os.getpid()}", gethostname())


app.conf.worker_pool = SlotPool
app.steps["worker"].add(Sweeping)
