"""Finding the state with which a year or a day both starts and ends."""

from collections.abc import Callable

import numpy as np

from calculators.errors import CalculationError
from calculators.physics.room.network import Network

_REMEMBERED = 8  # periods
_LONGEST_LEAP = 100.0  # K
_NEGLIGIBLE = 1e-10  # of the largest singular value


class Unsettled(CalculationError):
    """The room gains or loses heat without end."""


def settle(network: Network, period: Callable[[], None], tolerance: float, most_periods: int) -> float:
    """Repeat `period` until it ends as it started. Returns the Wh that the last one stored.

    A heavy, tight room would take hundreds of periods, so each starts from Anderson's extrapolation of those before.
    """
    ends: list[np.ndarray] = []
    gaps: list[np.ndarray] = []
    for _ in range(most_periods):
        start = network.state
        period()
        end = network.state
        if not np.isfinite(gap := float(np.abs(end - start).max())):
            break
        if gap <= tolerance:
            return network.heat_content(end - start)
        if gaps and np.linalg.norm(end - start) > np.linalg.norm(gaps[-1]):  # a thermostat has spoilt the guess
            ends, gaps = [], []
        ends, gaps = [*ends[1 - _REMEMBERED :], end], [*gaps[1 - _REMEMBERED :], end - start]
        if len(gaps) > 1:
            weights = np.linalg.lstsq(np.diff(gaps, axis=0).T, gaps[-1], rcond=_NEGLIGIBLE)[0]
            leap = np.einsum("p,ps->s", weights, np.diff(ends, axis=0))
            network.state = end - leap / max(np.abs(leap).max() / _LONGEST_LEAP, 1.0)
    raise Unsettled(
        "The room's temperature does not settle: it has too little path for the heat that it gains or loses."
    )
