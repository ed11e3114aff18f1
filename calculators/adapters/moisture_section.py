"""The dew point and the wet zones, drawn on a construction's section."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from calculators.adapters.vapour_layers import VapourWall
from calculators.drawings import Area, Drawing, Label, Part, Point, Profile
from calculators.messages import Message, say
from calculators.physics.moisture.diffusion import wet_zones
from calculators.physics.water_vapour import dew_point
from calculators.quantities import AREAL_MASS, TEMPERATURE

_NARROWEST_ZONE = 0.02  # of the construction's thickness, so that a wet plane shows
_UNSEEN = 0.25  # K
_LOWEST_SHOWN = 30  # K below the coldest node: dry air has no dew point


@dataclass(frozen=True)
class Snapshot:
    """A construction at the end of a month, or of DIN's winter."""

    wall: VapourWall
    when: str
    """Such as "at the end of March"."""
    outside: float
    inside: float
    pressures: Sequence[float]
    water: Sequence[float]
    """Both at each node."""

    @property
    def temperatures(self) -> np.ndarray:
        return self.wall.chain.temperatures(self.outside, self.inside)

    @property
    def section_temperatures(self) -> list[float]:
        """As `section_drawings` takes them: of the outside, of each face, and of the inside."""
        return [self.outside, *self.temperatures[self.wall.faces].tolist(), self.inside]

    @property
    def title(self) -> Message:
        return say("Temperature and dew point {when}", when=self.when)

    def drawn_on(self, section: Drawing) -> Drawing:
        """`section` is one of `section_drawings`, with `section_temperatures`."""
        curve = next(part for part in section.parts if isinstance(part, Profile))
        air = next(part for part in section.parts if isinstance(part, Area))
        is_upright = curve.along == "x"
        length = max(point[is_upright] for point in air.outline)
        sign = 1 if curve.positions[-1] > curve.positions[0] else -1
        depths, water = self.wall.depths, self.water

        def point(depth: float, share: float) -> Point:
            return (sign * depth, share * length) if is_upright else (share * length, sign * depth)

        parts: list[Part] = [replace(part, label="Temperature") if part is curve else part for part in section.parts]
        for first, last in wet_zones(water):
            margin = max(_NARROWEST_ZONE * depths[-1] - (depths[last] - depths[first]), 0) / 2
            start, end = depths[first] - margin, depths[last] + margin
            text = say("Wet: {mass:.3g}", mass=(sum(water[first : last + 1]), AREAL_MASS))
            parts.append(Area([point(start, 0), point(end, 0), point(end, 1), point(start, 1)], "water", text))
            parts.append(Label(point((start + end) / 2, 0.85), text, "above" if is_upright else "right"))
        dew_points = np.maximum(dew_point(self.pressures), min(self.outside, self.inside) - _LOWEST_SHOWN)
        fixed = sorted({*self.wall.faces, *(node for zone in wet_zones(water) for node in zone)})
        nodes = [0, *(node for ends in pairwise(fixed) for node in _bends(dew_points.tolist(), *ends))]
        positions = [sign * depths[node] for node in nodes]
        parts.append(Profile("Dew point", TEMPERATURE, positions, dew_points[nodes].tolist(), curve.along, "cold"))
        return replace(section, parts=parts)


def _bends(values: Sequence[float], first: int, last: int) -> list[int]:
    """The nodes after `first`, up to `last`, that a curve needs to look true. Each gets a figure, so few are best."""
    step = (values[last] - values[first]) / (last - first)
    gaps = [abs(values[first] + step * (node - first) - values[node]) for node in range(first, last)]
    if max(gaps) <= _UNSEEN:
        return [last]
    furthest = first + gaps.index(max(gaps))
    return _bends(values, first, furthest) + _bends(values, furthest, last)
