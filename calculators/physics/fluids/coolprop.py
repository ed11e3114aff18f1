"""CoolProp's reference equations of state.

Only the HEOS back end and (P, T) inputs are used: the tabular back ends and the other flashes are wrong or fail near
the critical point. A state object is not safe in threads, so each model makes its own.
"""

import math
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

import numpy as np
import scipy

from calculators.errors import InputError, quoted
from calculators.messages import say, term
from calculators.physics.fluids import ghajar_constants, unknown_names
from calculators.physics.fluids.base import FluidModel, States, celsius, model_named, pascals, plain_name

_FAILURES = (ValueError, RuntimeError)
_ROUNDING = 1e-9  # K; lets 0.01 °C pass for a limit of 273.16 K


class CoolPropModel(FluidModel):
    pressure: float

    def __init__(self, substance: str, pressure: float) -> None:
        import CoolProp.CoolProp as coolprop

        self.substance = _find(substance)
        self.name = f"{self.substance} in CoolProp"
        self.pressure = pressure
        self._inputs = coolprop.PT_INPUTS
        self._state = state = coolprop.AbstractState("HEOS", self.substance)
        if pressure > state.pmax():
            message = f"{self.name} holds up to " + pascals(state.pmax()) + ", not " + pascals(pressure) + "."
            raise InputError(message, "pressure")
        self.critical_temperature = state.T_critical()
        self.reduced_pressure = pressure / state.p_critical()
        self.limits = (self._lowest_temperature() - _ROUNDING, state.Tmax() + _ROUNDING)
        if state.trivial_keyed_output(coolprop.iP_triple) <= pressure < state.p_critical():
            self.saturation = self._saturation()

    def states(self, temperatures: np.ndarray) -> States:
        state, rows = self._state, []
        for temperature in temperatures.tolist():
            try:
                state.update(self._inputs, self.pressure, temperature)
                row = (state.rhomass(), state.cpmass(), state.viscosity(), state.conductivity(), state.hmass())
            except _FAILURES as error:
                raise self._no_properties(temperature, " ".join(str(error).split())[:200]) from None
            if not (math.isfinite(sum(row)) and min(row[:4]) > 0):
                raise self._no_properties(temperature, "one of them is negative or no number")
            rows.append(row)
        return States(temperatures, *np.array(rows).reshape(-1, 5).T)

    def specific_heats(self, temperatures: np.ndarray) -> np.ndarray:
        """NaN where there is none, as below the melting line or at the critical point itself."""
        heats = []
        for temperature in temperatures.tolist():
            try:
                self._state.update(self._inputs, self.pressure, temperature)
                heats.append(self._state.cpmass())
            except _FAILURES:
                heats.append(math.nan)
        return np.array(heats)

    def density_turns(self, low: float, high: float) -> float | None:
        # No fluid has two extremes of density on an isobar, so the ends tell.
        if self._expansion(low) * self._expansion(high) >= 0:
            return None
        return float(scipy.optimize.brentq(self._expansion, low, high, xtol=1e-4))

    def _expansion(self, temperature: float) -> float:
        self.states(np.array([temperature]))
        return self._state.isobaric_expansion_coefficient()

    def _lowest_temperature(self) -> float:
        import CoolProp.CoolProp as coolprop

        try:
            melting = self._state.melting_line(coolprop.iT, coolprop.iP, self.pressure)
        except _FAILURES:  # the fluid has no melting line, or none at this pressure
            melting = 0.0
        return max(self._state.Tmin(), melting)

    def _saturation(self) -> tuple[float, float]:
        import CoolProp.CoolProp as coolprop

        state, ends = coolprop.AbstractState("HEOS", self.substance), []
        for quality in (0, 1):
            try:
                state.update(coolprop.PQ_INPUTS, self.pressure, quality)
            except _FAILURES:
                message = f"CoolProp cannot find where {self.substance} boils at " + pascals(self.pressure)
                raise InputError(message + ". Try a slightly different pressure.", "pressure") from None
            ends.append(state.T())
        return min(ends), max(ends)

    def _no_properties(self, temperature: float, reason: str) -> InputError:
        message = say(
            "CoolProp gives no usable properties of {substance} at {temperature} and {pressure}{reason}. Keep clear of "
            "this state, or use a fluid of the model {table}.",
            substance=self.substance,
            temperature=celsius(temperature),
            pressure=pascals(self.pressure),
            reason=term(f": {reason}", ""),  # CoolProp's own words, with its symbols and in its units
            table=model_named("table"),
        )
        return InputError(message, "fluid")


def _find(substance: str) -> str:
    import CoolProp.CoolProp as coolprop

    name = _names().get(plain_name(substance))
    if name is None:
        solutions = coolprop.get_global_param_string("incompressible_list_solution").split(",")
        advice = unknown_names.advice_on(substance, ["CO2", *sorted(set(_names().values()))], solutions)
        raise InputError(f"CoolProp has no pure fluid {quoted(substance)}." + advice, "substance")
    if missing := _missing_transport(name):
        if name in ghajar_constants.SUBSTANCES:
            advice = "The model " + model_named("ghajar-1979") + " has them."
        else:
            advice = unknown_names.about_glycols() if name.endswith("Glycol") else unknown_names.about_own_data()
        raise InputError(f"CoolProp lacks transport data for {name}: it has no {missing}. " + advice, "substance")
    return name


@cache
def _names() -> Mapping[str, str]:
    """By every alias. A user's text never reaches CoolProp, which would read mixtures and back ends from it."""
    import CoolProp.CoolProp as coolprop

    names = sorted(coolprop.get_global_param_string("FluidsList").split(","))
    aliases = {plain_name(alias): name for name in names for alias in coolprop.get_aliases(name) if alias}
    return MappingProxyType(aliases | {plain_name(name): name for name in names})


@cache
def _missing_transport(name: str) -> str:
    import CoolProp.CoolProp as coolprop

    wanted = ("viscosity", "conductivity")
    return " or ".join(word for word in wanted if not coolprop.get_fluid_param_string(name, f"BibTeX-{word.upper()}"))
