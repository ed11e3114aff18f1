"""Pydantic's errors as ours: each at the path of its input, in words for programs and for people."""

from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from calculators import paths
from calculators.errors import InputError, Problem, did_you_mean, quoted
from calculators.messages import Message, in_a_row, say, term
from calculators.quantities import NUMBER, Kind, out_of_bounds

PLAIN_TAG, COMPOUND_TAG = "<plain>", "<compound>"
"""Of the two forms in `calculators.inputs.BY_SHAPE`."""

_MOST_PROBLEMS = 50
_RELATIONS = {
    "greater_than": "above",
    "greater_than_equal": "at least",
    "less_than": "below",
    "less_than_equal": "at most",
}
_EXPECTED = {"int": "a whole number", "float": "a number", "bool": "yes or no", "string": "text", "list": "a list"}


def problems_in(error: ValidationError, root: paths.Schema) -> list[Problem]:
    """`root` is the schema of the model that raised `error`."""
    details = _without_echoes(error.errors(include_url=False))
    problems = [problem for detail in details[:_MOST_PROBLEMS] for problem in _problems(root, detail)]
    if len(details) > _MOST_PROBLEMS:
        problems.append(Problem("", f"{len(details) - _MOST_PROBLEMS} more problems are not listed."))
    return problems


def choice_term(root: paths.Schema, path: str, code: str) -> Message:
    return term(f'"{code}"', f"“{paths.choice_label(root, path, code)}”")


def _without_echoes(details: list[ErrorDetails]) -> list[ErrorDetails]:
    """A path into something that has no parts is one fault, not also one for each field that seems to be missing."""
    causes = [d for d in details if d["type"] == "extra_forbidden" and d["loc"][-1] == "based_on"]
    places = {cause["loc"][:-1] for cause in causes}
    return [detail for detail in details if detail["loc"][:-1] not in places or detail in causes]


def _problems(root: paths.Schema, detail: ErrorDetails) -> list[Problem]:
    steps, holders = _located(root, detail["loc"])
    path, context, given = ".".join(steps), detail.get("ctx", {}), detail["input"]
    if isinstance(cause := context.get("error"), InputError):
        return cause.under(path).problems
    message: str
    match detail["type"]:
        case "extra_forbidden" if steps[-1] == "based_on":
            path = ".".join(steps[:-1])
            message = _has_no_parts(root, path, given)
        case "literal_error" if isinstance(given, Mapping) and "based_on" in given:
            message = _has_no_parts(root, path, given["based_on"])
        case "extra_forbidden":
            known = next((list(form["properties"]) for form in holders if "properties" in form), [])
            hint = did_you_mean(steps[-1], known) or f" The keys here are: {', '.join(known)}."
            message = term(f"Unknown key.{hint}", "There is no such input.")
        case "union_tag_not_found" | "union_tag_invalid" if key := _tag_key(root, path):
            path = f"{path}.{key}"
            if "tag" not in context:
                message = "This is required."
            else:
                wrong = f"Must be one of {context['expected_tags']}, not {quoted(context['tag'])}."
                message = term(wrong, _choose(root, path))
        case "missing":
            message = "This is required."
        case "model_type" | "dict_type" | "model_attributes_type":
            words = "This is required." if given is None else "This has several parts, and takes no single value."
            message = term(f"Must be an object with named fields, not {quoted(given)}.", words)
        case "too_short" | "too_long":
            bound = (
                f"at least {context['min_length']}" if "min_length" in context else f"at most {context['max_length']}"
            )
            count = f", not {n}." if (n := context["actual_length"]) is not None else "."
            message = term(f"Must have {bound} items{count}", _how_many(root, path, context) + count)
        case "value_error":
            message = str(cause)
        case _:
            message = f"{detail['msg'].replace('Input should', 'Must')}, not {quoted(given)}."
            if words := _for_people(root, path, detail):
                message = term(message, words)
    return [Problem(path, message)]


def _located(root: paths.Schema, location: Sequence[str | int]) -> tuple[list[str], list[paths.Schema]]:
    """The steps of pydantic's `location` without the tags of unions, and the forms of what holds the last."""
    steps: list[str] = []
    forms = holders = paths.schemas_at(root, "")
    is_tagged = False
    for step in (str(step) for step in location if step not in (PLAIN_TAG, COMPOUND_TAG, "[key]")):
        if not is_tagged and (chosen := [form for form in forms if step in _tags_of(form)]):
            forms, is_tagged = chosen, True
        else:
            steps.append(step)
            holders, is_tagged = forms, False
            forms = [each for form in holders for each in paths.schemas_at({**form, "$defs": root.get("$defs")}, step)]
    return steps, holders


def _tags_of(form: paths.Schema) -> list[str]:
    field = form.get("properties", {}).get(form.get("discriminator", {}).get("propertyName"), {})
    return [str(code) for code in paths.codes_of(field)]


def _tag_key(root: paths.Schema, path: str) -> str:
    """The field that tells the models of a union apart."""
    forms = paths.schemas_at(root, path)
    return next((form["discriminator"]["propertyName"] for form in forms if "discriminator" in form), "")


def _choose(root: paths.Schema, path: str) -> str:
    labels = (f"“{paths.choice_label(root, path, code)}”" for code in _codes(root, path))
    return f"Choose {in_a_row(labels, 'or')}."


def _has_no_parts(root: paths.Schema, path: str, name: Any) -> str:
    if name not in _codes(root, path):
        return "This is no record, so a part of it cannot be set: give all of it."
    return choice_term(root, path, name) + " is a fixed choice, so a part of it cannot be set: give all of it."


def _codes(root: paths.Schema, path: str) -> list[Any]:
    forms = paths.schemas_at(root, path)
    return [code for form in forms for code in paths.codes_of(form)]


def _how_many(root: paths.Schema, path: str, context: Mapping[str, Any]) -> str:
    forms = paths.schemas_at(root, path)
    if any(map(paths.is_monthly, forms)):
        return "Must have a value for each of the 12 months"
    count = context.get("min_length", context.get("max_length"))
    is_exact = any(form.get("minItems") == form.get("maxItems") == count for form in forms)
    bound = "" if is_exact else "at least " if "min_length" in context else "at most "
    return say("Must have {bound}{count} {items}", bound=bound, count=count, items="item" if count == 1 else "items")


def _for_people(root: paths.Schema, path: str, detail: ErrorDetails) -> str:
    """In place of pydantic's own words, which are a programmer's."""
    kind, context, given = detail["type"], detail.get("ctx", {}), detail["input"]
    if given is None:
        return "This is required."
    if kind in ("literal_error", "enum") and _codes(root, path):
        return _choose(root, path)
    if kind in _RELATIONS and type(given) in (int, float) and abs(given) < 1e300:
        described = paths.describe(root, path)[1]
        [limit] = context.values()
        return out_of_bounds(Kind.from_schema(described) if described else NUMBER, _RELATIONS[kind], limit, given)
    if kind == "string_too_long":
        return say("Must have at most {most} characters, not {n}.", most=context["max_length"], n=len(given))
    expected = _EXPECTED.get(kind.partition("_")[0]) if kind.endswith(("_type", "_parsing", "_from_float")) else None
    instead = f", not {quoted(given)}" if isinstance(given, str | int | float) else ""
    return f"Must be {expected}{instead}." if expected else ""
