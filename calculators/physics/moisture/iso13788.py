"""ISO 13788 by month: the inside air, the year's condensate, and mould. Arrays have twelve values, January first."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calculators.physics.constants import DAY, DAYS_IN_MONTH
from calculators.physics.moisture.diffusion import Chain, Period, advance, ceilings, hull
from calculators.physics.water_vapour import dew_point, saturation_pressure

HUMIDITY_CLASSES = {1: (270, 100), 2: (640, 100), 3: (810, 100), 4: (1080, 100), 5: (1360, 200)}
"""The inside air's excess of vapour pressure in Pa, at 0 °C outside and below, and at 20 °C and above."""
MOULD_RESISTANCE = 0.25
"""m²·K/W at the inside surface, as in a corner or behind a curtain."""
LEAST_DIFFERENCE = 1.0
"""Kelvins. In a month with less across the construction, insulation cannot decide about mould."""


class Air(NamedTuple):
    temperature: np.ndarray
    vapour_pressure: np.ndarray

    @property
    def humidity(self) -> np.ndarray:
        """At most 1: a cold month's mean vapour pressure can exceed saturation at its mean temperature."""
        return np.minimum(self.vapour_pressure / saturation_pressure(self.temperature), 1.0)


@dataclass(frozen=True)
class Year:
    months: list[Period]
    """January first, wherever the year began."""
    first_month: int | None
    """From 0. None if no month condenses."""

    @property
    def condensate(self) -> list[float]:
        """kg/m² at each month's end."""
        return [sum(month.water) for month in self.months]

    @property
    def peaks(self) -> list[float]:
        """The most that each node holds at a month's end."""
        return [max(held) for held in zip(*(month.water for month in self.months), strict=True)]

    @property
    def months_to_peak(self) -> int:
        totals, first = self.condensate, self.first_month or 0
        return (totals[first:] + totals[:first]).index(max(totals))

    @property
    def max_month(self) -> int | None:
        return None if self.first_month is None else (self.first_month + self.months_to_peak) % 12

    @property
    def remaining(self) -> float:
        return self.condensate[(self.first_month or 0) - 1]


@dataclass(frozen=True)
class Mould:
    factor: float
    required: list[float | None]
    """None in the months that are skipped."""
    surface_humidity: np.ndarray

    @property
    def critical_month(self) -> int | None:
        """From 0."""
        counted = {month: factor for month, factor in enumerate(self.required) if factor is not None}
        return max(counted, key=counted.__getitem__, default=None)

    @property
    def required_factor(self) -> float | None:
        return None if (month := self.critical_month) is None else self.required[month]

    @property
    def at_risk(self) -> bool:
        return (required := self.required_factor) is not None and self.factor < required


def air_of_class(humidity_class: int, temperature: np.ndarray, outside: Air) -> Air:
    """The outside's vapour pressure and the class's excess, up to saturation at the inside `temperature`."""
    excess = np.interp(outside.temperature, (0, 20), HUMIDITY_CLASSES[humidity_class])
    return Air(temperature, np.minimum(outside.vapour_pressure + excess, saturation_pressure(temperature)))


def air_of_occupancy(outside_temperature: np.ndarray, high: bool) -> Air:
    """15 + θ/2 within 20 to 25 °C; a humidity of 0.4 + θ/100 within 0.3 to 0.6, and 0.1 more if `high`."""
    temperature = np.clip(15 + outside_temperature / 2, 20, 25)
    humidity = np.clip(0.4 + outside_temperature / 100, 0.3, 0.6) + 0.1 * high
    return Air(temperature, humidity * saturation_pressure(temperature))


def condensation_year(chain: Chain, outside: Air, inside: Air) -> Year:
    """Twelve months from dry, beginning with one that condenses after one that does not.

    Of several, the year with the highest peak counts, and of equal peaks the one whose first wet spell leads to it.
    If every month condenses, the year begins with the coldest.
    """
    temperatures = chain.temperatures(outside.temperature, inside.temperature)
    highest = ceilings(temperatures, outside.vapour_pressure, inside.vapour_pressure).tolist()
    dry = [0.0] * len(highest[0])

    def months_from(first: int) -> list[Period]:
        months, water = {}, dry
        for month in (*range(first, 12), *range(first)):
            months[month] = advance(chain.sd, highest[month], water, DAYS_IN_MONTH[month] * DAY)
            water = months[month].water
        return [months[month] for month in range(12)]

    condenses = [len(hull(chain.sd, each, dry)) > 2 for each in highest]
    if not any(condenses):
        return Year(months_from(0), None)
    starts = [month for month in range(12) if condenses[month] and not condenses[month - 1]]
    years = [Year(months_from(first), first) for first in starts or [int(outside.temperature.argmin())]]
    return max(years, key=lambda year: (max(year.condensate), -year.months_to_peak))


def mould(chain: Chain, outside: Air, inside: Air, critical_humidity: float) -> Mould:
    """f = 1 - 0.25/(R_outside + ΣR + 0.25). A month requires (θ* - θe)/(θi - θe), where p_sat(θ*) = p_i/critical."""
    factor = 1 - MOULD_RESISTANCE / (chain.outside_resistance + sum(chain.resistances) + MOULD_RESISTANCE)
    differences = inside.temperature - outside.temperature
    needed = dew_point(inside.vapour_pressure / critical_humidity) - outside.temperature
    # Air without vapour asks for no factor at all.
    counted = (differences >= LEAST_DIFFERENCE) & (inside.vapour_pressure > 0)
    required = [float(needed[month] / differences[month]) if counted[month] else None for month in range(12)]
    surface = Air(outside.temperature + factor * differences, inside.vapour_pressure)
    return Mould(factor, required, surface.humidity)
