"""A run, which is kept for good, and the queries for lists of them. A study is a run with many cases."""

import json
import uuid
from contextlib import suppress
from typing import Any, NoReturn

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import Group
from django.db import models
from django.db.models import Exists, ExpressionWrapper, F, OuterRef, Q
from django.db.models.lookups import Exact
from django.urls import reverse
from django.utils import timezone

from calculators.messages import revived
from thermoserver.accounts.models import User
from thermoserver.core import blobs, jsontext
from thermoserver.core.heavy import LARGEST_LIGHT
from thermoserver.core.names import name_key
from thermoserver.core.write_once import SealedError
from thermoserver.projects import access as projects
from thermoserver.projects.models import Project
from thermoserver.runs.models.inputs import RunInput, if_short
from thermoserver.runs.models.outputs import DAMAGED_RESULT, RunOutput


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Relation(models.TextChoices):
    ORIGINAL = "original", "Re-run, with its records,"
    CURRENT = "current", "Re-run, with updated records,"
    CASE = "case", "One case"


OPEN = (Status.QUEUED, Status.RUNNING)
_MOST_LIGHT_CASES = 1000


def _title_blocks() -> models.QuerySet[Any]:
    return apps.get_model("runs", "TitleBlock").objects.all()


def _archive() -> models.QuerySet[Any]:
    return _title_blocks().filter(archived=True)


class RunQuerySet(models.QuerySet["Run"]):
    def visible_to(self, user: User) -> "RunQuerySet":
        """A run is private to its owner, the team that it is shared with, its project and the administrators."""
        if not user.is_active:
            return self.none()
        if user.is_superuser:
            return self.all()
        # As a bare column, the owner would lure SQLite into two index lookups and a sort of everything they find.
        by_owner: Any = Exact(ExpressionWrapper(F("owner") + 0, models.IntegerField()), user.pk)
        return self.filter(Q(by_owner) | Q(shared_with__in=user.groups.all()) | Q(project__in=projects.joined(user)))

    def count_listed(self, user: User, *, studies: bool) -> int:
        """The length of an unfiltered list. It is counted in parts that an index can answer."""
        runs = self.listed(studies=studies)
        archived = _archive().filter(Exists(runs.visible_to(user).filter(pk=OuterRef("run")))).count()
        if user.is_superuser:
            return runs.count() - archived
        teams = list(user.groups.values_list("pk", flat=True))
        shared = (
            runs.filter(shared_with__in=teams),
            runs.filter(project__in=projects.joined(user)).exclude(shared_with__in=teams),
        )
        others = Q(owner__lt=user.pk), Q(owner__gt=user.pk)  # unlike "not the user", an index skips their own
        return (
            runs.filter(owner=user).count()
            + sum(part.filter(by).count() for part in shared for by in others)
            - archived
        )

    def listed(self, *, studies: bool) -> "RunQuerySet":
        return self.exclude(study="") if studies else self.filter(study="")

    def archived(self, wanted: bool) -> "RunQuerySet":
        archive = _archive().values("run")
        return self.filter(pk__in=archive) if wanted else self.exclude(pk__in=archive)

    def of_project(self, name: str) -> "RunQuerySet":
        """In any project with this id or name, in whatever letter case, or bearing the name in its title block."""
        with suppress(ValueError):
            if Project.objects.filter(pk=uuid.UUID(name)).exists():
                return self.filter(project=uuid.UUID(name))
        meant = dict(Project.objects.filter(key=name_key(name)).values_list("pk", "name"))
        bearers = _title_blocks().filter(project__in={name, *meant.values()}).values("run")
        if (found := self.filter(Q(project__in=meant) | Q(pk__in=bearers))).exists():
            return found
        spellings = self.filter(title_block__project__icontains=name).values_list("title_block__project", flat=True)
        same = [each for each in spellings.order_by().distinct() if name_key(each) == name_key(name)]
        return self.filter(title_block__project__in=same)

    def superseded_by(self, successor: "Run") -> "RunQuerySet":
        return self.filter(pk__in=_title_blocks().filter(superseded_by=successor).values("run"))

    def large(self) -> "RunQuerySet":
        """Those whose result or inputs take long to read."""
        is_large = Q(output__length__gt=LARGEST_LIGHT) | Q(case_count__gt=_MOST_LIGHT_CASES)
        return self.filter(is_large | Q(input__length__gt=LARGEST_LIGHT))

    def for_listing(self, *, brief: bool = False) -> "RunQuerySet":
        """Of inputs and plans, only short ones are fetched. With `brief`, no inputs are."""
        related = ("title_block__checked_by", "title_block__issued_by", "owner", "team", "shared_with", "tags", "links")
        names = ("plan_text",) if brief else ("plan_text", "typed_text")
        given = RunInput.objects.only("run", "description").annotate(
            **{f"short_{name}": if_short(name) for name in names}
        )
        return self.prefetch_related(*related, models.Prefetch("input", given))

    def update(self, **values: Any) -> int:
        if self.exclude(status__in=OPEN).exists():
            raise SealedError("A finished run is never changed.")
        return self.update_open(**values)

    def update_open(self, **values: Any) -> int:
        """Change those that are not finished, and pass over the rest."""
        return super(RunQuerySet, self.filter(status__in=OPEN)).update(**values)

    def refile(self, **values: Project | Group | None) -> int:
        """Set `project` or `shared_with`, which no seal covers."""
        if not values.keys() <= {"project", "shared_with"}:
            raise SealedError("A finished run is never changed.")
        return super().update(**values)

    def delete(self) -> NoReturn:
        raise SealedError("A run is never deleted.")


