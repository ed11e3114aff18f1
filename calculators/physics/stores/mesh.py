"""Bilinear finite elements for the ground around a cone: M x′ + K x = B a.

x is the nodes' excess over the deep temperature. a holds the wall's excess at `HATS` heights, and then the air's.
The nodes lie on rays that are normal to floor and wall, with a fan at the foot of the wall and another at the rim.
A grid that is sheared along the slope would converge far more slowly.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy

from calculators.physics.stores.shapes import Cone

HATS = 9
"""Hat functions over the depth describe the wall's temperature. The floor has the lowest one's."""
SURFACE_COEFFICIENT = 25.0
"""W/(m²·K), between the ground's surface and the air."""

_FIRST_CELL = 0.02  # m, at the rim and across the wall
_GROWTH = 1.5
_REACH = 40  # times the store's size, where the deep temperature is held
_FAN_ANGLE = math.radians(11.25)
_LEAST_FAN = 1e-3  # radians. Below it a corner counts as straight
_GAUSS = (1 + np.array([-1, 1]) / math.sqrt(3)) / 2


@dataclass(frozen=True)
class Mesh:
    """Arrays by ray and then by ring. The first ray runs down the axis, and the last along the surface."""

    radius: np.ndarray
    height: np.ndarray
    numbers: np.ndarray
    """Of the unknowns. The rays of a fan share their first node, and the outermost ring, which is held, has -1."""

    @property
    def size(self) -> int:
        return int(self.numbers.max()) + 1


@dataclass(frozen=True)
class Equations:
    """With all of the cone's copies. The heat that flows into the ground by each input is `contact` a − Bᵀ x."""

    mesh: Mesh
    capacity: "scipy.sparse.csr_array"
    conductance: "scipy.sparse.csr_array"
    inputs: np.ndarray
    contact: np.ndarray


def hats_at(shares_of_depth: np.ndarray) -> np.ndarray:
    """A last axis is added, with each hat function's value."""
    return np.asarray(np.maximum(1 - np.abs(shares_of_depth[..., None] * (HATS - 1) - np.arange(HATS)), 0))


def build_mesh(cone: Cone, fineness: float = 1.0) -> Mesh:
    """A `fineness` of 2 halves all cells."""
    depth, top, floor, _ = cone
    first, growth = min(_FIRST_CELL, top / 200) / fineness, _GROWTH ** (1 / fineness)
    wall, tilt = math.hypot(depth, top - floor), math.atan2(depth, top - floor)
    hat = wall / (HATS - 1)
    # The corner at the foot is far milder than the rim, where warm water and cold air nearly touch.
    at_foot = max(first, min(hat, top) / 8 / fineness)
    along_floor = floor - _graded(floor, at_foot, growth)[::-1]
    along_wall = _along_wall(wall, at_foot, first, growth) / wall

    def fan(start: float, end: float) -> np.ndarray:
        count = math.ceil((end - start) / _FAN_ANGLE * fineness - _LEAST_FAN)
        return np.linspace(start, end, count + 1)[1:]

    # Each ray's foot, and its angle from straight down.
    rays = [(radius, 0.0, 0.0) for radius in along_floor]
    rays += [(floor, 0.0, angle) for angle in fan(0, tilt)]
    rays += [(floor + share * (top - floor), share * depth, tilt) for share in along_wall[1:-1]]
    rays += [(top, depth, angle) for angle in (tilt, *fan(tilt, math.pi / 2))]
    radius, height, angle = np.array(rays).T
    angle[-1] = math.pi / 2
    distances = _graded(_REACH * max(top, depth), first, growth)

    own_foot = np.append(True, (np.diff(radius) != 0) | (np.diff(height) != 0))
    numbers = np.full((len(rays), len(distances)), -1)
    numbers[:, 0] = np.cumsum(own_foot) - 1
    inner = np.arange(len(rays) * (len(distances) - 2)).reshape(-1, len(rays)).T
    numbers[:, 1:-1] = own_foot.sum() + inner  # ring by ring, which keeps the matrices' band narrow
    return Mesh(
        radius[:, None] + np.outer(np.sin(angle), distances),
        height[:, None] - np.outer(np.cos(angle), distances),
        numbers,
    )


def _graded(length: float, first: float, growth: float) -> np.ndarray:
    """From 0 to `length`, in cells that grow from at most `first`."""
    count = max(math.ceil(math.log1p(length * (growth - 1) / first) / math.log(growth)), 1)
    stops = growth ** np.arange(count + 1) - 1
    return np.asarray(length * (stops / stops[-1]))


