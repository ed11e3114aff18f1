"""Fluids that a team describes itself: by one set of values, or by a table along an isobar."""

import math
from functools import cached_property

import numpy as np
import scipy
from numpy.typing import ArrayLike

from calculators.errors import InputError
from calculators.physics.fluids.base import FluidModel, States

_COARSE_STEP = 1.5  # times, in density or specific heat from one row to the next
_PEAK_PROMINENCE = 1.1  # over both ends of a table; less is scatter, or the gentle hump of an ordinary liquid


class ConstantModel(FluidModel):
    """Boussinesq's fluid: its density changes in the buoyancy alone."""

    name = "This fluid"
    limits = (0.0, math.inf)

    def __init__(
        self, density: float, specific_heat: float, viscosity: float, conductivity: float, expansion_coefficient: float
    ) -> None:
        self._values = np.array([density, specific_heat, viscosity, conductivity], float)
        self._expansion = expansion_coefficient

    def states(self, temperatures: np.ndarray) -> States:
        density, heat, viscosity, conductivity = np.outer(self._values, np.ones_like(temperatures))
        return States(temperatures, density, heat, viscosity, conductivity, heat * temperatures)

    def buoyancy(self, wall: States, bulk: States) -> float:
        return self._expansion * float(wall.temperature - bulk.temperature)


class TableModel(FluidModel):
    """Monotone cubics between the rows, which cannot overshoot at a peak; the viscosity's is of its logarithm."""

    name = "This fluid's table"

    def __init__(
        self,
        pressure: float,
        temperature: ArrayLike,
        density: ArrayLike,
        specific_heat: ArrayLike,
        viscosity: ArrayLike,
        conductivity: ArrayLike,
    ) -> None:
        """Columns of one length, by rising temperature."""
        self.pressure, self._rows = pressure, np.array(temperature, float)
        if not ((steps := np.diff(self._rows)) > 0).all():
            fault = (
                "The temperatures must rise." if steps.min() < 0 else "Two of the temperatures differ by rounding only."
            )
            raise InputError(fault, "temperature")
        self.limits = (float(self._rows[0]), float(self._rows[-1]))
        self._densities, self._heats = np.array(density), np.array(specific_heat)
        columns = [density, specific_heat, np.log(viscosity), conductivity]
        self._curves = scipy.interpolate.PchipInterpolator(self._rows, np.array(columns), axis=1)
        self._integrals = self._curves.antiderivative()

    def states(self, temperatures: np.ndarray) -> States:
        density, heat, log_viscosity, conductivity = self._curves(temperatures)
        enthalpy = self._integrals(temperatures)[1]
        return States(temperatures, density, heat, np.exp(log_viscosity), conductivity, enthalpy)

    def knots(self, low: float, high: float) -> np.ndarray:
        return self._rows[(low < self._rows) & (self._rows < high)]

    def density_turns(self, low: float, high: float) -> float | None:
        temperatures = np.r_[low, self.knots(low, high), high]
        densities = self.states(temperatures).density
        # Equal neighbours are what rounding makes of a liquid's density, and do no harm.
        steps = np.diff(densities)
        moving = np.flatnonzero(np.abs(steps) > 1e-12 * densities[1:])
        turns = moving[1:][np.diff(np.sign(steps[moving])) != 0]
        return float(temperatures[turns[0]]) if turns.size else None

    def gap_in_data(self, low: float, high: float) -> tuple[float, float] | None:
        steps = np.abs(np.diff(np.log([self._densities, self._heats]))).max(axis=0)
        steps[(self._rows[1:] <= low) | (high <= self._rows[:-1])] = 0
        worst = int(steps.argmax())
        return (self._rows[worst], self._rows[worst + 1]) if steps[worst] > math.log(_COARSE_STEP) else None

    @cached_property
    def pseudocritical_temperature(self) -> float | None:
        """The row with the highest specific heat, if that is a clear peak."""
        peak = self._heats.argmax()
        is_clear = self._heats[peak] > _PEAK_PROMINENCE * max(self._heats[0], self._heats[-1])
        return float(self._rows[peak]) if is_clear else None
