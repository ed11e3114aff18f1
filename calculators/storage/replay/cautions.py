"""Warnings for replays at the edge of what the model covers."""

from collections.abc import Iterator

import numpy as np

from calculators.messages import join, say
from calculators.physics.constants import BOILING, DAY, FREEZING, NEAR_FREEZING
from calculators.physics.stores.years import CLOSURE, YEAR
from calculators.quantities import ENERGY, TEMPERATURE, TEMPERATURE_DIFFERENCE
from calculators.result import Warning
from calculators.storage.replay.energies import asked, unmet
from calculators.storage.replay.inputs import ReplayInputs
from calculators.storage.replay.running import Replay

WARNING_TITLES = {
    "boiling": "Store boils",
    "cold_ground": "Warm water in cold ground",
    "deep_temperature_guessed": "Deep ground temperature in doubt",
    "fast_flow": "Very fast flow",
    "freezing": "Store freezes",
    "near_freezing": "Store nearly freezes",
    "not_periodic": "No periodic state found",
    "start_unlike_measured": "Start unlike the measured one",
    "unmet_heat": "Heat not moved",
}

_NOTABLE_SHORTFALL = 0.01
_ROUNDING = 1e-6
_WARM_START = 15.0  # K above the deep ground
_FAR_FROM_MEASURED = 10.0  # K
_PART_OF_A_YEAR = 0.1


def cautions(inputs: ReplayInputs, run: Replay) -> list[Warning]:
    return [*_temperatures(inputs, run), *_circuits(inputs, run), *_first_readings(inputs, run), *_start(inputs, run)]


def _day(inputs: ReplayInputs, step: np.intp) -> int:
    return int(step * inputs.time_step // DAY) + 1


def _temperatures(inputs: ReplayInputs, run: Replay) -> Iterator[Warning]:
    coldest, warmest = run.record.coldest, run.record.warmest
    lowest = say("{t:.1f} on day {day}", t=(coldest.min(), TEMPERATURE), day=_day(inputs, coldest.argmin()))
    if coldest.min() < FREEZING - _ROUNDING:
        message = "The store freezes: a layer falls to {lowest}. Ice is not modelled, so these results describe no real"
        yield Warning("freezing", say(message + " water store.", lowest=lowest))
    elif coldest.min() < NEAR_FREEZING - _ROUNDING:
        message = say(
            "A layer falls to {lowest}. Below {densest}, colder water rises. That is not modelled, so the layers may "
            "be wrong.",
            lowest=lowest,
            densest=(NEAR_FREEZING, TEMPERATURE),
        )
        yield Warning("near_freezing", message)
    if warmest.max() > BOILING + _ROUNDING:
        message = say(
            "The store boils: a layer rises to {highest:.1f} on day {day}. Steam is not modelled, so these results "
            "describe no open water store.",
            highest=(warmest.max(), TEMPERATURE),
            day=_day(inputs, warmest.argmax()),
        )
        yield Warning("boiling", message)


def _circuits(inputs: ReplayInputs, run: Replay) -> Iterator[Warning]:
    short, wanted = unmet(run), float(asked(run).sum())
    if short.sum() > _NOTABLE_SHORTFALL * wanted:
        message = say(
            "{share:.1%} of the given heat, {energy:,.0f}, could not be moved, most of it by circuit {number}. The "
            "water at its outlet was then too near to its inlet temperature, or beyond it. Check that temperature, "
            "the heights and the power's sign.",
            share=float(short.sum()) / wanted,
            energy=(short.sum(), ENERGY),
            number=int(short.argmax()) + 1,
        )
        yield Warning("unmet_heat", message)
    turnovers = run.record.volumes * DAY / inputs.time_step / run.model.basin.shape.volume
    if turnovers.max(initial=0) > 1 + _ROUNDING:
        circuit, step = np.unravel_index(turnovers.argmax(), turnovers.shape)
        message = say(
            "Circuit {number} moves {count:.3g} store volumes a day on day {day}. So fast a flow stirs a real store "
            "more than the model does. Check the flow's unit.",
            number=int(circuit) + 1,
            count=float(turnovers.max()),
            day=_day(inputs, step),
        )
        yield Warning("fast_flow", message)


def _first_readings(inputs: ReplayInputs, run: Replay) -> Iterator[Warning]:
    if inputs.start != "initial" or inputs.repeats > 1:
        return
    readings = np.array([np.array(sensor.measured, float).flat[0] for sensor in inputs.sensors])
    known = np.isfinite(readings)
    measured, calculated = readings[known], run.record.sensors[known, 0]
    if known.any() and np.abs(calculated - measured).mean() > _FAR_FROM_MEASURED:
        message = inputs.worded(
            "In the first step the sensors read {measured:.1f} on average, and the calculation has {calculated:.1f}. "
            "Check their heights and {initial_temperature}. Left empty, that is filled when a log is read whose "
            "sensors have heights.",
            measured=(measured.mean(), TEMPERATURE),
            calculated=(calculated.mean(), TEMPERATURE),
        )
        yield Warning("start_unlike_measured", message)


def _start(inputs: ReplayInputs, run: Replay) -> Iterator[Warning]:
    deep = run.model.soil.deep_temperature
    if run.periodic and not run.periodic.closed:
        message = say(
            "No periodic state was found in {passes} passes. The best one, which is reported, ends {gap:.2g} from its "
            "start, and {closure} would count as periodic.",
            passes=run.periodic.passes,
            gap=(run.periodic.gap, TEMPERATURE_DIFFERENCE),
            closure=(CLOSURE, TEMPERATURE_DIFFERENCE),
        )
        yield Warning("not_periodic", message)
    is_first = inputs.start == "initial" and inputs.repeats == 1 and not inputs.preheating_time
    if is_first and run.model.mean_temperature(run.record.first_water) > deep + _WARM_START:
        message = inputs.worded(
            "The water starts warm, in ground that it has not warmed yet, so the early loss is high. For a store that "
            "was already in use, give {preheating_time}."
        )
        is_built = any(sensor.measured is not None for sensor in inputs.sensors)
        yield Warning("cold_ground", message, "warning" if is_built else "note")
    years = inputs.duration / YEAR
    if inputs.deep_ground_temperature is None and abs(years - max(round(years), 1)) > _PART_OF_A_YEAR * years:
        message = inputs.worded(
            "The deep ground is taken to be at the air's mean, {deep:.1f}, but the series covers no whole years. "
            "Give the site's yearly mean as {deep_ground_temperature}.",
            deep=(deep, TEMPERATURE),
        )
        yield Warning("deep_temperature_guessed", message, "note")
    if idle := [name for name in ("max_temperature", "ports") if getattr(inputs.store, name) is not None]:
        names = join(" or ", (inputs.field_term(f"store.{name}") for name in idle))
        yield Warning("input_unused", "A replay follows its circuits, and makes no use of " + names + ".", "note")
