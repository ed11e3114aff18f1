"""Sunlight on a plane of any orientation, for each of a year's 8760 hours.

    total = direct · max(cos incidence, 0) + sky + global · reflectance · (1 − cos tilt)/2

The sky's part is diffuse · (1 + cos tilt)/2 if it is isotropic, or else follows Perez et al. (1990), as in pvlib.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, Self

import numpy as np

from calculators.physics.constants import HOURS_IN_YEAR, MONTH_OF_HOUR
from calculators.physics.sun.position import Site, sun_position

SkyModel = Literal["perez", "isotropic"]

USUAL_GROUND_REFLECTANCE = 0.2

_DAY_OF_HOUR = np.arange(HOURS_IN_YEAR) // 24 + 1


@dataclass(frozen=True, eq=False)
class PlaneIrradiance:
    beam: np.ndarray
    sky: np.ndarray
    """Diffuse light from the sky. `Sunlight.on_plane` includes that from around the sun."""
    ground: np.ndarray
    incidence: np.ndarray
    """The angle between the sun and the plane's normal. Beyond 90° the sun is behind the plane."""

    @property
    def total(self) -> np.ndarray:
        return self.beam + self.sky + self.ground


@dataclass(frozen=True, eq=False)
class Sunlight:
    """The sun's apparent place, and irradiances that add up: global = direct·cos(zenith) + diffuse."""

    zenith: np.ndarray
    azimuth: np.ndarray
    global_horizontal: np.ndarray
    direct_normal: np.ndarray
    diffuse_horizontal: np.ndarray
    ground_reflectance: np.ndarray
    """For each month."""
    mismatch: float
    """By what share of the year's global irradiation the given direct and diffuse parts miss it."""
    hours: np.ndarray = field(default_factory=lambda: np.arange(HOURS_IN_YEAR))
    """Which of the year's hours the arrays are for."""

    @classmethod
    def at(
        cls,
        site: Site,
        global_horizontal: np.ndarray,
        direct_and_diffuse: tuple[np.ndarray, np.ndarray] | None = None,
        ground_reflectance: float | Sequence[float] = USUAL_GROUND_REFLECTANCE,
        quick: bool = False,
    ) -> Self:
        """Global irradiance is taken as given. Without direct normal and diffuse parts, Erbs's correlation splits it.

        Where the parts exceed it, both shrink in proportion; where they fall short of it, the rest is diffuse.
        `quick` is that of `sun_position`.
        """
        from pvlib import irradiance

        zenith, azimuth, true_zenith = sun_position(site, quick)
        total = np.asarray(global_horizontal, float)
        if direct_and_diffuse is None:
            parts = irradiance.erbs(total, true_zenith, _DAY_OF_HOUR)
            direct_and_diffuse = parts["dni"], parts["dhi"]
        direct, diffuse = direct_and_diffuse
        height = np.maximum(np.cos(np.radians(zenith)), 0)
        both = direct * height + diffuse
        mismatch = float(np.abs(both - total).sum() / total.sum()) if total.any() else float(both.any())
        share = np.divide(total, both, out=np.ones_like(total), where=both > total)
        direct = np.where(height > 0, np.minimum(direct * share, _outside_atmosphere()), 0)
        diffuse = np.maximum(total - direct * height, 0)
        return cls(zenith, azimuth, total, direct, diffuse, np.full(12, ground_reflectance), mismatch)

    def on_plane(
        self,
        tilt: float,
        azimuth: float,
        ground_reflectance: float | Sequence[float] | None = None,
        sky_model: SkyModel = "perez",
    ) -> PlaneIrradiance:
        """Tilt is 0 facing up and 90 for a wall; azimuth is clockwise from north. Nothing shades the plane."""
        from pvlib import irradiance

        cosine = irradiance.aoi_projection(tilt, azimuth, self.zenith, self.azimuth)
        sky_view = (1 + np.cos(np.radians(tilt))) / 2
        sky = self.diffuse_horizontal * sky_view
        # A flat plane gets what was measured, and Perez's model needs the sun above the horizon.
        if sky_model == "perez" and tilt > 0:
            day = self._is_day()
            sky[day] = self._perez(tilt, azimuth, day)
        monthly = self.ground_reflectance if ground_reflectance is None else np.broadcast_to(ground_reflectance, 12)
        ground = self.global_horizontal * monthly[MONTH_OF_HOUR[self.hours]] * (1 - sky_view)
        return PlaneIrradiance(self.direct_normal * np.maximum(cosine, 0), sky, ground, np.degrees(np.arccos(cosine)))

    def around_sun(self) -> np.ndarray:
        """The part of Perez's sky that comes from around the sun, on a plane that faces it."""
        day, normal = self._is_day(), np.zeros(len(self.zenith))
        parts = self._perez(self.zenith[day], self.azimuth[day], day, return_components=True)
        # pvlib has renamed the parts.
        normal[day] = next(part for name, part in parts.items() if name.endswith("circumsolar"))
        return normal

    def _is_day(self) -> np.ndarray:
        return (self.zenith < 90) & (self.diffuse_horizontal > 0)

    def _perez(self, tilt: float | np.ndarray, azimuth: float | np.ndarray, day: np.ndarray, **options: bool) -> Any:
        from pvlib import atmosphere, irradiance

        return irradiance.perez(
            tilt,
            azimuth,
            self.diffuse_horizontal[day],
            self.direct_normal[day],
            _outside_atmosphere()[self.hours[day]],
            self.zenith[day],
            self.azimuth[day],
            atmosphere.get_relative_airmass(self.zenith[day]),
            **options,
        )


@cache
def _outside_atmosphere() -> np.ndarray:
    """The direct normal irradiance there, in each hour."""
    from pvlib import irradiance

    return irradiance.get_extra_radiation(_DAY_OF_HOUR)
