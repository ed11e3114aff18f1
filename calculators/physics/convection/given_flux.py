"""The wall temperature at which a body's best estimate is a given flux. Temperatures are in kelvins.

The rough fluxes of `flux_steps` find the first crossing, and full solutions correct it by secants. Fluxes are handled
as the logarithms of their sizes.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from calculators.errors import CalculationError, InputError
from calculators.messages import KindByName, quantity, say
from calculators.physics.convection import limits
from calculators.physics.convection.best_estimate import Body, Estimate
from calculators.physics.convection.flux_steps import USUAL_SLOPE, Steps
from calculators.physics.fluids.base import celsius

TOLERANCE = 1e-5
"""Of the flux. The solution's own error is about as large."""
_ROUGH_MARGIN = 2  # times; the rough flux is never this much too high
_TABLE_STEP = 2e-4  # by which the flux may leap over its target, where the property table gains a row
_USUAL_SOLVES, _MOST_SOLVES = 5, 30
_STIFF = 30  # times the bulk's viscosity
_SCAN_POINTS = 8
_FLUX = KindByName("heat_flux", "W/m²")


class _Trial(NamedTuple):
    position: float
    miss: float
    found: Estimate


def require_reachable(body: Body, flux: float) -> None:
    """Refuse a flux that needs a refused wall temperature. Only one that comes near that takes any solving."""
    search = _Search(body, flux)
    if search.steps.crossing(math.log(_ROUGH_MARGIN) + search.target) is None:
        search.enough_or_refusal()
    if (position := search.steps.crossing(search.target)) is not None and position < search.steps.positions[0]:
        search.require_some_flow(search.steps.wall_at(position))


def solve(body: Body, flux: float) -> Estimate:
    """`flux` is positive into the fluid. The caller checks how closely it was met."""
    return _Search(body, flux).root()


class _Search:
    def __init__(self, body: Body, flux: float) -> None:
        limits.require_in_range(body.fluid, {"bulk_temperature": body.bulk})
        self.body, self.target, self.steps = body, math.log(abs(flux)), Steps(body, heated=flux > 0)

    def root(self) -> Estimate:
        tried: list[_Trial] = []
        position = self.steps.crossing(self.target)
        while len(tried) < _MOST_SOLVES:
            found = self.enough_or_refusal() if position is None else self._solved(self.steps.wall_at(position))
            tried.append(_Trial(self.steps.position_of(found.plate.wall), self._miss(found), found))
            closest = min(tried, key=lambda trial: abs(trial.miss))
            if abs(closest.miss) <= (TOLERANCE if len(tried) < _USUAL_SOLVES else _TABLE_STEP):
                return closest.found
            position = self._next(tried)
        return closest.found

    def enough_or_refusal(self) -> Estimate:
        """Once the steps have met their obstacle: a wall short of it whose flux meets the target."""
        best = end = self._furthest()
        if self._is_short(end) and end.plate.wall.viscosity > _STIFF * end.plate.bulk.viscosity:
            best = self._highest(end)
        if self._is_short(best):
            message = say(
                "The largest possible flux is {flux}, with the wall at {wall}. The wall can go no further than {end}. "
                "{obstacle}",
                flux=quantity(_rounded_inwards(best.heat_flux), _FLUX),
                wall=celsius(best.wall),
                end="that" if best is end else celsius(end.wall),
                obstacle=self.steps.obstacle,
            )
            raise InputError(message, "heat_flux")
        return best

    def require_some_flow(self, wall: float) -> None:
        try:
            limits.require_solvable(self.body.fluid, wall, self.body.bulk)
        except InputError as error:
            raise InputError("This flux is too small. " + error.problems[0].message, "heat_flux") from None

    def _next(self, tried: list[_Trial]) -> float | None:
        """By the secant, or at first by the rough slope; within the first bracket. None past the obstacle."""
        before, last = tried[max(len(tried) - 2, 0)], tried[-1]
        apart = last.position - before.position
        slope = (last.miss - before.miss) / apart if apart else self.steps.slope_at(last.position)
        position = last.position - min(max(last.miss / (slope if slope > 0 else USUAL_SLOPE), -1), 1)
        high = min((trial.position for trial in tried if trial.miss > 0), default=math.inf)
        low = max((trial.position for trial in tried if trial.position < high), default=high - 2)
        if not low < position < high:
            position = (low + high) / 2
        return position if self.steps.reaches(position) else None

    def _highest(self, end: Estimate) -> Estimate:
        """A liquid may stiffen so much at a cold wall that its flux has a maximum before the end."""
        walls = np.linspace((self.body.bulk + end.wall) / 2, end.wall, _SCAN_POINTS).tolist()
        scan = [*map(self._solved, walls[:-1]), end]
        best = int(np.argmax([self._miss(found) for found in scan]))
        if self._is_short(scan[best]):
            around = walls[max(best - 1, 0) : best + 2]
            options = {"xatol": abs(walls[1] - walls[0]) / 20}
            top = minimize_scalar(
                lambda wall: -self._miss(self._solved(wall)), bounds=(min(around), max(around)), options=options
            )
            scan.append(self._solved(float(top.x)))
        return max(scan, key=self._miss)

    def _furthest(self) -> Estimate:
        """The solver may meet a state that the steps passed over, which then is the obstacle."""
        while self.steps.positions:
            try:
                return self.body.estimate(float(self.steps.layer.temperature[-1]))
            except CalculationError as error:
                self.steps.retreat(error.problems[0].message if isinstance(error, InputError) else str(error))
        raise InputError("No flux of this sign is possible here. " + self.steps.obstacle, "heat_flux")

    def _solved(self, wall: float) -> Estimate:
        self.require_some_flow(wall)
        return self.body.estimate(wall)

    def _is_short(self, found: Estimate) -> bool:
        return self._miss(found) < -TOLERANCE

    def _miss(self, found: Estimate) -> float:
        return math.log(abs(found.heat_flux)) - self.target


def _rounded_inwards(flux: float) -> float:
    """To four digits, so that the figure quoted is itself possible, even when it is rounded again in other units."""
    unit = 10.0 ** (math.floor(math.log10(abs(flux))) - 3)
    return math.trunc((1 - 5e-4) * flux / unit) * unit
