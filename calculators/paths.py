"""Dotted paths into inputs, such as ``construction.layers.1.thickness``."""

import re
from calendar import month_name
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from calculators.errors import InputError, quoted

Schema = Mapping[str, Any]

_MOST_STEPS = 50
_NAMES = frozenset((*month_name, "Biot", "Carnot", "Fourier", "Grashof", "Nusselt", "Prandtl", "Rayleigh", "Reynolds"))


def with_changes(inputs: Any, changes: Mapping[str, Any]) -> Any:
    """A copy of `inputs` with a new value at each path.

    A path that leads into a record given by name turns the name into ``{"based_on": name, "set": {...}}``.
    """
    for path, value in changes.items():
        steps = str(path).split(".")
        if not all(steps) or len(steps) > _MOST_STEPS:
            raise InputError(f"{quoted(path)} is not a path such as construction.layers.1.thickness.")
        try:
            inputs = _changed(inputs, steps, value)
        except LookupError as error:
            raise InputError(error.args[0], str(path)) from None
    return inputs


def _changed(node: Any, steps: list[str], value: Any) -> Any:
    if not steps:
        return value
    step, *rest = steps
    if isinstance(node, BaseModel):
        node = node.model_dump()
    if isinstance(node, str):
        node = {"based_on": node}
    if isinstance(node, list | tuple):
        if not (step.isdecimal() and len(step) < 10 and int(step) < len(node)):
            raise LookupError(f"There is no item {step!r}: the list has {len(node)}, counted from 0.")
        return [*node[: int(step)], _changed(node[int(step)], rest, value), *node[int(step) + 1 :]]
    if not isinstance(node, Mapping | None):
        raise LookupError(f"{step!r} cannot be set inside a plain value.")
    node = node or {}
    if "based_on" in node and isinstance(earlier := node.get("set", {}), Mapping):
        path = ".".join(steps)
        # Changes apply in order, so a repeated path moves to the end.
        return {**node, "set": {key: old for key, old in earlier.items() if key != path} | {path: value}}
    return {**node, step: _changed(node.get(step), rest, value)}


def alternatives(root: Schema, node: Schema) -> Iterator[Schema]:
    """Each concrete form that a node of a JSON Schema allows, with references followed. Outer keywords win."""
    own = {key: value for key, value in node.items() if key not in ("$ref", "anyOf", "oneOf")}
    if "$ref" in node:
        branches = [root["$defs"][node["$ref"].rpartition("/")[2]]]
    elif not (branches := node.get("anyOf") or node.get("oneOf") or []):
        yield node
    for branch in branches:
        for form in alternatives(root, branch):
            yield {**form, **own}


def schemas_at(root: Schema, path: str) -> list[Schema]:
    """The forms that the input at `path` may take; none if there is no such input."""
    forms = list(alternatives(root, root))
    for step in filter(None, path.split(".")):
        children = [_child(form, step) for form in forms]
        forms = [form for child in children if isinstance(child, Mapping) for form in alternatives(root, child)]
    return forms


def record_kind_at(root: Schema, path: str) -> str:
    """Empty unless the input at `path` is a record."""
    return next((form["x-record"] for form in schemas_at(root, path) if "x-record" in form), "")


def _child(form: Schema, step: str) -> Any:
    if step.isdecimal() and len(step) < 10 and int(step) < len(form.get("prefixItems", ())):
        return form["prefixItems"][int(step)]
    if step.isdecimal() and "items" in form:
        return form["items"]
    return form.get("properties", {}).get(step, form.get("additionalProperties"))


def describe(root: Schema, path: str) -> tuple[str, dict[str, Any] | None]:
    """The label of the input at `path`, and its kind of quantity (or its items') if it has one."""
    forms = schemas_at(root, path)
    label = next((form["title"] for form in forms if "title" in form), path)
    forms += schemas_at(root, f"{path}.0")
    return label, next((form["x-quantity"] for form in forms if "x-quantity" in form), None)


