"""The example of a first start, of which all but the first step is calculated while the server already answers."""

import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from django.core.exceptions import PermissionDenied
from django.db import connection

from calculators import InputError
from materials.starter import fixtures_folder
from thermoserver.accounts import people
from thermoserver.accounts.models import User
from thermoserver.loading import load, steps
from thermoserver.loading.description import Description
from thermoserver.management import project_files
from thermoserver.projects.models import Project
from thermoserver.queue.foreground import run_now
from thermoserver.queue.workers import LONGEST_SHUTDOWN
from thermoserver.sandbox.supervisor import Supervisor, Watcher


class FirstExample:
    """The server goes on even if this fails."""

    def __init__(self, address: str, say: project_files.Say) -> None:
        self._address, self._say = address, say
        self._stopping, self._has_ended = threading.Event(), False
        self._thread: threading.Thread | None = None
        self._rest: Callable[[], None] | None = None

    def begin(self) -> None:
        """Waits for the first step: a script that has read the server's address may count on a finished run."""
        self._start(self._first_step).join()

    def go_on(self) -> None:
        if self._rest:
            self._start(self._rest)

    def stop(self) -> None:
        if not (self._thread and self._thread.is_alive()):
            return
        self._stopping.set()
        self._thread.join(LONGEST_SHUTDOWN)
        if not self._has_ended:
            self._say(
                "\nStopped before the example was finished. Start again in the same way, and it goes on from there."
            )

    def _start(self, part: Callable[[], None]) -> threading.Thread:
        self._has_ended = False
        self._thread = threading.Thread(target=self._work, args=[part], name="example", daemon=True)
        self._thread.start()
        return self._thread

    def _work(self, part: Callable[[], None]) -> None:
        try:
            with closing(connection):
                part()
        except KeyboardInterrupt:
            return
        except load.BusyError:
            self._say("Example: left to the other process that is loading a project.")
        except (InputError, PermissionDenied) as error:
            self._say(f"Example: failed. {error}")
        self._has_ended = True

    def _first_step(self) -> None:
        description = project_files.read(fixtures_folder() / "examples" / "school" / "project.toml")
        if not load.is_due(description):
            return
        user, step = people.first_administrator(), description.project.steps[0]
        with load.alone(), Supervisor() as supervisor:
            load.library(user, description)
            project = load.project(user, description)
            steps.answer(user, project, description, step, {}, lambda prepared: run_now(user, prepared, supervisor))
        self._say(f"Example: its first step, “{step.title}”, succeeded.")
        self._rest = lambda: self._other_steps(user, description, project)

    def _other_steps(self, user: User, description: Description, project: Project) -> None:
        self._say(
            "\nYou can sign in now. Meanwhile the rest is calculated, which the first time also compiles the solvers."
            f"\nIts page has more at each reload: {self._address}{project.get_absolute_url()}"
        )
        project_files.load_aloud(user, description, self._say, with_answers=False, watching=self._watching)
        self._say(f"Example: {project.name} succeeded.")

    @contextmanager
    def _watching(self) -> Iterator[Watcher]:
        def pass_on_ctrl_c(*_: object) -> None:
            if self._stopping.is_set():
                raise KeyboardInterrupt  # only the main thread gets the real one

        pass_on_ctrl_c()
        yield pass_on_ctrl_c
