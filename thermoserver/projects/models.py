import uuid
from typing import Any

from django.contrib.auth.models import Group
from django.db import models
from django.urls import reverse
from django.utils import timezone

from thermoserver.accounts.models import User
from thermoserver.core.names import name_key


class Role(models.TextChoices):
    """Each may do all that those before it may."""

    VIEWER = "viewer"
    ENGINEER = "engineer"
    MANAGER = "manager"

    def and_above(self) -> list["Role"]:
        return list(Role)[list(Role).index(self) :]


class Project(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    name = models.CharField(max_length=200)
    key = models.TextField(db_index=True, editable=False, help_text="The name as it is compared.")
    number = models.CharField(max_length=200, blank=True)
    client = models.CharField(max_length=200, blank=True)
    team = models.ForeignKey(
        Group, models.PROTECT, null=True, blank=True, related_name="projects", help_text="Its members are engineers."
    )
    independent_check = models.BooleanField(default=True)
    founder = models.ForeignKey(
        User, models.SET_NULL, null=True, related_name="+", help_text="Who made it, while they are a member."
    )
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["key", "created"]
        constraints = [models.UniqueConstraint(fields=["founder", "key"], name="one_project_per_founder_and_name")]

    def __str__(self) -> str:
        return self.name

    def save(self, **options: Any) -> None:
        self.key = name_key(self.name)
        super().save(**options)

    def get_absolute_url(self) -> str:
        return reverse("admin:project", args=[self.pk])


class Member(models.Model):
    """A role of one's own counts before the one that the project's team gives."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="members", db_index=False)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["user__username"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="member_once_per_project")]

    def __str__(self) -> str:
        return f"{self.user}, {self.role} of {self.project}"


class Event(models.Model):
    """A line of a project's log: who changed its members or its rules, and when."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    time = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+", db_index=False)
    text = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text
