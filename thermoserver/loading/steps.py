"""The run that answers a step of a project's file: one that an earlier load left, or a new one."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from calculators import InputError
from thermoserver.accounts.models import User
from thermoserver.audit import relinking, staleness
from thermoserver.core import jsontext
from thermoserver.loading.description import Description, Step, place_of, within
from thermoserver.projects.models import Project
from thermoserver.queue import endings
from thermoserver.review import cover, issuing
from thermoserver.runs import submit
from thermoserver.runs.models import Run, Status
from thermoserver.studies.references import LINK_KEY, references_in

KEY = "project-load:"

Calculate = Callable[[submit.Prepared], Run]


@dataclass(frozen=True)
class Answer:
    run: Run
    """It has succeeded."""
    origin: str
    """Says whether it was reused or calculated, and why."""


def answer(
    user: User, into: Project, description: Description, step: Step, earlier: Mapping[str, Run], calculate: Calculate
) -> Answer:
    """Only the step's last load counts, so that after an edit is undone the project's newest run is the file's."""
    with within(place_of(description.path, step)):
        as_written = description.request(step, {name: name for name in earlier})
        given = {name: value for name, value in as_written if value is not None}
        of_step = f"{KEY}{_digest([into.pk, step.name])}:"
        key = f"{of_step}{_digest(given)}:"
        attempts = Run.objects.filter(owner=user, idempotency_key__startswith=of_step).order_by("created")
        origin = "Calculated."
        if last := attempts.filter(status=Status.SUCCEEDED, project=into).last():
            today = relinking.standing_for(user, last)
            feeders = {earlier[name].pk for _, link in references_in(given) if (name := str(link[LINK_KEY])) in earlier}
            stays = f"Run {_short(today)} stays until you supersede it."
            if not (last.idempotency_key or "").startswith(key):
                origin = f"Calculated again, as it was edited. {stays}"
            elif today.status != Status.SUCCEEDED or today.project_id != into.pk:
                origin = f"Calculated again, as run {_short(today)}, which replaces it, has no result in this project."
            elif not feeders <= {link.source_id for run in (last, today) for link in run.links.all()}:
                origin = f"Calculated again, as a step that feeds it has a newer run. {stays}"
            else:
                in_place = "" if today == last else f", which has taken the place of {_short(last)}"
                return Answer(today, f"Reused run {_short(today)}{in_place}.")

        request = description.request(step, {name: str(run.pk) for name, run in earlier.items()})
        tags = ["example"] if description.project.example else None
        prepared = submit.prepare(user, request.parse(dict(request) | {"project": str(into.pk), "tags": tags}))
        for attempt in attempts.exclude(status=Status.SUCCEEDED):
            _put_away(user, attempt)
        prepared.columns["idempotency_key"] = f"{key}{attempts.count()}"
        if (run := calculate(prepared)).status != Status.SUCCEEDED:
            raise InputError(f"Its run {run.pk} has no result. {run.error or 'It was cancelled.'}")
        return Answer(run, origin)


def doubts(user: User, run: Run) -> Iterator[str]:
    """Why a step's run may not be the project's last word."""
    if notices := staleness.notices(user, run):
        yield f"Out of date: {' '.join(notices)} `thermoserver impact RECORD --rerun` follows a correction."
    if issuing.standing_rejection(run):
        yield "Its checker has rejected it."
    namesakes = Run.objects.filter(project=run.project, title_block__title=run.title_block.title)
    newer = namesakes.filter(created__gt=run.created, status=Status.SUCCEEDED, title_block__superseded_by=None)
    if other := newer.archived(False).exclude(idempotency_key__startswith=KEY).first():
        yield f"Run {_short(other)} has the same title and is newer, but has not superseded this one."


def _digest(value: object) -> str:
    return jsontext.digest(json.dumps(value, sort_keys=True, default=str))[:32]


def _short(run: Run) -> str:
    return str(run.pk)[:8]


def _put_away(user: User, run: Run) -> None:
    if run.is_open:
        endings.cancel(run, user)
    cover.change(user, run, cover.CoverChange(archived=True))
