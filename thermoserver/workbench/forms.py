"""The forms that queue a run and that change its title block."""

from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest
from django.utils import timezone

from calculators import Calculator, InputError
from calculators.errors import quoted
from materials import access
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.audit.open_forms import moved_since
from thermoserver.core import heavy
from thermoserver.core.fields import SchemaField
from thermoserver.core.seen import EditForm, joined_sets
from thermoserver.core.wording import Wording
from thermoserver.runs import submit, text_input
from thermoserver.runs.models import Run
from thermoserver.studies.plan import Plan
from thermoserver.workbench.project_choice import ProjectChoice, project_field


def units_shown(request: HttpRequest) -> str:
    """Those of the page that asks. Another tab may have changed the user's since."""
    asked = (request.POST or request.GET).get("units", "")
    return asked if asked in User.Units.values else member(request).units


def worded_problems(error: InputError, words: Wording) -> list[dict[str, Any]]:
    """For beside their fields."""
    return [{"field": problem.field, "message": words(problem.message)} for problem in error.problems]


class RunForm(forms.Form):
    title = forms.CharField(max_length=200, required=False)
    project = project_field()
    team = forms.ChoiceField(required=False, label="Share with")
    inputs = SchemaField()
    plan = SchemaField(required=False, label="Study")
    opened = forms.DateTimeField(required=False, widget=forms.HiddenInput)
    text_warnings = forms.CharField(required=False, widget=forms.HiddenInput)
    """Those of the file that the form was started from, as JSON."""

    request: submit.RunRequest | None = None
    prepared: submit.Prepared
    is_outdated = False
    """Its records' layers have moved, and only sending it brings it up to date."""

    def __init__(self, asked: HttpRequest, calculator: Calculator[Any], units: str = "", **options: Any) -> None:
        super().__init__(**options)
        self.user = user = member(asked)
        self.calculator, self._hand_over = calculator, partial(heavy.hand_over, asked)
        self.words = Wording(units or user.units, calculator.inputs.json_schema())
        teams = [(team.name, team.name) for team in access.teams(user)]
        self.fields["team"].choices = [("", "Nobody"), *teams]  # type: ignore[attr-defined]
        self.project_choice = ProjectChoice(user)
        self.problems: list[dict[str, str]] = []
        self.initial = {**self.initial, "opened": timezone.now().isoformat()}

    def clean_project(self) -> str:
        return self.project_choice.meant_by(self.cleaned_data["project"])

    def clean(self) -> None:
        if self.errors:
            return
        fields: dict[str, Any] = self.cleaned_data | {"calculator": self.calculator.name}
        opened, text_warnings = fields.pop("opened"), fields.pop("text_warnings")
        plan = {key: value for key, value in fields.pop("plan").items() if key in Plan.model_fields}
        try:
            self.request = (submit.StudyRequest if plan else submit.RunRequest).parse(fields | plan)
            warnings = text_input.kept_warnings(self.calculator, text_warnings)
            self.prepared = submit.prepare(self.user, self.request, warnings, if_large=self._hand_over)
            if opened and (moved := moved_since(opened, self.prepared)):
                self.is_outdated, self.data = True, self.data.copy()  # type: ignore[attr-defined]
                self.data["opened"] = self.initial["opened"]
                raise InputError(
                    f"The layers of {quoted(moved)} have been rearranged since this form was opened. "
                    "After Calculate the form shows where your changes now stand: put them right, and calculate again."
                )
        except InputError as error:
            self.refuse(error)

    def refuse(self, error: InputError) -> None:
        self.problems = worded_problems(error, self.words)
        self.add_error("inputs", self.words.error(error))


class TitleBlockForm(EditForm):
    title = forms.CharField(max_length=200, required=False)
    project = project_field()
    tags = forms.CharField(required=False, help_text="Separated by commas.")
    superseded_by = forms.UUIDField(required=False, widget=forms.HiddenInput)

    def __init__(self, user: User, run: Run, data: Any = None) -> None:
        block, self.stored_tags = run.title_block, [tag.name for tag in run.tags.all()]
        self.project_choice = ProjectChoice(user)
        project = block.project if block.issued else self.project_choice.label_of(run.project_id) or block.project
        initial = {"title": block.title, "project": project, "superseded_by": block.superseded_by_id}
        super().__init__(data, initial=initial | {"tags": ", ".join(self.stored_tags)})
        self.fields["project"].help_text = "Its members will see the run."
        if block.issued:
            self.fields["project"].help_text = "What was issued keeps its title and project."
            for name in ("title", "project"):
                self.fields[name].widget.attrs["readonly"] = True

    def clean_project(self) -> str:
        typed: str = self.cleaned_data["project"]
        return self.project_choice.meant_by(typed) if "project" in self.changed_data else typed

    def joined(self, name: str, seen: Any, typed: Any, now: Any) -> str | None:
        return ", ".join(joined_sets(_split(seen), _split(typed), _split(now))) if name == "tags" else None

    def clean_tags(self) -> list[str]:
        """A tag that a script gave a comma stays whole."""
        typed = _split(self.cleaned_data["tags"])
        whole = [tag for tag in self.stored_tags if set(_split(tag)) <= set(typed)]
        return whole + [tag for tag in typed if not any(tag in _split(each) for each in whole)]

    @property
    def changes(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.changed_data if name != "seen"}


def _split(tags: str) -> list[str]:
    return [tag.strip() for tag in tags.split(",") if tag.strip()]
