"""Forms whose values a pydantic model validates."""

import json
from typing import Any

from django import forms

from calculators.errors import InputError
from thermoserver.core import jsontext


class SchemaField(forms.CharField):
    """A JSON object. In the browser, a script turns it into the fields of its model's schema."""

    widget = forms.Textarea(attrs={"rows": 18, "class": "json", "spellcheck": "false"})

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else readable_json(value)

    def clean(self, value: Any) -> dict[str, Any]:
        try:
            parsed = jsontext.read(super().clean(value) or "{}")
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        if not isinstance(parsed, dict):
            raise forms.ValidationError("Must be an object with named fields.")
        return parsed


def readable_json(value: Any, indent: str = "") -> str:
    """Indented, but with whatever is short, and lists of numbers, on one line."""
    line, inner = json.dumps(value, ensure_ascii=False), indent + "  "
    if len(line) > 90 and isinstance(value, dict):
        items = (f"{inner}{json.dumps(key)}: {readable_json(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(items) + f"\n{indent}}}"
    if len(line) > 90 and isinstance(value, list) and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + readable_json(item, inner) for item in value) + f"\n{indent}]"
    return line


def refuse(form: forms.BaseForm, error: InputError) -> None:
    """Each problem stands beside its field or, if the form has no such field, above them all."""
    for problem in error.problems:
        form.add_error(problem.field if problem.field in form.fields else None, problem.message)
