"""Long lists of numbers are stored once, and stand in other JSON as ``{"$blob": digest}``."""

import json
import re
from typing import Any

from django.db import models, transaction
from django.db.models.signals import post_migrate

from thermoserver.core import jsontext
from thermoserver.core.write_once import WriteOnce

_SHORTEST_BULKY_LIST = 256
_MARK = "$blob"
_LIST_OF_NUMBERS = re.compile(r"\[[-+.,0-9e]{500,}\]")
_LEFT_OUT = re.compile("§([0-9a-f]{64})")  # the JSON that is stored is ASCII, so no user can have typed this


class Blob(WriteOnce):
    """Bulky JSON, such as a climate's hours, stored once under the SHA-256 of its text."""

    digest = models.CharField(primary_key=True, max_length=64)
    text = models.TextField()

    class Meta:
        app_label = "materials"  # whose migrations make its table

    def __str__(self) -> str:
        return self.digest


class DamagedBlobError(Exception):
    pass


def extract(value: Any, found: dict[str, str]) -> Any:
    """`value` with its long lists replaced. Their texts are put into `found`, by digest."""
    if isinstance(value, dict):
        return {key: extract(item, found) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    if len(value) >= _SHORTEST_BULKY_LIST and set(map(type, value)) <= {float, int}:
        return {_MARK: add(value, found)}
    return [extract(item, found) for item in value]


def add(value: Any, found: dict[str, str]) -> str:
    return _add_text(jsontext.compact(value), found)


def _add_text(text: str, found: dict[str, str]) -> str:
    digest = jsontext.digest(text)
    found[digest] = text
    return digest


def shortened(text: str, found: dict[str, str]) -> str:
    """Like `extract`, for JSON text that must come back letter for letter. It is no JSON until it is `restored`."""

    def shorten(match: re.Match[str]) -> str:
        return f"§{_add_text(match[0], found)}" if match[0].count(",") + 1 >= _SHORTEST_BULKY_LIST else match[0]

    return _LIST_OF_NUMBERS.sub(shorten, text)


def is_shortened(text: str) -> bool:
    return bool(_LEFT_OUT.search(text))


def restored(text: str) -> str:
    return _LEFT_OUT.sub(lambda match: text_of(match[1]), text)


def store(found: dict[str, str]) -> None:
    if not found:
        return
    known = set(Blob.objects.filter(pk__in=found).values_list("pk", flat=True))
    # Sorted, so that two transactions cannot wait for each other's rows.
    new = [Blob(digest=digest, text=found[digest]) for digest in sorted(found.keys() - known)]
    Blob.objects.bulk_create(new, ignore_conflicts=True)


def store_recurring(found: dict[str, str]) -> None:
    """For the few that come with every run. No blob is ever deleted, so this process looks for each only once."""
    if unknown := {digest: text for digest, text in found.items() if digest not in _known}:
        store(unknown)
        transaction.on_commit(lambda: _known.update(unknown))


_known: set[str] = set()
post_migrate.connect(lambda **_: _known.clear(), weak=False)  # also sent after a flush and a restore


def load(digest: str) -> Any:
    return json.loads(text_of(digest))


def text_of(digest: str) -> str:
    text = Blob.objects.filter(pk=digest).values_list("text", flat=True).first()
    if text is None or jsontext.digest(text) != digest:
        raise DamagedBlobError(f"The stored data {digest[:12]} is missing or has been altered.")
    return text


def shown(value: Any) -> Any:
    """The list, if `value` stands for one. A damaged run's page must still open, since that is where it is verified."""
    try:
        return expand(value) if is_reference(value) else value
    except DamagedBlobError as damage:
        return str(damage)


def expand(value: Any, unstored: dict[str, str] | None = None) -> Any:
    """The reverse of `extract`. `unstored` holds the texts that are not in the database yet."""
    if is_reference(value):
        return json.loads(unstored[value[_MARK]]) if unstored and value[_MARK] in unstored else load(value[_MARK])
    if isinstance(value, dict):
        return {key: expand(item, unstored) for key, item in value.items()}
    return [expand(item, unstored) for item in value] if isinstance(value, list) else value


def is_reference(value: Any) -> bool:
    return isinstance(value, dict) and value.keys() == {_MARK}


def is_bulky(value: Any) -> bool:
    """Whether `value` holds a reference at any depth."""
    if isinstance(value, dict):
        return is_reference(value) or any(map(is_bulky, value.values()))
    return isinstance(value, list) and any(map(is_bulky, value))
