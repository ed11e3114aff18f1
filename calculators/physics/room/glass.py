"""A glazing unit as a room sees it: two faces without mass, and what becomes of sunlight at each angle.

A pane's absorbed sunlight is divided between the two faces by the pane's place in the unit's resistance.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.glazing import hemisphere, iso15099, thermal
from calculators.physics.glazing.glass import Glass, Ideal
from calculators.physics.glazing.optics import ABSORPTANCES, TRANSMITTANCE, Factors, Panes, mixed
from calculators.physics.glazing.section import Section
from calculators.physics.room.keeping import kept_by_content

PASSED, OUTER, INNER = range(3)
"""Along the first axis of the optics: transmitted, and absorbed at the outer and at the inner face."""
GLASS_SURFACE_RESISTANCES = 0.165
FRAME_SURFACE_RESISTANCES = 0.17

_COLD_AND_WARM = iso15099.Cases(
    np.array([0.0, 20.0]) - ABSOLUTE_ZERO, np.array([20.0, 40.0]) - ABSOLUTE_ZERO, np.full(2, 4.0), np.zeros(0)
)
_CLEAR_PANE = Glass(Ideal(refractive_index=1.52, kl=0.09))  # 3 mm of float glass
_BARE_GLASS = 0.84  # its emissivity
_TRANSMITTED_SHARE = {1: 0.97, 2: 0.9}  # of SHGC, by the number of panes
_INSIDE_RESISTANCE = 0.13


@dataclass(frozen=True, eq=False)
class Glazing:
    from_outside: np.ndarray
    """Shape (3, angles), at `hemisphere.ANGLES`."""
    from_inside: np.ndarray
    """Shape (3,), for diffuse light."""
    conductance: float
    """W/(m²·K) between the faces, when their mean is 0 °C."""
    conductance_slope: float
    """Its rise for each kelvin."""
    outer_emissivity: float
    inner_emissivity: float
    u_value: float
    """For reports: with surface resistances of 0.165 m²·K/W, between 0 and 20 °C."""
    shgc: float


@kept_by_content(64)
def of_panes(glasses: Sequence[Glass], flipped: Sequence[bool], section: Section) -> Glazing:
    """The conductance is linear through its values between 0 and 20 °C, and between 20 and 40 °C."""
    factors, panes = _factors(glasses, flipped), len(glasses)
    balance = iso15099.solve(section, _COLD_AND_WARM._replace(absorbed=np.zeros((panes, 2))))
    faces = balance.faces + ABSOLUTE_ZERO
    conductance, mean = balance.room_flux / (faces[0] - faces[-1]), (faces[0] + faces[-1]) / 2
    slope = (conductance[1] - conductance[0]) / (mean[1] - mean[0])
    places = ((faces[::2, 0] + faces[1::2, 0]) / 2 - faces[0, 0]) / (faces[-1, 0] - faces[0, 0])

    def at_faces(light: np.ndarray) -> np.ndarray:
        return np.array([light[TRANSMITTANCE], (1 - places) @ light[ABSORPTANCES], places @ light[ABSORPTANCES]])

    front = mixed(factors.from_outside)
    return Glazing(
        at_faces(front),
        hemisphere.exact(at_faces(mixed(factors.from_inside))),
        float(conductance[0] - slope * mean[0]),
        float(slope),
        float(section.emissivity[0]),
        float(section.emissivity[-1]),
        u_value=float(1 / (1 / conductance[0] + GLASS_SURFACE_RESISTANCES)),
        shgc=float(thermal.by_en673(section, front[:, :1]).shgc[0]),
    )


@lru_cache(maxsize=64)
def of_data_sheet(u_value: float, shgc: float) -> Glazing:
    """Most of SHGC is transmitted, with clear glass's angular shape. The rest is absorbed at the inner face."""
    panes = 1 if u_value > thermal.LEAST_SINGLE_U_VALUE else 2
    passed = _TRANSMITTED_SHARE[panes] * shgc
    absorbed = min((shgc - passed) / (1 - _INSIDE_RESISTANCE * u_value), 1 - passed)
    optics = np.outer([passed, 0, absorbed], _clear_shape(panes))
    conductance = 1 / (1 / u_value - GLASS_SURFACE_RESISTANCES)
    return Glazing(optics, hemisphere.exact(optics), conductance, 0.0, _BARE_GLASS, _BARE_GLASS, u_value, shgc)


@kept_by_content(32)
def _factors(glasses: Sequence[Glass], flipped: Sequence[bool]) -> Factors:
    return Panes(glasses, flipped).in_sunlight().factors(hemisphere.ANGLES)


@cache
def _clear_shape(panes: int) -> np.ndarray:
    curve = mixed(_factors([_CLEAR_PANE] * panes, ()).from_outside)[TRANSMITTANCE]
    return curve / curve[0]
