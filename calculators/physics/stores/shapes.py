"""The shapes of pits and tanks."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

_HALVINGS = 60  # of the depth, which leaves only rounding


class Cone(NamedTuple):
    """The round store that stands for a shape in the ground. Its heat flows count `copies` times."""

    depth: float
    top_radius: float
    floor_radius: float
    copies: float


@dataclass(frozen=True)
class Shape:
    """A lid and a floor, joined by straight walls. If it is round, lengths and widths are diameters."""

    depth: float
    top_length: float
    top_width: float
    bottom_length: float
    bottom_width: float
    is_round: bool = False

    @classmethod
    def round(cls, depth: float, radius: float, slope: float = 0.0) -> Self:
        """`radius` is the lid's, and `slope` the wall's horizontal run per metre of depth."""
        floor = 2 * (radius - slope * depth)
        return cls(depth, 2 * radius, 2 * radius, floor, floor, is_round=True)

    @classmethod
    def rectangular(cls, depth: float, length: float, width: float, slope: float) -> Self:
        return cls(depth, length, width, length - 2 * slope * depth, width - 2 * slope * depth)

    @classmethod
    def square(cls, depth: float, volume: float, slope: float) -> Self:
        """V = h (m² + (s h)²/3), where m is the side at half the depth."""
        side = math.sqrt(max(volume / depth - (slope * depth) ** 2 / 3, 0)) + slope * depth
        return cls.rectangular(depth, side, side, slope)

    @classmethod
    def square_over(cls, depth: float, volume: float, bottom_length: float, bottom_width: float) -> Self:
        """A square lid of side x over a floor of a × b: V = h (x² + x (a + b)/2 + a b)/3."""
        quarter = (bottom_length + bottom_width) / 4
        side = math.sqrt(max(quarter**2 + 3 * volume / depth - bottom_length * bottom_width, 0)) - quarter
        return cls(depth, side, side, bottom_length, bottom_width)

    @property
    def area_terms(self) -> tuple[float, float, float]:
        """The level area at the height z is a₀ + a₁ z + a₂ z²."""
        along = (self.top_length - self.bottom_length) / self.depth
        across = (self.top_width - self.bottom_width) / self.depth
        share = math.pi / 4 if self.is_round else 1.0
        return (
            share * self.bottom_length * self.bottom_width,
            share * (along * self.bottom_width + across * self.bottom_length),
            share * along * across,
        )

    def area_at(self, height: ArrayLike) -> np.ndarray:
        return np.asarray(np.polynomial.polynomial.polyval(np.asarray(height), self.area_terms))

    def volume_below(self, height: ArrayLike) -> np.ndarray:
        (constant, linear, square), z = self.area_terms, np.asarray(height, float)
        return np.asarray(z * (constant + z * (linear / 2 + z * square / 3)))

    def height_of(self, volume: float) -> float:
        """The level below which this volume lies."""
        low, high = 0.0, self.depth
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (middle, high) if self.volume_below(middle) < volume else (low, middle)
        return high

    @property
    def volume(self) -> float:
        return float(self.volume_below(self.depth))

    @property
    def lid_area(self) -> float:
        return float(self.area_at(self.depth))

    @property
    def floor_area(self) -> float:
        return self.area_terms[0]

    @property
    def cone(self) -> Cone:
        """It keeps the areas of lid and floor and the length of the rim, where much heat escapes: R = 2A/P."""
        radius = self.top_length * self.top_width / (self.top_length + self.top_width)
        copies = self.lid_area / (math.pi * radius**2)
        return Cone(self.depth, radius, radius * math.sqrt(min(self.floor_area / self.lid_area, 1)), copies)


@dataclass(frozen=True)
class Basin:
    """A store as it is built. The lid's U-value is from water to air, the others from water to ground."""

    shape: Shape
    lid_u_value: float
    wall_u_value: float
    floor_u_value: float
    water_conductivity: float
    """Vertical, with the stirring by inlets."""


class Soil(NamedTuple):
    conductivity: float
    heat_capacity: float
    """Per volume."""
    deep_temperature: float
