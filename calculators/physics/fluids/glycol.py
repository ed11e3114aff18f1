"""Glycol in water, by CoolProp's fits to Melinder's tables (the back end INCOMP).

CoolProp knows no critical point, expansion coefficient or boiling of these liquids. Its lowest temperature lies far
below their freezing, and at high pressures its enthalpy is not the integral of its specific heat.
"""

import numpy as np
from numpy.polynomial import Chebyshev

from calculators.errors import InputError
from calculators.messages import say
from calculators.physics.constants import GLYCOLS
from calculators.physics.fluids.base import FluidModel, States, pascals
from calculators.physics.fluids.coolprop import CoolPropModel

_HEAT_DEGREE = 3  # that of CoolProp's fit, so the integral is exact
_ROUNDING = 1e-9  # K
_TRIPLE_PRESSURE = 611.657  # Pa, of water
_NEVER_BOILS = 2e5  # Pa; above it, water boils beyond the end of the fits


class GlycolModel(FluidModel):
    """Water's boiling point stands for the mixture's, which is a few kelvins higher."""

    pressure: float

    def __init__(self, substance: str, mass_fraction: float, pressure: float) -> None:
        """`substance` is MEG or MPG, and `mass_fraction` the glycol's, from 0.1 to 0.6."""
        import CoolProp.CoolProp as coolprop

        self.substance, self.pressure = substance, pressure
        self.name = f"{GLYCOLS[substance]} at {100 * mass_fraction:.4g} % in water"
        if pressure < _TRIPLE_PRESSURE:
            message = say(
                "{name} would boil: below {least}, water is liquid at no temperature.",
                name=self.name,
                least=pascals(_TRIPLE_PRESSURE),
            )
            raise InputError(message, "pressure")
        self._inputs = coolprop.PT_INPUTS
        self._state = coolprop.AbstractState("INCOMP", substance)
        self._state.set_mass_fractions([mass_fraction])
        self._fitted = freezing, highest = self._state.keyed_output(coolprop.iT_freeze), self._state.Tmax()
        self.beyond_limits = ("It would freeze.", "Its data end there.")
        saturation = CoolPropModel("Water", pressure).saturation if pressure < _NEVER_BOILS else None
        if saturation and saturation[0] < highest:
            highest = saturation[0]
            self.beyond_limits = ("It would freeze.", "Its water would boil at " + pascals(pressure) + ".")
        self.limits = (freezing, highest + _ROUNDING)
        heat = Chebyshev.interpolate(lambda t: self._properties(t)[1], _HEAT_DEGREE, domain=self._fitted)
        self._enthalpy = heat.integ()

    def states(self, temperatures: np.ndarray) -> States:
        density, heat, viscosity, conductivity = self._properties(temperatures)
        return States(temperatures, density, heat, viscosity, conductivity, self._enthalpy(temperatures))

    def _properties(self, temperatures: np.ndarray) -> np.ndarray:
        state, rows = self._state, []
        for temperature in np.clip(temperatures, *self._fitted).tolist():
            state.update(self._inputs, self.pressure, temperature)
            rows.append((state.rhomass(), state.cpmass(), state.viscosity(), state.conductivity()))
        return np.array(rows).reshape(-1, 4).T
