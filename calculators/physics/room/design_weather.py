"""The weather of design days, after the ASHRAE Handbook's chapter on climatic design information."""

from typing import NamedTuple

import numpy as np

from calculators.physics.constants import DAYS_IN_MONTH, MONTH_OF_HOUR
from calculators.physics.room.weather import Day

COLD_PERCENTILE, HOT_PERCENTILE = 0.4, 99.6

_BELOW_THE_PEAK = np.array(
    [88, 92, 95, 98, 100, 98, 91, 74, 55, 38, 23, 13, 5, 0, 0, 6, 14, 24, 39, 50, 59, 68, 75, 82]
)
"""Percent of the daily range, at the hours 1 to 24."""
_SOLAR_CONSTANT = 1367.0  # W/m², with which the optical depths were fitted
_HOURS_IN_MONTH = 24 * np.array(DAYS_IN_MONTH)


class Extreme(NamedTuple):
    month: int
    """From 1."""
    temperature: float
    daily_range: float
    """The month's mean."""
    hours: np.ndarray
    """For each hour of the year, whether it is at least as extreme."""


class Sky(NamedTuple):
    """For each hour of a day."""

    zenith: np.ndarray
    azimuth: np.ndarray
    direct_normal: np.ndarray
    diffuse_horizontal: np.ndarray


def extreme(air_temperature: np.ndarray, percentile: float, month: int | None = None) -> Extreme:
    """The year's percentile, in its coldest or warmest month. Any other `month` has a percentile of its own hours."""
    sign = 1 if percentile > 50 else -1
    usual = int((sign * np.bincount(MONTH_OF_HOUR, air_temperature) / _HOURS_IN_MONTH).argmax()) + 1
    month = month or usual
    in_month = month - 1 == MONTH_OF_HOUR
    among = in_month | (month == usual)
    temperature = float(np.percentile(air_temperature[among], percentile))
    daily_range = float(np.ptp(air_temperature[in_month].reshape(-1, 24), axis=1).mean())
    return Extreme(month, temperature, daily_range, among & (sign * air_temperature >= sign * temperature))


def sunniest_day(global_horizontal: np.ndarray, month: int) -> int:
    """Its day of the year, from 0."""
    first = sum(DAYS_IN_MONTH[: month - 1])
    return first + int(global_horizontal.reshape(-1, 24)[first : first + DAYS_IN_MONTH[month - 1]].sum(axis=1).argmax())


def clear_sky(zenith: np.ndarray, azimuth: np.ndarray, day: int, beam_depth: float, diffuse_depth: float) -> Sky:
    """With the depths b and d, Kasten and Young's air mass m and the extraterrestrial irradiance E:

    direct normal      = E exp(−b m^(1.454 − 0.406 b − 0.268 d + 0.021 bd))
    diffuse horizontal = E exp(−d m^(0.507 + 0.205 b − 0.080 d − 0.190 bd))
    """
    b, d, height = beam_depth, diffuse_depth, np.maximum(90 - zenith, 0)
    mass = 1 / (np.sin(np.radians(height)) + 0.50572 * (6.07995 + height) ** -1.6364)
    outside = (height > 0) * _SOLAR_CONSTANT * (1 + 0.033 * np.cos(2 * np.pi * (day + 1 - 3) / 365))
    direct = outside * np.exp(-b * mass ** (1.454 - 0.406 * b - 0.268 * d + 0.021 * b * d))
    diffuse = outside * np.exp(-d * mass ** (0.507 + 0.205 * b - 0.080 * d - 0.190 * b * d))
    return Sky(zenith, azimuth, direct, diffuse)


def heating_day(month: int, temperature: float, wind_speed: float) -> Day:
    """Steady and dark."""
    return Day(month, np.full(24, temperature), wind_speed, np.full(24, 180.0), *np.zeros((3, 24)))


def cooling_day(month: int, temperature: float, daily_range: float, wind_speed: float, sky: Sky) -> Day:
    return Day(month, temperature - daily_range * _BELOW_THE_PEAK / 100, wind_speed, *sky)
