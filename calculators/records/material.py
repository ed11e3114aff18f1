"""A solid, or a bare thermal resistance."""

import re
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.inputs import ADVANCED, one_of, unlikely
from calculators.messages import say
from calculators.quantities import (
    CONDUCTIVITY,
    DENSITY,
    DIFFUSIVITY,
    EQUIVALENT_AIR_THICKNESS,
    RESISTANCE,
    SPECIFIC_HEAT,
    THICKNESS,
    VAPOUR_RESISTANCE_FACTOR,
    Fraction,
    out_of_bounds,
)
from calculators.records.base import Record, promote

# Hard limits lie far outside anything built. They keep the arithmetic finite; `doubts` catches likely slips.
Thickness = Annotated[float, THICKNESS(above=0, at_least=1e-9, at_most=1000)]
Conductivity = Annotated[float, CONDUCTIVITY(above=0, at_least=1e-6, at_most=1e6)]
Density = Annotated[float, DENSITY(above=0, at_least=1e-6, at_most=1e6)]
SpecificHeat = Annotated[float, SPECIFIC_HEAT(above=0, at_least=1e-6, at_most=1e8)]
_LEAST_RESISTANCE = 1e-12
Resistance = Annotated[float, RESISTANCE(above=0, at_least=_LEAST_RESISTANCE, at_most=1e6)]
VapourResistanceFactor = Annotated[float, VAPOUR_RESISTANCE_FACTOR(at_least=1, at_most=1e9)]
EquivalentAirThickness = Annotated[float, EQUIVALENT_AIR_THICKNESS(above=0, at_least=1e-9, at_most=1e7)]

VAPOUR_FIELDS = ("vapour_resistance_factor", "vapour_resistance_factor_dry", "sd")

# Field, kind, lowest and highest usual value, and the slip that most often leads outside them.
_USUAL = (
    ("conductivity", CONDUCTIVITY, 0.002, 450, ""),
    ("density", DENSITY, 0.5, 23_000, ""),
    ("specific_heat", SPECIFIC_HEAT, 100, 20_000, "Is it in kJ/(kg·K)? J/(kg·K) is expected."),
    ("thickness", THICKNESS, 0, 5, "Is it in mm? Metres are expected."),
    ("resistance", RESISTANCE, 0, 25, ""),
)
_AIR_DENSITY, _AIR_SPECIFIC_HEAT, _OF_MINERALS = (0.9, 1.4), (995, 1030), 1000
_AIR_IN_NAMES = re.compile(r"\b(?:air|aire|aria|ar)\b|air(?:gap|space)|cavity|\bgap|void|plenum|luft|lucht|spouw", re.I)


