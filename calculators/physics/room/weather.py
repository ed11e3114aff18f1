"""The weather that a room meets, for a year or for one day that repeats."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from calculators.physics.arrays import read_only
from calculators.physics.constants import ABSOLUTE_ZERO, DAYS_IN_MONTH, MONTH_OF_HOUR
from calculators.physics.room.keeping import kept_by_content
from calculators.physics.sun.hourly import PlaneIrradiance, SkyModel, Sunlight

STEFAN_BOLTZMANN = 5.670374e-8
USUAL_WIND_SPEED = 4.0
USUAL_SKY_DEPRESSION = 11.0
"""K below the air."""
LOCAL_WIND = {"open": 0.8, "suburban": 0.5, "city": 0.25}
"""As a share of the weather station's, by terrain."""
DESIGN_DATE = 21

_AIR_SPECIFIC_HEAT = 1006.0
_AIR_GAS_CONSTANT = 287.05
_PLANES_KEPT = 96  # 280 kB each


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


@dataclass(frozen=True, eq=False)
class Sky:
    """Whoever keeps one from a calculation to the next also keeps its planes."""

    light: Sunlight
    model: SkyModel = "perez"

    @cached_property
    def towards_sun(self) -> np.ndarray:
        """Shape (3, hours): east, north and up."""
        zenith, azimuth = np.radians(self.light.zenith), np.radians(self.light.azimuth)
        level = np.sin(zenith)
        return read_only(np.array([level * np.sin(azimuth), level * np.cos(azimuth), np.cos(zenith)]))

    @cached_property
    def around_sun(self) -> np.ndarray:
        return self.light.around_sun() if self.model == "perez" else np.zeros_like(self.light.zenith)

    def on_plane(self, tilt: float, azimuth: float) -> PlaneIrradiance:
        """Light from around the sun is moved from the sky's to the beam, since shades and glass treat it as that."""
        return _on_plane(self, tilt, azimuth if tilt % 180 else 0.0)


@lru_cache(maxsize=_PLANES_KEPT)
def _on_plane(sky: Sky, tilt: float, azimuth: float) -> PlaneIrradiance:
    plane = sky.light.on_plane(tilt, azimuth, sky_model=sky.model)
    cosine = np.maximum(np.einsum("i,ih->h", axes(tilt, azimuth)[2], sky.towards_sun), 0)
    around = np.minimum(sky.around_sun * cosine, plane.sky)
    return PlaneIrradiance(*map(read_only, (plane.beam + around, plane.sky - around, plane.ground, plane.incidence)))


@lru_cache(maxsize=1024)
def axes(tilt: float, azimuth: float) -> np.ndarray:
    """A plane's rightward, upward and outward directions as seen from outside, each as east, north and up."""
    cos_tilt, cos_azimuth = np.cos(angles := np.radians([tilt, azimuth]))
    sin_tilt, sin_azimuth = np.sin(angles)
    rightward = -cos_azimuth, sin_azimuth, 0
    upward = -cos_tilt * sin_azimuth, -cos_tilt * cos_azimuth, sin_tilt
    outward = sin_tilt * sin_azimuth, sin_tilt * cos_azimuth, cos_tilt
    return read_only(np.array([rightward, upward, outward]))


@dataclass(frozen=True, eq=False)
class Weather:
    """Temperatures apply at each hour's end. Sunlight and wind hold through the hour."""

    air_temperature: np.ndarray
    sky_temperature: np.ndarray
    wind_speed: np.ndarray
    """At the weather station."""
    sky: Sky
    year_of_air: np.ndarray
    """The air temperatures of the whole year, which the ground follows."""
    elevation: float = 0.0
    terrain: str = "suburban"

    @property
    def hours(self) -> int:
        return len(self.air_temperature)

    @property
    def month_of_hour(self) -> np.ndarray:
        return MONTH_OF_HOUR[self.sky.light.hours]

    @cached_property
    def mean_air_temperature(self) -> np.ndarray:
        """Over each hour."""
        return (self.air_temperature + np.roll(self.air_temperature, 1)) / 2

    @property
    def air_heat(self) -> float:
        """The heat capacity of a m³ of air times its absolute temperature, at the elevation's standard pressure."""
        pressure = 101_325 * (1 - 2.25577e-5 * self.elevation) ** 5.2559
        return float(pressure * _AIR_SPECIFIC_HEAT / _AIR_GAS_CONSTANT)

    def on_day(self, day: Day) -> "Weather":
        """The same site on a design day."""
        air = np.asarray(day.air_temperature, float)
        return replace(
            self,
            air_temperature=air,
            sky_temperature=air - USUAL_SKY_DEPRESSION,
            wind_speed=np.full(24, float(day.wind_speed)),
            sky=_sky_of_day(day, self.sky.light.ground_reflectance, self.sky.model),
        )


@kept_by_content(32)
def _sky_of_day(day: Day, ground_reflectance: np.ndarray, model: SkyModel) -> Sky:
    height = np.maximum(np.cos(np.radians(day.zenith)), 0)
    direct, diffuse = np.where(height > 0, day.direct_normal, 0.0), np.array(day.diffuse_horizontal, float)
    irradiances = direct * height + diffuse, direct, diffuse
    hours = 24 * design_day_of_year(day.month) + np.arange(24)
    return Sky(Sunlight(day.zenith.copy(), day.azimuth.copy(), *irradiances, ground_reflectance, 0.0, hours), model)


def design_day_of_year(month: int) -> int:
    """From 0, for a month that is counted from 1."""
    return sum(DAYS_IN_MONTH[: month - 1]) + DESIGN_DATE - 1


def sky_temperature(infrared: np.ndarray) -> np.ndarray:
    """That of a black sky which sends so many W/m² to a level plane."""
    return np.sqrt(np.sqrt(infrared / STEFAN_BOLTZMANN)) + ABSOLUTE_ZERO
