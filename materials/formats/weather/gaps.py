"""Fills short gaps in a year of hourly values, in which NaN marks what is missing."""

import numpy as np

from calculators.records.climate import HOURS_IN_YEAR

LONGEST_GAP = 7 * 24
MOST_MISSING = HOURS_IN_YEAR // 20
_LONGEST_STRAIGHT_GAP = 6
"""Hours. A straight line across a longer gap would flatten the day's swing."""


def gap_lengths(values: np.ndarray) -> np.ndarray:
    """For each hour, the length of the gap in which it lies, or 0. The year is a ring."""
    missing = np.isnan(values)
    if missing.all():
        return np.full(len(values), len(values))
    gap = np.cumsum(~missing) % (~missing).sum()
    return np.bincount(gap, weights=missing).astype(int)[gap] * missing


def reason_not_to_fill(values: np.ndarray) -> tuple[int, str] | None:
    """The hour to point at and what is wrong, if filling would invent too much."""
    missing, lengths = np.isnan(values), gap_lengths(values)
    if missing.sum() > MOST_MISSING:
        return int(missing.argmax()), f"is missing in {missing.sum()} hours, and at most {MOST_MISSING} are filled"
    if lengths.max() > LONGEST_GAP:
        return int(
            lengths.argmax()
        ), f"is missing for {lengths.max()} hours on end, and at most {LONGEST_GAP} are filled"
    if (never := missing.reshape(-1, 24).all(axis=0)).any():
        return int(never.argmax()), f"is missing in hour {never.argmax() + 1} of every day"
    return None


def fill_from_other_days(values: np.ndarray) -> np.ndarray:
    """Between the same hours of the nearest days, which keeps nights dark."""
    return np.column_stack([_interpolated(hour) for hour in values.reshape(-1, 24).T]).ravel()


def fill_smoothly(values: np.ndarray) -> np.ndarray:
    """For what goes on through the night, as temperatures do."""
    return np.where(gap_lengths(values) <= _LONGEST_STRAIGHT_GAP, _interpolated(values), fill_from_other_days(values))


def _interpolated(values: np.ndarray) -> np.ndarray:
    steps, known = np.arange(len(values)), ~np.isnan(values)
    return np.where(known, values, np.interp(steps, steps[known], values[known], period=len(values)))
