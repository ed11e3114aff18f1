"""The most water vapour that air holds."""

from calculators.physics.water_vapour import dew_point as dew_point
from calculators.physics.water_vapour import saturation_pressure as saturation_pressure
