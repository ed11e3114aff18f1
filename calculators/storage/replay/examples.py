"""Made-up years. None of their figures was measured."""

import math
from typing import Any

from calculators.base import Example

_DAYS = range(365)
_SAND = {"name": "Moist sand", "conductivity": 1.8, "density": 1900, "specific_heat": 1200}
_PIT = {"shape": "pit", "top_length": 80, "top_width": 60, "depth": 10, "lid_u_value": 0.2}
# By height, a reading on every 28th day. They are those of a pit with a wetter lid and more stirring.
_READINGS = {
    1.0: (8.7, 8.4, 8.4, 8.5, 11.8, 26.9, 45.0, 55.5, 58.9, 54.3, 34.1, 30.1, 29.8),
    4.0: (8.7, 8.4, 8.4, 9.3, 18.7, 38.4, 54.5, 62.2, 64.4, 63.3, 54.7, 37.4, 31.2),
    6.5: (8.7, 8.4, 8.6, 14.7, 33.2, 52.8, 64.0, 68.1, 68.4, 65.9, 60.7, 51.8, 39.2),
    9.0: (8.7, 8.4, 14.1, 35.6, 56.6, 68.2, 72.4, 72.7, 70.4, 65.9, 60.7, 54.7, 46.3),
}


def _summer(day: int, peak: int) -> float:
    """From 1 on the day `peak` to −1 half a year later."""
    return math.cos(2 * math.pi * (day - peak) / 365)


def _spells(day: int) -> float:
    """Weather of a few days, between −1 and 1."""
    return (math.sin(0.7 * day) + math.sin(0.23 * day + 1)) / 2


def _every_28th(readings: tuple[float, ...]) -> list[float | None]:
    return [readings[day // 28] if day % 28 == 27 else None for day in _DAYS]


_AIR = [round(9 + 9 * _summer(day, 200) + 3 * _spells(day), 1) for day in _DAYS]
_SUN = [max(_summer(day, 172) + 0.35, 0) * (1 + 0.5 * _spells(day)) for day in _DAYS]
_NEED = [max(0.1 - _summer(day, 180), 0) * (1 - 0.3 * _spells(day)) for day in _DAYS]

FIRST_YEAR: dict[str, Any] = {
    "store": _PIT,
    "ground": _SAND,
    "time_step": 86_400,
    "air_temperature": _AIR,
    "circuits": [
        {
            "name": "Charging",
            "inlet_height": 9.6,
            "outlet_height": 0.3,
            "inlet_temperature": 85,
            "flow": [round(2.6 * sun, 1) for sun in _SUN],
        },
        {
            "name": "Discharging",
            "inlet_height": 0.3,
            "outlet_height": 9.6,
            "inlet_temperature": 30,
            "flow": [round(3 * need, 1) if day > 180 else 0 for day, need in enumerate(_NEED)],
        },
    ],
    "sensors": [
        {"name": f"T{number}", "height": height, "measured": _every_28th(readings)}
        for number, (height, readings) in enumerate(_READINGS.items(), 1)
    ],
}

SETTLED_TANK: dict[str, Any] = {
    "store": {"shape": "tank", "volume": 6000, "depth": 14, "lid_u_value": 0.15, "wall_u_value": 0.25},
    "ground": _SAND,
    "time_step": 86_400,
    "air_temperature": _AIR,
    "circuits": [
        {
            "name": "Charging",
            "inlet_height": 13.5,
            "outlet_height": 0.5,
            "inlet_temperature": 90,
            "power": [round(70 * sun) * 1000 for sun in _SUN],
        },
        {
            "name": "Discharging",
            "inlet_height": 0.5,
            "outlet_height": 13.5,
            "inlet_temperature": 30,
            "power": [round(-65 * need) * 1000 for need in _NEED],
        },
    ],
    "sensors": [{"height": height} for height in (1, 5, 9, 13)],
    "start": "periodic",
}

EXAMPLES = (
    Example("A pit's first year, beside made-up readings", FIRST_YEAR),
    Example("A settled tank, driven by metered heat", SETTLED_TANK),
)
