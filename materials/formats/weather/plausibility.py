"""Whether twelve months of sunshine, in W/m², can be those of a latitude."""

import math
from collections.abc import Sequence
from statistics import fmean

_CLEAR_SEASONS = 30
"""Degrees of latitude, beyond which summer has more sun than winter everywhere."""


def clearness(means: Sequence[float], latitude: float) -> float:
    """The year's share of the sunshine above the atmosphere. That is by North's series (1975), to a few percent."""
    legendre = 1.5 * math.sin(math.radians(latitude)) ** 2 - 0.5
    return fmean(means) / (340 * (1 - 0.482 * legendre))


def doubt_of_unit(means: Sequence[float], latitude: float, possible: tuple[float, float]) -> str:
    """Empty if the clearness is within `possible`."""
    if possible[0] < (share := clearness(means, latitude)) < possible[1]:
        return ""
    return f"The sunshine is {share:.0%} of that above the atmosphere here. Check its unit."


def doubt_of_hemisphere(means: Sequence[float], latitude: float) -> str:
    june, december = sum(means[4:7]), sum(means[10:]) + means[0]
    summer, winter = (june, december) if latitude > 0 else (december, june)
    if abs(latitude) <= _CLEAR_SEASONS or winter <= 1.3 * summer:
        return ""
    here, there = ("north", "south") if latitude > 0 else ("south", "north")
    return f"The latitude is {here}, but the sunshine has the seasons of the {there}. South is negative."
