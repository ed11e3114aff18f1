"""The kernels of `replay`. Importing this module loads numba."""

import math

import numpy as np

from calculators.physics.compiling import tight_kernel
from calculators.physics.stores.drive import Drive, Record
from calculators.physics.stores.model import DENSITY, Exchange, Layers, State
from calculators.physics.stores.water import circulate, settle, temperature_at, volume_for


@tight_kernel
def run_steps(
    layers: Layers, exchange: Exchange, state: State, drive: Drive, parts: int, record: Record, mean: State
) -> None:
    """Each step is taken in `parts`. `mean` is room for the water's mean over a step."""
    water, starts = state.water, record.period_starts
    highest, period = -math.inf, 0
    for step in range(starts[-1]):
        for layer in range(len(water)):
            mean.water[layer] = 0.0
        for _ in range(parts):
            _add(mean.water, water, 0.5 / parts)
            _run_circuits(layers, state, drive, step, drive.time_step / parts, record)
            lid_loss, ground_loss = settle(layers, exchange, state, drive.air_temperature[step])
            record.lid_loss[step] += lid_loss
            record.ground_loss[step] += ground_loss
            _add(mean.water, water, 0.5 / parts)

        period += step == starts[period + 1]
        _add(record.profiles[period], mean.water, 1 / (starts[period + 1] - starts[period]))
        for sensor in range(len(drive.sensor_heights)):
            record.sensors[sensor, step] = temperature_at(layers, mean, drive.sensor_heights[sensor])
        heat = 0.0
        for layer in range(len(water)):
            heat += mean.water[layer] * layers.volumes[layer]
        record.store_temperature[step] = heat / layers.edges[-1]
        record.coldest[step], record.warmest[step] = water[0], water[-1]
        if heat > highest:
            highest = heat
            _copy(record.fullest.water, water)
            _copy(record.fullest.modes, state.modes)


@tight_kernel
def _run_circuits(layers: Layers, state: State, drive: Drive, step: int, time: float, record: Record) -> None:
    for circuit in range(len(drive.inlet_heights)):
        inlet, outlet = drive.inlet_heights[circuit], drive.outlet_heights[circuit]
        temperature, power = drive.inlet_temperatures[circuit, step], drive.powers[circuit, step]
        volume = drive.flows[circuit, step] * time / DENSITY
        if not math.isnan(power):
            volume = volume_for(layers, state, inlet, outlet, power * time, temperature, volume)
        record.heats[circuit, step] += circulate(layers, state, inlet, outlet, volume, temperature)
        record.volumes[circuit, step] += volume


@tight_kernel
def _add(total: np.ndarray, values: np.ndarray, share: float) -> None:
    for index in range(len(values)):
        total[index] += share * values[index]


@tight_kernel
def _copy(target: np.ndarray, values: np.ndarray) -> None:
    for index in range(len(values)):
        target[index] = values[index]
