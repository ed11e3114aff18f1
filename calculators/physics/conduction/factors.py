"""Response factors in closed form, each of shape (3, walls, steps).

With a step Δ and λ = exp(−rate·Δ), the factor of step j ≥ 2 is Σ residue·(1 − λ)² λʲ⁻¹/Δ, plus KΔ. The unit is W/(m²·K)
for given temperatures, and m²·K/W for given fluxes.
"""

import numpy as np

from calculators.physics.conduction.modes import Modes, weighted_sum
from calculators.physics.conduction.stack import FORGOTTEN, Stack
from calculators.physics.constants import HOUR

HOURS_IN_DAY = 24

_FIRST_BLOCK = 32
_BLOCK_GROWTH = 4


def response_factors(modes: Modes, steps: int) -> np.ndarray:
    """The response to a triangular pulse that is one unit high and two steps wide."""
    first, second, tail = modes.pulse_response
    factors = np.concatenate([first[..., None], second[..., None], _decaying_sum(modes, tail, max(steps - 2, 0))], -1)
    if modes.boundary == "flux":
        factors += modes.storage[:, None] * modes.time_step
        factors[..., 0] -= modes.storage * modes.time_step / 2
    return factors[..., :steps]


def periodic_response_factors(modes: Modes, steps: int) -> np.ndarray:
    """The response to that pulse when it recurs every `steps` steps. For given temperatures only."""
    repeats = -1 / np.expm1(-modes.rates * modes.time_step * steps)
    first, second, tail = modes.pulse_response
    from_third = _decaying_sum(modes, tail * repeats, steps)
    factors = np.concatenate([from_third[..., -2:], from_third[..., :-2]], axis=-1)
    factors[..., 0] += first
    factors[..., 1 % steps] += second
    return factors


def conduction_time_series(modes: Modes) -> np.ndarray:
    """Shape (walls, 24), from the modes for given temperatures and a step of at most one hour."""
    return periodic_response_factors(modes.at_longer_step(HOUR), HOURS_IN_DAY)[1] / modes.constant[1][:, None]


def held_response_factors(modes: Modes, stack: Stack, steps: int) -> np.ndarray:
    """The response to a unit flux that is held for one step."""
    jump, slopes = instant_jump(stack), modes.residues * modes.rates * modes.ratios
    factors = np.empty((*jump.shape, steps))
    factors[..., 0] = jump
    factors[..., 1] = modes.constant - slopes.sum(axis=-1) - jump
    factors[..., 2:] = _decaying_sum(modes, slopes * modes.losses, steps - 2)
    factors[..., 1:] += modes.storage[:, None] * modes.time_step
    return factors


def instant_jump(stack: Stack) -> np.ndarray:
    """Shape (3, walls): a sudden flux at once crosses every resistance between its face and the nearest mass."""
    massless, resistance = stack.capacity == 0, stack.steady_resistance
    outside, inside = ((resistance[::way] * massless[::way].cumprod(axis=0)).sum(axis=0) for way in (1, -1))
    return np.array([outside, np.zeros(stack.walls), inside])


def _decaying_sum(modes: Modes, weights: np.ndarray, steps: int) -> np.ndarray:
    """Σ weight·λᵏ for k from 0, in growing blocks that leave out the modes that have died away."""
    exponents = modes.rates * -modes.time_step
    slowest = exponents.max(axis=0)
    total = np.empty((*weights.shape[:2], steps))
    start = 0
    while start < steps:
        end = min(steps, max(_FIRST_BLOCK, _BLOCK_GROWTH * start))
        alive = np.count_nonzero(slowest * start > -FORGOTTEN) if start else len(slowest)
        powers = np.exp(exponents[:, :alive, None] * np.arange(start, end, dtype=float))
        total[..., start:end] = weighted_sum(weights[..., :alive], powers)
        start = end
    return total
