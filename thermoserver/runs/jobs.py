"""Adding jobs to the queue, in fair order. `thermoserver.queue` takes it from there."""

from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Count, Max
from django.dispatch import Signal

from calculators import Calculator
from thermoserver.core.errors import BusyError
from thermoserver.runs.models import PACKAGER, Job, Package, Priority, Run
from thermoserver.sandbox.steps import Kind, Step, first_steps
from thermoserver.sandbox.versions import plugin_key

waiting = Signal()
"""Sent, after the commit, with the `queues` in which jobs have begun to wait. Workers also look for themselves."""
ended = Signal()
"""Sent outside any transaction when runs may have ended: after a job, and with each sweep in case that was missed."""


def enqueue(run: Run, calculator: Calculator[Any]) -> None:
    steps = first_steps(is_study=bool(run.study), case_count=run.case_count)
    like = Job(run=run, owner_id=run.owner_id, plugin=plugin_key(calculator))
    _admit(like, steps, _priority(steps[0].kind, calculator.quick))


def enqueue_package(package: Package) -> None:
    _admit(Job(package=package, owner_id=package.owner_id, plugin=PACKAGER), [Step(Kind.PACKAGE)], Priority.SLOW_WORK)


def _admit(like: Job, steps: list[Step], priority: Priority) -> None:
    queued, turn = _standing(like.owner_id, priority)
    if queued >= settings.MOST_QUEUED:
        raise BusyError(f"You have {settings.MOST_QUEUED:,} jobs in the queue. Wait for some, or cancel them.")
    _add(like, steps, priority, turn)


def follow(job: Job, steps: list[Step]) -> None:
    """Queue steps of one kind that follow from a job's outcome."""
    priority = _priority(steps[0].kind, quick=False)
    match steps[0].kind:
        case Kind.SEARCH:  # it keeps its place, as a run of the same length would
            turn = job.turn
        case Kind.GATHER:  # its cases have waited already
            turn = _current_turn(priority)
        case _:
            _, turn = _standing(job.owner_id, priority)
    _add(job, steps, priority, turn)


def _add(like: Job, steps: list[Step], priority: Priority, first_turn: int) -> None:
    common = {name: getattr(like, name) for name in ("run_id", "package_id", "owner_id", "plugin")}
    common |= {"progress": like.progress, "message": like.message}  # a search's jobs show how far all of it has come
    added = [
        Job(**common, **step._asdict(), priority=priority, turn=turn) for turn, step in enumerate(steps, first_turn)
    ]
    announce(Job.objects.bulk_create(added)[0])


def _standing(owner_id: int, priority: Priority) -> tuple[int, int]:
    """How many jobs a user has, and their next turn. A newcomer starts at the turn that is being served."""
    own = list(Job.objects.filter(owner_id=owner_id).values_list("priority").annotate(Count("pk"), Max("turn")))
    last = next((turn for level, _, turn in own if level == priority), None)
    return sum(count for _, count, _ in own), _current_turn(priority) if last is None else last + 1


def announce(job: Job) -> None:
    transaction.on_commit(lambda: waiting.send(Job, queues=[job.queue]))


def _priority(kind: Kind, quick: bool) -> Priority:
    if kind == Kind.CASES:
        return Priority.CASES
    return Priority.QUICK_RUN if kind == Kind.RUN and quick else Priority.SLOW_WORK


def _current_turn(priority: Priority) -> int:
    return Job.objects.filter(priority=priority).values_list("turn", flat=True).first() or 0
