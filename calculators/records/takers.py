"""Where a calculator's inputs take a kind of record."""

from collections import deque
from functools import cache

from calculators import paths
from calculators.inputs import Inputs

_TAKEN_WHOLE = ("climate",)
"""A calculator that takes a climate need not read its design days. One that does has an input for them."""


def input_for(model: type[Inputs], kind: str) -> str | None:
    """The path of the shallowest input that takes this kind, such as ``panes.0.glass``. Required ones come first."""
    return _inputs_by_kind(model).get(kind)


@cache
def _inputs_by_kind(model: type[Inputs]) -> dict[str, str]:
    found: dict[str, str] = {}
    schema = model.json_schema()
    waiting, opened = deque([""]), set()
    while waiting:
        path = waiting.popleft()
        forms = paths.schemas_at(schema, path)
        for form in forms:
            if path and "x-record" in form:
                found.setdefault(form["x-record"], path)
                if form["x-record"] in _TAKEN_WHOLE:
                    continue
            steps = ["0"] if "items" in form else []
            if (properties := form.get("properties")) and id(properties) not in opened:  # a model may hold itself
                opened.add(id(properties))
                steps = sorted(properties, key=lambda name: name not in form.get("required", ()))
            waiting += (f"{path}.{step}".lstrip(".") for step in steps)
    return found


def needs_only(model: type[Inputs], kind: str) -> bool:
    """Whether one record of this kind is all that must be given."""
    schema, wanted = model.json_schema(), [input_for(model, kind)]
    if required := list(schema.get("required", ())):
        return required == wanted
    return any(form["fields"] == wanted for form in schema.get("x-forms", ()))
