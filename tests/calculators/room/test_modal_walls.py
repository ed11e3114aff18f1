"""The loop's walls against the filters of `wall-simulation`, which keep every mode and both faces' own states."""

import numpy as np
import pytest
from pytest import approx

from calculators.physics.conduction import stepping
from calculators.physics.conduction.modes import find_modes
from calculators.physics.conduction.wall import UniformLayer, Wall
from calculators.physics.room.walls import modal_wall

CONCRETE, WOOL = UniformLayer.slab(0.15, 2, 2400, 1000), UniformLayer.slab(0.2, 0.035, 30, 1000)
WALLS = {
    "insulated outside": [WOOL, CONCRETE],
    "two like leaves, whose poles merge": [CONCRETE, UniformLayer(1e6), CONCRETE],
    "two like leaves, whose poles nearly merge": [CONCRETE, UniformLayer(3000), CONCRETE],
    "steel sheet": [UniformLayer.slab(0.001, 50, 7800, 450)],
    "two metres of earth": [UniformLayer.slab(2, 1.5, 1800, 1200)],
    "radiation across a layer": [CONCRETE, UniformLayer(2, 3000, radiation=0.5), CONCRETE],
}


@pytest.mark.parametrize("time_step", [120, 3600])
@pytest.mark.parametrize("name", WALLS)
def test_one_lag_for_each_mode_serves_both_faces(name, time_step):
    temperatures = np.cumsum(np.random.default_rng(0).normal(size=(2, 60)), axis=1)
    temperatures -= temperatures[:, :1]
    every_mode = find_modes(Wall(WALLS[name], 0, 0).stack(), "temperature", time_step)
    wanted = stepping.fluxes(every_mode, temperatures, "steady") * [[1], [-1]]

    wall = modal_wall(WALLS[name], time_step)
    shape, recall = (
        np.array([wall.modes[f"outer_{part}"], wall.modes[f"inner_{part}"]]) for part in ("shape", "recall")
    )
    lags, found = np.zeros(len(wall.modes)), []
    for now, rise in zip(temperatures.T, np.diff(temperatures, prepend=0).T, strict=True):
        found.append(wall.conductance * (now - now[::-1]) + wall.storage @ rise + recall @ lags)
        lags = wall.modes["ratio"] * lags + rise @ shape
    assert np.transpose(found) == approx(wanted, abs=1e-4 * np.abs(wanted).max())  # e⁻⁹ is lumped
