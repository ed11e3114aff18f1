"""Where a project's runs stand: what waits for whose check, what was rejected, and what is out of date."""

import time
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, Q

from materials.models import Record
from thermoserver.accounts.models import User
from thermoserver.audit.corrections import ancestors
from thermoserver.audit.lines import number_reruns
from thermoserver.audit.staleness import ChangedSource
from thermoserver.projects import access
from thermoserver.projects.models import Project
from thermoserver.review import checks, issuing
from thermoserver.runs.models import Check, Link, RecordUse, Run, Status, Verdict
from thermoserver.runs.models.runs import RunQuerySet

MOST_LISTED = 50
_SECONDS = 3

_Outdated = list[tuple[Run, list[ChangedSource]]]


@dataclass(frozen=True)
class Standing:
    waiting: list[Check]
    stranded: list[Check]
    """Those of `waiting` whose checker has left, or was deactivated."""
    rejected: list[Check]
    out_of_date: list[tuple[Run, list[str]]]
    corrected: list[Record]
    """The records behind those, whose impact the reader may see."""
    is_complete: bool
    """False if there were too many runs to list or to examine. The latest come first."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "waiting": [checks.with_its_run(check) | {"stranded": check in self.stranded} for check in self.waiting],
            "rejected": [checks.with_its_run(check) for check in self.rejected],
            "out_of_date": [{"run": str(run.pk), "title": str(run), "reasons": why} for run, why in self.out_of_date],
            "complete": self.is_complete,
        }


def of_project(user: User, project: Project) -> Standing:
    runs = Run.objects.visible_to(user).filter(project=project)
    asked = list(checks.waiting(user).filter(run__project=project)[: MOST_LISTED + 1])
    people = access.people(project)
    stranded = [
        each for each in asked if each.checker not in people and each.checker not in checks.candidates(each.run)
    ]
    refused = rejected(runs)
    outdated, is_examined = _with_changed_sources(user, _current(runs))
    number_reruns([*(check.run for check in (*asked, *refused)), *(each[0] for each in outdated)])
    ids = {source.record_to_follow for _, sources in outdated for source in sources} - {None}
    corrected = list(Record.objects.filter(pk__in=ids).only("name").order_by("name"))
    is_complete = is_examined and max(len(asked), len(refused)) <= MOST_LISTED
    return Standing(asked[:MOST_LISTED], stranded, refused[:MOST_LISTED], _in_words(outdated), corrected, is_complete)


def rejected(runs: RunQuerySet) -> list[Check]:
    """The rejections that stand, until the run is accepted, superseded or archived."""
    rejections = Check.objects.filter(Exists(_current(runs).filter(pk=OuterRef("run"))), verdict=Verdict.REJECTED)
    once = Run.objects.filter(pk__in=rejections.values("run"))
    found = map(issuing.standing_rejection, once.prefetch_related("checks__checker", "title_block", "owner"))
    return [check for check in found if check]


def _current(runs: RunQuerySet) -> RunQuerySet:
    return runs.filter(status=Status.SUCCEEDED, title_block__superseded_by=None, title_block__archived=False)


def out_of_date(user: User, runs: RunQuerySet) -> tuple[list[tuple[Run, list[str]]], bool]:
    """Those of `runs` that are, with the reasons, and whether all were examined. It is quick enough for a page."""
    found, is_examined = _with_changed_sources(user, runs)
    return _in_words(found), is_examined


def _in_words(outdated: _Outdated) -> list[tuple[Run, list[str]]]:
    return [(run, [source.message for source in sources]) for run, sources in outdated]


def _with_changed_sources(user: User, runs: RunQuerySet) -> tuple[_Outdated, bool]:
    found: _Outdated = []
    deadline = time.monotonic() + _SECONDS
    for run in runs.filter(_in_doubt(runs)).select_related("title_block", "owner").iterator(MOST_LISTED):
        if len(found) == MOST_LISTED or time.monotonic() > deadline:
            return found, False
        if sources := issuing.changes_behind(user, run):
            found.append((run, sources))
    return found, True


def _in_doubt(runs: RunQuerySet) -> Q:
    """Examining a run takes many queries. Those with untouched records, and no run that feeds them, are passed over."""
    uses = RecordUse.objects.filter(run__in=runs.values("pk"))
    versions = set(uses.order_by().values_list("record_id", "digest").distinct())
    today = Record.objects.only("digest", "origin_id").in_bulk({record for record, _ in versions})
    touched = {record for record, digest in versions if record not in today or today[record].digest != digest}
    for copy in today.values():
        if copy.origin_id and Record.objects.filter(pk__in=list(ancestors(copy.pk)), version__gt=1).exists():
            touched.add(copy.pk)
    return Q(pk__in=uses.filter(record_id__in=touched).values("run")) | Q(pk__in=Link.objects.values("run"))
