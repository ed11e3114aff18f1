"""New runs made from a stored one: the same again, with today's records, or one case of a study."""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from typing import Any, Literal
from uuid import UUID

from calculators import InputError, Warning, records, registry
from calculators.errors import quoted
from materials import access
from materials.models import Record
from materials.services import loading
from materials.services.lookup import Finder, Use
from thermoserver.accounts.models import User
from thermoserver.audit.corrections import Correction, as_used
from thermoserver.audit.relinking import SOURCE_GONE, TodaysLinks, relinked
from thermoserver.audit.repointing import Repointer
from thermoserver.core import blobs
from thermoserver.projects import access as projects
from thermoserver.runs import submit
from thermoserver.runs.links import DOUBTFUL_LINK, Sources
from thermoserver.runs.models import RecordUse, Relation, Run
from thermoserver.sandbox.messages import warning_from
from thermoserver.studies import registry as study_methods
from thermoserver.studies.base import Study
from thermoserver.studies.plan import Plan
from thermoserver.studies.snapshot import Snapshot

Records = Literal["original", "current"]


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except blobs.DamagedBlobError as damage:
        raise InputError(str(damage)) from None


def with_records(user: User, run: Run, records: Records) -> submit.Prepared:
    return (with_original_records if records == "original" else with_current_records)(user, run)


@_refusing_damage()
def with_original_records(user: User, run: Run) -> submit.Prepared:
    snapshot = _snapshot(run)
    resolved = None if run.study else blobs.expand(run.input.resolved)
    request = _request(user, run, run.input.sent, _plan(run))
    prepared = submit.resolve(user, request, snapshot, resolved, Sources(user, kept=run.links.all()))
    prepared.defaulted = sorted({*run.input.defaulted, *prepared.defaulted}, key=_order_in(run.input.defaulted))
    prepared.warnings = [warning_from(warning) for warning in run.input.warnings]
    if resolved is not None:  # they hold whatever the first validation took from the records
        prepared.fields_read = run.input.fields_read
    return _descended(prepared, run, Relation.ORIGINAL, list(run.record_uses.all()))


@_refusing_damage()
def with_current_records(
    user: User, run: Run, correction: Correction | None = None, sources: Mapping[UUID, UUID] | None = None
) -> submit.Prepared:
    """With a `correction`, copies of its record are corrected too, for this run alone.

    `sources` gives, for runs that feed it, those that take their place.
    """
    today, links = _Today(user, run, correction), TodaysLinks(user, run, sources or {})
    inputs, plan = _for_today(run, today)
    request = _request(user, run, links.within(inputs), links.within(plan))
    prepared = submit.resolve(user, request, today, sources=links.sources)
    kept = [
        warning_from(w)
        for w in run.input.warnings
        if w["code"] not in ("record_gone", "part_replaced", "figures_disagree", SOURCE_GONE, DOUBTFUL_LINK)
    ]
    prepared.warnings = [*kept, *today.warnings, *links.warnings, *prepared.warnings]
    return _descended(prepared, run, Relation.CURRENT, today.uses)


@_refusing_damage()
def of_case(user: User, run: Run, case: int) -> submit.Prepared:
    """Cases are counted from 0. A search's first is its solution."""
    if not run.study:
        raise InputError("This is a single run, not a study.")
    study, links = _study(run), list(run.links.all())
    name, changes = study.case_in(case, run.result)
    fields = _title_block(user, run) | {
        "inputs": relinked(study.with_changes(changes), changes, links),
        "title": f"{str(run)[:120]}: {name}"[:200],
    }
    snapshot = _snapshot(run)
    prepared = submit.resolve(user, submit.RunRequest.parse(fields), snapshot, sources=Sources(user, kept=links))
    return _descended(prepared, run, Relation.CASE, _uses_of(run, snapshot.handed_out))


def _title_block(user: User, run: Run) -> dict[str, Any]:
    team = run.shared_with if run.shared_with and run.shared_with in access.teams(user) else None
    may_add = projects.joined(user, projects.Role.ENGINEER).filter(runs=run).exists()
    return {
        "calculator": run.calculator,
        "title": run.title_block.title,
        "project": str(run.project_id) if may_add else None,
        "tags": [tag.name for tag in run.tags.all()],
        "team": team and team.name,
    }


