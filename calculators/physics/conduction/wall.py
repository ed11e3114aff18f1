"""One wall as uniform layers between two surface resistances. Resistances are in m²·K/W."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from calculators.physics.conduction import iso6946
from calculators.physics.conduction.stack import Stack


@dataclass(frozen=True)
class UniformLayer:
    resistance: float
    capacity: float = 0.0
    """J/(m²·K)."""
    radiation: float = 0.0
    """W/(m²·K): a path without mass, in parallel with the layer."""
    width: float | None = None
    name: str = ""

    @classmethod
    def slab(cls, thickness: float, conductivity: float, density: float, specific_heat: float) -> Self:
        """R = d/k and C = ρ c d."""
        return cls(thickness / conductivity, density * specific_heat * thickness, width=thickness)

    @property
    def steady_resistance(self) -> float:
        return self.resistance / (1 + self.radiation * self.resistance)

    def scaled_to(self, steady_resistance: float) -> Self:
        factor = steady_resistance / self.steady_resistance
        return replace(self, resistance=self.resistance * factor, radiation=self.radiation / factor)


@dataclass(frozen=True)
class Wall:
    layers: Sequence[UniformLayer]
    """From the outside inwards."""
    outside_resistance: float = iso6946.OUTSIDE_RESISTANCE
    inside_resistance: float = iso6946.INSIDE_RESISTANCE["horizontal"]

    @property
    def resistance(self) -> float:
        return self.outside_resistance + sum(layer.steady_resistance for layer in self.layers) + self.inside_resistance

    @property
    def main_insulation(self) -> int:
        """The index of the layer that insulates most. Of equals, the outermost."""
        return max(range(len(self.layers)), key=lambda index: self.layers[index].steady_resistance)

    def stack(self) -> Stack:
        rows = [(layer.resistance, layer.capacity, layer.radiation) for layer in self.layers]
        rows = [(self.outside_resistance, 0.0, 0.0), *rows, (self.inside_resistance, 0.0, 0.0)]
        return Stack(*np.array(rows).T[..., None])


def blend_bridges(wall: Wall, bridges: Mapping[int, tuple[UniformLayer, float]]) -> tuple[Wall, float, float]:
    """Make bridged layers uniform. Returns that wall, and the lower and upper limits of ISO 6946's combined method.

    `bridges` holds the studs and their share of the area, by the layer's index. Each such layer gets its mean heat
    capacity, and a resistance that makes the wall's the mean of the two limits. The method does not hold for metal,
    nor where the limits are further apart than `iso6946.WIDEST_LIMIT_RATIO`.
    """
    blended: dict[int, UniformLayer] = {}
    paths = []
    unbridged = wall.outside_resistance + wall.inside_resistance
    for index, filling in enumerate(wall.layers):
        if index not in bridges:
            unbridged += filling.steady_resistance
            continue
        stud, fraction = bridges[index]
        paths.append((filling.steady_resistance, stud.resistance, fraction))
        capacity = (1 - fraction) * filling.capacity + fraction * stud.capacity
        blended[index] = replace(filling, capacity=capacity).scaled_to(iso6946.side_by_side(*paths[-1]))

    bridged = sum(layer.steady_resistance for layer in blended.values())
    lower, upper = unbridged + bridged, iso6946.upper_limit(unbridged, *np.array(paths).T)
    factor = 1 + max(upper - lower, 0) / 2 / bridged
    blended = {index: layer.scaled_to(factor * layer.steady_resistance) for index, layer in blended.items()}
    return replace(wall, layers=[blended.get(index, layer) for index, layer in enumerate(wall.layers)]), lower, upper
