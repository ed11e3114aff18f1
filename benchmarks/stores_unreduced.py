"""The baseline of `benchmarks.stores`: our plant and water, with every node of the ground stepped by implicit Euler.

SuperLU factors the matrix once. Its factors are applied inside the compiled loop, so that Python costs nothing.
Plant and water are our own tight kernels. The sparse loops are not, since they run a tenth slower that way.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from calculators.physics.compiling import kernel
from calculators.physics.constants import HOUR, HOURS_IN_YEAR
from calculators.physics.plant.control import run_plant
from calculators.physics.plant.operation import Conditions, Flows, Settings
from calculators.physics.plant.scheme import Scheme
from calculators.physics.stores.mesh import HATS, assemble
from calculators.physics.stores.model import HEAT_CAPACITY, Exchange, Layers, State
from calculators.physics.stores.water import cool_and_conduct


class Rows(NamedTuple):
    """A sparse matrix. Unsigned indices spare numba the test for negative ones."""

    starts: np.ndarray
    columns: np.ndarray
    values: np.ndarray


class Ground(NamedTuple):
    """(M/Δt + K) x₁ = M/Δt x₀ + B a, with the nodes in the order of the factors."""

    capacity: Rows
    inputs: Rows
    inputs_by_source: Rows
    contact: np.ndarray
    lower: Rows
    upper: Rows
    pivots: np.ndarray


def factored(scheme: Scheme) -> Ground:
    basin, soil = scheme.store.basin, scheme.store.soil
    equations = assemble(basin.shape.cone, *soil[:2], basin.wall_u_value, basin.floor_u_value)
    capacity = equations.capacity / HOUR
    # Of SuperLU's orderings, this one leaves the fewest entries.
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    factors = splu((capacity + equations.conductance).tocsc(), **options)
    order = np.argsort(factors.perm_c)
    inputs = sparse.csr_array(equations.inputs[order])
    matrices = capacity[order][:, order], inputs, inputs.T, sparse.tril(factors.L, -1), sparse.triu(factors.U, 1)
    rows = [
        Rows(m.indptr.astype(np.uint32), m.indices.astype(np.uint32), m.data) for m in map(sparse.csr_array, matrices)
    ]
    return Ground(rows[0], rows[1], rows[2], equations.contact, rows[3], rows[4], 1 / factors.U.diagonal())


def stepped_years(scheme: Scheme, years: int) -> Flows:
    """The last of so many calendar years, from water and ground at the deep ground's temperature."""
    store, ground = scheme.store, factored(scheme)
    assert store.exchange.parts == 1
    state, nodes = store.start(store.soil.deep_temperature), np.zeros(len(ground.pivots))
    for _ in range(years):
        flows = Flows(*np.zeros((len(Flows._fields), HOURS_IN_YEAR)))
        _run_year(store.layers, store.exchange, state, scheme.settings, scheme.conditions, flows, ground, nodes)
    return flows


@kernel
def _run_year(
    layers: Layers,
    exchange: Exchange,
    state: State,
    settings: Settings,
    conditions: Conditions,
    flows: Flows,
    ground: Ground,
    nodes: np.ndarray,
) -> None:
    water, excess, known = state.water, np.zeros(HATS + 1), np.zeros(len(nodes))
    for hour in range(HOURS_IN_YEAR):
        run_plant(layers, state, settings, conditions, hour, flows)
        excess[:HATS] = exchange.fit @ (water - exchange.deep_temperature)
        excess[HATS] = conditions.air[hour] - exchange.deep_temperature
        for node in range(len(nodes)):
            given = _dot(ground.capacity, node, nodes) + _dot(ground.inputs, node, excess)
            known[node] = given - _dot(ground.lower, node, known)
        for node in range(len(nodes) - 1, -1, -1):
            nodes[node] = (known[node] - _dot(ground.upper, node, nodes)) * ground.pivots[node]
        for hat in range(HATS):
            taken = ground.contact[hat] @ excess - _dot(ground.inputs_by_source, hat, nodes)
            flows.ground_loss[hour] += taken
            for layer in range(len(water)):
                water[layer] -= exchange.fit[hat, layer] * taken * (HOUR / HEAT_CAPACITY) * layers.per_volume[layer]
        flows.lid_loss[hour] = cool_and_conduct(layers, exchange, state, conditions.air[hour]) / HOUR


@kernel
def _dot(matrix: Rows, row: int, vector: np.ndarray) -> float:
    total = 0.0
    for entry in range(matrix.starts[row], matrix.starts[row + 1]):
        total += matrix.values[entry] * vector[matrix.columns[entry]]
    return total
