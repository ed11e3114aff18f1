"""U, SHGC and temperatures of a unit.

    U = q_winter / (T_outside − T_inside)        SHGC = transmittance + (q_sun − q_shade) / irradiance

where q is the flux in W/m² from the last face into the room.
"""

import math
from dataclasses import dataclass

import numpy as np

from calculators.physics.check import Check
from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.glazing import en673, iso15099
from calculators.physics.glazing.optics import ABSORPTANCES, TRANSMITTANCE
from calculators.physics.glazing.section import Section

EN_OUTSIDE, EN_INSIDE = 0.0, 20.0
LEAST_SINGLE_U_VALUE = 4.0  # W/(m²·K); the worst double glazing stays below it
_BALANCE_LIMIT = 1e-3  # W/m²; it moves U by less than 0.0001
_SHARE_LIMIT = 1e-6  # K
_WINTER, _SHADE, _SUN = 0, 1, slice(2, None)


@dataclass(frozen=True)
class Conditions:
    """In °C, m/s and W/m². Winter gives U, and summer gives SHGC. The defaults are those of NFRC 100 and 200."""

    outside_temperature: float = -18.0
    inside_temperature: float = 21.0
    wind_speed: float = 5.5
    summer_outside_temperature: float = 32.0
    summer_inside_temperature: float = 24.0
    summer_wind_speed: float = 2.75
    irradiance: float = 783.0


@dataclass(frozen=True, eq=False)
class Heat:
    """Temperatures are in °C."""

    u_value: float
    shgc: np.ndarray
    """For each column of the optical factors."""
    u_conditions: str
    shgc_conditions: str
    outside: float
    inside: float
    faces: np.ndarray
    checks: list[Check]
    sunlit_faces: np.ndarray | None = None
    """For the first column of the factors."""
    highest_rayleigh: np.ndarray | None = None
    """Of each gap."""

    @property
    def condensation_humidity(self) -> float:
        """The room's relative humidity, in percent, at which its dew or frost point is that of the last face."""
        return 100 * min(saturation_pressure(self.faces[-1]) / saturation_pressure(self.inside), 1.0)


def saturation_pressure(temperature: float) -> float:
    """Pa, by the Magnus formulas of ISO 13788: over water, and below 0 °C over ice."""
    a, b = (17.269, 237.3) if temperature >= 0 else (21.875, 265.5)
    return 610.5 * math.exp(a * temperature / (b + temperature))


def by_iso15099(
    section: Section, factors: np.ndarray, own: Conditions | None = None, window_compatible: bool = False
) -> Heat:
    """`factors` has the shape (factors, beams). SHGC is the difference between summer with the sun and without."""
    c = own or Conditions()
    summer = (c.summer_outside_temperature, c.summer_inside_temperature, c.summer_wind_speed)
    winter = (c.outside_temperature, c.inside_temperature, c.wind_speed)
    outside, inside, wind = np.repeat(np.array([winter, summer]).T, [1, factors.shape[1] + 1], axis=1)
    absorbed = np.zeros((len(section.pane_resistance), len(wind)))
    absorbed[:, _SUN] = c.irradiance * factors[ABSORPTANCES]
    cases = iso15099.Cases(outside - ABSOLUTE_ZERO, inside - ABSOLUTE_ZERO, wind, absorbed)
    balance = iso15099.solve(section, cases, either_direction=not window_compatible)

    flux, faces = balance.room_flux, balance.faces + ABSOLUTE_ZERO
    secondary = np.where(absorbed[:, _SUN].any(axis=0), flux[_SUN] - flux[_SHADE], 0) / c.irradiance
    return Heat(
        u_value=float(flux[_WINTER] / (c.outside_temperature - c.inside_temperature)),
        shgc=factors[TRANSMITTANCE] + secondary,
        u_conditions=_described(*winter) if own else "NFRC winter",
        shgc_conditions=f"{_described(*summer)}, sun {c.irradiance:g} W/m²" if own else "NFRC summer",
        outside=c.outside_temperature,
        inside=c.inside_temperature,
        faces=faces[:, _WINTER],
        checks=[Check("heat balance of every face", balance.residual, _BALANCE_LIMIT)],
        sunlit_faces=faces[:, _SUN.start],
        highest_rayleigh=balance.gap_rayleigh.max(axis=1),
    )


def by_en673(section: Section, factors: np.ndarray) -> Heat:
    """`factors` must be weighted as EN 410 asks."""
    estimate = en673.estimate(section)
    return Heat(
        u_value=estimate.u_value,
        shgc=factors[TRANSMITTANCE] + estimate.inward_fractions() @ factors[ABSORPTANCES],
        u_conditions="EN 673 estimate",
        shgc_conditions="EN 410 estimate",
        outside=EN_OUTSIDE,
        inside=EN_INSIDE,
        faces=EN_OUTSIDE + (EN_INSIDE - EN_OUTSIDE) * estimate.face_positions,
        checks=[Check("heat balance of the gaps, after EN 673", estimate.residual, _SHARE_LIMIT)],
    )


def _described(outside: float, inside: float, wind_speed: float) -> str:
    return f"{outside:g} °C outside, {inside:g} °C inside, wind {wind_speed:g} m/s"
