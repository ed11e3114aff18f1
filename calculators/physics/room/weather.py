"""The weather that a room meets, for a year or for one day that repeats."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Day:
    """A design day. Each array has 24 items, of which the first is the hour that ends at 01:00."""

    month: int
    """From 1."""
    air_temperature: np.ndarray
    """At each hour's end."""
    wind_speed: float
    """At the weather station."""
    zenith: np.ndarray
    """The sun's, in the middle of each hour."""
    azimuth: np.ndarray
    direct_normal: np.ndarray
    diffuse_horizontal: np.ndarray
