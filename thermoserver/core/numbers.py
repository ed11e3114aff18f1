"""Numbers in the reader's units, with sensible digits."""

import calendar
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from calculators.messages import grouped as grouped
from calculators.physics.constants import HOURS_IN_YEAR
from thermoserver.core.jsontext import is_number

MONTHS = list(calendar.month_abbr)
NEW_YEAR = datetime(2001, 1, 1)
"""Of a year without 29 February."""
MISSING = "–"
_SIGNIFICANT = 4
_NOISE = 1e-10
_LOST_IN_STORING = 1e-11
"""Relative. A temperature and a stock size are stored with 12 digits or more."""
_NEVER_TINY = frozenset(
    [
        "thickness",
        "length",
        "area",
        "volume",
        "temperature",
        "temperature_difference",
        "heat_flux",
        "power",
        "energy",
        "electricity",
        "areal_energy",
        "hours",
        "angle",
        "percent",
        "speed",
    ]
)
"""The kinds in whose SI units less than `_NOISE` is what rounding has left of a zero."""


@dataclass(frozen=True)
class Scale:
    """Turns SI values of one kind of quantity into the shown unit."""

    kind: str = ""
    unit: str = ""
    factor: float = 1.0
    offset: float = 0.0

    @classmethod
    def of(cls, kind: str | None, definition: Mapping[str, Any] | None, units: str) -> "Scale":
        """`definition` is an entry of a result's ``layout.kinds``. `units` is si, ip, or stored for plain SI."""
        if not (kind and definition):
            return cls()
        if units == "ip" and definition["ip_unit"] != definition["unit"]:
            return cls(kind, definition["ip_unit"], definition["ip_scale"], definition["ip_offset"])
        if units != "stored" and kind == "position":
            return cls(kind, factor=1, offset=1)
        if units != "stored" and kind in HANDIER_SI:
            return cls(kind, *HANDIER_SI[kind])
        return cls(kind, definition["unit"])

    @classmethod
    def of_quantity(cls, quantity: Mapping[str, Any] | None, units: str) -> "Scale":
        """For a schema's ``x-quantity``."""
        return cls.of(quantity["kind"] if quantity else None, quantity, units)

    def __call__(self, value: Any) -> Any:
        """What was 76 °F before it was stored in SI is 76 again, and not 75.99999999992."""
        if (scaled := self.exactly(value)) is value or not isinstance(scaled, float):
            return scaled
        short = float(f"{scaled:.8g}")
        return short if abs(short - scaled) <= _LOST_IN_STORING * (abs(scaled) + abs(self.offset)) else scaled

    def exactly(self, value: Any) -> Any:
        if not is_number(value) or (self.factor, self.offset) == (1, 0):
            return value
        scaled = value * self.factor + self.offset
        return 0.0 if self.offset and abs(scaled) < _NOISE else scaled

    def is_noise(self, value: float) -> bool:
        return self.kind in _NEVER_TINY and abs(self(value)) < _NOISE * self.factor

    def text(self, value: Any, significant: int = _SIGNIFICANT, *, as_given: bool = False) -> str:
        """`as_given` suits inputs: it keeps their digits and adds no zeros."""
        if value is None:
            return MISSING
        if isinstance(value, bool):
            return "yes" if value else "no"
        if not is_number(value):
            return str(value)
        if self.kind == "month" and value in range(1, 13):
            return MONTHS[int(value)]
        if self.kind == "hour_of_year" and value in range(HOURS_IN_YEAR):
            moment = NEW_YEAR + timedelta(hours=value)
            return f"{moment.day} {MONTHS[moment.month]}, {moment.hour:02}:00"
        if as_given:
            return briefly(self(value), 10 if self.factor == 1 or (self.unit, self.factor) in _SAME_DIGITS else 6)
        if self.kind == "temperature" and significant == _SIGNIFICANT:
            # Significant digits mean nothing on a scale with an arbitrary zero.
            return grouped(f"{self(value):z.2f}")
        if significant <= 15 and self.is_noise(value):
            return "0"
        return rounded(self.exactly(value), significant)

    def heading(self, label: str) -> str:
        return f"{label} ({self.unit})" if self.unit else label


# Stored in metres, pascals or seconds, and read more easily in these.
_DECIMAL = {"thickness": ("mm", 1e3), "wavelength": ("nm", 1e9), "pressure": ("kPa", 1e-3)}
HANDIER_SI = _DECIMAL | {"duration": ("h", 1 / 3600)}
_SAME_DIGITS = frozenset(_DECIMAL.values())


def briefly(number: float, significant: int = _SIGNIFICANT) -> str:
    """As `rounded`, without zeros at the end."""
    mantissa, e, exponent = rounded(number, significant).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def without_noise(column: Sequence[Any]) -> list[Any]:
    """With 0 for what is too small beside the column's largest number to be more than rounding."""
    least = 1e-13 * max((abs(cell) for cell in column if type(cell) is float), default=0)
    return [0.0 if type(cell) is float and abs(cell) < least else cell for cell in column]


def rounded(number: float, significant: int = _SIGNIFICANT) -> str:
    if isinstance(number, int) or number == 0:
        return grouped(int(number))
    if significant > 15:
        return repr(number)
    power = math.floor(math.log10(abs(float(f"{number:.{significant - 1}e}"))))
    if -4 <= power < 10:
        text = f"{number:.{max(0, significant - 1 - power)}f}"
        return grouped(text) if power > 3 else text
    mantissa, _, exponent = f"{number:.{significant - 1}e}".partition("e")
    return f"{mantissa}e{int(exponent)}"


def percent(number: float | None) -> str:
    return "" if number is None else f"{'+' if number > 0 else ''}{rounded(number, 3)} %"
