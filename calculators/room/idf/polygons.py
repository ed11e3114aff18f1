"""Flat polygons in space: x is east, y north and z up. Seen from outside, their corners run anticlockwise."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

_LEVEL = 1e-4  # the sine of a tilt that is only rounding


class Extent(NamedTuple):
    """Along a surface's axes: to the right and upwards as seen from outside, and outwards."""

    left: float
    right: float
    bottom: float
    top: float
    near: float
    far: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


class Polygon:
    def __init__(self, corners: np.ndarray) -> None:
        self.corners = corners

    @classmethod
    def rectangle(cls, corner: np.ndarray, directions: np.ndarray, width: float, height: float) -> Self:
        """From its lower left corner, along the first two of some `axes`."""
        return cls(corner + np.array([[0, 0], [width, 0], [width, height], [0, height]]) @ directions[:2])

    @cached_property
    def vector(self) -> np.ndarray:
        """The outward normal times the area."""
        spokes = self.corners[1:] - self.corners[0]
        return np.cross(spokes[:-1], spokes[1:]).sum(axis=0) / 2

    @cached_property
    def area(self) -> float:
        return float(np.linalg.norm(self.vector))

    @property
    def is_level(self) -> bool:
        return math.hypot(*self.vector[:2]) <= _LEVEL * self.area

    @property
    def tilt(self) -> float:
        return math.degrees(math.atan2(0 if self.is_level else math.hypot(*self.vector[:2]), self.vector[2]))

    @property
    def azimuth(self) -> float:
        return 180.0 if self.is_level else round(math.degrees(math.atan2(*self.vector[:2])), 6) % 360

    @property
    def axes(self) -> np.ndarray:
        return axes(self.azimuth, self.tilt)

    def turned_over(self) -> "Polygon":
        return Polygon(self.corners[::-1])

    def extent(self, directions: np.ndarray) -> Extent:
        return extent([self], directions)


def axes(azimuth: float, tilt: float) -> np.ndarray:
    """As rows: to the right, upwards and outwards."""
    sin_a, cos_a, sin_t, cos_t = (f(math.radians(angle)) for angle in (azimuth, tilt) for f in (math.sin, math.cos))
    return np.array(
        [[-cos_a, sin_a, 0.0], [-cos_t * sin_a, -cos_t * cos_a, sin_t], [sin_t * sin_a, sin_t * cos_a, cos_t]]
    )


def extent(polygons: Sequence[Polygon], directions: np.ndarray) -> Extent:
    along = np.vstack([each.corners for each in polygons]) @ directions.T
    return Extent(*np.column_stack([along.min(axis=0), along.max(axis=0)]).ravel().tolist())


def turned(points: np.ndarray, degrees: float) -> np.ndarray:
    """Clockwise about the z axis, as seen from above."""
    sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    return points @ np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def enclosed_volume(polygons: Sequence[Polygon]) -> float | None:
    """By the divergence theorem. None if the polygons leave a hole."""
    if np.linalg.norm(sum(each.vector for each in polygons)) > 1e-3 * sum(each.area for each in polygons):
        return None
    return float(sum((each.corners[0] - polygons[0].corners[0]) @ each.vector for each in polygons) / 3)
