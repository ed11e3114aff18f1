"""What an optimisation may change, what it wants, and within which limits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from calculators import InputError, Inputs, Value
from calculators.messages import term
from thermoserver.studies import by_input
from thermoserver.studies.batch import Row, real_warnings
from thermoserver.studies.space import Dimension, Score
from thermoserver.studies.stock_sizes import StockSizes, tidy_sum
from thermoserver.studies.variables import Variable, number_in

_ROUNDING = 1e-12
_NARROWEST_BAND = 2e-4
"""As a share of its limits. No search hits one number exactly."""
_WIDE_RANGE = 1000
"""A range whose ends are in this ratio is searched by the logarithm."""


class Freedom(Inputs):
    between: list[Any] | None = Field(None, min_length=2, max_length=2)
    step: Any = Field(None, description="For stock sizes.")
    among: by_input.Among | None = None

    @model_validator(mode="after")
    def _is_one(self) -> Self:
        if (self.between is None) == (self.among is None):
            raise InputError("Give either between or among.")
        if self.among and self.step is not None:
            raise InputError("A step goes with between, not with among.", "step")
        return self


class Limits(Inputs):
    at_least: Any = None
    at_most: Any = None

    @model_validator(mode="after")
    def _has_one(self) -> Self:
        if self.at_least is None and self.at_most is None:
            raise InputError("Give at_least, at_most or both.")
        return self


@dataclass(frozen=True)
class FreeInput:
    variable: Variable
    low: float = 0
    high: float = 0
    sizes: StockSizes | None = None
    among: Sequence[Any] = ()

    @classmethod
    def of(cls, variable: Variable, given: Freedom) -> "FreeInput":
        if given.between is None:
            return cls(variable, among=given.among or ())
        if variable.quantity is None:
            raise InputError('This input is no number, so it takes "among".')
        low, high = sorted(number_in(f"between.{i}", end, variable.quantity) for i, end in enumerate(given.between))
        if not 0 < high - low < math.inf:
            raise InputError("The two ends must differ.", "between")
        step = 1 if given.step is None and variable.is_whole else given.step
        return cls(variable, low, high, None if step is None else variable.stock_sizes(low, high, step))

    @property
    def dimension(self) -> Dimension:
        if self.among:
            return Dimension(len(self.among), is_ordered=False)
        if self.sizes:
            return Dimension(self.sizes.count)
        return Dimension(zero=None if self._is_wide else -self.low / (self.high - self.low))

    @property
    def _is_wide(self) -> bool:
        return self.low * self.high > 0 and max(self.high / self.low, self.low / self.high) >= _WIDE_RANGE

    @property
    def is_numeric(self) -> bool:
        return all(isinstance(self.variable.cell(choice), int | float) for choice in self.among)

    def at(self, share: float) -> Any:
        if self.among:
            return self.among[self.dimension.index(share)]
        if self.sizes:
            size = self.sizes.size(self.dimension.index(share))
            return round(size) if self.variable.is_whole else size
        if self._is_wide:
            number = math.copysign(tidy_sum(0, abs(self.low) ** (1 - share) * abs(self.high) ** share), self.low)
        else:
            number = tidy_sum(self.low * (1 - share), self.high * share)
        return min(self.high, max(self.low, number))


class Limit(NamedTuple):
    value: Value
    bound: float
    is_least: bool
    leeway: float = 0.0
    """By how much a case may pass the bound."""

    def slack(self, reached: float) -> float:
        """As a share of the bound, so that limits of different units can be weighed."""
        within = (reached - self.bound) * (1 if self.is_least else -1) + self.leeway
        return within / (abs(self.bound) or 1) + _ROUNDING

    @property
    def side(self) -> str:
        return "at least" if self.is_least else "at most"


def limits_on(value: Value, given: Limits) -> list[Limit]:
    limits = [
        Limit(value, number_in(side, typed, value.kind), side == "at_least")
        for side, typed in given
        if typed is not None
    ]
    if limits[0].bound > limits[-1].bound:
        raise InputError("Must not be below the lower limit.", "at_most")
    lacking = _NARROWEST_BAND * (abs(limits[0].bound) or abs(limits[-1].bound) or 1)
    lacking -= limits[-1].bound - limits[0].bound
    return [limit._replace(leeway=lacking / 2) for limit in limits] if len(limits) == 2 and lacking > 0 else limits


@dataclass(frozen=True)
class Objective:
    value: Value
    is_maximised: bool
    limits: list[Limit]
    avoids_warnings: bool

    def why_unscored(self, row: Row) -> str:
        if "error" in row:
            return row["error"]
        judged = (self.value, *(limit.value for limit in self.limits))
        value = next(each for each in judged if row["values"].get(each.name) is None)
        use = "optimised" if value is self.value else "limited"
        return "These inputs give no " + term(value.name, f"“{value.label}”") + f", which is to be {use}."

    def score(self, row: Row) -> Score:
        values = row.get("values", {})
        if any(values.get(each.name) is None for each in (self.value, *(limit.value for limit in self.limits))):
            return Score(math.inf, math.inf, is_barred=True)
        slacks = tuple(limit.slack(values[limit.value.name]) for limit in self.limits)
        is_barred = self.avoids_warnings and bool(real_warnings(row))
        violation = sum(max(0, -slack) for slack in slacks) + is_barred
        return Score(violation, values[self.value.name] * (-1 if self.is_maximised else 1), slacks, is_barred)
