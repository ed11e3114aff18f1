"""The administrators' page of jobs and workers."""

from collections import Counter
from typing import Any

from django.contrib import admin, messages
from django.db.models import BooleanField, ExpressionWrapper, F, Q, QuerySet
from django.db.models.functions import Now
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html

from thermoserver.accounts.signed_in import member
from thermoserver.core import outages
from thermoserver.core.admin import MemberAdmin
from thermoserver.core.times import short_time
from thermoserver.display.listing import calculator_title
from thermoserver.queue import endings, state, workers
from thermoserver.queue.transactions import LockedError
from thermoserver.runs.models import QUEUES, Job
from thermoserver.sandbox.steps import Kind
from thermoserver.sandbox.versions import installed_plugins


def _plugin_in_words(key: str) -> str:
    name, _, version = key.partition(" ")
    return f"{calculator_title(name)}, version {version}"


class QueueFilter(admin.SimpleListFilter):
    title = parameter_name = "queue"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, name.capitalize()) for name in QUEUES]

    def queryset(self, request: HttpRequest, jobs: QuerySet[Job]) -> QuerySet[Job]:
        return jobs.filter(priority__in=QUEUES.get(name, ())) if (name := self.value()) else jobs


@admin.register(Job)
class JobAdmin(MemberAdmin):
    """Those that are being calculated, and then the rest in the order in which they will be."""

    list_display_links = None
    list_filter = [QueueFilter]
    search_fields = [
        "run__title_block__title",
        "run__title_block__caption",
        "package__title",
        "owner__username",
        "plugin",
        "worker",
    ]
    search_help_text = "Run, user, calculator or worker"
    sortable_by = ()
    actions = ["cancel"]
    change_list_template = "runs/jobs.html"

    def has_module_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_active and member(request).is_superuser

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Job]:
        jobs = Job.objects.all() if self.has_view_permission(request) else Job.objects.none()
        return jobs.select_related("run__title_block", "package", "owner").annotate(
            waits=ExpressionWrapper(Q(lease_until=None), BooleanField()),
            is_overdue=ExpressionWrapper(Q(lease_until__lt=Now()), BooleanField()),
        )

    def get_list_display(self, request: HttpRequest) -> list[Any]:
        alive = list(workers.alive())

        @admin.display(description="State")
        def doing(job: Any) -> str:
            if job.waits:
                return f"Waiting. {state.why_nobody_takes(job, alive)}".strip()
            return f"{job.worker} has stopped responding" if job.is_overdue else f"{job.progress:.0%} on {job.worker}"

        @admin.display(description="Run")
        def name(job: Job) -> str:
            title = job.run.name(member(request).units) if job.run else job.package
            return format_html('<a href="{}">{}</a>', job.subject.get_absolute_url(), title)

        return [name, "work", "submitter", "in_queue", doing, "lost", "submitted"]

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        return [F("waits"), "priority", "turn", "id"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        busy, here = Counter(Job.objects.values_list("worker", flat=True).exclude(worker="")), installed_plugins()
        rows = [
            (worker, busy[worker.name], [_plugin_in_words(each) for each in here if each not in worker.plugins])
            for worker in workers.alive()
        ]
        context = {"workers": rows, "queues": state.queue_lengths(), "outage": outages.current()}
        return super().changelist_view(request, context)

    def change_view(self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None) -> Any:
        return redirect(self.found(request, object_id).subject)

    def work(self, job: Job) -> str:
        if job.kind == Kind.PACKAGE:
            return "A package's PDF"
        first, last = job.first_case + 1, job.first_case + job.case_count
        parts = {
            Kind.CASES: f": cases {first} to {last}" if job.case_count > 1 else f": case {last}",
            Kind.GATHER: ": gathering the cases",
            Kind.SEARCH: f": search, after {job.first_case} cases",
        }
        return _plugin_in_words(job.plugin) + parts.get(Kind.CASES if job.case_count else job.step.kind, "")

    @admin.display(description="By")
    def submitter(self, job: Job) -> str:
        return job.owner.username

    @admin.display(description="Queue")
    def in_queue(self, job: Job) -> str:
        return job.queue.capitalize()

    @admin.display(description="Lost attempts")
    def lost(self, job: Job) -> int:
        return job.failures

    def submitted(self, job: Job) -> str:
        return short_time(job.subject.created)

    @admin.action(description="Cancel their runs", permissions=["view"])
    def cancel(self, request: HttpRequest, selected: QuerySet[Job]) -> None:
        for job in {job.subject_id: job for job in selected}.values():
            try:
                endings.cancel_subject(job, member(request))
            except LockedError as error:
                messages.error(request, f"{job.subject}: {error}")
            else:
                messages.success(request, f"{job.subject} is {job.subject.status}.")
