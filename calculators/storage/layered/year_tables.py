"""The periodic year as tables and charts."""

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.physics.constants import DAYS_IN_MONTH, MONTH_NAMES
from calculators.physics.ground.steps import by_month, calendar_days, kilowatt_hours
from calculators.physics.plant.operation import DAYS, Operation
from calculators.quantities import COUNT, ELECTRICITY, ENERGY, FRACTION, HEAT_FLUX, MONTH, NUMBER, POWER, TEMPERATURE
from calculators.result import Column, Result, Table
from calculators.storage.kinds import ELECTRIC_POWER
from calculators.storage.layer_charts import add_layer_map, add_layered_section
from calculators.storage.layered.design import Design
from calculators.storage.values import ratio

_MONTH, _DAY = Axis("Month", MONTH), Axis("Day of the year", COUNT)
_TOTALS = (
    ("solar_energy", "Total solar heat stored", ENERGY, "solar_gain"),
    ("heat_pump_energy", "Total electricity", ELECTRICITY, "heat_pump_power"),
    ("heating_energy", "Total heat delivered", ENERGY, "load"),
    ("dumped_energy", "Total solar heat dumped", ENERGY, "dumped_power"),
    ("direct_energy", "Total heat straight from the store", ENERGY, "direct_power"),
    ("heat_pump_source_energy", "Total heat from store to heat pump", ENERGY, "heat_pump_source_power"),
    ("boiler_energy", "Total heat from the boiler", ENERGY, "boiler_power"),
    ("loss_energy", "Total heat lost by the store", ENERGY, "loss_power"),
)
_SOURCES = {
    "direct_energy": "Straight from the store",
    "heat_pump_source_energy": "From the store, by heat pump",
    "heat_pump_energy": "Electricity",
    "boiler_energy": "Boiler",
}


def add_year(result: Result, design: Design, year: Operation) -> None:
    daily = _daily_columns(design, year)
    means = {column.name: by_month(calendar_days(), np.asarray(column.cells)) for column in daily}
    sunlight = means["collector_irradiance"] * design.scheme.settings.collector_area
    from_store = means["direct_power"] + means["heat_pump_source_power"] + means["heat_pump_power"]
    monthly = [
        _months(),
        *(Column(column.name, column.label, column.kind, means[column.name]) for column in daily),
        Column(
            "collector_efficiency", "Collector efficiency", FRACTION, list(map(ratio, means["solar_gain"], sunlight))
        ),
        Column("cop", "COP", NUMBER, list(map(ratio, from_store, means["heat_pump_power"]))),
        *(Column(n, label, kind, kilowatt_hours(np.array(DAYS_IN_MONTH), means[of])) for n, label, kind, of in _TOTALS),
    ]
    note = "Means and totals for all houses together. Top, middle and bottom are the ports."
    result.tables["monthly"] = Table("The periodic year", monthly, note=note, place="appendix")
    day = Column("day", _DAY.label, COUNT, np.arange(1, DAYS + 1))
    result.tables["daily"] = Table("Day by day", [day, *daily], place="appendix")

    _add_sources(result)
    add_layer_map(
        result, design.scheme.store, year.days.water, np.arange(DAYS + 1), _DAY, "The layers through the year"
    )
    lines = [Series("daily", "day", f"{port}_temperature") for port in ("top", "middle", "bottom", "air")]
    axis = Axis("Temperature", TEMPERATURE)
    result.charts.append(
        Chart("temperatures", "The ports and the air through the year", _DAY, axis, lines, appendix=True)
    )


def add_section(result: Result, design: Design, year: Operation, month: int) -> None:
    """The means of `month`, which counts from 0."""
    store, days = design.scheme.store, calendar_days().month == month
    state = store.start(year.days.water[days].mean(axis=0))._replace(modes=year.days.modes[days].mean(axis=0))
    add_layered_section(result, store, state, f"The store and the ground in {MONTH_NAMES[month]}")


def _daily_columns(design: Design, year: Operation) -> list[Column]:
    store, settings, flows = design.scheme.store, design.scheme.settings, year.flows
    top, middle, bottom = (year.days.water @ store.weights_at([settings.top, settings.middle, settings.bottom])).T
    hourly = (
        ("air_temperature", "Air temperature", TEMPERATURE, design.scheme.conditions.air),
        ("solar_gain", "Solar heat stored", POWER, flows.solar),
        ("load", "Heat delivered", POWER, design.delivered),
        ("heat_pump_power", "Electricity", ELECTRIC_POWER, flows.electricity),
        ("dumped_power", "Solar heat dumped", POWER, flows.dumped),
        ("direct_power", "Straight from the store", POWER, flows.direct),
        ("heat_pump_source_power", "From store to heat pump", POWER, flows.source),
        ("boiler_power", "From the boiler", POWER, flows.boiler),
        ("loss_power", "Lost by the store", POWER, flows.loss),
        ("collector_irradiance", "Sunlight on the collectors", HEAT_FLUX, design.irradiance),
    )
    return [
        Column("store_temperature", "Store temperature", TEMPERATURE, store.mean_temperature(year.days.water)),
        Column("top_temperature", "Top", TEMPERATURE, top),
        Column("middle_temperature", "Middle", TEMPERATURE, middle),
        Column("bottom_temperature", "Bottom", TEMPERATURE, bottom),
        *(Column(name, label, kind, hours.reshape(DAYS, -1).mean(axis=1)) for name, label, kind, hours in hourly),
    ]


def _add_sources(result: Result) -> None:
    """Heat shares an axis with electricity, so here it too is in kWh in both systems."""
    monthly = result.tables["monthly"]
    shown = {name: label for name, label in _SOURCES.items() if np.any(np.asarray(monthly[name]))}
    labels = shown | {"solar_energy": "Solar heat stored"}
    columns = [Column(name, label, ELECTRICITY, monthly[name]) for name, label in labels.items()]
    result.tables["energy"] = Table("Monthly energies", [_months(), *columns], chart_only=True)
    series = [Series("energy", "month", name, "bars", stacked=True) for name in shown]
    series.append(Series("energy", "month", "solar_energy", dashed=True))
    result.charts.append(
        Chart("energy", "Where each month's heat comes from", _MONTH, Axis("Heat", ELECTRICITY), series)
    )


def _months() -> Column:
    return Column("month", "Month", MONTH, np.arange(1, 13))
