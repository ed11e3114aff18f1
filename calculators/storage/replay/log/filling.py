"""The inputs that a log fills. The store, the ground and the heights of the ports stay as they were given."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from calculators.data_files import UNUSED, DataFile, Filling
from calculators.errors import InputError, quoted
from calculators.messages import say
from calculators.quantities import TIME
from calculators.storage.replay.inputs import AIR_RANGE, LONGEST_STEP, MOST_CIRCUITS, SHORTEST_STEP, WATER_RANGE
from calculators.storage.replay.log.headings import Heading
from calculators.storage.replay.log.numbers import decimal_mark
from calculators.storage.replay.log.series import SeriesReader
from calculators.storage.replay.log.stamps import read_stamps, time_columns
from calculators.storage.replay.log.steps import Steps, even_steps, in_words
from calculators.storage.replay.log.table import Log, read_table
from calculators.storage.replay.log.uses import AIR, SENSOR, USES, guess_uses, rows_of

_DIGITS = 7
_IDLE_WEIGHT = 1e-12  # of an inlet temperature without flow, which counts only where the whole step has none


def read_log(text: str, inputs: Mapping[str, Any], uses: Mapping[str, str]) -> Filling:
    log, notes = read_table(text), list[str]()
    used = {heading: use for heading, use in uses.items() if use != UNUSED}
    columns = _by_use(used)
    steps = _steps(log, inputs, notes)
    reader = SeriesReader(log, steps, decimal_mark(log, list(uses)))

    filled: dict[str, Any] = {"time_step": steps.time_step}
    if heading := columns.get(AIR):
        filled[AIR] = _listed(steps.means(reader.without_gaps(heading, reader.temperatures(heading, AIR_RANGE))))
    else:
        filled[AIR] = _if_it_fits(inputs.get(AIR), steps)
        notes.append("The log has no air temperature. " + ("The given one stays." if filled[AIR] else "Add it."))
    filled["circuits"] = list(_circuits(reader, columns, rows_of(inputs, "circuits"), notes))
    sensors = [heading for heading, use in used.items() if use == SENSOR]
    filled["sensors"] = _sensors(reader, sensors, rows_of(inputs, "sensors"), notes)
    if sensors and inputs.get("initial_temperature") is None and inputs.get("start") != "periodic":
        filled |= _first_profile(filled["sensors"], notes)
    summary = say(
        "Read {count:,} steps of {step} from {used} of {all} columns.",
        count=steps.count,
        step=in_words(steps.time_step),
        used=len(used),
        all=len(uses),
    )
    return Filling(filled, [summary, *notes, *reader.notes()])


PLANT_LOG = DataFile("Read a plant's log", USES, guess_uses, read_log)


def _by_use(used: Mapping[str, str]) -> dict[str, str]:
    if not used:
        raise InputError("No heading says what its column holds. Choose a use for each column that is needed.")
    columns: dict[str, str] = {}
    for heading, use in used.items():
        if use != SENSOR and columns.setdefault(use, heading) != heading:
            raise InputError(f"{quoted(columns[use])} and {quoted(heading)} have the same use. Leave one of them out.")
    return columns


def _steps(log: Log, inputs: Mapping[str, Any], notes: list[str]) -> Steps:
    if not (times := time_columns(log)):
        try:
            step = min(max(TIME.parse(str(inputs.get("time_step"))), SHORTEST_STEP), LONGEST_STEP)
        except InputError:
            step = 3600.0
        notes.append("No time stamps were found, so each row counts as one time step.")
        return Steps(log.rows, np.arange(len(log.rows)), step)
    stamps = read_stamps(log, times)
    if len(stamps.rows) < len(log.rows):
        notes.append(f"From line {log.rows[len(stamps.rows)].line} on, the rows have no time and were left out.")
    steps = even_steps(stamps, notes)
    if steps.per_step > 1:
        notes.append("The rows are " + in_words(steps.interval) + " apart, and were gathered into means.")
    return steps


def _circuits(
    reader: SeriesReader, columns: Mapping[str, str], given: list[dict[str, Any]], notes: list[str]
) -> Iterator[dict[str, Any]]:
    numbers = [number for number in range(1, MOST_CIRCUITS + 1) if any(use.endswith(f"_{number}") for use in columns)]
    for number in range(1, max(len(given), *numbers, 0) + 1):
        circuit = given[number - 1] if number <= len(given) else {}
        read = _circuit(reader, columns, number)
        if read.keys() & {"flow", "power"}:
            stale = ("flow", "power") if "power" in read else ("flow", "power", "max_flow")
            circuit = {name: value for name, value in circuit.items() if name not in stale}
        circuit = {
            name: kept for name, value in circuit.items() if (kept := _if_it_fits(value, reader.steps)) is not None
        }
        for words, names in (("flow or heat", {"flow", "power"}), ("inlet temperature", {"inlet_temperature"})):
            if not names & read.keys():
                advice = "The given one stays." if names & circuit.keys() else "Add it, or remove the circuit."
                notes.append(f"The log has no {words} for circuit {number}. {advice}")
        yield circuit | read


def _circuit(reader: SeriesReader, columns: Mapping[str, str], number: int) -> dict[str, Any]:
    flow, into, out, inlet = (
        columns.get(f"{code}_{number}") for code in ("flow", "power", "power_out", "inlet_temperature")
    )
    if len(drivers := list(filter(None, (flow, into, out)))) > 1:
        raise InputError(
            f"{quoted(drivers[0])} and {quoted(drivers[1])} both drive circuit {number}. Leave one out, or give it "
            "to another circuit."
        )
    read, moved = {}, None
    for heading in drivers:
        values = reader.without_gaps(heading, reader.flows(heading) if flow else reader.powers(heading))
        # Heat out is logged with either sign.
        read["flow" if flow else "power"] = _listed(reader.steps.means(-values if out and values.sum() > 0 else values))
        moved = np.abs(values)
    if inlet:
        values = reader.without_gaps(
            inlet, reader.temperatures(inlet, WATER_RANGE), None if moved is None else moved > 0
        )
        read["inlet_temperature"] = _listed(reader.steps.means(values, 1.0 if moved is None else moved + _IDLE_WEIGHT))
    return read


def _sensors(
    reader: SeriesReader, headings: list[str], given: list[dict[str, Any]], notes: list[str]
) -> list[dict[str, Any]]:
    if not headings:
        if any("measured" in sensor for sensor in given):
            notes.append("The log has no sensors, so the measured values that were given before were removed.")
        return [{name: value for name, value in sensor.items() if name != "measured"} for sensor in given]
    sensors = []
    for number, heading in enumerate(headings, 1):
        about = Heading.of(heading)
        height = None if about.is_depth else about.height
        if height is None:
            height = given[number - 1].get("height") if len(given) == len(headings) else None
            advice = "Add it" if height is None else "The given one stays"
            notes.append(f"{quoted(heading)} names no height above the floor for sensor {number}. {advice}.")
        measured = _listed(reader.steps.means(reader.temperatures(heading, WATER_RANGE)))
        sensors.append({"name": heading, **({} if height is None else {"height": height}), "measured": measured})
    return sensors


def _first_profile(sensors: list[dict[str, Any]], notes: list[str]) -> dict[str, Any]:
    """The water starts as it was first measured."""
    placed = (sensor for sensor in sensors if isinstance(sensor.get("height"), int | float))
    first = {sensor["height"]: sensor["measured"][0] for sensor in placed if sensor["measured"][0] is not None}
    if not first:
        return {}
    notes.append("The water starts at the first measured temperatures.")
    return {"initial_temperature": [{"height": height, "temperature": first[height]} for height in sorted(first)]}


def _if_it_fits(value: Any, steps: Steps) -> Any:
    return None if isinstance(value, list) and len(value) != steps.count else value


def _listed(values: np.ndarray) -> list[float | None]:
    return [None if value != value else float(f"{value:.{_DIGITS}g}") + 0.0 for value in values.tolist()]
