"""Who may do what in a project. Every path to a project starts here."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from calculators.errors import quoted
from thermoserver.accounts.models import User
from thermoserver.projects.models import Member, Project, Role

__all__ = ["Role", "is_personal", "joined", "may", "people", "projects", "require", "role_of"]


def projects(user: User, role: Role = Role.VIEWER) -> QuerySet[Project]:
    """Those in which `user` may act in `role`. An administrator may in all."""
    return Project.objects.all() if user.is_active and user.is_superuser else joined(user, role)


def joined(user: User, role: Role = Role.VIEWER) -> QuerySet[Project]:
    """Those in which `user` has at least `role`, in person or through the project's team."""
    if not user.is_active:
        return Project.objects.none()
    own = Member.objects.filter(user=user)
    allowed = Q(pk__in=own.filter(role__in=role.and_above()).values("project"))
    if role is not Role.MANAGER:
        allowed |= Q(team__in=user.groups.all()) & ~Q(pk__in=own.values("project"))
    return Project.objects.filter(allowed)


def may(user: User, role: Role, project: Project) -> bool:
    return projects(user, role).filter(pk=project.pk).exists()


def require(user: User, role: Role, project: Project, deed: str = "do that") -> None:
    if not may(user, role, project):
        who = {Role.VIEWER: "a member", Role.ENGINEER: "an engineer or manager", Role.MANAGER: "a manager"}[role]
        raise PermissionDenied(f"Only {who} of the project {quoted(project.name)} may {deed}.")


def role_of(user: User, project: Project) -> Role | None:
    return next((role for role in reversed(Role) if may(user, role, project)), None)


def people(project: Project) -> dict[User, Role]:
    """The active users who belong to it, in person or through its team, by name."""
    of_team = User.objects.filter(groups=project.team_id) if project.team_id else []
    roles = dict.fromkeys(of_team, Role.ENGINEER)
    roles |= {member.user: Role(member.role) for member in project.members.select_related("user")}
    return {user: roles[user] for user in sorted(roles, key=lambda user: user.username) if user.is_active}


def is_personal(project: Project) -> bool:
    """Whether it is no more than a name for one person's runs."""
    return not (project.independent_check or project.team_id or project.members.count() > 1)