def _along_wall(length: float, at_foot: float, at_rim: float, growth: float) -> np.ndarray:
    """Cells grow from both ends. A node lies under the peak of each hat, so that the elements can follow them."""
    peaks = np.linspace(0, length, HATS)
    samples = np.union1d(_graded(length, at_foot / 4, 1.1), length - _graded(length, at_rim / 4, 1.1))
    sizes = np.minimum(at_foot + (growth - 1) * samples, at_rim + (growth - 1) * (length - samples))
    density = (growth - 1) / math.log(growth) / sizes
    cells = np.append(0, np.cumsum(np.diff(samples) * (density[1:] + density[:-1]) / 2))
    at_peaks = np.interp(peaks, samples, cells)
    stops = [np.linspace(a, b, math.ceil(b - a) + 1)[1:] for a, b in pairwise(at_peaks)]
    return np.asarray(np.interp(np.concatenate([[0], *stops]), cells, samples))


def assemble(
    cone: Cone,
    conductivity: float,
    heat_capacity: float,
    wall_u_value: float,
    floor_u_value: float,
    surface_coefficient: float = SURFACE_COEFFICIENT,
    fineness: float = 1.0,
) -> Equations:
    mesh = build_mesh(cone, fineness)
    around = 2 * math.pi * cone.copies
    capacity, conductance = _bodies(mesh)

    radius, height, numbers = mesh.radius[:, 0], mesh.height[:, 0], mesh.numbers[:, 0]
    u_values = np.where(height[1:] > 0, wall_u_value, floor_u_value)
    wet = _film(mesh.size, radius, height, numbers, around * u_values)
    dry = _film(mesh.size, mesh.radius[-1], mesh.height[-1], mesh.numbers[-1], around * surface_coefficient)
    patterns = np.zeros((mesh.size, HATS))
    patterns[numbers] = hats_at(height / cone.depth)

    inputs = np.column_stack([wet @ patterns, dry.sum(axis=1)])
    contact = np.zeros((HATS + 1, HATS + 1))
    contact[:HATS, :HATS], contact[HATS, HATS] = patterns.T @ inputs[:, :HATS], inputs[:, HATS].sum()
    return Equations(
        mesh, around * heat_capacity * capacity, around * conductivity * conductance + wet + dry, inputs, contact
    )


def _bodies(mesh: Mesh) -> "tuple[scipy.sparse.csr_array, scipy.sparse.csr_array]":
    """∫ φᵢ φⱼ r dA and ∫ ∇φᵢ·∇φⱼ r dA, by Gauss's rule with two points each way."""

    def corners(grid: np.ndarray) -> np.ndarray:
        return np.stack([grid[:-1, :-1], grid[1:, :-1], grid[:-1, 1:], grid[1:, 1:]], axis=-1).reshape(-1, 4)

    radius, height = corners(mesh.radius), corners(mesh.height)
    u, v = (each.ravel() for each in np.meshgrid(_GAUSS, _GAUSS))
    shapes = np.column_stack([(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v])
    by_u, by_v = np.column_stack([v - 1, 1 - v, -v, v]), np.column_stack([u - 1, -u, 1 - u, u])
    r_u, r_v, z_u, z_v = ((each @ by.T)[..., None] for each in (radius, height) for by in (by_u, by_v))
    jacobian = r_u * z_v - r_v * z_u
    weights = np.abs(jacobian) * (radius @ shapes.T)[..., None] / 4
    gradients = (z_v * by_u - z_u * by_v) / jacobian, (r_u * by_v - r_v * by_u) / jacobian
    capacity = (weights * shapes).transpose(0, 2, 1) @ shapes
    conductance = sum((weights * gradient).transpose(0, 2, 1) @ gradient for gradient in gradients)
    numbers = corners(mesh.numbers)
    return _gathered(mesh.size, numbers, capacity), _gathered(mesh.size, numbers, np.asarray(conductance))


def _film(
    size: int, radius: np.ndarray, height: np.ndarray, numbers: np.ndarray, coefficients: np.ndarray | float
) -> "scipy.sparse.csr_array":
    """∫ h φᵢ φⱼ r ds along a line of nodes."""
    near, far = radius[:-1], radius[1:]
    scale = coefficients * np.hypot(np.diff(radius), np.diff(height)) / 12
    blocks = (scale * np.array([[3 * near + far, near + far], [near + far, near + 3 * far]])).transpose(2, 0, 1)
    return _gathered(size, np.column_stack([numbers[:-1], numbers[1:]]), blocks)


def _gathered(size: int, numbers: np.ndarray, blocks: np.ndarray) -> "scipy.sparse.csr_array":
    rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
    free = (rows >= 0) & (columns >= 0)
    return scipy.sparse.coo_array((blocks[free], (rows[free], columns[free])), shape=(size, size)).tocsr()
