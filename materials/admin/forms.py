"""The admin's forms. They gather fields; `materials.services.store` judges them."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib.auth.models import Group

from calculators.errors import UNSTORABLE, InputError, Problem
from calculators.messages import join
from calculators.paths import Schema
from materials import access
from materials.access import Right
from materials.formats import FormatError, registry
from materials.models import Library, Share
from materials.services.bulk_sql import LONGEST_REASON
from thermoserver.accounts.models import User
from thermoserver.core.fields import SchemaField
from thermoserver.core.names import name_key
from thermoserver.core.seen import Confirmation, EditForm
from thermoserver.core.wording import Wording


def _reason() -> forms.CharField:
    return forms.CharField(max_length=LONGEST_REASON, required=False, help_text="Why, for the history.")


def _taken_by(twin: Library) -> str:
    return f"There is already a library “{twin.name}” of {twin.holder}."


class _Form(forms.Form):
    fallback_field: str | None = None

    def begin_at_the_name(self) -> None:
        """Only in a form for something new, which has just been opened."""
        self.fields["name"].widget.attrs["autofocus"] = not (self.is_bound or self.initial.get("name"))

    def _post_clean(self) -> None:
        for name, value in list(self.cleaned_data.items()):
            if isinstance(value, str) and (found := UNSTORABLE.search(value)):
                self.add_error(name, f"Must not contain the control character U+{ord(found[0]):04X}.")

    def now_seen(self, **hidden: Any) -> None:
        """The form comes back as typed, but based on what its user is now told."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for name, value in hidden.items():
            self.data[name] = value

    def refuse(self, error: InputError, reader: User, schema: Schema | None = None) -> None:
        """Show each problem beside its field. `schema` is that of the record whose figures they may be about."""
        words = Wording(reader.units, schema or {})
        for field, message in error.problems:
            if field in self.fields and not self[field].is_hidden:
                self.add_error(field, words(message))
            else:
                is_a_figure = schema and field not in self.fields
                self.add_error(self.fallback_field, words.problem(Problem(field if is_a_figure else "", message)))


class _EditableLibraries(forms.ModelChoiceField):
    def label_from_instance(self, library: Library) -> str:
        return f"{library.name} ({library.holder})"

    def offer_to(self, user: User) -> None:
        self.queryset = access.libraries(user, Right.EDIT).select_related("owner", "team")


class _IntoLibraryForm(_Form):
    library = _EditableLibraries(None, required=False, empty_label="A new library")
    new_library = forms.CharField(max_length=200, required=False, label="Name of the new library")

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.user = user
        self.fields["library"].offer_to(user)  # type: ignore[attr-defined]
        if not self.initial.get("library"):
            self.initial["library"] = access.usual_library(user)

    def clean(self) -> None:
        if "library" in self.cleaned_data and self.cleaned_data["library"] is None:
            name = self.cleaned_data.get("new_library") or f"{self.user.username}'s library"
            own = Library.objects.filter(owner=self.user, key=name_key(name)).first()
            self.cleaned_data["library"] = own or Library(name=name)
            if not own and (twin := access.namesake(self.user, name)):
                self.add_error("new_library", f"{_taken_by(twin)} Choose it in the list, or give another name.")


class RecordForm(_IntoLibraryForm):
    name = forms.CharField(max_length=200)
    figures = SchemaField()
    source = forms.CharField(
        required=False, help_text="Where the figures come from.", widget=forms.Textarea({"rows": 2})
    )
    notes = forms.CharField(required=False, widget=forms.Textarea({"rows": 2}))
    reason = _reason()
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    """The one at which this editor began."""
    seen_version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    """A later one, of which the editor has been told."""

    fallback_field = "figures"

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(user, *args, **options)
        self.begin_at_the_name()


class _Files(forms.FileInput):
    allow_multiple_selected = True


class ImportForm(_IntoLibraryForm):
    file = forms.Field(
        widget=_Files,
        required=False,
        help_text=f"Any of these, or a zip of them: {', '.join(each.title for each in registry.readers())}.",
    )
    reason = _reason()
    held = forms.UUIDField(required=False, widget=forms.HiddenInput)
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    """The basis of the preview that is confirmed."""

    fallback_field = "file"
    field_order = ["file"]

    faults: Sequence[str] = ()
    """Those within the files, each with its place. There may be too many to stand beside the field."""

    def refuse(self, error: InputError, reader: User, schema: Schema | None = None) -> None:
        if isinstance(error, FormatError):
            self.faults = [join(": ", filter(None, problem)) for problem in error.problems]
        else:
            super().refuse(error, reader)


class CopyForm(_IntoLibraryForm, Confirmation):
    reason = _reason()


class NamedCopyForm(CopyForm):
    name = forms.CharField(max_length=200, required=False, help_text="By default the original's.")

    field_order = ["library", "new_library", "name"]


class MoveForm(CopyForm):
    def __init__(self, user: User, home: Library, *args: Any, **options: Any) -> None:
        super().__init__(user, *args, **options)
        field: Any = self.fields["library"]
        field.queryset = field.queryset.exclude(pk=home.pk)
        self.initial = {**self.initial, "library": field.queryset.first()}


class ReasonForm(_Form):
    reason = _reason()


class DeleteForm(ReasonForm, Confirmation):
    pass


class RestoreForm(ReasonForm):
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)
    seen_version = forms.IntegerField(required=False, widget=forms.HiddenInput)


class ShareForm(_Form):
    user = forms.CharField(
        max_length=150,
        required=False,
        label="Person",
        help_text="Their user name.",
        widget=forms.TextInput({"list": "colleagues"}),
    )
    team = forms.CharField(max_length=150, required=False, label="Or team", widget=forms.TextInput({"list": "teams"}))
    right = forms.ChoiceField(choices=Share.Level.choices, label="May")
    seen = forms.CharField(required=False, widget=forms.HiddenInput)
    """The rights that the page listed."""


class LibraryForm(_Form, EditForm):
    name = forms.CharField(max_length=200)
    description = forms.CharField(required=False, widget=forms.Textarea({"rows": 3}))
    team: "forms.ModelChoiceField[Group]" = forms.ModelChoiceField(
        None, required=False, empty_label="No team", help_text="Its members can edit it."
    )
    public = forms.BooleanField(required=False, label="Everybody who can sign in may view it")
    reason = _reason()

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["team"].queryset = access.teams(user)  # type: ignore[attr-defined]
        self.user = user
        self.begin_at_the_name()

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if name_key(name) != name_key(self.initial.get("name", "")) and (twin := access.namesake(self.user, name)):
            raise forms.ValidationError(_taken_by(twin))
        return name
