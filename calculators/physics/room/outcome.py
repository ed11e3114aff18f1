"""What a year or a repeated day gave. Series are hourly means, in °C and W. The room is the first zone."""

from dataclasses import dataclass

import numpy as np

from calculators.physics.check import Check
from calculators.physics.constants import MONTH_OF_HOUR

BALANCE_TERMS = (
    *("heating", "cooling", "gains", "sunlight"),
    *("infiltration", "ventilation", "opened_windows", "thermal_bridges"),
    *("walls", "roofs", "floors", "doors", "windows", "neighbours", "stored"),
)
"""`sunlight` is what the inner faces and the inside blinds absorb, the windows' own inner faces among them. The terms
from `walls` to `neighbours` are conduction at the inner faces. `windows` includes the frames, and `neighbours` are
spaces and held temperatures. `stored` is what the air, the internal mass and the adiabatic surfaces give back."""


@dataclass(frozen=True)
class SurfaceFigures:
    """A surface without its openings, or a door."""

    name: str
    zone: int
    area: float
    u_value: float
    """With the surface resistances of ISO 6946, and a ground floor's with its ground. Zero if it is adiabatic."""
    incident_solar: float
    """kWh/m² on its outer face."""


@dataclass(frozen=True)
class WindowFigures:
    name: str
    zone: int
    area: float
    """With its frame."""
    u_value: float
    """Of glass and frame together."""
    shgc: float
    """Of the glass, at normal incidence."""
    incident_solar: float
    """kWh/m², in the shade of its overhang and fins."""
    unshaded_solar: float
    """kWh/m² without them."""
    transmitted_solar: float
    """kWh/m² of the whole opening."""
    closed_hours: int
    """Those in which its blind is closed."""


@dataclass(frozen=True, eq=False)
class Outcome:
    outside_temperature: np.ndarray
    air_temperature: np.ndarray
    operative_temperature: np.ndarray
    space_temperatures: dict[str, np.ndarray]
    """The air of each other zone, by its name."""
    heating: np.ndarray
    cooling: np.ndarray
    """Positive, as `heating` is."""
    transmitted_solar: np.ndarray
    """Through the room's own windows."""
    unmet_heating: np.ndarray
    """For each hour, whether the air is more than 0.2 K below its set-point."""
    unmet_cooling: np.ndarray
    balance: dict[str, np.ndarray]
    """The room's, by `BALANCE_TERMS`. Gains are positive, and each hour's add up to nothing."""
    surfaces: list[SurfaceFigures]
    windows: list[WindowFigures]
    heat_loss_coefficient: float
    """W/K to the outdoor air and the ground: fabric, bridges, the way through spaces, and the mean air flows."""
    checks: list[Check]


def monthly_energy(power: np.ndarray) -> np.ndarray:
    """Twelve sums in kWh, from a year's hourly means in W."""
    return np.bincount(MONTH_OF_HOUR, weights=power) / 1000
