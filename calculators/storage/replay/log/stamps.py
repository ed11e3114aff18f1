"""A log's time stamps, as seconds."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calculators import units
from calculators.errors import InputError, quoted
from calculators.months import month_named
from calculators.storage.replay.log.headings import Heading
from calculators.storage.replay.log.table import Log, Row, at_line

DAY = 86_400

_CLOCK = (
    r"(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]\.?m\.?)?"
    r" ?(?P<zone>z|utc|gmt|ces?t|mes?z|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?"
)
_DATE = (
    r"(?P<date>(?:19|20)\d{6}|\d{1,4}[-/. ]+(?:\d\d?|[^\W\d]{3,10})[-/. ]+\d{1,4}\.?|[^\W\d]{3,10}\.? \d\d?,? \d{4})"
)
_STAMP = re.compile(rf"(?:[^\W\d]{{2,10}}[.,]+ )??{_DATE}(?:[t ,_-]+{_CLOCK})?", re.IGNORECASE)
_COMPACT = re.compile(r"((?:19|20)\d{6})[T :_]?(\d\d)(\d\d)(\d\d)?")
_TIME_ALONE = re.compile(_CLOCK.replace("[:.]", ":", 1), re.IGNORECASE)
_NAMED_ZONES = {"cet": 1, "mez": 1, "cest": 2, "mesz": 2}
_SPREADSHEET_DAYS = (20_000, 80_000)  # the years 1954 to 2119
_SPREADSHEET_EPOCH, _UNIX_EPOCH = (date(*day).toordinal() * DAY for day in ((1899, 12, 30), (1970, 1, 1)))
_LEADING_COLUMNS = 4
_SUMMARY = re.compile(r"[^\d]*")


class Stamps(NamedTuple):
    rows: list[Row]
    """Without any sums or remarks at the end."""
    seconds: np.ndarray
    is_local: bool
    """The stamps are a clock's, which may have changed for the summer."""


def time_columns(log: Log) -> list[str]:
    """That of the stamps, or those of the date and the time of day. None if the rows are simply steps."""
    first = dict(zip(log.headings, log.rows[0].cells, strict=True))
    for place, (heading, cell) in enumerate(first.items()):
        is_named = Heading.of(heading).is_time
        found = _STAMP.fullmatch(_spelled_out(cell))
        if found and (is_named or not (cell.isdecimal() and place)):
            clocks = [other for other, text in first.items() if _TIME_ALONE.fullmatch(text) and not found["hour"]]
            return [heading, *clocks[:1]]
    leading = list(first.items())[:_LEADING_COLUMNS]
    return [heading for heading, cell in leading if _unit_of_count(heading, cell)][:1]


def read_stamps(log: Log, columns: Sequence[str]) -> Stamps:
    texts = [" ".join(cells).strip() for cells in zip(*map(log.cells, columns), strict=True)]
    while len(texts) > 1 and _SUMMARY.fullmatch(log.rows[len(texts) - 1].cells[log.headings.index(columns[0])]):
        texts.pop()
    rows = log.rows[: len(texts)]
    if not _STAMP.fullmatch(_spelled_out(texts[0])) and (counted := _unit_of_count(columns[0], texts[0])):
        size, epoch = counted
        numbers = np.array([_count(row, text) for row, text in zip(rows, texts, strict=True)])
        return Stamps(rows, np.round(numbers * size + epoch), epoch == _SPREADSHEET_EPOCH)

    found = [_matched(row, text) for row, text in zip(rows, texts, strict=True)]
    clocks = np.array([_clock(row, stamp) for row, stamp in zip(rows, found, strict=True)])
    # Read in the wrong order, days leap by months. So the order that has no such leaps is the right one.
    readings = [np.array([_day(stamp["date"], day_first) for stamp in found]) for day_first in (True, False)]
    days = min(readings, key=lambda each: (np.isnan(each).sum(), np.nansum(np.abs(np.diff(each)))))
    if (bad := np.flatnonzero(np.isnan(days))).size:
        raise at_line(rows[bad[0]].line, f"There is no date {quoted(found[bad[0]]['date'])}.")
    return Stamps(rows, days * DAY + clocks, not found[0]["zone"])


def _spelled_out(text: str) -> str:
    compact = _COMPACT.fullmatch(text)
    return f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or '00'}" if compact else " ".join(text.split())


def _matched(row: Row, text: str) -> re.Match[str]:
    if found := _STAMP.fullmatch(_spelled_out(text)):
        return found
    problem = f"{quoted(text)} is no time stamp" if text else "It has no time stamp"
    raise at_line(row.line, f"{problem}, such as 2024-05-31 13:00.")


def _clock(row: Row, stamp: re.Match[str]) -> int:
    hour, minute, second = (int(stamp[name] or 0) for name in ("hour", "minute", "second"))
    if hour > (12 if stamp["half"] else 24) or minute > 59 or second > 60:
        raise at_line(row.line, f"There is no such time of day: {quoted(stamp[0])}.")
    if stamp["half"]:
        hour = hour % 12 + 12 * (stamp["half"][0] in "pP")
    zone = (stamp["zone"] or "").lower()
    ahead = 3600 * _NAMED_ZONES.get(zone, 0)
    if offset := re.search(r"([+-])(\d\d):?(\d\d)?", zone):
        ahead = int(f"{offset[1]}1") * (3600 * int(offset[2]) + 60 * int(offset[3] or 0))
    return 3600 * hour + 60 * minute + second - ahead


@lru_cache(maxsize=64)
def _day(text: str, day_first: bool) -> float:
    """Its ordinal, or NaN."""
    parts = [text[:4], text[4:6], text[6:]] if text.isdecimal() else re.findall(r"\d+|[^\W\d]+", text)
    if len(parts[0]) == 4 and parts[0].isdecimal():
        parts.reverse()
    elif parts[0].isalpha() or (not day_first and parts[1].isdecimal()):
        parts[:2] = parts[1], parts[0]
    day, month, year = parts
    with suppress(ValueError):
        number = month_named(month) or int(month)
        return date(int(year) + 2000 * (len(year) <= 2), number, int(day)).toordinal()
    return np.nan


def _unit_of_count(heading: str, cell: str) -> tuple[float, float] | None:
    """For times that are plain numbers: the seconds in one, and the moment from which they count."""
    about = Heading.of(heading)
    with suppress(InputError):
        number = float(cell.replace(",", ".")) if re.fullmatch(r"\d+[.,]\d+", cell) else units.parse_number(cell)
        if about.is_time and (size := about.size_in("s")):
            return size, 0
        if about.is_time and _SPREADSHEET_DAYS[0] < number < _SPREADSHEET_DAYS[1]:
            return DAY, _SPREADSHEET_EPOCH
        if about.is_time and number > 1e8:
            return 1e-3 if number > 1e11 else 1, _UNIX_EPOCH
    return None


def _count(row: Row, text: str) -> float:
    if not re.fullmatch(r"\d{1,15}([.,]\d*)?", text):
        raise at_line(row.line, f"{quoted(text)} is no time.")
    return float(text.replace(",", "."))
