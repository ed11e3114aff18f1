"""The dynamic thermal characteristics of ISO 13786: the response to one sinusoid, surface resistances included.

With Y the transfer functions at ω = 2π/day: admittance = |Y_face| and periodic transmittance = |Y_cross|, in W/(m²·K);
areal heat capacity = |Y_face − Y_cross|/ω, in J/(m²·K).
"""

import sys

import numpy as np

from calculators.physics.conduction.stack import Stack
from calculators.physics.conduction.transmission import transfer_functions
from calculators.physics.constants import DAY, HOUR

_OMEGA = 2 * np.pi / DAY
_ROUNDED_PHASE = 1e-12  # radians; a lead so small is no lag of a whole period


def daily_response(stack: Stack) -> np.ndarray:
    """Shape (3, walls): the transfer functions for given temperatures, at a period of one day."""
    return transfer_functions(stack, "temperature", np.array([1j * _OMEGA]))


def characteristics(stack: Stack, daily: np.ndarray) -> dict[str, np.ndarray]:
    """From the `daily_response`, each of shape (walls,). Times are in hours; the time shift is a lag within one day."""
    outside, cross, inside = np.abs(daily)
    outside_lead, cross_lead, inside_lead = np.angle(daily)
    outside_capacity, inside_capacity = np.abs(daily[::2] - daily[1]) / _OMEGA
    lag = np.where(cross_lead > _ROUNDED_PHASE, 2 * np.pi - cross_lead, np.abs(cross_lead))
    return {
        "periodic_transmittance": cross,
        "decrement_factor": cross / stack.u_value,
        # Through hundreds of metres the wave underflows, and its phase with it.
        "time_shift": np.where(cross > sys.float_info.min, lag / _OMEGA / HOUR, np.nan),
        "inside_admittance": inside,
        "inside_admittance_lead": inside_lead / _OMEGA / HOUR,
        "outside_admittance": outside,
        "outside_admittance_lead": outside_lead / _OMEGA / HOUR,
        "inside_heat_capacity": inside_capacity,
        "outside_heat_capacity": outside_capacity,
    }


def penetration_depth(diffusivity: float, period: float = DAY) -> float:
    """The depth at which a material has damped a temperature wave by the factor e."""
    return (diffusivity * period / np.pi) ** 0.5
