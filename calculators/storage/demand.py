"""The heat that the houses need, and how hot it must be."""

from dataclasses import dataclass

import numpy as np

from calculators.messages import say
from calculators.physics.ground.steps import Steps, by_month, calendar_days
from calculators.quantities import TEMPERATURE
from calculators.records.climate import DAYS_IN_MONTH, HOURS_IN_YEAR
from calculators.storage.inputs import StorageInputs
from calculators.storage.notes import Notes

HEATING_LIMIT = 15.0
"""°C. By default, months with colder air are heated."""

_COLD_AIR = say("the air is below {limit}", limit=(HEATING_LIMIT, TEMPERATURE))
_WATTS_PER_MONTHLY_KWH = 1000 / (24 * np.array(DAYS_IN_MONTH))


@dataclass(frozen=True, eq=False)
class Demand:
    """Watts for all houses. A row is a step, and a column one of its hours, or a month's mean."""

    heating: np.ndarray
    heating_supply: np.ndarray
    hot_water: np.ndarray
    """One value for each step."""
    hot_water_supply: float

    def peak_above(self, temperature: np.ndarray) -> float:
        """The highest load that needs hotter water than this, which has one value for each step."""
        hot_water = self.hot_water * (self.hot_water_supply > temperature)
        return float((self.heating * (self.heating_supply > temperature[:, None]) + hot_water[:, None]).max())


def demand_of(inputs: StorageInputs, steps: Steps, air: np.ndarray, notes: Notes) -> Demand:
    cold = np.maximum(inputs.inside_temperature - air, 0)
    supply = inputs.inside_temperature + inputs.heat_exchanger_ratio * cold
    if inputs.supply_temperature is not None:
        supply = np.full(air.shape, inputs.supply_temperature)
    heating = inputs.houses * _heating(inputs, steps, air, cold, notes)
    return Demand(heating, supply, inputs.houses * _hot_water(inputs)[steps.month], inputs.hot_water_temperature)


def _heating(inputs: StorageInputs, steps: Steps, air: np.ndarray, cold: np.ndarray, notes: Notes) -> np.ndarray:
    """Watts for one house, in the shape of `air`."""
    if inputs.hourly_heating_load is not None:
        by_day = np.reshape(inputs.hourly_heating_load, (-1, 24))
        return by_day if inputs.hourly else by_month(calendar_days(), by_day.mean(axis=1))[:, None]
    if inputs.monthly_heating_energy is not None:
        mean_cold = by_month(steps, cold.mean(axis=1))[steps.month, None]
        pattern = np.divide(cold, mean_cold, out=np.ones_like(cold), where=mean_cold > 0)
        return pattern * (_WATTS_PER_MONTHLY_KWH * inputs.monthly_heating_energy)[steps.month, None]
    cold_months = (np.flatnonzero(by_month(steps, air.mean(axis=1)).round(9) < HEATING_LIMIT) + 1).tolist()
    months = notes.chosen("heating_months", inputs.heating_months, cold_months, _COLD_AIR)
    heated = np.array([month in months for month in range(1, 13)])
    return (inputs.house_ua or 0) * cold * heated[steps.month, None]


def _hot_water(inputs: StorageInputs) -> np.ndarray:
    """Watts for one house in each month."""
    if inputs.monthly_hot_water_energy is not None:
        return _WATTS_PER_MONTHLY_KWH * inputs.monthly_hot_water_energy
    return np.full(12, (inputs.hot_water_energy or 0) * 1000 / HOURS_IN_YEAR)
