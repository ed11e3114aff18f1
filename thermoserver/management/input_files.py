"""The input files and ``--set`` options of the command line."""

import tomllib
from argparse import ArgumentParser
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from calculators import Calculator, TextJob, Warning
from calculators.data_files import UNUSED
from calculators.errors import InputError, Problem, quoted
from thermoserver.core import jsontext
from thermoserver.core.text_files import decode
from thermoserver.management.base import printable, read_file
from thermoserver.runs import text_input


def add_run_options(parser: ArgumentParser) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="PATH=VALUE", help="Change one input.")
    parser.add_argument("--title")
    parser.add_argument("--project", help="Its name or id. A new name makes a project of your own.")
    parser.add_argument("--tag", action="append", dest="tags", metavar="TAG", help="May be repeated.")
    parser.add_argument("--team", help="Let this team's members see it.")


def run_fields(options: Mapping[str, Any], from_file: Mapping[str, Any], title: str = "") -> dict[str, Any]:
    """The options win over what the file says, and that over the file's name."""
    title = title or ("" if options["file"] == "-" else Path(options["file"]).stem)
    given = {name: options[name] for name in ("title", "project", "tags", "team") if options[name] is not None}
    return {"title": printable(title).encode(errors="replace").decode()[:200], **from_file, **given}


def read_jobs(calculator: Calculator[Any], name: str, job: str | None = None) -> tuple[text_input.Listed, bool]:
    """The calculations in a file, or the one that is named, and whether it was in the calculator's own text format."""
    text = decode(read_file(name))
    if not calculator.reads_text or name.lower().endswith((".json", ".toml")) or _is_document(text):
        if job is not None:
            raise InputError("--job is for a calculator's own text format, not for JSON or TOML.")
        return [("", lambda: TextJob("", parse_document(name, text)))], False
    listed = calculator.list_text(text)
    return listed if job is None else [(job, lambda: text_input.chosen(calculator, listed, job))], True


def require_needs(jobs: Sequence[TextJob], changes: Mapping[str, Any]) -> None:
    """What the text cannot hold must come from ``--set``."""
    given = {path.partition(".")[0] for path in changes}
    if lacking := dict.fromkeys(need for job in jobs for need in job.needs if need.field not in given):
        raise InputError.of(Problem(field, f"{advice} Give it with --set {field}=NAME.") for field, advice in lacking)


def with_data(calculator: Calculator[Any], job: TextJob, name: str | None, options: Sequence[str]) -> TextJob:
    """`job`, filled from the table in the file `name`. Each option is ``HEADING=USE``."""
    if not (data_file := calculator.data_file):
        raise InputError(f"{calculator.name} reads no table of data, so it takes neither --data nor --column.")
    if not name:
        raise InputError("--column has a meaning only with --data.")
    if malformed := [option for option in options if "=" not in option]:
        raise InputError(f"--column takes HEADING=USE, not {quoted(malformed[0])}.")
    text = decode(read_file(name))
    chosen = {heading.strip(): use.strip() for heading, _, use in (option.rpartition("=") for option in options)}
    uses = data_file.columns(text, job.inputs, chosen)
    filling = data_file.read(text, job.inputs, uses)
    notes = list(filling.notes)
    if left_out := [quoted(heading) for heading, use in uses.items() if use == UNUSED and heading not in chosen]:
        notes.append(f"Columns that were left out: {', '.join(left_out)}.")
    inputs = {key: value for key, value in {**job.inputs, **filling.inputs}.items() if value is not None}
    return TextJob(job.title, inputs, [*job.warnings, *(Warning("data_file", note, "note") for note in notes)])


def parse_document(name: str, text: str) -> dict[str, Any]:
    """A JSON or TOML object."""
    if not text.strip():
        raise InputError(f"{'Standard input' if name == '-' else name} is empty.")
    if name.lower().endswith(".json") or text.lstrip().startswith("{"):
        document = jsontext.read(text)
    else:
        try:
            document = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"Bad TOML: {error}.") from None
        jsontext.require_shallow(document)
    if not isinstance(document, dict):
        raise InputError("The file must hold an object with named fields.")
    return document


def parse_changes(options: Sequence[str]) -> dict[str, Any]:
    """Each ``PATH=VALUE``. A value is JSON if it can be, and otherwise text such as ``100 mm`` or a name."""
    changes = {}
    for option in options:
        path, equals, value = option.partition("=")
        if not (equals and path.strip()) or path.count(".") > jsontext.DEEPEST_NESTING:
            raise InputError(f"--set takes PATH=VALUE, not {quoted(option)}.")
        try:
            changes[path.strip()] = jsontext.read(value)
        except InputError as error:
            if value.lstrip().startswith(("{", "[")):
                raise error.under(path) from None
            changes[path.strip()] = value.strip()
    return changes


def _is_document(text: str) -> bool:
    """Judged by the first line that says something, so that a slip further down is reported as JSON's or TOML's."""
    first = next((line.strip() for line in text.splitlines() if line.strip() and not line.lstrip().startswith("#")), "")
    key, equals, _ = first.partition("=")
    return not first or first[0] in "{[" or bool(equals and key.strip().replace(".", "_").isidentifier())
