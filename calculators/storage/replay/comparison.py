"""Measured beside calculated: the errors, and their charts."""

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.messages import say
from calculators.quantities import COUNT, LENGTH, TEMPERATURE, TEMPERATURE_DIFFERENCE, TEXT
from calculators.result import Column, Result, Table
from calculators.storage.replay.energies import DAYS, with_gaps
from calculators.storage.replay.inputs import ReplayInputs
from calculators.storage.replay.running import Replay

TIME_AXIS = Axis("Days from the start", DAYS)

_TEMPERATURE_AXIS = Axis("Temperature", TEMPERATURE)
_MOST_LINES = 5
_FEWEST_FOR_A_PROFILE = 5
_MOST_DOTS = 100  # for each sensor. More readings become a line
_MOST_ROWS_IN_THE_REPORT = 12


def add_comparison(result: Result, inputs: ReplayInputs, run: Replay) -> None:
    """The value `temperature_error`, the table `sensors`, and the chart of the temperatures through time."""
    measured = np.full(run.record.sensors.shape, np.nan)
    for row, sensor in zip(measured, inputs.sensors, strict=True):
        row[:] = np.array(sensor.measured, float)
    gaps, counts = run.record.sensors - measured, np.isfinite(measured).sum(axis=1)
    compared = sorted(np.flatnonzero(counts).tolist(), key=lambda index: -inputs.sensors[index].height)
    if compared:
        result.values["temperature_error"] = float(np.sqrt(np.nanmean(gaps**2)))
    if inputs.sensors:
        result.tables["sensors"] = _sensor_table(inputs, run, np.nan_to_num(gaps), counts)
    _add_lines(result, inputs, measured, compared)
    if len(compared) >= _FEWEST_FOR_A_PROFILE:
        _add_profiles(result, run, measured, compared)


def _sensor_table(inputs: ReplayInputs, run: Replay, gaps: np.ndarray, counts: np.ndarray) -> Table:
    names, shares = [sensor.name or None for sensor in inputs.sensors], 1 / np.where(counts, counts, np.nan)
    columns = [
        Column("sensor", "Sensor", COUNT, np.arange(1, len(counts) + 1)),
        *([Column("name", "Name", TEXT, names)] if any(names) else []),
        Column("height", "Height", LENGTH, run.drive.sensor_heights),
        Column("mean_temperature", "Calculated mean", TEMPERATURE, run.record.sensors.mean(axis=1)),
        Column("count", "Measured values", COUNT, counts),
        Column("error", "Error", TEMPERATURE_DIFFERENCE, with_gaps(np.sqrt((gaps**2).sum(axis=1) * shares))),
        Column("bias", "Bias", TEMPERATURE_DIFFERENCE, with_gaps(gaps.sum(axis=1) * shares)),
    ]
    note = "The error is a root mean square. The bias is the mean of calculated less measured."
    is_long = len(counts) > _MOST_ROWS_IN_THE_REPORT
    return Table("Sensors", columns, note=note, place="appendix" if is_long else "main", rows_of="sensors")


def _spread(items: list[int]) -> list[int]:
    """A few of them, with the first and the last."""
    return [items[place] for place in np.linspace(0, len(items) - 1, min(len(items), _MOST_LINES)).round().astype(int)]


def _add_lines(result: Result, inputs: ReplayInputs, measured: np.ndarray, compared: list[int]) -> None:
    every = sorted(range(len(inputs.sensors)), key=lambda index: -inputs.sensors[index].height)
    shown = _spread(compared or every)
    labels = {index: say("At {height:.4g}", height=(inputs.sensors[index].height, LENGTH)) for index in shown}
    series = [Series("series", "day", f"sensor_{index + 1}", label=labels[index]) for index in shown]
    if not compared:
        series.append(Series("series", "day", "store_temperature", label="Mean of the store", dashed=bool(shown)))
        result.charts.append(Chart("temperatures", "The store's temperatures", TIME_AXIS, _TEMPERATURE_AXIS, series))
        return
    read = np.isfinite(measured[shown]).any(axis=0)
    as_dots = read.sum() <= _MOST_DOTS or read.mean() < 0.5
    kept = read if as_dots else np.ones_like(read)
    columns = [Column("day", TIME_AXIS.label, DAYS, np.asarray(result.tables["series"]["day"])[kept])]
    for index in shown:
        name = f"sensor_{index + 1}"
        columns.append(Column(name, labels[index], TEMPERATURE, with_gaps(measured[index, kept])))
        series.append(Series("measured", "day", name, "points" if as_dots else "line", dashed=not as_dots))
    result.tables["measured"] = Table("Measured temperatures", columns, chart_only=True)
    title = f"Measured ({'dots' if as_dots else 'dashed'}) beside calculated"
    result.charts.append(Chart("temperatures", title, TIME_AXIS, _TEMPERATURE_AXIS, series))


def _add_profiles(result: Result, run: Replay, measured: np.ndarray, compared: list[int]) -> None:
    counts = np.isfinite(measured).sum(axis=0)
    steps = _spread(np.flatnonzero(2 * counts > counts.max()).tolist())
    columns = [Column("height", "Height", LENGTH, run.drive.sensor_heights[compared])]
    lines, dots = [], []
    for number, step in enumerate(steps, 1):
        label = say("Day {day:,.4g}", day=float(np.asarray(result.tables["series"]["day"])[step]))
        columns += [
            Column(f"calculated_{number}", label, TEMPERATURE, run.record.sensors[compared, step]),
            Column(f"measured_{number}", label, TEMPERATURE, with_gaps(measured[compared, step])),
        ]
        lines.append(Series("profiles", f"calculated_{number}", "height", label=label))
        dots.append(Series("profiles", f"measured_{number}", "height", "points", label=label))
    result.tables["profiles"] = Table("Profiles", columns, chart_only=True)
    title, height = "Profiles, measured (dots) beside calculated", Axis("Height above the floor", LENGTH)
    result.charts.append(Chart("profiles", title, _TEMPERATURE_AXIS, height, lines + dots, appendix=True))
