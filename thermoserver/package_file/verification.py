"""Whether a package is as it was signed, and whether its runs give the same numbers here."""

import json
import logging
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import zip_longest
from typing import IO

from pyhanko.pdf_utils.reader import PdfFileReader

from calculators.messages import first_few
from thermoserver.audit.reproduction import Calculation, Finding, Verdict, reproduce
from thermoserver.package_file import attachment, document
from thermoserver.package_file.attachment import AttachedRun, Head, Listed
from thermoserver.package_file.keys import Signer
from thermoserver.package_file.signature import Signature, first_signature
from thermoserver.sandbox.supervisor import Supervisor

_MOST_PAGES_NAMED = 10

logging.getLogger("pyhanko").setLevel(logging.CRITICAL)  # the faults say what is wrong, without its tracebacks


class Code(StrEnum):
    UNREADABLE = "unreadable"
    NO_ATTACHMENT = "no_attachment"
    UNSIGNED = "unsigned"
    BROKEN_SIGNATURE = "broken_signature"
    APPENDED = "appended"
    OTHER_SIGNER = "other_signer"
    CHANGED_PAGE = "changed_page"
    CHANGED_FIGURE = "changed_figure"
    CHANGED_ATTACHMENT = "changed_attachment"


@dataclass(frozen=True)
class Fault:
    code: Code
    message: str


_DAMAGED_ATTACHMENT = Fault(Code.CHANGED_ATTACHMENT, "The attachment has been changed, and can no longer be read.")


@dataclass
class Examination:
    head: Head | None = None
    signer: Signer | None = None
    """Only if the signature holds for the bytes that it covers."""
    faults: list[Fault] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    unread: Iterator[AttachedRun] = field(default_factory=lambda: iter(()))

    @property
    def ok(self) -> bool:
        return not self.faults and all(finding.ok for finding in self.findings)


def examine(file: IO[bytes], keys: Collection[str] | None = None) -> Examination:
    """The signature, the signer and the pages. With `keys`, the signer's fingerprint must be among them."""
    try:
        reader = PdfFileReader(file, strict=False)
        pages, lines = document.page_digests(reader), document.attached_lines(reader, attachment.NAME)
    except Exception:  # the reader raises errors of many kinds
        return Examination(faults=[Fault(Code.UNREADABLE, "It is no PDF, or it is damaged or cut short.")])
    signature = first_signature(reader)
    found = Examination(signer=signature.signer if signature and signature.is_intact else None)
    if lines is None:
        found.faults.append(Fault(Code.NO_ATTACHMENT, f"It is no package, or has lost {attachment.NAME}."))
    else:
        try:
            found.head, found.unread = attachment.read(lines)
        except attachment.TooNewError:
            raise
        except Exception:
            found.faults.append(_DAMAGED_ATTACHMENT)
    if found.head:
        found.faults += _changed_pages(found.head.page_digests, pages)
    found.faults += _signature_faults(signature)
    if found.signer and keys is not None and found.signer.key not in keys:
        found.faults.append(_other_signer(found.signer, f"the key that was given, {' or '.join(sorted(keys))}"))
    elif found.signer and found.head and found.signer.key != found.head.key:
        found.faults.append(_other_signer(found.signer, f"the key that it was issued with, {found.head.key}"))
    return found


def recalculate(found: Examination, supervisor: Supervisor, tell: Callable[[Listed, Finding], None]) -> None:
    """Add a finding for each run of the contents, and `tell` it at once. The file must still be open."""
    waiting = {listed.id: listed for listed in found.head.contents} if found.head else {}
    long_lists: dict[str, str] = {}
    for run in _attached_runs(found):
        if (listed := waiting.pop(run.id, None)) is None:
            found.faults.append(Fault(Code.CHANGED_ATTACHMENT, f"The run {run.id} has been added to the attachment."))
            continue
        # Filed under what they are, so that an altered one is missed by every run that needs it.
        long_lists |= {attachment.digest_of(each): json.dumps(each) for each in run.long_lists.values()}
        found.findings.append(finding := _finding(listed, run, long_lists, supervisor))
        if finding.verdict == Verdict.DAMAGED:
            told = f"A figure has been changed in {' and '.join(finding.damage)} of “{listed.title}”."
            found.faults.append(Fault(Code.CHANGED_FIGURE, told))
        tell(listed, finding)
    for listed in waiting.values():
        told = "The contents list it, but the attachment does not hold it."
        found.findings.append(Finding(listed.id, Verdict.REMOVED, False, told))
        tell(listed, found.findings[-1])


def _attached_runs(found: Examination) -> Iterator[AttachedRun]:
    try:
        yield from found.unread
    except Exception:  # of zlib, JSON or the model
        found.faults.append(_DAMAGED_ATTACHMENT)


def _finding(listed: Listed, run: AttachedRun, long_lists: dict[str, str], supervisor: Supervisor) -> Finding:
    damage = []
    has_its_lists = all(str(each) in long_lists for each in attachment.references(run.inputs))
    if attachment.digest_of(run.inputs) != listed.input_digest or not has_its_lists:
        damage.append("the inputs")
    if attachment.digest_of(run.result) != listed.result_digest:
        damage.append("the result")
    again = None
    with suppress(LookupError, TypeError, AttributeError, ValueError):  # in a shape that no release has written
        again = None if "the inputs" in damage else _reproduced(run, long_lists, supervisor)
    if again and not damage:
        return again
    damage = damage or ["the inputs or the result"]
    altered = Finding(run.id, Verdict.DAMAGED, False, f"Altered since it was issued: {'; '.join(damage)}.", damage)
    if again and not again.ok and (change := again.largest_change):
        told = f"{altered.message} “{change.label}” stands as {change.before}, and calculating gives {change.after}."
        return replace(altered, message=told, largest_difference=again.largest_difference, largest_change=change)
    return altered


def _reproduced(run: AttachedRun, long_lists: dict[str, str], supervisor: Supervisor) -> Finding:
    name, version = str(run.inputs["calculator"]), str(run.inputs["version"])
    kept = Calculation(run.id, name, version, run.study, run.case_count, run.packages, run.result)
    given = {"defaulted": run.defaulted, "warnings": run.warnings}
    return reproduce(kept, lambda: attachment.expanded(run.inputs, long_lists) | given, supervisor)


def _changed_pages(issued: list[str], present: list[str]) -> Iterator[Fault]:
    if len(issued) != len(present):
        told = f"Pages have been added or removed: it was issued with {len(issued)}, and has {len(present)}."
        yield Fault(Code.CHANGED_PAGE, told)
    elif changed := [str(n) for n, (then, now) in enumerate(zip_longest(issued, present), 1) if then != now]:
        which = f"Pages {first_few(changed, _MOST_PAGES_NAMED)} have" if changed[1:] else f"Page {changed[0]} has"
        yield Fault(Code.CHANGED_PAGE, f"{which} been changed since it was issued.")


def _signature_faults(signature: Signature | None) -> Iterator[Fault]:
    if signature is None:
        yield Fault(Code.UNSIGNED, "It has no signature.")
    elif not signature.is_intact:
        yield Fault(Code.BROKEN_SIGNATURE, "The signature does not hold: the file has been altered or saved anew.")
    elif not signature.covers_all:
        yield Fault(Code.APPENDED, "Something has been appended after the signature, which does not cover it.")


def _other_signer(signer: Signer, wanted: str) -> Fault:
    return Fault(Code.OTHER_SIGNER, f"It has another signer: the key {signer.key} signed it, and not {wanted}.")
