"""The sizes in which something can be bought."""

import math
from dataclasses import dataclass

from calculators import InputError

_SLACK = 1e-6
"""Of a step. A size that was typed in other units is still that size."""
_MOST_SIZES = 10**9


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
        return float(f"{self.first + index * self.step:.12g}")

    def next_to(self, number: float, *, upwards: bool) -> float | None:
        """`number` itself if it is a size. None if the range has no size on that side."""
        steps = (number - self.first) / self.step
        index = math.ceil(steps - _SLACK) if upwards else math.floor(steps + _SLACK)
        return self.size(index) if 0 <= index < self.count else None
