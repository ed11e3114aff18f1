"""The store in its ground, to scale, with the isotherms of one month."""

import math
from collections.abc import Iterator

import numpy as np

from calculators.drawings import Area, Dimension, Drawing, Label, Line, Part, Point, arc, box
from calculators.isolines import isolines, round_levels
from calculators.messages import say
from calculators.physics.constants import MONTH_NAMES
from calculators.physics.ground.geometry import Geometry
from calculators.quantities import HEAT_TRANSFER_COEFFICIENT, TEMPERATURE
from calculators.result import Result, Table
from calculators.storage.inputs import StorageInputs

_MOST_ISOTHERMS = 4
_LEAST_RANGE = 0.5  # K: the field is good to about 1 % of the store's warmth, and rounded to 0.01 K
_SKY_SHOWN = 0.16  # of the depth shown


def store_drawing(inputs: StorageInputs, result: Result, month: int) -> Drawing:
    """`month` counts from 0. The store's centre is the origin."""
    geometry, cells = inputs.store.geometry(inputs.ground_properties[0]), result.tables["section"]
    radius, rim, reach = geometry.radius, geometry.polar_angle, float(np.asarray(cells["bottom"]).max())
    has_surface = rim <= 90
    wall = arc((0, 0), radius, 270 - rim, 270 + rim)
    ground = box(-reach, -reach, reach, 0) if has_surface else box(-1.5 * reach, -reach, 1.5 * reach, reach)
    parts: list[Part] = [
        Area(ground, "soil", inputs.ground.name),
        Area(wall if rim == 180 else [(0, 0), *wall], "water", "The store"),
        Dimension("below", [-radius, radius], label="Ø"),
    ]
    if geometry.wall_u_value:
        label = say("Insulated wall, U {u:.3g}", u=(geometry.wall_u_value, HEAT_TRANSFER_COEFFICIENT))
        parts.append(Line(wall, "bold", label=label))
    if has_surface:
        parts += _surface(geometry, reach, float(result.tables["monthly"]["air_temperature"][month] or 0))
    water = float(result.tables["monthly"]["store_temperature"][month] or 0)
    text = say("{water:.1f}", water=(water, TEMPERATURE))
    parts.append(Label((0, -radius / 2 if rim < 180 else 0), text))
    for number, probe in enumerate(inputs.probes, 1):
        at = _towards(probe.polar_angle, radius + probe.distance)
        if max(map(abs, at)) <= reach:
            parts.append(Label(at, f"Probe {number}", "above"))
    parts += _isotherms(cells, geometry)
    description = "A sphere of water in deep ground." if rim == 180 else "A bowl of water in the ground."
    return Drawing("store", f"The store and the ground in {MONTH_NAMES[month]}", parts, description)


def _towards(polar_angle: float, distance: float) -> Point:
    return distance * math.sin(math.radians(polar_angle)), -distance * math.cos(math.radians(polar_angle))


def _surface(geometry: Geometry, reach: float, air: float) -> Iterator[Part]:
    sky, (across, rim_level) = _SKY_SHOWN * reach, _towards(geometry.polar_angle, geometry.radius)
    yield Area(box(-reach, 0, reach, sky), "outside")
    yield Label((-0.7 * reach, sky / 2), say("Air at {air:.1f}", air=(air, TEMPERATURE)))
    if not geometry.biot:
        yield Line([(-reach, 0), (reach, 0)], "cold", label="Ground surface, taken as perfectly insulated")
    if geometry.lid_u_value:
        lid = say("Lid, U {u:.3g}", u=(geometry.lid_u_value, HEAT_TRANSFER_COEFFICIENT))
        yield Label((-across / 3, rim_level / 3), lid, "above")
    yield Dimension("left", [0, rim_level, -geometry.radius] if geometry.biot else [0, -geometry.radius])


def _isotherms(cells: Table, geometry: Geometry) -> Iterator[Part]:
    """The cells fill the half below the centre. Around a sphere the other half is its mirror."""
    left, right, top, bottom, temperature = (
        np.asarray(cells[name]) for name in ("left", "right", "top", "bottom", "temperature")
    )
    x, y = (left + right) / 2, -(top + bottom) / 2
    if geometry.polar_angle == 180:
        x, y, temperature = np.tile(x, 2), np.append(y, -y), np.tile(temperature, 2)
    (xs, columns), (ys, rows) = np.unique(x, return_inverse=True), np.unique(y, return_inverse=True)
    field = np.full((len(xs), len(ys)), np.nan)
    distance = np.hypot(x, y) - geometry.radius
    field[columns, rows] = np.where(distance > 0, temperature, np.nan)
    # Nearer to the wall than a cell's diagonal, a line would break into pieces, and in the corners too.
    clear = temperature[(distance > 1.5 * (xs[1] - xs[0])) & (distance + geometry.radius < -ys[0])]
    if np.ptp(clear) < _LEAST_RANGE:
        return
    aims = (-140, -40, 140, 40) if geometry.polar_angle == 180 else (-140, -40, -115, -65)
    for order, level in enumerate(round_levels(clear.min(), clear.max(), _MOST_ISOTHERMS)):
        lines = isolines(xs, ys, field, level)
        yield from (Line(line, "dashed", label="Isotherms") for line in lines)
        if lines:
            # Each is labelled in another direction, so that close ones leave room for each other.
            aim = math.radians(aims[order % len(aims)])
            longest = max(lines, key=len)
            at = min(longest, key=lambda point: abs(math.atan2(point[1], point[0]) - aim))
            yield Label(at, say("{level}", level=(level, TEMPERATURE)))
