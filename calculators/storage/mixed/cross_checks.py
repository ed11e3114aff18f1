"""Where the periodic year in monthly steps is not what will be bought: in the first years, and hour by hour."""

import math

from calculators.errors import CalculationError
from calculators.physics.ground.coupling import Operation
from calculators.physics.ground.periodic import Cycle
from calculators.physics.ground.steps import YEAR
from calculators.quantities import ELECTRICITY
from calculators.result import Result, Warning
from calculators.storage.inputs import StorageInputs
from calculators.storage.mixed.design import Design, design_of
from calculators.storage.mixed.yearly import energy
from calculators.storage.notes import Notes
from calculators.storage.startup_tables import EARLY_YEARS, NEGLIGIBLE, SLOW_START

_JOULES_PER_KWH = 3.6e6
_COARSE_MONTHS = 0.05  # of the hourly run's electricity
_WARMING_BOUGHT = 0.2  # of the heat that warms store and ground up, hardly ever more is extra electricity


def may_start_slowly(design: Design, cycle: Cycle, year: Operation) -> bool:
    """Whether the early years are worth calculating, which takes longer than all the rest.

    Over a time t, the ground takes up heat like a capacity of G R √(t/α), where G = 2πkR (1 − cos θ₀) is its steady
    conductance. Insulation lowers that by the square of the share of G that it leaves.
    """
    ground, radius = design.ground, design.ground.geometry.radius
    bare = 2 * math.pi * ground.conductivity * radius * (1 - math.cos(math.radians(ground.geometry.polar_angle)))
    of_ground = bare * radius * math.sqrt(EARLY_YEARS * YEAR / ground.diffusivity)
    capacity = ground.store_capacity + of_ground * min(1, cycle.steady_conductance / bare) ** 2
    rise = float(design.steps.shares @ year.temperature) - ground.deep_temperature
    warming = capacity * rise / _JOULES_PER_KWH
    return bool(_WARMING_BOUGHT * warming / EARLY_YEARS > SLOW_START * energy(design, year.electricity))


def add_hourly_electricity(result: Result, inputs: StorageInputs, design: Design, year: Operation) -> None:
    """For a monthly run in a climate that has hours."""
    try:
        by_hours = design_of(inputs.model_copy(update={"resolution": "hourly"}), Notes())
        cycle = Cycle(by_hours.ground, by_hours.steps, by_hours.air_temperature)
        hourly = energy(by_hours, cycle.operate(by_hours.plant, by_hours.ceiling).electricity)
    except CalculationError as error:
        result.warnings.append(
            Warning("monthly_steps", "These monthly steps cannot be compared with hours: " + str(error))
        )
        return
    monthly = energy(design, year.electricity)
    result.values["hourly_heat_pump_energy"] = hourly
    if abs(monthly - hourly) > max(_COARSE_MONTHS * hourly, NEGLIGIBLE * energy(design, year.load)):
        message = inputs.worded(
            "Monthly steps give {monthly:,.0f} of electricity a year, but this climate's hours give "
            "{hourly:,.0f}. Set {resolution} to {resolution:hourly}.",
            monthly=(monthly, ELECTRICITY),
            hourly=(hourly, ELECTRICITY),
        )
        result.warnings.append(Warning("monthly_steps", message))
