"""The page that issues a package, and the page of one."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.views.decorators.http import require_POST

from calculators import InputError
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.audit.lines import number_reruns
from thermoserver.core import heavy
from thermoserver.core.fields import refuse
from thermoserver.packages import changes, issue, reasons
from thermoserver.projects import access
from thermoserver.projects.models import Project, Role
from thermoserver.queue import package_endings
from thermoserver.queue.state import progress_of
from thermoserver.review import issuing, standing, succession
from thermoserver.runs.models import Package, Run, Status


class PackageForm(forms.Form):
    title = forms.CharField(max_length=200)
    revision = forms.CharField(max_length=issue.LONGEST_REVISION)
    units = forms.ChoiceField(choices=User.Units.choices)
    appendix = forms.BooleanField(
        required=False, label="With appendices", help_text="Long tables, each check, and all inputs in one list."
    )
    reason = forms.CharField(
        required=False,
        label="Reason for issue",
        max_length=issue.LONGEST_REASON,
        widget=forms.Textarea({"rows": 3}),
        help_text="For the client. It heads the PDF's changes, under the signature.",
    )


def add(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user = member(request)
    issue.require_issuer(user, project := get_object_or_404(access.projects(user), pk=project_id))
    heavy.hand_over_if_many(request, issue.candidates(project))
    last = project.packages.standing().first()
    ended = project.packages.filter(status__in=(Status.FAILED, Status.CANCELLED))
    unissued = next((each for each in ended if str(each.pk) == request.GET.get("like")), None)
    initial = {"title": project.name, "units": user.units}
    if like := unissued or last:
        initial = {name: getattr(like, name) for name in ("title", "units", "appendix")}
    initial["revision"] = unissued.revision if unissued else issue.next_revision(project)
    initial["reason"] = unissued.reason if unissued else ""
    form = PackageForm(request.POST if request.method == "POST" else None, initial=initial)
    ticked = request.POST.getlist("runs") if form.is_bound else None
    if unissued and ticked is None:
        ticked = [str(each.run_id) for each in unissued.runs.all()]
    if form.is_valid() and not ticked:
        form.add_error(None, "Tick at least one run.")
    if form.is_valid():
        try:
            asked = issue.PackageRequest.parse(form.cleaned_data | {"runs": ticked})
            return redirect(issue.issue(user, project, asked, if_large=partial(heavy.hand_over, request)))
        except InputError as error:
            refuse(form, error)
    context = {"title": "Issue a package", "project": project, "form": form, "last": last}
    return TemplateResponse(request, "packages/form.html", context | _choices(user, project, last, ticked))


def _choices(user: User, project: Project, last: Package | None, ticked: list[str] | None) -> dict[str, Any]:
    """In the order of the form as it was sent, or else of the last revision, where a successor or re-run steps in."""
    issued = [each.run_id for each in last.runs.all()] if last else []
    reruns = succession.checked_reruns(project)
    lines = [[each, *changes.successors(each)] for each in issued]
    usual = [str(run) for line in lines for each in line for run in (each, reruns.get(each)) if run]
    order = ticked if ticked is not None else usual
    places = {run: place for place, run in enumerate(order)}
    offered = issue.candidates(project)
    latest = list(offered.reverse()[: issue.MOST_RUNS])[::-1]
    number_reruns(latest)
    rows, wanted = [], set()
    for run in sorted(latest, key=lambda run: places.get(str(run.pk), len(order))):
        obstacle = issue.why_not(user, project, run)
        doubt = "" if obstacle else _rejections(user, run)
        is_wanted = str(run.pk) in places
        if ticked is None:
            is_wanted = run.pk not in reruns and not doubt and (is_wanted or issuing.is_checked(run))
        if is_wanted:
            wanted.add(run.pk)
        state = {"obstacle": obstacle, "doubt": doubt, "ticked": is_wanted, "was_issued": run.pk in issued}
        rows.append({"run": run, **state})
    given = reasons.of_corrections(user, set(issued) - wanted, wanted - set(issued))
    is_repeat = bool(wanted) and wanted == set(issued)
    return {"rows": rows, "more": offered.count() - len(latest), "reasons_given": given, "is_repeat": is_repeat}


def _rejections(user: User, run: Run) -> str:
    """Without an independent check they bar nothing, but the issuer must know of them."""
    own = issuing.standing_rejection(run)
    return " ".join([*([f"{own.checker} has rejected it."] if own else []), *issuing.rejected_sources(user, run)])


def show(request: HttpRequest, package_id: UUID) -> HttpResponse:
    user, package = member(request), _found(request, package_id)
    listed = list(package.runs.all())
    runs = Run.objects.visible_to(user).filter(pk__in=package.runs.values("run_id"))
    today = runs.select_related("title_block").in_bulk()
    outdated, is_examined = standing.out_of_date(user, runs.filter(title_block__superseded_by=None))
    why_outdated = {run.pk: why for run, why in outdated}
    issued = package.project.packages.filter(status=Status.SUCCEEDED)
    context = {
        "title": str(package),
        "project": package.project,
        "package": package,
        "progress": progress_of(package),
        "rows": [(each, today.get(each.run_id), why_outdated.get(each.run_id)) for each in listed],
        "is_examined": is_examined,
        "later": issued.filter(created__gt=package.created).first(),
        "may_issue": access.may(user, Role.ENGINEER, package.project),
    }
    return TemplateResponse(request, "packages/package.html", context)


def progress(request: HttpRequest, package_id: UUID) -> HttpResponse:
    package = _found(request, package_id)
    return JsonResponse({"open": package.is_open, "status": package.status, "progress": progress_of(package)})


@require_POST
def cancel(request: HttpRequest, package_id: UUID) -> HttpResponse:
    package = _found(request, package_id)
    try:
        package_endings.cancel_or_refuse(package, member(request))
    except InputError as error:
        messages.error(request, str(error))
    return redirect(package)


def _found(request: HttpRequest, package_id: UUID) -> Package:
    return get_object_or_404(Package.objects.visible_to(member(request)), pk=package_id)


def routes(guard: Callable[..., Any]) -> list[URLPattern]:
    return [
        path("projects/<uuid:project_id>/packages/add/", guard(add), name="package_add"),
        path("packages/<uuid:package_id>/", guard(show), name="package"),
        path("packages/<uuid:package_id>/progress/", guard(progress), name="package_progress"),
        path("packages/<uuid:package_id>/cancel/", guard(cancel), name="package_cancel"),
    ]
