"""Who belongs to a project. Its managers and the administrators decide, and anyone may leave."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from pydantic import Field

from calculators import InputError, Inputs
from calculators.records.base import Name
from thermoserver.accounts.membership import named
from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.projects import access, editing
from thermoserver.projects.models import Member, Project, Role

_DEED = "change who belongs to it"


class ProjectMemberRequest(Inputs):
    user: Name = Field(description="The user's name.")
    role: Role = Field(Role.ENGINEER, description="A viewer reads, an engineer adds and checks, a manager shares.")


def described(member: Member) -> dict[str, Any]:
    return {"user": member.user.username, "role": str(member.role), "active": member.user.is_active}


def roles(project: Project) -> dict[str, str]:
    """By the members' ids."""
    return {str(user): role for user, role in project.members.values_list("user", "role")}


@transaction.atomic
def set_member(
    user: User, project: Project, wanted: ProjectMemberRequest, seen: Mapping[str, str] | None = None
) -> Member:
    """`seen` has the `roles` that `user` knows of. One that has been changed since is not replaced."""
    editing.lock(project)
    access.require(user, Role.MANAGER, project, _DEED)
    person = named(User.objects.all(), "username", wanted.user, "user")
    role = roles(project).get(str(person.pk), "")
    if seen is not None and role not in (seen.get(str(person.pk), ""), wanted.role):
        now = f"now has the role {role}" if role else "has left the project"
        raise ConflictError(f"Someone has changed this in the meantime: {person} {now}. Nothing was saved.", "user")
    if not (role or person.is_active):
        raise InputError(f"{person} has been deactivated.", "user")
    if wanted.role != Role.MANAGER:
        _require_another_manager(project, person)
    member, _ = Member.objects.update_or_create(project=project, user=person, defaults={"role": wanted.role})
    if role != wanted.role:
        text = f"Changed the role of {person} to {wanted.role}." if role else f"Added {person} as {wanted.role}."
        editing.log(user, project, text)
    return member


@transaction.atomic
def remove_member(user: User, project: Project, name: str) -> None:
    """Their runs stay in the project, and their marks on its runs."""
    editing.lock(project)
    if name != user.username:
        access.require(user, Role.MANAGER, project, _DEED)
    person = named(User.objects.filter(pk__in=project.members.values("user")), "username", name, "member")
    _require_another_manager(project, person)
    project.members.filter(user=person).delete()
    if project.founder_id == person.pk:  # the name is free for them again
        project.founder = None
        project.save()
    editing.log(user, project, "Left the project." if person == user else f"Removed {person}.")


def _require_another_manager(project: Project, person: User) -> None:
    if list(project.members.filter(role=Role.MANAGER, user__is_active=True).values_list("user")) == [(person.pk,)]:
        raise InputError("A project cannot lose its last manager. Make another member a manager first.", "user")
