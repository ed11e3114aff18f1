"""An IDF's schedules as hourly means, in the room's calendar: no holidays, no summer time, 1 January a Monday."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from calculators.errors import quoted
from calculators.idf.objects import IdfObject
from calculators.physics.constants import MONTH_NAMES
from calculators.room.idf.building import Building, NotModelledError, fault, number, tidy, title, word

DAYS = 365
_MINUTES = 24 * 60
_WEEKDAY = np.arange(DAYS) % 7
_DAY_TYPES: dict[str, Sequence[int]] = {
    "alldays": range(7),
    "allotherdays": range(7),
    "weekday": range(5),
    "weekend": (5, 6),
    **{f"{name}day": (day,) for day, name in enumerate(("mon", "tues", "wednes", "thurs", "fri", "satur", "sun"))},
    **dict.fromkeys(("holiday", "summerdesignday", "winterdesignday", "customday"), ()),
}
_YEARS = ("schedule:compact", "schedule:constant", "schedule:year", "schedule:file", "externalinterface:schedule")
_WEEKS = ("schedule:week:daily", "schedule:week:compact")
_DAYS = ("schedule:day:hourly", "schedule:day:interval", "schedule:day:list")
_MONTHS = [name[:3].lower() for name in MONTH_NAMES]


class Schedules:
    """Each is an array of 365 days by 24 hours, and is read once."""

    def __init__(self, building: Building) -> None:
        self._building = building
        self._read: dict[int, np.ndarray] = {}

    def at(self, source: IdfObject, index: int, default: float | None = None) -> np.ndarray:
        """The schedule that a field names. Without a default it is required."""
        if default is not None and not word(source, index):
            return np.full((DAYS, 24), default)
        schedule = self._building.linked(source, index, _YEARS, "schedule")
        if id(schedule) not in self._read:
            self._read[id(schedule)] = self._year(schedule)
        return self._read[id(schedule)]

    def _year(self, schedule: IdfObject) -> np.ndarray:
        if schedule.kind == "schedule:constant":
            return np.full((DAYS, 24), number(schedule, 2, 0.0))
        if schedule.kind == "schedule:compact":
            return _compact(schedule)
        if schedule.kind != "schedule:year":
            raise NotModelledError(f"The values of {title(schedule)} are not in this file.")
        year = np.full((DAYS, 24), np.nan)
        for index in range(2, len(schedule.fields), 5):
            first, last = (
                _day_of_year(schedule, at, int(number(schedule, at)), int(number(schedule, at + 1)))
                for at in (index + 1, index + 3)
            )
            days = np.arange(first, last + 1 + DAYS * (last < first)) % DAYS
            year[days] = self._week(self._building.linked(schedule, index, _WEEKS, "week schedule"))[days % 7]
        if np.isnan(year).any():
            raise fault(schedule, "Its weeks do not cover the year.")
        return year

    def _week(self, source: IdfObject) -> np.ndarray:
        def day(index: int) -> np.ndarray:
            return _day(self._building.linked(source, index, _DAYS, "day schedule"))

        if source.kind == "schedule:week:daily":
            return np.array([day(index) for index in (2, 3, 4, 5, 6, 7, 1)])
        week = np.full((7, 24), np.nan)
        for index in range(1, len(source.fields), 2):
            _assign(week, source, index, day(index + 1))
        return np.nan_to_num(week)


def as_input(year: np.ndarray) -> Any:
    """In the shortest of the room's forms that holds it. NaN is off."""

    def listed(values: np.ndarray) -> Any:
        distinct, places = np.unique(values, return_inverse=True)
        cells = [None if np.isnan(value) else tidy(value) for value in distinct]
        return cells[0] if len(cells) == 1 else [cells[place] for place in places.ravel().tolist()]

    if not np.array_equal(year, year[np.where(_WEEKDAY < 5, 0, 5)], equal_nan=True):
        return listed(year)
    weekday, weekend = listed(year[0]), listed(year[5])
    return weekday if weekday == weekend else {"weekday": weekday, "weekend": weekend}


