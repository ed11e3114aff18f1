"""The wall temperature at which a body's best estimate is a given flux. Temperatures are in kelvins.

The rough fluxes of `flux_steps` find the first crossing, and full solutions correct it by secants. Fluxes are handled
as the logarithms of their sizes. A liquid that stiffens at the wall follows the curve of `stiff_liquid` instead.
"""

import math
from typing import NamedTuple

import scipy

from calculators.errors import CalculationError, InputError
from calculators.messages import KindByName, quantity, say
from calculators.physics.convection import limits
from calculators.physics.convection.best_estimate import Body, Estimate
from calculators.physics.convection.flux_steps import USUAL_SLOPE, Steps
from calculators.physics.convection.stiff_liquid import FluxCurve, is_stiff
from calculators.physics.fluids.base import celsius

TOLERANCE = 1e-5
"""Of the flux. The solution's own error is about as large."""
_ROUGH_MARGIN = 2  # times; the rough flux is never this much too high
_TABLE_STEP = 2e-4  # by which the flux may leap over its target, where the property table gains a row
_USUAL_SOLVES, _MOST_SOLVES = 5, 30
_AROUND_TOP = 0.05  # of the furthest wall's difference
_FLUX = KindByName("heat_flux", "W/m²")


class _Trial(NamedTuple):
    position: float
    miss: float
    found: Estimate


def require_reachable(body: Body, flux: float) -> None:
    """Refuse a flux that needs a refused wall temperature. Only one that comes near that takes any solving."""
    search = _Search(body, flux)
    if search.steps.crossing(math.log(_ROUGH_MARGIN) + search.target) is None:
        search.require_enough()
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
        position = self.steps.crossing(self.target)
        if self._meets_stiff_liquid():
            return self._along_curve(self.target)
        tried: list[_Trial] = []
        while len(tried) < _MOST_SOLVES:
            found = self._enough_at_the_end() if position is None else self._solved(self.steps.wall_at(position))
            tried.append(_Trial(self.steps.position_of(found.plate.wall), self._miss(found), found))
            closest = min(tried, key=lambda trial: abs(trial.miss))
            if abs(closest.miss) <= _tolerance_after(len(tried)):
                break
            position = self._next(tried)
        return closest.found

    def require_enough(self) -> None:
        """Once the steps have met their obstacle: some wall short of it must give the flux."""
        if self._meets_stiff_liquid():
            self._along_curve(math.inf)
        else:
            self._enough_at_the_end()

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

    def _meets_stiff_liquid(self) -> bool:
        return is_stiff(self.steps.layer.at(0), self.steps.layer.at(-1))

    def _along_curve(self, aim: float) -> Estimate:
        """With the target as the aim, the nearest wall that gives it. With an infinite aim, any that gives enough."""
        self.steps.crossing(math.inf)
        tried = [end := self._furthest()]
        if aim > self.target and self._miss(end) >= 0:
            return end
        curve = FluxCurve(self.body, end)
        while len(tried) < _MOST_SOLVES:
            wall, expected = curve.nearest(math.exp(aim))
            best = max(tried, key=self._miss)
            if math.log(expected) < self.target and expected < (1 + _TABLE_STEP) * abs(best.heat_flux):
                found = self._enough(self._highest_near(best, end), end)
            else:
                found = self._solved(wall)
            tolerance = _tolerance_after(len(tried))
            if -tolerance <= self._miss(found) <= aim - self.target + tolerance:
                return found
            tried.append(found)
            curve.correct(found)
        return min(tried, key=lambda found: abs(self._miss(found)))

    def _highest_near(self, best: Estimate, end: Estimate) -> Estimate:
        """The curve's maximum may be a little off, and a refusal must not be."""
        tried, width = [best], _AROUND_TOP * abs(end.wall - self.body.bulk)

        def shortfall(wall: float) -> float:
            tried.append(self._solved(wall))
            return -self._miss(tried[-1])

        coldest, warmest = sorted((end.wall, self.body.bulk))
        bounds = max(best.wall - width, coldest), min(best.wall + width, warmest)
        scipy.optimize.minimize_scalar(shortfall, bounds=bounds, options={"xatol": width / 50})
        return max(tried, key=self._miss)

    def _enough_at_the_end(self) -> Estimate:
        end = self._furthest()
        return self._enough(end, end)

    def _enough(self, best: Estimate, end: Estimate) -> Estimate:
        if self._miss(best) < -TOLERANCE:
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

    def _miss(self, found: Estimate) -> float:
        return math.log(abs(found.heat_flux)) - self.target


def _tolerance_after(solves: int) -> float:
    return TOLERANCE if solves < _USUAL_SOLVES else _TABLE_STEP


def _rounded_inwards(flux: float) -> float:
    """To four digits, so that the figure quoted is itself possible, even when it is rounded again in other units."""
    unit = 10.0 ** (math.floor(math.log10(abs(flux))) - 3)
    return math.trunc((1 - 5e-4) * flux / unit) * unit
