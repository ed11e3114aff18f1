"""The best estimate against the wall's temperature, around the case."""

from contextlib import suppress

import numpy as np

from calculators.charts import Axis, Chart, Marker, Series
from calculators.errors import CalculationError
from calculators.physics.convection import limits, reach
from calculators.physics.convection.best_estimate import Body
from calculators.quantities import ABSOLUTE_ZERO, HEAT_FLUX, TEMPERATURE
from calculators.result import Column, Result, Table

_EVEN_POINTS = 15
_AROUND_PEAK = np.array([-0.3, -0.1, 0, 0.1, 0.3])  # of the even spacing; the curve bends sharply there
_NEAR_PEAK = 0.1  # of its temperature; a peak this near the case is shown too
_PAST_PEAK = 0.25  # of its distance from the bulk


def add_flux_chart(result: Result, body: Body, wall: float, flux: float) -> None:
    """`wall`, in kelvins, and `flux` are the case's. Every point is solved as a case would be."""
    peak = body.fluid.pseudocritical_temperature
    points = {body.bulk: 0.0, wall: flux}
    for each in _walls(body, wall, peak):
        with suppress(CalculationError):  # the line passes over a point that has no answer
            limits.require_solvable(body.fluid, each, body.bulk)
            points[each] = body.heat_flux(each)
    walls, fluxes = np.array(sorted(points.items())).T
    note = "The fluid, its bulk temperature and the shape stay as given."
    result.tables["flux_curve"] = Table(
        "Mean heat flux at other wall temperatures", _columns(walls, fluxes), note=note, place="appendix"
    )
    result.tables["this_case"] = Table("This case", _columns(np.array([wall]), np.array([flux])), chart_only=True)
    series = [
        Series("flux_curve", "wall_temperature", "best_heat_flux", label="Best estimate"),
        Series("this_case", "wall_temperature", "best_heat_flux", "points", "This case"),
    ]
    is_shown = peak is not None and walls[0] <= peak <= walls[-1]
    markers = [Marker("x", peak + ABSOLUTE_ZERO, "Pseudo-critical point")] if peak and is_shown else []
    axes = Axis("Wall temperature", TEMPERATURE), Axis("Mean heat flux", HEAT_FLUX)
    result.charts.insert(0, Chart("flux_curve", "Heat flux against wall temperature", *axes, series, markers))


def _walls(body: Body, wall: float, peak: float | None) -> list[float]:
    """From the bulk to twice the case's difference and past a near peak, as far as cases are accepted."""
    bulk, wanted = body.bulk, [2 * wall - body.bulk]
    if peak is not None and min(abs(peak - wall), abs(peak - bulk)) <= _NEAR_PEAK * peak:
        wanted.append(peak + _PAST_PEAK * (peak - bulk))
    ends = [bulk, *(reach.towards(body.fluid, bulk, each).wall for each in wanted)]
    walls, spacing = np.linspace(min(ends), max(ends), _EVEN_POINTS, retstep=True)
    if peak is not None and walls[0] < peak < walls[-1]:
        walls = np.append(walls, np.clip(peak + spacing * _AROUND_PEAK, walls[0], walls[-1]))
    # Rounding must not decide whether a point beside the case is listed: the run would not verify elsewhere.
    return [each for each in walls.tolist() if min(abs(each - wall), abs(each - bulk)) > spacing / 20]


def _columns(walls: np.ndarray, fluxes: np.ndarray) -> list[Column]:
    return [
        Column("wall_temperature", "Wall temperature", TEMPERATURE, walls + ABSOLUTE_ZERO),
        Column("best_heat_flux", "Mean heat flux", HEAT_FLUX, fluxes),
    ]
