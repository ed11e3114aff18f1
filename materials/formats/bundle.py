"""Our own format: a library's records in one JSON file."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

from calculators.errors import UNSTORABLE, did_you_mean, quoted
from calculators.records import RECORD_TYPES, Record, registry
from materials.formats.contents import Draft, FormatError, Outgoing, Reading, Skipped
from materials.formats.registry import FileFormat
from materials.formats.text import printable

FORMAT = "thermoserver-library"
VERSION = 1

_KEYS = ("format", "version", "records", "name", "description", "left_out")
_SHAPE = f'{{"format": "{FORMAT}", "version": {VERSION}, "records": [...]}}'
_BETWEEN_VALUES = re.compile(r"[\s,:]*")


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*(\{|\[\s*[{\]])", text) or re.search(rf'"format"\s*:\s*"{FORMAT}"', text[:1000]))


def read(text: str, reading: Reading) -> None:
    entries = _entries(bundle := load_json(text))
    reading.require_room(len(entries))
    reading.is_library = True
    if isinstance(description := bundle.get("description"), str):
        reading.description = UNSTORABLE.sub(" ", description[:20_000])
    for item in left_out if isinstance(left_out := bundle.get("left_out"), list) else ():
        if isinstance(item, dict):
            reading.skipped.append(Skipped(*(printable(str(item.get(key, ""))) for key in Skipped._fields)))
    for line, entry in zip(_record_lines(text), entries, strict=True):
        if not isinstance(entry, dict):
            reading.refuse(line, f"A record is an object with a kind and a name, not {quoted(entry)}.")
            continue
        kind, name = entry.pop("kind", None), entry.get("name")
        written_at = entry.pop("schema_versions", {})
        if not (isinstance(name, str) and name.strip()):
            reading.refuse(line, "name: Each record needs a name, as text.")
        elif not (isinstance(kind, str) and kind in RECORD_TYPES):
            why = f" {registry.why_absent(kind)}" if isinstance(kind, str) else ""
            known = ", ".join(RECORD_TYPES)
            reading.refuse(line, f"{quoted(name)}, kind: Must be one of {known}, not {quoted(kind)}.{why}")
        elif not (isinstance(written_at, dict) and all(type(n) is int and n >= 1 for n in written_at.values())):
            reading.refuse(line, f'{quoted(name)}, schema_versions: Must have the form {{"{kind}": 2}}.')
        else:
            stated = _all_fields(RECORD_TYPES[kind])
            if entry.get("source") is None:
                entry["source"], stated = f"Library file {reading.file}", stated - {"source"}
            reading.add(Draft(kind, entry, line, stated=stated, schema_versions=written_at))


@cache
def _all_fields(model: type[Record]) -> frozenset[str]:
    return frozenset(model.model_fields)


def write(outgoing: Outgoing) -> bytes:
    """One record to a line, so that two files can be compared."""
    head: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    head |= {"name": outgoing.name, "description": outgoing.description}
    if outgoing.left_out:
        head["left_out"] = [item._asdict() for item in outgoing.left_out]
    lines = ",\n".join(f"  {json.dumps(record, ensure_ascii=False)}" for record in outgoing.records)
    text = f'{json.dumps(head, ensure_ascii=False)[:-1]}, "records": [\n{lines}\n]}}\n'
    return text.replace("\ufeff", "\\ufeff").encode()  # a reader takes it for a byte-order mark


def load_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise FormatError.at(error.lineno, f"This is not valid JSON at column {error.colno}: {error.msg}.") from None
    except FormatError:
        raise
    except (RecursionError, ValueError):
        raise FormatError("The JSON is nested too deeply, or holds a number of thousands of digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON parsers keep the last of two equal keys and say nothing."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = quoted(fields["name"]) if "name" in fields else "one object"
        raise FormatError(f"The key {quoted(repeated)} is given twice in {owner}.")
    return fields


def _entries(bundle: Any) -> list[Any]:
    if not (isinstance(bundle, dict) and bundle.get("format") == FORMAT):
        raise FormatError(f"This JSON is not a thermoserver library, which has the form {_SHAPE}.")
    version = bundle.get("version")
    if isinstance(version, bool) or version != VERSION:
        advice = " A newer thermoserver wrote this file." if isinstance(version, int) and version > VERSION else ""
        raise FormatError(f"version: Must be {VERSION}, not {quoted(version)}.{advice}")
    for key in bundle:
        if key not in _KEYS:
            raise FormatError(f"Unknown key {quoted(key)}.{did_you_mean(key, _KEYS)}")
    if not isinstance(bundle.get("records"), list):
        raise FormatError("records: Must be a list of records.")
    return bundle["records"]


def _record_lines(text: str) -> Iterator[int]:
    """The line on which each record starts, in a text that is known to be a bundle."""
    decoder = json.JSONDecoder()

    def next_value(position: int) -> int:
        gap = _BETWEEN_VALUES.match(text, position)
        return gap.end() if gap else position

    position = text.index("{") + 1
    while True:
        key, position = decoder.raw_decode(text, next_value(position))
        if key == "records":
            break
        _, position = decoder.raw_decode(text, next_value(position))
    line, counted, position = 1, 0, next_value(position) + 1
    while text[position := next_value(position)] != "]":
        line += text.count("\n", counted, position)
        yield line
        counted, position = position, decoder.raw_decode(text, position)[1]


BUNDLE = FileFormat(
    title="library file",
    recognises=recognises,
    read=read,
    order=60,
    write=write,
    media_type="application/json",
    holds_anything=True,
)
