"""The mean flux of a plate, cylinder or sphere in any regime. Temperatures are in kelvins.

The properties are averaged over temperature from bulk to wall, since those of any one temperature leap as it crosses
a pseudo-critical peak:

    ρ, k = means    μ = exp(mean of ln μ)    cp = Δenthalpy/ΔT    Δρ = 2 |ρb − ρ|    Ra = g L³ Δρ ρ Pr/μ²

`shapes` then joins the exact laminar solution to a turbulent correlation.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calculators.errors import CalculationError
from calculators.physics.convection import property_table
from calculators.physics.convection.plate import STANDARD_GRAVITY, Plate, solve_plate
from calculators.physics.convection.shapes import SHAPES, ShapeName
from calculators.physics.convection.warm_start import le_fevre
from calculators.physics.fluids import FluidModel, States


class Means(NamedTuple):
    rayleigh: float
    prandtl: float
    conductivity: float


@dataclass(frozen=True)
class Estimate:
    plate: Plate
    """The exact laminar layer of a plate as high as the body's length."""
    means: Means
    turbulent_share: float
    coefficient: float

    @property
    def wall(self) -> float:
        return float(self.plate.wall.temperature)

    @property
    def heat_flux(self) -> float:
        return self.coefficient * self.plate.difference


@dataclass(frozen=True)
class Body:
    """An isothermal body in a still fluid. `length` is a plate's height, or else the diameter."""

    fluid: FluidModel
    bulk: float
    shape: ShapeName
    length: float
    gravity: float = STANDARD_GRAVITY

    def estimate(self, wall: float) -> Estimate:
        """The caller enforces the checks of `plate.solution`."""
        plate = solve_plate(self.fluid, wall, self.bulk, self.length, self.gravity)
        means = self.means(plate.layer)
        coefficient = self._coefficient(means, plate.mean_coefficient * self.length / means.conductivity)
        return Estimate(plate, means, SHAPES[self.shape].turbulent_share(means.rayleigh), coefficient)

    def heat_flux(self, wall: float) -> float:
        """That of `estimate`, checked, and without solving a laminar layer that plays no part."""
        layer = self.fluid.states(np.linspace(self.bulk, wall, 5))
        if SHAPES[self.shape].turbulent_share(self.means(layer).rayleigh) == 1:
            layer = property_table.tabulate(self.fluid, wall, self.bulk)[0]
            if SHAPES[self.shape].turbulent_share(self.means(layer).rayleigh) == 1:
                return self.rough_flux(layer)
        found = self.estimate(wall)
        if failed := [check.name for check in found.plate.solution.checks if not check.passed]:
            raise CalculationError(f"The check '{failed[0]}' failed, so no flux is given.")
        return found.heat_flux

    def rough_flux(self, layer: States) -> float:
        """With LeFevre's formula for the laminar solution, which it misses by −22 to +52 % near the critical point."""
        means = self.means(layer)
        laminar = 4 / 3 * float(le_fevre(means.prandtl)) * (means.rayleigh / means.prandtl / 4) ** 0.25
        return self._coefficient(means, laminar) * float(layer.temperature[-1] - layer.temperature[0])

    def means(self, layer: States) -> Means:
        """By the trapezoid rule over `layer`, which runs from the bulk to the wall."""
        difference = float(layer.temperature[-1] - layer.temperature[0])
        columns = np.array([layer.density - layer.density[0], layer.conductivity, np.log(layer.viscosity)])
        excess, conductivity, log_viscosity = (np.trapezoid(columns, layer.temperature) / difference).tolist()
        density, viscosity = float(layer.density[0]) + excess, math.exp(log_viscosity)
        prandtl = viscosity * float(layer.enthalpy[-1] - layer.enthalpy[0]) / difference / conductivity
        # Boussinesq's fluid has one density, and a buoyancy all the same.
        driving = 2 * abs(excess) or density * abs(self.fluid.buoyancy(layer.at(-1), layer.at(0)))
        return Means(self.gravity * self.length**3 * driving * density * prandtl / viscosity**2, prandtl, conductivity)

    def _coefficient(self, means: Means, plate_nusselt: float) -> float:
        nusselt = SHAPES[self.shape].nusselt(plate_nusselt, means.rayleigh, means.prandtl)
        return nusselt * means.conductivity / self.length
