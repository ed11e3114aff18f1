"""What the buttons of a run's page do."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest

from thermoserver.accounts.signed_in import member
from thermoserver.audit import cases, rerun, verify
from thermoserver.core.errors import ConflictError
from thermoserver.core.seen import seen_in
from thermoserver.display.trail import finding_text
from thermoserver.queue import endings
from thermoserver.review import checks, cover, issuing
from thermoserver.runs import submit, title_blocks
from thermoserver.runs.models import Run

_MARKS = ("checked", "issued", "archived")
_WATCHED_BY_SIGNERS = ("superseded_by_id", "rejection")


def act(request: HttpRequest, run: Run) -> Run:
    """Returns the run to show next."""
    user, posted = member(request), request.POST
    action = next(
        (name for name in ("case", "successor", "team", "verdict", "end_request") if name in posted),
        posted.get("do", ""),
    )
    match action:
        case "cancel":
            with suppress(ConflictError):  # it has ended meanwhile, as its page will show
                endings.cancel_or_refuse(run, user)
        case "rerun-original" | "rerun-current":
            records: rerun.Records = "original" if action == "rerun-original" else "current"
            return submit.accept(user, rerun.with_records(user, run, records))
        case "case" if posted.get("case", "").isdecimal():
            return cases.open_case(user, run, int(posted["case"][:9]))
        case "successor" if "successor" in posted:
            _change(request, run, {"superseded_by": posted["successor"] or None}, "superseded_by_id")
        case "team" if "team" in posted:
            _change(request, run, {"team": posted["team"]}, "shared_with_id")
        case "ask":
            checks.ask(user, run, checks.CheckRequest.parse({key: posted.get(key, "") for key in ("checker", "note")}))
        case "end_request" if "end_request" in posted:
            checks.cancel(user, run, posted["end_request"])
        case "verdict":
            answer = checks.CheckAnswer.parse({key: posted.get(key, "") for key in ("verdict", "reason")})
            with _as_seen(request, run, *_WATCHED_BY_SIGNERS):
                checks.answer(user, run, answer)
        case "verify":
            finding = verify.for_request(run, user)
            (messages.success if finding.ok else messages.error)(request, finding_text(run, finding))
        case "comment":
            title_blocks.comment(user, run, title_blocks.CommentRequest.parse({"text": posted.get("text", "")}))
        case mark if (name := mark.removeprefix("not-")) in _MARKS:
            watched = () if name == "archived" else _WATCHED_BY_SIGNERS if mark == name else (name,)
            _change(request, run, {name: mark == name}, *watched)
        case _:
            raise Http404
    return run


@contextmanager
def title_block_locked(run: Run) -> Iterator[None]:
    """Within it, `run` has the title block that is stored, and nobody else changes that."""
    with transaction.atomic():
        title_blocks.lock(run)
        yield


def marks(run: Run) -> dict[str, str]:
    """What its page sends back as seen."""
    seen = {name: getattr(run.title_block, name) for name in ("checked", "issued", "superseded_by_id")}
    rejection = issuing.standing_rejection(run)
    seen |= {"shared_with_id": run.shared_with_id, "rejection": rejection and rejection.pk}
    return {name: str(value or "") for name, value in seen.items()}


def _change(request: HttpRequest, run: Run, wanted: dict[str, object], *watched: str) -> None:
    with _as_seen(request, run, *watched):
        cover.change(member(request), run, cover.CoverChange.parse(wanted))


@contextmanager
def _as_seen(request: HttpRequest, run: Run, *watched: str) -> Iterator[None]:
    """Nobody undoes a mark, a successor or a sharing that they have not seen, or signs a run that they think holds."""
    with title_block_locked(run):
        now = marks(run)
        if any(now[name] not in ("", (seen_in(request.POST) or now).get(name)) for name in watched):
            raise ConflictError("Someone has changed this run's marks in the meantime, so nothing was done.")
        yield
