"""DIN 4108-3's two periods: 90 days of a fixed winter, and 90 days in which the water may evaporate."""

from collections.abc import Sequence

from calculators.physics.constants import DAY
from calculators.physics.moisture.diffusion import AIR_PERMEABILITY, Chain, Period, advance, ceilings, wet_zones

OUTSIDE_RESISTANCE, INSIDE_RESISTANCE = 0.04, 0.25
DAYS = 90
WINTER_OUTSIDE, WINTER_INSIDE = (-5.0, 321.0), (20.0, 1168.0)
"""The temperature and the vapour pressure."""
SUMMER_PRESSURE = 1200.0
"""Pa, on both sides."""
DRYING_PRESSURE, ROOF_DRYING_PRESSURE = 1700.0, 2000.0
"""Pa at the water. The second is for an unventilated roof in the sun."""
MOST_CONDENSATE, MOST_ON_NON_ABSORBENT = 1.0, 0.5
"""kg/m²."""


def winter(chain: Chain) -> Period:
    temperatures = chain.temperatures(WINTER_OUTSIDE[0], WINTER_INSIDE[0])
    highest = ceilings(temperatures, WINTER_OUTSIDE[1], WINTER_INSIDE[1]).tolist()
    return advance(chain.sd, highest, [0.0] * len(highest), DAYS * DAY)


def evaporation(sd: Sequence[float], water: Sequence[float], drying_pressure: float) -> float:
    """kg/m² that the summer can take from the `water` at each node.

    Each wet zone's water lies at its middle sd. The outermost zone dries outwards and the innermost inwards, each at
    δ₀ (drying pressure - 1200 Pa)/(its sd to that face). A dry zone is dropped, but the last goes on to the end.
    """
    drive = AIR_PERMEABILITY * (drying_pressure - SUMMER_PRESSURE)
    held, outwards, inwards = [], [], []
    for first, last in wet_zones(water):
        half = sum(sd[first:last]) / 2
        held.append(sum(water[first : last + 1]))
        outwards.append(drive / (sum(sd[:first]) + half))
        inwards.append(drive / (sum(sd[last:]) + half))
    if not held:
        return 0.0
    outer, inner, seconds, total = 0, len(held) - 1, DAYS * DAY, 0.0
    while outer < inner and seconds > 0:
        outer_lasts, inner_lasts = held[outer] / outwards[outer], held[inner] / inwards[inner]
        step = min(outer_lasts, inner_lasts, seconds)
        held[outer] -= outwards[outer] * step
        held[inner] -= inwards[inner] * step
        total += (outwards[outer] + inwards[inner]) * step
        seconds -= step
        outer, inner = (outer + 1, inner) if outer_lasts <= inner_lasts else (outer, inner - 1)
    return total + (outwards[outer] + inwards[inner]) * seconds
