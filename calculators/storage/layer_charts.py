"""Heat maps of a pit or a tank: its layers through time, and the store with its ground in section."""

import math

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.physics.stores.field import ground_temperatures
from calculators.physics.stores.model import Model, State
from calculators.physics.stores.shapes import Shape
from calculators.physics.stores.years import YEAR
from calculators.quantities import LENGTH, TEMPERATURE, Kind
from calculators.result import Column, Result, Table

MAP_COLUMNS = 73
"""Five days each, in a year."""
BANDS = 32
"""Of equal height, into which the pictures gather the layers. In the table `section` they are the last rows."""

_SECTION_CELLS = 700  # on each side of the axis
_FEWEST_CELLS = 8
_HEIGHT = Axis("Height above the floor", LENGTH)


def add_layer_map(result: Result, model: Model, water: np.ndarray, times: np.ndarray, axis: Axis, title: str) -> None:
    """`water` is by period and layer. `times` are the periods' bounds, so one more, in the unit of `axis`."""
    bounds = np.unique(np.linspace(0, len(water), MAP_COLUMNS + 1).round().astype(int))
    means = np.add.reduceat(water, bounds[:-1]) / np.diff(bounds)[:, None]
    levels = np.linspace(0, model.basin.shape.depth, BANDS + 1)
    period, band = np.indices((len(means), BANDS)).reshape(2, -1)
    starts = np.asarray(times, float)[bounds]
    edges = starts[period], starts[period + 1], levels[band], levels[band + 1]
    result.tables["layer_map"] = _cells("The layers through time", axis.kind, edges, _in_bands(means).ravel())
    result.charts.append(Chart("layers", title, axis, _HEIGHT, [_heat_map("layer_map")]))


def add_layered_section(result: Result, model: Model, state: State, title: str) -> None:
    """The tables `section` and `outline`, and their chart. `layered_drawing` draws its isotherms from the first."""
    shape, soil = model.basin.shape, model.soil
    reach = math.sqrt(soil.conductivity / soil.heat_capacity * YEAR / math.pi)
    size = math.sqrt(shape.depth * shape.top_width / 2)
    margin = min(max(3 * reach, 0.5 * size), 1.5 * size)
    width, height = shape.top_width / 2 + margin, shape.depth + margin
    side = math.sqrt(width * height / _SECTION_CELLS)
    columns, rows = (
        min(max(round(each / side), _FEWEST_CELLS), _SECTION_CELLS // _FEWEST_CELLS) for each in (width, height)
    )
    xs, ys = np.linspace(-width, width, 2 * columns + 1), np.linspace(-margin, shape.depth, rows + 1)
    i, j = np.indices((2 * columns, rows)).reshape(2, -1)
    ground = ground_temperatures(model, state, (xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2)

    # The water comes last, and so covers the cells that its wall cuts.
    levels = np.linspace(0, shape.depth, BANDS + 1)
    half = half_width(shape, (levels[:-1] + levels[1:]) / 2)
    edges = np.hstack([[xs[i], xs[i + 1], ys[j], ys[j + 1]], [-half, half, levels[:-1], levels[1:]]])
    result.tables["section"] = _cells("Cross-section", LENGTH, tuple(edges), np.append(ground, _in_bands(state.water)))
    across, up = np.transpose([*outline(shape), outline(shape)[0]])
    columns_of_outline = [Column("across", "Across", LENGTH, across), Column("height", "Store", LENGTH, up)]
    result.tables["outline"] = Table("Outline of the store", columns_of_outline, chart_only=True)
    series = [_heat_map("section"), Series("outline", "across", "height")]
    axis = Axis("Distance from the axis", LENGTH)
    result.charts.append(Chart("section", title, axis, _HEIGHT, series, appendix=True, equal_scales=True))


def half_width(shape: Shape, height: np.ndarray | float) -> np.ndarray:
    return np.asarray(shape.bottom_width + (shape.top_width - shape.bottom_width) * height / shape.depth) / 2


def outline(shape: Shape) -> list[tuple[float, float]]:
    """From the left rim, by the floor, to the right one."""
    top, floor = shape.top_width / 2, shape.bottom_width / 2
    return [(-top, shape.depth), (-floor, 0.0), (floor, 0.0), (top, shape.depth)]


def _in_bands(water: np.ndarray) -> np.ndarray:
    return np.asarray(np.repeat(water, BANDS, axis=-1).reshape(*water.shape[:-1], BANDS, -1).mean(axis=-1))


def _cells(label: str, across: Kind, edges: tuple[np.ndarray, ...], temperature: np.ndarray) -> Table:
    kinds = {"left": across, "right": across, "bottom": LENGTH, "top": LENGTH}
    columns = [
        Column(name, name.capitalize(), kind, edge.round(4))
        for (name, kind), edge in zip(kinds.items(), edges, strict=True)
    ]
    columns.append(Column("temperature", "Temperature", TEMPERATURE, temperature.round(2)))
    return Table(label, columns, chart_only=True)


def _heat_map(table: str) -> Series:
    return Series(table, "left", "bottom", "cells", x2="right", y2="top", color="temperature")
