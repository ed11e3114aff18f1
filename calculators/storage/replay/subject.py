"""What was replayed: the store, the series and the circuits."""

from collections import defaultdict

import numpy as np

from calculators.messages import join, say
from calculators.physics.constants import DAY
from calculators.quantities import COUNT, ENERGY, HOURS, LENGTH, TEMPERATURE, TEXT, VOLUME
from calculators.result import Column, Result, Table
from calculators.storage.layered_drawing import layered_drawing, layered_table
from calculators.storage.layered_store import LAYERED_SHAPES
from calculators.storage.replay.energies import DAYS, charged_and_discharged, unmet
from calculators.storage.replay.inputs import ReplayInputs
from calculators.storage.replay.running import Replay


def caption_of(inputs: ReplayInputs) -> str:
    days = inputs.duration / DAY
    return say(
        "{shape} of {volume:,.0f}, over {days:,.4g} day{s}",
        shape=LAYERED_SHAPES[inputs.store.shape],
        volume=(inputs.store.basin().shape.volume, VOLUME),
        days=days,
        s="" if days == 1 else "s",
    )


def fullest_day(inputs: ReplayInputs, result: Result) -> int:
    """From 1."""
    return int(np.argmax(np.asarray(result.tables["series"]["store_temperature"])) * inputs.time_step // DAY) + 1


def circuit_table(inputs: ReplayInputs, run: Replay) -> Table:
    circuits, (charged, discharged) = inputs.circuits, charged_and_discharged(run)
    columns = [
        Column("circuit", "No.", COUNT, np.arange(1, len(circuits) + 1)),
        Column("name", "Name", TEXT, [circuit.name or None for circuit in circuits]),
        Column("inlet_height", "In at", LENGTH, run.drive.inlet_heights),
        Column("outlet_height", "Out at", LENGTH, run.drive.outlet_heights),
        Column("given", "Given", TEXT, ["Flow" if circuit.power is None else "Power" for circuit in circuits]),
        Column("volume", "Water moved", VOLUME, run.record.volumes.sum(axis=1)),
        Column("charged_energy", "Charged", ENERGY, charged),
        Column("discharged_energy", "Discharged", ENERGY, discharged),
    ]
    if any(circuit.power is not None for circuit in circuits):
        columns.append(Column("unmet_energy", "Not moved", ENERGY, unmet(run)))
    return Table("Circuits", columns, place="subject", rows_of="circuits")


def illustrate_replay(inputs: ReplayInputs, result: Result) -> None:
    assumed = {assumption.input: assumption.value for assumption in result.assumptions}
    deep: float = assumed.get("deep_ground_temperature", inputs.deep_ground_temperature) or 0.0
    leading = {"store": layered_table(inputs.store, inputs.ground, deep), "replay": _series(inputs, deep)}
    result.tables = leading | result.tables
    title = f"The store and the ground on day {fullest_day(inputs, result)}, when it is warmest"
    result.drawings.append(layered_drawing(inputs.store, inputs.ground, result, title, _ports(inputs)))


def _series(inputs: ReplayInputs, deep: float) -> Table:
    given = deep if inputs.initial_temperature is None else inputs.initial_temperature
    start = "Periodic" if inputs.start == "periodic" else "Profile" if isinstance(given, list) else None
    ground = inputs.ground
    return Table.of_subject(
        "Series",
        ("days", "Days", DAYS, inputs.duration / DAY),
        ("time_step", "Step", HOURS, inputs.time_step / 3600),
        ("air_temperature", "Mean of the air", TEMPERATURE, float(np.mean(inputs.air_temperature))),
        ("start", "Start", TEXT, start),
        ("initial_temperature", "Start", TEMPERATURE, None if start or isinstance(given, list) else given),
        ("preheating_time", "Days of preheating", DAYS, inputs.preheating_time / DAY or None),
        ("repeats", "Repeats", COUNT, inputs.repeats if inputs.repeats > 1 else None),
        ("ground", "Ground", TEXT, ground.name or None),
        note=f"Source of the ground's figures: {ground.source}" if ground.source else "",
    )


def _ports(inputs: ReplayInputs) -> list[tuple[str, float]]:
    uses = defaultdict(list)
    for number, circuit in enumerate(inputs.circuits, 1):
        uses[circuit.inlet_height].append(f"{number} in")
        uses[circuit.outlet_height].append(f"{number} out")
    return [(join(", ", names), height) for height, names in uses.items()]
