"""Kinds of quantity that only this calculator uses."""

from calculators.quantities import CONDUCTANCE as CONDUCTANCE
from calculators.quantities import MONEY as MONEY
from calculators.quantities import MONEY_PER_KWH as MONEY_PER_KWH
from calculators.quantities import Kind

ELECTRIC_POWER = Kind("electric_power", "W")
YEARS = Kind("years")
