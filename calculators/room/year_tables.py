"""The year as tables and charts."""

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.physics.constants import HOURS_IN_YEAR, MONTH_OF_HOUR
from calculators.physics.room.outcome import Outcome, monthly_energy
from calculators.quantities import ENERGY, HOURS, MONTH, POWER, TEMPERATURE, TEXT
from calculators.records.climate import monthly_means
from calculators.result import Column, Result, Table
from calculators.room import hours

TERMS = {
    "heating": "Heating",
    "sunlight": "Sunlight",
    "gains": "Internal gains",
    "cooling": "Cooling",
    "windows": "Windows",
    "walls": "Walls",
    "roofs": "Roof",
    "floors": "Floor",
    "doors": "Doors",
    "thermal_bridges": "Thermal bridges",
    "neighbours": "Neighbours",
    "infiltration": "Infiltration",
    "ventilation": "Ventilation",
    "opened_windows": "Opened windows",
    "stored": "Stored heat",
}

_MONTH_STARTS = np.flatnonzero(np.diff(MONTH_OF_HOUR, prepend=-1))
_WORTH_A_BAR = 1e-3  # of the largest term
_TIME_OF_DAY = Axis("Time of day", HOURS)


def add_year(result: Result, year: Outcome, plants: list[str], comfort_limit: float) -> None:
    result.tables |= {"monthly": _monthly(year), "series": _series(year)}
    if plants:
        series = [Series("monthly", "month", f"{plant}_energy", "bars") for plant in plants[::-1]]
        title = f"{' and '.join(plants).capitalize()} by month"
        result.charts.append(Chart("monthly", title, Axis("", MONTH), Axis("Energy", ENERGY), series))
    else:
        names = ("min_air_temperature", "max_air_temperature", "mean_air_temperature", "outside_temperature")
        series = [Series("monthly", "month", name, dashed=name == names[-1]) for name in names]
        axes = Axis("", MONTH), Axis("Temperature", TEMPERATURE)
        result.charts.append(Chart("monthly", "Temperature by month", *axes, series))
    _add_balance(result, year)
    series = [Series("series", "hour", mark="days", color="operative_temperature")]
    result.charts.append(
        Chart("temperature_map", "Temperature through the year", Axis("", HOURS), _TIME_OF_DAY, series)
    )
    _add_peak_days(result, year)
    if year.space_temperatures:
        result.tables["spaces"] = _spaces(year, comfort_limit)


def _series(year: Outcome) -> Table:
    columns = [
        Column("hour", "Hour", HOURS, np.arange(HOURS_IN_YEAR)),
        Column("outside_temperature", "Outdoors", TEMPERATURE, year.outside_temperature.copy()),
        Column("air_temperature", "Air", TEMPERATURE, year.air_temperature),
        Column("operative_temperature", "Operative temperature", TEMPERATURE, year.operative_temperature),
        Column("heating", "Heating", POWER, year.heating),
        Column("cooling", "Cooling", POWER, year.cooling),
        Column("transmitted_solar", "Sunlight let in", POWER, year.transmitted_solar.copy()),
    ]
    for name, air in year.space_temperatures.items():
        key = f"{name}_temperature"
        while any(column.name == key for column in columns):  # a space may be called "air"
            key = f"space_{key}"
        columns.append(Column(key, f"Air in {name}", TEMPERATURE, air))
    note = "Means of each hour. Hour 0 lasts from midnight to 01:00 on 1 January, standard time."
    return Table("Hour by hour", columns, note=note, place="appendix")


def _monthly(year: Outcome) -> Table:
    def highest(hourly: np.ndarray) -> np.ndarray:
        return np.maximum.reduceat(hourly, _MONTH_STARTS)

    columns = [
        Column("month", "Month", MONTH, np.arange(1, 13)),
        Column("heating_energy", "Heating", ENERGY, monthly_energy(year.heating)),
        Column("cooling_energy", "Cooling", ENERGY, monthly_energy(year.cooling)),
        Column("transmitted_solar", "Sunlight let in", ENERGY, monthly_energy(year.transmitted_solar)),
        Column("peak_heating", "Peak heating", POWER, highest(year.heating)),
        Column("peak_cooling", "Peak cooling", POWER, highest(year.cooling)),
        Column("outside_temperature", "Outdoors, mean", TEMPERATURE, monthly_means(year.outside_temperature)),
        Column("mean_air_temperature", "Air, mean", TEMPERATURE, monthly_means(year.air_temperature)),
        Column("min_air_temperature", "Air, lowest", TEMPERATURE, -highest(-year.air_temperature)),
        Column("max_air_temperature", "Air, highest", TEMPERATURE, highest(year.air_temperature)),
    ]
    return Table("Month by month", columns, place="appendix")


