"""The lists of runs and studies. Their other pages are in `thermoserver.workbench`."""

from collections.abc import Iterator
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.views.main import ORDER_VAR
from django.core.exceptions import ValidationError
from django.db.models import Case, QuerySet, Value, When
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.template.response import TemplateResponse
from django.urls import URLPattern, path, reverse

from calculators import registry
from materials.services.lookup import as_id
from thermoserver.accounts.signed_in import member
from thermoserver.core import heavy, refusals
from thermoserver.core.admin import MemberAdmin
from thermoserver.core.blobs import DamagedBlobError
from thermoserver.core.paging import CountedPaginator
from thermoserver.core.text_search import folded, words_of
from thermoserver.core.times import short_time
from thermoserver.display.listing import calculator_title, outcome_of
from thermoserver.projects import access as projects
from thermoserver.queue.state import progress_of
from thermoserver.review import cover
from thermoserver.runs import access
from thermoserver.runs.large import hand_over_if_large
from thermoserver.runs.matching import runs_matching
from thermoserver.runs.models import Run, Study
from thermoserver.workbench import compare_page, new_run, other_runs, run_page, snippets, table_page

_RUNS_THAT_NAME_FILTERS = 300


class _LatelyUsed(admin.SimpleListFilter):
    """Its choices come from the latest runs alone, so that a long list opens as quickly as a short one."""

    column: str

    def lookups(self, request: Any, model_admin: Any) -> list[tuple[str, str]]:
        if not hasattr(request, "latest_runs"):  # one query serves all such filters
            columns = [each.column for each in _LatelyUsed.__subclasses__()]
            request.latest_runs = list(model_admin.get_queryset(request).values(*columns)[:_RUNS_THAT_NAME_FILTERS])
        latest = (run[self.column] for run in request.latest_runs)
        names = {*latest, *self.always(), self.value() or ""} - {""}
        return sorted(((name, self.words_for(name)) for name in names), key=lambda pair: folded(pair[1]))

    def words_for(self, name: str) -> str:
        return name

    def always(self) -> list[str]:
        return []

    def queryset(self, request: HttpRequest, runs: QuerySet[Run]) -> QuerySet[Run]:
        return runs.filter(**{self.column: (self.value() or "").replace("\0", "")}) if self.value() else runs


class CalculatorFilter(_LatelyUsed):
    title = parameter_name = column = "calculator"

    def always(self) -> list[str]:
        return list(registry.available())

    def words_for(self, name: str) -> str:
        return calculator_title(name)


class ProjectFilter(_LatelyUsed):
    title = parameter_name = "project"
    column = "title_block__project"
    all_route = "admin:projects"

    def words_for(self, name: str) -> str:
        project = projects.projects(member(self.request)).filter(pk=id_).first() if (id_ := as_id(name)) else None
        return project.name if project else name

    def queryset(self, request: HttpRequest, runs: Any) -> Any:
        return runs.of_project((self.value() or "").replace("\0", "")) if self.value() else runs


class OwnerFilter(_LatelyUsed):
    title, parameter_name = "author", "by"
    column = "owner__username"


class MarkFilter(admin.SimpleListFilter):
    title = parameter_name = "mark"
    _COLUMNS = {"checked": "checked", "issued": "issued", "superseded": "superseded_by"}

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(mark, mark.capitalize()) for mark in (*self._COLUMNS, "archived")]

    def queryset(self, request: HttpRequest, runs: Any) -> Any:
        runs, column = runs.archived(self.value() == "archived"), self._COLUMNS.get(self.value() or "")
        return runs.filter(**{f"title_block__{column}__isnull": False}) if column else runs


class OrderChoice(admin.SimpleListFilter):
    """Sorts by what has no column of its own. It leaves nothing out."""

    title = parameter_name = "order"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        ways = (("", "A to Z"), ("-", "Z to A"))
        return [(sign + name, f"{name.capitalize()}, {way}") for name in ("calculator", "status") for sign, way in ways]

    def choices(self, changelist: Any) -> Iterator[Any]:
        for value, words in [(None, "Newest first"), *self.lookup_choices]:
            yield {
                "selected": self.value() == value and ORDER_VAR not in changelist.params,
                "query_string": changelist.get_query_string({self.parameter_name: value, ORDER_VAR: None}),
                "display": words,
            }

    def queryset(self, request: HttpRequest, runs: QuerySet[Run]) -> QuerySet[Run]:
        return runs


def _order(asked: str) -> list[Any]:
    if asked.removeprefix("-") == "calculator":
        titles = (When(calculator=name, then=Value(folded(calculator_title(name)))) for name in registry.available())
        title = Case(*titles, default="calculator")
        return [title.desc() if asked.startswith("-") else title.asc(), "-created"]
    return [asked, "-created"] if asked.removeprefix("-") == "status" else []


