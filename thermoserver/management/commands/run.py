import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from calculators import Calculator, InputError, Problem, registry
from calculators.errors import quoted
from thermoserver.management import base, input_files, printing
from thermoserver.runs import submit
from thermoserver.runs.text_input import Listed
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
        calculator = registry.get(options["calculator"])
        with for_command() as supervisor:  # it loads while the inputs are checked
            listed, is_text = input_files.read_jobs(calculator, options["file"], options["job"])
            prepared, refused = self._prepare(calculator, listed)
            # A deck is mended and run again whole, but a building's model may hold zones that are no room.
            if refused and not (prepared and calculator.text_format):
                raise InputError.of(problem for problem in refused if problem.field == refused[0].field)
            for problem in refused:
                self.stderr.write(base.printable(f"No run for {problem}"))
            printing.report(self, printing.calculate(self, prepared, supervisor), as_list=is_text)
        if refused:
            sys.exit(base.FAILED)

    def _prepare(self, calculator: Calculator[Any], listed: Listed) -> tuple[list[submit.Prepared], list[Problem]]:
        """Every job of the file is checked before the first is stored."""
        options, prepared = self.options, []
        refused: list[Problem] = []

        @contextmanager
        def refusing(number: int, title: str) -> Iterator[None]:
            try:
                yield
            except InputError as error:
                if len(listed) == 1:
                    raise
                place = f"{calculator.text_job} {quoted(title)}" if calculator.text_format else f"job {number}"
                refused.extend(Problem(place, str(problem)) for problem in error.problems)

        jobs = {}
        for number, (title, read) in enumerate(listed, 1):
            with refusing(number, title):
                jobs[number] = read()
        if options["data"] or options["column"]:
            data = options["data"], options["column"]
            jobs = {number: input_files.with_data(calculator, job, *data) for number, job in jobs.items()}
        changes = input_files.parse_changes(options["set"])
        input_files.require_needs(list(jobs.values()), changes)
        for number, job in jobs.items():
            fields = input_files.run_fields(options, {"calculator": calculator.name}, job.title)
            with refusing(number, job.title):
                request = submit.RunRequest.parse(fields | {"inputs": with_changes(calculator, job.inputs, changes)})
                prepared.append(submit.prepare(self.acting_user(), request, job.warnings))
        return prepared, refused
