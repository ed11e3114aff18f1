"""The gaps between a result and second methods."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calculators.physics.check import Check
from calculators.physics.conduction import talbot
from calculators.physics.conduction.modes import Modes
from calculators.physics.conduction.polynomials import WORST_ROUNDING, Polynomials, steady_sum
from calculators.physics.conduction.stack import FORGOTTEN, Stack
from calculators.physics.conduction.transmission import transfer_functions
from calculators.physics.constants import DAY

RAMP_LIMIT = 1e-6
"""Sound results stay a thousand times below it."""
COEFFICIENT_LIMIT = 10 * WORST_ROUNDING
"""Each coefficient is rounded several times on its way."""

_FREQUENCY_ROUNDING = 1e-7
_TIME_GROWTH = 4.0
_TIME_CONSTANTS_COVERED = 3


class Exact(NamedTuple):
    """What a wall's modes are compared with. No root enters it."""

    times: np.ndarray
    ramp: np.ndarray
    """Shape (3, walls, times): the response to a ramp, by Laplace inversion."""
    period: float
    sinusoid: np.ndarray
    """Shape (3, walls): the transfer functions at that period."""


def exact_responses(modes: Modes, stack: Stack, period: float = DAY) -> Exact:
    """At times from one step to beyond the slowest mode's, in one pass through the layers."""
    slowest = modes.rates.min(initial=1 / modes.time_step) * modes.time_step
    times = modes.time_step * _TIME_GROWTH ** np.arange(math.log(_TIME_CONSTANTS_COVERED / slowest, _TIME_GROWTH) + 1)
    s = np.concatenate([talbot.contours(times), [[1j * (2 * math.pi / period)]]])
    functions = transfer_functions(stack, modes.boundary, s)
    return Exact(times, talbot.inverted(functions[:, :-1], times), period, functions[:, -1])


def ramp_gap(modes: Modes, exact: Exact) -> np.ndarray:
    """For each wall, the worst gap to the inverted transform, relative to the largest of the three responses."""
    gap = np.abs(modes.ramp_response(exact.times) - exact.ramp)
    return (gap.max(axis=0) / np.abs(exact.ramp).max(axis=0)).max(axis=-1)


def ramp_check(modes: Modes, exact: Exact, name: str = "ramp response") -> Check:
    return Check(name, float(ramp_gap(modes, exact).max()), RAMP_LIMIT)


def frequency_check(modes: Modes, exact: Exact) -> Check:
    """One wall, at a period of 24 steps or more. The limit is what lumping the fast modes can cost at most."""
    omega, size = 2 * math.pi / exact.period, np.abs(exact.sinusoid).max()
    lumped = omega**2 * np.abs(modes.instant).max() * modes.time_step / FORGOTTEN
    gap = np.abs(modes.frequency_response(1j * omega) - exact.sinusoid).max()
    return Check("frequency response", float(gap / size), float(lumped / size + _FREQUENCY_ROUNDING))


def steady_state_check(polynomials: Polynomials, modes: Modes) -> Check:
    """One wall's coefficients, as rounded, must give the U-value, or for given fluxes the heat capacity."""
    denominator = polynomials.denominator[0]
    if modes.boundary == "temperature":
        from_denominator = modes.constant[1, 0] * math.fsum(denominator.tolist())
    else:
        from_denominator = -modes.storage[0] * modes.time_step * math.fsum(denominator * np.arange(len(denominator)))
    gap = max(abs(math.fsum(numerator) - from_denominator) for numerator in polynomials.numerators[:, 0].tolist())
    return Check("coefficients in the steady state", float(gap / steady_sum(modes)[0]), COEFFICIENT_LIMIT)


def pulse_check(polynomials: Polynomials, factors: np.ndarray) -> Check:
    """One wall's coefficients must be the denominator convolved with the response factors, of shape (3, steps)."""
    denominator = polynomials.denominator[0]
    terms = min(len(denominator), factors.shape[1])
    convolved = np.array([np.convolve(denominator, row[:terms])[:terms] for row in factors])
    gap = np.abs(convolved - polynomials.numerators[:, 0, :terms]).max() / np.abs(convolved).max()
    return Check("coefficients against the response factors", float(gap), RAMP_LIMIT)


def periods_check(polynomials: Polynomials, modes: Modes, stack: Stack, periods: Sequence[float]) -> Check:
    """One wall's fitted coefficients must give the exact response at each period."""
    s = 2j * np.pi / np.array(periods)[:, None]
    exact = transfer_functions(stack, modes.boundary, s)[..., 0]
    delays = np.exp(-s * modes.time_step * np.arange(polynomials.denominator.shape[-1]))
    fitted = (polynomials.numerators * delays).sum(axis=-1) / (polynomials.denominator * delays).sum(axis=-1)
    gap = (np.abs(fitted - exact).max(axis=0) / np.abs(exact).max(axis=0)).max()
    return Check("coefficients at the chosen periods", float(gap), COEFFICIENT_LIMIT)
