"""A log's rows, placed on even steps."""

import math
from collections import Counter
from dataclasses import dataclass
from datetime import date

import numpy as np

from calculators.errors import InputError
from calculators.messages import say
from calculators.storage.replay.inputs import LONGEST_STEP, MOST_STEPS, SHORTEST_STEP
from calculators.storage.replay.log.stamps import DAY, Stamps
from calculators.storage.replay.log.table import Row, at_line

_HOUR = 3600
_JITTER = 0.25  # of the interval, by which a stamp may miss its place
_SPARSEST = 10  # places for each row. Beyond it, a stamp is likely to be wrong
_MONTHS_OF_CLOCK_CHANGES = (3, 4, 9, 10, 11)
_SUNDAY = 6


@dataclass(frozen=True)
class Steps:
    rows: list[Row]
    """In the order of time."""
    places: np.ndarray
    """Of each row, in intervals from the first."""
    interval: float
    """Seconds between rows."""

    @property
    def per_step(self) -> int:
        """Intervals that are too short are gathered."""
        return math.ceil(SHORTEST_STEP / self.interval)

    @property
    def time_step(self) -> float:
        return self.interval * self.per_step

    @property
    def count(self) -> int:
        return int(self.places[-1]) // self.per_step + 1

    def spread(self, values: np.ndarray) -> np.ndarray:
        """From one value for each row to one for each interval, with NaN where a row is missing."""
        spread = np.full(int(self.places[-1]) + 1, np.nan)
        spread[self.places] = values
        return spread

    def means(self, spread: np.ndarray, weights: np.ndarray | float = 1.0) -> np.ndarray:
        """For each step, of the values that it has."""
        known, steps = np.isfinite(spread), np.arange(len(spread)) // self.per_step
        shares = known * weights
        totals, sums = np.bincount(steps, np.where(known, spread, 0) * shares), np.bincount(steps, shares)
        return np.asarray(np.divide(totals, sums, out=np.full(self.count, np.nan), where=sums > 0))

    def line_at(self, place: int) -> int:
        """Of the row at this place, or else of the next."""
        return self.rows[min(int(np.searchsorted(self.places, place)), len(self.rows) - 1)].line


def in_words(seconds: float) -> str:
    size, unit = next(
        each
        for each in ((DAY, "day"), (_HOUR, "hour"), (60, "minute"), (1, "second"))
        if seconds >= each[0] or each[0] == 1
    )
    return say("{count:,.4g} {unit}{s}", count=seconds / size, unit=unit, s="" if seconds == size else "s")


def even_steps(stamps: Stamps, notes: list[str]) -> Steps:
    rows, seconds = stamps.rows, stamps.seconds
    if 2 * np.count_nonzero(np.diff(seconds) < 0) >= len(rows):
        rows, seconds = rows[::-1], seconds[::-1]
    interval = _usual_interval(np.diff(np.sort(seconds)))
    if interval > LONGEST_STEP:
        raise at_line(rows[1].line, "The rows are " + in_words(interval) + " apart. A step may last a day at most.")
    if stamps.is_local and interval <= _HOUR:
        seconds = _without_summer_time(rows, seconds, interval, notes)

    order = np.argsort(seconds, kind="stable")
    rows, exact = [rows[index] for index in order], (seconds[order] - seconds.min()) / interval
    places = np.round(exact).astype(np.int64)
    if (odd := np.flatnonzero(np.abs(exact - places) > _JITTER)).size:
        message = "Its time falls between the steps of " + in_words(interval) + " that the other rows keep."
        raise at_line(rows[0 if 2 * len(odd) > len(rows) else odd[0]].line, message)
    again = np.flatnonzero(np.diff(places) == 0) + 1
    for index in again:
        if rows[index].cells != rows[index - 1].cells:
            raise at_line(rows[index].line, f"Its time is also that of line {rows[index - 1].line}, with other values.")
    if again.size:
        notes.append(
            say(
                "Rows that stood twice count once: {n:,}, from line {line}.",
                n=len(again),
                line=str(rows[again[0]].line),
            )
        )
    kept = np.delete(np.arange(len(rows)), again)
    steps = Steps([rows[index] for index in kept], places[kept], interval)
    if places[-1] > _SPARSEST * len(rows) + DAY / interval:
        leap = int(np.diff(places).argmax())
        stray, other = (leap, leap + 1) if 2 * leap < len(rows) - 2 else (leap + 1, leap)
        gap = in_words(float(places[leap + 1] - places[leap]) * interval)
        raise at_line(
            rows[stray].line, "Its time is " + gap + f" from that of line {rows[other].line}. Check its date."
        )
    if steps.count > MOST_STEPS:
        raise InputError(say("The log has {count:,} steps, and a million is the most.", count=steps.count))
    return steps


def _usual_interval(differences: np.ndarray) -> float:
    """Loggers are often a few seconds late, so it is taken to the minute where it is that long."""
    if not (apart := differences[differences > 0]).size:
        raise InputError("The log needs at least two rows with different times.")
    rounded = np.where(apart > 45, np.round(apart / 60) * 60, apart)
    counts = Counter(rounded.tolist())
    return float(min(counts, key=lambda each: (-counts[each], each)))


def _without_summer_time(rows: list[Row], seconds: np.ndarray, interval: float, notes: list[str]) -> np.ndarray:
    """Clocks leap by an hour, early on a Sunday in spring or autumn."""
    leaps, corrected = np.diff(seconds) - interval, seconds.astype(float)
    for index in np.flatnonzero(np.abs(np.abs(leaps) - _HOUR) <= _JITTER * interval):
        day, time = divmod(int(seconds[index]), DAY)
        when = date.fromordinal(day)
        is_copy = rows[index].cells == rows[index + 1].cells
        if when.weekday() == _SUNDAY and when.month in _MONTHS_OF_CLOCK_CHANGES and time < 4 * _HOUR and not is_copy:
            corrected[index + 1 :] -= math.copysign(_HOUR, leaps[index])
            notes.append(f"The clock was taken to have changed by an hour at line {rows[index + 1].line}.")
    return corrected
