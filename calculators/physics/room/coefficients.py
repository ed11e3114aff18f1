"""How faces exchange heat with their surroundings, in W/(m²·K)."""

import numpy as np

from calculators.physics.room.weather import STEFAN_BOLTZMANN

SHELTERED_CONVECTION = 0.8

_STEEPEST_FLAT = 45.0  # degrees
_STILL_AIR = 2.0
_ROUGHNESS = 1.67
_SETTLED = 1e-10
_MOST_ITERATIONS = 500
_LARGEST_SHARE = 0.999  # of what the radiant node sees; only a face that cannot be enclosed reaches it


def is_flat(tilt: float) -> bool:
    return tilt < _STEEPEST_FLAT


def outside_convection(wind_speed: np.ndarray, flat: bool, rough: bool) -> np.ndarray:
    """√(2² + (3.3 vⁿ)²) for a smooth face in the local wind, after DOE-2. Roughness raises the wind's part."""
    forced = 3.3 * wind_speed ** (0.89 if flat else 0.75)
    smooth = np.sqrt(_STILL_AIR**2 + forced**2)
    return _STILL_AIR + _ROUGHNESS * (smooth - _STILL_AIR) if rough else smooth


def sky_share(tilt: np.ndarray) -> np.ndarray:
    """Of an outer face's long-wave exchange. The ground and the sky near the horizon are at the air's temperature."""
    return ((1 + np.cos(np.radians(tilt))) / 2) ** 1.5


def walton_factors(upward: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """c in h = c |ΔT|^⅓: where buoyancy helps, as over a warm floor, and where it does not."""
    return 9.482 / (7.238 - np.abs(upward)), 1.81 / (1.382 + np.abs(upward))


def carroll_radiances(areas: np.ndarray, emissivities: np.ndarray) -> np.ndarray:
    """4σ/(1/F + (1 − ε)/ε) for each face of a zone, where F = 1/(1 − AF/ΣAF) makes up for a face's seeing itself."""
    views = np.ones_like(areas)
    for _ in range(_MOST_ITERATIONS):
        before, views = views, 1 / (1 - np.minimum(areas * views / (areas * views).sum(), _LARGEST_SHARE))
        if np.abs(views - before).max() < _SETTLED:
            break
    return 4 * STEFAN_BOLTZMANN * emissivities / (emissivities / views + 1 - emissivities)
