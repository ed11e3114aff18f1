"""The ground's temperature in a vertical cut across the width of a store."""

import math

import numpy as np

from calculators.physics.stores.model import Model, State


def ground_temperatures(model: Model, state: State, across: np.ndarray, height: np.ndarray) -> np.ndarray:
    """At points given from the axis and from the floor. One within the water gets the ground's beside it.

    The ground is solved around a cone. A point takes the value that lies as far from the same part of the cone.
    """
    shape, mesh = model.basin.shape, model.ground.mesh
    excess = np.append(model.ground.shapes @ state.modes, 0)[mesh.numbers]
    depth, top, floor, _ = shape.cone
    rays, _ = _place(mesh.radius[:, -1], mesh.height[:, -1], depth, top, floor)
    rings = -mesh.height[0]
    along, distance = _place(np.abs(across), height, depth, shape.top_width / 2, shape.bottom_width / 2)
    (i, u), (j, v) = _between(along, rays), _between(distance, rings)
    near, far = (excess[i, k] + u * (excess[i + 1, k] - excess[i, k]) for k in (j, j + 1))
    return np.asarray(model.soil.deep_temperature + near + v * (far - near))


def _place(
    radius: np.ndarray, height: np.ndarray, depth: float, top: float, floor: float
) -> tuple[np.ndarray, np.ndarray]:
    """How far round the store a point lies, and its distance. Floor, first fan, wall and second fan each count 1."""
    wall, tilt = math.hypot(depth, top - floor), math.atan2(depth, top - floor)
    up_the_wall = ((radius - floor) * math.cos(tilt) + height * math.sin(tilt)) / wall
    share = np.clip(up_the_wall, 0, 1)
    out, down = np.maximum(radius - floor - share * (top - floor), 0), share * depth - height
    angle = np.arctan2(out, np.maximum(down, 0))
    first_fan = np.where(up_the_wall > 0, 1, np.minimum(angle / tilt, 1))
    second_fan = np.where(up_the_wall >= 1, np.maximum(angle - tilt, 0) / max(math.pi / 2 - tilt, 1e-3), 0)
    is_wet = (height > 0) & (radius < floor + (top - floor) * height / depth)
    along = np.where(up_the_wall > 0, 1, np.minimum(radius / floor, 1)) + first_fan + share + second_fan
    return along, np.where(is_wet, 0, np.hypot(out, down))


def _between(values: np.ndarray, stops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    places = np.interp(values, stops, np.arange(len(stops)))
    before = np.minimum(places.astype(int), len(stops) - 2)
    return before, places - before
