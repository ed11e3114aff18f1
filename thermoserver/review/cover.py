"""Changing what stands beside a run. Each change goes into its log."""

from uuid import UUID

from django.db import transaction
from pydantic import Field, StrictBool

from calculators import InputError, Inputs
from calculators.records.base import Name
from thermoserver.accounts.models import User
from thermoserver.review import checks, filing, issuing
from thermoserver.runs import access, title_blocks
from thermoserver.runs.models import OPEN, Run, Status, Tag, TitleBlock
from thermoserver.runs.submit import Tags


class CoverChange(Inputs):
    """What is left out stays as it is."""

    title: Name = ""
    project: Name = Field("", description="A name or an id. Empty for none.")
    team: Name | None = Field(None, description="The team that may see it, or null. For its owner or a manager.")
    tags: Tags = Field(default_factory=list)
    archived: StrictBool = Field(False, description="Left out of lists, unless they ask for it.")
    checked: StrictBool = Field(False, description="Checked by the caller.")
    issued: StrictBool = Field(False, description="Issued by the caller.")
    superseded_by: UUID | None = Field(None, description="The id of the run that replaces it.")


@transaction.atomic
def change(user: User, run: Run, wanted: CoverChange) -> None:
    """In an order that lets one request withdraw the issue and retitle, or retitle, check and issue."""
    title_blocks.lock(run)
    given = wanted.model_fields_set
    if given - {"checked", "issued"}:
        access.require_editor(user, run)
    if "issued" in given and not wanted.issued:
        issuing.take_back(user, run)
    if "superseded_by" in given:
        _supersede(user, run, wanted.superseded_by)
    _describe(user, run, wanted)
    if "team" in given:  # before a move, by which a manager may give the run out of their hands
        filing.share(user, run, wanted.team)
    if "project" in given:
        filing.move(user, run, wanted.project)
    if wanted.checked:
        checks.answer(user, run, checks.CheckAnswer(verdict="accepted"))
    elif "checked" in given:
        checks.take_back(user, run)
    if wanted.issued and not title_blocks.has_marked(user, run, "issued"):
        issuing.issue(user, run)
    run.refresh_from_db()


def _describe(user: User, run: Run, wanted: CoverChange) -> None:
    block, given = run.title_block, wanted.model_fields_set
    if "title" in given and wanted.title != block.title:
        filing.require_not_issued(run, "title")
        title_blocks.log(user, run, f"Changed the title from {block.title!r} to {wanted.title!r}.")
        block.title = wanted.title
    if "tags" in given and set(run.tags.values_list("name", flat=True)) != (tags := set(wanted.tags)):
        run.tags.all().delete()
        Tag.objects.bulk_create(Tag(run=run, name=name) for name in tags)
        title_blocks.log(user, run, f"Set the tags to: {', '.join(sorted(tags)) or 'none'}.")
    if "archived" in given and wanted.archived != block.archived:
        title_blocks.log(user, run, "Archived." if wanted.archived else "Taken out of the archive.")
        block.archived = wanted.archived
    block.save()


def _supersede(user: User, run: Run, successor: UUID | None) -> None:
    block = run.title_block
    if successor == block.superseded_by_id:
        return
    if successor:
        # So that it neither ends, nor is superseded the other way round, meanwhile.
        list(Run.objects.filter(pk__in=[block.pk, successor]).order_by("pk").select_for_update(no_key=True))
        status = Run.objects.visible_to(user).filter(pk=successor).values_list("status", flat=True).first()
        if status is None:
            raise InputError("There is no such run.", "superseded_by")
        if status not in (*OPEN, Status.SUCCEEDED):
            raise InputError(f"That run is {status}, so it has no result with which to replace this.", "superseded_by")
    later, seen = successor, {block.pk}
    while later:
        if later in seen:
            raise InputError("A run cannot be superseded by itself, or by one that it supersedes.", "superseded_by")
        seen.add(later)
        later = TitleBlock.objects.get(pk=later).superseded_by_id
    block.superseded_by_id = successor
    block.save()
    title_blocks.log(user, run, f"Marked as superseded by {successor}." if successor else "No longer superseded.")
