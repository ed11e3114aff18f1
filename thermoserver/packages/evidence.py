"""Holds the stored runs against what was signed. Who can write to the database can recompute digests, but not sign."""

import hashlib
import tempfile
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import IO, NamedTuple

from thermoserver.audit.reproduction import Finding, Verdict
from thermoserver.package_file.attachment import Head, Listed
from thermoserver.packages import server_key
from thermoserver.runs.models import Package, PackageRun, Run, Status

_STRANGE_SIGNER = (
    "It has another signer, so it may have been altered and signed anew. "
    "If that key was yours, put its certificate into former-keys/ in the data folder."
)


class Report(NamedTuple):
    """On one package."""

    package: str
    ok: bool
    message: str


class Evidence:
    def __init__(self, keys: Collection[str] | None) -> None:
        """With `keys`, only they may have signed. Otherwise only the server's own may, if it has any."""
        self._keys, self._known = keys, server_key.known()
        self._issued: dict[str, list[tuple[Head, Listed]]] = defaultdict(list)

    def add_stored(self, package: Package) -> Report:
        with tempfile.TemporaryFile() as file:
            file.writelines(package.pdf())
            file.seek(0)
            is_same = (
                hashlib.file_digest(file, "sha256").hexdigest() == package.digest and package.status == Status.SUCCEEDED
            )
            faults, head, remark = self._read(file)
        if not faults and not (is_same and head and _is_row_of(head, package)):
            faults.append("Its row in the database is not that of its signed PDF.")
        return _report(str(package.pk), str(package), faults, remark)

    def add_file(self, name: str, file: IO[bytes]) -> Report:
        """A copy that was kept elsewhere, which also shows a package that was removed together with its runs."""
        faults, head, remark = self._read(file)
        if head and not faults and not Package.objects.filter(pk=head.id).exists():
            faults.append("The database does not have this package.")
        return _report(head.id if head else name, name, faults, remark)

    def of(self, finding: Finding) -> Finding:
        """`finding` itself, unless a package has the run otherwise."""
        stored = Run.objects.values_list(*PackageRun.DIGESTS).get(pk=finding.run)
        others = [head for head, listed in self._issued.get(finding.run, ()) if _digests(listed) != stored]
        if not others:
            return finding
        damage = [*finding.damage, f"it is not what was signed in {_named(others)}"]
        told = f"Altered since it was issued: {'; '.join(damage)}."
        return replace(finding, verdict=Verdict.DAMAGED, ok=False, message=told, damage=damage)

    def removed(self) -> list[Finding]:
        return [
            Finding(run, Verdict.REMOVED, False, _removal(issues))
            for run, issues in self._issued.items()
            if not Run.objects.filter(pk=run).exists()
        ]

    def _read(self, file: IO[bytes]) -> tuple[list[str], Head | None, str]:
        from thermoserver.package_file import verification  # pyHanko is slow to load, and there may be no package

        found = verification.examine(file, self._keys)
        faults = [fault.message for fault in found.faults]
        if not (found.head and found.signer):
            return faults, None, ""
        for listed in found.head.contents:
            self._issued[listed.id].append((found.head, listed))
        if found.head.previous and not Package.objects.filter(pk=found.head.previous).exists():
            faults.append(f"The revision before it, package {found.head.previous}, has been removed.")
        if self._keys is None and self._known and found.signer.key not in self._known:
            faults.append(_STRANGE_SIGNER)
        whose = "which is this server's" if found.signer.key in self._known else "which this server does not know"
        whose = "as given" if self._keys else whose
        return faults, found.head, f"Signed with the key {found.signer.key}, {whose}."


def _report(package: str, name: str, faults: list[str], remark: str) -> Report:
    return Report(package, not faults, " ".join([f"{name}.", *faults, remark]).strip())


def _is_row_of(head: Head, package: Package) -> bool:
    signed = head.id, head.project.get("id"), head.title, head.revision, head.key, [each.id for each in head.contents]
    runs = [str(each) for each in package.runs.values_list("run_id", flat=True)]
    stored = str(package.pk), str(package.project_id), package.title, package.revision, package.key, runs
    return signed == stored and head.reason == package.reason


def _digests(listed: Listed) -> tuple[str, ...]:
    return tuple(getattr(listed, name) for name in PackageRun.DIGESTS)


def _removal(issues: list[tuple[Head, Listed]]) -> str:
    where = _named(head for head, _ in issues)
    return f"“{issues[0][1].title}” was issued in {where}, and has been removed from the database."


def _named(heads: Iterable[Head]) -> str:
    return " and ".join(dict.fromkeys(f"the package “{head.title}”, revision {head.revision}" for head in heads))
