"""Where the sun stands in each hour of a typical year, by pvlib's form of NREL's solar position algorithm."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calculators.physics.arrays import read_only
from calculators.physics.constants import HOURS_IN_YEAR

_YEAR = np.datetime64("2022-01-01T00:00:00", "s")  # midway between leap years, since a typical year has no date
_SITES_KEPT = 32  # 210 kB each


class Site(NamedTuple):
    latitude: float
    """North is positive."""
    longitude: float
    """East is positive."""
    utc_offset: float
    """Hours by which local standard time is ahead of UTC."""
    elevation: float = 0.0
    sun_time_offset: float = 0.0
    """Hours by which each value of radiation applies later than the middle of its hour."""


class Position(NamedTuple):
    apparent_zenith: np.ndarray
    azimuth: np.ndarray
    zenith: np.ndarray
    """The true one, without the air's refraction."""


@lru_cache(maxsize=_SITES_KEPT)
def sun_position(site: Site, quick: bool = False) -> Position:
    """From the hour that ends at 01:00 on 1 January. The arrays are read-only.

    `quick` takes pvlib's `ephemeris` instead, which is nine times faster and within 0.02°.
    """
    import pandas as pd
    from pvlib import solarposition

    utc_hours = np.arange(HOURS_IN_YEAR) + 0.5 + site.sun_time_offset - site.utc_offset
    times = pd.DatetimeIndex(_YEAR + np.rint(utc_hours * 3600).astype("timedelta64[s]"), tz="UTC").as_unit("ns")
    method = "ephemeris" if quick else "nrel_numpy"
    position = solarposition.get_solarposition(times, site.latitude, site.longitude, site.elevation, method=method)
    return Position(*(read_only(position[name].to_numpy(copy=True)) for name in Position._fields))
