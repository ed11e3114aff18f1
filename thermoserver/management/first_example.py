"""The example of a first start, which is calculated while the server already answers."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.core.exceptions import PermissionDenied
from django.db import connection

from calculators import InputError
from materials.starter import fixtures_folder
from thermoserver.accounts import people
from thermoserver.loading import load
from thermoserver.management import project_files
from thermoserver.queue.workers import LONGEST_SHUTDOWN
from thermoserver.sandbox.supervisor import Watcher


class FirstExample:
    """The server goes on even if this fails."""

    def __init__(self, address: str, say: project_files.Say) -> None:
        self._address, self._say = address, say
        self._stopping, self._has_ended = threading.Event(), False
        self._thread = threading.Thread(target=self._work, name="example", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        if not self._thread.is_alive():
            return
        self._stopping.set()
        self._thread.join(LONGEST_SHUTDOWN)
        if not self._has_ended:
            self._say(
                "\nStopped before the example was finished. Start again in the same way, and it goes on from there."
            )

    def _work(self) -> None:
        try:
            with closing(connection):
                self._load()
        except KeyboardInterrupt:
            return
        except load.BusyError:
            self._say("Example: left to the other process that is loading a project.")
        except (InputError, PermissionDenied) as error:
            self._say(f"Example: failed. {error}")
        self._has_ended = True

    def _load(self) -> None:
        description = project_files.read(fixtures_folder() / "examples" / "school" / "project.toml")
        if not load.is_due(description):
            return
        user = people.first_administrator()
        with load.alone():
            project = load.project(user, description)
        self._say(
            "\nYou can sign in now. Meanwhile an example is calculated, which the first time also compiles the solvers."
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
