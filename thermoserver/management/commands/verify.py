import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any
from uuid import UUID

from django.db.models import Q

from calculators import InputError
from thermoserver.audit.verify import Finding, Verdict, verify
from thermoserver.management import base
from thermoserver.package_file import command as of_a_file
from thermoserver.package_file import keys
from thermoserver.packages.evidence import Evidence, Report
from thermoserver.runs.models import Package, PackagePiece, PackageRun, Run, Status
from thermoserver.sandbox.supervisor import Supervisor


class Command(base.Command):
    help = (
        "Check stored runs against their digests and the issued packages, and recalculate them. "
        "Or check a package's PDF, which needs no database. Exits with 1 unless all hold."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "runs", nargs="*", metavar="RUN", help="Or one FILE.pdf. By default every run and study that the user sees."
        )
        parser.add_argument("--key", metavar="FILE", help=of_a_file.KEY_HELP)
        parser.add_argument(
            "--against", action="append", default=[], metavar="FILE.pdf", help="Also a package that was kept elsewhere."
        )
        self.add_common(parser)

    def execute(self, *args: Any, **options: Any) -> Any:
        self.needs_database = not any(map(of_a_file.is_file, options["runs"]))
        return super().execute(*args, **options)

    def handle(self, *args: Any, **options: Any) -> None:
        if self.needs_database:
            holds = self._stored_runs()
        elif options["runs"][1:] or options["against"]:
            raise InputError("A package's PDF is verified alone. To hold the database against it, use --against.")
        else:
            holds = of_a_file.verify_file(options["runs"][0], options["key"], as_json=options["json"])
        if not holds:
            sys.exit(base.FAILED)

    def _stored_runs(self) -> bool:
        options, user = self.options, self.acting_user()
        named = [self.find_run(start).pk for start in options["runs"]]
        every = Run.objects.visible_to(user).order_by("created").values_list("pk", flat=True)
        evidence = Evidence(None if options["key"] is None else keys.fingerprints_in(Path(options["key"])))
        reports = list(self._packages(evidence, named))
        with Supervisor() as supervisor:
            findings = [
                self._told(verify(Run.objects.get(pk=run_id), user, supervisor, amend=evidence.of))
                for run_id in named or list(every)
            ]
        findings += [] if named else map(self._told, evidence.removed())
        faulty = [report for report in reports if not report.ok]
        if options["json"]:
            as_findings = [asdict(Finding("", Verdict.DAMAGED, False, r.message)) | r._asdict() for r in faulty]
            self.print_json([*map(asdict, findings), *as_findings])
        else:
            for report in reports:
                self.say(f"package {report.package} {'intact' if report.ok else 'damaged'}: {report.message}")
            counts = Counter(finding.verdict.replace("_", " ") for finding in findings)
            total = ", ".join(f"{count} {verdict}" for verdict, count in counts.items()) or "There are no runs."
            self.say(total + (f"; packages: {len(reports) - len(faulty)} of {len(reports)} intact" if reports else ""))
        return not faulty and all(finding.ok for finding in findings)

    def _packages(self, evidence: Evidence, named: list[UUID]) -> Iterator[Report]:
        has_pdf = Q(status=Status.SUCCEEDED) | Q(pk__in=PackagePiece.objects.values("package"))
        packages = Package.objects.visible_to(self.acting_user()).filter(has_pdf)
        if named:
            theirs = Q(project__in=Run.objects.filter(pk__in=named).values("project"))
            packages = packages.filter(theirs | Q(pk__in=PackageRun.objects.filter(run_id__in=named).values("package")))
        yield from map(evidence.add_stored, packages.reverse())
        for name in self.options["against"]:
            with of_a_file.opened(name) as file:
                yield evidence.add_file(name, file)

    def _told(self, finding: Finding) -> Finding:
        if not self.options["json"]:
            self.say(f"{finding.run} {finding.verdict.replace('_', ' ')}: {finding.message}")
        return finding
