"""Which project a run lies in, and which team sees it. Call `move` and `share` under `title_blocks.lock`."""

from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction

from calculators.errors import quoted
from thermoserver.accounts import membership
from thermoserver.accounts.models import User
from thermoserver.core.errors import ConflictError
from thermoserver.core.names import name_key
from thermoserver.projects import access as projects
from thermoserver.projects import editing, lookup
from thermoserver.projects.models import Project, Role
from thermoserver.review.issuing import packages_of
from thermoserver.runs import access, title_blocks
from thermoserver.runs.models import Run, TitleBlock
from thermoserver.runs.models.runs import RunQuerySet


def move(user: User, run: Run, name: str) -> None:
    """`name` may be a project's id, or empty for none."""
    block = run.title_block
    if name == block.project:  # a program that sends back what it read means the same project, not a namesake
        return
    is_same = run.project is not None and name_key(name) == run.project.key
    target = run.project if is_same else lookup.find(user, name) if name else None
    if target and target == run.project:
        if is_same and not block.issued and (name == target.name or projects.is_personal(target)):
            _label(user, run, name, None)  # only the spelling is corrected
        return
    require_not_issued(run, "project")
    if target:
        projects.require(user, Role.ENGINEER, target, "move runs into it")
    title = target.name if target else name
    if not access.may_share(user, run):
        _require_same_readers(run.project, target)
        target = None  # it only takes the name: as the manager of its project, `user` could show it to anyone
    elif name:
        target = target or lookup.personal(user, name)
    _label(user, run, title, target)
    run.project = target
    Run.objects.filter(pk=run.pk).refile(project=target)


def share(user: User, run: Run, name: str | None) -> None:
    if (name or "") == (run.shared_with.name if run.shared_with else ""):
        return
    if not access.may_share(user, run):
        raise PermissionDenied("Only its owner, or a manager of its project, may change who sees a run.")
    team = membership.find_team(user, name) if name else None
    if team != run.shared_with:
        ended = f"No longer shared with {quoted(run.shared_with.name)}. " if run.shared_with else ""
        title_blocks.log(user, run, ended + (f"Shared with {quoted(team.name)}." if team else ""))
        run.shared_with = team
        Run.objects.filter(pk=run.pk).refile(shared_with=team)


def require_not_issued(run: Run, field: str) -> None:
    if run.title_block.issued:
        advice = "Re-run it to make a new one" + ("." if packages_of(run).exists() else ", or have the mark withdrawn.")
        raise ConflictError(f"It was issued by {run.title_block.issued_by}, and so keeps its {field}. {advice}", field)


def _require_same_readers(*between: Project | None) -> None:
    for project in between:
        if project and not projects.is_personal(project):
            raise PermissionDenied(
                f"Moving a run into or out of {quoted(project.name)} changes who sees it. "
                "Only its owner, or a manager of its project, may do that."
            )


def _label(user: User, run: Run, name: str, target: Project | None) -> None:
    block = run.title_block
    whose = f" of {lookup.holder(target)}" if target and name_key(block.project) == name_key(name) else ""
    title_blocks.log(user, run, f"Changed the project from {block.project!r} to {name!r}{whose}.")
    block.project = name
    block.save()


@transaction.atomic
def change_project(user: User, project: Project, wanted: editing.ProjectChange) -> None:
    """Its runs take a new name, but for those that were issued under the old one."""
    editing.lock(project)
    old_name = project.name
    editing.change(user, project, wanted)
    if project.name != old_name:
        TitleBlock.objects.filter(run__in=project.runs.values("pk"), issued=None).update(project=project.name)


def namesakes(user: User, project: Project) -> RunQuerySet:
    """The runs that bear its name but lie outside it, as those of colleagues do from before they became members."""
    return Run.objects.visible_to(user).of_project(project.name).exclude(project=project)


def strays(user: User, project: Project) -> RunQuerySet:
    """The user's own `namesakes` that can be moved, and that no other project's members would lose."""
    own = namesakes(user, project).filter(owner=user, title_block__issued=None)
    others = Project.objects.filter(pk__in=own.values("project"))
    return own.exclude(project__in=[each for each in others if not projects.is_personal(each)])


def gather(user: User, project: Project, runs: Iterable[Run]) -> None:
    for run in runs:
        with transaction.atomic():
            title_blocks.lock(run)
            move(user, run, str(project.pk))
