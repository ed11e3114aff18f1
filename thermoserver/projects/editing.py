"""Making, changing and deleting a project."""

from typing import Annotated, Any

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError, Q
from pydantic import Field, StrictBool

from calculators import Inputs
from calculators.errors import quoted
from calculators.records.base import Name
from thermoserver.accounts import membership
from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.core.names import name_key
from thermoserver.projects import access
from thermoserver.projects.models import Event, Member, Project, Role

ProjectName = Annotated[Name, Field(min_length=1, pattern=r"\S")]


class _Details(Inputs):
    number: Name = ""
    client: Name = ""
    team: Name | None = Field(None, description="The name of a team whose members are all engineers of the project.")
    independent_check: StrictBool = Field(
        True, description="A run is issued only if someone but its author has checked it, and it is up to date."
    )


class ProjectRequest(_Details):
    name: ProjectName


class ProjectChange(_Details):
    """What is left out stays as it is."""

    name: ProjectName = Field("", validate_default=False)


@transaction.atomic
def create(user: User, wanted: ProjectRequest) -> Project:
    project = Project(founder=user, **wanted.model_dump(exclude={"team"}))
    project.team = membership.find_team(user, wanted.team) if wanted.team else None
    _save_under_a_free_name(project)
    Member.objects.create(project=project, user=user, role=Role.MANAGER)
    log(user, project, "Made the project." + (f" Its team is {quoted(project.team.name)}." if project.team else ""))
    return project


@transaction.atomic
def change(user: User, project: Project, wanted: ProjectChange) -> None:
    """Doors call `review.filing.change_project`, which also gives its runs a new name."""
    lock(project)
    access.require(user, Role.MANAGER, project, "change it")
    given = wanted.model_dump(include=wanted.model_fields_set)
    changes = {name: value for name, value in given.items() if (value or "") != (described(project)[name] or "")}
    for name, value in changes.items():
        log(user, project, _changed(name, described(project)[name], value))
        setattr(project, name, (membership.find_team(user, value) if value else None) if name == "team" else value)
    if changes.keys() & {"name", "team"}:
        _save_under_a_free_name(project)
    else:
        project.save()


@transaction.atomic
def delete(user: User, project: Project) -> None:
    lock(project)
    access.require(user, Role.MANAGER, project, "delete it")
    try:
        project.delete()
    except ProtectedError as error:
        if any(row._meta.model_name == "package" for row in error.protected_objects):
            raise ConflictError("A project that has packages is never deleted.") from None
        raise ConflictError("Only an empty project can be deleted. Move its runs to another first.") from None


def described(project: Project) -> dict[str, Any]:
    details = {name: getattr(project, name) for name in ("name", "number", "client", "independent_check")}
    return details | {"team": project.team and project.team.name}


def lock(project: Project) -> None:
    """Until the transaction ends. `project` is then as it is stored."""
    if not list(Project.objects.select_for_update(no_key=True).filter(pk=project.pk).values_list("pk")):
        raise ConflictError("The project has been deleted.")
    project.refresh_from_db()


def log(user: User, project: Project, text: str) -> None:
    Event.objects.create(project=project, user=user, text=text)


def _save_under_a_free_name(project: Project) -> None:
    """Strangers may use one name, but one person or one team has it once."""
    taken = ConflictError(f"There is already a project called {quoted(project.name)}.", "name")
    holders = Q(founder=project.founder_id) if project.founder_id else Q(pk=None)
    if project.team:
        membership.lock_team_names()  # so that two members do not add it at once
        holders |= Q(team=project.team)
    if Project.objects.filter(holders, key=name_key(project.name)).exclude(pk=project.pk).exists():
        raise taken
    try:
        with transaction.atomic():
            project.save()
    except IntegrityError:
        raise taken from None


def _changed(name: str, old: Any, new: Any) -> str:
    if name == "independent_check":
        return "Demanded an independent check." if new else "Ended the demand for an independent check."
    return f"Changed the {name} from {quoted(old or '')} to {quoted(new or '')}."