def _compact(source: IdfObject) -> np.ndarray:
    year, start = np.zeros((DAYS, 24)), 0
    for through, end in _blocks(source, "through", 2, len(source.fields)):
        week = np.full((7, 24), np.nan)
        for days, stop in _blocks(source, "for", through + 1, end):
            interpolation = word(source, days + 1) if word(source, days + 1).startswith("interpolate") else ""
            _assign(week, source, days, _intervals(source, days + 1 + bool(interpolation), stop, interpolation))
        if (last := _date(source, through)) < start - 1:
            raise fault(source, "The dates must rise.", through)
        year[start : last + 1] = np.nan_to_num(week)[_WEEKDAY[start : last + 1]]  # as in EnergyPlus, other days are 0
        start = last + 1
    if start < DAYS:
        raise fault(source, "It must reach through 12/31.")
    return year


def _blocks(source: IdfObject, keyword: str, start: int, end: int) -> list[tuple[int, int]]:
    """The fields from each that begins with the keyword to the next."""
    starts = [index for index in range(start, end) if word(source, index).startswith(keyword)]
    if starts[:1] != [start]:
        raise fault(source, f"“{keyword.capitalize()}:” is expected, not {quoted(source.field(start).text)}.", start)
    return list(zip(starts, [*starts[1:], end], strict=True))


def _assign(week: np.ndarray, source: IdfObject, index: int, hours: np.ndarray) -> None:
    """To those of the field's days that have no values yet."""
    named = [days for name, days in _DAY_TYPES.items() if name in word(source, index)]
    if not named:
        raise fault(source, f"{quoted(source.field(index).text)} names no kind of day, such as Weekdays.", index)
    for day in {day for days in named for day in days}:
        if np.isnan(week[day, 0]):
            week[day] = hours


def _day(source: IdfObject) -> np.ndarray:
    if source.kind == "schedule:day:hourly":
        return np.array([number(source, 2 + hour, 0.0) for hour in range(24)])
    if source.kind == "schedule:day:interval":
        return _intervals(source, 3, len(source.fields), word(source, 2))
    if (minutes := int(number(source, 3))) < 1 or 60 % minutes:
        raise fault(source, "The minutes of an item must divide the hour.", 3)
    return _means(np.array([number(source, 4 + item, 0.0) for item in range(_MINUTES // minutes)]))


def _intervals(source: IdfObject, start: int, end: int, interpolation: str) -> np.ndarray:
    """Pairs of a time and the value until then."""
    minutes, begin = np.zeros(_MINUTES), 0
    for index in range(start, end, 2):
        time = re.fullmatch(r"(?:until\s*:?)?\s*(\d\d?)\s*(?::\s*(\d\d?))?", word(source, index), re.ASCII)
        if not time or not begin <= (until := 60 * int(time[1]) + int(time[2] or 0)) <= _MINUTES:
            message = (
                f"A later time of day is expected, such as “Until: 18:00”, not {quoted(source.field(index).text)}."
            )
            raise fault(source, message, index)
        value = before = number(source, index + 1, 0.0)
        if begin and interpolation.endswith("linear"):
            before = number(source, index - 1, 0.0)
        minutes[begin:until] = before + (value - before) * (np.arange(until - begin) + 0.5) / max(until - begin, 1)
        begin = until
    return _means(minutes)


def _means(items: np.ndarray) -> np.ndarray:
    return items.reshape(24, -1).mean(axis=1).round(10)


def _date(source: IdfObject, index: int) -> int:
    """Of 12/31, 31 Dec or December 31."""
    text = word(source, index).removeprefix("through")
    numbers = [int(digits) for digits in re.findall(r"[0-9]{1,4}", text)]
    numbers = [month for month, name in enumerate(_MONTHS, 1) if name in text] + numbers
    month, day = numbers if len(numbers) == 2 else (0, 0)
    return _day_of_year(source, index, month, day)


def _day_of_year(source: IdfObject, index: int, month: int, day: int) -> int:
    try:
        return (date(2001, month, 28 if (month, day) == (2, 29) else day) - date(2001, 1, 1)).days
    except (ValueError, OverflowError):
        raise fault(source, "This is no month and day.", index) from None
