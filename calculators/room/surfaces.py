"""The inputs that enclose a zone: a box, or a list of surfaces."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from calculators.errors import InputError, Problem
from calculators.form_hints import FOLDED, INLINE, name_of, only_when, own_choice, required_when, rows_named
from calculators.inputs import ADVANCED, BY_SHAPE, COMPOUND, PLAIN, Inputs, choices, derived_default, one_of, unlikely
from calculators.quantities import (
    ANGLE,
    AREA,
    FRACTION,
    HEAT_TRANSFER_COEFFICIENT,
    LENGTH,
    TEMPERATURE,
    Azimuth,
    Fraction,
    Tilt,
)
from calculators.records import Construction
from calculators.records.base import Name

WALLS = ("north", "east", "south", "west")
SIDES = (*WALLS, "roof", "floor")

_HIGHEST_USUAL, _LONGEST_USUAL = 30.0, 300.0  # m

Label = Annotated[Name, StringConstraints(min_length=1)]
Area = Annotated[float, AREA(above=0, at_least=1e-4, at_most=1e7)]
Coefficient = Annotated[float, HEAT_TRANSFER_COEFFICIENT(above=0, at_least=0.01, at_most=1e4)]
_Emissivity = Annotated[float, FRACTION(at_least=0, at_most=1)]
_Size = Annotated[float, LENGTH(above=0, at_least=0.1, at_most=2000)]
_FROM_THE_FINISH = "By default that of all surfaces."


class Finish(Inputs):
    """Of all opaque surfaces that have none of their own."""

    absorptance: Fraction = Field(
        0.6, title="Solar absorptance outside", description="About 0.3 if pale, and 0.9 if dark."
    )
    inside_absorptance: Fraction = Field(0.6, title="Solar absorptance inside")
    emissivity: _Emissivity = Field(0.9, title="Emissivity outside")
    inside_emissivity: _Emissivity = Field(0.9, title="Emissivity inside")


class Coefficients(Inputs):
    inside_coefficient: Coefficient | None = Field(
        None, description="It replaces both convection and long-wave exchange.", json_schema_extra=ADVANCED
    )
    outside_coefficient: Coefficient | None = Field(
        None, description="It replaces both convection and long-wave exchange.", json_schema_extra=ADVANCED
    )


class Faces(Coefficients):
    """What an opaque part may say of its own two faces."""

    absorptance: Fraction | None = Field(
        None, title="Solar absorptance outside", description=_FROM_THE_FINISH, json_schema_extra=ADVANCED
    )
    inside_absorptance: Fraction | None = Field(None, title="Solar absorptance inside", json_schema_extra=ADVANCED)
    emissivity: _Emissivity | None = Field(None, title="Emissivity outside", json_schema_extra=ADVANCED)
    inside_emissivity: _Emissivity | None = Field(None, title="Emissivity inside", json_schema_extra=ADVANCED)
    roughness: Literal["rough", "smooth"] | None = Field(
        None,
        description="Of the outer face. Glass and sheet metal are smooth.",
        json_schema_extra=ADVANCED | derived_default("Rough") | choices({"rough": "Rough", "smooth": "Smooth"}),
    )


class Beyond(Inputs):
    """A known temperature, or an unheated space."""

    model_config = one_of({"An unheated space": "space", "A fixed temperature": "temperature"}, "It faces")

    temperature: Annotated[float, TEMPERATURE(at_least=-100, at_most=200)] | None = Field(
        None, description="At which the far face is held."
    )
    space: Label | None = Field(
        None, description="One of the unheated spaces, under “More”.", json_schema_extra=name_of(spaces="name")
    )

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.temperature is None) == (self.space is None):
            raise InputError(self.worded("Give exactly one of {temperature} and {space}."))
        return self


Outside = Annotated[
    Annotated[Literal["outdoors", "sheltered", "adiabatic", "ground"], PLAIN] | Annotated[Beyond, COMPOUND], BY_SHAPE
]
_OUTSIDES = choices(
    {
        "outdoors": "Outdoors",
        "sheltered": "Still outdoor air",
        "adiabatic": "A similar room",
        "ground": "The ground",
    }
) | own_choice("A space or temperature")


class Side(Faces):
    """One side of a box, or its four walls."""

    construction: Construction | None = Field(None, json_schema_extra=FOLDED | rows_named())
    outside: Outside | None = Field(None, title="Beyond it", json_schema_extra=_OUTSIDES | derived_default("Outdoors"))
    perimeter: Annotated[float, LENGTH(above=0, at_least=0.01, at_most=1e5)] | None = Field(
        None,
        title="Exposed perimeter",
        description="The floor's edge towards outdoors. By default the box's whole edge.",
        json_schema_extra=only_when(outside="ground"),
    )


class Wall(Side):
    """What differs from all walls."""

    outside: Outside | None = Field(
        None, title="Beyond it", json_schema_extra=_OUTSIDES | derived_default("As all walls")
    )


class Surface(Side):
    name: Label
    area: Area = Field(description="With its windows and doors.")
    tilt: Tilt = Field(description="0 for a flat roof, 90 for a wall and 180 for a floor.")
    azimuth: Azimuth | None = Field(None, description="Where its outer face looks, clockwise from north.")
    construction: Construction = Field(json_schema_extra=FOLDED)
    outside: Outside = Field("outdoors", title="Beyond it", json_schema_extra=_OUTSIDES)

    def unused(self) -> set[str]:
        return {"outside"}  # the table of surfaces says it

    @model_validator(mode="after")
    def _faces_somewhere(self) -> Self:
        if self.azimuth is None and self.outside == "outdoors" and 0 < self.tilt < 180:
            raise InputError("This is required for a surface in the sun, unless it is level.", "azimuth")
        return self


def _side(title: str, description: str | None = None) -> Any:
    return Field(None, title=title, description=description, json_schema_extra=INLINE)


class _Cuboid(Inputs):
    length: _Size = Field(description="Inside, from east to west.")
    width: _Size = Field(description="Inside, from north to south.")
    height: _Size
    rotation: Annotated[float, ANGLE(at_least=-360, at_most=360)] = Field(
        0.0, description="Clockwise, seen from above. The walls keep their names."
    )
    walls: Side | None = Field(None, title="All walls", json_schema_extra=INLINE | required_when())

    def doubts(self) -> Iterator[Problem]:
        for name, most in (("length", _LONGEST_USUAL), ("width", _LONGEST_USUAL), ("height", _HIGHEST_USUAL)):
            if (size := getattr(self, name)) > most:
                yield unlikely(name, size, LENGTH)


class Box(_Cuboid):
    north: Wall | None = _side("North wall", "What differs from all walls.")
    east: Wall | None = _side("East wall")
    south: Wall | None = _side("South wall")
    west: Wall | None = _side("West wall")
    roof: Side | None = _side("Roof or ceiling", "Unless given, a slab towards a similar room.")
    floor: Side | None = _side("Floor", "Unless given, a slab towards a similar room.")


_SideOrShared = Annotated[Annotated[Literal["shared"], PLAIN] | Annotated[Side, COMPOUND], BY_SHAPE]
_WallOrShared = Annotated[Annotated[Literal["shared"], PLAIN] | Annotated[Wall, COMPOUND], BY_SHAPE]
_SHARED = choices({"shared": "Shared with the room"}) | own_choice("Its own") | INLINE


class SpaceBox(_Cuboid):
    north: _WallOrShared | None = Field(
        None, title="North wall", json_schema_extra=_SHARED | derived_default("As all walls")
    )
    east: _WallOrShared | None = Field(
        None, title="East wall", json_schema_extra=_SHARED | derived_default("As all walls")
    )
    south: _WallOrShared | None = Field(
        None, title="South wall", json_schema_extra=_SHARED | derived_default("As all walls")
    )
    west: _WallOrShared | None = Field(
        None, title="West wall", json_schema_extra=_SHARED | derived_default("As all walls")
    )
    roof: _SideOrShared | None = Field(
        None, title="Roof or ceiling", json_schema_extra=_SHARED | derived_default("As between storeys")
    )
    floor: _SideOrShared | None = Field(None, json_schema_extra=_SHARED | derived_default("As between storeys"))


class InternalMass(Inputs):
    """Whole partitions or floors within the room."""

    construction: Construction
    area: Area = Field(description="Of all exposed faces: twice the area of a partition.")
