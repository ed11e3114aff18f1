"""The queue. Its rows go when their work ends."""

from uuid import UUID

from django.conf import settings
from django.db import models

from thermoserver.runs.models.packages import Package
from thermoserver.runs.models.runs import Run
from thermoserver.sandbox.steps import Kind, Step


class Priority(models.IntegerChoices):
    """Lower goes first."""

    QUICK_RUN = 0
    SLOW_WORK = 1
    CASES = 2


QUEUES = {"quick": (Priority.QUICK_RUN,), "long": (Priority.SLOW_WORK, Priority.CASES)}
"""The priorities that each queue holds."""
PACKAGER = "thermoserver.packages 1"
"""What stands for the plugin in a package's job. A worker of an older release lacks it, and so leaves the job."""


class Job(models.Model):
    """Work that is waiting or, while it has a lease, being done. The row goes when the work ends."""

    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="jobs")
    package = models.ForeignKey(Package, models.PROTECT, null=True, related_name="jobs", help_text="Instead of a run.")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    plugin = models.TextField(help_text="Name and versions: only a worker with the same may claim it.")
    kind = models.CharField(max_length=10, choices=[(kind.value, kind.value) for kind in Kind])
    first_case = models.PositiveIntegerField(default=0)
    case_count = models.PositiveIntegerField(default=0)
    priority = models.SmallIntegerField(choices=Priority)
    turn = models.BigIntegerField(help_text="Within a priority, users take turns.")
    sent = models.DateTimeField(null=True, blank=True, help_text="When its message went to Celery, while it waits.")
    attempt = models.PositiveIntegerField(default=0, help_text="Raised by each claim. It fences off earlier workers.")
    failures = models.PositiveIntegerField(default=0)
    worker = models.CharField(max_length=200, blank=True)
    lease_until = models.DateTimeField(null=True, blank=True)
    progress = models.FloatField(default=0)
    message = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["priority", "turn", "id"]
        indexes = [models.Index(fields=["priority", "turn", "id"]), models.Index(fields=["owner", "priority", "turn"])]

    def __str__(self) -> str:
        return f"job {self.pk}"

    @property
    def subject(self) -> Run | Package:
        found = self.package if self.package_id else self.run
        assert found
        return found

    @property
    def subject_id(self) -> UUID:
        found = self.package_id or self.run_id
        assert found
        return found

    @property
    def step(self) -> Step:
        return Step(Kind(self.kind), self.first_case, self.case_count)

    @property
    def queue(self) -> str:
        return next(name for name, priorities in QUEUES.items() if self.priority in priorities)


class StoredBatch(models.Model):
    """Calculated cases of an unfinished study, which no crash makes anybody calculate again."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="batches", db_index=False)
    first_case = models.PositiveIntegerField()
    text = models.TextField()
    seconds = models.FloatField()
    fields_read = models.JSONField(null=True)

    class Meta:
        ordering = ["first_case"]
        constraints = [models.UniqueConstraint(fields=["run", "first_case"], name="one_batch_per_case")]

    def __str__(self) -> str:
        return f"cases from {self.first_case}"


class Worker(models.Model):
    """What a worker last said of itself. It counts as alive for the length of a lease."""

    name = models.CharField(primary_key=True, max_length=200)
    celery_name = models.TextField(blank=True, help_text="Empty unless Celery brings it its jobs.")
    slots = models.PositiveIntegerField()
    queues = models.JSONField(default=list, help_text="Those from which it takes jobs at the moment.")
    plugins = models.JSONField()
    seen = models.DateTimeField()

    class Meta:
        db_table = "runs_workerpulse"

    def __str__(self) -> str:
        return self.name
