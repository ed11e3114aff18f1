"""Whether a room overheats, by its operative temperature in the occupied hours of a year."""

from typing import NamedTuple

import numpy as np

from calculators.physics.constants import MONTH_OF_HOUR

TM52_MOST_SHARE, TM52_MOST_IN_A_DAY, TM52_MOST_EXCESS = 0.03, 6, 4

_MEMORY = 0.8
_DAYS_REMEMBERED = 170  # 0.8 to this power is below rounding
_NORTHERN_SUMMER = np.isin(MONTH_OF_HOUR, range(4, 9))
_SOUTHERN_SUMMER = np.isin(MONTH_OF_HOUR, (10, 11, 0, 1, 2))


class Excess(NamedTuple):
    hours: int
    degree_hours: float


class Tm52(NamedTuple):
    """The three criteria of CIBSE TM52."""

    share: float
    """Of the summer's occupied hours, those that are 1 K or more above the limit."""
    worst_day: int
    """K·h."""
    greatest_excess: int

    @property
    def failed(self) -> tuple[bool, bool, bool]:
        return (
            self.share > TM52_MOST_SHARE,
            self.worst_day > TM52_MOST_IN_A_DAY,
            self.greatest_excess > TM52_MOST_EXCESS,
        )

    @property
    def overheats(self) -> bool:
        return sum(self.failed) >= 2


def above(operative: np.ndarray, limit: float | np.ndarray, occupied: np.ndarray) -> Excess:
    excess = (operative - limit)[occupied]
    excess = excess[excess > 0]
    return Excess(len(excess), float(excess.sum()))


def running_mean(outside_temperature: np.ndarray) -> np.ndarray:
    """For each day: 0.8 of yesterday's, plus 0.2 of yesterday's mean. December comes before January."""
    daily = outside_temperature.reshape(-1, 24).mean(axis=1)
    weights = (1 - _MEMORY) * _MEMORY ** np.arange(_DAYS_REMEMBERED)
    return np.convolve(np.concatenate([daily[-_DAYS_REMEMBERED:], daily[:-1]]), weights, "valid")


def adaptive_limit(outside_temperature: np.ndarray) -> np.ndarray:
    """For each hour, EN 16798-1's upper limit of category II: 21.8 + 0.33 × the running mean, kept within 10 to 30."""
    return np.repeat(21.8 + 0.33 * running_mean(outside_temperature).clip(10, 30), 24)


def tm52(operative: np.ndarray, limit: np.ndarray, occupied: np.ndarray, latitude: float) -> Tm52 | None:
    """From May to September, or November to March in the south. None if nobody is there then."""
    counted = occupied & (_NORTHERN_SUMMER if latitude >= 0 else _SOUTHERN_SUMMER)
    if not counted.any():
        return None
    excess = np.where(counted, np.floor(operative - limit + 0.5).clip(min=0), 0)
    share = np.count_nonzero(excess) / np.count_nonzero(counted)
    return Tm52(float(share), int(excess.reshape(-1, 24).sum(axis=1).max()), int(excess.max()))
