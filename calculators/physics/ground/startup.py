"""The years from undisturbed ground.

The inverse Laplace transform, summed along a hyperbola round the negative axis, makes the store's response a
sum of exponentials. Their amplitudes carry the whole past, so every year costs the same.
"""

from dataclasses import dataclass

import numpy as np

from calculators.physics.constants import DAY
from calculators.physics.ground.coupling import Operation, Plant, Response, operate
from calculators.physics.ground.response import Ground
from calculators.physics.ground.steps import DAYS_IN_YEAR, YEAR, Steps
from calculators.physics.progress import Progress, no_progress

MOST_YEARS = 100

# One contour serves all times from a hundredth of a second to the longest run, to about 1e-7.
_SPACING = 0.25
_ANGLES = 1j * _SPACING * (np.arange(110) + 0.5) - np.pi / 4
_RATES = (1 + np.sin(_ANGLES)) / (MOST_YEARS * YEAR)
_WEIGHTS = _SPACING / np.pi * np.cos(_ANGLES) / (MOST_YEARS * YEAR)
_TEST_RATES = np.array([1 / (10 * YEAR), 1 / YEAR, 1 / DAY])


@dataclass(frozen=True, eq=False)
class History:
    """Each year begins with `first_month` (from 0), but keeps its steps in the calendar's order."""

    first_month: int
    years: list[Operation]
    inversion_error: float
    """Relative: the sum of exponentials, transformed back, against the exact response."""

    @property
    def temperature(self) -> np.ndarray:
        """Shape (years, steps)."""
        return np.array([year.temperature for year in self.years])


def start_up(
    ground: Ground,
    steps: Steps,
    air_temperature: np.ndarray,
    plant: Plant,
    *,
    years: int,
    first_month: int,
    temperature: float,
    ceiling: float | None = None,
    progress: Progress = no_progress,
) -> History:
    """Up to `MOST_YEARS`, from water of this `temperature` in °C. `first_month` counts from 0."""
    p = np.append(_RATES, _TEST_RATES)
    per_watt, per_air = ground.responses(p, ground.conductances(p))
    by_heat, by_air = _WEIGHTS * per_watt[: len(_RATES)], _WEIGHTS * per_air[: len(_RATES)]
    transformed = (by_heat / (_TEST_RATES[:, None] - _RATES)).sum(axis=1).real
    inversion_error = float(np.abs(transformed / per_watt[len(_RATES) :].real - 1).max())

    begin = np.cumsum(steps.days) - steps.days
    begin = (begin - begin[steps.month == first_month][0]) % DAYS_IN_YEAR
    end = begin + steps.days
    during, at_end = _within_year(by_heat, begin, end)
    response = Response(during, at_end, during.diagonal(), at_end.diagonal())
    air = air_temperature - ground.deep_temperature
    from_air = [ground.deep_temperature + matrix @ air for matrix in _within_year(by_air, begin, end)]

    def grown(days: np.ndarray) -> np.ndarray:
        return np.exp(np.outer(days * DAY, _RATES))

    over_step = np.expm1(np.outer(steps.days * DAY, _RATES)) / _RATES
    readings = grown(begin) * over_step / (steps.days[:, None] * DAY), grown(end)
    to_year_end, over_year = grown(DAYS_IN_YEAR - end) * over_step, np.exp(_RATES * YEAR)

    amplitudes = by_heat * ground.store_capacity * (temperature - ground.deep_temperature)
    history: list[Operation] = []
    for year in range(years):
        progress(year / years, f"Year {year + 1} of {years}")
        unheated = from_air[0] + (readings[0] @ amplitudes).real, from_air[1] + (readings[1] @ amplitudes).real
        history.append(operate(plant, response, unheated, ceiling, history[-1] if history else None))
        amplitudes = amplitudes * over_year + by_heat * (history[-1].net @ to_year_end) + by_air * (air @ to_year_end)
    return History(first_month, history, inversion_error)


def _within_year(amplitudes: np.ndarray, begin: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """From an input in each step to the mean of each step of the same year, and to its end. Times are whole days."""
    exponent = np.outer(np.arange(DAYS_IN_YEAR + 1) * DAY, _RATES)
    grown = np.expm1(exponent)
    rise, integral = (grown @ (amplitudes / _RATES)).real, ((grown - exponent) @ (amplitudes / _RATES**2)).real

    def of_pulses(curve: np.ndarray, time: np.ndarray) -> np.ndarray:
        return curve[np.maximum(time[:, None] - begin, 0)] - curve[np.maximum(time[:, None] - end, 0)]

    return (of_pulses(integral, end) - of_pulses(integral, begin)) / ((end - begin)[:, None] * DAY), of_pulses(
        rise, end
    )
