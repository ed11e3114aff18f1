"""From the room's inputs to its physics."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, Self

import numpy as np

from calculators.errors import InputError
from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.progress import Progress, no_progress
from calculators.physics.room.building import Building, OpenedWindow, Use
from calculators.physics.room.outcome import Outcome
from calculators.physics.room.periodic import Unsettled
from calculators.physics.room.simulation import simulate
from calculators.physics.room.weather import Day, Weather, design_day_of_year
from calculators.result import Assumption, Check, Warning
from calculators.room import geometry, schedules
from calculators.room.inputs import RoomInputs
from calculators.room.model_fabric import Fabric
from calculators.room.model_weather import weather_of
from calculators.room.services import Cooling

_NEGATIVE_BRIDGES = "These are negative, and take away more than all the room's other losses."


@dataclass
class Model:
    """Made once for a calculation: ``Model.of(inputs)``. The remarks are those of the constructions and the weather.

    An outcome lists the surfaces zone by zone, as `zones` has them, each zone's followed by its internal mass.
    """

    inputs: RoomInputs
    zones: Sequence[geometry.Zone]
    building: Building
    weather: Weather
    warnings: list[Warning]
    assumptions: list[Assumption]
    checks: list[Check]

    @classmethod
    def of(cls, inputs: RoomInputs) -> Self:
        fabric = Fabric(inputs, inputs.zones())
        building = fabric.build()
        weather = weather_of(inputs, fabric.warnings, fabric.assumptions)
        return cls(inputs, fabric.zones, building, weather, fabric.warnings, fabric.assumptions, fabric.checks)

    def year(self, progress: Progress = no_progress) -> Outcome:
        return self._simulated(self.use(), self.weather, progress)

    def design_day(self, day: Day, kind: Literal["heating", "cooling"]) -> Outcome:
        """24 hours, once they repeat: with weekday schedules, unlimited capacity and a sky 11 K below the air.

        A heating day has no gains.
        """
        weather = self.weather.on_day(day)
        use = self.use(partial(schedules.weekday, day=design_day_of_year(day.month)), weather)
        use = replace(use, heating_capacity=np.inf, cooling_capacity=np.inf)
        if kind == "heating":
            use = replace(use, convective_gains=np.zeros(24), radiant_gains=np.zeros(24))
        return self._simulated(use, weather, no_progress)

    def use(
        self, hourly: Callable[[schedules.Schedule], np.ndarray] = schedules.year, weather: Weather | None = None
    ) -> Use:
        """By default through the year."""
        inputs, nothing = self.inputs, hourly(0.0)
        ventilation, opened = nothing, []
        for air in inputs.ventilation:
            flow = hourly(air.air_changes) * self.zones[0].volume / 3600 if air.flow is None else hourly(air.flow)
            if air.measured_at is not None:
                outdoors = (weather or self.weather).mean_air_temperature
                flow = flow * (outdoors - ABSOLUTE_ZERO) / (air.measured_at - ABSOLUTE_ZERO)
            if air.above is None:
                ventilation = ventilation + flow * (1 - air.heat_recovery)
            else:
                opened.append(OpenedWindow(flow * (1 - air.heat_recovery), air.above))
        gains = [(hourly(gain.power), gain.radiant_fraction) for gain in inputs.gains]
        return Use(
            infiltration=np.array([hourly(zone.given.infiltration) * zone.volume / 3600 for zone in self.zones]),
            ventilation=ventilation,
            convective_gains=sum((power * (1 - radiant) for power, radiant in gains), nothing),
            radiant_gains=sum((power * radiant for power, radiant in gains), nothing),
            heating_setpoint=hourly(inputs.heating.setpoint if inputs.heating else None),
            cooling_setpoint=hourly(inputs.cooling.setpoint if inputs.cooling else None),
            opened_windows=opened,
            heating_capacity=_capacity(inputs.heating),
            cooling_capacity=_capacity(inputs.cooling),
            ramp=(inputs.heating and inputs.heating.ramp) or 0.0,
        )

    def _simulated(self, use: Use, weather: Weather, progress: Progress) -> Outcome:
        try:
            outcome = simulate(self.building, use, weather, self.inputs.steps_per_hour, progress)
        except Unsettled as error:
            if self.building.thermal_bridges < 0:
                raise InputError(_NEGATIVE_BRIDGES, "thermal_bridges") from None
            raise InputError(str(error), "box" if self.inputs.box else "surfaces") from None
        if outcome.air_temperature.min() < ABSOLUTE_ZERO:
            raise InputError("These draw more heat from the room than can reach it at any temperature.", "gains")
        return outcome


def _capacity(plant: Cooling | None) -> float:
    return np.inf if plant is None or plant.capacity is None else plant.capacity
