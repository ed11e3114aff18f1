"""An hour of the year in words."""

from datetime import datetime, timedelta

from calculators.messages import say
from calculators.physics.constants import MONTH_NAMES

_START = datetime(2001, 1, 1)  # a Monday, in a year without 29 February


def date_of(hour: int) -> str:
    """Such as "4 January"."""
    moment = _START + timedelta(hours=hour)
    return f"{moment.day} {MONTH_NAMES[moment.month - 1]}"


def clock_span(hour: int) -> str:
    return f"{hour % 24:02}:00 to {hour % 24 + 1:02}:00"


def in_words(hour: int) -> str:
    return f"{date_of(hour)}, {clock_span(hour)}"


def counted(count: int) -> str:
    return say("{count:,} {hours}", count=count, hours="hour" if count == 1 else "hours")
