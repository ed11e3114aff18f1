"""A project's page, and those that make it, change it and give it members."""

import json
from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.views.decorators.http import require_POST

from calculators import InputError
from thermoserver.accounts import membership
from thermoserver.accounts.models import User
from thermoserver.accounts.signed_in import member
from thermoserver.core import heavy
from thermoserver.core.fields import refuse
from thermoserver.core.seen import Confirmation, EditForm, seen_in
from thermoserver.projects import access, editing, members
from thermoserver.projects.models import Project, Role
from thermoserver.review import filing, standing, succession
from thermoserver.runs.models import Relation, Run
from thermoserver.workbench import project_list

_LATEST_EVENTS = 30


class ProjectForm(EditForm):
    name = forms.CharField(max_length=200, widget=forms.TextInput({"autofocus": True}))
    number = forms.CharField(max_length=200, required=False)
    client = forms.CharField(max_length=200, required=False)
    team = forms.ChoiceField(
        required=False, help_text="All its members are engineers of the project, and see its runs."
    )
    independent_check = forms.BooleanField(
        required=False,
        initial=True,
        help_text="A run is issued only once someone other than its author has checked it, and while it is up to date.",
    )

    def __init__(self, request: HttpRequest, project: Project | None = None) -> None:
        posted = request.POST if request.method == "POST" else None
        super().__init__(posted, initial=editing.described(project) if project else {})
        names = [team.name for team in membership.teams(member(request))]
        names += [project.team.name] if project and project.team and project.team.name not in names else []
        self.fields["team"].choices = [("", "None"), *zip(names, names, strict=True)]  # type: ignore[attr-defined]


class MemberForm(forms.Form):
    user = forms.CharField(max_length=150, label="User name", widget=forms.TextInput({"list": "colleagues"}))
    role = forms.ChoiceField(choices=Role.choices, initial=Role.ENGINEER, required=False)


