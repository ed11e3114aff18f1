"""Asking for a check, and giving it."""

from typing import Annotated, Any, Literal

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from pydantic import Field, StringConstraints

from calculators import InputError, Inputs
from calculators.errors import quoted
from calculators.inputs import Text
from calculators.records.base import Name
from thermoserver.accounts.membership import named
from thermoserver.accounts.models import User
from thermoserver.core.times import instant
from thermoserver.projects import access as projects
from thermoserver.runs import access, title_blocks
from thermoserver.runs.models import OPEN, Check, Run, Status, Verdict

LONGEST_REMARK = 2000
Remark = Annotated[Text, StringConstraints(max_length=LONGEST_REMARK, strip_whitespace=True)]


class CheckRequest(Inputs):
    checker: Name = Field(description="The user name of a member of the run's project or team.")
    note: Remark = Field("", description="What the checker should know.")


class CheckAnswer(Inputs):
    verdict: Literal["accepted", "rejected"]
    reason: Remark = Field("", description="A rejection needs one.")


def candidates(run: Run) -> list[User]:
    """Those who can be asked: its project's people and, unless that demands an independent check, its team."""
    people = set(projects.people(run.project)) if run.project else set()
    if run.shared_with_id and not access.needs_independent_check(run):
        people |= set(User.objects.filter(groups=run.shared_with_id, is_active=True))
    barred = access.authors(run) if access.needs_independent_check(run) else {run.owner_id}
    return sorted((each for each in people if each.pk not in barred), key=lambda user: user.username)


def waiting(user: User) -> QuerySet[Check]:
    """The open requests about runs that `user` can see, and that are still worth checking."""
    runs = Run.objects.visible_to(user).filter(status__in=(*OPEN, Status.SUCCEEDED), title_block__superseded_by=None)
    asked = Check.objects.filter(verdict=Verdict.WAITING)
    shown = asked.filter(Exists(runs.filter(pk=OuterRef("run"))))
    return shown.select_related("checker", "asked_by").prefetch_related("run__title_block", "run__owner").reverse()


def described(check: Check) -> dict[str, Any]:
    return {
        "checker": check.checker.username,
        "asked_by": check.asked_by and check.asked_by.username,
        "asked": instant(check.asked) if check.asked_by else None,
        "note": check.note,
        "verdict": str(check.verdict),
        "reason": check.reason,
        "answered": instant(check.answered),
    }


def with_its_run(check: Check) -> dict[str, Any]:
    return {"run": str(check.run_id), "title": str(check.run), **described(check)}


@transaction.atomic
def ask(user: User, run: Run, request: CheckRequest) -> None:
    title_blocks.lock(run)
    if not (user == run.owner or access.may_sign(user, run)):
        raise PermissionDenied("Only its author, or an engineer or manager of its project, may ask for a check.")
    if run.status not in (*OPEN, Status.SUCCEEDED):
        raise InputError("Only a run with a result can be checked.")
    if run.title_block.superseded_by_id:
        raise InputError("It is superseded. Ask for a check of the run that replaces it.")
    checker = _among(candidates(run), request.checker)
    if title_blocks.has_marked(checker, run, "checked"):
        raise InputError(f"{checker} has already checked it.", "checker")
    defaults = {"asked_by": user, "note": request.note}
    if run.checks.get_or_create(checker=checker, verdict=Verdict.WAITING, defaults=defaults)[1]:
        title_blocks.log(user, run, f"Asked {checker} for a check. {request.note}")


@transaction.atomic
def cancel(user: User, run: Run, checker: str) -> None:
    """Take a request back or, as the checker, decline it."""
    title_blocks.lock(run)
    asked = run.checks.filter(verdict=Verdict.WAITING)
    check = asked.get(checker=_among([each.checker for each in asked], checker, "has no open request to check it"))
    if user not in (check.asked_by, check.checker) and not access.may_share(user, run):
        raise PermissionDenied("Only the run's author, a manager, or the two whom it concerns may end a request.")
    _close(check, Verdict.WITHDRAWN)
    title_blocks.log(user, run, f"Ended the request that {check.checker} check it.")


@transaction.atomic
def answer(user: User, run: Run, given: CheckAnswer) -> None:
    title_blocks.lock(run)
    if refusal := access.why_not_check(user, run):
        raise PermissionDenied(refusal)
    if run.status != Status.SUCCEEDED:
        raise InputError("Only a run with a result can be checked.", "checked")
    has_checked = title_blocks.has_marked(user, run, "checked")
    if given.verdict == Verdict.REJECTED:
        if not given.reason:
            raise InputError("Say why it is rejected, so that its author can mend it.", "reason")
        if has_checked:
            title_blocks.withdraw(user, run, "checked")
        title_blocks.log(user, run, f"Rejected it: {given.reason}")
    elif not has_checked:
        title_blocks.mark(user, run, "checked", given.reason)
    elif run.checks.filter(verdict=Verdict.REJECTED).exists() or given.reason:
        title_blocks.log(user, run, f"Accepted it again. {given.reason}")
    else:
        return
    check = run.checks.filter(checker=user, verdict=Verdict.WAITING).first() or Check(run=run, checker=user)
    _close(check, Verdict(given.verdict), given.reason)


def take_back(user: User, run: Run) -> None:
    """Withdraw the mark, and with it the acceptance that gave it. Call under `title_blocks.lock`."""
    for checker in title_blocks.withdraw(user, run, "checked"):
        run.checks.filter(checker=checker, verdict=Verdict.ACCEPTED).update(verdict=Verdict.WITHDRAWN)


def _among(people: list[User], name: str, fault: str = "cannot be asked to check it") -> User:
    try:
        found: User = named(User.objects.filter(pk__in=[each.pk for each in people]), "username", name, "checker")
    except InputError:
        choices = f"Choose from: {', '.join(each.username for each in people[:20])}." if people else ""
        advice = choices or "A checker belongs to the run's project or team, and is not its author."
        raise InputError(f"{quoted(name)} {fault}. {advice}", "checker") from None
    return found


def _close(check: Check, verdict: Verdict, reason: str = "") -> None:
    check.verdict, check.reason, check.answered = verdict, reason, timezone.now()
    check.save()
