"""The values of `store-replay`, and its table of steps."""

import numpy as np

from calculators.physics.constants import DAY
from calculators.physics.stores.model import DENSITY, HEAT_CAPACITY
from calculators.quantities import (
    COUNT,
    ENERGY,
    FRACTION,
    POWER,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    VOLUME,
    WATER_FLOW,
    Kind,
)
from calculators.result import Column, Scalar, Table, Value
from calculators.storage.replay.inputs import ReplayInputs
from calculators.storage.replay.running import Replay

KWH = 3.6e6
DAYS = Kind("days")

VALUES = (
    Value("loss_energy", "Heat lost", ENERGY, True, "Through the lid and to the ground."),
    Value("storage_efficiency", "Storage efficiency", FRACTION, True, "1 − loss/charged."),
    Value("final_store_temperature", "Store at the end", TEMPERATURE, True, "The mean by volume."),
    Value(
        "temperature_error",
        "Error against the sensors",
        TEMPERATURE_DIFFERENCE,
        True,
        "The root mean square over all measured values.",
    ),
    Value("charged_energy", "Heat charged", ENERGY),
    Value("discharged_energy", "Heat discharged", ENERGY),
    Value("lid_loss_energy", "Loss through the lid", ENERGY),
    Value("ground_loss_energy", "Loss to the ground", ENERGY),
    Value("stored_energy_change", "Change of the heat in the water", ENERGY),
    Value("unmet_energy", "Heat that could not be moved", ENERGY, description="By circuits with a given power."),
    Value("store_volume", "Volume of the store", VOLUME),
)


def energy_values(run: Replay) -> dict[str, Scalar]:
    record, model = run.record, run.model
    charged, discharged = (float(each.sum()) for each in charged_and_discharged(run))
    lid, ground = float(record.lid_loss.sum()) / KWH, float(record.ground_loss.sum()) / KWH
    return {
        "store_volume": model.basin.shape.volume,
        "final_store_temperature": float(model.mean_temperature(run.end.water)),
        "charged_energy": charged,
        "discharged_energy": discharged,
        "lid_loss_energy": lid,
        "ground_loss_energy": ground,
        "loss_energy": lid + ground,
        "stored_energy_change": model.stored_heat(record.first_water, run.end.water) / KWH,
        "unmet_energy": float(unmet(run).sum()),
        "storage_efficiency": 1 - (lid + ground) / charged if charged > _rounding(run) else None,
    }


def charged_and_discharged(run: Replay) -> tuple[np.ndarray, np.ndarray]:
    """In kWh, by circuit."""
    heats = run.record.heats / KWH
    return np.maximum(heats, 0).sum(axis=1), np.maximum(-heats, 0).sum(axis=1)


def asked(run: Replay) -> np.ndarray:
    """In kWh in either direction, by circuit and step. It is 0 where the flow is given."""
    return np.asarray(np.abs(np.nan_to_num(run.drive.powers)) * run.drive.time_step / KWH)


def unmet(run: Replay) -> np.ndarray:
    """In kWh, by circuit."""
    short = asked(run) - np.abs(run.record.heats) / KWH
    return np.asarray(np.where(short > _rounding(run), short, 0).sum(axis=1))


def _rounding(run: Replay) -> float:
    """In kWh: what warms the store by a billionth of a kelvin."""
    return 1e-9 * HEAT_CAPACITY * run.model.basin.shape.volume / KWH


def series_table(inputs: ReplayInputs, run: Replay) -> Table:
    record, time_step, steps = run.record, inputs.time_step, np.arange(inputs.steps)
    columns = [
        Column("step", "Step", COUNT, steps),
        Column("day", "Days from the start", DAYS, (steps + 0.5) * time_step / DAY),
        Column("store_temperature", "Store", TEMPERATURE, record.store_temperature),
        *(Column(f"sensor_{n}", f"Sensor {n}", TEMPERATURE, cells) for n, cells in enumerate(record.sensors, 1)),
        Column("lid_loss", "Loss through the lid", POWER, record.lid_loss / time_step),
        Column("ground_loss", "Loss to the ground", POWER, record.ground_loss / time_step),
    ]
    for index, (heat, volume) in enumerate(zip(record.heats, record.volumes, strict=True)):
        name, number = inputs.circuit_name(index), index + 1
        change = np.divide(heat, HEAT_CAPACITY * volume, out=np.full(len(heat), np.nan), where=volume > 0)
        outlet = with_gaps(run.drive.inlet_temperatures[index] - change)
        columns += [
            Column(f"power_{number}", f"{name}, power", POWER, heat / time_step),
            Column(f"flow_{number}", f"{name}, flow", WATER_FLOW, DENSITY * volume / time_step),
            Column(f"outlet_temperature_{number}", f"{name}, outlet", TEMPERATURE, outlet),
        ]
    note = "Means over each step. Power is positive into the store."
    return Table("Step by step", columns, note=note, place="appendix")


def with_gaps(values: np.ndarray) -> list[float | None]:
    """With None for NaN."""
    return [None if value != value else value for value in values.tolist()]
