from argparse import ArgumentParser
from typing import Any

from calculators import Calculator, InputError, Problem, registry
from calculators.errors import quoted
from thermoserver.management import base, input_files, printing
from thermoserver.runs import submit
from thermoserver.sandbox.supervisor import for_command
from thermoserver.studies.changes import with_changes


class Command(base.Command):
    help = "Calculate now, store the run and print it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("calculator")
        parser.add_argument("file", help="JSON, TOML or the calculator's own text format; - is standard input.")
        parser.add_argument("--job", help="Of a text with several jobs, the title or number of the one to run.")
        input_files.add_run_options(parser)
        parser.add_argument("--data", metavar="FILE", help="A table, such as a plant's log, that fills some inputs.")
        parser.add_argument(
            "--column", action="append", default=[], metavar="HEADING=USE", help="What a column of that table holds."
        )
        self.add_common(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        with for_command() as supervisor:  # it loads while the inputs are checked
            prepared, is_text = self._prepare(registry.get(options["calculator"]))
            printing.report(self, printing.calculate(self, prepared, supervisor), as_list=is_text)

    def _prepare(self, calculator: Calculator[Any]) -> tuple[list[submit.Prepared], bool]:
        """Every job of the file is checked before the first is stored."""
        options = self.options
        jobs, is_text = input_files.read_jobs(calculator, options["file"], options["job"])
        if options["data"] or options["column"]:
            jobs = [input_files.with_data(calculator, job, options["data"], options["column"]) for job in jobs]
        changes = input_files.parse_changes(options["set"])
        input_files.require_needs(jobs, changes)
        prepared = []
        for number, job in enumerate(jobs, 1):
            fields = input_files.run_fields(options, {"calculator": calculator.name}, job.title)
            try:
                request = submit.RunRequest.parse(fields | {"inputs": with_changes(calculator, job.inputs, changes)})
                prepared.append(submit.prepare(self.acting_user(), request, job.warnings))
            except InputError as error:
                if len(jobs) == 1:
                    raise
                place = f"{calculator.text_job} {quoted(job.title)}" if calculator.text_format else f"job {number}"
                raise InputError.of(Problem(place, str(problem)) for problem in error.problems) from None
        return prepared, is_text
