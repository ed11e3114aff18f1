"""From a climate to the weather that a room meets."""

import numpy as np

from calculators.adapters.climate import Sunlight, as_array, irradiances, site_of
from calculators.messages import say
from calculators.physics.room import weather
from calculators.physics.room.keeping import kept_by_content
from calculators.physics.sun.hourly import USUAL_GROUND_REFLECTANCE, SkyModel
from calculators.physics.sun.position import Site
from calculators.quantities import SPEED, TEMPERATURE_DIFFERENCE
from calculators.result import Assumption, Warning
from calculators.room.inputs import RoomInputs

_REMEDY = "Import its weather file again, or an EPW file that has it."
_ASSUMED_WIND = say(
    "The climate has no hourly wind, so {speed} is assumed throughout. {remedy}",
    speed=(weather.USUAL_WIND_SPEED, SPEED),
    remedy=_REMEDY,
)
_ASSUMED_SKY = say(
    "The climate has no long-wave radiation from the sky, so the sky is taken to be {below} below the air. The cooling "
    "of a room under a roof may be off by a third. {remedy}",
    below=(weather.USUAL_SKY_DEPRESSION, TEMPERATURE_DIFFERENCE),
    remedy=_REMEDY,
)


def weather_of(inputs: RoomInputs, warnings: list[Warning], assumptions: list[Assumption]) -> weather.Weather:
    """Adds its remarks to the two lists."""
    climate = inputs.climate
    assert climate.hours
    reflectance: float | list[float] | None = inputs.ground_reflectance
    if reflectance is None:
        own = climate.ground_reflectance
        reflectance = own or USUAL_GROUND_REFLECTANCE
        assumptions.append(Assumption("ground_reflectance", reflectance, "the climate's" if own else "default"))
    if climate.elevation is None:
        assumptions.append(Assumption("climate.elevation", 0.0, "for the density of the air"))
    sky = _sky(inputs.sky_model, site_of(climate), *irradiances(climate.hours), reflectance)
    assert isinstance(sky.light, Sunlight)
    warnings += sky.light.warnings

    air = as_array(climate.hours.air_temperature)
    wind_speed, sky_temperature = np.full_like(air, weather.USUAL_WIND_SPEED), air - weather.USUAL_SKY_DEPRESSION
    if climate.hours.wind_speed:
        wind_speed = as_array(climate.hours.wind_speed)
    else:
        warnings.append(Warning("assumed_wind", _ASSUMED_WIND))
    if climate.hours.sky_infrared:
        sky_temperature = weather.sky_temperature(as_array(climate.hours.sky_infrared))
    else:
        warnings.append(Warning("assumed_sky", _ASSUMED_SKY))
    return weather.Weather(air, sky_temperature, wind_speed, sky, air, climate.elevation or 0.0, inputs.terrain)


@kept_by_content(8)  # 1 MB each
def _sky(
    model: SkyModel,
    site: Site,
    total: np.ndarray,
    parts: tuple[np.ndarray, np.ndarray] | None,
    ground_reflectance: float | list[float],
) -> weather.Sky:
    return weather.Sky(Sunlight.at(site, total, parts, ground_reflectance, quick=True), model)
