"""A run as JSON, for the API, the command line and the export alike. `thermoserver.api.shapes` documents the keys."""

import json
from typing import Any

from thermoserver.accounts.models import User
from thermoserver.audit.staleness import changed_sources
from thermoserver.core import blobs
from thermoserver.core.heavy import LARGEST_LIGHT
from thermoserver.core.long_json import Verbatim
from thermoserver.core.times import instant
from thermoserver.display import listed_values
from thermoserver.queue.state import progress_of
from thermoserver.review import checks
from thermoserver.runs.log import log_of
from thermoserver.runs.models import Run, RunInput


def listed(run: Run, *, brief: bool = False, verbatim: bool = False) -> dict[str, Any]:
    """With `verbatim`, what is long stands as `Verbatim`."""
    block, summary = run.title_block, run.summary
    return {
        "id": str(run.pk),
        "calculator": run.calculator,
        "version": run.version,
        "status": str(run.status),
        "title": block.title,
        "name": run.own_name("si"),
        "project": block.project,
        "project_id": run.project_id and str(run.project_id),
        "owner": run.owner.username,
        "team": run.shared_with and run.shared_with.name,
        "created": instant(run.created),
        "started": instant(run.started),
        "finished": instant(run.finished),
        **({} if brief else {"inputs": _as_sent(run.input, "typed_text", verbatim)}),
        "values": summary["values"] if summary else None,
        "percentiles": listed_values.percentiles(summary) if summary else {},
        "units": listed_values.units(run.input.description_id, summary) if summary else {},
        "warning_codes": listed_values.warning_codes(summary) if summary else [],
        "error": run.error or None,
        "input_digest": run.input_digest,
        "result_digest": run.result_digest,
        "study": _as_sent(run.input, "plan_text", verbatim),
        "parent": run.parent_id and str(run.parent_id),
        "relation": str(run.relation),
        "links": [link.to_dict() for link in run.links.all()],
        "tags": [tag.name for tag in run.tags.all()],
        "archived": block.archived,
        "checked_by": block.checked_by and block.checked_by.username,
        "checked": instant(block.checked),
        "issued_by": block.issued_by and block.issued_by.username,
        "issued": instant(block.issued),
        "superseded_by": block.superseded_by_id and str(block.superseded_by_id),
    }


def whole(run: Run, reader: User, *, verbatim: bool = False) -> dict[str, Any]:
    comments = run.entries.filter(is_comment=True).select_related("user")
    output = run.calculation
    is_long = output and output.length > LARGEST_LIGHT
    return listed(run, verbatim=verbatim) | {
        "resolved_inputs": run.input.resolved,
        "records": [
            {"id": str(use.record_id), **_fields(use, "kind", "library", "name", "version", "digest")}
            for use in run.record_uses.all()
        ],
        "changed_sources": [
            {"id": str(source.id), **_fields(source, "kind", "name", "message")}
            for source in changed_sources(reader, run)
        ],
        "packages": output and output.packages,
        "progress": progress_of(run),
        "log": [line | {"time": instant(line["time"])} for line in log_of(run)],
        "comments": [{"time": instant(c.time), "user": c.user and c.user.username, "text": c.text} for c in comments],
        "further_marks": [
            {"mark": each.mark, "user": each.user.username, "time": instant(each.time)}
            for each in run.further_marks.select_related("user")
        ],
        "sealed_team": run.team and run.team.name,
        "checks": [checks.described(check) for check in run.checks.select_related("checker", "asked_by")],
        "supersedes": [
            str(pk) for pk in Run.objects.visible_to(reader).superseded_by(run).values_list("pk", flat=True)
        ],
        "result": Verbatim(output.pieces) if output and verbatim and is_long else run.result,
    }


def _as_sent(given: RunInput, column: str, verbatim: bool) -> Any:
    short = given.short_text(column)

    def text() -> str:
        try:
            return blobs.restored(given.long_text(column) if short is None else short or "null")
        except blobs.DamagedBlobError:  # one damaged list must not make a whole page of runs fail; `verify` tells of it
            return "null"

    if verbatim and (short is None or blobs.is_shortened(short)):
        return Verbatim(lambda: [text().encode()])
    return json.loads(text())


def _fields(item: object, *names: str) -> dict[str, Any]:
    return {name: getattr(item, name) for name in names}
