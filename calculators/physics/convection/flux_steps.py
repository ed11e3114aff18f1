"""Steps outward from the bulk's temperature, each doubling the difference, with a rough flux that needs no solving.

They are taken as far as they are needed, and stop short of any state that would be refused. A wall's position is
ln(ΔT^0.96 Δh^0.04), with h the enthalpy: against it the logarithm of the flux is nearly straight, even across a
pseudo-critical peak.
"""

import math

import numpy as np
import scipy

from calculators.errors import InputError
from calculators.physics.convection import limits, reach
from calculators.physics.convection.best_estimate import Body
from calculators.physics.fluids import States

USUAL_SLOPE = 1.25
"""Of the flux's logarithm against the position, in a laminar layer with constant properties."""
_BY_ENTHALPY = 0.04  # found by trial: with none the flux leaps at a narrow peak, and with 0.1 it stalls there
_FIRST_STEP = 1.0  # K
_POINTS_IN_A_STEP = 3
_NO_FLUX = 1e-300
_CLOSE = 1e-9  # of the difference between wall and bulk


class Steps:
    def __init__(self, body: Body, *, heated: bool) -> None:
        self._body, self._sign = body, 1 if heated else -1
        self.layer = body.fluid.states(np.array([body.bulk]))
        """From the bulk to the furthest wall so far."""
        self.positions: list[float] = []
        self._fluxes: list[float] = []  # the logarithms of the rough ones
        self.obstacle = ""
        """Why there are no more steps; empty while there may be."""

    def crossing(self, log_flux: float) -> float | None:
        """The position at which the rough flux first reaches this one. None if it does not before the obstacle."""
        while not self.obstacle and max(self._fluxes, default=-math.inf) < log_flux:
            self._step()
        first = next((index for index, rough in enumerate(self._fluxes) if rough >= log_flux), None)
        if first is None:
            return None
        return self.positions[first] - (self._fluxes[first] - log_flux) / self._slope_before(first)

    def reaches(self, position: float) -> bool:
        while not self.obstacle and self.positions[-1] < position:
            self._step()
        return position <= self.positions[-1]

    def slope_at(self, position: float) -> float:
        return self._slope_before(self._index_after(position))

    def position_of(self, wall: States) -> float:
        return math.log(self._distance(wall))

    def wall_at(self, position: float) -> float:
        """In kelvins, for a position that the steps have reached."""
        bulk, index, wanted = self._body.bulk, self._index_after(position), math.exp(position)

        def miss(wall: float) -> float:
            return self._distance(self._body.fluid.states(np.array([wall])).at(0)) - wanted

        near, far = self.layer.temperature[index : index + 2].tolist()
        if miss(near) * miss(far) >= 0:  # it is one of them, but for rounding
            return float(min(near, far, key=lambda wall: abs(miss(wall))))
        tolerance = _CLOSE * abs(far - bulk) * wanted / math.exp(self.positions[index])
        return float(scipy.optimize.brentq(miss, near, far, xtol=tolerance))

    def retreat(self, obstacle: str) -> None:
        """Give up the furthest wall."""
        self.layer, self.obstacle = self.layer.at(slice(-1)), obstacle
        del self.positions[-1], self._fluxes[-1]

    def _distance(self, wall: States) -> float:
        warming, heating = abs(wall.temperature - self._body.bulk), abs(wall.enthalpy - self.layer.enthalpy[0])
        return float(warming ** (1 - _BY_ENTHALPY) * heating**_BY_ENTHALPY)

    def _index_after(self, position: float) -> int:
        return min(int(np.searchsorted(self.positions, position)), len(self.positions) - 1)

    def _slope_before(self, index: int) -> float:
        if index == 0:
            return USUAL_SLOPE
        return (self._fluxes[index] - self._fluxes[index - 1]) / (self.positions[index] - self.positions[index - 1])

    def _step(self) -> None:
        body, last = self._body, float(self.layer.temperature[-1])
        wanted = 2 * last - body.bulk if self.positions else body.bulk + self._sign * _FIRST_STEP
        wall, self.obstacle = reach.towards(body.fluid, body.bulk, wanted, last)
        if abs(wall - last) < _POINTS_IN_A_STEP * limits.LEAST_DIFFERENCE:
            return
        try:
            states = body.fluid.states(np.linspace(last, wall, _POINTS_IN_A_STEP + 1)[1:])
        except InputError as error:
            self.obstacle = error.problems[0].message
            return
        self.layer = States(*np.hstack([self.layer, states]))
        for count in range(len(self.positions) + 2, len(self.layer.temperature) + 1):
            self.positions.append(self.position_of(self.layer.at(count - 1)))
            self._fluxes.append(math.log(abs(body.rough_flux(self.layer.at(slice(count)))) or _NO_FLUX))
