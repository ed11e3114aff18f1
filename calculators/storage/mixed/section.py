"""A picture of the temperatures in a vertical cut through the store."""

import math

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.messages import say
from calculators.physics.constants import MONTH_NAMES
from calculators.physics.ground.coupling import Operation
from calculators.physics.ground.field import Detail
from calculators.physics.ground.periodic import Cycle
from calculators.physics.ground.steps import YEAR, by_month
from calculators.quantities import LENGTH, TEMPERATURE
from calculators.result import Column, Result, Table
from calculators.storage.mixed.design import Design
from calculators.storage.mixed.year_tables import month_column

NEAR_GROUND = "near_ground"
"""The table of the ground's temperature a little below the store."""

_DETAIL = Detail(frequencies=7, modes=10, cells=32)  # enough for a picture: about 1 % of its range
_NEAR = 2.0  # m
_NEAR_LABEL = say("Ground {distance} below the store", distance=(_NEAR, LENGTH))
# The centres of the picture's cells on one side of the axis, in cells.
_SIDE = 21
_ACROSS, _DOWN = np.indices((_SIDE, _SIDE)).reshape(2, -1) + 0.5
_RADIUS, _ANGLE = np.hypot(_ACROSS, _DOWN), np.degrees(np.arctan2(_ACROSS, _DOWN))
# The cells are interpolated from a polar grid that is finest at the wall and the surface.
_DISTANCES, _ANGLES = 20, 16
_DISTANCE_SHARES, _ANGLE_SHARES = np.linspace(0, 1, _DISTANCES) ** 2.5, np.sin(np.linspace(0, np.pi / 2, _ANGLES))
_OUTLINE = np.linspace(-1, 1, 41)


def add_section(result: Result, design: Design, cycle: Cycle, year: Operation, month: int) -> None:
    """`month` counts from 0."""
    radius, rim = design.ground.geometry.radius, design.ground.geometry.polar_angle
    reach = math.sqrt(design.ground.diffusivity * YEAR / math.pi)
    size = (radius + min(max(2 * reach, 0.7 * radius), 2 * radius)) / _SIDE
    distance = _RADIUS * size - radius
    distances, angles = distance.max() * _DISTANCE_SHARES, min(rim, 90) * _ANGLE_SHARES
    field = cycle.ground_temperatures(year.net, np.append(distances, _NEAR), angles, _DETAIL)
    near = Column("temperature", _NEAR_LABEL, TEMPERATURE, field[:, -1, 0].round(2))
    result.tables[NEAR_GROUND] = Table("Ground near the store", [month_column(), near], chart_only=True)

    row, column = np.interp(distance, distances, np.arange(_DISTANCES)), np.interp(_ANGLE, angles, np.arange(_ANGLES))
    temperature = _bilinear(field[month], row, column)
    temperature[distance < 0] = by_month(design.steps, year.temperature)[month]
    if design.ground.feels_the_air:
        # The cover has no mass, so its temperature runs straight to the air's.
        air = by_month(design.steps, design.air_temperature)[month]
        temperature += (air - temperature) * np.maximum(_ANGLE - rim, 0) / (90 - rim)
    result.tables["section"] = _cells(size, temperature, shown=design.ground.feels_the_air | (rim >= _ANGLE))
    result.tables["outline"] = _outline(radius, rim)

    series = [
        Series("section", "left", "top", "cells", x2="right", y2="bottom", color="temperature"),
        Series("outline", "across", "depth"),
    ]
    depth = Axis("Depth below the centre" if rim > 90 else "Depth", LENGTH, reverse=True)
    title = f"The ground in {MONTH_NAMES[month]}"
    result.charts.append(
        Chart("section", title, Axis("Distance from the axis", LENGTH), depth, series, appendix=True, equal_scales=True)
    )


def _cells(size: float, temperature: np.ndarray, shown: np.ndarray) -> Table:
    across, down, temperature = _ACROSS[shown], _DOWN[shown], temperature[shown]
    across, down, temperature = np.concatenate([[-across, down, temperature], [across, down, temperature]], axis=1)
    edges = (size * np.array([across - 0.5, across + 0.5, down - 0.5, down + 0.5])).round(3)
    names = "left", "right", "top", "bottom"
    columns = [Column(name, name.capitalize(), LENGTH, edge) for name, edge in zip(names, edges, strict=True)]
    columns.append(Column("temperature", "Temperature", TEMPERATURE, temperature.round(2)))
    return Table("Cross-section", columns, chart_only=True)


def _outline(radius: float, rim: float) -> Table:
    """Each point is depth + i·distance from the axis."""
    points = radius * np.exp(1j * math.radians(min(rim, 90)) * _OUTLINE)
    if rim <= 90:
        points = np.concatenate([[0], points, [0]])
    columns = [
        Column("across", "Across", LENGTH, points.imag.round(3)),
        Column("depth", "Store", LENGTH, points.real.round(3)),
    ]
    return Table("Outline of the store", columns, chart_only=True)


def _bilinear(grid: np.ndarray, row: np.ndarray, column: np.ndarray) -> np.ndarray:
    i, j = np.minimum(row.astype(int), _DISTANCES - 2), np.minimum(column.astype(int), _ANGLES - 2)
    near, far = (grid[k, j] + (grid[k, j + 1] - grid[k, j]) * (column - j) for k in (i, i + 1))
    return near + (far - near) * (row - i)
