"""The year cut into steps, and the passage between values that are constant in each step and their harmonics."""

import math
from functools import cache

import numpy as np

from calculators.physics.arrays import read_only
from calculators.physics.constants import DAY, DAYS_IN_MONTH

DAYS_IN_YEAR = 365
YEAR = DAYS_IN_YEAR * DAY

_MONTH_DAYS = read_only(np.array(DAYS_IN_MONTH))
_MONTH_HARMONICS = 360  # monthly means need far fewer; the ends of months converge only as 1/n
_DAY_HARMONICS = 10 * DAYS_IN_YEAR


class Months:
    """Twelve steps. The thesis makes them equally long, and reads the temperature at their ends."""

    days = _MONTH_DAYS
    """The calendar's, by which energies are summed."""
    month = read_only(np.arange(12))

    def __init__(self, shares: np.ndarray, harmonics: int, read_at_end: bool = False) -> None:
        self.shares, self.harmonics = read_only(np.array(shares)), harmonics
        self._pulses, means, self._ends = _fourier_factors(np.cumsum(shares), shares, harmonics)
        self.monthly_reading = read_only(self._ends if read_at_end else means)

    def spectrum(self, values: np.ndarray) -> np.ndarray:
        """The harmonics from 0 of a series that is constant in each step."""
        return self._pulses @ values

    def series(self, waves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The sum of harmonics in each step, and at its end."""
        return (self.monthly_reading @ waves).real, (self._ends @ waves).real

    def matrices(self, response: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From an input in each step to the output in each step, and to that at its end."""
        return self.series(response[:, None] * self._pulses)


class Days:
    """365 equal steps, for which the matrices are circulant."""

    days = read_only(np.ones(DAYS_IN_YEAR, int))
    month = read_only(np.repeat(np.arange(12), _MONTH_DAYS))
    shares = read_only(days / DAYS_IN_YEAR)
    harmonics = _DAY_HARMONICS - 1

    def __init__(self) -> None:
        pulses, means, ends = _fourier_factors(self.shares[:1], self.shares[:1], self.harmonics)
        self._pulse, self._readings = pulses[:, 0], np.concatenate([means, ends])
        months = _MONTH_DAYS / DAYS_IN_YEAR
        self.monthly_reading = read_only(_fourier_factors(np.cumsum(months), months, self.harmonics)[1])

    def spectrum(self, values: np.ndarray) -> np.ndarray:
        return self._pulse * np.resize(np.fft.fft(values), _DAY_HARMONICS)

    def series(self, waves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        folded = (self._readings * waves).reshape(2, -1, DAYS_IN_YEAR).sum(axis=1)
        means, ends = np.fft.ifft(folded, norm="forward").real
        return means, ends

    def matrices(self, response: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        lag = np.subtract.outer(np.arange(DAYS_IN_YEAR), np.arange(DAYS_IN_YEAR))
        means, ends = self.series(response * self._pulse)
        return means[lag], ends[lag]


Steps = Months | Days


@cache
def calendar_months() -> Months:
    return Months(_MONTH_DAYS / DAYS_IN_YEAR, _MONTH_HARMONICS)


@cache
def thesis_months(harmonics: int) -> Months:
    return Months(np.full(12, 1 / 12), harmonics, read_at_end=True)


@cache
def calendar_days() -> Days:
    return Days()


def by_month(steps: Steps, values: np.ndarray) -> np.ndarray:
    """Twelve means of values with the steps on their last axis."""
    if isinstance(steps, Months):
        return values
    return np.add.reduceat(values, np.cumsum(_MONTH_DAYS) - _MONTH_DAYS, axis=-1) / _MONTH_DAYS


def kilowatt_hours(days: np.ndarray, power: np.ndarray) -> np.ndarray:
    return power * days * (24 / 1000)


def laplace_variable(harmonics: np.ndarray) -> np.ndarray:
    return 2j * np.pi / YEAR * harmonics


@cache
def sampling(highest: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    """A few harmonic numbers, 0 first, and the matrix that takes a response at those to all from 0 to `highest`.

    Conduction is smooth in the logarithm of frequency, so Chebyshev interpolation in it converges geometrically.
    """
    if highest <= count:
        return np.arange(highest + 1.0), np.eye(highest + 1, dtype=complex)
    angles, degrees = np.linspace(np.pi, 0, count), np.arange(count)
    wanted = np.arccos(np.clip(2 * np.log(np.arange(1, highest + 1)) / math.log(highest) - 1, -1, 1))
    matrix = np.eye(highest + 1, count + 1, dtype=complex)
    matrix[1:, 1:] = np.cos(np.outer(wanted, degrees)) @ np.linalg.inv(np.cos(np.outer(angles, degrees)))
    return np.append(0, highest ** ((1 + np.cos(angles)) / 2)), matrix


def _fourier_factors(ends: np.ndarray, shares: np.ndarray, harmonics: int) -> tuple[np.ndarray, ...]:
    """The harmonics of a unit pulse in each step, and the factors that sum harmonics to its mean and its end."""
    n = np.arange(harmonics + 1)[:, None]
    pulses = shares * np.sinc(n * shares) * np.exp(-2j * np.pi * n * (ends - shares / 2))
    both_signs = np.where(n > 0, 2, 1)
    return pulses, (both_signs * pulses.conj() / shares).T, (both_signs * np.exp(2j * np.pi * n * ends)).T
