"""A year of hours with given monthly means, and a fixed spread of clear and dull, warm and cold days.

One average day, repeated, would understate a hot collector's yield. Here each month's days are the quantiles of Bendt's
distribution of the clearness K, whose density goes as exp(γK). A day's sunlight is spread over its hours as by
Collares-Pereira and Rabl, and passing clouds brighten and dim them in turn. The air's days are normally distributed.
"""

from statistics import NormalDist

import numpy as np

from calculators.physics.constants import DAYS_IN_MONTH, MONTH_OF_HOUR
from calculators.physics.sun.monthly import SOLAR_CONSTANT
from calculators.physics.sun.position import Site, sun_position

_DULLEST = 0.05
_CLEAREST_HOUR = 0.82
_CLOUDS = 0.5  # of the way to the dullest or the clearest hour, whichever is nearer
_DAILY_SPREAD = 3.5  # K, the standard deviation of the days' mean air
_WARMEST_HOUR = 15
_HALVINGS = 40
_MONTH_OF_DAY = MONTH_OF_HOUR[::24]
_FROM_NOON = np.radians(15 * (np.arange(24) - 11.5))


def solar_time_at(latitude: float) -> Site:
    """The site to which the made-up hours refer."""
    return Site(latitude, longitude=0, utc_offset=0)


def made_up_hours(latitude: float, irradiance: np.ndarray, air: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The global horizontal irradiance and the air's temperature, from the twelve means of each."""
    height = np.maximum(np.cos(np.radians(sun_position(solar_time_at(latitude)).zenith)), 0).reshape(-1, 24)
    distance = 1 + 0.033 * np.cos(2 * np.pi / len(height) * np.arange(1, len(height) + 1))
    outside = SOLAR_CONSTANT * distance[:, None] * height
    clearness = np.clip(_over(irradiance, _monthly(outside)), 2 * _DULLEST, 0.75)
    daily = np.concatenate([_clearness_of_days(*month) for month in zip(clearness, DAYS_IN_MONTH, strict=True)])
    sunlight = outside * _clearness_of_hours(daily, outside)
    sunlight *= _over(irradiance, _monthly(sunlight))[_MONTH_OF_DAY, None]

    spells = [NormalDist(0, _DAILY_SPREAD).inv_cdf(share) for days in DAYS_IN_MONTH for share in _in_spells(days, 11.3)]
    swing = np.maximum(25.8 * clearness - 5.21, 0)[_MONTH_OF_DAY, None]  # from night to day, after Erbs
    by_hour = np.cos(_FROM_NOON - np.radians(15 * (_WARMEST_HOUR - 12)))
    temperature = (air[_MONTH_OF_DAY] + spells)[:, None] + swing / 2 * by_hour
    return sunlight.ravel(), temperature.ravel()


def _clearness_of_days(mean: float, days: int) -> np.ndarray:
    clearest = max(0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8, 1.05 * mean)  # after Hollands and Huget
    shares, low, high = _in_spells(days, 6.7), -60.0, 61.0
    for _ in range(_HALVINGS):
        skew = (low + high) / 2
        spread = _DULLEST + (clearest - _DULLEST) * np.log1p(shares * np.expm1(skew)) / skew
        low, high = (skew, high) if spread.mean() < mean else (low, skew)
    return np.asarray(spread)


def _clearness_of_hours(daily: np.ndarray, outside: np.ndarray) -> np.ndarray:
    late = np.sin(np.pi / 24 * np.count_nonzero(outside, axis=1) - np.pi / 3)[:, None]
    shape = np.maximum(0.409 + 0.5016 * late + (0.6609 - 0.4767 * late) * np.cos(_FROM_NOON), 0)
    hourly = shape * (daily * _over(outside.sum(axis=1), (shape * outside).sum(axis=1)))[:, None]
    room = np.maximum(np.minimum(hourly - _DULLEST, _CLEAREST_HOUR - hourly), 0)
    in_turn = np.where(np.indices(hourly.shape).sum(axis=0) % 2, 1, -1)
    return np.asarray(hourly + _CLOUDS * room * in_turn)


def _in_spells(days: int, period: float) -> np.ndarray:
    """Evenly spaced shares between 0 and 1, in an order that rises and falls with this period."""
    return np.asarray((np.sin(2 * np.pi / period * np.arange(days)).argsort().argsort() + 0.5) / days)


def _monthly(hours: np.ndarray) -> np.ndarray:
    return np.asarray(np.bincount(_MONTH_OF_DAY, hours.mean(axis=1)) / DAYS_IN_MONTH)


def _over(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """Zero in the polar night."""
    return np.asarray(np.divide(part, whole, out=np.zeros(len(whole)), where=whole > 0))
