"""Which runs are out of date: those that read a field that has changed, and all they feed. In doubt, a run is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any
from uuid import UUID

from calculators import reads
from materials import access
from materials.models import Record
from thermoserver.accounts.models import User
from thermoserver.audit import first_release, link_graph
from thermoserver.audit.corrections import Correction, ancestors
from thermoserver.projects.models import Project
from thermoserver.runs.models import RecordUse, Run, RunInput, RunOutput
from thermoserver.runs.models.runs import RunQuerySet

RUN = "run"
"""The `kind` of a changed source that is no record, but a run that feeds this one."""

FieldsRead = reads.Tree | None
"""True if a run may have read anything, and None for a run of 0.1.0, which kept no list."""


def fields_read(runs: Any) -> dict[UUID, FieldsRead]:
    """For those of `runs` that have a result. What the validators read at submission counts too."""
    rows = RunOutput.objects.filter(run__in=runs).values_list("run", "run__input__fields_read", "fields_read")
    return {run: None if None in both else reads.merged(*both) for run, *both in rows}


def _read_by(run: Run) -> FieldsRead:
    """Without a result it may read anything. If it is of 0.1.0 too, it has nothing that a newer field could move."""
    if run.pk in (found := fields_read([run.pk])):
        return found[run.pk]
    if RunInput.objects.filter(run=run, fields_read__isnull=False).exists():
        return True
    return {kind: {"": fields} for kind, fields in first_release.FIELDS.items()}


def stale_uses(
    correction: Correction, uses: Sequence[RecordUse], read: FieldsRead, trials: first_release.Trials
) -> Iterator[RecordUse]:
    """Of one run's `uses` of the corrected record and its copies, those that took a figure that no longer holds."""
    for use in uses:
        if not (change := correction.change_for(use)):
            continue
        if read is None:
            is_stale = first_release.old_field_differs(change) or trials.matters(use, change)
        else:
            # A re-run that corrected a copy lists the record itself, but read it under the copy's name.
            names = {other.name for other in uses} if use.record_id == correction.record.pk else {use.name}
            is_stale = not change.keeps_its_fields or any(
                change.differs_in(reads.of_record(read, use.kind, name)) for name in names
            )
        if is_stale:
            yield use


@dataclass(frozen=True)
class ChangedSource:
    id: UUID
    kind: str
    name: str
    message: str
    exists: bool = True
    """False if the reader cannot open it."""
    corrected: UUID | None = None
    """Of a run that feeds this one: a record behind its change, whose impact the reader may see."""
    cause: str = ""
    """Of such a run: the end of the message, which tells of that record."""

    @property
    def record_to_follow(self) -> UUID | None:
        """The one whose impact the reader may open."""
        return self.corrected or (self.id if self.exists and self.kind != RUN else None)


def changed_sources(user: User, run: Run) -> list[ChangedSource]:
    return [*_changed_records(user, run), *_changed_feeders(user, run, Run.objects.visible_to(user))]


def _changed_records(user: User, run: Run) -> list[ChangedSource]:
    """The library records that have other figures today than the run read, as far as `user` may see them."""
    uses = {use.record_id: use for use in run.record_uses.all()}
    today = access.records(user).in_bulk(uses) if uses else {}

    def outdates(corrected: Record, use: RecordUse) -> bool:
        correction = Correction(corrected)
        related = [each for each in uses.values() if each.record_id in correction.reach]
        return use in stale_uses(correction, related, _read_by(run), trials)

    found = []
    with first_release.Trials() as trials:
        for use in uses.values():
            name = f"{use.library}/{use.name}"
            if (record := today.get(use.record_id)) is None:
                if user == run.owner:
                    changed = _changed_out_of_sight(user, run, use, trials)
                    message = (
                        changed.message if changed else f"{name} has been deleted, or is no longer shared with you."
                    )
                    found.append(ChangedSource(use.record_id, use.kind, name, message, exists=False))
            elif record.version != use.version and record.digest != use.digest and outdates(record, use):
                message = f"{name} has changed: this used version {use.version}, and today's is {record.version}."
                found.append(ChangedSource(record.pk, use.kind, name, message))
            elif origin := next((origin for origin in _origins(user, record) if outdates(origin, use)), None):
                message = f"{name} is a copy of {origin.full_name}, which has changed since."
                found.append(ChangedSource(origin.pk, use.kind, origin.full_name, message))
    return found


