"""The inputs of air flows, gains and plant."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from calculators.errors import InputError
from calculators.form_hints import linked_to
from calculators.inputs import ADVANCED, Inputs, one_of
from calculators.quantities import DURATION, LENGTH, LINEAR_TRANSMITTANCE, POWER, Fraction
from calculators.room.schedules import AirChangeSchedule, FlowSchedule, PowerSchedule, SetPoint, SetPointSchedule
from calculators.room.surfaces import Label


class ThermalBridge(Inputs):
    name: Label | None = None
    psi: Annotated[float, LINEAR_TRANSMITTANCE(at_least=-10, at_most=100)] = Field(
        title="ψ",
        description="By internal dimensions, as the room is measured.",
        json_schema_extra=linked_to(
            "psi_internal",
            rather_than=("psi", "psi_lower", "psi_upper", "coupling", "coupling_lower", "coupling_upper"),
            because="The room is measured inside, so take the junction's ψ (internal dimensions).",
        ),
    )
    length: Annotated[float, LENGTH(at_least=0, at_most=1e5)]


class Ventilation(Inputs):
    """Outdoor air, by a fan or an open window."""

    model_config = one_of({"Air changes": "air_changes", "Volume flow": "flow"})

    air_changes: AirChangeSchedule | None = None
    flow: FlowSchedule | None = None
    heat_recovery: Fraction = Field(0.0, description="The share of the temperature difference that is won back.")
    above: SetPoint | None = Field(
        None,
        title="Opens above",
        description="For an open window: it lets in just enough to hold this temperature, while outdoors is cooler.",
    )
    measured_at: SetPoint | None = Field(
        None,
        description="The temperature at which the air has this volume. By default the outdoor one.",
        json_schema_extra=ADVANCED,
    )
    name: Label | None = None

    def unused(self) -> set[str]:
        return {"heat_recovery"}  # the table of air flows says it

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.flow is None) == (self.air_changes is None):
            raise InputError(self.worded("Give exactly one of {flow} and {air_changes}."))
        return self


class Gain(Inputs):
    """Sensible heat from people, lights or equipment."""

    name: Label | None = None
    power: PowerSchedule
    radiant_fraction: Fraction = Field(0.5, description="The rest goes straight to the air.")


class Cooling(Inputs):
    setpoint: SetPointSchedule = Field(title="Set-point", description="Of the air. Where none is given, it is off.")
    capacity: Annotated[float, POWER(at_least=0, at_most=1e12)] | None = Field(
        None, description="By default unlimited."
    )


class Heating(Cooling):
    ramp: Annotated[float, DURATION(at_least=0, at_most=86_400)] | None = Field(
        None, description="Each rise of the set-point is spread over this time, such as “2 h”."
    )
