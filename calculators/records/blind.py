"""A blind or screen that hangs parallel to the glass, when it is closed."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.errors import InputError
from calculators.inputs import choices
from calculators.quantities import HEAT_FLUX, Fraction
from calculators.records.base import Record

_ROUNDING = 1e-9


class Blind(Record):
    kind = "blind"
    listed_fields = ("position", "transmittance", "reflectance", "visible_transmittance")

    position: Literal["outside", "inside"] = Field(
        json_schema_extra=choices({"outside": "Outside", "inside": "Inside"})
    )
    transmittance: Fraction = Field(title="Solar transmittance", description="Of the closed blind alone.")
    reflectance: Fraction = Field(title="Solar reflectance", description="Of the face towards the sun.")
    visible_transmittance: Fraction | None = Field(None, description="For the light, with the visible reflectance.")
    visible_reflectance: Fraction | None = Field(None, description="Of the face towards the glass.")
    closes_above: Annotated[float, HEAT_FLUX(at_least=0, at_most=2000)] | None = Field(
        None, description="In a room: of the sunlight on the window's plane, unshaded. By default it stays closed."
    )

    @model_validator(mode="after")
    def _makes_no_light(self) -> Self:
        for prefix in ("", "visible_"):
            total = sum(getattr(self, prefix + name) or 0 for name in ("transmittance", "reflectance"))
            if total > 1 + _ROUNDING:
                message = f"With the transmittance this makes {total:.6g}, more than all the light."
                raise InputError(message, f"{prefix}reflectance")
        return self
