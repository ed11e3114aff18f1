"""The check and the package of an example. No file names the checker, so none can speak for a colleague."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.contrib.auth.hashers import make_password
from django.db import transaction

from calculators import InputError
from calculators.errors import quoted
from thermoserver.accounts.models import User
from thermoserver.packages import issue
from thermoserver.projects import members
from thermoserver.projects.models import Event, Member, Project
from thermoserver.queue import package_endings
from thermoserver.queue.foreground import make_package_now
from thermoserver.review import checks, issuing
from thermoserver.review.examples import CHECKER
from thermoserver.runs import title_blocks
from thermoserver.runs.models import Package, Run, Status
from thermoserver.sandbox.supervisor import Watcher

_REASON = "An illustration, not for construction. No person has checked it."
_NAME = "no person"
"""Reports print it wherever they name the checker."""
_ACCEPTED = checks.CheckAnswer(verdict="accepted", reason="An example: no person has checked this.")


def issued(project: Project) -> Package | None:
    return Package.objects.filter(project=project, status=Status.SUCCEEDED).first()


def add_checker(user: User, project: Project) -> None:
    """That membership, which nobody can give by hand, marks a project as made for an example."""
    with _acting_checker():
        members.set_member(user, project, members.ProjectMemberRequest.parse({"user": CHECKER}))


def has_checker(project: Project) -> bool:
    return Member.objects.filter(project=project, user__username=CHECKER).exists()


def was_made_as_one(project: Project) -> bool:
    """Also if a manager has since removed the checker, which the project's log tells."""
    return has_checker(project) or Event.objects.filter(project=project, text=f"Removed {CHECKER}.").exists()


def check(runs: Sequence[Run]) -> None:
    with _acting_checker() as checker:
        for run in runs:
            has_answer = title_blocks.has_marked(checker, run, "checked") or issuing.standing_rejection(run)
            if not (has_answer or issuing.is_checked(run)):
                checks.answer(checker, run, _ACCEPTED)


@contextmanager
def _acting_checker() -> Iterator[User]:
    """The account is active only within this transaction, so nobody can ever sign in or act as it."""
    with transaction.atomic():
        defaults = {"is_active": False, "password": make_password(None), "first_name": _NAME}
        checker, _ = User.objects.get_or_create(username=CHECKER, defaults=defaults)
        if checker.is_active or checker.has_usable_password() or checker.last_login:
            raise InputError(f"Somebody uses the account {quoted(CHECKER)}, so it cannot check an example. Rename it.")
        _set_active(checker, True)
        yield checker
        _set_active(checker, False)


def make_package(user: User, project: Project, runs: Sequence[Run], watch: Watcher | None = None) -> Package:
    """Its first revision. Call within `load.alone`."""
    for left in Package.objects.standing().filter(project=project, owner=user):
        if left.is_open:
            package_endings.cancel(left, user)
    asked = issue.PackageRequest.parse({"runs": [run.pk for run in runs], "reason": _REASON})
    package = make_package_now(lambda: issue.issue(user, project, asked), watch)
    if package.status != Status.SUCCEEDED:
        raise InputError(f"Nothing was issued. {package.error}")
    return package


def _set_active(user: User, is_active: bool) -> None:
    user.is_active = is_active
    user.save(update_fields=["is_active"])
