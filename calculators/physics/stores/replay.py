"""A store that is driven by given flows or heat. Values hold for their whole step, and results are its means."""

import math
from typing import NamedTuple

import numpy as np

from calculators.physics.stores.model import Model, State, prepare
from calculators.physics.stores.shapes import Basin, Soil

_LONGEST_STEP = 3600.0  # Longer ones are divided, so that circuits and losses act nearly at once


class Drive(NamedTuple):
    """All arrays are of floats. Those of the circuits are by circuit, and then by step."""

    time_step: float
    air_temperature: np.ndarray
    inlet_heights: np.ndarray
    outlet_heights: np.ndarray
    inlet_temperatures: np.ndarray
    flows: np.ndarray
    """In kg/s. Beside a power, the most that may flow."""
    powers: np.ndarray
    """In W into the store, or NaN where the flow is given."""
    sensor_heights: np.ndarray

    def repeated(self, times: int) -> "Drive":
        """For warming up, and so without sensors."""
        return self._replace(
            air_temperature=np.tile(self.air_temperature, times),
            inlet_temperatures=np.tile(self.inlet_temperatures, times),
            flows=np.tile(self.flows, times),
            powers=np.tile(self.powers, times),
            sensor_heights=np.zeros(0),
        )


class Record(NamedTuple):
    """By step, which is the last axis. Heats are in J."""

    store_temperature: np.ndarray
    sensors: np.ndarray
    coldest: np.ndarray
    """Of any layer, at the step's end."""
    warmest: np.ndarray
    lid_loss: np.ndarray
    ground_loss: np.ndarray
    heats: np.ndarray
    volumes: np.ndarray
    profiles: np.ndarray
    """The layers' means in a few periods, by period and layer."""
    period_starts: np.ndarray
    """The first step of each, and then the number of steps."""
    first_water: np.ndarray
    fullest: State
    """At the end of the step with the highest `store_temperature`."""


def prepare_replay(basin: Basin, soil: Soil, time_step: float) -> Model:
    return prepare(basin, soil, time_step / math.ceil(time_step / _LONGEST_STEP))


def replay(model: Model, drive: Drive, state: State, periods: int = 1) -> Record:
    """Step `state` through the drive, in place."""
    from calculators.physics.stores.replay_loop import run_steps

    circuits, steps = drive.flows.shape
    periods = min(periods, steps)
    starts = np.linspace(0, steps, periods + 1).round().astype(np.int64)
    record = Record(
        store_temperature=np.zeros(steps),
        sensors=np.zeros((len(drive.sensor_heights), steps)),
        coldest=np.zeros(steps),
        warmest=np.zeros(steps),
        lid_loss=np.zeros(steps),
        ground_loss=np.zeros(steps),
        heats=np.zeros((circuits, steps)),
        volumes=np.zeros((circuits, steps)),
        profiles=np.zeros((periods, len(state.water))),
        period_starts=starts,
        first_water=state.water.copy(),
        fullest=state.copy(),
    )
    run_steps(
        model.layers, model.exchange, state, drive, round(drive.time_step / model.time_step), record, state.copy()
    )
    return record
