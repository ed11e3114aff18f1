"""The marks, comments and log that stand beside a run. `thermoserver.review` has the rules for giving a mark."""

from datetime import datetime
from typing import Annotated, Literal
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.utils import timezone
from pydantic import StringConstraints

from calculators import Inputs
from calculators.inputs import Text
from thermoserver.accounts.models import User
from thermoserver.runs.models import Entry, FurtherMark, Run, TitleBlock

Mark = Literal["checked", "issued"]


class CommentRequest(Inputs):
    text: Annotated[Text, StringConstraints(min_length=1, max_length=20_000, pattern=r"\S")]


def lock(run: Run) -> None:
    """Until the transaction ends. `run` then has today's title block, project and team."""
    block = TitleBlock.objects.select_for_update().get(run=run)
    run.refresh_from_db()
    run.title_block = block


def log(user: User, run: Run, text: str) -> None:
    Entry.objects.create(run=run, user=user, text=text.strip())


def comment(user: User, run: Run, request: CommentRequest) -> Entry:
    return Entry.objects.create(run=run, user=user, is_comment=True, text=request.text.strip())


def marks_of(run: Run) -> list[tuple[str, User, datetime]]:
    """Who has checked and issued it, and when."""
    block = run.title_block
    first = [(mark, getattr(block, f"{mark}_by"), getattr(block, mark)) for mark in ("checked", "issued")]
    further = [(each.mark, each.user, each.time) for each in run.further_marks.select_related("user")]
    return sorted((each for each in (*first, *further) if each[1]), key=lambda each: each[0])


def number_and_client(run: Run) -> dict[str, str]:
    """Of its project: today's, or those that it was issued with."""
    if run.title_block.issued:
        return run.title_block.issued_for or {}
    return {"number": run.project.number, "client": run.project.client} if run.project else {}


def withdraw_as_successor(run_id: UUID) -> None:
    """For a run that has just ended without a result."""
    blocks = TitleBlock.objects.filter(superseded_by=run_id)
    if earlier := list(blocks.values_list("run", flat=True)):
        blocks.update(superseded_by=None)
        text = f"No longer superseded, as {run_id} has ended without a result."
        Entry.objects.bulk_create(Entry(run_id=each, text=text) for each in earlier)


def has_marked(user: User, run: Run, which: Mark) -> bool:
    is_first = getattr(run.title_block, f"{which}_by_id") == user.pk
    return is_first or run.further_marks.filter(mark=which, user=user).exists()


def mark(user: User, run: Run, which: Mark, remark: str = "") -> None:
    """Call under `lock`."""
    if has_marked(user, run, which):
        return
    block = run.title_block
    if getattr(block, which):
        FurtherMark.objects.create(run=run, mark=which, user=user)
    else:
        setattr(block, f"{which}_by", user)
        if which == "issued":
            block.issued_for = number_and_client(run)
        setattr(block, which, timezone.now())
        block.save()
    log(user, run, f"Marked as {which}. {remark}")


def withdraw(user: User, run: Run, which: Mark) -> list[User]:
    """One's own mark. An administrator who has none withdraws all. Call under `lock`. Returns whose they were."""
    block = run.title_block
    holder, further = getattr(block, f"{which}_by"), run.further_marks.filter(mark=which)
    if holder is None:
        return []
    everybody = [holder, *(each.user for each in further)]
    if user not in everybody and not user.is_superuser:
        raise PermissionDenied(f"It was {which} by {holder}, and only they or an administrator can withdraw that.")
    withdrawn = [user] if user in everybody else everybody
    further.filter(user__in=withdrawn).delete()
    if holder in withdrawn:
        heir = further.first()
        setattr(block, f"{which}_by", heir and heir.user)
        setattr(block, which, heir and heir.time)
        block.save()
        if heir:
            heir.delete()
    for each in withdrawn:
        log(user, run, f"Withdrew the mark '{which} by {each}'.")
    return withdrawn
