"""Runs on a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from thermoserver.display import run_json
from thermoserver.display.result import ResultView, is_note
from thermoserver.display.run import key_cases
from thermoserver.management.base import FAILED, Command, printable
from thermoserver.queue.foreground import run_now
from thermoserver.queue.workers import default_slots
from thermoserver.runs.models import Run, Status
from thermoserver.runs.stored_study import lists_tried_cases
from thermoserver.runs.submit import Prepared
from thermoserver.sandbox.supervisor import Supervisor, Watcher

_MOST_ROWS = 24
_MOST_CASES = 200


def report(command: Command, runs: Sequence[Run], *, as_list: bool = False) -> None:
    """Print runs that were just calculated, and exit with 1 unless they all succeeded."""
    if command.options["json"]:
        described = [run_json.whole(run, command.acting_user()) for run in runs]
        command.print_json(described if as_list else described[0])
    for run in runs:
        if not command.options["json"]:
            print_run(command, run)
            command.say()
        if run.error:
            command.stderr.write(printable(run.error))
    if any(run.status != Status.SUCCEEDED for run in runs):
        sys.exit(FAILED)


def calculate(command: Command, work: Iterable[Prepared], supervisor: Supervisor | None = None) -> list[Run]:
    """One after the other, with a progress bar."""
    slots = command.options.get("workers") or default_slots()
    with supervisor or Supervisor() as own, progress_bar() as watch:
        return [run_now(command.acting_user(), prepared, own, watch, slots) for prepared in work]


def print_run(command: Command, run: Run) -> None:
    command.say(f"{run.title_block.title or run.input.plugin['title']}: run {run.pk} {run.status}")
    if (result := run.result) is None:
        return
    view = ResultView(result)
    command.say()
    command.table([""] * 4, ((v.label, v.text, v.unit, v.name) for v in view.values), right=[1])
    # As stored: whoever types commands knows the inputs by their paths, and gives bare numbers in SI.
    for warning in sorted(result["warnings"], key=is_note):
        command.say(f"\n{'Note' if is_note(warning) else 'Warning'} ({warning['code']}): {warning['message']}")
    limit = _MOST_CASES if run.tabulates_cases else _MOST_ROWS
    tables = [key_cases(run, view)] if run.tabulates_cases else view.tables
    if summaries := [table for table in view.tables if table.name in view.layout.get("summaries", ())]:
        tables = [*summaries, *tables]
    if lists_tried_cases(run, result):
        tables = [key_cases(run, view) if table.name == "cases" else table for table in tables]
    for table in tables:
        command.say(f"\n{table.label} ({table.name})")
        if table.length > limit:
            command.say(f"  {table.length} rows, which --json prints.")
        else:
            header = ["\n".join(filter(None, (column.name, column.unit))) for column in table.columns]
            command.table(header, table.rows(limit), right=[i for i, c in enumerate(table.columns) if not c.is_text])
    command.say("\nChecks")
    command.table([""] * 3, ((c.name, f"error {c.error}", f"limit {c.limit}") for c in view.checks))
    if view.assumptions:
        command.say("\nAssumed")
        command.table([""] * 3, ((a.name, f"{a.text} {a.unit}", a.note) for a in view.assumptions))


@contextmanager
def progress_bar() -> Iterator[Watcher]:
    """On standard error, and only where that is a terminal."""
    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("", total=1)
        yield lambda fraction, message: bar.update(task, completed=fraction, description=printable(message))
