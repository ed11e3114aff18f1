"""The runs that read older figures of a record, those that they feed, and how their results move with today's."""

from collections.abc import Collection, Container, Iterator
from contextlib import nullcontext, suppress
from dataclasses import asdict, replace
from datetime import datetime
from functools import partial
from typing import Any
from uuid import UUID

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet, prefetch_related_objects

from calculators import InputError
from calculators.errors import quoted
from materials import access
from materials.formats import tabular
from materials.models import Record
from thermoserver.accounts.models import User
from thermoserver.audit import chains, differences, first_release, link_graph, rerun, staleness
from thermoserver.audit.affected import Affected
from thermoserver.audit.corrections import Correction
from thermoserver.audit.lines import lines_of
from thermoserver.core import blobs
from thermoserver.core.errors import ConflictError
from thermoserver.queue.transactions import limited
from thermoserver.runs.models import Link, RecordUse, Relation, Run, Status, TitleBlock, WaitingRerun
from thermoserver.runs.models.runs import RunQuerySet
from thermoserver.runs.submit import Prepared, accept

_MOST_LIGHT_RUNS, _MOST_READ_WHOLE = 200, 20
_WITHOUT_RESULT = (Status.FAILED, Status.CANCELLED)


def runs_using(user: User, record: Record) -> RunQuerySet:
    return Run.objects.visible_to(user).filter(pk__in=RecordUse.objects.filter(record_id=record.pk).values("run"))


