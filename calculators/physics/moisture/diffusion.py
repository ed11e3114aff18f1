"""Glaser's construction: steady diffusion of vapour along a chain of nodes, from the outside inwards.

Over the cumulative equivalent air thickness sd, the vapour pressure is the lower convex hull of the nodes' saturation
pressures, forced through every node that holds water. The two end nodes take the airs' pressures, or their saturation
pressures if those are lower. A corner of the hull gains δ₀ (inner slope - outer slope) kg/(m²·s).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import sub
from typing import NamedTuple, Self

import numpy as np

from calculators.physics.check import Check
from calculators.physics.water_vapour import saturation_pressure

AIR_PERMEABILITY = 2e-10
"""δ₀, in kg/(m·s·Pa)."""
LARGEST_PART = 0.25
"""m²·K/W."""

_STRAIGHT = 1e-12  # of a slope: a smaller kink is rounding, and must not count as condensation
_ROUNDING = 1e-9


def part_count(resistance: float) -> int:
    """Into how many equal parts a layer is cut, so that water within it is found."""
    return max(1, math.ceil(resistance / LARGEST_PART - 1e-9))


@dataclass(frozen=True)
class Chain:
    """The parts of the layers, between two surface resistances. There is one more node than parts."""

    resistances: Sequence[float]
    sd: Sequence[float]
    """Metres, each above 0."""
    outside_resistance: float
    inside_resistance: float

    @classmethod
    def cut(cls, layers: Sequence[tuple[float, float, int]], outside: float, inside: float) -> Self:
        """From each layer's resistance, sd and number of parts."""
        parts = [(resistance / count, sd / count) for resistance, sd, count in layers for _ in range(count)]
        return cls([resistance for resistance, _ in parts], [sd for _, sd in parts], outside, inside)

    @property
    def resistance(self) -> float:
        return self.outside_resistance + sum(self.resistances) + self.inside_resistance

    def temperatures(self, outside: np.ndarray | float, inside: np.ndarray | float) -> np.ndarray:
        """Linear in the resistance. The nodes are the last axis."""
        shares = np.cumsum([self.outside_resistance, *self.resistances]) / self.resistance
        return np.asarray(outside)[..., None] + np.multiply.outer(np.subtract(inside, outside), shares)


class Corner(NamedTuple):
    node: int
    span: float
    """The sd from the corner before. Spans are summed, never subtracted, so paint beside metal keeps its own."""
    slope: float
    """Pa/m, on its outer side. Vapour moves outwards where it is positive."""


@dataclass(frozen=True)
class Period:
    """A time of constant weather, as it ends."""

    water: list[float]
    """kg/m² at each node."""
    pressures: list[float]
    gained: float
    """kg/m², over all nodes."""
    inflow: float
    outflow: float
    """kg/m², through the inside and the outside face, both counted outwards."""
    excess: float
    """The most by which a node's pressure exceeds saturation, as a share of the highest pressure."""


def ceilings(temperatures: np.ndarray, outside: np.ndarray | float, inside: np.ndarray | float) -> np.ndarray:
    """The highest pressure that each node can have, given the airs' vapour pressures."""
    highest = np.array(saturation_pressure(temperatures))
    highest[..., 0] = np.minimum(highest[..., 0], outside)
    highest[..., -1] = np.minimum(highest[..., -1], inside)
    return highest


def hull(sd: Sequence[float], highest: Sequence[float], water: Sequence[float]) -> list[Corner]:
    """Andrew's monotone chain, in which a wet node is never dropped."""
    # Plain tuples, with the newest corner in locals, are much quicker than a `Corner` for each node.
    before: list[tuple[int, float, float]] = []
    last, last_span, last_slope = 0, 0.0, 0.0
    for node, span in enumerate(sd, 1):
        slope = (highest[node] - highest[last]) / span
        while last and not water[last] and (slope <= last_slope or slope - last_slope <= _STRAIGHT * abs(slope)):
            span += last_span
            last, last_span, last_slope = before.pop()
            slope = (highest[node] - highest[last]) / span
        before.append((last, last_span, last_slope))
        last, last_span, last_slope = node, span, slope
    return [*map(Corner._make, before), Corner(last, last_span, last_slope)]


def advance(sd: Sequence[float], highest: Sequence[float], held: Sequence[float], seconds: float) -> Period:
    """From the water `held` at first. The hull is drawn again whenever a node runs dry."""
    water, inflow, outflow = list(held), 0.0, 0.0
    while True:
        corners = hull(sd, highest, water)
        rates = {
            corner.node: AIR_PERMEABILITY * (inner.slope - corner.slope) for corner, inner in pairwise(corners[1:])
        }
        lasts = {node: water[node] / -rate for node, rate in rates.items() if rate < 0}
        step = min([seconds, *lasts.values()])
        for node, rate in rates.items():
            water[node] = 0.0 if lasts.get(node, math.inf) <= step * (1 + _STRAIGHT) else water[node] + rate * step
        inflow += AIR_PERMEABILITY * corners[-1].slope * step
        outflow += AIR_PERMEABILITY * corners[1].slope * step
        if (seconds := seconds - step) <= 0:
            break
    pressures = _pressures(sd, highest, corners)
    excess = max(map(sub, pressures, highest)) / (max(highest) or 1.0)
    return Period(water, pressures, sum(water) - sum(held), inflow, outflow, excess)


def wet_zones(water: Sequence[float]) -> list[tuple[int, int]]:
    """The first and last node of each run of wet neighbours."""
    zones: list[tuple[int, int]] = []
    for node in (node for node, held in enumerate(water) if held > 0):
        zones.append((zones.pop()[0] if zones and zones[-1][1] == node - 1 else node, node))
    return zones


def checks(periods: Sequence[Period]) -> list[Check]:
    passed = sum(abs(period.inflow) + abs(period.outflow) for period in periods) or 1.0
    unbalanced = sum(abs(period.gained - period.inflow + period.outflow) for period in periods)
    return [
        Check("water gained against the flows at the faces", unbalanced / passed, _ROUNDING),
        Check("vapour pressure above saturation", max(period.excess for period in periods), _ROUNDING),
        Check("negative store of water", min(0.0, *(min(period.water) for period in periods)), 0.0),
    ]


def _pressures(sd: Sequence[float], highest: Sequence[float], corners: Sequence[Corner]) -> list[float]:
    pressures = [highest[0]]
    for outer, inner in pairwise(corners):
        for part in sd[outer.node : inner.node - 1]:
            pressures.append(pressures[-1] + inner.slope * part)
        pressures.append(highest[inner.node])
    return pressures
