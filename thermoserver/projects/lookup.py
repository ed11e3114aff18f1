"""Projects by name."""

from contextlib import suppress
from uuid import UUID

from django.db import IntegrityError, transaction
from django.db.models import QuerySet

from calculators.errors import InputError, did_you_mean, quoted
from calculators.inputs import storable_text
from thermoserver.accounts.models import User
from thermoserver.core.names import name_key
from thermoserver.projects import access
from thermoserver.projects.models import Member, Project, Role

_MOST_CANDIDATES_LISTED = 10


def find(user: User, name: str) -> Project | None:
    """The project with this id, or the one that `user` knows by this name.

    One's own comes first: being made a member needs no consent, so it must not divert one's runs to others.
    It gives way only once its user has moved their runs to a namesake.
    """
    with suppress(ValueError):
        if project := access.projects(user).filter(pk=UUID(name)).first():
            return project
    found = _called(access.joined(user), name)
    if len(found) > 1 and (own := next((each for each in found if each.founder_id == user.pk), None)):
        chosen = [each for each in found if each != own and each.runs.filter(owner=user).exists()]
        found = chosen if chosen and _is_abandoned(own) else [own]
    if len(found) > 1:
        found = [each for each in found if access.may(user, Role.ENGINEER, each)] or found
    return _only(found, name)


def existing(user: User, name: str) -> Project:
    """Unlike `find`, it lets an administrator reach other people's projects by name."""
    if project := find(user, name) or _only(_called(access.projects(user), name), name):
        return project
    hint = did_you_mean(name, access.projects(user).values_list("name", flat=True))
    raise InputError(f"There is no project called {quoted(name)}.{hint}", "project")


def personal(user: User, name: str) -> Project:
    """For a name that is new to `user`. Of two who make it at once, both get the same."""
    try:
        with transaction.atomic():
            project = Project.objects.create(name=name, founder=user, independent_check=False)
            Member.objects.create(project=project, user=user, role=Role.MANAGER)
            return project
    except IntegrityError:
        return Project.objects.get(founder=user, key=name_key(name))


def holder(project: Project) -> str:
    """What tells it from its namesakes."""
    return str(project.team or project.founder or f"made on {project.created:%Y-%m-%d}")


def _called(among: QuerySet[Project], name: str) -> list[Project]:
    return list(among.filter(key=name_key(storable_text(name))))


def _is_abandoned(project: Project) -> bool:
    """All its runs that could be moved have been."""
    in_use = Project.objects.filter(pk=project.pk, runs__isnull=False, runs__title_block__issued=None)
    return access.is_personal(project) and not in_use.exists()


def _only(found: list[Project], name: str) -> Project | None:
    if len(found) > 1:
        choices = " or ".join(f"'{each.pk}' ({holder(each)})" for each in found[:_MOST_CANDIDATES_LISTED])
        raise InputError(f"Several projects are called {quoted(name)}. Write {choices}.", "project")
    return found[0] if found else None
