"""The yearly figures."""

import numpy as np

from calculators.physics.ground.coupling import Operation
from calculators.physics.ground.steps import by_month, kilowatt_hours
from calculators.quantities import (
    ABSOLUTE_ZERO,
)
from calculators.records.climate import HOURS_IN_YEAR
from calculators.result import Scalar
from calculators.storage.costs.reckoning import Quantities
from calculators.storage.mixed.design import Design
from calculators.storage.startup_tables import YearSummary
from calculators.storage.values import ratio, shares_of_input, useful_solar


def energy(design: Design, power: np.ndarray) -> float:
    return float(kilowatt_hours(design.steps.days, power).sum())


def yearly_values(design: Design, year: Operation, without_solar: Operation, houses: int) -> dict[str, Scalar]:
    solar, work, load = (energy(design, power) for power in (year.solar, year.electricity, year.load))
    loss, unaided = solar + work - load, energy(design, without_solar.electricity)
    temperature, shares, geometry = year.temperature, design.steps.shares, design.ground.geometry
    lid_loss = geometry.lid_conductance * float(shares @ (temperature - design.air_temperature))
    irradiation, coldest = energy(design, design.plant.gain.irradiance), float(without_solar.temperature.min())
    return {
        "heat_pump_energy": work,
        "electricity_saved_by_solar": unaided - work,
        "seasonal_cop": ratio(load, work),
        "min_store_temperature": float(temperature.min()),
        "max_store_temperature": float(temperature.max()),
        "mean_store_temperature": float(shares @ temperature),
        "store_temperature_swing": float(np.ptp(temperature)),
        "store_volume": geometry.volume,
        "store_volume_per_house": geometry.volume / houses,
        "heating_energy": load,
        "hot_water_energy": energy(design, design.demand.hot_water),
        "solar_energy": solar,
        "dumped_energy": energy(design, year.dumped),
        "loss_energy": loss,
        "lid_loss_energy": lid_loss * HOURS_IN_YEAR / 1000 + 0.0,
        "electricity_without_solar": unaided,
        "min_store_temperature_without_solar": coldest if coldest > ABSOLUTE_ZERO else None,
        "renewable_fraction": ratio(load - work, load),
        "solar_fraction": ratio(useful_solar(solar, loss), load),
        **shares_of_input(solar, work, load, loss),
        "collector_irradiation": irradiation,
        "collector_efficiency": ratio(solar, irradiation * design.plant.collector_area),
    }


def summary(design: Design, year: Operation) -> YearSummary:
    temperature = year.temperature
    return YearSummary(
        by_month(design.steps, temperature),
        float(design.steps.shares @ temperature),
        float(temperature.min()),
        float(temperature.max()),
        *(energy(design, power) for power in (year.solar, year.dumped, year.electricity, year.load)),
    )


def quantities(design: Design, year: Operation) -> Quantities:
    """The heat pump is sized by its peak, which monthly steps know only as a month's mean. There is no boiler."""
    solar, work, load = (energy(design, power) for power in (year.solar, year.electricity, year.load))
    return Quantities(
        is_pit=False,
        volume=design.ground.geometry.volume,
        collector_area=design.plant.collector_area,
        heat_pump_power=design.demand.peak_above(year.temperature),
        boiler_power=0.0,
        electricity=work,
        fuel=0.0,
        delivered=load,
        useful_solar=useful_solar(solar, solar + work - load),
    )
