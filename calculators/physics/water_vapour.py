"""Saturation, which records and readers need too. Like the constants, it belongs to no package that plugins declare."""

import numpy as np
from numpy.typing import ArrayLike

CRITICAL_HUMIDITY = 0.8
"""The share of saturation at which mould may grow on a surface."""


def saturation_pressure(temperature: ArrayLike) -> np.ndarray:
    """In Pa, at θ in °C, by ISO 13788: over water from 0 °C, and over ice below.

    610.5·exp(17.269·θ/(237.3 + θ)), and below 0 °C 610.5·exp(21.875·θ/(265.5 + θ)).
    """
    theta = np.asarray(temperature, dtype=float)
    over_ice = theta < 0
    return 610.5 * np.exp(np.where(over_ice, 21.875, 17.269) * theta / (np.where(over_ice, 265.5, 237.3) + theta))


def dew_point(vapour_pressure: ArrayLike) -> np.ndarray:
    """The inverse of `saturation_pressure`, and so the frost point below 0 °C. Dry air gives about -260 °C."""
    exponent = np.log(np.maximum(vapour_pressure, 1e-300) / 610.5)
    over_ice = exponent < 0
    return np.where(over_ice, 265.5, 237.3) * exponent / (np.where(over_ice, 21.875, 17.269) - exponent)
