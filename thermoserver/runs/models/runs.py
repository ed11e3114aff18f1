"""A run and what belongs to it, all kept for good. A study is a run with many cases."""

import json
import uuid
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import Any, NoReturn

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import Group
from django.db import models
from django.db.models import Exists, ExpressionWrapper, F, OuterRef, Q
from django.db.models.functions import Length, Substr
from django.db.models.lookups import Exact, LessThanOrEqual
from django.urls import reverse
from django.utils import timezone

from calculators import InputError, paths, registry
from calculators.messages import revived
from thermoserver.accounts.models import User
from thermoserver.core import blobs, jsontext
from thermoserver.core.blobs import Blob
from thermoserver.core.heavy import LARGEST_LIGHT
from thermoserver.core.names import name_key
from thermoserver.core.write_once import SealedError, WriteOnce
from thermoserver.projects import access as projects
from thermoserver.projects.models import Project
from thermoserver.studies.references import LINK_KEY, replaced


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
_LONGEST_SHORT_TEXT = 5000
_INPUTS = '"inputs":'
_DAMAGED_RESULT = "The stored result is missing or has been altered."
_MOST_LIGHT_CASES = 1000
_SHORTEST_PACKED_RESULT = 2000
_SLICE = 2**21
_EFFORT = 1  # the usual 6 would save another 5 %, and hold the run's lock five times as long


def _title_blocks() -> models.QuerySet[Any]:
    return apps.get_model("runs", "TitleBlock").objects.all()


def _archive() -> models.QuerySet[Any]:
    return _title_blocks().filter(archived=True)


def _if_short(column: str) -> models.Case:
    is_short: Any = LessThanOrEqual(Length(Substr(column, 1, _LONGEST_SHORT_TEXT + 1)), _LONGEST_SHORT_TEXT)
    return models.Case(models.When(is_short, then=column))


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
            **{f"short_{name}": _if_short(name) for name in names}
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
        return f"{self.own_name(units)} (re-run)" if self.is_rerun else self.own_name(units)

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
            raise blobs.DamagedBlobError(_DAMAGED_RESULT) from None

    @property
    def calculation(self) -> "RunOutput | None":
        """Its `output`, whose text is not fetched until it is read."""
        if self.status == Status.SUCCEEDED and not Run.output.is_cached(self):
            if (output := RunOutput.objects.defer("packed_text").filter(run=self).first()) is None:
                raise blobs.DamagedBlobError(_DAMAGED_RESULT)
            self.output = output
        return self.output if self.status == Status.SUCCEEDED else None


class Study(Run):
    class Meta:
        proxy = True
        verbose_name_plural = "studies"


