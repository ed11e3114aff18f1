"""The yearly figures."""

import math

import numpy as np

from calculators.physics.ground.steps import by_month, calendar_days
from calculators.physics.plant.operation import Operation
from calculators.result import Scalar
from calculators.storage.costs.reckoning import Quantities
from calculators.storage.layered.design import Design
from calculators.storage.startup_tables import YearSummary
from calculators.storage.values import ratio, shares_of_input, useful_solar


def energy(hourly_power: np.ndarray) -> float:
    """In kWh."""
    return float(hourly_power.sum()) / 1000


def yearly_values(design: Design, year: Operation, houses: int) -> dict[str, Scalar]:
    flows, whole, load = year.flows, summary(design, year), design.scheme.conditions.load
    solar, electricity, sent = whole.solar, whole.electricity, whole.load
    loss, boiler, irradiation = energy(flows.loss), energy(flows.boiler), energy(design.irradiance)
    charged, volume = energy(np.maximum(flows.net, 0)), design.scheme.store.basin.shape.volume
    return {
        "heat_pump_energy": electricity,
        "fuel_energy": boiler / design.boiler_efficiency,
        "solar_fraction": ratio(useful_solar(solar, loss), sent),
        "seasonal_cop": ratio(sent - boiler, electricity),
        "min_store_temperature": whole.lowest_temperature,
        "max_store_temperature": whole.highest_temperature,
        "mean_store_temperature": whole.mean_temperature,
        "store_temperature_swing": whole.highest_temperature - whole.lowest_temperature,
        "store_volume": volume,
        "store_volume_per_house": volume / houses,
        "heating_energy": energy(design.delivered),
        "hot_water_energy": energy(design.hot_water),
        "network_loss_energy": energy(design.network_loss),
        "direct_energy": energy(flows.direct),
        "heat_pump_source_energy": energy(flows.source),
        "boiler_energy": boiler,
        "peak_boiler_power": float(flows.boiler.max()),
        "peak_heat_pump_power": _peak_of_heat_pump(year),
        "peak_load": float(load.max()),
        "solar_energy": solar,
        "dumped_energy": whole.dumped,
        "loss_energy": loss,
        "lid_loss_energy": energy(flows.lid_loss),
        "ground_loss_energy": energy(flows.ground_loss),
        "storage_efficiency": ratio(charged - loss, charged),
        "renewable_fraction": ratio(sent - electricity - boiler, sent),
        **shares_of_input(solar, electricity, sent - boiler, loss),
        "collector_irradiation": irradiation,
        "collector_efficiency": ratio(solar, irradiation * design.scheme.settings.collector_area),
    }


def summary(design: Design, year: Operation) -> YearSummary:
    flows, temperature = year.flows, design.scheme.store.mean_temperature(year.days.water)
    return YearSummary(
        by_month(calendar_days(), temperature),
        float(temperature.mean()),
        float(year.days.lowest.min()),
        float(year.days.highest.max()),
        *map(energy, (flows.solar, flows.dumped, flows.electricity, design.scheme.conditions.load, flows.boiler)),
    )


def quantities(design: Design, year: Operation, is_pit: bool) -> Quantities:
    """The boiler is sized for the peak load, and a heat pump without a capacity by its own peak."""
    flows, settings = year.flows, design.scheme.settings
    capacity = settings.heat_pump_capacity
    return Quantities(
        is_pit=is_pit,
        volume=design.scheme.store.basin.shape.volume,
        collector_area=settings.collector_area,
        heat_pump_power=capacity if math.isfinite(capacity) else _peak_of_heat_pump(year),
        boiler_power=float(design.scheme.conditions.load.max()),
        electricity=energy(flows.electricity),
        fuel=energy(flows.boiler) / design.boiler_efficiency,
        delivered=energy(design.delivered),
        useful_solar=useful_solar(energy(flows.solar), energy(flows.loss)),
    )


def _peak_of_heat_pump(year: Operation) -> float:
    return float((year.flows.source + year.flows.electricity).max())
