"""Choosing a project in a form: one of the user's own, or a name that is new."""

from collections import Counter
from functools import cached_property

from django import forms
from django.core.exceptions import PermissionDenied

from calculators import InputError
from calculators.records.base import LONGEST_NAME
from thermoserver.accounts.models import User
from thermoserver.core.names import name_key
from thermoserver.projects import access, lookup
from thermoserver.projects.models import Project, Role
from thermoserver.runs.models import Run


def project_field() -> forms.CharField:
    """Its page includes `projects/choices.html`."""
    attributes = {"list": "project-choices", "placeholder": "Choose one, or type a new name", "autocomplete": "off"}
    return forms.CharField(max_length=400, required=False, widget=forms.TextInput(attributes))


class ProjectChoice:
    def __init__(self, user: User) -> None:
        self.user = user

    @cached_property
    def offered(self) -> dict[str, Project]:
        """By their labels, which tell namesakes apart."""
        projects = list(access.joined(self.user, Role.ENGINEER).select_related("team", "founder"))
        uses, found = Counter(project.key for project in projects), dict[str, Project]()
        for project in projects:
            label = project.name if uses[project.key] == 1 else f"{project.name} ({lookup.holder(project)})"
            found[f"{label} {project.pk.hex[:8]}" if label in found else label] = project
        return found

    def label_of(self, project_id: object) -> str:
        return next((label for label, each in self.offered.items() if str(each.pk) == str(project_id)), "")

    def to_start_from(self, run: Run) -> str:
        """A viewer cannot add to its project."""
        is_viewer = run.project is not None and access.joined(self.user).filter(pk=run.project.pk).exists()
        return self.label_of(run.project_id) or ("" if is_viewer else run.title_block.project)

    def meant_by(self, typed: str) -> str:
        """What a request takes: an id, or a name that is new."""
        if not typed:
            return ""
        chosen = (each for label, each in self.offered.items() if name_key(label) == name_key(typed))
        try:
            if project := next(chosen, None) or lookup.find(self.user, typed):
                access.require(self.user, Role.ENGINEER, project, "add runs to it")
        except PermissionDenied as refusal:
            raise forms.ValidationError(str(refusal)) from None
        except InputError:
            raise forms.ValidationError("Several projects have this name. Choose one from the list.") from None
        if not project and len(typed) > LONGEST_NAME:
            raise forms.ValidationError(f"A name has at most {LONGEST_NAME} characters.")
        return str(project.pk) if project else typed
