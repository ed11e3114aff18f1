"""Single inputs and their labels in the reader's words and units."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calculators import InputError, paths
from calculators.quantities import Kind
from calculators.records import references
from thermoserver.core import blobs
from thermoserver.core.jsontext import is_number
from thermoserver.core.numbers import Scale, briefly
from thermoserver.display.result import spelled_out

_CHANGED = re.compile(r"(?<=\(changed: )[\w., ]+(?=\))|(?<=\()\w+(?:, \w+)*(?= as corrected in )")
"""The paths in the source of a record that was changed for a run, or of a copy that was corrected for one."""


@dataclass(frozen=True)
class Phrases:
    schema: paths.Schema
    units: str

    def label(self, path: str) -> str:
        return paths.long_label(self.schema, path)

    def scale(self, path: str) -> Scale:
        return Scale.of_quantity(paths.describe(self.schema, path)[1], self.units)

    def cell(self, path: str, value: Any) -> tuple[str, str]:
        """The text of an input of any shape, and the unit that belongs behind it, if any."""
        value = self.parsed(path, blobs.shown(value))
        if isinstance(value, Mapping):
            return self._whole(path, value), ""
        if isinstance(value, str):
            return self._word(path, value), ""
        if isinstance(value, list) and any(isinstance(item, str | Mapping) for item in value):
            return "; ".join(self.input(f"{path}.{index}", item) for index, item in enumerate(value)), ""
        scale = self.scale(path)
        return spelled_out(value, scale), "" if value is None or value == [] else scale.unit

    def input(self, path: str, value: Any) -> str:
        """For a sentence."""
        value = self.parsed(path, value)
        return figure(value, self.scale(path)) if is_number(value) else with_unit(*self.cell(path, value))

    def is_default(self, path: str, value: Any) -> bool:
        return any("default" in form and form["default"] == value for form in paths.schemas_at(self.schema, path))

    def is_advanced(self, path: str) -> bool:
        return any(form.get("x-advanced") for form in paths.schemas_at(self.schema, path))

    def parsed(self, path: str, value: Any) -> Any:
        """What was typed with its unit, such as "4 in", as a number in SI."""
        if isinstance(value, list):
            return [self.parsed(path, item) for item in value]
        if isinstance(value, str) and (quantity := paths.describe(self.schema, path)[1]):
            try:
                return Kind.from_schema(quantity).parse(value)
            except InputError:
                return value
        return value

    def _word(self, path: str, text: str) -> str:
        forms = paths.schemas_at(self.schema, path)
        if any("x-record" in form for form in forms):
            return references.label_of(text)
        if path.rpartition(".")[2] == "source":
            return _CHANGED.sub(lambda found: self._changed(path, found[0]), text)
        return paths.choice_label(self.schema, path, text)

    def _changed(self, source: str, changed: str) -> str:
        record = source.rpartition(".")[0]
        return "; ".join(self._label_within(record, path) for path in changed.split(", "))

    def _label_within(self, outer: str, inner: str) -> str:
        label = self.label(f"{outer}.{inner}".lstrip("."))
        return paths.within_a_sentence(label.removeprefix(self.label(outer) if outer else "").lstrip(",: ") or label)

    def _whole(self, path: str, value: Mapping[str, Any]) -> str:
        changes = value.get("set") if "based_on" in value else {k: v for k, v in value.items() if k != "name"}
        name = references.label_of(str(value.get("based_on") or value.get("name") or ""))
        figures = ", ".join(
            f"{self._label_within(path, key)} {self.input(f'{path}.{key}', item)}"
            for key, item in (changes.items() if isinstance(changes, Mapping) else ())
            if key not in ("source", "notes") and item is not None and not self.is_default(f"{path}.{key}", item)
        )
        return f"{name} ({figures})" if name and figures else name or figures


def figure(number: float, scale: Scale) -> str:
    """As it was typed if it is round in this unit, and otherwise to four digits: 20 mm is 0.7874 in."""
    text = scale.text(number, as_given=True) if _is_round(number, scale) else briefly(scale(number))
    return with_unit(text, scale.unit)


def are_better_rounded(inputs: Iterable[Any], scale: Scale) -> bool:
    """Whether some have their many digits from a change of unit, and a result's digits still tell all apart."""
    numbers = {each for each in inputs if is_number(each)}
    return not all(_is_round(each, scale) for each in numbers) and len(set(map(scale.text, numbers))) == len(numbers)


def _is_round(number: float, scale: Scale) -> bool:
    shown = scale(number)
    return (not scale.offset and scale.factor == 1) or math.isclose(float(f"{shown:.6g}"), shown, rel_tol=1e-10)


def with_unit(text: str, unit: str) -> str:
    if unit.startswith("1/"):  # "6 1/m²" would read as 61
        return f"{text} per {unit.removeprefix('1/')}"
    return f"{text}{'' if unit in ('', '°') else ' '}{unit}"
