"""The sizes in which something can be bought."""

import math
from dataclasses import dataclass

from calculators import InputError

_SLACK = 1e-6
"""Of a step. A size that was typed in other units is still that size."""
_MOST_SIZES = 10**9


def tidy_sum(one: float, other: float) -> float:
    """To twelve digits of the larger, so that -0.3 and 3 × 0.1 give 0."""
    larger = max(abs(one), abs(other))
    return round(one + other, 11 - math.floor(math.log10(larger))) + 0.0 if larger else 0.0


@dataclass(frozen=True)
class StockSizes:
    first: float
    step: float
    count: int

    @classmethod
    def between(cls, low: float, high: float, step: float) -> "StockSizes":
        """From `low` to `high` if whole steps lead there, and otherwise the multiples of `step` between them."""
        if step <= 0:
            raise InputError("Must be above 0.")
        steps = (high - low) / step
        if not max(steps, abs(low / step)) < _MOST_SIZES:
            raise InputError("This step is too fine. Leave it out.")
        if abs(steps - round(steps)) < _SLACK:
            return cls(low, step, round(steps) + 1)
        first, last = math.ceil(low / step - _SLACK), math.floor(high / step + _SLACK)
        if first > last:
            raise InputError("No multiple of this step lies within the range.")
        return cls(first * step, step, last - first + 1)

    def size(self, index: int) -> float:
        return tidy_sum(self.first, index * self.step)

    def around(self, number: float) -> list[float]:
        """Those within a step of `number`, in rising order: two, or three if it is a size itself."""
        steps = (number - self.first) / self.step
        lowest, highest = math.ceil(steps - 1 - _SLACK), math.floor(steps + 1 + _SLACK)
        return [self.size(index) for index in range(max(0, lowest), min(self.count, highest + 1))]

    def is_at(self, size: float, number: float) -> bool:
        return abs(size - number) < _SLACK * self.step
