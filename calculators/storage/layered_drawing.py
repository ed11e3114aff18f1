"""A pit or a tank as people read it: its figures, and its section with the ground's isotherms."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from calculators.drawings import Area, Dimension, Drawing, Label, Line, Part, box
from calculators.isolines import isolines, round_levels
from calculators.messages import say
from calculators.physics.stores.shapes import Basin, Shape
from calculators.quantities import CONDUCTIVITY, HEAT_TRANSFER_COEFFICIENT, LENGTH, NUMBER, TEMPERATURE, TEXT, VOLUME
from calculators.records import Material
from calculators.result import Result, Table
from calculators.storage.layer_charts import BANDS, half_width, outline
from calculators.storage.layered_store import LAYERED_SHAPES, LayeredStore

_MOST_ISOTHERMS = 4
_LEAST_RANGE = 0.5  # K
_SKY_SHOWN, _LID_SHOWN = 0.2, 0.025  # of the height shown
_INSULATED = 10.0  # W/(m²·K). Above it, a wall is drawn as a bare liner
_WATER_LABELS = (0.85, 0.15, 0.5)  # of the depth; the last is left out first


def layered_table(store: LayeredStore, ground: Material, deep_temperature: float) -> Table:
    basin = store.basin()
    shape = basin.shape
    floor = basin.floor_u_value if basin.floor_u_value != basin.wall_u_value else None
    return Table.of_subject(
        "Store and ground",
        ("shape", "Shape", TEXT, LAYERED_SHAPES[store.shape]),
        ("volume", "Volume", VOLUME, shape.volume),
        ("depth", "Depth", LENGTH, shape.depth),
        ("radius", "Radius", LENGTH, shape.top_width / 2 if shape.is_round else None),
        ("top_length", "Length", LENGTH, None if shape.is_round else shape.top_length),
        ("top_width", "Width", LENGTH, None if shape.is_round else shape.top_width),
        ("slope", "Slope", NUMBER, store.slope),
        ("lid_u_value", "U of the lid", HEAT_TRANSFER_COEFFICIENT, basin.lid_u_value),
        ("wall_u_value", "U of the wall", HEAT_TRANSFER_COEFFICIENT, basin.wall_u_value),
        ("floor_u_value", "U of the floor", HEAT_TRANSFER_COEFFICIENT, floor),
        ("conductivity", "λ of the ground", CONDUCTIVITY, ground.conductivity),
        ("deep_ground_temperature", "Deep ground", TEMPERATURE, deep_temperature),
    )


def layered_drawing(
    store: LayeredStore, ground: Material, result: Result, title: str, ports: Sequence[tuple[str, float]] = ()
) -> Drawing:
    """`result` has the table of `add_layered_section`. Each of the `ports` is a name and a height."""
    basin = store.basin()
    shape, cells = basin.shape, {name: np.asarray(column) for name, column in result.tables["section"].items()}
    reach, foot, depth = float(cells["right"].max()), float(cells["bottom"].min()), shape.depth
    top, floor, shown = shape.top_width / 2, shape.bottom_width / 2, depth - foot
    parts: list[Part] = [
        Area(box(-reach, depth, reach, depth + _SKY_SHOWN * shown), "outside"),
        Area(box(-reach, foot, reach, depth), "soil", ground.name),
        Area(outline(shape), "water", "The store"),
        Area(box(-top, depth, top, depth + _LID_SHOWN * shown), "foam", "The lid", "y"),
        Dimension("below", sorted({-top, -floor, floor, top}), label="Ø" if shape.is_round else ""),
        Dimension("left", [0, depth]),
        *_insulation(basin),
        *(Label((0.9 * float(half_width(shape, height)), height), name, "right") for name, height in ports),
    ]
    for share in _WATER_LABELS:
        water = cells["temperature"][-BANDS:][int(share * BANDS)]
        parts.append(Label((0, share * depth), say("{water:.1f}", water=(water, TEMPERATURE))))
    parts += _isotherms(shape, {name: column[:-BANDS] for name, column in cells.items()})
    return Drawing("store", title, parts, f"A {store.shape} of water in the ground, cut across its width.")


def _insulation(basin: Basin) -> Iterator[Line]:
    corners = outline(basin.shape)
    wall, floor = basin.wall_u_value, basin.floor_u_value
    pieces = [("wall", wall, corners[:2]), ("wall", wall, corners[2:]), ("floor", floor, corners[1:3])]
    for name, u_value, points in [("wall and floor", wall, corners)] if wall == floor else pieces:
        if u_value < _INSULATED:
            label = say("Insulated {name}, U {u:.3g}", name=name, u=(u_value, HEAT_TRANSFER_COEFFICIENT))
            yield Line(points, "bold", label=label)


def _isotherms(shape: Shape, cells: dict[str, np.ndarray]) -> Iterator[Part]:
    lefts, bottoms = np.unique(cells["left"]), np.unique(cells["bottom"])
    xs, ys = lefts + (lefts[1] - lefts[0]) / 2, bottoms + (bottoms[1] - bottoms[0]) / 2
    field = cells["temperature"].reshape(len(xs), len(ys))

    def is_dry(x: np.ndarray | float, y: np.ndarray | float) -> np.ndarray:
        return np.asarray((y < 0) | (np.abs(x) > half_width(shape, y)))

    dry = field[is_dry(xs[:, None], ys)]
    if np.ptp(dry) < _LEAST_RANGE:
        return
    # Around the undisturbed ground's own temperature, a line would follow nothing but rounding.
    levels = round_levels(dry.min(), dry.max(), _MOST_ISOTHERMS)
    for order, level in enumerate(level for level in levels if abs(level - field[0, 0]) > _LEAST_RANGE):
        runs = (groupby(line, lambda point: bool(is_dry(*point))) for line in isolines(xs, ys, field, level))
        lines = [line for each in runs for kept, run in each if kept and len(line := list(run)) > 1]
        yield from (Line(line, "dashed", label="Isotherms") for line in lines)
        if lines:
            # Each is labelled at another place, so that close ones leave room for each other.
            aim = (0.0, -0.6, 0.6, -1.1)[order % _MOST_ISOTHERMS] * shape.top_width / 2
            longest = max(lines, key=len)
            at = min(longest, key=lambda point: abs(point[0] - aim))
            yield Label(at, say("{level}", level=(level, TEMPERATURE)))
