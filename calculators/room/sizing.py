"""The design days: their weather, wherever it comes from, and the loads that they bring."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from calculators.adapters.climate import site_of
from calculators.charts import Axis, Chart, Series
from calculators.physics.constants import MONTH_NAMES
from calculators.physics.room import design_weather
from calculators.physics.room.design_weather import Sky
from calculators.physics.room.outcome import Outcome
from calculators.physics.room.weather import Day, Weather, design_day_of_year
from calculators.physics.sun.position import sun_position
from calculators.quantities import HOURS, MONTH, NUMBER, POWER, SPEED, TEMPERATURE, TEMPERATURE_DIFFERENCE, TEXT
from calculators.records import Climate, CoolingDay, HeatingDay
from calculators.result import Assumption, Column, Result, Table
from calculators.room import cautions, hours
from calculators.room.inputs import RoomInputs
from calculators.room.model import Model

Plant = Literal["heating", "cooling"]

_STEADY = 0.01  # of the load


@dataclass(frozen=True)
class _Settled:
    """A design day with all its figures."""

    plant: Plant
    weather: Day
    temperature: float
    daily_range: float | None = None
    beam_depth: float | None = None
    diffuse_depth: float | None = None


class _Site:
    """Completes design days from the climate's hours, and keeps what it assumed."""

    def __init__(self, climate: Climate, weather: Weather) -> None:
        self.climate, self.weather = climate, weather
        self.assumptions: list[Assumption] = []

    def heating(self, day: HeatingDay) -> _Settled:
        figures = self._completed(day, "heating", "design_days.heating")
        weather = design_weather.heating_day(int(figures["month"]), figures["temperature"], figures["wind_speed"])
        return _Settled("heating", weather, figures["temperature"])

    def cooling(self, day: CoolingDay, index: int) -> _Settled:
        path = f"design_days.cooling.{index}"
        figures = self._completed(day, "cooling", path)
        month, peak, swing = int(figures["month"]), figures["temperature"], figures["daily_range"]
        weather = design_weather.cooling_day(month, peak, swing, figures["wind_speed"], self._sky(day, month, path))
        return _Settled("cooling", weather, peak, swing, day.beam_depth, day.diffuse_depth)

    def _completed(self, day: HeatingDay | CoolingDay, plant: Plant, path: str) -> dict[str, float]:
        names = ["month", "temperature", "wind_speed", *["daily_range"] * (plant == "cooling")]
        figures = {name: getattr(day, name) for name in names}
        if None not in figures.values():
            return figures
        percentile = design_weather.HOT_PERCENTILE if plant == "cooling" else design_weather.COLD_PERCENTILE
        found = design_weather.extreme(self.weather.air_temperature, percentile, day.month)
        wind = float(self.weather.wind_speed[found.hours].mean())
        defaults = {
            "month": (found.month, MONTH, f"the climate's {'warmest' if plant == 'cooling' else 'coldest'}"),
            "temperature": (
                round(found.temperature, 2),
                TEMPERATURE,
                f"the {percentile}th percentile of the climate's hours",
            ),
            "wind_speed": (round(wind, 1), SPEED, "the mean of the hours beyond that"),
            "daily_range": (round(found.daily_range, 1), TEMPERATURE_DIFFERENCE, "the month's mean"),
        }
        for name in (name for name in names if figures[name] is None):
            figures[name], kind, reason = defaults[name]
            label = f"{plant.capitalize()} day, {name.replace('_', ' ')}"
            self.assumptions.append(Assumption(f"{path}.{name}", figures[name], reason, label, kind))
        return figures

    def _sky(self, given: CoolingDay, month: int, path: str) -> Sky:
        if given.beam_depth and given.diffuse_depth:
            day = design_day_of_year(month)
            site = site_of(self.climate)._replace(sun_time_offset=0)
            zenith, azimuth = (angles[24 * day : 24 * day + 24] for angles in sun_position(site, quick=True)[:2])
            return design_weather.clear_sky(zenith, azimuth, day, given.beam_depth, given.diffuse_depth)
        light = self.weather.sky.light
        day = design_weather.sunniest_day(light.global_horizontal, month)
        that_of, label = f"that of {hours.date_of(24 * day)}", "Cooling day, sunlight"
        self.assumptions.append(Assumption(f"{path}.beam_depth", that_of, "the month's sunniest day", label, TEXT))
        return Sky(*(getattr(light, name)[24 * day : 24 * day + 24] for name in Sky._fields))


