"""What people write about a run, and what happened to it. It lies beside the run, which never changes."""

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from calculators.messages import Message
from thermoserver.core.wording import Wording
from thermoserver.core.write_once import WriteOnce
from thermoserver.runs.models.runs import Run


class TitleBlock(models.Model):
    """As on a drawing: what it is, and who checked and issued it. The API calls it the run's `cover`."""

    run = models.OneToOneField(Run, models.PROTECT, primary_key=True, related_name="title_block")
    title = models.CharField(max_length=200, blank=True)
    caption = models.CharField(max_length=200, blank=True, help_text="From the inputs. It names a run without a title.")
    caption_parts = models.JSONField(null=True, help_text="Of a caption that has quantities: see `Message`.")
    project = models.CharField(max_length=200, blank=True, db_index=True)  # its name, which issuing freezes
    archived = models.BooleanField(default=False)
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    checked = models.DateTimeField(null=True)
    issued_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False)
    issued = models.DateTimeField(null=True)
    issued_for = models.JSONField(null=True, help_text="Its project's number and client on that day.")
    superseded_by = models.ForeignKey(Run, models.PROTECT, null=True, related_name="+", db_index=False)

    class Meta:
        db_table = "runs_cover"
        indexes = [
            models.Index(fields=["run"], condition=Q(archived=True), name="archived_runs"),
            models.Index(fields=["superseded_by"], condition=Q(superseded_by__isnull=False), name="superseded_runs"),
        ]

    def __str__(self) -> str:
        return self.title

    def name(self, units: str) -> str:
        return self.title or Wording(units)(Message(*self.caption_parts or [self.caption]))


class FurtherMark(models.Model):
    """Somebody has checked or issued a run after the person in its title block did."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="further_marks", db_index=False)
    mark = models.CharField(max_length=10, choices=[("checked", "checked"), ("issued", "issued")])
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    time = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["run", "mark", "user"], name="one_mark_per_person")]

    def __str__(self) -> str:
        return f"{self.mark} by {self.user}"


class Tag(models.Model):
    run = models.ForeignKey(Run, models.PROTECT, related_name="tags", db_index=False)
    name = models.CharField(max_length=200, db_index=True)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["run", "name"], name="one_tag_per_name")]

    def __str__(self) -> str:
        return self.name


class Entry(WriteOnce):
    """A line of a run's log, or a person's comment."""

    run = models.ForeignKey(Run, models.PROTECT, related_name="entries")
    time = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False)
    is_comment = models.BooleanField(default=False)
    text = models.TextField()

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return self.text
