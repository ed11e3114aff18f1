"""Figures that follow from others in their record, as a climate's hours do from its months."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from calculators.errors import InputError, Problem
from calculators.inputs import Inputs
from calculators.records import nesting
from calculators.records.base import Record


@cache
def has_any(model: type[Inputs]) -> bool:
    return any(issubclass(each, Record) and each.has_consequences() for each in (model, *nesting.held_types(model)))


def drawn(model: type[Inputs], before: Any, after: Any) -> Any:
    """The fields `after` a change, with its consequences for each record that was and is given inline."""
    if before is after or not (has_any(model) and _is_inline(before) and _is_inline(after)):
        return after
    after = _with_own_containers(after)
    earlier = {_path_of(place, before): place.value for place in _places_with_any(model, before)}
    for place in _places_with_any(model, after):
        path = _path_of(place, after)
        try:
            place.holder[place.key] = drawn(place.model, earlier.get(path), place.value)
        except InputError as error:
            raise error.under(path or "") from None
    return model.with_consequences(before, after) if issubclass(model, Record) else after


def contradictions(inputs: Inputs) -> Iterator[Problem]:
    """Those of all records within `inputs`, with their paths."""
    for path, model in inputs.walk() if has_any(type(inputs)) else ():
        for problem in model.contradictions() if isinstance(model, Record) else ():
            yield Problem(path + problem.field, problem.message)


def _places_with_any(model: type[Inputs], fields: Any) -> list[nesting.Place]:
    """Finding a place's path is slow, and a study does it for every case."""
    return [place for place in nesting.places(model, fields) if has_any(place.model) and _is_inline(place.value)]


def _is_inline(fields: Any) -> bool:
    return isinstance(fields, dict) and "based_on" not in fields


def _parts(node: Any) -> Iterator[tuple[Any, Any]]:
    """A series of numbers is not opened."""
    if isinstance(node, dict):
        yield from node.items()
    elif isinstance(node, list) and node and not isinstance(node[0], int | float):
        yield from enumerate(node)


def _with_own_containers(node: Any) -> Any:
    if not (parts := {key: _with_own_containers(part) for key, part in _parts(node)}):
        return node
    return parts if isinstance(node, dict) else list(parts.values())


def _path_of(place: nesting.Place, node: Any) -> str | None:
    if node is place.holder:
        return str(place.key)
    return next((f"{key}.{path}" for key, part in _parts(node) if (path := _path_of(place, part))), None)