class Run(models.Model):
    """The row that lists read. Only the queue changes it, and only until it is finished.

    The exceptions are `project` and `shared_with`. They say who sees it today, and stand here so that one index answers
    a list. `team` is the one that it was submitted to, and is sealed.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="runs")
    team = models.ForeignKey(Group, models.PROTECT, null=True, blank=True, related_name="runs")
    shared_with = models.ForeignKey(
        Group, models.PROTECT, null=True, blank=True, related_name="shared_runs", db_index=False
    )
    project = models.ForeignKey(Project, models.PROTECT, null=True, blank=True, related_name="runs", db_index=False)
    calculator = models.CharField(max_length=64)
    version = models.CharField(max_length=64)
    study = models.CharField(max_length=64, blank=True, help_text="Its method; empty for a single run.")
    case_count = models.PositiveIntegerField(default=0, help_text="Of a study whose cases are known beforehand.")
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="children")
    relation = models.CharField(max_length=10, choices=Relation, blank=True, help_text="To its parent.")
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    created = models.DateTimeField(default=timezone.now)
    started = models.DateTimeField(null=True, blank=True)
    finished = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True)
    error_parts = models.JSONField(null=True, help_text="To word the error for its reader. Outside the seal.")
    input_digest = models.CharField(max_length=64, db_index=True)
    result_digest = models.CharField(max_length=64, blank=True)
    submission_seal = models.CharField(max_length=64)
    outcome_seal = models.CharField(max_length=64, blank=True)
    summary_text = models.TextField(blank=True, help_text="The result's values and warnings, as JSON, for lists.")
    idempotency_key = models.CharField(max_length=200, blank=True)
    request_digest = models.CharField(max_length=64, blank=True)

    objects = RunQuerySet.as_manager()

    generation = 1
    """How many re-runs lead to it. It takes queries, so only pages that call `number_reruns` know it."""

    class Meta:
        ordering = ["-created", "-id"]
        indexes = [
            models.Index(fields=["-created", "-id"]),
            models.Index(fields=["owner", "-created", "-id"]),
            # These let a long list be paged and counted without reading its rows.
            models.Index(fields=["study", "-created", "-id", "owner", "shared_with", "project"]),
            models.Index(fields=["study", "owner"]),
            models.Index(fields=["study", "shared_with", "owner"]),
            models.Index(fields=["project", "study", "owner", "shared_with"]),
            models.Index(fields=["project", "-created", "-id"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["owner", "idempotency_key"], condition=~Q(idempotency_key=""), name="one_run_per_key"
            )
        ]

    def __str__(self) -> str:
        return self.name("si")

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise SealedError("Only the queue changes a run, and nothing changes a finished one.")
        options["force_insert"] = True
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse(f"admin:runs_{'study' if self.study else 'run'}_change", args=[self.pk])

    def delete(self, *_: Any, **__: Any) -> NoReturn:
        raise SealedError("A run is never deleted.")

    def name(self, units: str) -> str:
        """Among others, where a re-run must be told from its parent. It needs no row but the title block."""
        mark = f"re-run {self.generation}" if self.generation > 1 else "re-run"
        return f"{self.own_name(units)} ({mark})" if self.is_rerun else self.own_name(units)

    @property
    def plain_title(self) -> str:
        """For programs, which know it so from 0.1.0. Unlike `name`, it stays the same from release to release."""
        return str(self.title_block.title or f"{self.calculator} {'study ' if self.study else ''}{str(self.pk)[:8]}")

    def own_name(self, units: str) -> str:
        """Its title, or else its caption."""
        return str(self.title_block.name(units) or "Untitled")

    @property
    def is_rerun(self) -> bool:
        return self.relation in (Relation.ORIGINAL, Relation.CURRENT)

    @property
    def error_message(self) -> str:
        """The error, for `Wording`."""
        return revived(self.error, self.error_parts)

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    @property
    def tabulates_cases(self) -> bool:
        """Whether its result is a table of cases, and not that of one calculation."""
        return self.case_count > 0

    @property
    def summary(self) -> dict[str, Any] | None:
        """Like the result, but without its tables, charts, checks and assumptions."""
        return json.loads(self.summary_text) if self.summary_text else None

    @property
    def result(self) -> dict[str, Any] | None:
        try:
            return jsontext.stored(self.output.text) if self.status == Status.SUCCEEDED else None
        except (ValueError, RunOutput.DoesNotExist):
            raise blobs.DamagedBlobError(DAMAGED_RESULT) from None

    @property
    def calculation(self) -> RunOutput | None:
        """Its `output`, whose text is not fetched until it is read."""
        if self.status == Status.SUCCEEDED and not Run.output.is_cached(self):
            if (output := RunOutput.objects.defer("packed_text").filter(run=self).first()) is None:
                raise blobs.DamagedBlobError(DAMAGED_RESULT)
            self.output = output
        return self.output if self.status == Status.SUCCEEDED else None


class Study(Run):
    class Meta:
        proxy = True
        verbose_name_plural = "studies"
