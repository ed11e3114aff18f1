"""What the commands share."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.management import BaseCommand
from django.core.serializers.json import DjangoJSONEncoder
from django.db import InterfaceError, OperationalError
from rich.console import Console
from rich.table import Table
from rich.text import Text

from calculators.errors import InputError, quoted
from thermoserver import database
from thermoserver.accounts import people
from thermoserver.accounts.models import User
from thermoserver.core.blobs import DamagedBlobError
from thermoserver.core.terminal import FAILED as FAILED
from thermoserver.core.terminal import REFUSED as REFUSED
from thermoserver.core.terminal import printable as printable
from thermoserver.core.text_files import LARGEST_FILE
from thermoserver.runs import short_ids
from thermoserver.runs.models import Run


class Command(BaseCommand):
    """Expected failures become a message and an exit code, never a traceback."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color")
    }
    needs_database = True

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            super().run_from_argv(argv)
        except (InputError, PermissionDenied) as error:
            self._exit(str(error), REFUSED)
        except DamagedBlobError as damage:
            self._exit(str(damage), FAILED)
        except (OperationalError, InterfaceError) as error:
            self._exit(f"The database cannot be used: {error}", FAILED)

    def execute(self, *args: Any, **options: Any) -> Any:
        self.options = options
        if self.needs_database:
            database.prepare()
        return super().execute(*args, **options)

    @staticmethod
    def add_common(parser: ArgumentParser, *, user: bool = True) -> None:
        parser.add_argument("--json", action="store_true", help="Print JSON and nothing else.")
        if user:
            parser.add_argument("--user", metavar="NAME", help="Act as this user, not as the first administrator.")

    def acting_user(self) -> User:
        return people.find(self.options["user"]) if self.options.get("user") else people.first_administrator()

    def find_run(self, start: str) -> Run:
        """By its id, or by the first characters of it."""
        if run := short_ids.find(Run.objects.visible_to(self.acting_user()), start):
            return run
        raise InputError(f"There is no run {quoted(start)}.")

    def print_json(self, value: Any) -> None:
        self.stdout.write(json.dumps(value, indent=2, cls=DjangoJSONEncoder))

    def say(self, text: str = "") -> None:
        self.stdout.write(printable(text))
        self.stdout.flush()

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]], *, right: Sequence[int] = ()) -> None:
        table = Table(box=None, show_header=any(header), padding=(0, 0, 0, 2))
        for index, title in enumerate(header):
            table.add_column(Text(printable(title)), justify="right" if index in right else "left", overflow="fold")
        for row in rows:
            table.add_row(*(Text(printable(str(cell))) for cell in row))
        console = Console(width=None if self.stdout.isatty() else 200)
        with console.capture() as captured:
            console.print(table)
        self.stdout.write("\n".join(line.rstrip() for line in captured.get().splitlines()))

    def _exit(self, message: str, code: int) -> None:
        self.stderr.write(printable(message))
        sys.exit(code)


def read_file(name: str) -> bytes:
    """The file's bytes; ``-`` is standard input."""
    try:
        if name == "-":
            content = sys.stdin.buffer.read(LARGEST_FILE + 1)
        else:
            with Path(name).open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}.") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"{name} is larger than {LARGEST_FILE // 10**6} MB.")
    return content


def write_file(name: str, content: bytes) -> None:
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {name}: {error.strerror}.") from None


def extension_of(name: str) -> str:
    return Path(name).suffix.lower().removeprefix(".")


def whole_number(lowest: int, highest: int) -> Any:
    """An argparse type for a whole number in a range."""

    def number(text: str) -> int:
        if not (text.isdecimal() and lowest <= int(text) <= highest):
            raise ArgumentTypeError(f"expected a whole number from {lowest} to {highest}, not {text!r}")
        return int(text)

    return number
