"""Records by name without a database: the caller's own, and then the starter library's."""

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from calculators.errors import InputError, did_you_mean, quoted
from calculators.records import RECORD_TYPES, Record, typical_years
from materials import formats, shipped
from thermoserver.core.names import name_key

Given = Record | Mapping[str, Any] | str | os.PathLike[str]
Records = Given | Iterable[Given] | None

_STARTER = "starter"


class Finder:
    """A `RecordFinder`. A dictionary is validated when it is first named, so it may name any of the others."""

    def __init__(self, records: Records) -> None:
        self._own: dict[tuple[str, str], Record | Mapping[str, Any]] = {}
        self._names: dict[tuple[str, str], str] = {}
        self._being_read: set[tuple[str, str]] = set()
        given = [records] if isinstance(records, Record | Mapping | str | os.PathLike) else list(records or ())
        files = []
        for number, item in enumerate(given):
            if isinstance(item, str | os.PathLike):
                files.append(_file(Path(item), f"records.{number}"))
            else:
                self._add(item, f"records.{number}")
        for record in formats.parse(files, find_record=self._or_none).records if files else ():
            self._add(record, "records")

    def __call__(self, kind: str, name: str) -> Record:
        library, _, rest = name.partition("/")
        if name_key(library) == _STARTER and rest:
            found = _of_starter(kind, name_key(rest))
        else:
            found = self._of_caller((kind, name_key(name))) or _of_starter(kind, name_key(name))
        if found is None:
            known = [each for (its_kind, _), each in self._names.items() if its_kind == kind] + _starter_names(kind)
            label = RECORD_TYPES[kind].kind_label
            raise InputError(f"There is no {label} called {quoted(name)}.{did_you_mean(rest or name, known)}")
        return found

    def _or_none(self, kind: str, name: str) -> Record | None:
        with suppress(InputError):
            return self(kind, name)
        return None

    def _add(self, item: object, field: str) -> None:
        record: Record | Mapping[str, Any]
        if isinstance(item, Record):
            kind, name, record = item.kind, item.name, item
        elif isinstance(item, Mapping):
            kind, name = item.get("kind", ""), item.get("name", "")
            record = {key: value for key, value in item.items() if key != "kind"}
        else:
            raise InputError(f"Must be a record, a dictionary or a file's path, not {quoted(item)}.", field)
        if not (isinstance(kind, str) and kind in RECORD_TYPES):
            raise InputError(f"Must be one of {', '.join(RECORD_TYPES)}, not {quoted(kind)}.", f"{field}.kind")
        if not (isinstance(name, str) and name.strip()):
            raise InputError("Each record needs a name, as text.", f"{field}.name")
        key = kind, name_key(name)
        if key in self._own and self._own[key] != record:
            raise InputError(f"Two different records are the {kind} {quoted(name)}.", field)
        self._own[key], self._names[key] = record, name

    def _of_caller(self, key: tuple[str, str]) -> Record | None:
        if not isinstance(found := self._own.get(key), Mapping):
            return found
        if key in self._being_read:
            raise InputError(f"{quoted(self._names[key])} is made from itself.")
        self._being_read.add(key)
        try:
            if "based_on" in found and isinstance(changes := found.get("set", {}), Mapping):
                found = {k: v for k, v in found.items() if k != "name"} | {"set": {**changes, "name": found["name"]}}
            record = self._own[key] = RECORD_TYPES[key[0]].parse(found, self)
        finally:
            self._being_read.remove(key)
        return record


def _file(path: Path, field: str) -> tuple[str, bytes]:
    try:
        with path.expanduser().open("rb") as file:
            return path.name, file.read(formats.LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.", field) from None


def _of_starter(kind: str, key: str) -> Record | None:
    if kind == "climate" and key in _typical_years():
        return typical_years.named(f"Starter/{_typical_years()[key]}")
    return _starter().get((kind, key))


def _starter_names(kind: str) -> list[str]:
    years = list(_typical_years().values()) if kind == "climate" else []
    return years + [record.name for record in _starter().values() if record.kind == kind]


@cache
def _typical_years() -> dict[str, str]:
    return {name_key(site["name"]): site["name"] for site in json.loads(typical_years.sites())}


@cache
def _starter() -> dict[tuple[str, str], Record]:
    return {(record.kind, name_key(record.name)): record for record in formats.parse(shipped.starter_files()).records}
