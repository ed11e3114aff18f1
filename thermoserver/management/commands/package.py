import os
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from calculators import InputError
from calculators.errors import quoted
from thermoserver.core.names import name_key
from thermoserver.management import base, printing
from thermoserver.packages import described, issue
from thermoserver.projects import lookup
from thermoserver.projects.models import Project
from thermoserver.queue.foreground import make_package_now
from thermoserver.runs.models import Package, Status


class Command(base.Command):
    help = "Issue a project's runs as one signed PDF, which is stored and never changes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("project", help="Its name or id.")
        parser.add_argument("file", metavar="FILE.pdf")
        parser.add_argument("runs", nargs="*", metavar="RUN", help="By default all that are checked, not superseded.")
        parser.add_argument("--revision", default="", help="By default the one after the last, and A at first.")
        parser.add_argument("--title", default="", help="By default the project's name.")
        parser.add_argument("--reason", default="", help="Why it is issued. It heads the changes.")
        parser.add_argument("--units", choices=["si", "ip"], help="By default the user's.")
        parser.add_argument("--appendix", action="store_true", help="Each sheet with its appendices.")
        parser.add_argument("--stored", action="store_true", help="Issue nothing: write that revision, or the last.")
        self.add_common(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        project, file = lookup.existing(self.acting_user(), options["project"]), Path(options["file"])
        _require_writable(file)
        package = self._stored(project) if options["stored"] else self._issued(project)
        if is_made := package.status == Status.SUCCEEDED:
            _write(package, file)
        if options["json"]:
            self.print_json(described.as_json(package) | {"file": str(file) if is_made else None})
        elif is_made:
            self.say(f"Wrote {file}: {package}. Runs: {package.runs.count()}, pages: {package.page_count}.")
            self.say(f"Signed with the key {package.key}")
        if not is_made:
            self.stderr.write(base.printable(f"Nothing was issued. {package.error}"))
            sys.exit(base.FAILED)

    def _issued(self, project: Project) -> Package:
        fields = {name: self.options[name] for name in ("title", "revision", "reason", "units", "appendix")}
        asked = issue.PackageRequest.parse(
            fields | {"runs": [self.find_run(x).pk for x in self.options["runs"]] or None}
        )
        with printing.progress_bar() as watch:
            return make_package_now(lambda: issue.issue(self.acting_user(), project, asked), watch)

    def _stored(self, project: Project) -> Package:
        if any(self.options[name] for name in ("runs", "title", "reason", "units", "appendix")):
            raise InputError("What was issued never changes, so --stored takes only --revision.")
        issued = Package.objects.filter(project=project, status=Status.SUCCEEDED)
        revision = self.options["revision"]
        if package := (issued.filter(revision_key=name_key(revision)) if revision else issued).first():
            return package
        has = ", ".join(issued.values_list("revision", flat=True)) or "none"
        raise InputError(f"{quoted(project.name)} has no such package. Its revisions: {has}.")


def _require_writable(file: Path) -> None:
    """Before anything is issued."""
    if base.extension_of(file.name) != "pdf":
        raise InputError(f"A package is a PDF, so its name must end in .pdf, unlike {quoted(str(file))}.")
    if file.is_dir() or not (file.parent.is_dir() and os.access(file if file.exists() else file.parent, os.W_OK)):
        raise InputError(f"Cannot write {file}. Nothing was issued.")


def _write(package: Package, file: Path) -> None:
    try:
        with file.open("wb") as target:
            target.writelines(package.pdf())
    except OSError as error:
        advice = f"Revision {package.revision} is issued, and --stored writes it."
        raise InputError(f"Cannot write {file}: {error.strerror}. {advice}") from None