def _spaces(year: Outcome, limit: float) -> Table:
    air = np.array(list(year.space_temperatures.values()))
    columns = [
        Column("name", "Space", TEXT, list(year.space_temperatures)),
        Column("min_air_temperature", "Air, lowest", TEMPERATURE, air.min(axis=1)),
        Column("mean_air_temperature", "Air, mean", TEMPERATURE, air.mean(axis=1)),
        Column("max_air_temperature", "Air, highest", TEMPERATURE, air.max(axis=1)),
        Column("frost_hours", "Frost", HOURS, np.count_nonzero(air < 0, axis=1)),
        Column("hours_above_limit", "Above the comfort limit", HOURS, np.count_nonzero(air > limit, axis=1)),
    ]
    note = "By the air's temperature, in all hours. The measures of overheating are the room's alone."
    return Table("Unheated spaces through the year", columns, note=note)


def _add_balance(result: Result, year: Outcome) -> None:
    energies = np.array([year.balance[term].sum() / 1000 for term in TERMS])
    gains = np.array([year.balance[term].clip(min=0).sum() / 1000 for term in TERMS])
    columns = [
        Column("term", "Term", TEXT, list(TERMS.values())),
        Column("gain", "Gained", ENERGY, gains),
        Column("loss", "Lost", ENERGY, (gains - energies).clip(min=0)),
        Column("energy", "Net gain", ENERGY, energies),
    ]
    note = (
        "The net gains add up to nothing. Walls, roof, floor and windows count at their inner faces, and so with what "
        "they pass on of the sun outside. Sunlight is what the windows transmit, less what leaves through them again."
    )
    result.tables["balance"] = Table("Heat balance of the year", columns, note=note, place="appendix")
    shown = [index for index in np.argsort(-energies) if abs(energies[index]) > _WORTH_A_BAR * abs(energies).max()]
    if shown:
        bars = [
            Column("term", "Term", TEXT, [columns[0].cells[index] for index in shown]),
            Column("energy", "Net gain", ENERGY, energies[shown]),
        ]
        result.tables["balance_bars"] = Table("Gains and losses", bars, chart_only=True)
        series = [Series("balance_bars", "term", "energy", "bars")]
        axes = Axis("Term", TEXT), Axis("Gains and losses of the year", ENERGY)
        result.charts.append(Chart("balance", "Gains and losses of the year", *axes, series))


def _add_peak_days(result: Result, year: Outcome) -> None:
    """The loads on the days of their peaks, and the temperatures on the warmest."""
    columns = [Column("hour", "Time of day", HOURS, np.arange(24) + 0.5)]

    def add_day(name: str, label: str, hourly: np.ndarray, hour: int) -> str:
        start, kind = hour - hour % 24, TEMPERATURE if name.endswith("temperature") else POWER
        columns.append(Column(name, label, kind, hourly[start : start + 24].copy()))
        return name

    loads = [
        add_day(plant, f"{plant.capitalize()} on {hours.date_of(int(load.argmax()))}", load, int(load.argmax()))
        for plant, load in (("cooling", year.cooling), ("heating", year.heating))
        if load.any()
    ]
    warmest = int(year.operative_temperature.argmax())
    labels = {"air_temperature": "Air", "operative_temperature": "Operative", "outside_temperature": "Outdoors"}
    temperatures = [add_day(name, label, getattr(year, name), warmest) for name, label in labels.items()]
    result.tables["peak_days"] = Table("The peak days", columns, chart_only=True)
    if loads:
        series = [Series("peak_days", "hour", name) for name in loads]
        title = "Loads on the peak days" if len(loads) > 1 else f"{columns[1].label}, its peak day"
        result.charts.append(Chart("peak_days", title, _TIME_OF_DAY, Axis("Load", POWER), series))
    series = [Series("peak_days", "hour", name, dashed=name == "outside_temperature") for name in temperatures]
    title, axis = f"The room's warmest day, {hours.date_of(warmest)}", Axis("Temperature", TEMPERATURE)
    result.charts.append(Chart("warmest_day", title, _TIME_OF_DAY, axis, series, appendix=bool(loads)))