class AnyMaterial(Record):
    # As libraries hold it: a solid may be known by its conductivity alone.
    kind = "material"
    listed_fields = (
        "conductivity",
        "density",
        "specific_heat",
        "resistance",
        "thickness",
        "vapour_resistance_factor",
        "sd",
    )
    model_config = one_of(
        {"A solid": "conductivity density specific_heat diffusivity", "A bare resistance": "resistance"}
    )

    conductivity: Conductivity | None = None
    density: Density | None = Field(None, description="A U-value needs neither this nor the specific heat.")
    specific_heat: SpecificHeat | None = None
    diffusivity: Annotated[float, DIFFUSIVITY(above=0, at_most=1)] | None = Field(
        None, description="A tabulated value, for methods that use one.", json_schema_extra=ADVANCED
    )
    resistance: Annotated[float, RESISTANCE(at_least=0, at_most=1e6)] | None = Field(
        None, description="For a layer without mass. A membrane has 0, and its sd."
    )
    thickness: Thickness | None = Field(None, description="Used by layers that give none.")
    vapour_resistance_factor: VapourResistanceFactor | None = Field(
        None,
        title="Vapour resistance factor μ",
        description="The wet, lower value; a million if vapour-tight. Also read in perm·in and MN·s/(g·m).",
    )
    vapour_resistance_factor_dry: VapourResistanceFactor | None = Field(
        None, title="Dry vapour resistance factor μ", description="The higher value. By default the same."
    )
    sd: EquivalentAirThickness | None = Field(
        None,
        title="Equivalent air thickness sd",
        description="For sheets and membranes, instead of μ. Also read in perm and MN·s/g.",
    )
    solar_absorptance: Fraction | None = Field(None, json_schema_extra=ADVANCED)
    thermal_absorptance: Fraction | None = Field(None, json_schema_extra=ADVANCED)
    visible_absorptance: Fraction | None = Field(None, json_schema_extra=ADVANCED)

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if self.resistance is None:
            self.require("conductivity", because="unless the material is a bare resistance")
        else:
            self.forbid("conductivity", "density", "specific_heat", "diffusivity", because="beside a resistance")
            if self.resistance < _LEAST_RESISTANCE and (self.resistance or self.sd is None):
                relation, limit = ("at least", _LEAST_RESISTANCE) if self.resistance else ("above", 0)
                message = out_of_bounds(RESISTANCE, relation, limit, self.resistance)
                raise InputError(message + " Only a membrane, with its sd, may have none.", "resistance")
        return self

    @model_validator(mode="after")
    def _resists_vapour_in_one_way(self) -> Self:
        wet, dry = self.vapour_resistance_factor, self.vapour_resistance_factor_dry
        if self.sd is not None and (wet or dry):
            raise InputError("Give either μ or sd, not both: sd is μ times the thickness.", "sd")
        if dry is not None:
            self.require("vapour_resistance_factor", because="beside the dry value. If only one is known, give it here")
        if wet and dry and dry < wet:
            message = say(
                "The dry value is the higher one: it cannot be below {wet}.", wet=(wet, VAPOUR_RESISTANCE_FACTOR)
            )
            raise InputError(message, "vapour_resistance_factor_dry")
        if wet and self.resistance is not None and self.thickness is None:
            raise InputError(
                "For a bare resistance, μ needs a thickness. Give that, or sd instead.", "vapour_resistance_factor"
            )
        return self

    @model_validator(mode="after")
    def _is_strict_if_it_can_be(self) -> Self:
        if self.resistance is not None or (self.density and self.specific_heat):
            promote(self, AnyMaterial, Material)
        return self

    def doubts(self) -> Iterator[Problem]:
        for name, kind, lowest, highest, hint in _USUAL:
            if (value := getattr(self, name)) is not None and not lowest <= value <= highest:
                yield unlikely(name, value, kind, hint)
        # Only gases are lighter than 5 kg/m³, and none of them conducts well.
        density, conductivity = self.density or 0, self.conductivity or 0
        if 0.5 <= density < 5 and conductivity > 0.6 and not self._is_air(density):
            yield unlikely("density", density, DENSITY, "Is it in g/cm³? kg/m³ is expected.")

    def _is_air(self, density: float) -> bool:
        """Modelling programs write a cavity as air whose conductivity stands for convection and radiation too."""
        if not _AIR_DENSITY[0] <= density <= _AIR_DENSITY[1]:
            return False
        heat = self.specific_heat or _OF_MINERALS
        if heat == _OF_MINERALS:  # a plaster of 1.2 g/cm³ has this too
            return density != round(density, 1) or bool(_AIR_IN_NAMES.search(self.name))
        return _AIR_SPECIFIC_HEAT[0] <= heat <= _AIR_SPECIFIC_HEAT[1]


class Material(AnyMaterial):
    # A solid has its density and specific heat too.
    density: Density | None = None

    @model_validator(mode="after")
    def _has_mass(self) -> Self:
        if self.resistance is None:
            self.require(
                "density",
                "specific_heat",
                because="for this calculation, which takes no material by its conductivity alone",
            )
        return self
