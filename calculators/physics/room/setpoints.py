"""The heating's set-point in each step."""

import math

import numpy as np


def ramped(setpoint: np.ndarray, ramp: float, steps: int) -> np.ndarray:
    """Shape (hours, steps), at each step's middle. The hours repeat, and NaN is off.

    Each rise is spread over `ramp` seconds from its start. A fall acts at once, and so does switching on. That is the
    mean, over the ramp's time, of the lowest set-point since.
    """
    middles, span = (np.arange(steps) + 0.5) / steps, ramp / 3600
    spread, lowest = np.repeat(setpoint[:, None], steps, axis=1), setpoint
    for back in range(1, math.ceil(span) + 1):
        since, lowest = lowest, np.minimum(lowest, np.roll(setpoint, back))
        spread -= np.outer(np.nan_to_num(since - lowest), np.clip(1 - (middles + back - 1) / span, 0, 1))
    return spread
