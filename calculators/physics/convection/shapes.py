"""Mean Nusselt numbers of whole bodies, on a plate's height or on the diameter.

The laminar ones start from N, that of a plate as high as that length, and allow for the curvature and for the
conduction that remains in a thick layer. The turbulent ones were fitted to ordinary fluids.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from calculators.physics.convection.turbulence import churchill_chu

ShapeName = Literal["vertical plate", "horizontal cylinder", "sphere"]

TURBULENT_RAYLEIGH = 1e10


@dataclass(frozen=True)
class Shape:
    laminar: Callable[[float], float]
    """From N."""
    turbulent: Callable[[float, float], float]
    """From Ra and Pr."""
    last_laminar_rayleigh: float
    fitted_rayleigh: tuple[float, float]

    def turbulent_share(self, rayleigh: float) -> float:
        """w = ln(Ra/Ra0)/ln(1e10/Ra0), held between 0 and 1."""
        onset = self.last_laminar_rayleigh
        return min(math.log(max(rayleigh / onset, 1)) / math.log(TURBULENT_RAYLEIGH / onset), 1.0)

    def nusselt(self, plate_nusselt: float, rayleigh: float, prandtl: float) -> float:
        """Nl^(1−w) Nt^w."""
        share = self.turbulent_share(rayleigh)
        return float(self.laminar(plate_nusselt) ** (1 - share) * self.turbulent(rayleigh, prandtl) ** share)


def laminar_plate(plate_nusselt: float) -> float:
    """Nu = 0.68 + N (Churchill and Chu 1975)."""
    return 0.68 + plate_nusselt


def laminar_cylinder(plate_nusselt: float) -> float:
    """Nu = 2/ln(1 + 2/(0.772 N)) (Kuehn and Goldstein 1976)."""
    return 2 / math.log1p(2 / (0.772 * plate_nusselt)) if plate_nusselt else 0.0


def laminar_sphere(plate_nusselt: float) -> float:
    """Nu = 2 + 0.878 N (Churchill)."""
    return 2 + 0.878 * plate_nusselt


def turbulent_cylinder(rayleigh: float, prandtl: float) -> float:
    """Nu = (0.60 + 0.387 Ra^(1/6) / (1 + (0.559/Pr)^(9/16))^(8/27))² (Churchill and Chu 1975)."""
    return float((0.6 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.559 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2)


def turbulent_sphere(rayleigh: float, prandtl: float) -> float:
    """Nu = 2 + 0.589 (Ra/F)^(1/4) (1 + 7.44e-8 Ra/F)^(1/12), with F = (1 + (0.469/Pr)^(9/16))^(16/9) (Churchill)."""
    reduced = rayleigh / (1 + (0.469 / prandtl) ** (9 / 16)) ** (16 / 9)
    return float(2 + 0.589 * reduced**0.25 * (1 + 7.44e-8 * reduced) ** (1 / 12))


SHAPES: Mapping[ShapeName, Shape] = {
    "vertical plate": Shape(laminar_plate, churchill_chu, 1e9, (0.1, 1e12)),
    "horizontal cylinder": Shape(laminar_cylinder, turbulent_cylinder, 1e7, (1e-5, 1e12)),
    "sphere": Shape(laminar_sphere, turbulent_sphere, 1e7, (0.0, 1e13)),
}
