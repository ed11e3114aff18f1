"""The order in which affected runs are re-run, when some feed others."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from uuid import UUID

from django.conf import settings
from filelock import FileLock

from thermoserver.accounts.models import User
from thermoserver.audit.affected import Affected
from thermoserver.projects import access as projects
from thermoserver.queue.transactions import limited
from thermoserver.runs.models import Run, WaitingRerun

_HIDDEN = "it depends on an out-of-date run that is not shared with you"
_CIRCLE = "it depends on an out-of-date run that it has superseded"
_LONGEST_TURN = 10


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


@contextmanager
def taking_turns() -> Iterator[None]:
    """Of two who ask at once on one machine, the first makes all the re-runs. Without it they only share them."""
    with ExitStack() as held:
        with suppress(OSError):  # as when the time is up
            held.enter_context(FileLock(settings.DATA_FOLDER / "rerun.lock", timeout=_LONGEST_TURN))
        yield


def asked_for_by_others(user: User, record_id: UUID) -> set[UUID]:
    """The runs that wait to be re-run in somebody else's name, where `user` will see that re-run."""
    rows = WaitingRerun.objects.filter(record_id=record_id, refusal="", user__is_active=True).exclude(user=user)
    found: set[UUID] = set()
    for asker in User.objects.filter(pk__in=rows.values("user")):
        theirs = rows.filter(user=asker)
        common = projects.joined(asker, projects.Role.ENGINEER) & projects.projects(user)
        teams = asker.groups.filter(pk__in=user.groups.all())
        shared = theirs.filter(run__project__in=common) | theirs.filter(run__shared_with__in=teams)
        found.update(shared.values_list("run", flat=True))
    return found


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
    own = [each for each in waiting if not each.is_anothers]
    rows += [WaitingRerun(run=each.run, user=user, record_id=record_id, awaited=_awaited(each)) for each in own]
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
