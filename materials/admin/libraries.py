"""A library's pages: its contents, shares and history, and files in and out."""

import json
from copy import copy
from functools import partial
from itertools import zip_longest
from typing import Any
from urllib.parse import urlencode

from django.contrib import admin, messages
from django.db.models import Count, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path, reverse

from calculators.errors import InputError
from calculators.records import RECORD_TYPES
from materials import access
from materials.access import Right
from materials.admin import columns, exports, plots
from materials.admin.base import StoreAdmin, locked, page_of, posted
from materials.admin.forms import ImportForm, LibraryForm, ReasonForm, ShareForm
from materials.formats import registry
from materials.models import Library
from materials.proxies import model_of
from materials.services import exporting, history, importing, restoring, searching, sharing, store, uploading
from materials.services.lookup import as_id
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.core import heavy, once
from thermoserver.core.numbers import grouped
from thermoserver.core.seen import seen_in
from thermoserver.core.wording import Wording

_NAMED = 6
_MOST_OFFERED = 200
_MOST_REPORTED = 500


@admin.register(Library)
class LibraryAdmin(StoreAdmin):
    list_display = ["name", "belongs_to", "record_count", "you_may", "open_to"]
    search_fields = ["name"]
    object_views = ("edit", "share", "export", "restore")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Library]:
        return searching.listed_libraries(member(request))

    def get_search_results(self, request: HttpRequest, rows: Any, words: str) -> tuple[Any, bool]:
        try:
            return searching.by_words(rows, words), False
        except InputError:
            return rows.none(), False

    def belongs_to(self, library: Library) -> str:
        return library.holder

    @admin.display(description=columns.figure("Records"), ordering="record_count")
    def record_count(self, library: Any) -> str:
        return columns.figure(grouped(library.record_count))

    def you_may(self, library: Any) -> str:
        return "manage" if library.may_manage else "edit" if library.may_edit else "view"

    @admin.display(description="Open to all", ordering="public")
    def open_to(self, library: Library) -> str:
        return "yes" if library.public or library.starter else ""

    def get_urls(self) -> list[URLPattern]:
        return [path("import/", self.admin_site.admin_view(self.import_view), name="import"), *super().get_urls()]

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        library = self.found(request, object_id)
        counts = dict(library.records.order_by().values_list("kind").annotate(Count("pk")))
        kinds = [
            {
                "name": kind,
                "meta": model_of(kind)._meta,
                "count": counts.pop(kind, 0),
                "first": library.records.filter(kind=kind).only("name", "kind", "library").order_by("key")[:_NAMED],
                "formats": _formats(kind),
            }
            for kind in RECORD_TYPES
        ]
        context = {
            "kinds": kinds,
            "uninstalled": counts,
            "formats": [(name, title) for name, title in _formats("") if name != "xlsx"],
            "shares": sharing.shares(member(request), library) if library.may_manage else (),
        }
        return self.show(request, "library", library.name, library=library, **context)

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        user, library = member(request), self.found(request, object_id)
        page = page_of(request, history.changes_in(library))
        context = {"entries": history.entries_in_words(user, list(page)), "own": history.library_entries(user, library)}
        return self.show(request, "library_history", f"History of {library}", within=library, page=page, **context)

    def edit_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        with locked(request, Library(pk=object_id)):
            return self._edit(request, self._managed(request, object_id) if object_id else None)

    def _edit(self, request: HttpRequest, library: Library | None) -> HttpResponse:
        user, columns = member(request), [name for name in LibraryForm.base_fields if name not in ("reason", "seen")]
        form = LibraryForm(user, posted(request), initial={n: getattr(library, n) for n in columns if library})
        if form.is_valid():
            changed = copy(library) if library else Library()
            for name in columns:
                setattr(changed, name, form.cleaned_data[name])
            try:
                store.save_library(user, changed, form.cleaned_data["reason"])
                return redirect("admin:materials_library_change", changed.pk)
            except InputError as error:
                form.refuse(error, user)
        title = f"Change {library}" if library else "New library"
        return self.show(request, "form", title, form=form, verb="Save", within=library)

    def share_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        with locked(request, Library(pk=object_id)):
            return self._share(request, self._managed(request, object_id))

    def _share(self, request: HttpRequest, library: Library) -> HttpResponse:
        user = member(request)
        shares = sharing.shares(user, library)
        rights = json.dumps({share.holder: share.right for share in shares})
        form, teams = ShareForm(posted(request), initial={"seen": rights}), access.teams(user)
        if "withdraw" in request.POST:
            for given in shares:
                if str(given.pk) == request.POST["withdraw"]:
                    sharing.withdraw(user, given)
            return redirect(request.path)
        if form.is_valid():
            typed = form.cleaned_data
            try:
                holder = {"person": typed["user"], "team": typed["team"]}
                sharing.share(user, library, typed["right"], **holder, seen=seen_in(typed))
                return redirect(request.path)
            except InputError as error:
                form.refuse(error, user)
                form.now_seen(seen=rights)
        colleagues = User.objects.filter(groups__in=teams, is_active=True).exclude(pk=user.pk).distinct()
        context = {"shares": shares, "teams": teams[:_MOST_OFFERED], "colleagues": colleagues[:_MOST_OFFERED]}
        return self.show(request, "share", f"Share {library}", within=library, form=form, verb="Share", **context)

    def export_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        user, library = member(request), self.found(request, object_id)
        heavy.hand_over(request)
        query: dict[str, Any] = request.GET.dict()
        format_name, back = query.get("format", "json"), reverse("admin:materials_library_change", args=[library.pk])
        try:
            file = exporting.export_library(user, library, format_name, query)
        except InputError as error:
            for problem in error.problems:
                messages.error(request, f"This cannot be exported. {Wording(user.units)(problem.message)}")
            return redirect(back)
        return exports.download(self, request, file, format_name, back, within=library)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        user, library = member(request), self._managed(request, object_id)
        heavy.hand_over_if_many(request, library.records.all())
        with locked(request, library):
            library = self._managed(request, object_id)
            state = [library.name, library.holder, sorted(library.records.order_by().values_list("pk", "version"))]
            delete = partial(store.delete_library, user, library)
            return self.confirm_deletion(request, library, state, delete, within=library)

    def deleted_view(self, request: HttpRequest) -> HttpResponse:
        page = page_of(request, access.deleted_libraries(member(request)))
        return self.show(request, "deleted_libraries", "Deleted libraries", page=page)

    def restore_view(self, request: HttpRequest, object_id: Any) -> HttpResponse:
        user, form = member(request), ReasonForm(posted(request))
        last = get_object_or_404(access.deleted_libraries(user), id=object_id)
        if form.is_valid():
            heavy.hand_over_if_many(request, history.changes_in(last.instance))
            try:
                restoring.restore_library(user, last, form.cleaned_data["reason"])
                return redirect("admin:materials_library_change", object_id)
            except InputError as error:
                form.refuse(error, user)
        back = reverse("admin:materials_library_deleted")
        lead = "It comes back with its records, but without its shares."
        return self.show(request, "form", f"Restore {last.name}?", form=form, verb="Restore", lead=lead, back=back)

    def import_view(self, request: HttpRequest) -> HttpResponse:
        user, outcome = member(request), {}
        sent = request.GET if request.method == "GET" and "held" in request.GET else posted(request)
        form = ImportForm(user, sent, request.FILES or None, initial=request.GET.dict())
        if form.is_valid():
            try:
                outcome = self._import(request, form.cleaned_data)
            except InputError as error:
                form.refuse(error, user)
        asked = as_id(request.GET.get("library", ""))
        within = asked and access.libraries(user, Right.EDIT).filter(pk=asked).first()
        page = self.show(request, "import", "Import files", form=form, within=within, **outcome)
        return once.repeat_page(page) if outcome and not outcome["held"] else page

    def _import(self, request: HttpRequest, chosen: dict[str, Any]) -> dict[str, Any]:
        heavy.hand_over(request)
        user, held = member(request), None if request.FILES else chosen["held"]
        dry_run = request.method != "POST" or "dry_run" in request.POST
        files = uploading.held(user, held) if held else uploading.read_uploads(request.FILES.getlist("file"))
        options = {"dry_run": dry_run, "reason": chosen["reason"], "previewed": chosen["seen"] if held else ""}
        outdated = ""
        try:
            report = importing.import_files(user, chosen["library"], files, **options)
        except importing.OutdatedPreviewError as error:
            report, dry_run, outdated = error.report, True, str(error)
        if held and not dry_run:
            uploading.release(held)
        batch = dry_run and (held or uploading.hold(user, files))
        library = "" if chosen["library"]._state.adding else chosen["library"].pk
        again = {"library": library, "new_library": chosen["new_library"], "reason": chosen["reason"], "held": batch}
        return {
            "report": report,
            "outdated": outdated,
            "library": chosen["library"],
            "outcomes": _outcomes(report),
            "years": [(climate.name, plots.year(climate.model_dump())) for climate in report.climates],
            "held": batch,
            "address": f"{request.path}?{urlencode(again)}",
        }

    def _managed(self, request: HttpRequest, object_id: Any) -> Library:
        if (library := self.get_object(request, object_id)) is None:
            raise Http404
        access.require(member(request), Right.MANAGE, library)
        return library


def _formats(kind: str) -> list[tuple[str, str]]:
    """Names and titles. The library file is offered once, for all kinds."""
    return [(name, each.title) for name, each in registry.writers(kind).items() if not each.holds_anything]


def _outcomes(report: importing.Report) -> list[dict[str, Any]]:
    """Of those that have any records, the first ones, each with its figures or changes if the report has them."""
    parts = [
        ("updated", report.updated, report.differences, "What changes"),  # first, since it replaces figures
        ("created", report.created, report.figures, "Figures" if report.figures else ""),
        ("skipped", report.skipped, [], "Why"),
        ("unchanged", report.unchanged, [], ""),
    ]
    return [
        {
            "name": name,
            "count": len(items),
            "detail": heading,
            "rows": list(zip_longest(items[: len(details) or _MOST_REPORTED], details)),
        }
        for name, items, details, heading in parts
        if items
    ]
