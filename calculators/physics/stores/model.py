"""A store and its ground as the arrays that the kernels of `water` step. Nothing here loads numba."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calculators.physics.check import Check
from calculators.physics.stores.ground import Modes, ground_modes
from calculators.physics.stores.mesh import HATS, hats_at
from calculators.physics.stores.shapes import Basin, Soil

DENSITY = 1000.0
SPECIFIC_HEAT = 4187.0
HEAT_CAPACITY = DENSITY * SPECIFIC_HEAT
"""Of water, in J/(m³·K)."""
LAYERS = 64

_MOST_MOVED = 0.5  # of the way to the temperature of ground or air, by any layer in one explicit step
_BALANCE_LIMIT = 1e-9
_WORK_ROWS = 2


class Layers(NamedTuple):
    """The water, from the floor up, in layers of equal height."""

    thickness: float
    area_terms: tuple[float, float, float]
    edges: np.ndarray
    """The volume below each boundary, from the floor to the lid."""
    volumes: np.ndarray
    per_volume: np.ndarray
    edge_weights: np.ndarray
    """By neighbour and boundary: its temperature from the two layers below it and the two above."""


class Exchange(NamedTuple):
    """How the water loses and conducts heat in each of a step's `parts`. Heat is in m³·K of water."""

    parts: int
    deep_temperature: float
    lid: float
    """Heat per kelvin between the top layer and the air."""
    fit: np.ndarray
    """By hat and layer: the wall's temperatures that fit the layers' best."""
    direct: np.ndarray
    """By hat and input: the heat that undisturbed ground would take."""
    relief: np.ndarray
    """By hat and mode: how much less it takes for each mode."""
    decay: np.ndarray
    drive: np.ndarray
    """By input and mode."""
    pivots: np.ndarray
    """With `from_below` and `from_above`, the factors of the implicit conduction."""
    from_below: np.ndarray
    from_above: np.ndarray


class State(NamedTuple):
    """What the kernels change in place."""

    water: np.ndarray
    """The layers' temperatures, from the floor up."""
    modes: np.ndarray
    work: np.ndarray
    """Room for the kernels' own use."""

    def copy(self) -> "State":
        return State(self.water.copy(), self.modes.copy(), self.work.copy())


@dataclass(frozen=True)
class Model:
    """Pass `layers`, `exchange` and a `State` to the kernels."""

    basin: Basin
    soil: Soil
    time_step: float
    layers: Layers
    exchange: Exchange
    ground: Modes

    @property
    def heights(self) -> np.ndarray:
        """Of the layers' centres."""
        return (np.arange(len(self.layers.volumes)) + 0.5) * self.layers.thickness

    def start(self, temperature: ArrayLike, preheating_time: float = 0.0) -> State:
        """Water at one temperature, or one for each layer, in ground that was undisturbed `preheating_time` ago.

        For that long the water has been held as it is, and the air at the deep ground's temperature.
        """
        water = np.full(len(self.layers.volumes), temperature, float)
        excess = np.append(self.exchange.fit @ (water - self.soil.deep_temperature), 0)
        modes = self.ground.steady(excess) * -np.expm1(-self.ground.rates * preheating_time)
        return State(water, modes, np.zeros((_WORK_ROWS, max(len(water), HATS) + 3)))

    def layer_means(self, heights: np.ndarray, temperatures: np.ndarray) -> np.ndarray:
        """By volume, of a profile that is linear between these rising heights and constant beyond."""
        shape = self.basin.shape
        stops = np.union1d(np.linspace(0, shape.depth, len(self.heights) + 1), np.clip(heights, 0, shape.depth))
        middles, widths = (stops[:-1] + stops[1:]) / 2, np.diff(stops)
        points = middles + np.outer([-1, 1], widths) / math.sqrt(12)  # Gauss's rule is exact here
        heats = widths * (np.interp(points, heights, temperatures) * shape.area_at(points)).mean(axis=0)
        layers = np.minimum((middles / self.layers.thickness).astype(int), len(self.heights) - 1)
        return np.asarray(np.bincount(layers, heats) / self.layers.volumes)

    def mean_temperature(self, water: np.ndarray) -> np.ndarray:
        """By volume, over the last axis."""
        return np.asarray(water @ self.layers.volumes / self.layers.edges[-1])

    def stored_heat(self, before: np.ndarray, after: np.ndarray) -> float:
        """In J, between two states of the water."""
        return HEAT_CAPACITY * float((after - before) @ self.layers.volumes)

    def weights_at(self, heights: ArrayLike) -> np.ndarray:
        """By layer and height, for temperatures that are linear between the layers' centres and constant beyond."""
        count = len(self.layers.volumes)
        places = np.clip(np.asarray(heights, float) / self.layers.thickness - 0.5, 0, count - 1)
        return np.asarray(np.maximum(1 - np.abs(np.arange(count)[:, None] - places), 0))

    def balance(self, before: np.ndarray, after: np.ndarray, *gains: np.ndarray) -> Check:
        """`gains` are all heats into the water between two of its states, in J, with the losses negative."""
        gap = sum(float(gain.sum()) for gain in gains) - self.stored_heat(before, after)
        # Where little heat moves, rounding is still that of the heat which the water holds.
        held = self.stored_heat(np.zeros_like(after), np.maximum(np.abs(after), 1))
        moved = sum(float(np.abs(gain).sum()) for gain in gains)
        return Check("Energy balance of the water", gap / max(moved, held), _BALANCE_LIMIT)


