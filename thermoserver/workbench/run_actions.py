"""What the buttons of a run's page do."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest

from thermoserver.accounts.signed_in import member
from thermoserver.audit import cases, rerun, verify
from thermoserver.core.errors import ConflictError
from thermoserver.core.seen import seen_in
from thermoserver.display.trail import finding_text
from thermoserver.queue import endings
from thermoserver.review import cover
from thermoserver.runs import submit, title_blocks
from thermoserver.runs.models import Run, TitleBlock

_MARKS = ("checked", "issued", "archived")


def act(request: HttpRequest, run: Run) -> Run:
    """Returns the run to show next."""
    user, posted = member(request), request.POST
    action = next((name for name in ("case", "successor") if name in posted), posted.get("do", ""))
    match action:
        case "cancel":
            endings.cancel(run, user)
        case "rerun-original":
            return submit.accept(user, rerun.with_original_records(user, run))
        case "rerun-current":
            return submit.accept(user, rerun.with_current_records(user, run))
        case "case" if posted.get("case", "").isdecimal():
            return cases.open_case(user, run, int(posted["case"][:9]))
        case "successor" if "successor" in posted:
            _change(request, run, {"superseded_by": posted["successor"] or None}, watched="superseded_by_id")
        case "verify":
            finding = verify.for_request(run, user)
            (messages.success if finding.ok else messages.error)(request, finding_text(run, finding))
        case "comment":
            title_blocks.comment(user, run, title_blocks.CommentRequest.parse({"text": posted.get("text", "")}))
        case mark if (name := mark.removeprefix("not-")) in _MARKS:
            watched = None if name == "archived" else "superseded_by_id" if mark == name else name
            _change(request, run, {name: mark == name}, watched)
        case _:
            raise Http404
    return run


@contextmanager
def title_block_locked(run: Run) -> Iterator[None]:
    """Within it, `run` has the title block that is stored, and nobody else changes that."""
    with transaction.atomic():
        TitleBlock.objects.select_for_update().get(run=run)
        run.refresh_from_db()
        yield


def marks(run: Run) -> dict[str, str]:
    """What its page sends back as seen."""
    return {name: str(getattr(run.title_block, name) or "") for name in ("checked", "issued", "superseded_by_id")}


def _change(request: HttpRequest, run: Run, wanted: dict[str, object], watched: str | None) -> None:
    """Nobody withdraws a mark or a successor that they have not seen, or signs a run that they think is current."""
    with title_block_locked(run):
        now = marks(run)
        if watched and now[watched] not in ("", (seen_in(request.POST) or now).get(watched)):
            raise ConflictError("Someone has changed this run's marks in the meantime, so nothing was done.")
        cover.change(member(request), run, cover.CoverChange.parse(wanted))
