"""A project's file on the command line: reading it, and telling how its loading goes."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from thermoserver.accounts.models import User
from thermoserver.core.text_files import decode
from thermoserver.display.result import ResultView, is_note
from thermoserver.loading import example, load, steps
from thermoserver.loading.description import Description, ProjectFile, place_of, within
from thermoserver.management import base, input_files, printing
from thermoserver.packages import server_key
from thermoserver.projects.models import Project
from thermoserver.queue.foreground import run_now
from thermoserver.review import examples
from thermoserver.runs.models import Package, Run
from thermoserver.runs.submit import Prepared
from thermoserver.sandbox.supervisor import Supervisor, Watcher

Say = Callable[[str], None]
Watching = Callable[[], AbstractContextManager[Watcher]]


@dataclass(frozen=True)
class Loaded:
    project: Project
    runs: dict[str, Run]
    package: Package | None


def read(path: Path) -> Description:
    """The files that it names are sought beside it."""
    with within(str(path)):
        project = ProjectFile.parse(_document(path))
        names = project.library.files if project.library else []
        library_files = [(Path(name).name, base.read_file(str(path.absolute().parent / name))) for name in names]
    inputs = {}
    for step in project.steps:
        with within(place_of(str(path), step)):
            inputs[step.name] = _document(path.absolute().parent / step.file)
    return Description(str(path), project, library_files, inputs)


def load_aloud(
    user: User,
    description: Description,
    say: Say,
    *,
    with_package: bool = True,
    with_answers: bool = True,
    watching: Watching = printing.progress_bar,
) -> Loaded:
    def calculate(prepared: Prepared) -> Run:
        with watching() as watch:
            return run_now(user, prepared, supervisor, watch)

    wanted, runs = description.project.steps, dict[str, Run]()
    with load.alone():
        with Supervisor(preload=True) as supervisor:
            for remark in load.library(user, description):
                say(remark)
            project = load.project(user, description)
            for number, step in enumerate(wanted, 1):
                say(f"{number}/{len(wanted)} {step.title or step.name}")
                answer = steps.answer(user, project, description, step, runs, calculate)
                runs[step.name] = run = answer.run
                for line in [answer.origin, *_answers(run), *steps.doubts(user, run)] if with_answers else []:
                    say(f"      {line}")
        package = example.issued(project)
        if description.project.example and package is None:
            with within(description.path):
                example.check(list(runs.values()))
                say(f"Accepted by {examples.CHECKER}, which is no person and cannot sign in.")
                if with_package:
                    package = _issue_example(user, project, list(runs.values()), say, watching)
    return Loaded(project, runs, package)


def _issue_example(user: User, project: Project, runs: Sequence[Run], say: Say, watching: Watching) -> Package | None:
    if not examples.may_be_signed():
        say("No package is issued: an example is not signed with the key of THERMOSERVER_SIGNING_KEY.")
        return None
    had_key = server_key.file().exists()
    say("Issuing the package")
    with watching() as watch:
        package = example.make_package(user, project, runs, watch)
    say(f"      Revision {package.revision}, {package.page_count} pages, signed.")
    if not had_key:
        say("      That made this server's signing key, which `thermoserver key` shows.")
    return package


def _answers(run: Run) -> list[str]:
    result = run.result or {}
    lines = [f"{v.label}: {v.text} {v.unit}".rstrip() for v in ResultView(result).headlines]
    return lines + [f"Warning: {each['message']}" for each in result["warnings"] if not is_note(each)]


def _document(path: Path) -> dict[str, Any]:
    return input_files.parse_document(path.name, decode(base.read_file(str(path))))
