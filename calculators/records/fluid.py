"""A fluid, by the model that gives its properties."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.form_hints import IDENTIFIES, required_when
from calculators.inputs import Inputs, choices, unlikely
from calculators.messages import say, term
from calculators.physics.constants import FLUID_MODELS
from calculators.quantities import (
    CONDUCTIVITY,
    EXPANSION,
    FRACTION,
    PRESSURE,
    SPECIFIC_HEAT,
    TEMPERATURE,
    VISCOSITY,
    Temperature,
)
from calculators.records.base import Name, Record
from calculators.records.material import Conductivity, Density, SpecificHeat

_Viscosity = Annotated[float, VISCOSITY(above=0, at_least=1e-12, at_most=1e6)]

_FIELDS_OF_MODEL = {
    "coolprop": ("substance",),
    "ghajar-1979": ("substance",),
    "constant": ("density", "specific_heat", "viscosity", "conductivity", "expansion_coefficient"),
    "table": ("pressure", "table"),
}
_FOR_THE_MODEL = {model: "for the model " + term(repr(model), f"“{words}”") for model, words in FLUID_MODELS.items()}

_GLYCOLS = ("MEG", "MPG")
_SOUNDS_LIKE_GLYCOL = re.compile(r"(?i)gly[ck]ol|(?<![a-z])m[ep]g(?![a-z])")

_OF_A_GLYCOL = required_when(model="coolprop", substance=(*_GLYCOLS, *map(str.lower, _GLYCOLS)))
_OF_A_SUBSTANCE = required_when(model=("coolprop", "ghajar-1979"))
_CONSTANT, _MEASURED = required_when(model="constant"), required_when(model="table")

# Field, kind, lowest and highest usual value, and the slip that most often leads outside them.
_USUAL = (
    ("specific_heat", SPECIFIC_HEAT, 50, 1e8, "Is it in kJ/(kg·K)? J/(kg·K) is expected."),
    ("viscosity", VISCOSITY, 5e-7, 10, "Is it in µPa·s or cP? Pa·s is expected."),
    ("conductivity", CONDUCTIVITY, 0.002, 150, ""),
)


class Isobar(Inputs):
    """Measured properties at one pressure, by rising temperature."""

    temperature: list[Temperature] = Field(min_length=2, max_length=20_000)
    density: list[Density]
    specific_heat: list[SpecificHeat]
    viscosity: list[_Viscosity]
    conductivity: list[Conductivity]

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        for before, after in pairwise(self.temperature):
            if after <= before:
                message = say(
                    "The temperatures must rise, but {after} follows {before}.",
                    after=(after, TEMPERATURE),
                    before=(before, TEMPERATURE),
                )
                raise InputError(message, "temperature")
        for name, column in self:
            if len(column) != len(self.temperature):
                raise InputError(f"Must have one value for each of the {len(self.temperature)} temperatures.", name)
        return self


class Fluid(Record):
    kind = "fluid"
    listed_fields = ("model", "substance")

    model: Literal["coolprop", "ghajar-1979", "constant", "table"] = Field(
        title="Properties from",
        description="CoolProp, Ghajar's equations of 1979, one set of constant values, or a table measured along an "
        "isobar.",
        json_schema_extra=choices(FLUID_MODELS),
    )
    substance: Name | None = Field(
        None,
        description="Such as CO2, Water or R114. MEG is ethylene glycol in water, and MPG propylene glycol.",
        json_schema_extra=_OF_A_SUBSTANCE | IDENTIFIES,
    )
    mass_fraction: Annotated[float, FRACTION(at_least=0.1, at_most=0.6)] | None = Field(
        None, description="Of the glycol, from 0.1 to 0.6; by mass, not by volume.", json_schema_extra=_OF_A_GLYCOL
    )
    density: Density | None = Field(None, json_schema_extra=_CONSTANT)
    specific_heat: SpecificHeat | None = Field(None, json_schema_extra=_CONSTANT)
    viscosity: _Viscosity | None = Field(None, description="Dynamic viscosity.", json_schema_extra=_CONSTANT)
    conductivity: Conductivity | None = Field(None, json_schema_extra=_CONSTANT)
    expansion_coefficient: Annotated[float, EXPANSION(above=0, at_most=1)] | None = Field(
        None, description="By volume, at constant pressure.", json_schema_extra=_CONSTANT
    )
    pressure: Annotated[float, PRESSURE(above=0)] | None = Field(
        None, description="At which the table was measured.", json_schema_extra=_MEASURED
    )
    table: Isobar | None = Field(None, repr=False, json_schema_extra=_MEASURED)

    @model_validator(mode="after")
    def _fits_its_model(self) -> Self:
        needed = _FIELDS_OF_MODEL[self.model]
        because = _FOR_THE_MODEL[self.model]
        self.require(*needed, because=because)
        others = {name for names in _FIELDS_OF_MODEL.values() for name in names}.difference(needed)
        self.forbid(*sorted(others), because=because)
        if not self.glycol:
            self.forbid("mass_fraction", because="except for the glycols MEG and MPG, from CoolProp")
        return self

    @classmethod
    def advice_on_unknown(cls, name: str, hint: str) -> str:
        if _SOUNDS_LIKE_GLYCOL.search(name):
            return hint + say(
                " For any share of glycol in water, give the substance MEG (ethylene) or MPG (propylene) with its "
                "{fraction}.",
                fraction=term("mass_fraction", "mass fraction"),
            )
        return hint or (
            " A pure fluid can be given by its substance in CoolProp. A blend or brine that CoolProp lacks needs a "
            "table of its properties, or constant ones."
        )

    @property
    def glycol(self) -> str | None:
        """MEG or MPG, if it is one of them."""
        name = (self.substance or "").upper()
        return name if self.model == "coolprop" and name in _GLYCOLS else None

    def omissions(self) -> Iterator[Problem]:
        # No refusal, since libraries may hold such a record from before the field existed.
        if self.glycol and self.mass_fraction is None:
            yield Problem("mass_fraction", "This is required for a glycol: its share of the mass, from 0.1 to 0.6.")

    def doubts(self) -> Iterator[Problem]:
        for name, kind, lowest, highest, hint in _USUAL:
            values = getattr(self.table, name) if self.table else [getattr(self, name)]
            if outside := [value for value in values if value is not None and not lowest <= value <= highest]:
                yield unlikely(f"table.{name}" if self.table else name, outside[0], kind, hint)
