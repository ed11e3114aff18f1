from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from calculators import InputError
from calculators.errors import quoted
from calculators.records import RECORD_TYPES
from materials.models import Record
from materials.services.lookup import Finder
from thermoserver.audit.impact import Impact
from thermoserver.core.errors import ConflictError
from thermoserver.core.numbers import Scale, percent
from thermoserver.management import base, printing
from thermoserver.queue.foreground import run_now
from thermoserver.queue.workers import default_slots
from thermoserver.sandbox.supervisor import Supervisor


class Command(base.Command):
    help = "List the runs that used older figures of a record, and how their results move with today's."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("record", help="Its name, LIBRARY/NAME or id.")
        parser.add_argument("--kind", choices=list(RECORD_TYPES), help="Needed if records of two kinds have the name.")
        parser.add_argument("--rerun", action="store_true", help="Calculate them again now, as new runs.")
        parser.add_argument("--export", metavar="FILE", help="Also write the list, by project, as XLSX or CSV.")
        self.add_common(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        impact = Impact(self.acting_user(), self._record(), seconds=float("inf"))
        if options["rerun"]:
            with Supervisor() as supervisor, printing.progress_bar() as watch:
                for prepared in impact.reruns():
                    with suppress(ConflictError):  # somebody else was quicker
                        run_now(impact.user, prepared, supervisor, watch, default_slots())
            impact.leave_waiting()  # for re-runs that a worker had already
        if options["export"]:
            base.write_file(options["export"], impact.export(base.extension_of(options["export"])))
        found = impact.to_dict()
        if options["json"]:
            self.print_json(found)
            return
        self.say(f"Runs that used older figures of {found['record']['name']}: {len(found['runs'])}")
        for run in found["runs"]:
            self.say(f"\n{run['project'] or 'No project'}: {run['name']} ({run['id']}, {run['owner']})")
            self.say(f"  It used {'; '.join(run['through'])}. {run['note']}")
            if run["changes"]:
                if run["case"]:
                    self.say(f"  The case that moved most: {run['case']}")
                keys = ("before", "after", "difference")
                rows = (
                    (c["name"], *(Scale().text(c[key]) for key in keys), c["unit"], percent(c["percent"]))
                    for c in run["changes"]
                )
                self.table(["", *keys, "", ""], rows, right=[1, 2, 3, 5])
            elif not run["note"]:
                self.say("  Nothing moved.")
        self.say("\n" + "\n".join(found["not_seen"]))

    def _record(self) -> Record:
        finder, name, kind = Finder(self.acting_user()), self.options["record"], self.options["kind"]
        found = []
        for each in [] if kind else RECORD_TYPES:
            with suppress(InputError):
                found.append(finder.row(each, name))
        if len(found) > 1:
            raise InputError(f"{quoted(name)} is a {' and a '.join(row.kind for row in found)}. Choose with --kind.")
        return found[0] if found else finder.row(kind or "", name)
