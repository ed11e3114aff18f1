from argparse import ArgumentParser
from typing import Any

from calculators import registry
from thermoserver.core.text_files import decode
from thermoserver.management import base, input_files, printing
from thermoserver.runs import submit
from thermoserver.sandbox.supervisor import for_command
from thermoserver.studies.changes import with_changes


class Command(base.Command):
    help = "Calculate a study now, store it and print it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="JSON or TOML with calculator, inputs, and a plan such as vary; - is stdin.")
        parser.add_argument("--workers", type=base.whole_number(1, 256), help="Processes; by default up to 4.")
        input_files.add_run_options(parser)
        self.add_common(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with for_command() as supervisor:  # it loads while the inputs are checked
            document = input_files.parse_document(options["file"], decode(base.read_file(options["file"])))
            if changes := input_files.parse_changes(options["set"]):
                calculator = registry.get(str(document.get("calculator", "")))
                document["inputs"] = with_changes(calculator, document.get("inputs"), changes)
            request = submit.StudyRequest.parse(input_files.run_fields(options, document))
            printing.report(self, printing.calculate(self, [submit.prepare(self.acting_user(), request)], supervisor))
