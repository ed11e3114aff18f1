"""Kinds of quantity that only this calculator uses."""

from calculators.quantities import CONDUCTANCE as CONDUCTANCE
from calculators.quantities import Kind

ELECTRIC_POWER = Kind("electric_power", "W")
YEARS = Kind("years")
MONEY = Kind("money")
"""In the currency that the run names."""
MONEY_PER_KWH = Kind("money_per_kilowatt_hour")
