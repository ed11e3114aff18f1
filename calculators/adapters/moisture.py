"""A construction's year by ISO 13788: the verdict on condensation, the risk of mould, and what to say about them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calculators.adapters.glaser_limits import DIFFUSION_ONLY, limit_warnings
from calculators.adapters.moisture_inputs import MoistureInputs
from calculators.adapters.moisture_section import Snapshot
from calculators.adapters.vapour_layers import VapourWall, vapour_wall, without_studs
from calculators.errors import InputError, Problem
from calculators.messages import Message, in_a_row, join, say
from calculators.physics.constants import MONTH_NAMES
from calculators.physics.moisture import diffusion, iso13788
from calculators.physics.moisture.iso13788 import Air, Mould, Year
from calculators.physics.water_vapour import CRITICAL_HUMIDITY, saturation_pressure
from calculators.quantities import AREAL_MASS, PERCENT, THICKNESS
from calculators.result import Assumption, Check, Scalar, Warning

USUAL_CLASS, USUAL_TEMPERATURE = 3, 20.0
ROOF_COOLING = 2.0
"""Kelvins."""
RUN_OFF = 0.2
"""kg/m²: about what clings to a face that absorbs none."""

WARNING_TITLES = {
    "condensate_accumulates": "Does not dry out",
    "humid_inside_air": "Humid inside air",
    "run_off": "Water may run off",
    "sd_not_scaled": "sd is for another thickness",
    "simulation_needed": "Needs a simulation",
}

_SATURATED = 1 + 1e-12
_SAME_THICKNESS = 0.03  # half an inch for 12.5 mm


@dataclass(frozen=True)
class Assessment:
    wall: VapourWall
    outside: Air
    """With the sky's cooling."""
    inside: Air
    year: Year
    mould: Mould
    warnings: list[Warning]
    assumptions: list[Assumption]
    """Neither list repeats those of the construction's assembly."""

    @property
    def verdict(self) -> str:
        if self.year.first_month is None:
            return "none"
        return "accumulates" if self.year.remaining else "dries"

    @property
    def mould_verdict(self) -> str:
        """It is "humid air" if the surface is too humid only in months when insulation cannot help."""
        if self.mould.at_risk:
            return "risk"
        return "humid air" if any(warning.code == "humid_inside_air" for warning in self.warnings) else "no risk"

    @property
    def values(self) -> dict[str, Scalar]:
        """By the names that `condensation` gives them."""
        year, mould = self.year, self.mould
        months = {"first_month": year.first_month, "max_month": year.max_month, "critical_month": mould.critical_month}
        return {
            "verdict": self.verdict,
            "mould": self.mould_verdict,
            "max_condensate": max(year.condensate),
            "remaining_condensate": year.remaining,
            "wet_zones": len(diffusion.wet_zones(year.peaks)),
            "temperature_factor": mould.factor,
            "required_temperature_factor": mould.required_factor,
            "max_surface_humidity": float(mould.surface_humidity.max()),
            **{name: None if month is None else month + 1 for name, month in months.items()},
        }

    @property
    def labels(self) -> dict[str, str]:
        """Over a steel stud the surface may be at risk while these values pass it."""
        if not any(layer.given.bridge for layer in self.wall.layers):
            return {}
        return {"mould": "Mould between the studs", "temperature_factor": "Temperature factor between the studs"}

    @property
    def checks(self) -> list[Check]:
        return diffusion.checks(self.year.months)

    @property
    def snapshot(self) -> Snapshot:
        """The wettest month, or else that with the most difference in temperature."""
        outside, inside = self.outside.temperature, self.inside.temperature
        if (month := self.year.max_month) is None:
            month = int(abs(inside - outside).argmax())
        when, end = f"at the end of {MONTH_NAMES[month]}", self.year.months[month]
        return Snapshot(self.wall, when, float(outside[month]), float(inside[month]), end.pressures, end.water)


def obstacles(inputs: MoistureInputs) -> list[Problem]:
    """Why `assess` would refuse these inputs: the layers without vapour figures, and a climate without humidity."""
    problems = []
    try:
        _wall(inputs)
    except InputError as error:
        problems += error.problems
    try:
        _weather(inputs)
    except InputError as error:
        problems += error.problems
    return problems


def assess(inputs: MoistureInputs) -> Assessment:
    wall, weather = _wall(inputs), _weather(inputs)
    inside, assumptions = _inside_air(inputs, weather)
    if (cooling := inputs.sky_cooling) is None:
        cooling = ROOF_COOLING if inputs.lies_as == "roof" and not wall.assembly.ventilated else 0.0
        reason = "ISO 13788, for an unventilated roof" if cooling else "default"
        assumptions.append(Assumption("sky_cooling", cooling, reason))
    outside = Air(weather.temperature - cooling, weather.vapour_pressure)
    year = iso13788.condensation_year(wall.chain, outside, inside)
    if (critical := inputs.critical_humidity) is None:
        critical = CRITICAL_HUMIDITY
        assumptions.append(Assumption("critical_humidity", critical))
    mould = iso13788.mould(wall.chain, outside, inside, critical)
    warnings = [
        *limit_warnings(inputs, wall),
        *_water_warnings(wall, year),
        *_mould_warnings(mould, inside, critical),
        *surface_warnings(wall, outside, inside, MONTH_NAMES),
        *layer_warnings(wall),
        DIFFUSION_ONLY,
    ]
    return Assessment(wall, outside, inside, year, mould, warnings, assumptions)


def where(wall: VapourWall, node: int) -> Message:
    """Such as "between “Brick” and “Wool”"."""
    outer, *inner = (f"“{layer.name}”" for layer in wall.layers_at(node))
    return Message(f"between {outer} and {inner[0]}" if inner else f"within {outer}")


