"""The reference-temperature method: constant properties, taken at Tw − r (Tw − Tb) (Ghajar 1979, 7.3, 7.15, 7.16)."""

from dataclasses import dataclass

import numpy as np
import scipy

from calculators.physics.convection.constant_property import GRADIENTS, GradientSource
from calculators.physics.convection.plate import Plate
from calculators.physics.fluids import FluidModel, States

FILM = 0.5
SPARROW_AND_GREGG = 0.38

_SAME_FLUX = 2e-5  # the full solution's own error
_FRACTION_TOLERANCE = 1e-6
_CLOSEST_TOLERANCE = 1e-2  # of the span searched


@dataclass(frozen=True)
class Match:
    fractions: list[float]
    """Those that give the full solution's flux, the nearest to the film first; else the one that comes closest."""
    exact: bool
    any_serves: bool = False


@dataclass(frozen=True)
class ReferenceMethod:
    model: FluidModel
    plate: Plate
    source: GradientSource = "solution"

    def states(self, fractions: np.ndarray) -> States:
        wall, bulk = self.plate.wall.temperature, self.plate.bulk.temperature
        return self.model.states(np.clip(wall - fractions * (wall - bulk), min(wall, bulk), max(wall, bulk)))

    def coefficients(self, reference: States) -> np.ndarray:
        """The local heat transfer coefficient, for each of the reference states."""
        nusselt = GRADIENTS[self.source](reference.prandtl) * (self.plate.grashof_at(reference) / 4) ** 0.25
        return nusselt * reference.conductivity / self.plate.height

    def error(self, fraction: float) -> float:
        return float(self.coefficients(self.states(np.array([fraction])))[0] / self.plate.coefficient - 1)

    def match(self) -> Match:
        """The solver's table serves as the scan: its points crowd wherever the properties change fast."""
        plate = self.plate
        fractions = np.abs((plate.wall.temperature - plate.layer.temperature[::-1]) / plate.difference)
        errors = self.coefficients(plate.layer)[::-1] / plate.coefficient - 1
        if np.ptp(errors) < _SAME_FLUX:
            exact = abs(errors.mean()) < _SAME_FLUX
            return Match([FILM], exact, any_serves=exact)
        known = dict(zip(fractions.tolist(), errors.tolist(), strict=True))

        def error(fraction: float) -> float:
            if fraction not in known:
                known[fraction] = self.error(fraction)
            return known[fraction]

        if errors.min() > 0 or errors.max() < 0:
            best, sign = int(np.abs(errors).argmin()), np.sign(errors[0])
            if 0 < best < len(errors) - 1:
                low, high = fractions[[best - 1, best + 1]]
                options = {"xatol": _CLOSEST_TOLERANCE * (high - low)}
                scipy.optimize.minimize_scalar(lambda r: sign * error(float(r)), bounds=(low, high), options=options)
        fractions, errors = np.array(sorted(known.items())).T
        crossings = np.flatnonzero((errors[:-1] > 0) != (errors[1:] > 0))
        if not crossings.size:
            return Match([float(fractions[np.abs(errors).argmin()])], exact=False)
        roots = {
            float(
                scipy.optimize.brentq(
                    error, fractions[i], fractions[i + 1], xtol=_FRACTION_TOLERANCE * (fractions[i + 1] - fractions[i])
                )
            )
            for i in crossings
        }
        return Match(sorted(roots, key=lambda root: abs(root - FILM)), exact=True)


def peak_position(plate: Plate, pseudocritical_temperature: float | None) -> float | None:
    """ξ = (TM − Tb)/(Tw − Tb): from 0 to 1 while the peak of the specific heat lies within the layer."""
    if pseudocritical_temperature is None:
        return None
    return float(pseudocritical_temperature - plate.bulk.temperature) / plate.difference
