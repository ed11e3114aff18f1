"""A rough solution on a domain that is long enough for its tail, from which collocation converges.

The unit of η follows from the wall's properties. Where the bulk is far denser, the tail is hundreds of units long.
On a shorter domain the equations still converge, but to a wrong flux.
"""

import math

import numpy as np
import scipy

from calculators.errors import CalculationError
from calculators.physics.convection.property_table import Coefficients

TAIL = 20.0
"""The decay lengths that the domain holds beyond the bulk of the flow."""
_MOST_SWEEPS = 40
_MOST_DOMAINS = 12
_SETTLED = 1e-3
_RELAXATION = 0.6
_SPARE_LENGTH = 1.1
_FLAT = 1e-9  # a step in φ too small for a secant


def le_fevre(prandtl: np.ndarray | float) -> np.ndarray:
    """−θ′(0) for constant properties, within 0.25 % at any Prandtl number (LeFevre 1956)."""
    root = np.sqrt(prandtl)
    return 0.75 * root / (0.609 + 1.221 * root + 1.238 * prandtl) ** 0.25


def warm_start(fluid: Coefficients, points: int, tail: float = TAIL) -> tuple[np.ndarray, np.ndarray]:
    """The mesh, and the five unknowns of `similarity` on it."""
    thickness = 1 / float(le_fevre(fluid.mean_prandtl))
    inner = min(thickness, 1.0)
    eta = _mesh(inner, 10 * max(thickness, 1.0), points)
    phi = np.exp(-eta / thickness)
    u = 0.5 / math.sqrt(1 + fluid.mean_prandtl) * np.tanh(eta / inner) * np.exp(-eta / (thickness + 1))
    slowest = min(fluid.curves(0.0)[1], fluid.curves(0.0, 1)[0] / fluid.integral)
    for _ in range(_MOST_DOMAINS):
        u, phi = _settle(fluid, eta, u, phi)
        f = _integral(u, np.diff(eta))
        if not f[-1] > 0:
            break
        needed = float(np.interp(0.9 * f[-1], f, eta) + tail / (3 * f[-1] * slowest))
        if eta[-1] >= needed:
            return eta, _unknowns(fluid, eta, f, u, phi)
        longer = _mesh(inner, _SPARE_LENGTH * needed, points)
        eta, u, phi = longer, np.interp(longer, eta, u), np.interp(longer, eta, phi)
    raise CalculationError("No domain was found that holds the whole boundary layer, so no result is given.")


def _mesh(inner: float, length: float, points: int) -> np.ndarray:
    return 0.3 * inner * np.sinh(np.linspace(0, math.asinh(length / (0.3 * inner)), points))


def _integral(values: np.ndarray, steps: np.ndarray) -> np.ndarray:
    total = np.zeros(len(values))
    ((values[1:] + values[:-1]) * steps).cumsum(out=total[1:])
    return total / 2


def _settle(fluid: Coefficients, eta: np.ndarray, u: np.ndarray, phi: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Solve the energy and momentum equations in turn, each with the other's unknown held."""
    steps = np.diff(eta)
    spans = (steps[1:] + steps[:-1]) / 2
    enthalpy = fluid.curves(phi)[:, 0]
    for _ in range(_MOST_SWEEPS):
        f = _integral(u, steps)
        change_of_phi = _energy(fluid, steps, f, phi, enthalpy) - phi
        phi = phi + _RELAXATION * change_of_phi
        enthalpy, inverse_chapman, buoyancy, _ = fluid.curves(phi).T
        change_of_u = _momentum(steps, spans, f, u, inverse_chapman, buoyancy) - u
        u = np.maximum(u + _RELAXATION * change_of_u, 0)
        if np.abs(change_of_phi).max() < _SETTLED and np.abs(change_of_u).max() < _SETTLED * u.max():
            break
    return u, phi


def _energy(fluid: Coefficients, steps: np.ndarray, f: np.ndarray, phi: np.ndarray, enthalpy: np.ndarray) -> np.ndarray:
    # Secants of H, so that a peak that lies between two points still counts in full.
    drops = phi[1:] - phi[:-1]
    slopes = np.divide(enthalpy[1:] - enthalpy[:-1], drops, out=fluid.curves(phi[1:], 1)[:, 0], where=drops < -_FLAT)
    exponent = np.zeros(len(phi))
    ((f[1:] + f[:-1]) * slopes * steps).cumsum(out=exponent[1:])
    conducted = _integral(np.exp(-1.5 / fluid.integral * exponent), steps)
    return 1 - conducted / conducted[-1]


def _momentum(
    steps: np.ndarray,
    spans: np.ndarray,
    f: np.ndarray,
    u: np.ndarray,
    inverse_chapman: np.ndarray,
    buoyancy: np.ndarray,
) -> np.ndarray:
    """(C U′)′ + 3 F U′ − 4 U₀ U = −B − 2 U₀², by central differences."""
    conductance = 2 / ((inverse_chapman[1:] + inverse_chapman[:-1]) * steps)
    carried, inner = 1.5 * f[1:-1], u[1:-1]
    below, above = conductance[:-1] - carried, conductance[1:] + carried
    diagonal = -(below + above) - 4 * inner * spans
    solved = np.zeros(len(u))
    sources = -(buoyancy[1:-1] + 2 * inner**2) * spans
    solved[1:-1] = scipy.linalg.lapack.dgtsv(below[1:], diagonal, above[:-1], sources)[3]
    return solved


def _unknowns(fluid: Coefficients, eta: np.ndarray, f: np.ndarray, u: np.ndarray, phi: np.ndarray) -> np.ndarray:
    enthalpy, inverse_chapman, _, _ = fluid.curves(phi).T
    carried = 3 * _integral(u * enthalpy, np.diff(eta)) / fluid.integral
    return np.array([f, u, np.gradient(u, eta) / inverse_chapman, phi, carried - carried[-1]])