def long_label(root: Schema, path: str) -> str:
    """A label that stands on its own and counts from 1, such as "Layer 3, thickness"."""
    steps = path.split(".")
    words: list[str] = []
    is_within_an_item = False
    for depth, step in enumerate(steps):
        holders, forms = schemas_at(root, ".".join(steps[:depth])), schemas_at(root, ".".join(steps[: depth + 1]))
        if not (step.isdecimal() and len(step) < 10 and words):
            is_field = any(step in holder.get("properties", ()) for holder in holders)
            title = next((form["title"] for form in forms if "title" in form), None) if is_field else None
            words.append(title or (step if forms else in_words(step)))
        elif any(map(is_monthly, holders)) and int(step) < 12:
            words.append(month_name[int(step) + 1])
        elif parts := next((h["x-parts"] for h in holders if int(step) < len(h.get("x-parts", ()))), None):
            words.append(parts[int(step)])
        else:
            noun = next(filter(None, (holder.get("x-rows", {}).get("noun") for holder in holders)), "")
            words[-1] = f"{noun[:1].upper() + noun[1:] or singular(words[-1])} {int(step) + 1}"
            words[-1] = row_label(root, ".".join(steps[:depth]), words[-1])
            if not is_within_an_item and any("properties" in form for form in forms):
                words, is_within_an_item = words[-1:], True  # "Layer 3" needs no "Construction"
    return ", ".join([words[0], *map(within_a_sentence, words[1:])])


def row_label(root: Schema, list_path: str, label: str) -> str:
    """`label`, such as "Layer 2", after any words that the list's holder has for its rows."""
    holders = schemas_at(root, list_path.rpartition(".")[0])
    lead = next((holder["x-rows-named"] for holder in holders if "x-rows-named" in holder), "")
    if lead is True:
        owner = ".".join(list_path.split(".")[:-2])
        lead = "" if owner.rpartition(".")[2].isdecimal() else describe(root, owner)[0]  # a row has its own number
    return f"{lead} {within_a_sentence(label)}" if lead else label


def choice_label(root: Schema, path: str, code: Any) -> str:
    """The words for the choice `code` of the input at `path`. Any other value is given as it is."""
    holder, _, last = path.rpartition(".")
    # The words for a list of choices stand on the list.
    forms = schemas_at(root, path) + schemas_at(root, holder if last.isdecimal() else f"{path}.0")
    if not any(code in codes_of(form) for form in forms):
        return str(code)
    return next(
        (form["x-labels"][str(code)] for form in forms if str(code) in form.get("x-labels", ())), in_words(str(code))
    )


def with_words_of(earlier: Any, later: Any) -> Any:
    """A copy of a stored schema, in which choices that had no words yet have those of a `later` one."""
    if isinstance(earlier, list) and isinstance(later, list):
        return [*map(with_words_of, earlier, later), *earlier[len(later) :]]
    if not (isinstance(earlier, Mapping) and isinstance(later, Mapping)):
        return earlier
    words = {"x-labels": later["x-labels"]} if "x-labels" in later else {}
    return words | {key: with_words_of(node, later.get(key)) for key, node in earlier.items()}


def codes_of(form: Schema) -> list[Any]:
    """The choices that this form allows, if it is a choice."""
    return list(form.get("enum", [form["const"]] if "const" in form else []))


def is_monthly(form: Schema) -> bool:
    """Whether this is a list with a number for each month."""
    has_twelve = form.get("minItems") == form.get("maxItems") == 12 and "x-quantity" in form.get("items", {})
    return has_twelve and form.get("x-months") is not False


def in_words(name: str) -> str:
    """For a code name that has no label of its own."""
    return name[:1].upper() + name[1:].replace("_", " ")


def singular(label: str) -> str:
    """ "Layer" for "Layers", and "Angle of incidence" for "Angles of incidence"."""
    noun, of, rest = label.partition(" of ")
    return re.sub(r"(?<=ss)es$|(?<=gas)es$|(?<![su])s$", "", re.sub("ies$", "y", noun), flags=re.I) + of + rest


def within_a_sentence(label: str) -> str:
    """With a small first letter, unless it starts with a symbol or a name."""
    first = label.partition(" ")[0]
    is_name = first in _NAMES or not first[1:2].islower() or not first[1:].islower()
    return label if is_name else label[0].lower() + label[1:]
