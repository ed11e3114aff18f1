"""The similarity equations of a vertical plate with variable properties (Ghajar 1979, equations 3.9 to 3.11).

With U = F′, S = C F″ and V = φ′ + 3 F H/I, and the symbols of `property_table`, they are exactly

    F′ = U    U′ = S/C    S′ = 2U² − 3 F S/C − B    φ′ = V − 3 F H/I    V′ = 3 U H/I

with F = U = 0 and φ = 1 at the wall, and U = φ = 0 far from it. No derivative of a property appears.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from calculators.errors import CalculationError
from calculators.physics.check import Check
from calculators.physics.convection.property_table import Coefficients
from calculators.physics.convection.warm_start import TAIL, warm_start

TOLERANCE = 1e-4
# A plate far colder than a bulk that is at its peak has a front in the layer, which the first mesh can miss.
_MESH_POINTS = (101, 401, 1601)
_MOST_GROWTH = 20  # of the mesh; an iteration that needs more has diverged
_UNDERSHOOT = 1e-5  # of U and φ below zero; more marks a spurious solution
_BALANCE_LIMIT = 2e-4
_TABLE_LIMIT = 5e-4
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)

_AT_WALL, _FAR_AWAY = np.zeros((2, 5, 5))
_AT_WALL[[0, 1, 2], [0, 1, 3]] = _FAR_AWAY[[3, 4], [1, 3]] = 1


@dataclass(frozen=True)
class Solution:
    fluid: Coefficients
    mesh: np.ndarray
    unknowns: "scipy.interpolate.PPoly"
    """F, U, S, φ and V against η."""

    @property
    def wall_shear(self) -> float:
        """F″(0)."""
        return float(self.unknowns(0.0)[2])

    @property
    def kirchhoff_gradient(self) -> float:
        """−φ′(0), which for constant properties is −θ′(0)."""
        return -float(self.unknowns(0.0)[4])

    @property
    def entrainment(self) -> float:
        """F(∞)."""
        return float(self.unknowns(self.mesh[-1])[0])

    @cached_property
    def checks(self) -> list[Check]:
        """What crosses the wall against what the flow carries. Both fail if the domain cuts off the tail."""
        halves = np.diff(self.mesh)[:, None] / 2
        eta, weights = (self.mesh[:-1, None] + halves * (1 + _GAUSS_POINTS)).ravel(), (halves * _GAUSS_WEIGHTS).ravel()
        _, u, _, phi, _ = self.unknowns(eta)
        enthalpy, _, buoyancy, _ = self.fluid.curves(phi).T
        energy = 3 * (u * enthalpy) @ weights / (self.fluid.integral * self.kirchhoff_gradient)
        momentum = (buoyancy - 5 * u**2) @ weights / self.wall_shear
        return [
            Check("energy balance", float(energy - 1), _BALANCE_LIMIT),
            Check("momentum balance", float(momentum - 1), _BALANCE_LIMIT),
            Check("property table against the fluid's enthalpy", self.fluid.temperature_error, _TABLE_LIMIT),
        ]


def solve(fluid: Coefficients, tolerance: float = TOLERANCE, tail: float = TAIL) -> Solution:
    """The caller enforces the solution's checks."""
    solution = None
    for points in _MESH_POINTS:
        solution = _collocate(fluid, *warm_start(fluid, points, tail), tolerance) or solution
        if solution and all(check.passed for check in solution.checks):
            break
    if solution is None:
        raise CalculationError(
            "The boundary-layer equations did not converge for these properties, so no result is given. "
            "Try a smaller temperature difference, or a pressure further from the critical one."
        )
    return solution


def _collocate(fluid: Coefficients, mesh: np.ndarray, guess: np.ndarray, tolerance: float) -> Solution | None:
    carrying = 3 / fluid.integral

    def slopes(_: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
        f, u, s, phi, v = unknowns
        enthalpy, inverse_chapman, buoyancy, _ = fluid.curves(phi).T
        shear, carried = s * inverse_chapman, carrying * enthalpy
        return np.array([u, shear, 2 * u * u - 3 * f * shear - buoyancy, v - f * carried, u * carried])

    def jacobian(_: np.ndarray, unknowns: np.ndarray) -> np.ndarray:
        f, u, s, phi, _ = unknowns
        enthalpy, inverse_chapman, _, _ = fluid.curves(phi).T
        d_enthalpy, d_inverse_chapman, d_buoyancy, _ = fluid.curves(phi, 1).T
        matrix = np.zeros((5, 5, len(f)))
        matrix[0, 1] = matrix[3, 4] = 1
        matrix[1, 2], matrix[1, 3] = inverse_chapman, s * d_inverse_chapman
        matrix[2, 0], matrix[2, 1] = -3 * s * inverse_chapman, 4 * u
        matrix[2, 2], matrix[2, 3] = -3 * f * inverse_chapman, -3 * f * s * d_inverse_chapman - d_buoyancy
        matrix[3, 0], matrix[3, 3] = -carrying * enthalpy, -carrying * f * d_enthalpy
        matrix[4, 1], matrix[4, 3] = carrying * enthalpy, carrying * u * d_enthalpy
        return matrix

    with np.errstate(all="ignore"):  # a step that diverges is caught below
        found = scipy.integrate.solve_bvp(
            slopes,
            lambda wall, far: np.array([wall[0], wall[1], wall[3] - 1, far[1], far[3]]),
            mesh,
            guess,
            fun_jac=jacobian,
            bc_jac=lambda wall, far: (_AT_WALL, _FAR_AWAY),
            tol=tolerance,
            max_nodes=_MOST_GROWTH * len(mesh),
        )
    f, u, _, phi, _ = found.y
    is_physical = found.success and f[-1] > 0 and min(u.min(), phi.min()) > -_UNDERSHOOT
    return Solution(fluid, found.x, found.sol) if is_physical else None
