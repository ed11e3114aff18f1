"""A worker's job of making a package: a sheet at a time in a typesetting process, then the attachment and signature."""

import logging
from collections.abc import Iterator
from pathlib import Path
from uuid import UUID

from django.conf import settings
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from calculators import InputError
from thermoserver.audit import staleness, verify
from thermoserver.core.blobs import DamagedBlobError
from thermoserver.core.outages import OUTAGE
from thermoserver.display.study_view import view_of
from thermoserver.package_file import attachment, document, signature
from thermoserver.packages import attached, issue, pages, server_key
from thermoserver.queue.execute import InterruptionError
from thermoserver.queue.package_endings import Signed
from thermoserver.reports.pdf import contents
from thermoserver.runs.models import Package, PackageRun, Run
from thermoserver.sandbox.messages import Failure
from thermoserver.sandbox.process import ChildDiedError
from thermoserver.sandbox.supervisor import Watcher
from thermoserver.typesetting.typesetter import Pages, Typesetter, TypesettingError

logger = logging.getLogger(__name__)

_SHARE_OF_SHEETS = 0.85
_LONGEST_MESSAGE = 200


def make(package_id: UUID, folder: Path, watch: Watcher) -> Signed | Failure:
    try:
        return _Making(Package.objects.get(pk=package_id), folder, watch).signed()
    except (InterruptionError, ChildDiedError, *OUTAGE):
        raise
    except (InputError, DamagedBlobError) as refusal:
        return Failure(error=str(refusal))
    except TypesettingError as error:
        return Failure(error=f"Typesetting failed. {error}")
    except Exception as error:
        logger.exception("The package %s could not be made.", package_id)
        return Failure(error=f"The server has a fault, which is not in your runs. {type(error).__name__}: {error}")


class _Making:
    def __init__(self, package: Package, folder: Path, watch: Watcher) -> None:
        self.package, self.folder, self.watch = package, folder, watch
        self.listed = list(package.runs.all())
        self.progress = 0.0, ""
        self.key = server_key.current()

    def signed(self) -> Signed:
        self.key.require_valid()
        bound, target = self.folder / "bound.pdf", self.folder / "signed.pdf"
        first_pages = self._typeset(bound)
        with bound.open("rb") as source, target.open("w+b") as file:
            writer = IncrementalPdfFileWriter(source)
            digests = document.page_digests(writer.prev)
            head = attached.head(self.package, self.key.signer.key, first_pages, digests)
            signature.attach(writer, attachment.pieces(head, self._attached_runs()))
            self._tell(0.99, "Signing.")
            signature.sign(writer, self.key, f"Issued by {head.issued_by}: {self.package}", file)
        return Signed(target, len(digests), head.key, self.key.certificate_text)

    def _typeset(self, target: Path) -> list[int]:
        """Returns the page on which each sheet begins."""
        self._tell(0, "The cover and the contents.")
        own = pages.OwnPages(self.package, [(each, self._run(each)) for each in self.listed], self.key.signer)
        limits = settings.HELPER_SECONDS, settings.HELPER_MEGABYTES
        with Typesetter(settings.DATA_FOLDER / "fonts", *limits, lambda: self.watch(*self.progress)) as typesetter:
            # The numbers in the contents have columns of their own, so a draft has as many pages.
            draft = typesetter.package_pages(own.front([1] * (len(self.listed) + 1), 1), self.folder / "front.pdf")
            starts, sheets = [draft.length + 1], []
            for number, listed in enumerate(self.listed):
                self._tell(_SHARE_OF_SHEETS * number / len(self.listed), f"Sheet {self._of(number)}: {listed.title}")
                sheets.append(self._sheet(typesetter, listed, own.place(starts[-1])))
                starts.append(starts[-1] + sheets[-1].length)
            self._tell(_SHARE_OF_SHEETS, "What has changed since the last revision.")
            back = typesetter.package_pages(own.back(starts[-1]), self.folder / "back.pdf")
            front = typesetter.package_pages(own.front(starts, draft.headings[pages.SUMMARY]), draft.file)
            if front.length != draft.length:
                raise TypesettingError("The contents have changed their length.")
            self._tell(_SHARE_OF_SHEETS, "Binding the pages.")
            typesetter.bind([front, *sheets, back], own.bookmarks(front.headings, starts), own.about(), target)
        return starts[:-1]

    def _sheet(self, typesetter: Typesetter, listed: PackageRun, place: dict[str, object]) -> Pages:
        package, run = self.package, self._run(listed)
        if damage := verify.damage_to(run):
            raise InputError(f"“{listed.title}” has been altered since it was stored: {'; '.join(damage)}.")
        reason = issue.why_not(package.owner, package.project, run)
        if reason or not run.title_block.issued or run.own_name(package.units) != listed.title:
            reason = reason or "Its mark of issue was withdrawn."
            raise InputError(f"“{listed.title}” has changed while the package waited. {reason}")
        view = view_of(run, package.units)
        assert view
        notices = staleness.notices(package.owner, run, package.project)
        report = contents.of_run(run, view, notices, appendix=package.appendix, package=package)
        del run, view  # a result may be large
        try:
            return typesetter.sheet(report | {"package": place}, self.folder / f"{listed.run_id}.pdf")
        except TypesettingError as error:
            raise TypesettingError(f"“{listed.title}”: {error}") from None

    def _attached_runs(self) -> Iterator[Iterator[bytes]]:
        carried: set[str] = set()
        for number, listed in enumerate(self.listed):
            self._tell(0.9 + 0.09 * number / len(self.listed), f"Attaching run {self._of(number)}.")
            yield attached.run_pieces(self._run(listed), carried)

    def _run(self, listed: PackageRun) -> Run:
        if run := Run.objects.select_related("title_block", "owner").filter(pk=listed.run_id).first():
            return run
        raise InputError(f"“{listed.title}” has been removed from the database.")

    def _of(self, number: int) -> str:
        return f"{number + 1} of {len(self.listed)}"

    def _tell(self, fraction: float, message: str) -> None:
        self.progress = fraction, message[:_LONGEST_MESSAGE]
        self.watch(*self.progress)
