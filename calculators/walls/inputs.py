"""The inputs that both wall calculators take."""

import math
from typing import Annotated

from pydantic import Field

from calculators.adapters.construction_inputs import GROUND_IGNORED as GROUND_IGNORED
from calculators.adapters.construction_inputs import SURFACES_OF_USE as SURFACES_OF_USE
from calculators.adapters.construction_inputs import ConstructionInputs
from calculators.adapters.construction_inputs import SurfaceResistances as SurfaceResistances
from calculators.errors import InputError
from calculators.inputs import ADVANCED
from calculators.messages import say, term
from calculators.physics.conduction.stack import MOST_MODES
from calculators.physics.conduction.wall import Wall
from calculators.physics.constants import HOUR
from calculators.quantities import TIME
from calculators.records import Construction

TimeStep = Annotated[float, TIME(above=0, at_least=1e-3, at_most=1e9)]


class WallInputs(ConstructionInputs):
    construction: Construction = Field(description="From a library, or typed in.")
    time_step: TimeStep = Field(HOUR, description="The interval between samples.", json_schema_extra=ADVANCED)

    def _require_within_reach(self, wall: Wall) -> None:
        super()._require_within_reach(wall)
        # Hourly results are always given, so a longer step saves no modes.
        hourly = float(wall.stack().expected_modes(HOUR)[0])
        if hourly > MOST_MODES:
            message = say(
                "These layers have about {modes:,.0f} modes at a step of one hour, and the limit is {most:,}. {hint}",
                modes=hourly,
                most=MOST_MODES,
                hint=term("Are the thicknesses in metres?", "Were the thicknesses meant in another unit?"),
            )
            raise InputError(message, "construction.layers")
        shortest = HOUR * (hourly / MOST_MODES) ** 2
        if self.time_step < shortest:
            message = say(
                "At this step the wall has about {modes:,.0f} modes, and the limit is {most:,}. Use a step of at least "
                "{shortest:.10g} s.",
                modes=hourly * math.sqrt(HOUR / self.time_step),
                most=MOST_MODES,
                shortest=math.ceil(shortest * 1000) / 1000,
            )
            raise InputError(message, "time_step")
