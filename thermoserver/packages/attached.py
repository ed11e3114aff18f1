"""What a package's attachment says of it and of its runs, from the stored rows."""

import json
from collections.abc import Iterator
from functools import partial
from importlib.metadata import version

from thermoserver.core import blobs, long_json
from thermoserver.core.long_json import Verbatim
from thermoserver.display.run import person
from thermoserver.package_file import attachment
from thermoserver.packages import issue
from thermoserver.runs import title_blocks
from thermoserver.runs.models import Package, PackageRun, Run

_OF_A_RECORD = ("record_id", "kind", "library", "name", "version", "digest")


def head(package: Package, key: str, first_pages: list[int], page_digests: list[str]) -> attachment.Head:
    previous = issue.last_before(package)
    return attachment.Head(
        release=version("thermoserver"),
        id=str(package.pk),
        title=package.title,
        revision=package.revision,
        reason=package.reason,
        project={"id": str(package.project_id), **package.cover},
        issued=package.created.isoformat(),
        issued_by=person(package.owner),
        key=key,
        previous=previous and str(previous.pk),
        contents=[_listed(*each) for each in zip(package.runs.all(), first_pages, strict=True)],
        page_digests=page_digests,
    )


def _listed(run: PackageRun, page: int) -> attachment.Listed:
    digests = {name: getattr(run, name) for name in PackageRun.DIGESTS}
    return attachment.Listed(id=str(run.run_id), title=run.title, page=page, **digests)


def run_pieces(run: Run, carried: set[str]) -> Iterator[bytes]:
    """The JSON of an `AttachedRun`, and more for its readers. `carried` has the long lists of the earlier runs."""
    given, output, canonical = run.input, run.calculation, run.input.canonical
    assert output and run.finished
    needed = [each for each in dict.fromkeys(attachment.references(json.loads(canonical))) if each not in carried]
    carried.update(needed)
    marks = [{"mark": mark, "by": person(by), "time": at.isoformat()} for mark, by, at in title_blocks.marks_of(run)]
    return long_json.pieces(
        {
            "id": str(run.pk),
            "author": person(run.owner),
            "created": run.created.isoformat(),
            "marks": marks,
            "study": run.study,
            "case_count": run.case_count,
            "packages": output.packages,
            "records": [use | {"record_id": str(use["record_id"])} for use in run.record_uses.values(*_OF_A_RECORD)],
            "links": [link.to_dict() for link in run.links.all()],
            "defaulted": given.defaulted,
            "warnings": given.warnings,
            "long_lists": {digest: Verbatim(partial(_long_list, digest)) for digest in needed},
            "inputs": Verbatim(lambda: [canonical.encode()]),
            "result": Verbatim(lambda: [output.plain_text.encode()] if output.plain_text else output.pieces()),
        }
    )


def _long_list(digest: str) -> list[bytes]:
    return [blobs.text_of(digest).encode()]
