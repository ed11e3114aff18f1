"""A project as JSON, for the API and the command line alike."""

from typing import Any

from thermoserver.accounts.models import User
from thermoserver.core.times import instant
from thermoserver.projects import access, editing, members
from thermoserver.projects.models import Project


def listed(project: Project, reader: User) -> dict[str, Any]:
    return {
        "id": str(project.pk),
        **editing.described(project),
        "created": instant(project.created),
        "role": str(access.role_of(reader, project) or ""),
        "members": [members.described(member) for member in project.members.select_related("user")],
    }


def whole(project: Project, reader: User) -> dict[str, Any]:
    events = project.events.select_related("user")
    log = [{"time": instant(each.time), "user": each.user and each.user.username, "text": each.text} for each in events]
    return listed(project, reader) | {"log": log}
