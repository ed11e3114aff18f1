"""From the inputs to the plant and its store, with the defaults that follow from the climate."""

import math
from dataclasses import dataclass

import numpy as np

from calculators.adapters.climate import as_array, sunlight
from calculators.adapters.collector import efficiency_curve
from calculators.errors import InputError
from calculators.messages import say
from calculators.physics.constants import HOUR
from calculators.physics.ground.steps import calendar_days
from calculators.physics.plant.heat_pump import Machine
from calculators.physics.plant.operation import Conditions, Settings
from calculators.physics.plant.scheme import Scheme
from calculators.physics.stores.model import Model, prepare
from calculators.physics.stores.shapes import Soil
from calculators.quantities import TEMPERATURE, TEMPERATURE_DIFFERENCE
from calculators.result import Assumption
from calculators.storage import defaults
from calculators.storage.demand import demand_of
from calculators.storage.heat_pump import OUTLET_TEMPERATURE
from calculators.storage.inputs import StorageInputs
from calculators.storage.layered_store import MAX_TEMPERATURE, Ports
from calculators.storage.notes import Notes

_RETURN_SHARE = 0.4  # of the way from the rooms' temperature to the supply
_COLLECTOR_MARGIN = 5.0  # K above the supply
_MOST_PARTS = 200  # of an hour, into which the water's losses are divided. Real stores need one
_LEAST_LIFT = 1.0  # K, for the COP of a supply that follows the air


@dataclass(frozen=True, eq=False)
class Design:
    """Arrays have a value for each hour, and powers are W for all houses."""

    scheme: Scheme
    machine: Machine
    heat_pump_source: np.ndarray
    """The temperature at which its COP is taken."""
    boiler_efficiency: float
    delivered: np.ndarray
    hot_water: np.ndarray
    network_loss: np.ndarray
    irradiance: np.ndarray
    """On the collectors."""


def design_of(inputs: StorageInputs, notes: Notes) -> Design:
    assert inputs.climate.hours
    light, air = sunlight(inputs.climate), as_array(inputs.climate.hours.air_temperature)
    notes.warnings += light.warnings
    tilt, azimuth = defaults.tilt(inputs, notes), defaults.azimuth(inputs, notes)
    on_collectors = light.on_plane(tilt, azimuth, defaults.ground_reflectance(inputs, notes), inputs.sky_model)
    defaults.collector_line(inputs, notes)  # for what it assumes
    curve, machine = efficiency_curve(inputs.collector), defaults.machine(inputs, notes)
    deep = defaults.deep_ground_temperature(inputs, float(air.mean()), notes)

    demand = demand_of(inputs, calendar_days(), air.reshape(-1, 24), notes)
    hot_water = np.repeat(demand.hot_water, 24)
    delivered, supply = demand.heating.ravel() + hot_water, demand.heating_supply.ravel()
    if inputs.has_hot_water:
        supply = np.maximum(supply, demand.hot_water_supply)
    returning, target = _return_and_target(inputs, supply, notes)
    network_loss = inputs.network.loss_coefficient * np.maximum((supply + returning) / 2 - deep, 0)

    heat_pump, area = inputs.heat_pump, inputs.houses * inputs.collector_area_per_house
    cooled = notes.chosen("heat_pump.outlet_temperature", heat_pump.outlet_temperature, OUTLET_TEMPERATURE, "default")
    ceiling = notes.chosen("store.max_temperature", inputs.store.max_temperature, MAX_TEMPERATURE, "default")
    capacity = math.inf if heat_pump.capacity is None else heat_pump.capacity
    figures = *_ports(inputs, notes), ceiling, area, curve.line.slope, curve.quadratic_loss, capacity, cooled
    source = np.minimum(cooled, supply - _LEAST_LIFT)
    absorbed, cop = curve.absorbed(on_collectors, tilt), machine.cop(source, supply)
    scheme = Scheme(
        _store(inputs, deep),
        Settings(*map(float, figures)),
        Conditions(air, absorbed, target, delivered + network_loss, supply, returning, cop),
    )
    efficiency = inputs.boiler.efficiency
    return Design(scheme, machine, source, efficiency, delivered, hot_water, network_loss, on_collectors.total)


def _store(inputs: StorageInputs, deep_temperature: float) -> Model:
    store = prepare(inputs.store.basin(), Soil(*inputs.ground_properties, deep_temperature), HOUR)
    if store.exchange.parts > _MOST_PARTS:
        message = "Its layers are so thin that they would cool within seconds. Check its depth and its U-values."
        raise InputError(message, "store")
    return store


def _return_and_target(inputs: StorageInputs, supply: np.ndarray, notes: Notes) -> tuple[np.ndarray, np.ndarray]:
    def chosen(path: str, given: float | None, default: np.ndarray, reason: str) -> np.ndarray:
        if given is not None:
            return np.full(len(supply), given)
        if np.ptp(default):
            reason += say(", so it rises to {most:.3g} in the cold", most=(default.max(), TEMPERATURE))
        notes.assumptions.append(Assumption(path, float(default.min()), reason))
        return default

    inside = inputs.inside_temperature
    returning, between = inside + _RETURN_SHARE * (supply - inside), "40 % of the way from the rooms to the supply"
    above = say("{margin} above the supply", margin=(_COLLECTOR_MARGIN, TEMPERATURE_DIFFERENCE))
    return (
        chosen("network.return_temperature", inputs.network.return_temperature, returning, between),
        chosen("collector_outlet_temperature", inputs.collector_outlet_temperature, supply + _COLLECTOR_MARGIN, above),
    )


def _ports(inputs: StorageInputs, notes: Notes) -> tuple[float, float, float]:
    heights = inputs.store.port_heights()
    reasons = "3 % of the depth", "half the volume lies below it", "96 % of the depth"
    for (name, given), height, reason in zip(inputs.store.ports or Ports(), heights, reasons, strict=True):
        notes.chosen(f"store.ports.{name}", given, height, reason)
    return heights
