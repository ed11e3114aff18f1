"""The properties between bulk and wall, in the form that the similarity equations take. The solver calls no model.

H is the enthalpy, from 0 in the bulk to 1 at the wall. C = ρμ/(ρμ)w, a = Pr/C, and B = (ρb/ρ − 1)/(ρb/ρw − 1).
Kirchhoff's variable φ = ∫dH/a / I runs from 0 to 1 too, and stays smooth across the layer however sharp the peak of
the specific heat.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from calculators.errors import CalculationError
from calculators.physics.fluids import FluidModel, States
from calculators.physics.fluids.base import celsius

TOLERANCE = 1e-5
"""Of a spline's error in an interval, times the interval's share of the enthalpy."""
_FIRST_POINTS = 9
_WIDEST = 0.1  # share of the enthalpy; this finds the peak however narrow it is in temperature
_MOST_POINTS = 50_000
_NARROWEST = 1e-9  # K
_SCATTER = 1e-6  # of B: the noise in a model's density
_EIGHTHS = np.arange(8) / 8


@dataclass(frozen=True)
class Coefficients:
    """All that the similarity equations know of a fluid."""

    curves: "scipy.interpolate.PPoly"
    """H, 1/C, B and θ against φ, continued as straight lines outside 0 to 1."""
    integral: float
    """I = ∫dH/a."""
    mean_prandtl: float
    """The geometric mean over H."""
    temperature_error: float = 0.0
    """How far ∫dH/cp misses the temperature difference, which tests the table against the fluid model."""

    @classmethod
    def constant(cls, prandtl: float) -> Self:
        values = np.array([[0.0, 1, 0, 0], [1, 1, 1, 1]])
        slopes = np.array([[1.0, 0, 1, 1]] * 2)
        return cls(_hermite(np.array([0.0, 1.0]), values, slopes), 1 / prandtl, prandtl)


def tabulate(model: FluidModel, wall: float, bulk: float, tolerance: float = TOLERANCE) -> tuple[States, Coefficients]:
    """The states from bulk to wall, as close together as the tolerance demands, and the curves through them."""
    rows = np.array(model.states(_first_temperatures(model, wall, bulk)))
    enthalpy, columns = _scaled(States(*rows), States(*rows))
    open_intervals = np.arange(rows.shape[1] - 1)
    while open_intervals.size:
        _require_rising(enthalpy, rows[0], "enthalpy")
        left, right = open_intervals, open_intervals + 1
        middles = model.states((rows[0, left] + rows[0, right]) / 2)
        new_enthalpy, new_columns = _scaled(middles, States(*rows))
        errors = np.abs(_spline(enthalpy, columns)(new_enthalpy) - new_columns).max(axis=1)
        widths = enthalpy[right] - enthalpy[left]
        coarse = (errors * widths > tolerance) | (widths > _WIDEST)
        stuck = coarse & (np.abs(rows[0, right] - rows[0, left]) < _NARROWEST)
        if stuck.any() or len(enthalpy) > _MOST_POINTS:
            where = celsius(middles.temperature[stuck.argmax()])
            raise CalculationError(
                "The fluid's properties jump or scatter near " + where + ", and cannot be tabulated."
            )

        rows = np.insert(rows, right, middles, axis=1)
        enthalpy, columns = np.insert(enthalpy, right, new_enthalpy), np.insert(columns, right, new_columns, axis=0)
        first_halves = (left + np.arange(len(left)))[coarse]
        open_intervals = np.column_stack([first_halves, first_halves + 1]).ravel()

    _require_rising(enthalpy, rows[0], "enthalpy")
    _require_rising(columns[:, 2], rows[0], "density", _SCATTER)
    return States(*rows), _against_kirchhoff(enthalpy, _spline(enthalpy, columns))


def _first_temperatures(model: FluidModel, wall: float, bulk: float) -> np.ndarray:
    low, high = sorted((wall, bulk))
    margin = (high - low) * 1e-6
    even, knots = np.linspace(low, high, _FIRST_POINTS), np.asarray(model.knots(low + margin, high - margin))
    if knots.size:
        even = even[np.abs(even[:, None] - knots).min(axis=1) >= margin]
    temperatures = np.unique(np.r_[low, even, knots, high])
    return temperatures if bulk < wall else temperatures[::-1]


def _scaled(states: States, layer: States) -> tuple[np.ndarray, np.ndarray]:
    """H, and the columns ln C, ln a, B and ln dθ/dH."""
    bulk, wall = layer.at(0), layer.at(-1)
    rise = wall.enthalpy - bulk.enthalpy
    enthalpy = (states.enthalpy - bulk.enthalpy) / rise
    chapman = states.density * states.viscosity / (wall.density * wall.viscosity)
    swelling = bulk.density / wall.density - 1
    buoyancy = (bulk.density / states.density - 1) / swelling if swelling else enthalpy
    warming = rise / (wall.temperature - bulk.temperature) / states.specific_heat
    return enthalpy, np.column_stack([np.log(chapman), np.log(states.prandtl / chapman), buoyancy, np.log(warming)])


def _spline(enthalpy: np.ndarray, columns: np.ndarray) -> "scipy.interpolate.BSpline":
    # The same curve as CubicSpline's, at a fraction of the cost.
    return scipy.interpolate.make_interp_spline(enthalpy, columns, check_finite=False)


def _require_rising(values: np.ndarray, temperatures: np.ndarray, what: str, scatter: float = 0.0) -> None:
    if not (rising := np.diff(values) > -scatter).all():
        raise CalculationError(
            f"The fluid's {what} is not monotonic near "
            + celsius(temperatures[rising.argmin()])
            + ". Keep the wall and "
            "bulk temperatures on one side of it; if they are almost equal, move them further apart."
        )


def _against_kirchhoff(nodes: np.ndarray, spline: "scipy.interpolate.BSpline") -> Coefficients:
    """Simpson's rule over the quarters of each interval."""
    fine = np.append((nodes[:-1, None] + np.diff(nodes)[:, None] * _EIGHTHS).ravel(), 1.0)
    log_chapman, log_a, buoyancy, log_warming = spline(fine).T
    enthalpy = fine[::2]

    def integral(values: np.ndarray) -> np.ndarray:
        return np.append(0.0, np.cumsum(np.diff(enthalpy) * (values[:-1:2] + 4 * values[1::2] + values[2::2]) / 6))

    inverse_a, warming = np.exp(-log_a), np.exp(log_warming)
    kirchhoff, theta = integral(inverse_a), integral(warming)
    inverse_chapman, by_enthalpy = np.exp(-log_chapman[::2]), spline(enthalpy, 1)
    values = np.column_stack([enthalpy, inverse_chapman, buoyancy[::2], theta / theta[-1]])
    slopes = np.column_stack(
        [np.ones_like(enthalpy), -inverse_chapman * by_enthalpy[:, 0], by_enthalpy[:, 2], warming[::2] / theta[-1]]
    )
    phi = kirchhoff / kirchhoff[-1]
    if not (np.diff(phi) > 0).all():
        raise CalculationError("The fluid's properties change too abruptly between these temperatures to be tabulated.")
    curves = _hermite(phi, values, slopes * (kirchhoff[-1] / inverse_a[::2])[:, None])
    mean_prandtl = np.exp(integral(log_a + log_chapman)[-1])
    return Coefficients(curves, float(kirchhoff[-1]), float(mean_prandtl), float(theta[-1] - 1))


def _hermite(phi: np.ndarray, values: np.ndarray, slopes: np.ndarray) -> "scipy.interpolate.PPoly":
    """Cubics, with a straight piece at each end in which C is held and B follows H: Newton's steps stray there."""
    widths = np.diff(phi)[:, None]
    secants = np.diff(values, axis=0) / widths
    bend = (slopes[:-1] + slopes[1:] - 2 * secants) / widths
    pieces = np.zeros((4, len(phi) + 1, values.shape[1]))
    pieces[:, 1:-1] = bend / widths, (secants - slopes[:-1]) / widths - bend, slopes[:-1], values[:-1]
    for end in (0, -1):
        pieces[2, end] = slopes[end, 0], 0, slopes[end, 0], slopes[end, 3]
    pieces[3, 0], pieces[3, -1] = values[0] - pieces[2, 0], values[-1]
    return scipy.interpolate.PPoly.construct_fast(pieces, np.r_[-1.0, phi, 2.0])
