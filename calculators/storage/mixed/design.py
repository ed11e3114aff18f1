"""From the inputs to the plant and the ground, with the defaults that follow from the climate."""

from dataclasses import dataclass

import numpy as np

from calculators.adapters.climate import sunlight
from calculators.physics.ground.response import WATER_HEAT_CAPACITY, Ground
from calculators.physics.ground.steps import Steps, calendar_days, calendar_months, thesis_months
from calculators.physics.plant.collectors import EfficiencyLine, HourlyGain, MonthlyGain
from calculators.physics.plant.system import Plant
from calculators.physics.sun.monthly import AVERAGE_DAYS, monthly_sun
from calculators.storage import defaults
from calculators.storage.demand import Demand, demand_of
from calculators.storage.inputs import StorageInputs
from calculators.storage.notes import Notes

_BLEND = {"standard": 1.0, "thesis": 0.01}
_THESIS_HARMONICS = {"sphere": 40, "hemisphere": 10}
_THESIS_DAYS = (*AVERAGE_DAYS[:11], 334)


@dataclass(frozen=True, eq=False)
class Design:
    steps: Steps
    plant: Plant
    ground: Ground
    ceiling: float | None
    air_temperature: np.ndarray
    demand: Demand
    heat_removal_factor: float | None
    clearness: np.ndarray | None
    """Of each month, if the monthly method is used."""


def design_of(inputs: StorageInputs, notes: Notes) -> Design:
    steps: Steps = calendar_days() if inputs.hourly else calendar_months()
    if inputs.scheme == "thesis":
        steps = thesis_months(_THESIS_HARMONICS[inputs.store.shape])
    # The air has a row for each step, and in it a column for each hour, or one for the month's mean.
    weather = inputs.climate.hours if inputs.hourly and inputs.climate.hours else inputs.climate
    air = np.array(weather.air_temperature, float).reshape(len(steps.days), -1)

    line, machine = defaults.collector_line(inputs, notes), defaults.machine(inputs, notes)
    gain, clearness = _gain(inputs, line, air, notes)

    demand = demand_of(inputs, steps, air, notes)
    demands, supply = demand.heating / air.shape[1], demand.heating_supply
    if inputs.supply_temperature is not None:
        demands, supply = demands.sum(axis=1, keepdims=True), supply[:, :1]
    if demand.hot_water.any():
        demands = np.column_stack([demands, demand.hot_water])
        supply = np.column_stack([supply, np.full(len(air), demand.hot_water_supply)])

    area = inputs.houses * inputs.collector_area_per_house
    plant = Plant(area, gain, demands, supply, machine, _BLEND[inputs.scheme])
    mean_air = air.mean(axis=1)
    ground = _ground(inputs, float(steps.shares @ mean_air), notes)
    return Design(
        steps, plant, ground, inputs.store.max_temperature, mean_air, demand, line.heat_removal_factor, clearness
    )


def _gain(
    inputs: StorageInputs, line: EfficiencyLine, air: np.ndarray, notes: Notes
) -> tuple[MonthlyGain | HourlyGain, np.ndarray | None]:
    climate = inputs.climate
    tilt, reflectance = defaults.tilt(inputs, notes), defaults.ground_reflectance(inputs, notes)
    if inputs.hourly:
        azimuth = defaults.azimuth(inputs, notes)
        light = sunlight(climate)
        notes.warnings += light.warnings
        return HourlyGain(line, light.on_plane(tilt, azimuth, reflectance, inputs.sky_model), tilt, air), None
    thesis, horizontal = inputs.scheme == "thesis", np.array(climate.irradiance)
    months = monthly_sun(
        climate.latitude, tilt, horizontal, np.array(reflectance), _THESIS_DAYS if thesis else AVERAGE_DAYS
    )
    diffuse = months.daily_diffuse_fraction if thesis else months.diffuse_fraction
    return MonthlyGain(line, months, tilt, horizontal, air[:, 0], diffuse), months.clearness


def _ground(inputs: StorageInputs, mean_air: float, notes: Notes) -> Ground:
    conductivity, capacity = inputs.ground_properties
    store, geometry = inputs.store, inputs.store.geometry(conductivity)
    if store.shape == "hemisphere":
        reason = "from the cover's depth" if store.cover_depth else "the thesis's perfectly insulated surface"
        for name in ("polar_angle", "biot", "lid_u_value"):
            notes.chosen(f"store.{name}", getattr(store, name), getattr(geometry, name), reason)
    deep = defaults.deep_ground_temperature(inputs, mean_air, notes)
    diffusivity = (inputs.scheme == "thesis" and inputs.ground.diffusivity) or conductivity / capacity
    # In the thesis's dimensionless form, a tabulated diffusivity that is not k/(ρc) rescales the water too.
    water = WATER_HEAT_CAPACITY * geometry.volume * conductivity / (diffusivity * capacity)
    return Ground(geometry, conductivity, diffusivity, water, deep)
