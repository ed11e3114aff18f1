"""The state of the queue, and of each run in it."""

import math
from datetime import datetime
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Count, Min, Q
from django.db.models.functions import Coalesce, Now

from thermoserver.core import outages
from thermoserver.queue import workers
from thermoserver.runs.models import QUEUES, Job, Package, Run, Status, Worker
from thermoserver.runs.models.runs import RunQuerySet
from thermoserver.sandbox.versions import installed_plugins

_SUBMITTED = Coalesce("run__created", "package__created")


def open_runs() -> RunQuerySet:
    """Those that are running, and then the oldest."""
    return Run.objects.filter(pk__in=Job.objects.values("run")).order_by("-status", "created")


class Length(NamedTuple):
    waiting: int
    running: int
    oldest_waiting: datetime | None
    """When that job's run was submitted."""


def queue_lengths() -> dict[str, Length]:
    """In jobs, of which a study has several."""
    waits = Q(lease_until=None)
    parts = {
        "waiting": Count("pk", filter=waits),
        "running": Count("lease_until"),
        "oldest_waiting": Min(_SUBMITTED, filter=waits),
    }
    return {name: Length(**Job.objects.filter(priority__in=own).aggregate(**parts)) for name, own in QUEUES.items()}


def queue_state() -> dict[str, Any]:
    waiting = Job.objects.filter(lease_until=None)
    runs = open_runs()
    oldest = waiting.order_by("id").values_list(_SUBMITTED, flat=True).first()
    return {
        "mode": "team" if settings.TEAM_MODE else "embedded",
        "outage": outages.current() or None,
        "workers": list(workers.alive().values("name", "slots", "queues", "celery_name")),
        "queued": runs.filter(status=Status.QUEUED).count(),
        "running": runs.filter(status=Status.RUNNING).count(),
        "oldest_queued": oldest and oldest.isoformat(),
    }


def progress_of(run: Run | Package) -> dict[str, Any] | None:
    """How far an unfinished run or package is, or why it waits."""
    jobs = list(run.jobs.all()) if run.is_open else []
    if not jobs:
        return None
    working = [job for job in jobs if job.lease_until]
    if isinstance(run, Run) and run.tabulates_cases:
        done = run.case_count - sum(job.case_count * (1 - job.progress) for job in jobs)
        fraction, message = done / run.case_count, f"{done:.0f} of {run.case_count} cases."
    else:
        fraction, message = jobs[0].progress, jobs[0].message
    if outage := outages.current():
        message = f"Nothing can be stored, as {outage}. It goes on by itself when that is mended."
    names = {job.worker for job in working}
    state = {"fraction": fraction, "message": message, "place": None, "workers": sorted(names)}
    if outage:
        return state
    if working:
        if run.jobs.filter(lease_until__lt=Now()).count() == len(working):
            state["message"] = "Its worker has stopped responding. The next live worker will take it over."
        return state
    place, reason = _why_it_waits(jobs[0])
    return state | {"place": place, "message": f"{message} {reason}".strip()}


def _why_it_waits(job: Job) -> tuple[int, str]:
    ahead = Q(priority__lt=job.priority) | Q(priority=job.priority, turn__lt=job.turn)
    ahead |= Q(priority=job.priority, turn=job.turn, pk__lt=job.pk)
    place = Job.objects.filter(ahead, lease_until=None).count() + 1
    return place, why_nobody_takes(job, list(workers.alive())) or f"Number {place} in the queue."


def why_nobody_takes(job: Job, alive: list[Worker]) -> str:
    """Empty if one of them will."""
    calculator, _, version = job.plugin.partition(" ")
    if not alive:
        return "No worker is running. Start one with `thermoserver worker`."
    if not (able := [worker for worker in alive if job.plugin in worker.plugins]):
        return f"No running worker has version {version} of {calculator}. {_fate_of_unserved(job, alive)}"
    if not any(job.queue in worker.queues for worker in able):
        if any(job.queue in worker.queues for worker in alive):
            return f"The workers of the queue {job.queue} lack this version of {calculator}."
        away = ", or none can reach Redis" if settings.TEAM_MODE else ""
        return f"No running worker takes jobs from the queue {job.queue}{away}."
    return ""


def _fate_of_unserved(job: Job, alive: list[Worker]) -> str:
    minutes = math.ceil(workers.patience() / 60)
    fate = f"Unless one starts, this will fail within about {minutes} minute{'s' * (minutes > 1)}."
    offered = (plugin.partition(" ") for worker in alive for plugin in worker.plugins)
    others = sorted({version for name, _, version in offered if name == job.plugin.partition(" ")[0]})
    if job.package_id or not others:
        return fate
    # A re-run asks for the installed version, so it helps only if this job asks for another.
    advice = "" if job.plugin in installed_plugins() else ": cancel this and re-run it to use that"
    return f"{fate} The workers have version {' and '.join(others)}{advice}."
