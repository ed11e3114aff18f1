"""The inputs that a study changes."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calculators import Column, InputError, Value, paths
from calculators.errors import did_you_mean, quoted
from calculators.quantities import TEMPERATURE_DIFFERENCE, TEXT, Kind
from calculators.records import references
from thermoserver.studies.stock_sizes import StockSizes


@dataclass(frozen=True)
class Variable:
    path: str
    label: str
    quantity: Kind | None
    is_whole: bool

    @classmethod
    def at(cls, schema: paths.Schema, path: str) -> "Variable":
        steps = path.split(".")
        for depth, step in enumerate(steps):
            if not (step and paths.schemas_at(schema, ".".join(steps[: depth + 1]))):
                beside = paths.schemas_at(schema, ".".join(steps[:depth]))
                known = [name for form in beside for name in form.get("properties", ())]
                raise InputError(f"There is no input {quoted(step)}.{did_you_mean(step, known)}")
        number = next((form for form in paths.schemas_at(schema, path) if "x-quantity" in form), None)
        quantity = Kind.from_schema(number["x-quantity"]) if number else None
        return cls(path, paths.long_label(schema, path), quantity, bool(number and "integer" in number["type"]))

    def number(self, typed: Any) -> float:
        return to_number(typed, self.quantity or TEXT)

    def stock_sizes(self, low: float, high: float, typed_step: Any) -> StockSizes:
        step = number_in("step", typed_step, difference_of(self.quantity or TEXT))
        try:
            if not self.is_whole:
                return StockSizes.between(low, high, step)
            if not step.is_integer():
                raise InputError("Must be a whole number, as this input is.")
            return StockSizes.between(math.ceil(low), math.floor(high), step)
        except InputError as error:
            raise error.under("step") from None

    def column(self, typed: Sequence[Any]) -> Column:
        cells = list(map(self.cell, typed))
        has_numbers = any(isinstance(cell, int | float) for cell in cells)
        return Column(self.path, self.label, self.quantity if self.quantity and has_numbers else TEXT, cells)

    def cell(self, typed: Any) -> float | str | None:
        """As a table shows it: a number in SI, or a name."""
        if self.quantity and typed is not None:
            try:
                number = self.number(typed)
            except InputError:
                pass
            else:
                return int(number) if self.is_whole and number.is_integer() else number
        if isinstance(typed, Mapping) and isinstance(typed.get("name"), str) and typed["name"]:
            return str(typed["name"])
        if isinstance(typed, str):
            return references.label_of(typed)
        return None if typed is None else json.dumps(typed, ensure_ascii=False)[:500]


def to_number(typed: Any, kind: Kind) -> float:
    if isinstance(typed, bool) or not isinstance(typed, int | float | str):
        raise InputError(f"Must be a number, not {quoted(typed)}.")
    if isinstance(typed, int) and abs(typed) > sys.float_info.max:
        raise InputError("This number is too large.")
    if not math.isfinite(number := kind.parse(typed) if isinstance(typed, str) else float(typed)):
        raise InputError(f"Must be a finite number, not {quoted(typed)}.")
    return number


def number_in(field: str, typed: Any, kind: Kind) -> float:
    try:
        return to_number(typed, kind)
    except InputError as error:
        raise error.under(field) from None


def difference_of(kind: Kind) -> Kind:
    """What a step or a standard deviation measures: one of 1 K is 1.8 °F, not 33.8."""
    return TEMPERATURE_DIFFERENCE if kind.ip_offset else kind


def numeric_value(field: str, name: str, values: Sequence[Value]) -> Value:
    known = {value.name: value for value in values if value.kind != TEXT}
    if name not in known:
        if any(value.name == name for value in values):
            raise InputError(f"The value {quoted(name)} is no number. These are: {', '.join(known)}.", field)
        hint = did_you_mean(name, known) or f" There are: {', '.join(known)}."
        raise InputError(f"There is no value {quoted(name)}.{hint}", field)
    return known[name]
