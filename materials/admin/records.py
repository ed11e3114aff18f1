"""A record's pages: its figures and history, and changing, copying, deleting and restoring it."""

from typing import Any

from django.contrib import admin, messages
from django.db import transaction
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from calculators.errors import InputError, Problem
from calculators.records import RECORD_TYPES
from materials import access, stored_form
from materials.access import Right
from materials.admin import emissivities, plots
from materials.admin.base import locked, page_of, posted
from materials.admin.figures import Figures
from materials.admin.filters import narrowed
from materials.admin.forms import MoveForm, NamedCopyForm, RecordForm, RestoreForm
from materials.admin.lists import RecordList
from materials.models import Record
from materials.proxies import model_of
from materials.services import changes, copying, dependents, history, loading, merging, restoring, store
from materials.services.lookup import as_id
from materials.services.showing import Reader
from thermoserver.accounts.signed_in import member
from thermoserver.core import blobs, kept_typing
from thermoserver.core.fields import readable_json
from thermoserver.core.wording import Wording

_TEXTS = ("name", "source", "notes")
_MOST_LISTED = 100
_OUT_OF_REACH = (
    "Nothing was saved: the record's library has been deleted, or you may no longer change it. "
    "What you typed is still below. Choose a library to save it as a new record."
)


@admin.register(*map(model_of, RECORD_TYPES))
class RecordAdmin(RecordList):
    object_views = ("edit", "copy", "move", "restore")

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        user, row = member(request), self._live_or_deleted(request, object_id)
        reader, page = Reader(user, [row]), page_of(request, history.versions(row))
        linked = loading.among(reader.visible)(stored_form.linked_ids(row.data))
        users, hidden_users = dependents.users_of(user, [row])
        context = {
            "row": row,
            "is_deleted": restoring.is_deleted(row),
            "may_edit": access.may(user, Right.EDIT, row.library),
            "may_manage": access.may(user, Right.MANAGE, row.library),
            "schema": (schema := stored_form.schema_of(row)),
            "figures": Figures.of(row, reader, user.units),
            "emissivities": emissivities.origins(row),
            "warnings": [Wording(user.units, schema).problem(Problem(**warning)) for warning in reader.warnings(row)],
            "plot": schema and plots.plot(row.kind, reader.fields_to_read(row)),
            "original": reader.visible.get(row.origin_id) if row.origin_id else None,
            "linked": sorted(linked.values(), key=lambda each: (each.kind, each.key)),
            "users": users[:_MOST_LISTED],
            "more_users": len(users[_MOST_LISTED:]),
            "hidden_users": hidden_users,
            "user_kinds": dependents.kinds_of(users),
            "page": page,
            "entries": history.entries_in_words(user, list(page)),
        }
        return self.show(request, "record", row.name, **context)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return self.change_view(request, object_id)

    def edit_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        user, row = member(request), self._to_edit(request, object_id) if object_id else None
        initial: dict[str, Any] = {"figures": {}, "library": request.GET.get("library")}
        if row and stored_form.why_unreadable(row):
            return redirect(row.page_url)  # which says why
        if row:
            figures = Reader(user, [row]).fields_to_change(row, bulky=False)
            initial = {name: figures.pop(name) for name in _TEXTS}
            initial |= {"figures": figures, "library": row.library, "version": row.version}
        form, conflict, problems = RecordForm(user, posted(request), initial=initial), {}, []
        schema = RECORD_TYPES[self.kind].json_schema()
        if object_id and row is None:
            conflict = {"lead": _OUT_OF_REACH, "action": reverse(f"admin:materials_{self.opts.model_name}_add")}
            form.now_seen(version="", seen_version="")
        elif form.is_valid():
            try:
                return redirect(self._save(user, row, form.cleaned_data).page_url)
            except store.StaleError as error:
                form.now_seen(seen_version=_state_of(error.current))
                conflict = self._conflict(user, error, form.cleaned_data)
                form.now_seen(**self._joined(user, error.current, form.cleaned_data))
            except InputError as error:
                form.refuse(error, user, schema)
                words = Wording(user.units, schema)
                problems = [
                    {"field": at, "message": words(text)} for at, text in error.problems if at not in form.fields
                ]
        bulky = merging.bulky_fields(row) if row else []
        setup = {"schema": schema, "omit": [*_TEXTS, *bulky], "problems": problems}
        title = f"Change {row}" if row else f"New {self.opts.verbose_name}"
        return self.show(request, "record_form", title, form=form, verb="Save", setup=setup, row=row, **conflict)

    def _to_edit(self, request: HttpRequest, object_id: Any) -> Record | None:
        """A form that is sent may be of a deleted record, or of one that is out of its user's reach: then None."""
        if not kept_typing.is_form(request):
            return self._editable(request, self.found(request, object_id))
        row = restoring.live_or_deleted(member(request), self.kind, object_id)
        return row if row and access.may(member(request), Right.EDIT, row.library) else None

    def _conflict(self, user: Any, error: store.StaleError, typed: dict[str, Any]) -> dict[str, Any]:
        row = error.current
        missed = history.versions(row)
        missed = missed.filter(Q(version__gt=typed["version"] or 0) | Q(pk=missed[0].pk))
        try:
            clashes = merging.merged(user, row, typed["version"] or row.version, _fields_in(typed)).clashes
        except InputError:  # the next saving tells it
            clashes = []
        entries = history.entries_in_words(user, list(missed[:_MOST_LISTED]))
        return {"conflict": str(error), "entries": entries, "clashes": clashes, "restores": restoring.is_deleted(row)}

    def _joined(self, user: Any, row: Record, typed: dict[str, Any]) -> dict[str, Any]:
        """The form's fields as saving again would store them, so that it shows no figure that has been replaced."""
        began_at = typed["version"] or row.version
        if restoring.is_deleted(row) or restoring.version_of(row, began_at).library_id != row.library_id:
            return {}
        try:
            fields = merging.merged(user, row, began_at, _fields_in(typed)).fields
            joined = store.check_record(user, row.library, self.kind, fields, row).write_to(Record(library=row.library))
        except InputError:  # the next saving tells it
            return {}
        if any(blobs.is_bulky(value) for value in joined.data.values()):  # the form does not hold all of it
            return {}
        figures = Reader(user, [row, joined]).fields_to_change(joined)
        texts = {name: figures.pop(name) for name in _TEXTS}
        return texts | {"figures": readable_json(figures), "version": row.version}

    def _save(self, user: Any, row: Record | None, typed: dict[str, Any]) -> Record:
        library, fields = typed["library"], _fields_in(typed)
        if row:
            began_at = typed["version"] or row.version
            if _state_of(row) not in (began_at, typed["seen_version"]):
                raise store.StaleError(row)
            fields = merging.merged(user, row, began_at, fields).fields
            if library.pk == restoring.version_of(row, began_at).library_id:
                library = row.library
        packed = store.check_record(user, library, self.kind, fields, row)
        with transaction.atomic():
            if library._state.adding:
                store.save_library(user, library)
            if row and restoring.is_deleted(row):
                return restoring.restore_as(user, row, library, packed, typed["reason"])
            expected = row.version if row else None
            return store.save_record(user, library, packed, row, typed["reason"], expected_version=expected)

    def copy_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        user, row = member(request), self.found(request, object_id)
        form = NamedCopyForm(user, posted(request), state=row.version)
        if form.is_valid():
            typed = form.cleaned_data
            try:
                [copy] = copying.copy_records(user, [row], typed["library"], name=typed["name"], reason=typed["reason"])
                return redirect(copy.page_url)
            except InputError as error:
                form.refuse(error, user, stored_form.schema_of(row))
        lead = "The copy is yours to change. It remembers where it came from, and tells when the original has moved on."
        return self.show(request, "form", f"Copy {row}", form=form, verb="Copy", row=row, lead=lead)

    def move_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        user, row = member(request), self.found(request, object_id)
        access.require(user, Right.MANAGE, row.library)
        form = MoveForm(user, row.library, posted(request), state=row.version)
        if form.is_valid():
            library, reason = form.cleaned_data["library"], form.cleaned_data["reason"]
            try:
                with transaction.atomic():
                    if library._state.adding:
                        store.save_library(user, library)
                    packed = stored_form.packed_from(stored_form.readable(row))
                    store.save_record(user, library, packed, row, reason, expected_version=row.version)
                messages.success(request, f"{row} is now in {library}.")
                return redirect(row.page_url)
            except InputError as error:
                form.refuse(error, user, stored_form.schema_of(row))
        lead = f"It leaves {row.library} with its history. What links to it follows, for those who can view it there."
        return self.show(request, "form", f"Move {row}", form=form, verb="Move", row=row, lead=lead)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        with locked(request, self._editable(request, self.found(request, object_id)).library):
            return self._delete_page(request, self.found(request, object_id))

    def _delete_page(self, request: HttpRequest, row: Record) -> HttpResponse:
        user = member(request)
        users, hidden_users = dependents.obstacles_to_deleting(user, [row])
        return self.confirm_deletion(
            request,
            row,
            row.version,
            lambda reason: store.delete_record(user, row, reason),
            row=row,
            users=users[:_MOST_LISTED],
            more_users=len(users[_MOST_LISTED:]),
            hidden_users=hidden_users,
            user_kinds=dependents.kinds_of(users),
        )

    def deleted_view(self, request: HttpRequest) -> HttpResponse:
        rows = access.deleted_records(member(request)).filter(kind=self.kind)
        page = page_of(request, narrowed(request, rows, request.GET.dict(), self.kind))
        rows_and_deletions = [(restoring.as_deleted(last), last) for last in page]
        title = f"Deleted {self.opts.verbose_name_plural}"
        editable = set(access.libraries(member(request), Right.EDIT).values_list("pk", flat=True))
        return self.show(request, "deleted", title, page=page, rows=rows_and_deletions, editable=editable)

    def restore_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        user, row = member(request), self._editable(request, self._live_or_deleted(request, object_id))
        asked = request.POST.get("version") or request.GET.get("version") or str(row.version)
        try:
            wanted = restoring.version_of(row, int(asked))
        except ValueError:
            raise Http404 from None
        form = RestoreForm(posted(request), initial={"version": wanted.version, "seen_version": _state_of(row)})
        if form.is_valid():
            reason, seen = form.cleaned_data["reason"], form.cleaned_data["seen_version"]
            try:
                if kept_typing.is_form(request) and seen not in (None, _state_of(row)):
                    raise store.StaleError(row)
                restoring.restore_record(user, row, wanted.version, reason, expected_version=seen)
                return redirect(row.page_url)
            except InputError as error:
                form.now_seen(seen_version=_state_of(row))
                form.refuse(error, user, stored_form.schema_of(row))
        before = None if restoring.is_deleted(row) else row
        differences = changes.between(Reader(user, [row, wanted]), before, wanted)
        title = f"Restore version {wanted.version} of {row}?"
        lead = "It comes back with its history." if before is None else "This makes a new version. No other is lost."
        context = {"form": form, "verb": "Restore", "differences": differences, "row": row, "lead": lead}
        return self.show(request, "form", title, **context)

    def _live_or_deleted(self, request: HttpRequest, object_id: Any) -> Record:
        if (row := restoring.live_or_deleted(member(request), self.kind, as_id(str(object_id)))) is None:
            raise Http404
        return row

    def _editable(self, request: HttpRequest, row: Record) -> Record:
        access.require(member(request), Right.EDIT, row.library)
        return row


def _state_of(row: Record) -> int:
    """Its version. A deletion makes none, so it is told by the sign."""
    return -row.version if restoring.is_deleted(row) else row.version


def _fields_in(typed: dict[str, Any]) -> dict[str, Any]:
    return dict(typed["figures"]) | {name: typed[name].replace("\r\n", "\n") for name in _TEXTS}
