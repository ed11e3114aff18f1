"""What the weather does to the outside face: the inputs of `wall-simulation`, and its sol-air temperature."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Self, TypeVar

import numpy as np
from pydantic import Field, model_validator

from calculators.adapters.climate import SKY_MODELS, as_array, sunlight, towards_equator
from calculators.adapters.construction import Assembly
from calculators.errors import InputError, Problem
from calculators.inputs import ADVANCED, BY_SHAPE, COMPOUND, PLAIN, choices, one_of
from calculators.kelvins import kelvin_doubt, look_like_kelvins
from calculators.messages import join, say
from calculators.physics.conduction.factors import HOURS_IN_DAY
from calculators.physics.conduction.stepping import Start
from calculators.physics.constants import HOUR
from calculators.physics.sun.hourly import USUAL_GROUND_REFLECTANCE, SkyModel
from calculators.physics.sun.sol_air import sol_air_temperature, usual_sky_cooling
from calculators.quantities import TEMPERATURE_DIFFERENCE, Azimuth, Fraction, Temperature, Tilt
from calculators.records import Climate
from calculators.records.climate import HOURS_IN_YEAR
from calculators.result import Assumption, Warning
from calculators.walls.inputs import GROUND_IGNORED, SURFACES_OF_USE, TimeStep, WallInputs

_T = TypeVar("_T")

_MOST_HOURS = 100_000
_USUAL_ABSORPTANCE = 0.7  # as in EnergyPlus
_USUAL_TILT = {"roof": 0.0, "wall": 90.0, "floor": 180.0}
_TILTS_COVERED = {"roof": (0, 60), "wall": (60, 120), "floor": (120, 180)}  # ISO 6946: horizontal flow is ±30°
_USUAL_SKY_COOLING = say("{most} for a flat roof and none for a wall", most=(4, TEMPERATURE_DIFFERENCE))
_ONLY_WITH_CLIMATE = ("azimuth", "tilt", "absorptance", "ground_reflectance", "sky_cooling", "sky_model")

_Hourly = Annotated[list[Temperature], Field(min_length=1, max_length=_MOST_HOURS)]


class WallSimulationInputs(WallInputs):
    model_config = one_of(
        {
            "A climate": "climate azimuth tilt absorptance ground_reflectance sky_cooling sky_model",
            "Listed temperatures": "outside_temperature",
        },
        "Weather given as",
    )

    time_step: TimeStep = Field(
        HOUR,
        description="The shortest time that the modes resolve. Hourly results are exact, so it does not change them.",
        json_schema_extra=ADVANCED,
    )
    inside_temperature: Annotated[Annotated[Temperature, PLAIN] | Annotated[_Hourly, COMPOUND], BY_SHAPE] = Field(
        20.0, description="One value, or one for each hour. With a climate, 24 values repeat every day."
    )
    outside_temperature: _Hourly | None = Field(
        None, description="Hourly air or sol-air temperatures, in place of a climate."
    )
    climate: Climate | None = Field(None, description="One with hours, from a weather file.")
    azimuth: Azimuth | None = Field(
        None, description="Where the outside faces, clockwise from north. By default towards the equator."
    )
    tilt: Tilt | None = Field(
        None,
        description="0 for a flat roof, 90 for a wall. By default that of the surfaces, or of the construction's use.",
    )
    absorptance: Fraction | None = Field(
        None, title="Solar absorptance", description="By default that of the outermost material, or else 0.7."
    )
    start: Start = Field(
        "periodic",
        description="Periodic: the hours have repeated for ever. Steady: the first hour's temperatures have.",
        json_schema_extra=choices({"periodic": "Periodic", "steady": "Steady"}),
    )
    ground_reflectance: Fraction | None = Field(
        None, description="By default the climate's, or else 0.2.", json_schema_extra=ADVANCED
    )
    sky_cooling: Annotated[float, TEMPERATURE_DIFFERENCE(at_least=0, at_most=50)] | None = Field(
        None,
        description="How far long-wave loss lowers the sol-air temperature. By default 4 K (7.2 °F) × cos(tilt), or 0.",
        json_schema_extra=ADVANCED,
    )
    sky_model: SkyModel | None = Field(
        None,
        description="How diffuse light is spread over the sky. By default after Perez.",
        json_schema_extra=ADVANCED | SKY_MODELS,
    )

    def unused(self) -> set[str]:
        return {"time_step"}

    def doubts(self) -> Iterator[Problem]:
        yield from super().doubts()
        for name in ("inside_temperature", "outside_temperature"):
            given = getattr(self, name)
            if given and look_like_kelvins(hours := given if isinstance(given, list) else [given]):
                yield kelvin_doubt(name, hours[0])

    @model_validator(mode="after")
    def _has_one_kind_of_weather(self) -> Self:
        if self.climate is None and self.outside_temperature is None:
            raise InputError(self.worded("Give either {outside_temperature} or a climate."), "outside_temperature")
        if self.climate is not None and self.outside_temperature is not None:
            raise InputError(
                self.worded("Give either {outside_temperature} or a climate, not both."), "outside_temperature"
            )
        if self.climate is not None and self.climate.hours is None:
            raise InputError("This climate has only monthly means. Import one from a weather file.", "climate")
        if self.climate is None and (idle := [name for name in _ONLY_WITH_CLIMATE if getattr(self, name) is not None]):
            raise InputError.of(Problem(name, "This has a meaning only with a climate.") for name in idle)

        lengths = [len(self.outside_temperature)] if self.outside_temperature else [HOURS_IN_YEAR, HOURS_IN_DAY]
        if isinstance(self.inside_temperature, list) and len(self.inside_temperature) not in lengths:
            raise InputError(
                f"Must be one number or a list of {' or '.join(map(str, lengths))} hourly values, to match the "
                f"outside, not of {len(self.inside_temperature)}.",
                "inside_temperature",
            )
        return self


@dataclass
class Exposure:
    air_temperature: np.ndarray
    sol_air_temperature: np.ndarray
    irradiance: np.ndarray | None = None
    warnings: list[Warning] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)


def expose(inputs: WallSimulationInputs, assembly: Assembly) -> Exposure:
    climate, wall = inputs.climate, assembly.wall
    if climate is None or climate.hours is None:
        given = np.array(inputs.outside_temperature)
        return Exposure(given, given)
    assumptions: list[Assumption] = []

    def chosen(name: str, default: _T, reason: str) -> _T:
        if (value := getattr(inputs, name)) is not None:
            return value
        assumptions.append(Assumption(name, default, reason))
        return default

    surfaces = inputs.element
    use = None if surfaces else inputs.construction.use
    element = surfaces or SURFACES_OF_USE[use or "wall"]
    tilt = chosen("tilt", _USUAL_TILT[element], f"as for a {element}")
    flat = tilt in (0, 180)
    azimuth = 0.0 if flat else chosen("azimuth", towards_equator(climate), "towards the equator")

    reflectance: float | list[float] | None = inputs.ground_reflectance
    sky_model: SkyModel = "perez"
    if tilt:
        sky_model = chosen("sky_model", sky_model, "default")
        if climate.ground_reflectance:
            reflectance = chosen("ground_reflectance", climate.ground_reflectance, "the climate's monthly values")
        else:
            reflectance = chosen("ground_reflectance", USUAL_GROUND_REFLECTANCE, "the climate gives none")
    light = sunlight(climate)
    irradiance = light.on_plane(tilt, azimuth, reflectance, sky_model).total
    air = as_array(climate.hours.air_temperature)
    warnings = [*light.warnings, *_tilt_warnings(surfaces, tilt), *([GROUND_IGNORED] if use == "ground" else [])]
    if assembly.ventilated:
        return Exposure(air, air, irradiance, [*warnings, *_shade_warnings(inputs)], assumptions)

    outermost = inputs.construction.layers[0].material
    if outermost and outermost.solar_absorptance is not None:
        absorptance = chosen("absorptance", outermost.solar_absorptance, "that of the outermost material")
    else:
        absorptance = chosen("absorptance", _USUAL_ABSORPTANCE, "the outermost material gives none")
    # Without a surface resistance, the face is held at the air temperature whatever it radiates.
    usual_cooling = usual_sky_cooling(tilt) if wall.outside_resistance else 0.0
    cooling = chosen("sky_cooling", usual_cooling, _USUAL_SKY_COOLING)
    sol_air = sol_air_temperature(air, irradiance, absorptance, wall.outside_resistance, cooling)
    if absorptance and not wall.outside_resistance:
        message = inputs.worded(
            "Without an outside surface resistance the face is held at the air temperature, so the sun has no effect. "
            "Give the surface resistances in {surfaces}, not as layers."
        )
        warnings.append(Warning("sun_ignored", message))
    return Exposure(air, sol_air, irradiance, warnings, assumptions)


def _shade_warnings(inputs: WallSimulationInputs) -> Iterator[Warning]:
    message = (
        "The ventilated cladding shades the layers behind it from sun and sky, and the gap is taken to be at the air "
        "temperature. The cladding's own warmth is neglected, so under a dark, sunlit one the summer gains are higher."
    )
    yield Warning("shaded_by_cladding", message, "note")
    if idle := [name for name in ("absorptance", "sky_cooling") if getattr(inputs, name)]:
        message = inputs.worded(
            "Behind ventilated cladding there is no effect of {idle}. For a gap that is warmer than the air, list its "
            "temperatures in {outside_temperature}.",
            idle=join(" or ", map(inputs.field_term, idle)),
        )
        yield Warning("sun_ignored", message)


def _tilt_warnings(surfaces: str | None, tilt: float) -> Iterator[Warning]:
    if surfaces and not _TILTS_COVERED[surfaces][0] <= tilt <= _TILTS_COVERED[surfaces][1]:
        fitting = next(name for name, (least, most) in _TILTS_COVERED.items() if least <= tilt <= most)
        message = f"The surface resistances are a {surfaces}'s, but a tilt of {tilt:g}° calls for "
        yield Warning("surfaces_mismatch", message + WallInputs.choice_term("surfaces", fitting) + ".")