def _request(user: User, run: Run, inputs: Any, plan: dict[str, Any]) -> submit.RunRequest:
    model = submit.StudyRequest if run.study else submit.RunRequest
    return model.parse(_title_block(user, run) | {"inputs": inputs} | plan)


def changes_stay_in_place(user: User, run: Run) -> bool:
    """Whether the run's paths, as they stand, still reach what they were made for."""
    try:
        today = _Today(user, run, None)
        return _for_today(run, today) == (run.input.sent, _plan(run)) and not today.warnings
    except (InputError, blobs.DamagedBlobError):
        return False


def _for_today(run: Run, today: "_Today") -> tuple[Any, dict[str, Any]]:
    """The run's inputs and plan, with each change still on the layer that it was made to."""
    calculator, inputs, plan = registry.get(run.calculator), run.input.sent, _plan(run)
    repointer = Repointer(calculator.inputs.json_schema(), today.earlier, today.peek)
    if run.study:
        plan[run.study] = repointer.plan(_study(run), plan[run.study])
    inputs = repointer.inputs(inputs)
    today.warnings += [Warning("part_replaced", doubt) for doubt in repointer.doubts]
    return inputs, plan


def _plan(run: Run) -> dict[str, Any]:
    if run.study:
        study_methods.get(run.study)  # its absence would otherwise be reported as an unknown key
    return run.input.sent_plan or {}


def _study(run: Run) -> Study[Any]:
    study_methods.get(run.study)
    return Plan.parse(run.input.plan).to_study(registry.get(run.calculator), run.input.typed)


def _snapshot(run: Run) -> Snapshot:
    return Snapshot(blobs.expand(json.loads(run.input.canonical).get("records", [])))


def _order_in(earlier: list[str]) -> Any:
    places = {path: place for place, path in enumerate(earlier)}
    return lambda path: (places.get(path, len(places)), path)


def _uses_of(run: Run, names: Collection[tuple[str, str]]) -> list[RecordUse]:
    """A named record's row is followed by those of the records that it brought along."""
    wanted, keep = [], False
    for use in run.record_uses.all():
        keep = (use.kind, use.reference) in names if use.reference else keep
        wanted += [use] if keep else []
    return wanted


def _descended(prepared: submit.Prepared, run: Run, relation: Relation, uses: list[RecordUse]) -> submit.Prepared:
    prepared.uses = [copy(use) for use in uses]
    prepared.project_label = run.title_block.project
    prepared.columns |= {"parent": run, "relation": relation}
    return prepared


class _Today:
    """A `RecordFinder` that follows a run's records by id, so that a renamed or shadowed one is still the same."""

    def __init__(self, user: User, run: Run, correction: Correction | None) -> None:
        self.user, self.correction = user, correction
        self.earlier = list(run.record_uses.all())
        self.uses: list[RecordUse] = []
        self.warnings: list[Warning] = []
        self._found: dict[tuple[str, str], records.Record] = {}

    def __call__(self, kind: str, name: str) -> records.Record:
        if (kind, name) not in self._found:
            named = (use.record_id for use in self.earlier if (use.kind, use.reference) == (kind, name))
            row = self._row(next(named, None) or Finder(self.user).row(kind, name).pk, name)
            loaded = loading.load(row, lambda ids: {linked: self._row(linked, "") for linked in sorted(ids)})
            self._found[kind, name] = loaded.record()
        return self._found[kind, name]

    def peek(self, record_id: UUID) -> Record:
        """As it will be taken, without noting a use."""
        uses, warnings = list(self.uses), list(self.warnings)
        row = self._row(record_id, "")
        self.uses, self.warnings = uses, warnings
        return row

    def _row(self, record_id: UUID, reference: str) -> Record:
        if row := access.records(self.user).filter(pk=record_id).first():
            [use] = submit.record_uses([Use(row, reference)])
        else:
            earlier = next((use for use in self.earlier if use.record_id == record_id), None)
            if earlier is None or (row := as_used(earlier)) is None:
                raise InputError("A record now uses another from a library that is not shared with you.")
            use = copy(earlier)
            use.reference = reference
            message = f"{quoted(use.name)} is in no library that you can see, so its version {use.version} is used."
            self.warnings.append(Warning("record_gone", message))
        self.uses.append(use)
        if self.correction and self.correction.apply_to(row):
            use.digest = row.digest
            self.uses += submit.record_uses([Use(self.correction.record, "")])
        return row
