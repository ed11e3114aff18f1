"""Messages as people read them: in their units, and with the form's labels."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from calculators import paths, quantities
from calculators.errors import CalculationError, InputError, Problem
from calculators.messages import Message, Part
from thermoserver.core.numbers import Scale, briefly, grouped

_LEADING_PATH = re.compile(r"^[a-z][a-z0-9_]*(?:\.\w+)*(?=: )", re.MULTILINE)
_PRECISION = re.compile(r"\.(\d+)([efg])")
_USUAL_DIGITS, _TYPED_DIGITS, _MOST_DIGITS = 4, 6, 17
_MOST_COMPARED = 12
_LARGEST = 1e290  # beyond it a conversion may overflow
_LARGER_UNITS = {("thickness", "mm"): ("m", 1.0), ("pressure", "kPa"): ("MPa", 1e-6)}
"""A sentence, unlike a column, can choose its unit by the size of its number: 80 mm, but 6 m."""


@dataclass(frozen=True)
class Wording:
    """Call it with any text. `stored` has the parts of those that have been through JSON, by their text.

    `units` is si or ip for people, or stored for programs, who get the text as it is.
    """

    units: str = "si"
    schema: paths.Schema = field(default_factory=dict)
    stored: Mapping[str, Sequence[Part]] = field(default_factory=dict)

    def __call__(self, text: str) -> str:
        if self.units == "stored":
            return str(text)
        parts = text.parts if isinstance(text, Message) else self.stored.get(text)
        if parts is None:
            # As 0.1.0 stored its doubts and refusals.
            return _LEADING_PATH.sub(self._label_if_input, text) if self.schema and ": " in text else text
        pieces = list(self._pieces(parts))
        _tell_apart([piece for piece in pieces if isinstance(piece, _Figure)])
        return "".join(map(str, pieces))

    def problem(self, problem: Problem) -> str:
        """With its field's label: "Layer 3, thickness: 6 m is unlikely." Beside the field, word its message alone."""
        return self(str(problem))

    def error(self, error: CalculationError) -> list[str]:
        """A sentence for each problem."""
        return list(map(self.problem, error.problems)) if isinstance(error, InputError) else [self(str(error))]

    def _label_if_input(self, found: re.Match[str]) -> str:
        return paths.long_label(self.schema, found[0]) if paths.schemas_at(self.schema, found[0]) else found[0]

    def _pieces(self, parts: Sequence[Part]) -> Iterator["str | _Figure"]:
        for part in parts:
            if isinstance(part, str):
                yield part
            elif "input" in part:
                yield paths.long_label(self.schema, part["input"])
            elif "value" in part:
                yield _Figure(part, self.units) if abs(part["value"]) < _LARGEST else part["text"]
            elif "quantity" in part:
                yield _scale(part, self.units).unit
            else:
                yield from self._pieces(part.get("parts") or [part["words"]])


def _scale(part: Mapping[str, Any], units: str) -> Scale:
    described = part["quantity"]
    if "ip_unit" not in described:
        described = {**described, **quantities.built_in(described["kind"], described["unit"]).to_dict()}
    return Scale.of_quantity(described, units)


class _Figure:
    """A quantity in the reader's unit, with about as many digits as its author gave it."""

    def __init__(self, part: Mapping[str, Any], units: str) -> None:
        value, scale = part["value"], _scale(part, units)
        if (larger := _LARGER_UNITS.get((scale.kind, scale.unit))) and abs(value) * larger[1] >= 1:
            scale = Scale(scale.kind, *larger)
        self.scale, self.number, self.is_noise = scale, scale.exactly(value), scale.is_noise(value)
        self.digits, self.has_exponent = _USUAL_DIGITS, False
        self.decimals: int | None = None
        precision = _PRECISION.search(part.get("digits", ""))
        if precision is None:
            if math.isclose(float(f"{self.number:.{_TYPED_DIGITS}g}"), self.number, rel_tol=1e-10):
                self.digits = _TYPED_DIGITS  # it is round in this unit, so probably as the reader typed it
        elif precision[2] != "f":
            self.digits = max(int(precision[1]) + (precision[2] == "e"), 3 if scale.offset else 1)
            self.has_exponent = abs(self.number) >= max(1e6, 10**self.digits)
        elif scale.factor == 1 or scale.kind.startswith("temperature"):
            self.decimals = int(precision[1])
        else:
            self.digits = max(2, len(f"{abs(value):{precision[0]}}".replace(".", "").lstrip("0")))

    def sharpen(self) -> bool:
        """Add a digit, if there is one left."""
        self.digits, self.is_noise = self.digits + 1, False
        self.decimals = None if self.decimals is None else self.decimals + 1
        return self.digits <= _MOST_DIGITS

    @property
    def shown(self) -> float:
        return float(self._text().replace("\N{NO-BREAK SPACE}", ""))

    def _text(self) -> str:
        if self.decimals is not None:
            return grouped(f"{self.number:z.{self.decimals}f}")
        if self.has_exponent:
            return f"{self.number:.{self.digits}g}".replace("e+0", "e").replace("e+", "e")
        return briefly(0 if self.is_noise else self.number, self.digits)

    def __str__(self) -> str:
        if self.scale.kind == "month":
            return self.scale.text(self.number)
        unit = re.sub("^1/", "per ", self.scale.unit)
        return self._text() + ("" if unit in ("", "°") else " ") + unit


def _tell_apart(figures: Sequence[_Figure]) -> None:
    """Never "at most 104 °F, not 104 °F", nor a bound that is rounded past the value that breaks it."""
    for first, second in combinations(figures[:_MOST_COMPARED], 2):
        if first.scale == second.scale and (sign := (first.number > second.number) - (first.number < second.number)):
            while (first.shown - second.shown) * sign <= 0 and first.sharpen() & second.sharpen():
                pass
