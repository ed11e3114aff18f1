"""A wall's modes, without surface resistances, in the form that the loop steps.

Every temperature and flux is a step's mean, and so the filters conserve energy. With Δ for the change since the last
step, the heat that flows into the wall at its two faces is

    q = U (T − T of the other face) + storage · ΔT + Σ recall · lag,        lag ← ratio · lag + shape · ΔT.

A mode's residues are −a², ab and −b², so one lag serves both faces. Its shape is (a, b), scaled so that it is in K.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calculators.physics.arrays import read_only
from calculators.physics.conduction.modes import find_modes
from calculators.physics.conduction.stack import FORGOTTEN, Stack
from calculators.physics.conduction.wall import UniformLayer, Wall

LUMPED = 9.0
"""A mode whose rate times the step exceeds this follows its faces at once."""
MODE = np.dtype(
    [(name, float) for name in ("ratio", "outer_shape", "inner_shape", "outer_recall", "inner_recall", "lag")]
)

_LEAST_RESISTANCE = 1e-6  # m²·K/W, so that a foil alone has a finite conductance
_MERGED = 1e-5  # relative; of poles this close, only the sum of the residues is known well
_NEGLIGIBLE = 1e-9  # of a mode's larger eigenvalue


class ModalWall(NamedTuple):
    conductance: float
    storage: np.ndarray
    """Shape (2, 2), in W/(m²·K)."""
    modes: np.ndarray
    slowest: float
    """The longest time constant, in s."""
    capacity: float


def without_mass(conductance: float) -> ModalWall:
    return ModalWall(conductance, np.zeros((2, 2)), np.zeros(0, MODE), 0.0, 0.0)


def expected_modes(layers: Sequence[UniformLayer], time_step: float) -> float:
    return float(_stack(layers).expected_modes(time_step * FORGOTTEN / LUMPED)[0])


def modal_wall(layers: Sequence[UniformLayer], time_step: float) -> ModalWall:
    return _modal_wall(tuple(UniformLayer(x.resistance, x.capacity, x.radiation) for x in layers), time_step)


def _stack(layers: Sequence[UniformLayer]) -> Stack:
    return Wall(layers, max(0.0, _LEAST_RESISTANCE - Wall(layers, 0, 0).resistance), 0).stack()


@lru_cache(maxsize=512)
def _modal_wall(layers: tuple[UniformLayer, ...], time_step: float) -> ModalWall:
    stack = _stack(layers)
    if not stack.heat_capacity[0]:
        return without_mass(float(stack.u_value[0]))
    found = find_modes(stack, "temperature", time_step * FORGOTTEN / LUMPED)
    count = found.count[0]
    rates, vectors = _rank_one(found.rates[0, :count], -_matrix(found.residues[:, 0, :count]))
    # Whatever the vectors leave of the wall's whole capacity acts at once.
    whole = _matrix(found.instant[:, 0] - found.residues[:, 0].sum(axis=-1))
    ratios = np.exp(-rates * time_step)
    storage = (whole - np.einsum("m,mi,mj->ij", ratios, vectors, vectors)) / time_step

    modes = np.zeros(len(rates), MODE)
    scale = np.abs(vectors).sum(axis=1, keepdims=True)
    recall = vectors * scale * (ratios * -np.expm1(-rates * time_step) / time_step)[:, None]
    modes["ratio"] = ratios
    modes["outer_shape"], modes["inner_shape"] = (vectors / scale).T
    modes["outer_recall"], modes["inner_recall"] = recall.T
    slowest = float(1 / rates[0]) if len(rates) else 0.0
    conductance, capacity = float(stack.u_value[0]), float(stack.heat_capacity[0])
    return ModalWall(conductance, read_only(storage), read_only(modes), slowest, capacity)


def _matrix(functions: np.ndarray) -> np.ndarray:
    """From the outside, cross and inside functions to the heat into the two faces: shape (..., 2, 2)."""
    outside, cross, inside = functions
    return np.stack([np.stack([outside, -cross], -1), np.stack([-cross, inside], -1)], -1)


def _rank_one(rates: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rates, and vectors whose outer products are the weights. A merged pair of poles needs two."""
    if not len(rates):
        return rates, np.zeros((0, 2))
    first = np.flatnonzero(np.diff(rates, prepend=0) > _MERGED * rates)
    sizes, directions = np.linalg.eigh(np.add.reduceat(weights, first))
    mode, column = np.nonzero((sizes > _NEGLIGIBLE * sizes[:, 1:]) & (sizes > 0))
    return rates[first][mode], directions[mode, :, column] * np.sqrt(sizes[mode, column])[:, None]
