"""The unit cube in which an optimiser searches, and how it scores a point."""

from dataclasses import dataclass
from typing import NamedTuple

Point = tuple[float, ...]
"""Each coordinate runs from 0 to 1."""

_DIGITS = 10


@dataclass(frozen=True)
class Dimension:
    count: int = 0
    """Of its sizes or choices. 0 if it is continuous."""
    is_ordered: bool = True
    zero: float | None = None
    """The coordinate at which a continuous input is 0. Near it, a small step is a large share of the input."""

    def snapped(self, share: float) -> float:
        share = min(1.0, max(0.0, float(share)))
        return self.at(self.index(share)) if self.count else round(share, _DIGITS)

    def index(self, share: float) -> int:
        return round(min(1, max(0, share)) * (self.count - 1))

    def at(self, index: int) -> float:
        return index / max(1, self.count - 1)

    @property
    def step(self) -> float:
        return self.at(1) if self.count else 0.0


class Score(NamedTuple):
    """The lower, the better."""

    violation: float
    """0 for a case that meets every limit, and infinite for one that has no result."""
    cost: float
    slacks: tuple[float, ...] = ()
    """By how much it keeps within each limit."""
    is_barred: bool = False
    """For a reason that no slack measures, such as a refusal."""
