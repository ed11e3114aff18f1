"""U-values in W/(m²·K) of what touches the ground. Lengths are in metres, and resistances are without surfaces.

A floor's size is its characteristic dimension B = 2A/P. Its insulation counts as the equivalent thickness d of ground,
whose conductivity is λ.
"""

import math
from dataclasses import dataclass
from typing import Literal

Orientation = Literal["horizontal", "vertical"]

OUTSIDE_RESISTANCE = 0.04
FLOOR_SURFACE_RESISTANCE = 0.17
WALL_SURFACE_RESISTANCE = 0.13

_PERIODIC_SLOPE = 0.37
_SECONDS_IN_YEAR = 365 * 86_400
_WELL_INSULATED_SLOPE = 0.457
_VENT_CONDUCTANCE = 1450
"""J/(m³·K): twice the discharge coefficient of the openings times the heat capacity of air."""


@dataclass(frozen=True)
class Floor:
    area: float
    perimeter: float
    """The exposed part alone."""
    resistance: float
    wall_thickness: float
    ground_conductivity: float

    @property
    def characteristic_dimension(self) -> float:
        return 2 * self.area / self.perimeter

    @property
    def equivalent_thickness(self) -> float:
        """d = w + λ (0.21 + R)."""
        return self.bare_thickness + self.ground_conductivity * self.resistance

    @property
    def bare_thickness(self) -> float:
        """That of the ground with no floor on it."""
        return self.wall_thickness + self.ground_conductivity * (OUTSIDE_RESISTANCE + FLOOR_SURFACE_RESISTANCE)


def slab_u_value(floor: Floor, depth: float = 0) -> float:
    """With d raised by half the `depth` below ground: 2λ/(πB + d) ln(πB/d + 1) if d < B, and else λ/(0.457 B + d)."""
    size, thickness = floor.characteristic_dimension, floor.equivalent_thickness + depth / 2
    if thickness < size:
        return _through_ground(floor, thickness)
    return floor.ground_conductivity / (_WELL_INSULATED_SLOPE * size + thickness)


def periodic_coefficient(floor: Floor, heat_capacity: float) -> float:
    """W/K: how a slab's loss follows the yearly swing of the outdoor air, about a month later.

    0.37 P λ ln(δ/d + 1), where δ = √(λ·year/(π·`heat_capacity`)) is the depth that the swing reaches.
    """
    ground = floor.ground_conductivity
    depth = math.sqrt(ground * _SECONDS_IN_YEAR / (math.pi * heat_capacity))
    return _PERIODIC_SLOPE * floor.perimeter * ground * math.log1p(depth / floor.equivalent_thickness)


def edge_psi(floor: Floor, orientation: Orientation, extent: float, thickness: float, conductivity: float) -> float:
    """W/(m·K), negative: −(λ/π) (ln(D/d + 1) − ln(D/(d + e) + 1)), which adds 2ψ/B to the slab's U-value.

    D is the strip's width, or twice its depth. e = thickness × (λ/conductivity − 1) is the ground that it is worth,
    less the ground that it replaces.
    """
    reach = extent if orientation == "horizontal" else 2 * extent
    ground, own = floor.ground_conductivity, floor.equivalent_thickness
    added = thickness * (ground / conductivity - 1)
    return -ground / math.pi * (math.log1p(reach / own) - math.log1p(reach / (own + added)))


def crawl_space_u_value(
    floor: Floor, height: float, wall_u_value: float, vent_area: float, wind_speed: float, wind_shielding: float
) -> float:
    """What leaves the space under a suspended floor through its walls and vents, for each m² of floor.

    `height` is the floor's above the ground outside, and `vent_area` is per metre of perimeter.
    """
    vents = _VENT_CONDUCTANCE * vent_area * wind_speed * wind_shielding
    return (2 * height * wall_u_value + vents) / floor.characteristic_dimension


def bare_ground_u_value(floor: Floor) -> float:
    """What leaves the space under a suspended floor through the ground."""
    return _through_ground(floor, floor.bare_thickness)


def suspended_u_value(floor: Floor, crawl_space: float) -> float:
    """1/U = R + 0.34 + 1/(U of the ground + `crawl_space`)."""
    return 1 / (floor.resistance + 2 * FLOOR_SURFACE_RESISTANCE + 1 / (bare_ground_u_value(floor) + crawl_space))


def basement_wall_u_value(floor: Floor, depth: float, wall_resistance: float) -> float:
    """2λ/(πz) (1 + 0.5 m/(m + z)) ln(z/d_w + 1), with d_w = λ (0.17 + R) and m the lesser of d and d_w."""
    ground = floor.ground_conductivity
    own = ground * (OUTSIDE_RESISTANCE + WALL_SURFACE_RESISTANCE + wall_resistance)
    lesser = min(floor.equivalent_thickness, own)
    return 2 * ground / (math.pi * depth) * (1 + 0.5 * lesser / (lesser + depth)) * math.log1p(depth / own)


def _through_ground(floor: Floor, thickness: float) -> float:
    path = math.pi * floor.characteristic_dimension
    return 2 * floor.ground_conductivity / (path + thickness) * math.log1p(path / thickness)
