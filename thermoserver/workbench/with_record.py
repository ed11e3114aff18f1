"""The start of a run that uses a given record: "Calculate with this"."""

from collections.abc import Mapping
from typing import Any

from django.http import Http404

from calculators import Calculator, InputError, paths
from calculators.records import takers
from materials import access
from materials.models import Record
from materials.services.lookup import Finder, as_id, pinned
from thermoserver.accounts.models import User


def path_for(calculator: Calculator[Any], row: Record) -> str | None:
    place = calculator.place_for(row.kind, row.data)
    return place.path if place else takers.input_for(calculator.inputs, row.kind)


def inputs_that_suit(
    user: User, record_id: str, calculator: Calculator[Any], chosen: Mapping[str, Any] | None = None
) -> Any:
    """From the `chosen` example, or the calculator's place for the record, or the first example that accepts it.

    A monthly climate does not suit all. If none accepts it, the first is taken.
    """
    row = access.records(user).filter(pk=id_).first() if (id_ := as_id(record_id)) else None
    if row is None or (path := path_for(calculator, row)) is None:
        raise Http404
    starts = [example.inputs for example in calculator.examples] or [{}]
    if chosen is not None:
        starts = [chosen]
    elif place := calculator.place_for(row.kind, row.data):
        starts = [place.inputs]
    for start in starts:
        if not _refused(user, calculator, inputs := _inputs_with(user, row, path, calculator, start)):
            return inputs
    return _inputs_with(user, row, path, calculator, starts[0])


def _inputs_with(user: User, row: Record, path: str, calculator: Calculator[Any], example: Mapping[str, Any]) -> Any:
    inputs = _placed(calculator.inputs.json_schema(), "", example, path.split("."), pinned(row))
    # What the example has beside it may not suit this record, as a thickness does not suit a bare resistance.
    holder = path.rpartition(".")[0]
    unsuited = [at for at in _refused(user, calculator, inputs) if at != path and at.rpartition(".")[0] == holder]
    trimmed = _without(inputs, unsuited)
    return trimmed if unsuited and not _refused(user, calculator, trimmed) else inputs


def _refused(user: User, calculator: Calculator[Any], inputs: Any) -> list[str]:
    try:
        calculator.validate(inputs, Finder(user))
    except InputError as error:
        return [problem.field for problem in error.problems]
    return []


def _without(node: Any, unwanted: list[str], prefix: str = "") -> Any:
    if isinstance(node, Mapping):
        kept = (name for name in node if prefix + name not in unwanted)
        return {name: _without(node[name], unwanted, f"{prefix}{name}.") for name in kept}
    if isinstance(node, list):
        return [_without(item, unwanted, f"{prefix}{index}.") for index, item in enumerate(node)]
    return node


def _placed(schema: paths.Schema, path: str, node: Any, steps: list[str], reference: str) -> Any:
    """Unlike `paths.with_changes`, it makes the rows that are missing, and clears what belongs to another form."""
    if not steps:
        return reference
    step, *rest = steps
    inner = f"{path}.{step}".lstrip(".")
    if step.isdecimal():
        first, *others = node if isinstance(node, list | tuple) and node else [None]
        return [_placed(schema, inner, first, rest, reference), *others]
    fields = dict(node) if isinstance(node, Mapping) else {}
    forms = [form["fields"] for model in paths.schemas_at(schema, path) for form in model.get("x-forms", ())]
    if own := next((names for names in forms if step in names), None):
        rivals = {name for names in forms for name in names}.difference(own)
        fields = {name: value for name, value in fields.items() if name not in rivals}
    if path and paths.record_kind_at(schema, path):
        fields = {name: value for name, value in fields.items() if name not in ("name", "source")}  # no longer true
    return fields | {step: _placed(schema, inner, fields.get(step), rest, reference)}
