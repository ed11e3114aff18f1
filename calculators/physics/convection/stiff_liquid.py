"""A given flux at a wall so cold that the liquid stiffens there. Temperatures are in kelvins.

The flux may then pass a maximum as the wall gets colder, fall, and even rise again, so secants could miss the nearest
wall. The rough flux is therefore traced all the way to the coldest wall, and each full solution corrects that curve.
"""

import math

import numpy as np
import scipy

from calculators.physics.convection.best_estimate import Body, Estimate
from calculators.physics.convection.shapes import SHAPES
from calculators.physics.fluids import States

_STIFF = 10  # times the bulk's viscosity; glycols have their maximum from about 30
_STILL_LIQUID = 1.5  # times the bulk's density
_ROUGH_POINTS, _FINE_POINTS = 33, 2001
_TURBULENT_WEIGHT = 0.05  # the rough flux errs in its laminar part, and a little in its averages


def is_stiff(bulk: States, wall: States) -> bool:
    is_liquid = bulk.density < wall.density < _STILL_LIQUID * bulk.density
    return bool(is_liquid and wall.viscosity > _STIFF * bulk.viscosity)


class FluxCurve:
    """The size of the flux against the wall's distance from the bulk's temperature, as far as it is known."""

    def __init__(self, body: Body, end: Estimate) -> None:
        """`end` is at the furthest wall."""
        self._bulk, self._furthest = body.bulk, end.wall
        layer = body.fluid.states(np.linspace(body.bulk, end.wall, _ROUGH_POINTS))
        layers = [layer.at(slice(count)) for count in range(2, _ROUGH_POINTS + 1)]
        shares = [SHAPES[body.shape].turbulent_share(body.means(each).rayleigh) for each in layers]
        parts = np.linspace(0, 1, _ROUGH_POINTS)
        self._rough = scipy.interpolate.PchipInterpolator(parts, [0, *(abs(body.rough_flux(each)) for each in layers)])
        self._weight = scipy.interpolate.PchipInterpolator(parts, 1 + _TURBULENT_WEIGHT - np.array([0, *shares]))
        self._corrections = {0.0: 0.0}
        self.correct(end)

    def correct(self, found: Estimate) -> None:
        part = (found.wall - self._bulk) / (self._furthest - self._bulk)
        self._corrections[part] = math.log(abs(found.heat_flux) / self._rough(part)) / float(self._weight(part))

    def nearest(self, flux: float) -> tuple[float, float]:
        """The first wall at which the curve reaches this size of flux, or else that of its maximum; and the flux."""
        known, corrections = np.array(sorted(self._corrections.items())).T
        parts = np.union1d(np.linspace(0, 1, _FINE_POINTS), known)
        correction = scipy.interpolate.PchipInterpolator(known, corrections)
        fluxes = self._rough(parts) * np.exp(self._weight(parts) * correction(parts))
        flux = min(flux, float(fluxes.max()))
        first = int(np.argmax(fluxes >= flux))
        part = np.interp(flux, fluxes[first - 1 : first + 1], parts[first - 1 : first + 1])
        return float(np.interp(part, [0, 1], [self._bulk, self._furthest])), flux
