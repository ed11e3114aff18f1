"""Sunlight on a plane of any orientation, for each hour of a climate's year.

    light = sunlight(climate)                # shared by all planes
    light.on_plane(tilt=90, azimuth=180)     # beam, sky, ground, total, incidence
    light.warnings                           # for the plugin's result

A plugin that uses this lists `PACKAGES` among its own, and "sun" in its `physics`.
"""

import struct

import numpy as np

from calculators.errors import InputError
from calculators.inputs import choices
from calculators.physics.sun import hourly
from calculators.physics.sun.position import Site
from calculators.records import Climate
from calculators.records.climate import Hours
from calculators.result import Warning

PACKAGES = ("numpy", "pandas", "pvlib")
SKY_MODELS = choices({"perez": "Perez", "isotropic": "Isotropic"})
"""For the `json_schema_extra` of an input of the type `SkyModel`."""

_USUAL_MISMATCH = 0.05  # sound files, measured ones too, stay below 0.02


class Sunlight(hourly.Sunlight):
    @property
    def warnings(self) -> list[Warning]:
        if self.mismatch <= _USUAL_MISMATCH:
            return []
        message = (
            f"The climate's direct and diffuse irradiances miss its global irradiance by {self.mismatch:.0%}, and were "
            "adjusted to it. Sunlight on a tilted surface is about as uncertain. Check the file and its time zone."
        )
        return [Warning("irradiance_mismatch", message)]


def towards_equator(climate: Climate) -> float:
    """The azimuth that a surface has by default."""
    return 180.0 if climate.latitude >= 0 else 0.0


def sunlight(climate: Climate) -> Sunlight:
    site = site_of(climate)
    assert climate.hours
    reflectance = climate.ground_reflectance or hourly.USUAL_GROUND_REFLECTANCE
    return Sunlight.at(site, *irradiances(climate.hours), reflectance)


def site_of(climate: Climate) -> Site:
    """Refuses a climate without hours."""
    hours = climate.hours
    if hours is None or climate.longitude is None or climate.utc_offset is None:
        raise InputError("This climate has only monthly means. Import one with hours from a weather file.", "climate")
    return Site(
        climate.latitude, climate.longitude, climate.utc_offset, climate.elevation or 0, hours.sun_time_offset or 0
    )


def irradiances(hours: Hours) -> tuple[np.ndarray, tuple[np.ndarray, np.ndarray] | None]:
    """The global one, and the direct and the diffuse one if it has them."""
    parts = None
    if hours.direct_normal and hours.diffuse_horizontal:
        parts = as_array(hours.direct_normal), as_array(hours.diffuse_horizontal)
    return as_array(hours.global_horizontal), parts


def as_array(hours: list[float]) -> np.ndarray:
    """Twice as quick as `np.fromiter`, and that is quicker than `np.array`."""
    return np.frombuffer(struct.pack(f"{len(hours)}d", *hours)).copy()
