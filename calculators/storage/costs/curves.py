"""Published prices, in euros of their year. Sizes are in m³, m² or kW of heat."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Curve:
    lifetime: float
    """Years."""
    upkeep: float
    """Each year, as a share of the investment."""
    fixed: float = 0.0
    per_unit: float = 0.0
    factor: float = 0.0
    exponent: float = 1.0
    source: str = ""
    price_year: int | None = None
    sizes: tuple[float, float] = (0, math.inf)
    """Those for which it is known to hold."""

    def investment(self, size: float) -> float:
        return self.fixed + self.per_unit * size + self.factor * math.pow(size, self.exponent) if size else 0.0


_TASK_52, _DANISH = "IEA SHC Task 52", "Danish Energy Agency"

# The stores' sizes are those of the built ones against which their curves were checked.
PIT = Curve(25, 0.01, 0, 25, 15_630, 0.3844, f"{_TASK_52}, pits", 2016, sizes=(10_000, 210_000))
BURIED_TANK = Curve(40, 0.012, 0, 130, 11_680, 0.4455, f"{_TASK_52}, buried tanks", 2016, sizes=(2750, 12_000))
# In a smaller field the fixed part would be most of the price.
COLLECTORS = Curve(30, 0.0002, 250_000, 167, source=_DANISH, price_year=2015, sizes=(1500, 50_000))
BOILER = Curve(25, 0.0325, per_unit=60, source=f"{_DANISH}, gas boilers", price_year=2015)
OTHER = Curve(25, 0)

_HEAT_PUMP_SIZES, _HEAT_PUMP_PRICES, _HEAT_PUMP_UPKEEP = (1000, 3000, 10_000), (1237, 856, 666), (0.0016, 0.0023, 0.003)


def heat_pump(size: float) -> Curve:
    """Between the source's three machines, linear in the logarithm of the size. Beyond them, as the nearest."""
    at = math.log(max(size, _HEAT_PUMP_SIZES[0]))
    price, upkeep = (
        float(np.interp(at, np.log(_HEAT_PUMP_SIZES), figures)) for figures in (_HEAT_PUMP_PRICES, _HEAT_PUMP_UPKEEP)
    )
    sizes = _HEAT_PUMP_SIZES[0], _HEAT_PUMP_SIZES[-1]
    return Curve(25, upkeep, per_unit=price, source=_DANISH, price_year=2020, sizes=sizes)
