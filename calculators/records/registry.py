"""The kinds of record that are installed: subclasses of `Record`, under the entry points `thermoserver.records`."""

import inspect
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from calculators import plugins
from calculators.errors import quoted
from calculators.records import nesting
from calculators.records.base import Record

ENTRY_POINT_GROUP = "thermoserver.records"
LONGEST_KIND = 20

_LISTED_FIRST = (
    *("material", "construction", "glass", "glazing", "frame", "blind"),
    *("fluid", "climate", "design-days", "collector"),
)
_KIND = re.compile(r"[a-z][a-z0-9]*(?:[-_][a-z0-9]+)*")
_LABEL = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:[ -][A-Za-z0-9]+)*")
_PAGES_AND_ROUTES = {
    *("library", "libraries", "record", "records", "share", "upload", "link", "blob", "run", "runs"),
    *("study", "studies", "team", "teams", "calculator", "calculators", "status", "job", "jobs", "worker", "workers"),
    *("project", "projects", "package", "packages", "historicallibrary", "historicalrecord", "historicalshare"),
}
_BESIDE_THE_FIELDS = {
    *("id", "version", "updated", "library", "library_name", "origin", "warnings", "reason"),
    *("schema_versions", "based_on"),
}
"""What requests, replies and files put into the same object as a record's fields."""


class _RecordTypes(Mapping[str, type[Record]]):
    """By kind, those that load. Asking for a built-in one imports no plugin."""

    def __getitem__(self, kind: str) -> type[Record]:
        if isinstance(loaded := _GROUP.load(kind), str):
            raise KeyError(kind)
        return loaded

    def __iter__(self) -> Iterator[str]:
        return (kind for kind in _in_order() if kind in self)

    def __len__(self) -> int:
        return len(_GROUP.available())


RECORD_TYPES: Mapping[str, type[Record]] = _RecordTypes()


def failures() -> dict[str, str]:
    """Why each kind that is installed but not in `RECORD_TYPES` failed to load."""
    return _GROUP.failures()


def why_absent(kind: str) -> str:
    """A sentence about a kind that is not in `RECORD_TYPES`."""
    if kind in _GROUP.names():
        return f"The kind {quoted(kind)} is installed but failed to load: {_GROUP.load(kind)}."
    return f"The plugin that brings the kind {quoted(kind)} is not installed."


def singular_slug(model: type[Record]) -> str:
    """The kind's word in the addresses of pages, such as glasstype."""
    return re.sub("[ -]", "", model.kind_label.lower())


def plural_slug(model: type[Record]) -> str:
    """The kind's word in the API's routes, such as glass-types."""
    return model.kind_plural.lower().replace(" ", "-")


def _in_order() -> list[str]:
    rank = {kind: place for place, kind in enumerate(_LISTED_FIRST)}
    return sorted(_GROUP.names(), key=lambda kind: (rank.get(kind, len(rank)), not _GROUP.is_own(kind)))


def _accept(name: str, model: Any) -> type[Record]:
    if not (inspect.isclass(model) and issubclass(model, Record)):
        raise TypeError("the entry point is not a subclass of calculators.records.Record")
    if (kind := getattr(model, "kind", None)) != name:
        raise ValueError(f"its class has the kind {kind!r}, its entry point {name!r}")
    if not _GROUP.is_own(name):  # the tests check those, which spares every command the time
        check(model)
    return model


def check(model: type[Record]) -> None:
    """Raise for whatever would break the server's pages and routes later."""
    if not _KIND.fullmatch(model.kind) or len(model.kind) > LONGEST_KIND:
        raise ValueError(f"a kind has at most {LONGEST_KIND} small letters, digits and hyphens")
    if not (_LABEL.fullmatch(model.kind_label) and _LABEL.fullmatch(model.kind_plural)):
        raise ValueError("kind_label and kind_plural are words of ASCII letters and digits")
    if type(model.schema_version) is not int or model.schema_version < 1:
        raise ValueError("schema_version counts from 1")
    if taken := _BESIDE_THE_FIELDS & model.model_fields.keys():
        raise ValueError(f"the server needs these names of fields for itself: {', '.join(sorted(taken))}")
    if unknown := set(model.listed_fields) - model.model_fields.keys():
        raise ValueError(f"listed_fields names what is no field: {', '.join(sorted(unknown))}")
    json.dumps(model.json_schema(), allow_nan=False)
    if absent := {held.kind for held in nesting.held_types(model)} - set(_GROUP.names()):
        raise ValueError(f"it links to kinds that are not installed: {', '.join(sorted(absent))}")
    kinds = _in_order()
    earlier = (RECORD_TYPES[kind] for kind in kinds[: kinds.index(model.kind)] if kind in RECORD_TYPES)
    if taken := _words(model) & _PAGES_AND_ROUTES.union(*map(_words, earlier)):
        raise ValueError(f"other pages or routes have the name {min(taken)!r}")


def _words(model: type[Record]) -> set[str]:
    return {model.kind, singular_slug(model), plural_slug(model)}


_GROUP = plugins.Group(ENTRY_POINT_GROUP, _accept)
