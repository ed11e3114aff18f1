"""The periodic year as tables and charts."""

import numpy as np

from calculators.charts import Axis, Chart, Marker, Series
from calculators.messages import join, say
from calculators.physics.ground.coupling import Operation
from calculators.physics.ground.field import Detail
from calculators.physics.ground.periodic import Cycle
from calculators.physics.ground.steps import by_month, kilowatt_hours
from calculators.quantities import (
    ANGLE,
    COUNT,
    ELECTRICITY,
    ENERGY,
    FRACTION,
    HEAT_FLUX,
    LENGTH,
    MONTH,
    NUMBER,
    POWER,
    TEMPERATURE,
)
from calculators.records.climate import DAYS_IN_MONTH
from calculators.result import Column, Result, Table
from calculators.storage.fields import Probe
from calculators.storage.kinds import ELECTRIC_POWER
from calculators.storage.mixed.design import Design
from calculators.storage.values import ratio

_PROBE_DETAIL = Detail(frequencies=24, modes=40, cells=320)  # good to a few thousandths of a kelvin
_MOST_PROBES_DRAWN = 7
_ENERGIES = (
    ("solar_energy", "Total solar heat stored", ENERGY),
    ("heat_pump_energy", "Total electricity", ELECTRICITY),
    ("heating_energy", "Total heat delivered", ENERGY),
    ("dumped_energy", "Total solar heat dumped", ENERGY),
)
_TEMPERATURE_AXIS = Axis("Temperature", TEMPERATURE)


def add_year(result: Result, design: Design, year: Operation, at_month_ends: bool) -> None:
    stepwise = [
        Column("store_temperature", "Store temperature", TEMPERATURE, year.temperature),
        Column("air_temperature", "Air temperature", TEMPERATURE, design.air_temperature),
        Column("solar_gain", "Solar heat stored", POWER, year.solar),
        Column("load", "Heat delivered", POWER, year.load),
        Column("heat_pump_power", "Electricity", ELECTRIC_POWER, year.electricity),
        Column("dumped_power", "Solar heat dumped", POWER, year.dumped),
        Column("collector_irradiance", "Sunlight on the collectors", HEAT_FLUX, design.plant.gain.irradiance),
    ]
    means = by_month(design.steps, np.array([column.cells for column in stepwise]))
    _, _, solar, load, electricity, dumped, sunlight = means
    efficiency = list(map(ratio, solar, sunlight * design.plant.collector_area))
    energies = kilowatt_hours(np.array(DAYS_IN_MONTH), np.array([solar, electricity, load, dumped]))
    columns = [
        month_column(),
        *(Column(column.name, column.label, column.kind, mean) for column, mean in zip(stepwise, means, strict=True)),
        Column("collector_efficiency", "Collector efficiency", FRACTION, efficiency),
        Column("cop", "COP", NUMBER, list(map(ratio, load, electricity))),
    ]
    if design.clearness is not None:
        columns.append(Column("clearness", "Clearness index", FRACTION, design.clearness))
    columns += [Column(*heading, cells) for heading, cells in zip(_ENERGIES, energies, strict=True)]
    note = (
        "Means and totals for all houses together."
        + " The store's temperature is that at the month's end." * at_month_ends
    )
    result.tables["monthly"] = Table("The periodic year", columns, note=note, place="appendix")
    _add_flows(result, *energies)

    if len(year.temperature) > len(means[0]):
        day = Column("day", "Day of the year", COUNT, np.arange(1, len(year.temperature) + 1))
        result.tables["daily"] = Table("Day by day", [day, *stepwise], place="appendix")
        lines = [Series("daily", "day", name) for name in ("store_temperature", "air_temperature")]
        result.charts.append(
            Chart("daily", "Daily temperatures", Axis(day.label, COUNT), _TEMPERATURE_AXIS, lines, appendix=True)
        )


def _add_flows(
    result: Result, solar: np.ndarray, electricity: np.ndarray, load: np.ndarray, dumped: np.ndarray
) -> None:
    """Heat shares an axis with electricity, so here it too is in kWh in both systems."""
    columns = [
        Column("solar", "Solar heat stored", ELECTRICITY, solar),
        Column("electricity", "Electricity", ELECTRICITY, electricity),
        Column("load", "Heat delivered", ELECTRICITY, load),
        *([Column("dumped", "Solar heat dumped", ELECTRICITY, dumped)] if dumped.any() else []),
    ]
    result.tables["energy"] = Table("Monthly energies", [month_column(), *columns], chart_only=True)
    bars = [Series("energy", "month", column.name, "bars", stacked=column.name != "load") for column in columns]
    axis = Axis("Heat and electricity", ELECTRICITY)
    result.charts.append(Chart("energy", "Monthly energy flows", Axis("Month", MONTH), axis, bars))


def add_probes(result: Result, cycle: Cycle, year: Operation, probes: list[Probe]) -> None:
    distances, angles = np.array([(probe.distance, probe.polar_angle) for probe in probes]).T
    field = cycle.ground_temperatures(year.net, distances, angles, _PROBE_DETAIL)
    columns = [
        Column(f"probe_{i + 1}", f"Ground at probe {i + 1}", TEMPERATURE, field[:, i, i]) for i in range(len(probes))
    ]
    places = [
        say("{i}: {distance}, {angle}", i=i, distance=(probe.distance, LENGTH), angle=(probe.polar_angle, ANGLE))
        for i, probe in enumerate(probes, 1)
    ]
    note = say("Distance from the wall and angle from straight down, of probe {places}.", places=join("; ", places))
    result.tables["ground"] = Table("Ground temperatures", [month_column(), *columns], note=note)


def add_temperature_chart(result: Result, design: Design, ground_table: str) -> None:
    lines = [Series("monthly", "month", name) for name in ("store_temperature", "air_temperature")]
    in_ground = list(result.tables[ground_table])[1 : 1 + _MOST_PROBES_DRAWN]
    lines += [Series(ground_table, "month", name, dashed=True) for name in in_ground]
    markers = [] if design.ground.feels_the_air else [Marker("y", design.ground.deep_temperature, "Deep ground")]
    title = "Store, air and ground through the year"
    result.charts.insert(0, Chart("temperatures", title, Axis("Month", MONTH), _TEMPERATURE_AXIS, lines, markers))


def month_column() -> Column:
    return Column("month", "Month", MONTH, np.arange(1, 13))
