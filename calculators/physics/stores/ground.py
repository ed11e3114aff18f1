"""The ground's mesh, reduced to at most 80 independent modes: y′ = −λ y + b a, with x = V y.

V spans the solutions of (K + s M) V = B at s = 0 and at seven rates between years and hours. The steady state is then
that of the whole mesh, and with hourly steps the response at periods of ten days or more is within about 3 % of it.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from calculators.physics.arrays import read_only
from calculators.physics.stores.mesh import SURFACE_COEFFICIENT, Equations, Mesh, assemble
from calculators.physics.stores.shapes import Cone

_SLOWEST_RATE = 1 / (20 * 365 * 86400)
_FASTEST_IN_STEPS = 4
_RATES = 7
_INDEPENDENT = 1e-5
"""Of a solution's length. Weaker directions add no accuracy, and rounding turns them differently on each processor."""
_KEPT = 8  # grounds, of about 1 MB each


@dataclass(frozen=True)
class Modes:
    mesh: Mesh
    rates: np.ndarray
    """λ, in 1/s."""
    shapes: np.ndarray
    """V, by node and mode."""
    inputs: np.ndarray
    """b = Vᵀ B, by mode and input."""
    contact: np.ndarray
    """The heat that flows into the ground by each input is `contact` a − bᵀ y."""

    def steady(self, excess: np.ndarray) -> np.ndarray:
        """The modes after the inputs have held these values for ever."""
        return np.asarray(self.inputs @ excess / self.rates)

    def mean_decay(self, time: float) -> np.ndarray:
        """The mean of e^(−λt) over this time."""
        return np.asarray(-np.expm1(-self.rates * time) / (self.rates * time))

    def mean_conductance(self, time: float) -> np.ndarray:
        """The mean heat flows over this time, from undisturbed ground, for one kelvin of each input."""
        taken_up = (1 - self.mean_decay(time)) / self.rates
        return np.asarray(self.contact - self.inputs.T @ (taken_up[:, None] * self.inputs))


@lru_cache(_KEPT)
def ground_modes(
    cone: Cone,
    conductivity: float,
    heat_capacity: float,
    wall_u_value: float,
    floor_u_value: float,
    time_step: float,
    surface_coefficient: float = SURFACE_COEFFICIENT,
) -> Modes:
    equations = assemble(cone, conductivity, heat_capacity, wall_u_value, floor_u_value, surface_coefficient)
    return reduce(equations, time_step)


def reduce(equations: Equations, time_step: float) -> Modes:
    capacity, conductance = equations.capacity, equations.conductance
    shifts = np.append(0, np.geomspace(_SLOWEST_RATE, 1 / (_FASTEST_IN_STEPS * time_step), _RATES))
    # The air also drives ground far away, whose cells are 1e12 times the smallest. This scale evens that out.
    scale = np.sqrt(conductance.diagonal())[:, None]
    driven = equations.inputs[:, equations.inputs.any(axis=0)]
    if not driven.size:
        driven = np.ones_like(scale)
    stiff, heavy = _bands(conductance, capacity)
    solutions = scale * np.hstack(
        [scipy.linalg.solveh_banded(stiff + shift * heavy, driven, lower=True, check_finite=False) for shift in shifts]
    )
    solutions /= np.linalg.norm(solutions, axis=0)
    directions, strengths, _ = scipy.linalg.svd(solutions, full_matrices=False, check_finite=False)
    basis = directions[:, strengths > _INDEPENDENT] / scale
    # Solved for 1/λ, so that the slow modes, which hold the heat, are the accurate ones.
    times, mixes = scipy.linalg.eigh(basis.T @ (capacity @ basis), basis.T @ (conductance @ basis), check_finite=False)
    times = np.maximum(times, np.finfo(float).eps * times[-1])
    shapes = basis @ (mixes / np.sqrt(times))
    arrays = 1 / times, shapes, shapes.T @ equations.inputs, equations.contact
    return Modes(equations.mesh, *map(read_only, arrays))


def _bands(*matrices: "scipy.sparse.csr_array") -> list[np.ndarray]:
    """The lower halves of symmetric matrices, by diagonals, as LAPACK takes them."""
    halves = [scipy.sparse.tril(matrix, format="coo") for matrix in matrices]
    width = max(int((half.row - half.col).max()) for half in halves)
    bands = [np.zeros((width + 1, half.shape[0]), order="F") for half in halves]
    for band, half in zip(bands, halves, strict=True):
        band[half.row - half.col, half.col] = half.data
    return bands
