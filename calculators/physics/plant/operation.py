"""What the plant's `control` is given for a year, and what it fills in. Powers are in W for the whole plant."""

from typing import NamedTuple

import numpy as np

from calculators.physics.constants import HOURS_IN_YEAR

DAYS = HOURS_IN_YEAR // 24


class Settings(NamedTuple):
    bottom: float
    """With `middle` and `top`, the heights of the ports."""
    middle: float
    top: float
    max_temperature: float
    collector_area: float
    linear_loss: float
    """With `quadratic_loss`, a₁ and a₂ of the collectors' curve at their mean temperature."""
    quadratic_loss: float
    heat_pump_capacity: float
    """W of heat. It may be infinite."""
    heat_pump_outlet: float
    """The temperature to which it cools the store's water."""


class Conditions(NamedTuple):
    """One value for each hour of the year."""

    air: np.ndarray
    absorbed: np.ndarray
    """The gain of a collector as warm as the air, in W/m²."""
    target: np.ndarray
    """For the collectors' outlet."""
    load: np.ndarray
    """W sent to the network."""
    supply: np.ndarray
    returning: np.ndarray
    cop: np.ndarray


class Flows(NamedTuple):
    """W in each hour of the calendar year."""

    solar: np.ndarray
    dumped: np.ndarray
    direct: np.ndarray
    source: np.ndarray
    """What the heat pump takes from the store."""
    electricity: np.ndarray
    boiler: np.ndarray
    lid_loss: np.ndarray
    ground_loss: np.ndarray

    @property
    def net(self) -> np.ndarray:
        """What the plant puts into the store."""
        return np.asarray(self.solar - self.direct - self.source)

    @property
    def loss(self) -> np.ndarray:
        return np.asarray(self.lid_loss + self.ground_loss)


class Days(NamedTuple):
    """One row for each day of the calendar year."""

    water: np.ndarray
    """The mean of each layer."""
    lowest: np.ndarray
    """Of any layer at the end of any hour."""
    highest: np.ndarray
    modes: np.ndarray
    """The ground's, at the day's end."""
    circulated: np.ndarray
    """m³, by all circuits together."""


class Operation(NamedTuple):
    flows: Flows
    days: Days
