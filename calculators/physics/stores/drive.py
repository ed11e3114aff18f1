"""What drives a replay, and what is recorded of it."""

from typing import NamedTuple

import numpy as np

from calculators.physics.stores.model import State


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
