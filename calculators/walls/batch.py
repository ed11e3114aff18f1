"""Many walls at once, as arrays: for optimisation, sensitivity studies and catalogues."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from calculators.errors import CalculationError, InputError, quoted
from calculators.physics.conduction import checks, factors, iso6946, iso13786, polynomials
from calculators.physics.conduction.modes import find_modes
from calculators.physics.conduction.stack import MOST_MODES, SIDES, Stack
from calculators.physics.constants import HOUR
from calculators.records.construction import MOST_LAYERS

_MOST_WALLS_TOGETHER = 250  # their arrays stay in the processor's cache
_MOST_MODES_TOGETHER = 100_000


@dataclass(frozen=True, eq=False)
class WallBatch:
    """What `ztransfer` gives for ramps of temperature. The first axis of every array is the wall."""

    values: dict[str, np.ndarray]
    """`u_value`, `heat_capacity` and the characteristics of ISO 13786, under `ztransfer`'s names."""
    coefficients: dict[str, np.ndarray]
    """`outside`, `cross`, `inside` and `denominator`, padded with zeros. An ill-conditioned wall's rows are NaN."""
    conduction_time_series: np.ndarray
    rates: np.ndarray
    """The decay rates in 1/s that outlast one step, padded with NaN."""
    ramp_error: np.ndarray
    """The measured gap to a Laplace inversion."""


def analyse_walls(
    thickness: ArrayLike,
    conductivity: ArrayLike,
    density: ArrayLike,
    specific_heat: ArrayLike,
    *,
    resistance: ArrayLike = 0.0,
    radiation_resistance: ArrayLike = np.inf,
    outside_resistance: ArrayLike = iso6946.OUTSIDE_RESISTANCE,
    inside_resistance: ArrayLike = iso6946.INSIDE_RESISTANCE["horizontal"],
    time_step: float = HOUR,
) -> WallBatch:
    """SI arrays that broadcast to (walls, layers), outside first; the surface resistances to (walls,).

    A layer of zero thickness is the bare `resistance`, so zeros pad a wall with fewer layers.
    Raises CalculationError if any wall fails its check.
    """
    if not (isinstance(time_step, Real) and 0 < time_step < np.inf):
        raise InputError(f"Must be a finite number of seconds above 0, not {quoted(time_step)}.", "time_step")
    layers = _broadcast(
        thickness=thickness,
        conductivity=conductivity,
        density=density,
        specific_heat=specific_heat,
        resistance=resistance,
        radiation_resistance=radiation_resistance,
    )
    walls = len(layers["thickness"])
    outside = _surface("outside_resistance", outside_resistance, walls)
    stack = _stack(layers, outside, _surface("inside_resistance", inside_resistance, walls))
    _refuse(stack.resistance.sum(axis=0) == 0, "thickness", "This wall has no thermal resistance at all.")
    expected = stack.expected_modes(min(time_step, HOUR))
    _refuse(expected > MOST_MODES, "thickness", f"At this time step the wall has more than {MOST_MODES:,} modes.")

    # Walls of like size go together, so that little padding is calculated.
    order = np.argsort(expected, kind="stable")
    together = int(min(_MOST_WALLS_TOGETHER, _MOST_MODES_TOGETHER / (expected.max() + 1)))
    groups = [order[start : start + together] for start in range(0, walls, together)]
    parts = [_analyse(stack.take(group), time_step) for group in groups]
    joined = {name: _joined([part[name] for part in parts], groups, name) for name in parts[0]}

    error = joined.pop("ramp_error")[:, 0]
    if len(failed := np.flatnonzero(~(error <= checks.RAMP_LIMIT))):
        raise CalculationError(f"Wall {failed[0]} failed the check 'ramp response' by {error[failed[0]]:.3g}.")
    series, rates, usable = joined.pop("series"), joined.pop("rates"), joined.pop("usable")
    return WallBatch(
        {
            "u_value": stack.u_value,
            "heat_capacity": stack.heat_capacity,
            **iso13786.characteristics(stack, iso13786.daily_response(stack)),
        },
        {name: np.where(usable, terms, np.nan) for name, terms in joined.items()},
        series,
        rates,
        error,
    )


def _analyse(stack: Stack, time_step: float) -> dict[str, np.ndarray]:
    finest = find_modes(stack, "temperature", min(time_step, HOUR))
    modes = finest.at_longer_step(time_step)
    exported = polynomials.export(modes, stack)
    return {
        **dict(zip(SIDES, exported.numerators, strict=True)),
        "denominator": exported.denominator,
        "usable": exported.usable[:, None],
        "series": factors.conduction_time_series(finest),
        "rates": np.where(np.arange(modes.rates.shape[1]) < modes.count[:, None], modes.rates, np.nan),
        "ramp_error": checks.ramp_gap(finest, checks.exact_responses(finest, stack))[:, None],
    }


def _joined(parts: list[np.ndarray], groups: list[np.ndarray], name: str) -> np.ndarray:
    shape = sum(map(len, groups)), max(part.shape[1] for part in parts)
    whole = np.full(shape, np.nan if name == "rates" else 0.0)
    for part, group in zip(parts, groups, strict=True):
        whole[group, : part.shape[1]] = part
    return whole


def _broadcast(**given: ArrayLike) -> dict[str, np.ndarray]:
    arrays = {name: _numbers(name, value) for name, value in given.items()}
    try:
        shape = np.broadcast_shapes((1, 1), *(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"The arrays' shapes do not fit together: {shapes}.") from None
    if len(shape) != 2 or 0 in shape or shape[1] > MOST_LAYERS:
        raise InputError(f"The shape must be (walls, layers), with 1 to {MOST_LAYERS} layers, not {shape}.")
    return {name: np.broadcast_to(array, shape) for name, array in arrays.items()}


def _surface(name: str, value: ArrayLike, walls: int) -> np.ndarray:
    array = _numbers(name, value)
    if array.shape not in ((), (1,), (walls,)):
        raise InputError(f"Must be one number, or one for each of the {walls} walls.", name)
    return np.broadcast_to(array, walls)


def _numbers(name: str, value: ArrayLike) -> np.ndarray:
    try:
        array = np.asarray(value, float)
    except (TypeError, ValueError):
        raise InputError("Must be a number or a rectangular array of numbers.", name) from None
    if name == "radiation_resistance":
        _refuse(~(array > 0), name, "Must be above 0, and infinite where there is no path.")
    else:
        _refuse(~(np.isfinite(array) & (array >= 0)), name, "Must be a finite number of at least 0.")
    return array


def _stack(layers: dict[str, np.ndarray], outside: np.ndarray, inside: np.ndarray) -> Stack:
    thickness, conductivity, bare = layers["thickness"], layers["conductivity"], layers["resistance"]
    slab = thickness > 0
    _refuse(slab & (conductivity == 0), "conductivity", "Must be above 0 in a layer with a thickness.")
    _refuse(slab & (bare > 0), "resistance", "Must be 0 in a layer with a thickness.")
    resistance = np.divide(thickness, conductivity, out=bare.copy(), where=slab)
    capacity = thickness * layers["density"] * layers["specific_heat"]
    none = np.zeros_like(outside)
    return Stack(
        np.vstack([outside, resistance.T, inside]),
        np.vstack([none, capacity.T, none]),
        np.vstack([none, 1 / layers["radiation_resistance"].T, none]),
    )


def _refuse(faulty: np.ndarray, name: str, message: str) -> None:
    if faulty.any():
        raise InputError(message, ".".join([name, *map(str, np.argwhere(faulty)[0])]))
