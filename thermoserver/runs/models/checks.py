"""A request to check a run, and its answer."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from thermoserver.runs.models.runs import Run


class Verdict(models.TextChoices):
    WAITING = "waiting"
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"


class Check(models.Model):
    """Accepting also marks the run as checked, in its title block."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="checks")
    checker = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    asked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False, help_text="If anyone."
    )
    asked = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True, help_text="To the checker.")
    verdict = models.CharField(max_length=10, choices=Verdict, default=Verdict.WAITING)
    reason = models.TextField(blank=True)
    answered = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["checker", "run"], condition=Q(verdict="waiting"), name="one_request_per_checker"
            )
        ]

    def __str__(self) -> str:
        return f"check by {self.checker}: {self.verdict}"
