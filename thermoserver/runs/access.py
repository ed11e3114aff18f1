"""What those who see a run may do with it. `Run.objects.visible_to` says who does."""

from django.core.exceptions import PermissionDenied

from thermoserver.accounts.models import User
from thermoserver.projects import access as projects
from thermoserver.projects.models import Role
from thermoserver.runs.models import Run, Verdict


def has_role(user: User, role: Role, run: Run) -> bool:
    """In the run's project."""
    return user.is_superuser or (run.project is not None and projects.may(user, role, run.project))


def needs_independent_check(run: Run) -> bool:
    return run.project is not None and run.project.independent_check


def authors(run: Run) -> set[int]:
    """The ids of its owner and, for a re-run or a study's case, of whoever first gave its inputs."""
    return {run.owner_id, first_author(run)}


def first_author(run: Run) -> int:
    first, parent = run.owner_id, run.parent_id
    while parent:
        first, parent = Run.objects.filter(pk=parent).values_list("owner", "parent").first() or (first, None)
    return first


def may_edit(user: User, run: Run) -> bool:
    """Its title, tags and the like. Everybody may, but one who is a viewer of its project."""
    if user.pk == run.owner_id or has_role(user, Role.ENGINEER, run):
        return True
    is_viewer = run.project is not None and not projects.is_personal(run.project) and has_role(user, Role.VIEWER, run)
    return not is_viewer and user.groups.filter(pk=run.shared_with_id).exists()


def require_editor(user: User, run: Run) -> None:
    if not may_edit(user, run):
        raise PermissionDenied("A viewer of its project may read a run and comment on it, but not change it.")


def may_share(user: User, run: Run) -> bool:
    """Decide who sees it."""
    return user.pk == run.owner_id or has_role(user, Role.MANAGER, run)


def why_not_check(user: User, run: Run) -> str:
    """Empty if `user` may."""
    if needs_independent_check(run) and user.pk == run.owner_id:
        return "Its project demands an independent check, so its author cannot give it. Ask another member."
    if needs_independent_check(run) and user.pk in authors(run):
        return (
            "Its project demands an independent check, and its inputs are yours. "
            f"Ask another member, or re-run it so that {run.owner} can check it."
        )
    if may_sign(user, run):
        return ""
    if run.checks.filter(checker=user, asked_by__isnull=False).exclude(verdict=Verdict.WITHDRAWN).exists():
        return ""
    return "Only an engineer or manager of its project, or a member who was asked, may check it."


def may_sign(user: User, run: Run) -> bool:
    """Issue it, or check it unasked."""
    return has_role(user, Role.ENGINEER, run) if needs_independent_check(run) else may_edit(user, run)