class RunInput(WriteOnce):
    """Its three texts are `blobs.shortened`."""

    run = models.OneToOneField(Run, models.PROTECT, primary_key=True, related_name="input")
    typed_text = models.TextField(help_text="The inputs as they were sent.")
    plan_text = models.TextField(blank=True, help_text="A study's plan as it was sent.")
    canonical_text = models.TextField(help_text="Calculator, version and resolved inputs: what is hashed.")
    length = models.PositiveBigIntegerField(
        default=0, help_text="Of the inputs and plan as sent or, if more, as resolved."
    )
    defaulted = models.JSONField(help_text="The paths of the inputs that took a default.")
    warnings = models.JSONField(help_text="From the reader of the calculator's own text format.")
    fields_read = models.JSONField(null=True, help_text="Of its records, by the validators. Null in runs of 0.1.0.")
    description = models.ForeignKey(Blob, models.PROTECT, related_name="+", db_index=False)

    def __str__(self) -> str:
        return f"inputs of {self.run_id}"

    @property
    def sent(self) -> Any:
        return json.loads(blobs.restored(self.typed_text))

    @property
    def sent_plan(self) -> dict[str, Any] | None:
        return json.loads(blobs.restored(self.plan_text)) if self.plan_text else None

    @property
    def typed(self) -> Any:
        """As `sent`, with its figures in the place of each link to another run."""
        return self._with_figures({"inputs": self.sent})["inputs"] if LINK_KEY in self.typed_text else self.sent

    @property
    def plan(self) -> dict[str, Any] | None:
        """As `sent_plan`, likewise."""
        return self._with_figures(self.sent_plan) if LINK_KEY in self.plan_text else self.sent_plan

    def _with_figures(self, part: Any) -> dict[str, Any]:
        links = apps.get_model("runs", "Link").objects.filter(run=self.run_id)
        try:
            return dict(replaced(part, ((link.steps, link.figures) for link in links if link.steps[0] in part)))
        except (LookupError, TypeError, ValueError):
            raise blobs.DamagedBlobError("A stored link has been altered.") from None

    @property
    def canonical(self) -> str:
        """The text whose digest the run has."""
        return blobs.restored(self.canonical_text)

    @property
    def resolved(self) -> Any:
        """With records and defaults filled in; for a study, of its first valid case. Long lists stand as blobs."""
        start = self.canonical_text.index(_INPUTS) + len(_INPUTS)  # a study's records and plan follow, and may be long
        _, end = json.JSONDecoder().raw_decode(self.canonical_text, start)
        return json.loads(blobs.restored(self.canonical_text[start:end]))

    def short_text(self, column: str) -> str | None:
        """None if it is long. It costs no query in a list."""
        text: str | None = getattr(self, f"short_{column}" if column in self.get_deferred_fields() else column)
        return None if text is None or len(text) > _LONGEST_SHORT_TEXT else text

    def long_text(self, column: str) -> str:
        """Unlike a deferred field, it is not kept."""
        if column not in self.get_deferred_fields():
            return str(getattr(self, column))
        return str(RunInput.objects.values_list(column, flat=True).get(pk=self.pk))

    def for_calculating(self) -> dict[str, Any]:
        """What `steps.task_of` takes. Raises DamagedBlobError."""
        stored = json.loads(self.canonical)
        if "study" in stored:
            del stored["inputs"]  # those of its first case, which are kept for display
        return {**blobs.expand(stored), "defaulted": self.defaulted, "warnings": self.warnings}

    @cached_property
    def plugin(self) -> dict[str, Any]:
        """The calculator's description on the day of the run."""
        return dict(blobs.load(self.description_id))

    @cached_property
    def schema(self) -> paths.Schema:
        """Of its inputs, for showing them. Choices that had only codes on its day have today's words."""
        stored: paths.Schema = self.plugin["input_schema"]
        with suppress(InputError):  # the plugin is gone
            stored = paths.with_words_of(stored, registry.get(self.plugin["name"]).inputs.json_schema())
        return stored


class RunOutput(WriteOnce):
    run = models.OneToOneField(Run, models.PROTECT, primary_key=True, related_name="output")
    plain_text = models.TextField(db_column="text", blank=True, help_text="A short result's text.")
    packed_text = models.BinaryField(null=True, help_text="A long result's text, compressed by zlib.")
    length = models.PositiveBigIntegerField(default=0, help_text="Of a long result's text.")
    packages = models.JSONField()
    worker = models.CharField(max_length=200)
    seconds = models.FloatField()
    fields_read = models.JSONField(null=True, help_text="Of its records, while calculating. Null in runs of 0.1.0.")

    def __str__(self) -> str:
        return f"result of {self.run_id}"

    @property
    def text(self) -> str:
        """The exact JSON that is hashed. A JSON column would alter floats. Empty if it cannot be unpacked."""
        try:
            return self.plain_text if self.packed_text is None else zlib.decompress(self.packed_text).decode()
        except (zlib.error, UnicodeDecodeError):
            return ""

    @text.setter
    def text(self, text: str) -> None:
        is_long = len(text) >= _SHORTEST_PACKED_RESULT
        self.plain_text, self.packed_text = ("", zlib.compress(text.encode(), _EFFORT)) if is_long else (text, None)
        self.length = len(text) if is_long else 0

    def pieces(self) -> Iterator[bytes]:
        """A long result's text, of which little is in memory at a time."""
        stored, unpacker = RunOutput.objects.filter(pk=self.pk), zlib.decompressobj()
        for start in count(1, _SLICE):
            part = Substr("packed_text", start, _SLICE, output_field=models.BinaryField())
            if not (packed := bytes(stored.values_list(part, flat=True).get() or b"")):
                break
            with suppress(zlib.error):
                while piece := unpacker.decompress(packed, _SLICE):
                    yield piece
                    packed = unpacker.unconsumed_tail
        if not unpacker.eof:
            raise blobs.DamagedBlobError(_DAMAGED_RESULT)


class RecordUse(WriteOnce):
    """The version of a library record that a run used. No foreign key: the run outlives the record."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="record_uses")
    record_id = models.UUIDField(db_index=True)
    version = models.PositiveIntegerField()
    digest = models.CharField(max_length=64)
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    library = models.CharField(max_length=200)
    reference = models.TextField(blank=True, help_text="As typed; empty if reached through a construction.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.library}/{self.name}, version {self.version}"
