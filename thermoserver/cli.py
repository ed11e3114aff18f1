"""The `thermoserver` command."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version

from thermoserver.sandbox import supervisor

_ALLOCATIONS_PER_COLLECTION = 50_000
_HELP = """\
usage: thermoserver COMMAND [options]

  serve         Serve the pages and the API, with workers unless a team's broker is set.
  worker        Calculate queued runs.
  calculators   List the calculators, or one's inputs with an example.
  examples      Copy the example input files into a folder.
  run           Calculate now, store the run and print it.
  study         Vary, compare, seek, sample or optimise inputs, in the same way.
  runs          List runs, or show, cancel, re-run, mark, check or compare them.
  project       Add, load, list, show, change and share projects.
  export        Write a run's report as PDF, XLSX, CSV or JSON.
  package       Issue a project's runs as one signed PDF.
  key           Show, export or replace the key that signs packages.
  verify        Check stored runs, or a package's PDF, and recalculate them.
  impact        List the runs that used older figures of a record, and how they move.
  library       List, share, import and export libraries.
  record        Find, change, copy and restore the records of libraries.
  team          List teams, and add and remove their members.
  user          Add and list users, and reset passwords.
  token         Print a new API token.
  status        Show the database, the workers and the queue.
  backup        Write a consistent copy of everything to one file, even while the server runs.
  restore       Load such a file into an empty server, in either mode.

`thermoserver COMMAND --help` tells more. Django's own commands work too: `thermoserver help` lists them.
"""


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["--help"], ["-h"]):
        print(_HELP, end="")
        return
    if arguments == ["--version"]:
        print(version("thermoserver"))
        return
    # An unrelated project's DJANGO_SETTINGS_MODULE must not count; --settings still does.
    os.environ["DJANGO_SETTINGS_MODULE"] = "thermoserver.settings"
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]

    # What the imports make lives until the exit, so looking for garbage in it only costs a fifth of a short command.
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    atexit.register(gc.freeze)
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # only children calculate, and idle threads would take their core
    if arguments[0] == "run" and arguments[1:]:
        supervisor.start_early(expected=arguments[1])
    elif arguments[0] == "study":
        supervisor.start_early()
    elif arguments[0] == "verify":
        from thermoserver.package_file import command

        with _quiet_endings():
            command.main_if_for_a_file(arguments[1:])

    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    try:
        with _quiet_endings():
            if not any(argument.startswith("--settings") for argument in arguments):
                settings.INSTALLED_APPS  # noqa: B018 (Django would hide the reason why the settings fail)
            execute_from_command_line(["thermoserver", *arguments])
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        sys.exit(2)


@contextmanager
def _quiet_endings() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
