"""The sky's long-wave radiation, for a climate whose file has only its clouds."""

import numpy as np

from calculators.physics.constants import ABSOLUTE_ZERO
from calculators.physics.water_vapour import dew_point
from calculators.records.climate import HIGHEST_SKY_INFRARED

_STEFAN_BOLTZMANN = 5.670374419e-8


def sky_infrared(air_temperature: np.ndarray, vapour_pressure: np.ndarray, tenths: np.ndarray) -> np.ndarray:
    """In W/m², by Clark and Allen's emissivity with Walton's factor for N tenths of opaque cloud, as in EPW files:

    ε = (0.787 + 0.764 ln(dew point / 273 K)) · (1 + 0.0224 N − 0.0035 N² + 0.00028 N³)
    """
    clear = 0.787 + 0.764 * np.log((np.minimum(dew_point(vapour_pressure), air_temperature) - ABSOLUTE_ZERO) / 273)
    emissivity = clear * (1 + 0.0224 * tenths - 0.0035 * tenths**2 + 0.00028 * tenths**3)
    return np.clip(emissivity * black_body(air_temperature), 0, HIGHEST_SKY_INFRARED).round(1)


def black_body(temperature: np.ndarray) -> np.ndarray:
    return _STEFAN_BOLTZMANN * (temperature - ABSOLUTE_ZERO) ** 4