def notices(reader: User, run: Run, project: Project | None = None) -> list[str]:
    """For a report. It leaves the office, so it also tells of a change to a record that is gone or hidden.

    If all of a `project` will read it, it names no run from outside.
    """
    return [source.message for source in sources_to_tell(reader, run, project)]


def sources_to_tell(reader: User, run: Run, project: Project | None = None) -> list[ChangedSource]:
    """Those of the `notices`. A change that reaches the run in several ways is told once."""
    named = Run.objects.filter(project=project) if project else Run.objects.visible_to(reader)
    found: dict[str, ChangedSource] = {}
    told = set()
    for source in [*_all_changed_records(reader, run), *_changed_feeders(reader, run, named)]:
        message = source.message.removesuffix(f" {source.cause}") if source.cause in told else source.message
        found.setdefault(message, replace(source, message=message))
        told.add(source.cause or source.message)
    return list(found.values())


def _all_changed_records(reader: User, run: Run) -> list[ChangedSource]:
    shown = [source for source in _changed_records(reader, run) if source.exists]
    uses = list(run.record_uses.all())
    visible = access.records(reader).filter(pk__in=[use.record_id for use in uses]).values_list("pk", flat=True)
    hidden = [use for use in uses if use.record_id not in set(visible)]
    with first_release.Trials() as trials:
        return [*shown, *filter(None, (_changed_out_of_sight(reader, run, use, trials) for use in hidden))]


def _changed_out_of_sight(reader: User, run: Run, use: RecordUse, trials: first_release.Trials) -> ChangedSource | None:
    """Of a library that `reader` cannot see, it tells nothing but that the record has changed."""
    last = Record.history.filter(id=use.record_id).order_by("history_id").last()
    if not (last and last.digest != use.digest):
        return None
    if not any(stale_uses(Correction(last.instance), [use], _read_by(run), trials)):
        return None
    is_deleted = access.libraries(reader).filter(pk=last.library_id).exists()
    ending = ", and has since been deleted" if is_deleted else " since this used it"
    return ChangedSource(
        use.record_id, use.kind, use.name, f"{use.library}/{use.name} has changed{ending}.", exists=False
    )


def _changed_feeders(user: User, run: Run, named: RunQuerySet) -> Iterator[ChangedSource]:
    """Of a run that may not be `named`, it tells only that it no longer holds."""
    for source in link_graph.sources_of([run.pk]):
        if not (cause := _first_cause(user, source, run)):
            continue
        culprit, record = cause
        state = "has been superseded" if culprit == source and not record else "is out of date"
        visible = set(named.filter(pk__in=[source.pk, culprit.pk]))
        if source not in visible:
            message = f"A run that feeds this one, and is not shared with you, {state}."
            yield ChangedSource(source.pk, RUN, "", message, exists=False)
            continue
        message, told, why = f"“{source}”, which feeds this run, {state}.", None, ""
        if culprit in visible and record:
            why = record.message
            message, told = f"{message} {why}", record.id if record.exists else None
        elif culprit in visible and culprit != source:
            message += f" It depends on “{culprit}”, which has been superseded."
        yield ChangedSource(source.pk, RUN, str(source), message, corrected=told, cause=why)


def _first_cause(user: User, source: Run, fed: Run) -> tuple[Run, ChangedSource | None] | None:
    """The nearest run from `source` upwards that is superseded, or else that and its changed record.

    A run that replaces the one that it takes figures from, as the next step of an iteration does, still holds.
    """
    chain = [source, *link_graph.upstream_of(source)]
    within = {fed.pk, *(each.pk for each in chain)}
    for each in chain:
        if each.title_block.superseded_by_id not in {None, *within}:
            return each, None
        if records := _all_changed_records(user, each):
            return each, records[0]
    return None


def _origins(user: User, record: Record) -> Iterator[Record]:
    for origin_id in ancestors(record.pk) if record.origin_id else ():
        yield from access.records(user).filter(pk=origin_id)