def prepare(basin: Basin, soil: Soil, time_step: float = 3600.0, count: int = LAYERS) -> Model:
    """The model with `count` layers. The ground's modes, which take most of the time, are kept for the next call."""
    layers, fit = _layers(basin, count), _fit(basin, count)
    properties = soil.conductivity, soil.heat_capacity, basin.wall_u_value, basin.floor_u_value
    ground = ground_modes(basin.shape.cone, *properties, time_step)
    parts = 1
    while (moved := _share_moved(basin, layers, fit, ground, time_step / parts)) > _MOST_MOVED:
        parts = math.ceil(parts * moved / _MOST_MOVED)
    return Model(basin, soil, time_step, layers, _exchange(basin, soil, layers, fit, ground, time_step, parts), ground)


def _layers(basin: Basin, count: int) -> Layers:
    shape = basin.shape
    edges = shape.volume_below(np.linspace(0, shape.depth, count + 1))
    volumes = np.diff(edges)
    # A cubic through four layers' means. Beyond floor and lid stand copies of the last layer.
    padded = np.append(0, np.cumsum(np.pad(volumes, 2, mode="edge")))
    stops = np.lib.stride_tricks.sliding_window_view(padded, 5)
    stops = (stops - stops[:, 2:3]) / (stops[:, 4:] - stops[:, :1])
    powers = np.arange(1, 5)
    means = np.diff(stops[..., None] ** powers / powers, axis=1) / np.diff(stops)[..., None]
    weights = np.ascontiguousarray(np.linalg.inv(means)[:, 0].T)
    constant, linear, square = map(float, shape.area_terms)
    return Layers(shape.depth / count, (constant, linear, square), edges, volumes, 1 / volumes, weights)


def _fit(basin: Basin, count: int) -> np.ndarray:
    """Least squares, weighted by the area with which each layer touches the ground. The lowest has the floor too."""
    depth, top, floor, _ = basin.shape.cone
    shares = (np.arange(count) + 0.5) / count
    areas = 2 * (floor + shares * (top - floor)) * math.hypot(depth, top - floor) / count
    hats, at_floor = hats_at(shares), hats_at(np.zeros(()))
    weighted = hats.T * areas
    normal = weighted @ hats + floor**2 * np.outer(at_floor, at_floor)
    weighted[:, 0] += floor**2 * at_floor
    return np.ascontiguousarray(np.linalg.solve(normal, weighted))


def _share_moved(basin: Basin, layers: Layers, fit: np.ndarray, ground: Modes, time: float) -> float:
    """The most that a layer can move towards the temperature around it in this time, as a share of the way."""
    conductances = np.abs(fit.T @ ground.mean_conductance(time)[:HATS, :HATS] @ fit).sum(axis=1)
    conductances[-1] += basin.lid_u_value * basin.shape.lid_area
    return float((conductances * layers.per_volume).max()) * time / HEAT_CAPACITY


def _exchange(
    basin: Basin, soil: Soil, layers: Layers, fit: np.ndarray, ground: Modes, time_step: float, parts: int
) -> Exchange:
    time = time_step / parts
    to_heat, mean_decay = time / HEAT_CAPACITY, ground.mean_decay(time)[:, None]
    between = basin.shape.area_at(np.arange(1, len(layers.volumes)) * layers.thickness)
    links = np.pad(to_heat * basin.water_conductivity * between / layers.thickness, 1)
    # Elimination without a subtraction, which would lose heat to rounding in well-stirred water.
    held = layers.volumes.copy()
    for index in range(1, len(held)):
        held[index] += links[index] * held[index - 1] / (links[index] + held[index - 1])
    diagonal = held + links[1:]
    return Exchange(
        parts=parts,
        deep_temperature=float(soil.deep_temperature),
        lid=float(to_heat * basin.lid_u_value * basin.shape.lid_area),
        fit=fit,
        direct=(to_heat * ground.mean_conductance(time)[:HATS]).copy(),
        relief=(to_heat * mean_decay * ground.inputs[:, :HATS]).T.copy(),
        decay=np.exp(-ground.rates * time),
        drive=(time * mean_decay * ground.inputs).T.copy(),
        pivots=layers.volumes / diagonal,
        from_below=links[:-1] / diagonal,
        from_above=links[1:] / diagonal,
    )
