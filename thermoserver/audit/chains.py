"""The order in which affected runs are re-run, when some feed others."""

from collections.abc import Collection, Mapping, Sequence
from uuid import UUID

from thermoserver.accounts.models import User
from thermoserver.audit.affected import Affected
from thermoserver.queue.transactions import limited
from thermoserver.runs.models import Run, WaitingRerun

_HIDDEN = "it depends on an out-of-date run that is not shared with you"
_CIRCLE = "it depends on an out-of-date run that it has superseded"


def connect(user: User, affected: Sequence[Affected], fed: Mapping[UUID, set[UUID]]) -> None:
    """Give each its feeders. `fed` has the out-of-date sources of each run."""
    line_of = {run.pk: each for each in affected for run in (each.run, *each.earlier)}
    visible = Run.objects.visible_to(user).select_related("title_block")
    sources = visible.in_bulk({source for each in affected for source in fed.get(each.run.pk, ())})
    for each in affected:
        for source_id in sorted(fed.get(each.run.pk, ())):
            run, passed = sources.get(source_id), set()
            while run and run not in passed and (successor := _successor_of(run, line_of)):
                passed.add(run)
                run = visible.filter(pk=successor).first()
            if run is None:
                each.lost_source = _HIDDEN
            elif (feeder := line_of.get(run.pk)) and (run in passed or _depends_on(feeder, each)):
                each.lost_source = _CIRCLE
            elif feeder:
                each.feeders[source_id] = feeder


def _successor_of(run: Run, line_of: Mapping[UUID, Affected]) -> UUID | None:
    latest = line_of[run.pk].run if run.pk in line_of else run
    successor: UUID | None = run.title_block.superseded_by_id or latest.title_block.superseded_by_id
    return successor


def _depends_on(each: Affected, other: Affected) -> bool:
    seen, level = set[Affected](), {each}
    while level and other not in level:
        seen |= level
        level = {feeder for one in level for feeder in one.feeders.values()} - seen
    return bool(level)


def keep_waiting(user: User, record_id: UUID, affected: Sequence[Affected], asked: Collection[UUID] | None) -> None:
    """Store which of the runs that were `asked` for, by default all, still have their turn to come."""
    coming = [
        each for each in affected if each.feeders and each.wants_rerun and (asked is None or each.run.pk in asked)
    ]
    rows = [
        WaitingRerun(run=each.run, user=user, record_id=record_id, refusal=each.refusal)
        for each in coming
        if each.refusal
    ]
    waiting = {each for each in coming if not (each.refusal or each.obstacle)}
    while stuck := {each for each in waiting if any(f.wants_rerun and f not in waiting for f in each.feeders.values())}:
        waiting -= stuck  # behind a re-run that was cancelled, or is itself out of date by now
    rows += [WaitingRerun(run=each.run, user=user, record_id=record_id, awaited=_awaited(each)) for each in waiting]
    stored = WaitingRerun.objects.filter(user=user, record_id=record_id)
    if rows or stored.exists():
        with limited(wait=asked is None):  # a sweeper waits for no lock
            (stored if asked is None else stored.filter(run__in=asked)).delete()
            WaitingRerun.objects.bulk_create(sorted(rows, key=lambda row: row.run_id), ignore_conflicts=True)


def _awaited(each: Affected) -> Run | None:
    """An open re-run that must end before its turn can come."""
    while feeder := next((one for one in each.feeders.values() if not one.has_new_result), None):
        if feeder.rerun and feeder.rerun.is_open:
            return feeder.rerun
        each = feeder
    return None
