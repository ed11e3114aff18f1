"""The inputs of windows and doors."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from calculators.adapters.frame import framed
from calculators.adapters.glazing import thermal_section
from calculators.errors import InputError
from calculators.form_hints import name_of
from calculators.inputs import ADVANCED, Inputs
from calculators.messages import say
from calculators.physics.room.glass import FRAME_SURFACE_RESISTANCES, GLASS_SURFACE_RESISTANCES
from calculators.quantities import HEAT_TRANSFER_COEFFICIENT, LENGTH
from calculators.records import Blind, Construction, Frame, Glazing
from calculators.records.frame import MEMBERS
from calculators.room.surfaces import SIDES, Coefficients, Faces, Label

_Size = Annotated[float, LENGTH(above=0, at_least=0.01, at_most=2000)]
_Distance = Annotated[float, LENGTH(at_least=0, at_most=2000)]


class Overhang(Inputs):
    depth: _Distance
    gap: _Distance = Field(0.0, description="Above the window's head.")
    left: _Distance = Field(0.0, title="Reach to the left", description="Beyond the window, seen from outside.")
    right: _Distance = Field(0.0, title="Reach to the right")

    def unused(self) -> set[str]:
        return {"gap", "left", "right"}  # the drawing shows them


class Fins(Inputs):
    """One on each side, from the sill to the overhang or the head."""

    depth: _Distance
    gap: _Distance = Field(0.0, description="Beside each edge of the window.")

    def unused(self) -> set[str]:
        return {"gap"}


class Opening(Inputs):
    surface: Label = Field(
        "south",
        description="A side of the box, or a listed surface.",
        json_schema_extra=name_of(box=SIDES, surfaces="name"),
    )
    width: _Size
    height: _Size
    sill: _Distance | None = Field(None, description="Above the floor. By default it is centred.")
    offset: _Distance | None = Field(
        None, description="From the wall's left edge, seen from outside. By default it is centred."
    )
    name: Label | None = Field(None, description="For reports.", json_schema_extra=ADVANCED)


class Window(Coefficients, Opening):
    glazing: Glazing
    frame: Frame | None = Field(None, description="Without one, the whole opening is glass.")
    overhang: Overhang | None = None
    fins: Fins | None = Field(None, description="One on each side.")
    blind: Blind | None = None

    @field_validator("glazing")
    @classmethod
    def _conducts(cls, glazing: Glazing) -> Glazing:
        if glazing.panes:
            thermal_section(glazing)
        else:
            _require_resistance(glazing.u_value, GLASS_SURFACE_RESISTANCES, "u_value")
        return glazing

    @field_validator("frame")
    @classmethod
    def _resists(cls, frame: Frame | None) -> Frame | None:
        if frame:
            _require_resistance(frame.u_value, FRAME_SURFACE_RESISTANCES, "u_value")
            for name in MEMBERS:
                if member := getattr(frame, name):
                    _require_resistance(member.u_value, FRAME_SURFACE_RESISTANCES, f"{name}.u_value")
        return frame

    @model_validator(mode="after")
    def _has_glass(self) -> Self:
        if self.frame:
            try:
                framed(self.frame, self.width, self.height)
            except InputError as error:
                raise error.under("frame") from None
        return self


class Door(Faces, Opening):
    construction: Construction


def _require_resistance(u_value: float | None, surfaces: float, field: str) -> None:
    if u_value and u_value * surfaces >= 1:
        message = say(
            "A U-value of {given:.4g} leaves no resistance between the two surfaces. It must be below {most:.4g}.",
            given=(u_value, HEAT_TRANSFER_COEFFICIENT),
            most=(1 / surfaces, HEAT_TRANSFER_COEFFICIENT),
        )
        raise InputError(message, field)
