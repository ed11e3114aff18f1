"""The inputs of `room`."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from calculators.adapters.climate import SKY_MODELS
from calculators.errors import InputError, Problem
from calculators.form_hints import rows
from calculators.inputs import ADVANCED, BY_SHAPE, COMPOUND, PLAIN, Inputs, choices
from calculators.messages import say
from calculators.physics.sun.hourly import SkyModel
from calculators.quantities import CONDUCTANCE, TIME, Fraction
from calculators.records import Climate
from calculators.records.design_days import DesignDays
from calculators.room import geometry, refusals, schedules
from calculators.room.costs import Costs
from calculators.room.enclosure import Enclosure, Space
from calculators.room.schedules import OccupiedSchedule, SetPoint
from calculators.room.services import Cooling, Gain, Heating, ThermalBridge, Ventilation
from calculators.room.surfaces import Box, Finish

_MOST_ROWS = 100
_MOST_SPACES = 10

_Bridges = Annotated[
    Annotated[Annotated[float, CONDUCTANCE(at_least=0, at_most=1e7)], PLAIN]
    | Annotated[list[ThermalBridge], Field(max_length=1000), COMPOUND],
    BY_SHAPE,
]


class _Sited(Inputs):
    climate: Climate = Field(description="One with hours. Import your weather file under Libraries.")


class RoomInputs(Enclosure, _Sited):
    box: Box | None = None
    thermal_bridges: _Bridges = Field(
        0.0,
        description="Their sum, or a table of each junction's ψ and length. Take ψ by internal dimensions.",
        json_schema_extra=rows("name", "psi", "length"),
    )
    ventilation: list[Ventilation] = Field(
        [],
        max_length=_MOST_ROWS,
        json_schema_extra=rows("name", "heat_recovery", "above", noun="Ventilation", unfolded=True),
    )
    gains: list[Gain] = Field(
        [], max_length=_MOST_ROWS, json_schema_extra=rows("name", "radiant_fraction", unfolded=True)
    )
    heating: Heating | None = None
    cooling: Cooling | None = None
    occupied: OccupiedSchedule = Field(1.0, description="The hours that count for overheating: those above 0.")
    comfort_limit: SetPoint = Field(26.0, description="Of the operative temperature.")
    costs: Costs | None = Field(None, description="For the cost of the year.")
    finish: Finish = Field(Finish(), json_schema_extra=ADVANCED)
    spaces: list[Space] = Field(
        [],
        max_length=_MOST_SPACES,
        title="Unheated spaces",
        description="Such as a sunspace or an attic. Name it as what lies beyond one of the room's surfaces.",
        json_schema_extra=ADVANCED | rows("name", noun="Space", unfolded=True),
    )
    design_days: DesignDays | None = Field(
        None, description="By default the climate's own, or else from its hours.", json_schema_extra=ADVANCED
    )
    terrain: Literal["open", "suburban", "city"] = Field(
        "suburban",
        description="It slows the wind.",
        json_schema_extra=ADVANCED | choices({"open": "Open country", "suburban": "Suburbs", "city": "City"}),
    )
    ground_reflectance: Fraction | None = Field(
        None, description="By default the climate's, or else 0.2.", json_schema_extra=ADVANCED
    )
    sky_model: SkyModel = Field(
        "perez", description="How diffuse light is spread over the sky.", json_schema_extra=ADVANCED | SKY_MODELS
    )
    time_step: Annotated[float, TIME(at_least=60, at_most=3600)] = Field(
        900.0, description="It must divide the hour.", json_schema_extra=ADVANCED
    )

    def zones(self) -> list[geometry.Zone]:
        """The room, and then each space."""
        return geometry.zones(self, self.spaces, self.finish)

    @property
    def plants(self) -> list[Literal["heating", "cooling"]]:
        """Those that have a set-point in any hour."""
        names: tuple[Literal["heating", "cooling"], ...] = ("heating", "cooling")
        return [name for name in names if (plant := getattr(self, name)) and schedules.is_ever_on(plant.setpoint)]

    @property
    def steps_per_hour(self) -> int:
        return round(3600 / self.time_step)

    @property
    def bridge_conductance(self) -> float:
        """W/K."""
        given = self.thermal_bridges
        return sum(bridge.psi * bridge.length for bridge in given) if isinstance(given, list) else given

    @field_validator("climate")
    @classmethod
    def _has_hours(cls, climate: Climate) -> Climate:
        if climate.hours is None:
            raise InputError("This climate has only monthly means. Import one with hours from a weather file.")
        return climate

    @field_validator("time_step")
    @classmethod
    def _divides_the_hour(cls, step: float) -> float:
        if abs(3600 / step - round(3600 / step)) > 1e-9:
            raise InputError(say("This must divide the hour, as {usual} does.", usual=(900, TIME)))
        return step

    @model_validator(mode="after")
    def _is_a_room(self) -> Self:
        problems = list(refusals.of_the_set_points(self.heating, self.cooling))
        for plant in self.plants if self.costs else ():
            if getattr(self.costs, f"{plant}_price") is None:
                problems.append(Problem(f"costs.{plant}_price", f"This is required, since the room has {plant}."))
        try:
            zones = self.zones()
        except InputError as error:
            problems += error.problems
        else:
            problems += refusals.of_the_geometry(zones)
            problems += refusals.of_a_sealed_room(zones, self.ventilation, self.bridge_conductance, self.cooling)
        if problems:
            raise InputError.of(dict.fromkeys(problems))
        return self