def surface_warnings(wall: VapourWall, outside: Air, inside: Air, periods: Sequence[str]) -> Iterator[Warning]:
    """`periods` names each of the airs' values."""
    highest = _SATURATED * saturation_pressure(wall.chain.temperatures(outside.temperature, inside.temperature))
    lead = "Water condenses on the {side} surface in {when}. It is not counted in the condensate."
    if (is_wet := inside.vapour_pressure > highest[:, -1]).any():
        advice = " Insulate more, or lower the inside humidity."
        yield Warning("surface_condensation", say(lead + advice, side="inside", when=_listed(periods, is_wet)))
    if (is_wet := outside.vapour_pressure > highest[:, 0]).any():
        yield Warning("surface_condensation", say(lead, side="outside", when=_listed(periods, is_wet)), "note")


def layer_warnings(wall: VapourWall) -> Iterator[Warning]:
    for layer in wall.layers:
        material, width = layer.given.material, layer.given.width
        if layer.given.sd or not (material and material.sd and material.thickness and width):
            continue
        if not math.isclose(width, material.thickness, rel_tol=_SAME_THICKNESS):
            message = say(
                "“{name}” is {width:.3g} thick, but its sd is its material's, for {usual:.3g}, and was not scaled. "
                "Give the layer its own sd, or the material a μ instead.",
                name=layer.name,
                width=(width, THICKNESS),
                usual=(material.thickness, THICKNESS),
            )
            yield Warning("sd_not_scaled", message)
    if names := [f"“{layer.name}”" for layer in wall.layers if layer.given.bridge]:
        message = say(
            "Condensation and mould are calculated between the studs or battens of {names}. The inside surface is "
            "colder over them, most of all over metal: check it as a thermal bridge.",
            names=join(" and ", names),
        )
        yield Warning("studs_ignored", message)


def _wall(inputs: MoistureInputs) -> VapourWall:
    return vapour_wall(inputs.construction, without_studs(inputs), inputs.vapour_values, inputs.subdivide)


def _weather(inputs: MoistureInputs) -> Air:
    if (climate := inputs.climate) is None:
        raise InputError("The monthly method needs a climate with humidity.", "climate")
    if (pressure := climate.monthly_vapour_pressure()) is None:
        raise InputError("This climate has no humidity. " + climate.how_to_add_humidity(), "climate")
    return Air(np.array(climate.air_temperature), pressure)


def _inside_air(inputs: MoistureInputs, weather: Air) -> tuple[Air, list[Assumption]]:
    if inputs.occupancy:
        return iso13788.air_of_occupancy(weather.temperature, inputs.occupancy == "high"), []
    assumptions = []
    if (given := inputs.inside_temperature) is None:
        assumptions.append(Assumption("inside_temperature", USUAL_TEMPERATURE))
    temperature = np.full(12, USUAL_TEMPERATURE if given is None else given)
    if inputs.inside_humidity is not None:
        return Air(temperature, saturation_pressure(temperature) * inputs.inside_humidity), assumptions
    if inputs.humidity_class is None:
        assumptions.append(Assumption("humidity_class", USUAL_CLASS, "ISO 13788, for an unknown use"))
    return iso13788.air_of_class(inputs.humidity_class or USUAL_CLASS, temperature, weather), assumptions


def _water_warnings(wall: VapourWall, year: Year) -> Iterator[Warning]:
    if year.remaining:
        left = year.months[(year.first_month or 0) - 1].water
        message = say(
            "The construction does not dry out: {mass:.3g} is left after twelve months, most of it {where}. ISO 13788 "
            "counts that as a failure.",
            mass=(year.remaining, AREAL_MASS),
            where=where(wall, left.index(max(left))),
        )
        yield Warning("condensate_accumulates", message)
    if (most := max(peaks := year.peaks)) > RUN_OFF:
        message = say(
            "Up to {mass:.3g} gathers {where}. Above {limit:.2g}, water may run off a face that absorbs none.",
            mass=(most, AREAL_MASS),
            where=where(wall, peaks.index(most)),
            limit=(RUN_OFF, AREAL_MASS),
        )
        yield Warning("run_off", message)


def _mould_warnings(mould: Mould, inside: Air, critical: float) -> Iterator[Warning]:
    limit = (100 * critical, PERCENT)
    if mould.at_risk and (month := mould.critical_month) is not None:
        message = say(
            "Mould may grow on the inside surface: its temperature factor is {factor:.3f}, and {month} requires "
            "{required:.3f} to keep its humidity below {limit:.3g}.",
            factor=mould.factor,
            month=MONTH_NAMES[month],
            required=mould.required_factor,
            limit=limit,
        )
        if inside.humidity[month] >= critical:
            message += " The inside air itself is then more humid than that, so no insulation is enough."
        yield Warning("mould_risk", message)
    is_skipped = np.array([required is None for required in mould.required])
    if (is_humid := is_skipped & (mould.surface_humidity > critical)).any():
        message = say(
            "In {when} the surface humidity exceeds {limit:.3g}, but the outside is then about as warm as the inside, "
            "or warmer. Insulation cannot help, so this is left out of the required temperature factor. Check the "
            "inside air: a humidity class describes the heating season.",
            when=_listed(MONTH_NAMES, is_humid),
            limit=limit,
        )
        yield Warning("humid_inside_air", message)


def _listed(periods: Sequence[str], is_chosen: np.ndarray) -> str:
    names = [name for name, chosen in zip(periods, is_chosen, strict=True) if chosen]
    return "every month" if len(names) == len(MONTH_NAMES) else in_a_row(names)
