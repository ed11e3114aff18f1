"""A floor on the ground as a wall, after ISO 13370: half a metre of soil, a resistance, and a temperature beyond."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from calculators.physics.conduction.wall import UniformLayer, Wall
from calculators.physics.constants import MONTH_OF_HOUR
from calculators.physics.floors import iso13370

_CONDUCTIVITY = 2.0  # W/(m·K)
_HEAT_CAPACITY = 2e6  # J/(m³·K)
WALL_THICKNESS = 0.3
_SOIL = UniformLayer.slab(0.5, _CONDUCTIVITY, _HEAT_CAPACITY, 1.0)
_LEAST_EDGE = 1e-6  # of the floor's own size; a floor with no exposed edge loses next to nothing


class GroundFloor(NamedTuple):
    wall: Wall
    swing: float
    """The share of the outdoor air's yearly swing that lies beyond the wall."""


def ground_floor(wall: Wall, area: float, perimeter: float) -> GroundFloor:
    resistance = Wall(wall.layers, 0, 0).resistance
    perimeter = max(perimeter, _LEAST_EDGE * math.sqrt(area))
    floor = iso13370.Floor(area, perimeter, resistance, WALL_THICKNESS, _CONDUCTIVITY)
    u_value = iso13370.slab_u_value(floor)
    with_soil = Wall([_SOIL, *wall.layers], 0.0, iso13370.FLOOR_SURFACE_RESISTANCE)
    rest = UniformLayer(max(1 / u_value - with_soil.resistance, 0.0))
    # The standard's formula is for wide floors. Under a narrow one, it would have the ground swing more than the air.
    swing = min(iso13370.periodic_coefficient(floor, _HEAT_CAPACITY) / (area * u_value), 1.0)
    return GroundFloor(replace(with_soil, layers=[rest, *with_soil.layers]), swing)


def temperature_beyond(swing: float, year_of_air: np.ndarray) -> np.ndarray:
    """For each month. The ground is a month behind the air."""
    months, mean = np.bincount(MONTH_OF_HOUR, year_of_air) / np.bincount(MONTH_OF_HOUR), year_of_air.mean()
    return mean + swing * (np.roll(months, 1) - mean)
