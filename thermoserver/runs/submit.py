"""The one way in for the form, the API and the command line."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, islice
from typing import Annotated, Any, TypeVar

from django.contrib.auth.models import Group
from django.db import transaction
from pydantic import Field

from calculators import Calculator, Warning, reads, registry
from calculators.inputs import Inputs, RecordFinder, Text
from calculators.records import consequences
from calculators.records.base import Name
from materials import access
from materials.services.lookup import Finder, Use
from thermoserver.accounts.models import User
from thermoserver.core import blobs, heavy, jsontext
from thermoserver.projects import access as projects
from thermoserver.projects import lookup
from thermoserver.projects.models import Project, Role
from thermoserver.runs import captions, idempotency, jobs, links, seals
from thermoserver.runs.models import Link, RecordUse, Run, RunInput, Tag, TitleBlock
from thermoserver.sandbox.messages import stored_warning
from thermoserver.studies import snapshot
from thermoserver.studies.plan import Plan, require_storable

Tags = Annotated[list[Annotated[Name, Field(min_length=1)]], Field(max_length=50)]

_MOST_LIGHT_VALUES = 20_000
_MOST_LIGHT_BULKY_RECORDS = 10
_HASHED_WHEN_ABSENT = ("title", "project", "tags", "team", "vary", "cases", "seek", "plot")
"""The optional keys of 0.1.0, whose digests are stored."""


class RunRequest(Inputs):
    calculator: Annotated[Text, Field(max_length=200)]
    inputs: dict[str, Any] = Field(description="As the calculator's input_schema describes them.")
    title: Name | None = None
    project: Name | None = Field(None, description="A name or an id. A new name makes a project of the caller's.")
    tags: Tags | None = None
    team: Name | None = Field(None, description="The name of a team whose members may see the run.")


class StudyRequest(Plan, RunRequest):
    @property
    def typed_plan(self) -> dict[str, Any]:
        return dict(self.model_dump(include=set(Plan.model_fields)))

    @property
    def is_large(self) -> bool:
        """Whether it may take long to look up the records that it names, or to try its cases."""
        values = list(islice(_values_in([self.inputs, self.typed_plan]), _MOST_LIGHT_VALUES + 1))
        texts = {value for value in values if isinstance(value, str)}
        return len(values) > _MOST_LIGHT_VALUES or len(texts) > heavy.MOST_RECORDS


RequestT = TypeVar("RequestT", bound=RunRequest)


def _values_in(node: Any) -> Iterator[Any]:
    if isinstance(node, dict | list):
        for item in node.values() if isinstance(node, dict) else node:
            yield from _values_in(item)
    else:
        yield node


def _go_on() -> None:
    pass


@dataclass
class Prepared:
    """A request that has been validated and resolved."""

    request: RunRequest
    calculator: Calculator[Any]
    team: Group | None
    canonical_text: str
    defaulted: list[str]
    blobs: dict[str, str]
    uses: list[RecordUse] = field(default_factory=list)
    warnings: Sequence[Warning] = ()
    columns: dict[str, Any] = field(default_factory=dict)
    """Further columns of the run."""
    fields_read: reads.Reads | None = field(default_factory=dict)
    """By the validators. What they take from a record into the resolved inputs, the child need not read again."""
    caption: str = ""
    project: Project | None = None
    """None also for a name that is new."""
    project_label: str = ""
    """The name that a re-run keeps, when its submitter may not add to that project."""
    links: Sequence[Link] = ()
    filled: RunRequest | None = None
    """The request with the figures of its links in their place."""
    precondition: Callable[[], None] = lambda: None
    """Called first in the transaction that stores the run. It may raise."""


def submit(user: User, request: RunRequest, idempotency_key: str = "", *, if_large: Callable[[], None] = _go_on) -> Run:
    """Queue a run or a study. A request that repeats its key gets the earlier one, whatever the libraries hold now."""

    def queue(columns: dict[str, str]) -> Run:
        prepared = prepare(user, request, if_large=if_large)
        prepared.columns |= columns
        return accept(user, prepared)

    return idempotency.once(Run.objects.filter(owner=user), idempotency_key, _as_hashed(request), queue)


def _as_hashed(request: RunRequest) -> dict[str, Any]:
    """The same whichever study methods are installed."""
    return {key: value for key, value in request if value is not None or key in _HASHED_WHEN_ABSENT}


def prepare(
    user: User, request: RunRequest, warnings: Sequence[Warning] = (), *, if_large: Callable[[], None] = _go_on
) -> Prepared:
    """Raise InputError, with each bad field's path, for whatever can be refused without calculating.

    `if_large` is called as soon as a study turns out to be much work. It may raise.
    """
    finder, bulky = Finder(user), set[Any]()

    def find_for_study(kind: str, name: str) -> Any:
        known = len(finder.uses)
        record = finder(kind, name)
        bulky.update(row.pk for row, _ in finder.uses[known:] if blobs.is_bulky(row.data))
        if len(bulky) > _MOST_LIGHT_BULKY_RECORDS:
            if_large()
        return record

    if isinstance(request, StudyRequest) and request.is_large:
        if_large()
    find = find_for_study if isinstance(request, StudyRequest) else finder
    prepared = resolve(user, request, find, sources=links.Sources(user, if_large=if_large))
    prepared.uses, prepared.warnings = record_uses(finder.uses), [*warnings, *finder.warnings(), *prepared.warnings]
    return prepared


def with_figures(request: RequestT, sources: links.Sources) -> tuple[RequestT, links.Filled]:
    """The request with the figures of other runs in the place of its links."""
    plan = request.typed_plan if isinstance(request, StudyRequest) else {}
    filled = links.fill(registry.get(request.calculator), {"inputs": request.inputs, **plan}, sources)
    return (request.parse(dict(request) | filled.document) if filled.links else request), filled


def resolve(
    user: User, request: RunRequest, find: RecordFinder, inputs: Any = None, sources: links.Sources | None = None
) -> Prepared:
    """`inputs`, if given, stand in for those of the request. The caller adds the records that `find` used."""
    calculator = registry.get(request.calculator)
    team = access.find_team(user, request.team) if request.team else None
    project = lookup.find(user, request.project) if request.project else None
    if project:
        projects.require(user, Role.ENGINEER, project, "add runs to it")
    canonical: dict[str, Any] = {"calculator": calculator.name, "version": calculator.version}
    columns: dict[str, Any] = {}
    observation, study = reads.Observation(), None
    if isinstance(request, StudyRequest):
        require_storable(request.inputs)
        require_storable(request.typed_plan)
    sent, (request, filled) = request, with_figures(request, sources or links.Sources(user))
    if isinstance(request, StudyRequest):
        study = request.to_study(calculator, request.inputs)
        # As one text, so that its order counts and nothing that was typed passes for a blob.
        canonical["study"] = jsontext.compact({"inputs": request.inputs, "plan": request.typed_plan})
        is_shared = team is not None or (project is not None and not projects.is_personal(project))
        canonical["records"] = snapshot.take(study, find, shared=is_shared)
        valid = study.first_valid_inputs(snapshot.Snapshot(canonical["records"]))
        columns = {"study": study.method, "case_count": study.case_count}
    else:
        with observation:
            valid = calculator.validate(request.inputs if inputs is None else inputs, find)
    found = filled.blobs
    text = jsontext.canonical(blobs.extract(canonical | {"inputs": valid.model_dump(mode="json")}, found))
    prepared = Prepared(
        sent, calculator, team, text, valid.defaulted(), found, columns=columns, fields_read=observation.reads
    )
    prepared.project, prepared.links, prepared.filled = project, filled.links, request
    prepared.caption = captions.of_inputs(calculator, valid, study)
    prepared.warnings = [Warning("figures_disagree", str(each)) for each in consequences.contradictions(valid)]
    prepared.warnings += filled.warnings
    return prepared


def record_uses(uses: Iterable[Use]) -> list[RecordUse]:
    return [
        RecordUse(
            record_id=row.pk,
            version=row.version,
            digest=row.digest,
            kind=row.kind,
            name=row.name,
            library=row.library.name,
            reference=reference,
        )
        for row, reference in uses
    ]


@transaction.atomic
def accept(user: User, prepared: Prepared) -> Run:
    prepared.precondition()
    request, calculator = prepared.request, prepared.calculator
    description, description_blob = _description(calculator)
    blobs.store_recurring(description_blob)
    found = dict(prepared.blobs)
    plan = jsontext.compact(request.typed_plan) if isinstance(request, StudyRequest) else ""
    texts = jsontext.compact(request.inputs), plan, prepared.canonical_text
    typed_text, plan_text, canonical_text = (blobs.shortened(text, found) for text in texts)
    blobs.store(found)
    project = prepared.project or (lookup.personal(user, request.project) if request.project else None)
    run = Run(
        owner=user,
        team=prepared.team,
        shared_with=prepared.team,
        project=project,
        calculator=calculator.name,
        version=calculator.version,
        input_digest=jsontext.digest(prepared.canonical_text),
        **prepared.columns,
    )
    given = RunInput(
        run=run,
        typed_text=typed_text,
        plan_text=plan_text,
        canonical_text=canonical_text,
        length=max(len(texts[0]) + len(plan), sum(map(len, [canonical_text, *prepared.blobs.values()]))),
        defaulted=prepared.defaulted,
        warnings=[stored_warning(warning) for warning in prepared.warnings],
        fields_read=prepared.fields_read,
        description_id=description,
    )
    run.submission_seal = seals.of_submission(run, given, prepared.uses, prepared.links)
    block = TitleBlock(run=run, title=request.title or "", project=project.name if project else prepared.project_label)
    block.caption, block.caption_parts = captions.stored(prepared.caption)
    for row in (run, given, block):
        row.save(force_insert=True)
    for part in chain[RecordUse | Link](prepared.uses, prepared.links):
        part.pk, part.run, part._state.adding = None, run, True
    Link.objects.bulk_create(prepared.links)
    RecordUse.objects.bulk_create(prepared.uses)
    Tag.objects.bulk_create(Tag(run=run, name=name) for name in set(request.tags or ()))
    jobs.enqueue(run, calculator)
    return run


@cache
def _description(calculator: Calculator[Any]) -> tuple[str, dict[str, str]]:
    found: dict[str, str] = {}
    return blobs.add({key: value for key, value in calculator.describe().items() if key != "examples"}, found), found
