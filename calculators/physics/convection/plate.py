"""One plate in one fluid: the similarity solution with its dimensions restored. Temperatures are in kelvins."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from calculators.physics.convection import property_table, similarity, warm_start
from calculators.physics.convection.similarity import Solution
from calculators.physics.fluids import FluidModel, States

STANDARD_GRAVITY = 9.80665
LAMINAR_RAYLEIGH = 1e9
THIN_LAYER_RAYLEIGH = 1e4


@dataclass(frozen=True)
class Profile:
    eta: np.ndarray
    distance: np.ndarray
    temperature: np.ndarray
    velocity: np.ndarray
    theta: np.ndarray
    theta_prime: np.ndarray
    f: np.ndarray
    f_prime: np.ndarray
    f_second: np.ndarray


@dataclass(frozen=True)
class Plate:
    """Local values are at `height` from the leading edge. Nu and Gr are on the wall's properties."""

    layer: States
    """From the bulk to the wall."""
    buoyancy: float
    """(ρb − ρw)/ρw."""
    solution: Solution
    height: float
    gravity: float

    @cached_property
    def bulk(self) -> States:
        return self.layer.at(0)

    @cached_property
    def wall(self) -> States:
        return self.layer.at(-1)

    @property
    def difference(self) -> float:
        return float(self.wall.temperature - self.bulk.temperature)

    def grashof_at(self, states: States) -> np.ndarray:
        """With the viscosity and density of `states`, and the buoyancy of wall and bulk (equation 7.16)."""
        return self.gravity * self.height**3 * abs(self.buoyancy) / states.kinematic_viscosity**2

    @property
    def grashof(self) -> float:
        return float(self.grashof_at(self.wall))

    @cached_property
    def wall_gradient(self) -> float:
        """−θ′(0)."""
        mean_heat = (self.wall.enthalpy - self.bulk.enthalpy) / self.difference
        flux = self.solution.kirchhoff_gradient * self.solution.fluid.integral
        return float(flux * mean_heat * self.wall.viscosity / self.wall.conductivity)

    @property
    def nusselt(self) -> float:
        return self.wall_gradient * self._scale * self.height

    @property
    def coefficient(self) -> float:
        return float(self.wall_gradient * self._scale * self.wall.conductivity)

    @property
    def mean_coefficient(self) -> float:
        return 4 / 3 * self.coefficient

    @property
    def heat_flux(self) -> float:
        return self.coefficient * self.difference

    @property
    def shear_stress(self) -> float:
        return float(self.wall.viscosity * self._speed * self._scale * self.solution.wall_shear)

    @property
    def mass_flow(self) -> float:
        """Per unit of width."""
        return float(self.wall.density * self._speed / self._scale * self.solution.entrainment)

    @property
    def rayleigh_wall(self) -> float:
        return self.grashof * float(self.wall.prandtl)

    @property
    def rayleigh_bulk(self) -> float:
        return float(self.grashof_at(self.bulk) * self.wall.density / self.bulk.density * self.bulk.prandtl)

    @property
    def rayleigh(self) -> float:
        return max(self.rayleigh_wall, self.rayleigh_bulk)

    def height_at(self, rayleigh: float) -> float:
        return self.height * (rayleigh / self.rayleigh) ** (1 / 3)

    def profile(self, eta: np.ndarray) -> Profile:
        f, u, s, phi, v = self.solution.unknowns(eta)
        fluid = self.solution.fluid
        enthalpy, inverse_chapman, _, theta = fluid.curves(phi).T
        return Profile(
            eta=eta,
            distance=self._distance(eta),
            temperature=self.bulk.temperature + self.difference * theta,
            velocity=self._speed * u,
            theta=theta,
            theta_prime=fluid.curves(phi, 1)[:, 3] * (v - 3 * f * enthalpy / fluid.integral),
            f=f,
            f_prime=u,
            f_second=s * inverse_chapman,
        )

    @cached_property
    def fine_profile(self) -> Profile:
        """At four points in each step of the solver's mesh."""
        return self.profile(self._fine_mesh)

    @cached_property
    def _fine_mesh(self) -> np.ndarray:
        mesh = self.solution.mesh
        return np.interp(np.arange(4 * len(mesh) - 3) / 4, np.arange(len(mesh)), mesh)

    @cached_property
    def _distance(self) -> "scipy.interpolate.BSpline":
        """η is weighted by density: y = ∫(ρw/ρ) dη / c."""
        buoyancy = self.solution.fluid.curves(self.solution.unknowns(self._fine_mesh)[3])[:, 2]
        in_bulk = self.wall.density / self.bulk.density
        slope = (in_bulk + (1 - in_bulk) * buoyancy) / self._scale
        return scipy.interpolate.make_interp_spline(self._fine_mesh, slope).antiderivative()

    @cached_property
    def _scale(self) -> float:
        """c, in 1/m."""
        return (self.grashof / 4) ** 0.25 / self.height

    @property
    def _speed(self) -> float:
        return float(4 * self.wall.kinematic_viscosity * self._scale**2 * self.height)


def solve_plate(
    fluid: FluidModel,
    wall: float,
    bulk: float,
    height: float,
    gravity: float = STANDARD_GRAVITY,
    *,
    tight: bool = False,
) -> Plate:
    """`tight` is for judging accuracy: a hundredth of each tolerance, on a tail twice as long."""
    factor, tail = (0.01, 2 * warm_start.TAIL) if tight else (1.0, warm_start.TAIL)
    layer, coefficients = property_table.tabulate(fluid, wall, bulk, factor * property_table.TOLERANCE)
    solution = similarity.solve(coefficients, factor * similarity.TOLERANCE, tail)
    return Plate(layer, fluid.buoyancy(layer.at(-1), layer.at(0)), solution, height, gravity)
