"""From the room's inputs to its physics."""

from dataclasses import dataclass
from typing import Any, Literal

from calculators.physics.progress import Progress, no_progress
from calculators.physics.room.outcome import Outcome
from calculators.physics.room.weather import Day
from calculators.result import Assumption, Check, Warning


@dataclass
class Model:
    """Made once for a calculation: ``Model.of(inputs)``. The remarks are those of the constructions and the weather."""

    warnings: list[Warning]
    assumptions: list[Assumption]
    checks: list[Check]

    @classmethod
    def of(cls, inputs: Any) -> "Model":
        raise NotImplementedError

    def year(self, progress: Progress = no_progress) -> Outcome:
        raise NotImplementedError

    def design_day(self, day: Day, kind: Literal["heating", "cooling"]) -> Outcome:
        """24 hours, once they repeat: with weekday schedules, unlimited capacity and a sky 11 K below the air.

        A heating day has no gains, and holds the weekday's highest set-point throughout.
        """
        raise NotImplementedError