def show(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user, project = member(request), _found(request, project_id)
    runs = Run.objects.visible_to(user).filter(project=project)
    may_add = access.may(user, Role.ENGINEER, project)
    found = standing.of_project(user, project)
    reruns = succession.latest_reruns(project, [run.pk for run, _ in found.out_of_date])
    context = {
        "page": project_list.page_of_runs(request, runs.archived(False)),
        "standing": found,
        "out_of_date": [(run, reasons, *reruns.get(run.pk, (None, ""))) for run, reasons in found.out_of_date],
        "people": access.people(project),
        "may_add": may_add,
        "packages": project.packages.select_related("owner"),
        "namesakes": filing.namesakes(user, project).archived(False).count(),
        "strays": _gathering(request, project) if may_add else None,
        "replaced": _replacing(request, project) if may_add else None,
    }
    return _page(request, "projects/project.html", project, project.name, context)


@require_POST
def gather(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user, project = member(request), _found(request, project_id)
    access.require(user, Role.ENGINEER, project, "move runs into it")
    heavy.hand_over_if_many(request, strays := filing.strays(user, project))
    try:
        if not _gathering(request, project)["form"].is_valid():
            raise InputError("Your runs of this name have changed in the meantime, so none was moved. Look once more.")
        filing.gather(user, project, moved := list(strays))
        messages.success(request, f"Moved into this project: {len(moved)}.")
    except InputError as error:
        messages.error(request, error.problems[0].message)
    return redirect(project)


@require_POST
def supersede(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user, project = member(request), _found(request, project_id)
    access.require(user, Role.ENGINEER, project, "supersede its runs")
    heavy.hand_over_if_many(request, project.runs.filter(relation=Relation.CURRENT))
    try:
        if not (replacing := _replacing(request, project))["form"].is_valid():
            raise InputError("The re-runs have changed in the meantime, so nothing was superseded. Look once more.")
        succession.supersede(user, replacing["successors"])
        messages.success(request, f"Superseded by their re-runs: {len(replacing['successors'])}.")
    except InputError as error:
        messages.error(request, error.problems[0].message)
    return redirect(project)


def add(request: HttpRequest) -> HttpResponse:
    if (form := ProjectForm(request)).is_valid():
        details = {name: value for name, value in form.cleaned_data.items() if name != "seen"}
        try:
            return redirect(editing.create(member(request), editing.ProjectRequest.parse(details)))
        except InputError as error:
            refuse(form, error)
    return TemplateResponse(request, "projects/form.html", {"title": "New project", "form": form})


@transaction.atomic
def edit(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user, project = member(request), _found(request, project_id)
    access.require(user, Role.MANAGER, project, "change it")
    if request.method == "POST":
        editing.lock(project)
    if (form := ProjectForm(request, project)).is_valid():
        changes = {name: form.cleaned_data[name] for name in form.changed_data if name != "seen"}
        try:
            filing.change_project(user, project, editing.ProjectChange.parse(changes))
            return redirect(project)
        except InputError as error:
            refuse(form, error)
            project.refresh_from_db()
    context = {"form": form, "is_empty": not (project.runs.exists() or project.packages.exists())}
    return _page(request, "projects/form.html", project, "Edit the project", context)


@require_POST
def delete(request: HttpRequest, project_id: UUID) -> HttpResponse:
    project = _found(request, project_id)
    try:
        editing.delete(member(request), project)
    except InputError as error:
        messages.error(request, str(error))
        return redirect(project)
    messages.success(request, f"Deleted the project “{project.name}”.")
    return redirect("admin:projects")


def people(request: HttpRequest, project_id: UUID) -> HttpResponse:
    user, project = member(request), _found(request, project_id)
    if (form := MemberForm(request.POST if request.method == "POST" else None)).is_valid():
        name, role = form.cleaned_data["user"], form.cleaned_data["role"] or Role.ENGINEER
        try:
            if "remove" in request.POST:
                members.remove_member(user, project, name)
            else:
                wanted = members.ProjectMemberRequest.parse({"user": name, "role": role})
                members.set_member(user, project, wanted, seen_in(request.POST))
            return redirect(request.path if access.may(user, Role.VIEWER, project) else "admin:projects")
        except InputError as error:
            if "add" not in request.POST:  # a button of the table
                messages.error(request, error.problems[0].message)
                return redirect(request.path)
            refuse(form, error)
    own = list(project.members.select_related("user"))
    colleagues = User.objects.filter(groups__in=user.groups.all(), is_active=True).exclude(pk=user.pk)
    context = {
        "form": form,
        "members": own,
        "of_team": [person for person in access.people(project) if person not in [each.user for each in own]],
        "colleagues": colleagues.order_by("username").distinct(),
        "roles": Role.choices,
        "seen": json.dumps(members.roles(project)),
        "run_count": project.runs.archived(False).count(),
        "archived_count": project.runs.archived(True).count(),
        "events": project.events.select_related("user").reverse()[:_LATEST_EVENTS],
    }
    return _page(request, "projects/members.html", project, "Members", context)


def _found(request: HttpRequest, project_id: UUID) -> Project:
    return get_object_or_404(access.projects(member(request)), pk=project_id)


def _gathering(request: HttpRequest, project: Project) -> dict[str, Any]:
    ids = list(filing.strays(member(request), project).values_list("pk", flat=True))
    return {"count": len(ids), "form": Confirmation(request.POST if request.method == "POST" else None, state=ids)}


def _replacing(request: HttpRequest, project: Project) -> dict[str, Any]:
    successors, posted = succession.checked_reruns(project), request.POST if request.method == "POST" else None
    return {"successors": successors, "form": Confirmation(posted, state=sorted(map(str, successors.items())))}


def _page(request: HttpRequest, template: str, project: Project, title: str, context: dict[str, Any]) -> HttpResponse:
    may_manage = access.may(member(request), Role.MANAGER, project)
    return TemplateResponse(request, template, {"title": title, "project": project, "may_manage": may_manage} | context)


def routes(guard: Callable[..., Any]) -> list[URLPattern]:
    return [
        path("projects/", guard(project_list.page), name="projects"),
        path("projects/add/", guard(add), name="project_add"),
        path("projects/<uuid:project_id>/", guard(show), name="project"),
        path("projects/<uuid:project_id>/edit/", guard(edit), name="project_edit"),
        path("projects/<uuid:project_id>/delete/", guard(delete), name="project_delete"),
        path("projects/<uuid:project_id>/members/", guard(people), name="project_members"),
        path("projects/<uuid:project_id>/gather/", guard(gather), name="project_gather"),
        path("projects/<uuid:project_id>/supersede/", guard(supersede), name="project_supersede"),
    ]
