"""Where a value meets its target within a range of one input. It knows nothing of calculators."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from calculators import CalculationError

Miss = Callable[[float], float]
"""The value at an input, less the target. It raises CalculationError where there is none."""

LARGEST_MISS = 1e-6
"""Of the value's change across the bracket. A larger miss means that the value jumps over the target."""
_INPUT_TOLERANCE, _EDGE_TOLERANCE, _NARROWEST_PLATEAU = 1e-12, 1e-9, 1e-4
"""Of the width of the range."""
_MOST_EVALUATIONS = 200
_STRETCHES = 16
"""The range is looked over in so many, for further solutions."""

Bracket = tuple[float, float]


class Crossing(NamedTuple):
    at: float
    bracket: Bracket
    """In which it was found."""
    plateau: Bracket | None = None
    """The value is known to stay at the target over this stretch, of which `at` is an end."""


class Scan:
    def __init__(self, miss: Miss, low: float, high: float, *, is_whole: bool) -> None:
        self.miss, self.low, self.high, self.is_whole = miss, low, high, is_whole
        self.misses = {low: miss(low), high: miss(high)}
        for stretch in range(1, _STRETCHES):
            number = low + (high - low) * stretch / _STRETCHES
            number = round(number) if is_whole else number
            with suppress(CalculationError):  # the solution may well lie elsewhere
                self.misses[number] = miss(number)

    @property
    def brackets(self) -> list[Bracket]:
        """The stretches in which the target is crossed, and the points at which it is met exactly."""
        misses = self.misses
        crossed = [(a, b) for a, b in pairwise(sorted(misses)) if misses[a] * misses[b] < 0]
        return sorted(crossed + [(number, number) for number in misses if misses[number] == 0])

    def crossing(self, unsafe_sign: int, stored: float = math.nan) -> Crossing | None:
        """Of a plateau it takes the edge, by preference one beyond which the miss has `unsafe_sign`.

        0.1.0 stopped where it first hit the plateau. If that is the `stored` solution, it stands.
        """
        if not self.brackets:
            return None
        ends_differ = self.misses[self.low] * self.misses[self.high] <= 0
        bracket = (self.low, self.high) if ends_differ else self.brackets[0]
        found = self._root(*bracket)
        if math.isclose(found, stored) or not self._is_on_a_plateau(found):
            return Crossing(found, bracket)
        (first, before), (last, after) = (self._run_from(found, way) for way in (-1, 1))
        edges = [(inside, outside) for inside, outside in ((first, before), (last, after)) if outside is not None]
        if not edges:
            return Crossing(first, bracket, (first, last))
        inside, outside = max(edges, key=lambda edge: self.misses[edge[1]] * unsafe_sign > 0)
        edge = self._edge(inside, outside)
        return Crossing(edge, (min(edge, outside), max(edge, outside)), (min(first, edge), max(last, edge)))

    def others_than(self, found: Crossing) -> list[Bracket]:
        slack, (first, last) = LARGEST_MISS * (self.high - self.low), found.plateau or (found.at, found.at)
        return [(low, high) for low, high in self.brackets if high + slack < first or last < low - slack]

    def _root(self, low: float, high: float) -> float:
        from scipy.optimize import brentq

        if self.is_whole:
            return self._nearest_whole(int(low), int(high))
        if low == high:
            return low
        width = _INPUT_TOLERANCE * (self.high - self.low)
        return float(brentq(self.miss, low, high, xtol=width, maxiter=_MOST_EVALUATIONS, disp=False))

    def _nearest_whole(self, low: int, high: int) -> int:
        while high - low > 1 and self.miss(low) != 0:
            middle = (low + high) // 2
            low, high = (middle, high) if self.miss(middle) * self.miss(low) > 0 else (low, middle)
        return min(low, high, key=lambda number: abs(self.miss(number)))

    def _is_met(self, number: float) -> bool:
        with suppress(CalculationError):
            return self.low <= number <= self.high and self.miss(number) == 0
        return False

    def _is_on_a_plateau(self, number: float) -> bool:
        aside = 1 if self.is_whole else _NARROWEST_PLATEAU * (self.high - self.low)
        return self._is_met(number) and (self._is_met(number - aside) or self._is_met(number + aside))

    def _run_from(self, start: float, way: int) -> tuple[float, float | None]:
        """The last point this way that is known to meet the target, and the first that does not."""
        for number in sorted((number for number in self.misses if (number - start) * way > 0), reverse=way < 0):
            if self.misses[number]:
                return start, number
            start = number
        return start, None

    def _edge(self, inside: float, outside: float) -> float:
        for _ in range(_MOST_EVALUATIONS):
            if abs(outside - inside) <= (1 if self.is_whole else _EDGE_TOLERANCE * (self.high - self.low)):
                break
            middle = int(inside + outside) // 2 if self.is_whole else (inside + outside) / 2
            inside, outside = (middle, outside) if self._is_met(middle) else (inside, middle)
        return round(inside) if self.is_whole else inside
