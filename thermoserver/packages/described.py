"""A package as the API and the commands give it."""

from typing import Any

from thermoserver.queue.state import progress_of
from thermoserver.runs.models import Package

_COLUMNS = ("title", "revision", "reason", "status", "error", "created", "started", "finished", "units", "appendix")
_OF_THE_PDF = ("page_count", "size", "digest", "key")


def as_json(package: Package) -> dict[str, Any]:
    listed = list(package.runs.all())
    return {
        "id": str(package.pk),
        "project": package.cover["name"],
        "project_id": str(package.project_id),
        "issued_by": package.owner.username,
        **{name: getattr(package, name) for name in _COLUMNS},
        "progress": progress_of(package),
        "runs": [str(each.run_id) for each in listed],
        "contents": [
            {"id": str(e.run_id), "title": e.title, "input_digest": e.input_digest, "result_digest": e.result_digest}
            for e in listed
        ],
        **{name: getattr(package, name) or None for name in _OF_THE_PDF},
    }