class Impact:
    def __init__(self, user: User, record: Record, seconds: float | None = None) -> None:
        """`seconds` are for trying new fields out on runs of 0.1.0. The default suits a request."""
        self.user, self.record, self.correction = user, record, Correction(record)
        self._trials = first_release.Trials(seconds)
        self.refusals: dict[Any, str] = {}

    def is_large(self, *, rerunning: bool = False) -> bool:
        users = self._uses().values("run")  # with those of its copies
        fed = Link.objects.filter(source__in=users).values("run")
        runs = Run.objects.filter(Q(pk__in=users) | Q(pk__in=fed)).order_by()
        read_whole = runs if rerunning else runs.exclude(study="")
        return runs[_MOST_LIGHT_RUNS:].exists() or read_whole[_MOST_READ_WHOLE:].exists() or runs.large().exists()

    def affected(self) -> list[Affected]:
        """One for each line of re-runs, by project and then by age."""
        visible = Run.objects.visible_to(self.user)
        through = self._stale_uses(self._candidates().visible_to(self.user))
        fed = self._add_those_fed(through)
        users = (
            Run.objects.filter(Q(pk__in=self._uses().values("run")) | Q(pk__in=fed))
            if fed
            else self._uses().values("run")
        )
        waiting = dict(self._waiting().values_list("run", "refusal")) if fed else {}
        taken = chains.asked_for_by_others(self.user, self.record.pk) - waiting.keys() if fed else set()
        # A re-run need not use the record at all: its copy may have been corrected, or its layer replaced.
        related = Run.objects.filter(Q(pk__in=users) | Q(parent__in=users, relation=Relation.CURRENT))
        runs = related.annotate(is_visible=Exists(visible.filter(pk=OuterRef("pk"))))
        found = []
        for line in lines_of(runs.select_related("title_block", "owner", "input")):
            if stale := [run for run in line if run.pk in through]:
                later = [run for run in line[line.index(stale[0]) :] if self._is_a_rerun(run, through)]
                *earlier, latest = stale
                again = later[-1] if later else None
                refusal = self.refusals.get(latest.pk) or waiting.get(latest.pk, "")
                found.append(Affected(latest, sorted(through[latest.pk]), earlier, again, refusal))
                found[-1].issued_earlier = [
                    Affected(run, sorted(through[run.pk]), earlier[:place], again, line=found[-1])
                    for place, run in enumerate(earlier)
                    if run.title_block.issued
                ]
                found[-1].is_anothers = latest.pk in taken
                found[-1].is_waiting = latest.pk in taken or (latest.pk in waiting and not refusal)
        chains.connect(self.user, found, fed)
        _load_what_is_shown(_with_issued(found))
        return sorted(found, key=_project_and_age)

    def _add_those_fed(self, through: dict[UUID, set[str]]) -> dict[UUID, set[UUID]]:
        """Follow the links from the runs that read older figures, also through runs that are hidden."""
        visible = Run.objects.visible_to(self.user)
        feeding = self._candidates().filter(pk__in=Link.objects.values("source"))
        if not (ids := set(feeding.values_list("pk", flat=True))):
            return {}
        hidden = self._stale_uses(feeding.exclude(pk__in=visible))
        fed = link_graph.downstream_of(ids & {*through, *hidden})
        seen = visible.select_related("title_block").in_bulk({*fed, *ids})
        for run in fed.keys() & seen.keys():
            names = (
                f"“{seen[source]}”" if source in seen else "a run that is not shared with you" for source in fed[run]
            )
            through.setdefault(run, set()).update(f"the result of {name}" for name in names)
        return fed

    def _is_a_rerun(self, run: Any, stale: Container[UUID]) -> bool:
        """With today's figures. One without a result counts only until the next correction."""
        if not run.is_visible or run.relation != Relation.CURRENT or run.pk in stale:
            return False
        return run.status not in _WITHOUT_RESULT or run.created >= self.record.updated

    def reruns(self, asked: Collection[UUID] | None = None) -> Iterator[Prepared]:
        """One for each affected run, or each of those `asked` for, that has none with today's figures yet.

        A run that others feed comes only once their re-runs have results. Accepting one may raise ConflictError.
        """
        if asked is None:
            self._waiting().exclude(refusal="").delete()
        tried: set[UUID] = set()
        while True:
            parents = Run.objects.filter(Q(pk__in=self._uses().values("run")) | Q(pk__in=Link.objects.values("run")))
            known = set(self._live_reruns(parents).values_list("pk", flat=True))
            wanted = [each for each in self.affected() if each.wants_rerun and each.run.pk not in tried]
            wanted = [each for each in wanted if not each.is_anothers]
            ready = [each for each in wanted if each.is_ready and (asked is None or each.run.pk in asked)]
            for each in ready:
                tried.add(each.run.pk)
                sources = {source: feeder.rerun.pk for source, feeder in each.feeders.items() if feeder.rerun}
                try:
                    prepared = rerun.with_current_records(self.user, each.run, self.correction, sources)
                except InputError as error:
                    self.refusals[each.run.pk] = "It cannot be re-run: " + str(error)
                else:
                    yield replace(prepared, precondition=partial(self._require_first, each.run, known))
            if not ready or not any(each.feeders and each not in ready for each in wanted):
                return

    def queue_reruns(self, asked: Collection[UUID] | None = None) -> int:
        """Return how many were queued, or wait for their turn. Nothing is held while they do."""
        queued = 0
        with chains.taking_turns() if asked is None else nullcontext():
            for prepared in self.reruns(asked):
                with suppress(ConflictError), transaction.atomic() if asked is None else limited(wait=False):
                    accept(self.user, prepared)
                    queued += 1
            return queued + self.leave_waiting(asked)

    def leave_waiting(self, asked: Collection[UUID] | None = None) -> int:
        """Have the workers queue those whose feeders are still being calculated. Return how many more now wait."""
        if not (Link.objects.filter(source__in=self._uses().values("run")).exists() or self._waiting().exists()):
            return 0
        before = set(self._waiting().values_list("run", flat=True))
        chains.keep_waiting(self.user, self.record.pk, self.affected(), asked)
        return self._waiting().filter(refusal="").exclude(run__in=before).count()

    def _waiting(self) -> QuerySet[WaitingRerun]:
        return WaitingRerun.objects.filter(user=self.user, record_id=self.record.pk)

    def _live_reruns(self, parents: Any) -> RunQuerySet:
        runs = Run.objects.visible_to(self.user).filter(parent__in=parents, relation=Relation.CURRENT)
        return runs.exclude(status=Status.CANCELLED)

    def _require_first(self, run: Run, known: set[UUID]) -> None:
        """Two who ask at once take turns, and the second finds the first one's re-run."""
        TitleBlock.objects.select_for_update().get(run=run)
        if set(self._live_reruns([run.pk]).values_list("pk", flat=True)) - known:
            raise ConflictError("It has just been re-run.")

    def blind_spots(self) -> list[str]:
        spots = [
            "Figures that were typed into a run, or into a construction's layer, are not traced.",
            "Records that were imported from a file or typed again are not known as copies.",
            "A re-run takes today's figures of all its records, so other corrections move it too.",
        ]
        if self.user.is_superuser:
            return spots
        hidden = ""
        if access.may(self.user, access.Right.EDIT, self.record.library):
            unseen = self._candidates().exclude(pk__in=self._candidates().visible_to(self.user))
            count = len(self._stale_uses(unseen))
            hidden = f" Of those, {count} used older figures."
        return [f"Runs that are not shared with you are left out.{hidden}", *spots]

    def to_dict(self) -> dict[str, Any]:
        record = self.record
        return {
            "record": {"id": str(record.pk), "kind": record.kind, "name": record.full_name, "version": record.version},
            "runs": [
                {
                    "id": str(each.run.pk),
                    "title": each.run.plain_title,
                    "name": str(each.run),
                    "project": each.run.title_block.project,
                    "calculator": each.run.calculator,
                    "study": bool(each.run.study),
                    "owner": each.run.owner.username,
                    "issued": bool(each.run.title_block.issued),
                    "through": each.through,
                    "fed_by": list(dict.fromkeys(str(feeder.run.pk) for feeder in each.latest.feeders.values())),
                    "waiting": each.latest.is_waiting and each.latest.wants_rerun and not each.latest.obstacle,
                    "rerun": str(each.rerun.pk) if each.rerun else None,
                    "earlier": [{"id": str(run.pk), "issued": bool(run.title_block.issued)} for run in each.earlier],
                    "case": each.case,
                    "largest_change": each.largest and _change(each.largest),
                    "changes": [_change(change) for change in each.changes],
                    "note": each.note,
                }
                for each in sorted(_with_issued(self.affected()), key=_project_and_age)
            ],
            "not_seen": self.blind_spots(),
        }

    def export(self, extension: str) -> bytes:
        if extension not in ("xlsx", "csv"):
            raise InputError(f"Must be xlsx or csv, not {quoted(extension)}.", "format")
        limits = [["Not seen"], *([spot] for spot in self.blind_spots())]
        runs = self.to_dict()["runs"]
        if extension == "csv":
            return tabular.csv_bytes([*_rows(runs), [], *limits])
        sheets = {"Impact": _rows(runs), "Not seen": limits, "Runs": _rows(runs, most=1)}
        return tabular.xlsx_bytes(sheets)

    def _uses(self) -> Any:
        return RecordUse.objects.filter(record_id__in=self.correction.reach)

    def _candidates(self) -> RunQuerySet:
        return Run.objects.filter(pk__in=self._uses().values("run")).exclude(status__in=_WITHOUT_RESULT)

    def _stale_uses(self, runs: RunQuerySet) -> dict[Any, set[str]]:
        uses = self._uses().filter(run__in=runs)
        doubtful = uses.exclude(record_id=self.record.pk, digest=self.record.digest).values("run")
        by_run: dict[Any, list[RecordUse]] = {}
        for use in uses.filter(run__in=doubtful):
            by_run.setdefault(use.run_id, []).append(use)
        read = staleness.fields_read(doubtful)
        found: dict[Any, set[str]] = {}
        with self._trials:
            for run, its_uses in by_run.items():
                for use in staleness.stale_uses(self.correction, its_uses, read.get(run, True), self._trials):
                    what = str(use) if use.record_id == self.record.pk else f"the copy {use}"
                    found.setdefault(run, set()).add(what if use.reference else f"{what}, within another record")
        return found


