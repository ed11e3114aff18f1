"""The best estimate against the wall's temperature, around the case."""

from contextlib import suppress
from typing import Any

import numpy as np

from calculators.charts import Axis, Chart, Marker, Series
from calculators.errors import CalculationError
from calculators.messages import say
from calculators.physics.convection import given_flux, limits, reach
from calculators.physics.convection.best_estimate import Body
from calculators.quantities import ABSOLUTE_ZERO, HEAT_FLUX, TEMPERATURE, TEXT
from calculators.result import Column, Result, Table

_EVEN_POINTS = 15
_AROUND_PEAK = np.array([-0.3, -0.1, 0, 0.1, 0.3])  # of the even spacing; the curve bends sharply there
_NEAR_PEAK = 0.1  # of its temperature; a peak this near the case is shown too
_PAST_PEAK = 0.25  # of its distance from the bulk


def add_flux_chart(result: Result, body: Body, *, flux_given: bool) -> None:
    """Every point is solved as a case would be."""
    values: dict[str, Any] = result.values
    wall, flux = values["wall_temperature"] - ABSOLUTE_ZERO, values["best_heat_flux"]
    peak, percent = body.fluid.pseudocritical_temperature, values["best_uncertainty"]
    factors = {
        f"Coefficient {percent} % higher": 1 + percent / 100,
        f"Coefficient {percent} % lower": 1 - percent / 100,
    }
    ends = [_wall_for(body, flux / factor) for factor in factors.values()] if flux_given else []
    points = {body.bulk: 0.0, wall: flux}
    for each in _walls(body, wall, peak, [end for end in ends if end]):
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
    for number, (label, factor) in enumerate(factors.items()):
        name = f"flux_bound_{number}"
        result.tables[name] = Table(label, _columns(walls, factor * fluxes), chart_only=True)
        series.append(Series(name, "wall_temperature", "best_heat_flux", label=label, dashed=True))
    if ends:
        result.tables["wall_range"] = _wall_range(list(factors), ends, wall)
    if ends and all(ends):
        across = np.sort(np.array(ends))
        result.tables["wall_span"] = Table("The wall's range", _columns(across, np.full(2, flux)), chart_only=True)
        low, high = ((end + ABSOLUTE_ZERO, TEMPERATURE) for end in across.tolist())
        label = say("At this flux, {low:.4g} to {high:.4g}", low=low, high=high)
        series.append(Series("wall_span", "wall_temperature", "best_heat_flux", label=label))
    is_shown = peak is not None and walls[0] <= peak <= walls[-1]
    markers = [Marker("x", peak + ABSOLUTE_ZERO, "Pseudo-critical point")] if peak and is_shown else []
    axes = Axis("Wall temperature", TEMPERATURE), Axis("Mean heat flux", HEAT_FLUX)
    result.charts.insert(0, Chart("flux_curve", "Heat flux against wall temperature", *axes, series, markers))


def _wall_for(body: Body, flux: float) -> float | None:
    try:
        return given_flux.solve(body, flux).wall
    except CalculationError:
        return None


def _wall_range(labels: list[str], ends: list[float | None], wall: float) -> Table:
    """Solved, not scaled: past the peak the coefficient falls as the wall gets hotter, which widens the range."""
    walls = [None if each is None else each + ABSOLUTE_ZERO for each in (ends[0], wall, ends[1])]
    columns = [
        Column("case", "With the", TEXT, [labels[0], "Best estimate", labels[1]]),
        Column("wall_temperature", "Wall temperature", TEMPERATURE, walls),
    ]
    note = "" if all(ends) else "An empty cell lies beyond the method: the fluid may boil, freeze or leave its range."
    return Table("How sure the wall's temperature is", columns, note=note, place="main")


def _walls(body: Body, wall: float, peak: float | None, shown: list[float]) -> list[float]:
    """From the bulk to twice the case's difference, to `shown` and past a near peak, as far as cases are accepted."""
    bulk, wanted = body.bulk, [2 * wall - body.bulk, *shown]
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
