"""The JSON that a package carries. Every later release must read what this one writes; docs/packages.md describes it.

It is one document, laid out with its head on the first line and each run on a line of its own, so that it can be
written and read a run at a time.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Annotated, Any

from pydantic import BaseModel, Field

from calculators.errors import InputError
from thermoserver.core import jsontext
from thermoserver.studies.base import MOST_CASES

NAME = "thermoserver-package.json"
FORMAT, VERSION = "thermoserver package", 1

_RUNS_BEGIN, _RUNS_END = b',"runs":[', b"]}"
_LONG_LIST = "$blob"


class TooNewError(InputError):
    pass


class Listed(BaseModel):
    """A run in the table of contents."""

    id: str
    title: str
    page: int
    input_digest: str
    result_digest: str
    submission_seal: str
    outcome_seal: str


class Head(BaseModel):
    format: str = FORMAT
    version: int = VERSION
    release: str
    id: str
    title: str
    revision: str
    reason: str = ""
    project: dict[str, str]
    issued: str
    issued_by: str
    key: str
    """The fingerprint that the cover names."""
    previous: str | None
    """The id of the last revision's package."""
    contents: Annotated[list[Listed], Field(min_length=1)]
    page_digests: list[str]


class AttachedRun(BaseModel):
    id: str
    study: str
    case_count: Annotated[int, Field(ge=0, le=MOST_CASES)]
    packages: dict[str, str]
    defaulted: list[str]
    warnings: list[dict[str, Any]]
    long_lists: dict[str, Any]
    """By digest, those that its inputs refer to, unless an earlier run has them."""
    inputs: dict[str, Any]
    result: dict[str, Any]


def pieces(head: Head, runs: Iterable[Iterable[bytes]]) -> Iterator[bytes]:
    """Each run is the JSON of an `AttachedRun`, without a line break."""
    yield jsontext.compact(head.model_dump()).encode().removesuffix(b"}") + _RUNS_BEGIN
    for number, run in enumerate(runs):
        yield b",\n" if number else b"\n"
        yield from run
    yield b"\n" + _RUNS_END + b"\n"


def read(lines: Iterator[bytes]) -> tuple[Head, Iterator[AttachedRun]]:
    """Raises ValueError if it is no such document, which may show only among the runs."""
    runs: Iterable[Any]
    if (first := next(lines, b"").rstrip()).endswith(_RUNS_BEGIN):
        head, runs = json.loads(first + _RUNS_END), _line_by_line(lines)
    else:  # some program has laid it out anew
        head = json.loads(b"".join(chain([first], lines)))
        runs = head["runs"] if isinstance(head, dict) and isinstance(head.get("runs"), list) else []
    if not isinstance(head, dict) or head.get("format") != FORMAT:
        raise ValueError("It is of another format.")
    if isinstance(head.get("version"), int) and head["version"] > VERSION:
        raise TooNewError(f"A newer release of thermoserver ({head.get('release')}) made it. Verify it with that.")
    return Head.model_validate(head), map(AttachedRun.model_validate, runs)


def _line_by_line(lines: Iterator[bytes]) -> Iterator[Any]:
    for line in map(bytes.rstrip, lines):
        if line == _RUNS_END:
            if any(map(bytes.strip, lines)):
                raise ValueError("It goes on after its end.")
            return
        yield json.loads(line.removesuffix(b","))
    raise ValueError("It is cut short.")


def digest_of(value: Any) -> str:
    """The server hashes compact JSON, and JSON that is read keeps its order and its numbers."""
    return jsontext.digest(json.dumps(value, separators=(",", ":")))


def references(value: Any) -> Iterator[str]:
    """The digests of the long lists that `value` refers to."""
    if isinstance(value, dict) and value.keys() == {_LONG_LIST}:
        yield value[_LONG_LIST]
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from references(item)


def expanded(value: Any, long_lists: Mapping[str, str]) -> Any:
    """`long_lists` has their texts."""
    if isinstance(value, dict) and value.keys() == {_LONG_LIST}:
        return json.loads(long_lists[value[_LONG_LIST]])
    if isinstance(value, dict):
        return {key: expanded(item, long_lists) for key, item in value.items()}
    return [expanded(item, long_lists) for item in value] if isinstance(value, list) else value
