"""What the solver needs of a fluid: its properties along one isobar. Temperatures are in kelvins."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculators.messages import KindByName, Message, quantity, term
from calculators.physics.constants import ABSOLUTE_ZERO, FLUID_MODELS

_TEMPERATURE, _PRESSURE = KindByName("temperature", "°C"), KindByName("pressure", "Pa")
_PSI = 0.45359237 * 9.80665 / 0.0254**2  # Pa
# Of the critical temperature. The peak lies 1e-5 above it at 1.0001 times the critical pressure.
_PEAK_SCAN = 1 + np.geomspace(1e-6, 1, 22)
_PEAK_RESCAN_POINTS = (21, 15, 9)


class States(NamedTuple):
    """Arrays of one length, in SI units. Enthalpy has any zero."""

    temperature: np.ndarray
    density: np.ndarray
    specific_heat: np.ndarray
    viscosity: np.ndarray
    conductivity: np.ndarray
    enthalpy: np.ndarray

    @property
    def prandtl(self) -> np.ndarray:
        return self.viscosity * self.specific_heat / self.conductivity

    @property
    def kinematic_viscosity(self) -> np.ndarray:
        return self.viscosity / self.density

    def at(self, index: int | slice | np.ndarray) -> "States":
        return States(*(column[index] for column in self))


class FluidModel(ABC):
    name: str
    """For messages, such as "Water in CoolProp"."""
    substance: str = ""
    """CoolProp's spelling; empty for a team's own data."""
    pressure: float | None = None
    limits: tuple[float, float]
    """The lowest and highest temperature at this pressure."""
    beyond_limits: tuple[str, str] = ("", "")
    """For each limit, a sentence on what happens past it, where that is not obvious."""
    critical_temperature: float | None = None
    reduced_pressure: float | None = None
    saturation: tuple[float, float] | None = None
    """The bubble and dew temperatures, if the fluid boils at this pressure."""

    @abstractmethod
    def states(self, temperatures: np.ndarray) -> States:
        """Raise InputError if a property is not available."""

    def specific_heats(self, temperatures: np.ndarray) -> np.ndarray:
        return self.states(temperatures).specific_heat

    def buoyancy(self, wall: States, bulk: States) -> float:
        """(ρb − ρw)/ρw, positive where the fluid rises."""
        return float(bulk.density / wall.density - 1)

    def density_turns(self, low: float, high: float) -> float | None:
        """A temperature between the two at which the density stops rising or falling."""
        return None

    def knots(self, low: float, high: float) -> Sequence[float] | np.ndarray:
        """The temperatures between the two at which the properties may change course abruptly."""
        return ()

    def gap_in_data(self, low: float, high: float) -> tuple[float, float] | None:
        """A span that reaches between the two, over which the properties are little more than a guess."""
        return None

    @cached_property
    def pseudocritical_temperature(self) -> float | None:
        """Where the specific heat peaks on a supercritical isobar; None if it has no peak above the critical point."""
        if self.critical_temperature is None or self.reduced_pressure is None or self.reduced_pressure < 1:
            return None
        scan = np.unique(np.minimum(self.critical_temperature * _PEAK_SCAN, self.limits[1]))
        heats = self.specific_heats(scan)
        peaks = 1 + np.flatnonzero((heats[1:-1] > heats[:-2]) & (heats[1:-1] >= heats[2:]))
        if not peaks.size:
            return None
        # The peak can have two humps, so it is scanned, not climbed.
        best = int(peaks[heats[peaks].argmax()])
        for points in _PEAK_RESCAN_POINTS:
            scan = np.linspace(scan[best - 1], scan[best + 1], points)
            heats = np.r_[heats[best - 1], np.nan_to_num(self.specific_heats(scan[1:-1])), heats[best + 1]]
            best = 1 + int(heats[1:-1].argmax())
        rise, fall = heats[best] - heats[best - 1], heats[best] - heats[best + 1]
        to_top_of_parabola = (rise - fall) / (rise + fall) / 2 if min(rise, fall) > 0 else 0.0
        return float(scan[best] + to_top_of_parabola * (scan[1] - scan[0]))


def plain_name(substance: str) -> str:
    """One spelling for "R-114" and "r114", or "CO₂" and "co2"."""
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", substance)).casefold()


def celsius(kelvins: float) -> Message:
    degrees = round(kelvins + ABSOLUTE_ZERO, 3) + 0.0
    return quantity(degrees, _TEMPERATURE, text=f"{degrees:.7g} °C")


def both_scales(kelvins: float) -> Message:
    text = f"{celsius(kelvins)} ({(kelvins + ABSOLUTE_ZERO) * 1.8 + 32:.6g} °F)"
    return quantity(round(kelvins + ABSOLUTE_ZERO, 6), _TEMPERATURE, text=text)


def pascals(pressure: float, digits: str = "g") -> Message:
    size, unit = (1e6, "MPa") if pressure >= 1e6 else (1, "Pa")
    return quantity(pressure, _PRESSURE, digits, text=f"{pressure / size:.7g} {unit} ({pressure / _PSI:.6g} psia)")


def model_named(code: str) -> Message:
    return term(f"'{code}'", f"“{FLUID_MODELS[code]}”")
