"""A store that is driven by given flows or heat. Values hold for their whole step, and results are its means."""

import math

import numpy as np

from calculators.physics.stores.drive import Drive, Record
from calculators.physics.stores.model import Model, State, prepare
from calculators.physics.stores.shapes import Basin, Soil

_LONGEST_STEP = 3600.0  # Longer ones are divided, so that circuits and losses act nearly at once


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
