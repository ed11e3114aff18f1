"""From the inputs to the physics, and through its steps."""

import math
from dataclasses import dataclass

import numpy as np

from calculators.base import Progress
from calculators.errors import InputError
from calculators.physics.constants import DAY
from calculators.physics.stores.drive import Drive, Record
from calculators.physics.stores.model import DENSITY, Model, State
from calculators.physics.stores.replay import prepare_replay, replay
from calculators.physics.stores.shapes import Soil
from calculators.physics.stores.years import YEAR, PeriodicYear, periodic_year
from calculators.result import Assumption
from calculators.storage.ground_input import ground_properties
from calculators.storage.layer_charts import MAP_COLUMNS
from calculators.storage.replay.inputs import ReplayInputs

_STEPS_AT_ONCE = 10_000
_MOST_EXCHANGES = 1e8  # with the ground, in one pass: a few minutes


@dataclass(frozen=True)
class Replay:
    """The last pass through the series."""

    model: Model
    drive: Drive
    record: Record
    end: State
    periodic: PeriodicYear[Record] | None
    assumptions: list[Assumption]


def run_replay(inputs: ReplayInputs, progress: Progress) -> Replay:
    assumptions = []
    if (deep := inputs.deep_ground_temperature) is None:
        deep = math.fsum(inputs.air_temperature) / inputs.steps
        assumptions.append(Assumption("deep_ground_temperature", deep, "the mean of the air"))
    if inputs.initial_temperature is None and inputs.start == "initial":
        assumptions.append(Assumption("initial_temperature", deep, "the deep ground's"))
    model = prepare_replay(inputs.store.basin(), Soil(*ground_properties(inputs.ground), deep), inputs.time_step)
    drive, water = _drive(inputs, model, assumptions), _initial_water(inputs, model)
    # A short series that ends where it began may still be far from periodic, so each pass lasts a year or more.
    repeats = math.ceil(YEAR / inputs.duration) if inputs.start == "periodic" else inputs.repeats
    if repeats * inputs.duration / model.time_step * model.exchange.parts > _MOST_EXCHANGES:
        message = "It loses its heat within minutes, which takes too many steps to follow for so long. "
        raise InputError(message + "Check its size and its U-values, or shorten the series.", "store")

    def run(state: State) -> Record:
        at_once = math.ceil(_STEPS_AT_ONCE / inputs.steps)
        for done in range(0, repeats - 1, at_once):
            if inputs.start == "initial":
                progress(done / repeats, f"Repeat {done + 1} of {repeats}")
            replay(model, drive.repeated(min(at_once, repeats - 1 - done)), state)
        return replay(model, drive, state, MAP_COLUMNS)

    if inputs.start == "periodic":
        year = periodic_year(model, run, water, repeats * inputs.duration, progress)
        return Replay(model, drive, year.record, year.end, year, assumptions)
    state = model.start(water, inputs.preheating_time)
    return Replay(model, drive, run(state), state, None, assumptions)


def _drive(inputs: ReplayInputs, model: Model, assumptions: list[Assumption]) -> Drive:
    circuits, volume_a_day = inputs.circuits, DENSITY * model.basin.shape.volume / DAY
    temperatures, flows, powers = np.empty((3, len(circuits), inputs.steps))
    for index, circuit in enumerate(circuits):
        flow = circuit.max_flow if circuit.flow is None else circuit.flow
        if flow is None:
            flow = volume_a_day
            assumptions.append(Assumption(f"circuits.{index}.max_flow", flow, "one store volume a day"))
        temperatures[index], flows[index] = circuit.inlet_temperature, flow
        powers[index] = math.nan if circuit.power is None else circuit.power
    return Drive(
        time_step=float(inputs.time_step),
        air_temperature=np.array(inputs.air_temperature, float),
        inlet_heights=np.array([circuit.inlet_height for circuit in circuits], float),
        outlet_heights=np.array([circuit.outlet_height for circuit in circuits], float),
        inlet_temperatures=temperatures,
        flows=flows,
        powers=powers,
        sensor_heights=np.array([sensor.height for sensor in inputs.sensors], float),
    )


def _initial_water(inputs: ReplayInputs, model: Model) -> np.ndarray | float:
    given = inputs.initial_temperature
    if not isinstance(given, list):
        return model.soil.deep_temperature if given is None else given
    heights, temperatures = np.transpose(sorted((point.height, point.temperature) for point in given))
    return model.layer_means(heights, temperatures)
