"""A project's runs, issued together as one signed PDF. `thermoserver.packages` makes it."""

import uuid
from collections.abc import Iterator
from typing import Any, NoReturn

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from thermoserver.accounts.models import User
from thermoserver.core.write_once import SealedError, WriteOnce
from thermoserver.projects import access as projects
from thermoserver.projects.models import Project
from thermoserver.runs.models.runs import OPEN, Status

STANDING = (*OPEN, Status.SUCCEEDED)
"""A package that has failed or was cancelled leaves its revision free."""


class PackageQuerySet(models.QuerySet["Package"]):
    def visible_to(self, user: User) -> "PackageQuerySet":
        return self.filter(project__in=projects.projects(user))

    def standing(self) -> "PackageQuerySet":
        return self.filter(status__in=STANDING)

    def update(self, **_: Any) -> NoReturn:
        raise SealedError("Only the queue changes a package, and nothing changes a finished one.")

    def update_open(self, **values: Any) -> int:
        """Change those that are not finished, and pass over the rest."""
        return super(PackageQuerySet, self.filter(status__in=OPEN)).update(**values)

    def delete(self) -> NoReturn:
        raise SealedError("A package is never deleted.")


class Package(WriteOnce):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.PROTECT, related_name="packages")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", help_text="Who issued it.")
    title = models.CharField(max_length=200)
    revision = models.CharField(max_length=200)
    revision_key = models.TextField(help_text="The revision as it is compared.")
    reason = models.TextField(blank=True, help_text="Why it was issued, in the issuer's words.")
    cover = models.JSONField(help_text="The project's name, number and client on the day of issue.")
    units = models.CharField(max_length=2, choices=User.Units)
    appendix = models.BooleanField(default=False)
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    created = models.DateTimeField(default=timezone.now)
    started = models.DateTimeField(null=True, blank=True)
    finished = models.DateTimeField(null=True, blank=True)
    error = models.TextField(blank=True)
    page_count = models.PositiveIntegerField(default=0)
    size = models.PositiveBigIntegerField(default=0, help_text="Of the PDF, in bytes.")
    digest = models.CharField(max_length=64, blank=True, help_text="SHA-256 of the PDF.")
    key = models.CharField(max_length=64, blank=True, help_text="The fingerprint of the key that signed it.")
    certificate = models.TextField(blank=True, help_text="Of that key, as PEM. It is public.")
    idempotency_key = models.CharField(max_length=200, blank=True)
    request_digest = models.CharField(max_length=64, blank=True)

    objects = PackageQuerySet.as_manager()  # type: ignore[assignment,misc]

    class Meta:
        ordering = ["-created", "-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "revision_key"], condition=Q(status__in=STANDING), name="one_package_per_revision"
            ),
            models.UniqueConstraint(
                fields=["owner", "idempotency_key"], condition=~Q(idempotency_key=""), name="one_package_per_key"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.title}, revision {self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("admin:package", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.status in OPEN

    def sheet_names(self) -> dict[uuid.UUID, str]:
        """By run, as the contents number them."""
        return {each.run_id: f"{number}. {each.title}" for number, each in enumerate(self.runs.all(), 1)}

    def pdf(self) -> Iterator[bytes]:
        """Little of it is in memory at a time."""
        for piece in list(self.pieces.values_list("pk", flat=True)):
            yield bytes(self.pieces.values_list("content", flat=True).get(pk=piece))


class PackageRun(WriteOnce):
    """A run as it was issued. No foreign key: this is what shows that a run has been removed."""

    package = models.ForeignKey(Package, models.PROTECT, related_name="runs")
    run_id = models.UUIDField(db_index=True)
    title = models.TextField()
    input_digest = models.CharField(max_length=64)
    result_digest = models.CharField(max_length=64)
    submission_seal = models.CharField(max_length=64)
    outcome_seal = models.CharField(max_length=64)
    gave_mark = models.BooleanField(help_text="Whether this package marked the run as issued.")

    DIGESTS = ("input_digest", "result_digest", "submission_seal", "outcome_seal")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title


class PackagePiece(WriteOnce):
    """A part of the PDF. In one row, a large one would have to fit the memory of each download and backup."""

    package = models.ForeignKey(Package, models.PROTECT, related_name="pieces")
    content = models.BinaryField()

    SIZE = 2**20

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"a piece of {self.package_id}"
