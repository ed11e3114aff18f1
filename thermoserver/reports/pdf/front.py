"""What stands above a report's answer: whose it is, who signed it, and whether it still holds."""

from collections.abc import Iterator
from typing import Any

from thermoserver.accounts import letterheads
from thermoserver.accounts.models import Letterhead, User
from thermoserver.display.run import name_of, own_check, person, when
from thermoserver.reports.pdf import blocks
from thermoserver.reports.pdf.blocks import Block, Cell
from thermoserver.review.issuing import rejected_sources, standing_rejection
from thermoserver.runs.models import Package, Run
from thermoserver.runs.title_blocks import number_and_client

_LONGEST_IN_THE_MARGIN = 70


def head(run: Run, units: str, outdated: list[str], package: Package | None = None) -> dict[str, Any]:
    """A sheet of a `package` names its project as the cover does."""
    plugin, block = run.input.plugin, run.title_block
    title = run.own_name(units) if block.issued else name_of(run, units)
    project = package.cover if package else {"name": block.project, **number_and_client(run)}
    kind = plugin["title"] + (", study" if run.study else "")
    team = run.team or (run.project.team if run.project else None)
    return {
        "title": title,
        "subtitle": f"{kind}. {plugin['summary']}",
        "running_title": " · ".join(
            blocks.cut(part, _LONGEST_IN_THE_MARGIN) for part in (project.get("number"), project["name"], title) if part
        ),
        "author": person(run.owner),
        "id": str(run.pk),
        "digest": run.result_digest,
        "stamp": "SUPERSEDED" if block.superseded_by_id else "OUT OF DATE" if outdated else "",
        "letterhead": letterhead(letterheads.for_work_of(run.owner, team)),
        "title_block": list(_title_block(run, project)),
    }


def alerts(run: Run, outdated: list[str], reader: User | None, package: Package | None) -> Iterator[Block]:
    if successor := run.title_block.superseded_by:
        # Its title is left out, since the reader may have no right to see it.
        told = f"Use the calculation of {when(successor.created)} instead: run {successor.pk}."
        yield blocks.notice("bad", "This calculation has been superseded.", told)
    if rejection := standing_rejection(run):
        # The reason is for its author, and a report leaves the office.
        yield blocks.notice("bad", "This calculation was rejected in its check.", f"By {person(rejection.checker)}.")
    if rejected := rejected_sources(reader, run, package):
        lead = "This calculation rests on one that does not hold."
        yield blocks.notice("bad", lead, "Settle that before relying on it.", rejected)
    if outdated:
        lead = "A source has been corrected since this was calculated."
        yield blocks.notice("bad", lead, "Calculate it again before relying on it.", outdated)


def letterhead(found: Letterhead | None) -> dict[str, Any]:
    if found is None:
        return {"logo": None, "lines": []}
    return {"logo": letterheads.described(found)["logo"], "lines": found.address.splitlines() or [found.team.name]}


def _title_block(run: Run, project: dict[str, str]) -> Iterator[dict[str, Any]]:
    block, further = run.title_block, list(run.further_marks.select_related("user"))
    if project["name"]:
        label, client = f"Project {project.get('number', '')}".strip(), project.get("client")
        entry = {"text": project["name"], "strong": True, "under": f"Client: {client}" if client else ""}
        yield {"label": label, "share": 1.3, "entries": [entry]}
    yield {"label": "Made", "share": 1, "entries": [_signed(run.owner, run.created)]}
    for mark, user, time in (("checked", block.checked_by, block.checked), ("issued", block.issued_by, block.issued)):
        entries = [_signed(user, time, own_check(run, mark, user))] if time else []
        entries += [
            _signed(each.user, each.time, own_check(run, mark, each.user)) for each in further if each.mark == mark
        ]
        yield {"label": mark.capitalize(), "share": 1, "entries": entries or [f"not {mark}"]}


def _signed(user: Any, time: Any, remark: str = "") -> Cell:
    return {"text": f"by {person(user)}", "under": f"{when(time)}\n{remark}".strip()}