@admin.register(Run, Study)
class RunAdmin(MemberAdmin):
    list_filter = [ProjectFilter, CalculatorFilter, "status", OwnerFilter, MarkFilter, "created", OrderChoice]
    search_fields = ["title_block__title"]  # and more: see `runs_matching`
    search_help_text = "Name, project, tag or id"
    sortable_by = ["project_name", "submitter", "date"]
    list_display_links = None
    actions = ["compare", "archive"]
    list_select_related = ()
    change_list_template = "runs/list.html"

    def get_queryset(self, request: HttpRequest) -> QuerySet[Run]:
        runs = self.model.objects.visible_to(member(request)).listed(studies=self.model is Study)
        return runs.prefetch_related("title_block", "owner", "tags")

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        return _order(request.GET.get("order", ""))

    def get_search_results(self, request: HttpRequest, rows: Any, query: str) -> tuple[Any, bool]:
        return runs_matching(rows, words_of(query)), False

    def get_paginator(self, request: HttpRequest, queryset: Any, per_page: int, *_: Any, **__: Any) -> Any:
        if request.GET.keys() - {"p", "o", "order"}:
            return super().get_paginator(request, queryset, per_page)
        count = Run.objects.count_listed(member(request), studies=self.model is Study)
        return CountedPaginator(queryset, per_page, count=count)

    def found(self, request: HttpRequest, object_id: Any) -> Run:
        try:
            return Run.objects.visible_to(member(request)).get(pk=object_id)
        except (Run.DoesNotExist, ValidationError):
            raise Http404 from None

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        units = member(request).units

        def name(run: Run) -> str:
            return render_to_string("runs/named.html", {"run": run, "name": run.name(units)})

        def result(run: Run) -> str:
            return render_to_string("runs/outcome.html", outcome_of(run, units))

        return [name, result, "project_name", "submitter", "date"]

    @admin.display(description="Project", ordering="title_block__project")
    def project_name(self, run: Run) -> str:
        return run.title_block.project

    @admin.display(ordering="created")
    def date(self, run: Run) -> str:
        return short_time(run.created)

    @admin.display(description="By", ordering="owner__username")
    def submitter(self, run: Run) -> str:
        return run.owner.username

    @admin.action(description="Compare")
    def compare(self, request: HttpRequest, selected: QuerySet[Run]) -> HttpResponse | None:
        if len(pair := list(selected.order_by("created")[:3])) == 2:
            return redirect(f"{reverse('admin:runs_run_compare', args=[pair[0].pk])}?with={pair[1].pk}")
        messages.error(request, "Tick exactly two to compare them.")
        return None

    @admin.action(description="Archive")
    def archive(self, request: HttpRequest, selected: QuerySet[Run]) -> None:
        heavy.hand_over_if_many(request, selected)
        runs = list(selected)
        allowed = [run for run in runs if access.may_edit(member(request), run)]
        for run in allowed:
            cover.change(member(request), run, cover.CoverChange(archived=True))
        if allowed:
            messages.success(request, "Archived. To see them again, choose Archived under Mark.")
        if len(allowed) < len(runs):
            messages.error(request, f"Not archived, as you are a viewer of their project: {len(runs) - len(allowed)}.")

    def get_urls(self) -> list[URLPattern]:
        guard, name = self.admin_site.admin_view, f"runs_{self.opts.model_name}"
        return [
            path("<uuid:object_id>/progress/", guard(self.progress_view), name=f"{name}_progress"),
            path("<uuid:object_id>/compare/", guard(self.compare_view), name=f"{name}_compare"),
            *super().get_urls(),
        ]

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        return new_run.form_page(request, self.found(request, request.GET["from"]) if "from" in request.GET else None)

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        run = self.found(request, object_id)
        if request.method == "GET" and "offer" in request.GET:
            return other_runs.offer(request, run)
        hand_over_if_large(request, run)
        if request.method == "GET" and "table" in request.GET:
            return table_page.show(request, run)
        if request.method == "GET" and "download" in request.GET:
            return snippets.download(run, request.GET["download"])
        try:
            page = run_page.show(request, run)
            return page.render() if isinstance(page, TemplateResponse) else page
        except DamagedBlobError as damage:
            return refusals.of_damage(request, damage, name=run.name(member(request).units))

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        return redirect(self.found(request, object_id))

    def compare_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        runs = self.found(request, object_id), self.found(request, request.GET.get("with"))
        hand_over_if_large(request, *runs)
        return compare_page.show(request, *runs)

    def progress_view(self, request: HttpRequest, object_id: str) -> HttpResponse:
        run = self.found(request, object_id)
        return JsonResponse({"status": run.status, "open": run.is_open, "progress": progress_of(run)})