def _with_issued(lines: list[Affected]) -> list[Affected]:
    """Programs ask which issued work is affected, so no re-run may stand in for an issued run."""
    return [each for line in lines for each in (*line.issued_earlier, line)]


def _project_and_age(each: Affected) -> tuple[str, datetime]:
    return each.run.title_block.project, each.run.created


def _load_what_is_shown(affected: list[Affected]) -> None:
    """In a number of queries that does not grow with the number of runs."""
    runs = [run for each in affected if each.rerun for run in (each.run, each.rerun)]
    prefetch_related_objects([each.run for each in affected], "tags")
    prefetch_related_objects([run for run in runs if run.tabulates_cases], "output", "record_uses")
    descriptions = {digest: blobs.load(digest) for digest in {run.input.description_id for run in runs}}
    for run in runs:
        run.input.plugin = descriptions[run.input.description_id]


def _change(change: differences.Change) -> dict[str, Any]:
    return asdict(change) | {"percent": change.percent}


def _rows(runs: list[dict[str, Any]], most: int | None = None) -> Iterator[list[Any]]:
    """A row for each of a run's changes, up to `most`, and for each run in which nothing moved."""
    lead = ["Project", "Title", "Run", "Owner", "Issued", "Through", "Re-run", "Note"]
    added = ["Case", "Name", "An earlier run is issued"]
    yield [*lead, "Result", "Unit", "Before", "After", "Difference", "Difference (%)", *added]
    for run in runs:
        end = [run["case"], run["name"], "yes" if any(each["issued"] for each in run["earlier"]) else "no"]
        start = [
            *(run[key] for key in ("project", "title", "id", "owner")),
            "yes" if run["issued"] else "no",
            "; ".join(run["through"]),
            run["rerun"],
        ]
        if not run["changes"]:
            yield [*start, run["note"] or "Nothing moved.", *[None] * 6, *end]
            continue
        for change in run["changes"][:most]:
            figures = (change[key] for key in ("name", "unit", "before", "after", "difference", "percent"))
            yield [*start, run["note"], *figures, *end]
