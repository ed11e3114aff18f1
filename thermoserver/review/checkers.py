"""Who is left to check a run or a coming re-run, and what is left for a checker."""

from collections.abc import Iterable, Iterator

from thermoserver.accounts.models import User
from thermoserver.projects import access as projects
from thermoserver.review import checks
from thermoserver.runs import access
from thermoserver.runs.models import Relation, Run, Status, Verdict

_ANSWERS = (Verdict.ACCEPTED, Verdict.REJECTED)
_MOST_EXAMINED = 20


def why_nobody(run: Run) -> str:
    """For a run that nobody can be asked to check. Empty if it merely lacks a second person."""
    if not (run.project and access.needs_independent_check(run)):
        return ""
    giver = User.objects.get(pk=access.first_author(run))
    if giver == run.owner or giver not in projects.people(run.project):
        return ""
    told = f"Its project demands an independent check, but {run.owner} is its author, and {giver} gave its inputs."
    if not projects.may(giver, projects.Role.ENGINEER, run.project):
        return told
    told += f" If {giver} re-runs it with today's records, {run.owner} can check that."
    if run.outgoing_links.exists():
        told += " Supersede it by that re-run before doing the same with the runs that it feeds."
    return told


def warnings_before_rerunning(user: User, runs: Iterable[Run]) -> Iterator[str]:
    """For each project in which all who could check `user`'s re-runs of `runs` would be barred as their authors."""
    strict = projects.joined(user, projects.Role.ENGINEER).filter(independent_check=True).in_bulk()
    wanted = [run for run in runs if run.project_id in strict]
    for project in (strict[each] for each in dict.fromkeys(run.project_id for run in wanted)):
        if len(others := [person for person in projects.people(project) if person != user]) != 1:
            continue
        [other] = others
        if count := sum(run.project_id == project.pk and access.first_author(run) == other.pk for run in wanted):
            may_rerun = projects.may(other, projects.Role.ENGINEER, project)
            advice = f"Leave it to {other}, so that you can check, or add a member." if may_rerun else "Add a member."
            what = "the re-run" if len(wanted) == 1 else f"{count} of the re-runs"
            yield (
                f"Nobody in “{project.name}” could check {what}: "
                f"you would be the author, and {other} gave the inputs. {advice}"
            )


def next_to_check(user: User, run: Run) -> Run | None:
    """Once `user` has answered for `run`: another that they were asked about, or its project's oldest unchecked."""
    if not run.checks.filter(checker=user, verdict__in=_ANSWERS).exists():
        return None
    if asked := checks.waiting(user).filter(checker=user, run__status=Status.SUCCEEDED).exclude(run=run).last():
        return asked.run
    if not (run.project and access.needs_independent_check(run)):
        return None
    current = Run.objects.visible_to(user).archived(False).filter(project=run.project, status=Status.SUCCEEDED)
    rerun = current.filter(relation=Relation.CURRENT).values("parent")
    unchecked = current.filter(title_block__superseded_by=None, title_block__checked=None).exclude(pk__in=rerun)
    oldest = unchecked.exclude(owner=user).exclude(checks__verdict=Verdict.REJECTED).order_by("created")
    return next((each for each in oldest[:_MOST_EXAMINED] if not access.why_not_check(user, each)), None)