def add_design_loads(result: Result, inputs: RoomInputs, model: Model, year: Outcome) -> None:
    site = _Site(inputs.climate, model.weather)
    days = list(_days(inputs, site))
    if not days:
        return
    outcomes = [model.design_day(day.weather, day.plant) for day in days]
    loads = [getattr(outcome, day.plant) for day, outcome in zip(days, outcomes, strict=True)]
    for plant in dict.fromkeys(day.plant for day in days):
        design = max(float(load.max()) for day, load in zip(days, loads, strict=True) if day.plant == plant)
        result.values[f"design_{plant}_load"] = design
        months = [day.weather.month for day in days if day.plant == plant]
        result.warnings += cautions.of_the_design_load(inputs, plant, getattr(year, plant), design, months)
    result.assumptions += site.assumptions
    result.tables["design_days"] = _table(days, loads)
    _add_cooling_curves(result, days, outcomes)


def _days(inputs: RoomInputs, site: _Site) -> Iterator[_Settled]:
    for plant in inputs.plants:
        given = inputs.design_days and getattr(inputs.design_days, plant)
        if not given and (given := inputs.climate.design_days and getattr(inputs.climate.design_days, plant)):
            label = f"{plant.capitalize()} day"
            site.assumptions.append(Assumption(f"design_days.{plant}", "the climate's own", "default", label, TEXT))
        if plant == "heating":
            yield site.heating(given or HeatingDay())
        else:
            yield from (site.cooling(day, index) for index, day in enumerate(given or [CoolingDay()]))


def _table(days: list[_Settled], loads: list[np.ndarray]) -> Table:
    peak_hours = [int(load.argmax()) if np.ptp(load) > _STEADY * load.max() else None for load in loads]
    columns = [
        Column("kind", "Day", TEXT, [day.plant for day in days]),
        Column("month", "Month", MONTH, [day.weather.month for day in days]),
        Column("temperature", "Outdoors", TEMPERATURE, [day.temperature for day in days]),
        Column("daily_range", "Daily range", TEMPERATURE_DIFFERENCE, [day.daily_range for day in days]),
        Column("wind_speed", "Wind", SPEED, [day.weather.wind_speed for day in days]),
        Column("beam_depth", "Beam depth", NUMBER, [day.beam_depth for day in days]),
        Column("diffuse_depth", "Diffuse depth", NUMBER, [day.diffuse_depth for day in days]),
        Column("peak_load", "Load", POWER, [float(load.max()) for load in loads]),
        Column("peak_hour", "In the hour from", HOURS, peak_hours),
    ]
    note = "With unlimited plant. The heating day has steady weather, and no sun or gains. Loads are sensible only."
    return Table("Design days", columns, note=note)


def _add_cooling_curves(result: Result, days: list[_Settled], outcomes: list[Outcome]) -> None:
    cooled = [(day, outcome) for day, outcome in zip(days, outcomes, strict=True) if day.plant == "cooling"]
    if not cooled:
        return
    months = [MONTH_NAMES[day.weather.month - 1] for day, _ in cooled]
    names = [month if months.count(month) == 1 else f"{month}, day {number}" for number, month in enumerate(months, 1)]
    columns = [
        Column("day", "Day", TEXT, [name for name in names for _ in range(24)]),
        Column("hour", "Time of day", HOURS, np.tile(np.arange(24) + 0.5, len(cooled))),
        Column("cooling", "Cooling", POWER, np.concatenate([outcome.cooling for _, outcome in cooled])),
    ]
    result.tables["design_day_hours"] = Table("Cooling on the design days", columns, chart_only=True)
    series = [Series("design_day_hours", "hour", "cooling", group="day")]
    axes = Axis("Time of day", HOURS), Axis("Cooling", POWER)
    result.charts.append(Chart("design_days", "Cooling on the design days", *axes, series, appendix=True))
