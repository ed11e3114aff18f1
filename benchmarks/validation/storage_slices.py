"""A solar plant around a tank with perfectly insulated walls, in plain Python. No code is the calculator's.

The water is a stack of thin slices, shifted by interpolating its running sum of heat linearly. Steps are short, so
each circuit's flow simply follows from the temperature at its port, and whatever heat that flow moves is booked.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy.linalg import solveh_banded
from scipy.optimize import brentq, isotonic_regression

_WATER = 4.187e6
_STEPS_IN_AN_HOUR = 6
_STEP = 3600 / _STEPS_IN_AN_HOUR
_SLICES = 200  # much thinner ones would need shorter steps
_CONDUCTIVITY = 2.0


def _ramp(kelvins: float) -> float:
    return min(max(kelvins / 5, 0), 1)


class _Tank:
    def __init__(self, store: Mapping[str, float], temperature: float) -> None:
        self.water, self.volume = np.full(_SLICES, float(temperature)), store["volume"] / _SLICES
        self.lid = store["lid_u_value"] * store["volume"] / store["depth"] * _STEP / (_WATER * self.volume)
        link = _CONDUCTIVITY * _STEP / (_WATER * (store["depth"] / _SLICES) ** 2)
        self.bands = np.array([np.full(_SLICES, -link), np.full(_SLICES, 1 + 2 * link)])
        self.bands[1, [0, -1]] -= link

    def pump(self, inlet: int, outlet: int, watts: float, drawn: float, returned: float) -> float:
        """The flow would move `watts` if the outlet stayed at `drawn`. Returns the watts that it does move."""
        if watts <= 0:
            return 0.0
        shift = watts * _STEP / (_WATER * abs(returned - drawn) * self.volume)
        column = self.water[inlet:outlet] if inlet < outlet else self.water[outlet:inlet][::-1]
        before, edges = column.sum(), np.arange(len(column) + 1.0)
        sums = np.interp(edges - shift, [-shift, *edges], np.concatenate([[-shift * returned, 0], column.cumsum()]))
        column[:] = np.diff(sums)
        return float(np.sign(returned - drawn) * (column.sum() - before) * _WATER * self.volume / _STEP)

    def rest(self, air: float) -> None:
        self.water[-1] -= self.lid * (self.water[-1] - air)
        self.water = solveh_banded(self.bands, isotonic_regression(self.water).x, check_finite=False)


def _field(collector: Mapping[str, Any], sun: float, air: float, inlet: float, target: float) -> tuple[float, float]:
    def gain(outlet: float) -> float:
        excess = (inlet + outlet) / 2 - air
        loss = collector["linear_loss"] * excess + collector["quadratic_loss"] * excess**2
        return float(collector["optical_efficiency"] * sun - loss)

    def spare(outlet: float) -> float:
        return gain(outlet) - 0.002 * 4187 * (outlet - inlet)

    if gain(inlet) <= 1e-6:
        return 0.0, inlet
    outlet = target if spare(target) >= 0 else brentq(spare, inlet, target)
    return gain(outlet), outlet


def years(inputs: Mapping[str, Any], count: int) -> Iterator[Counter[str]]:
    """Each year's kWh from 1 January, for flat collectors without an incidence modifier, and heating all year."""
    hours, pump, houses = inputs["climate"]["hours"], inputs["heat_pump"], inputs["houses"]
    tank, highest = _Tank(inputs["store"], inputs["startup"]["temperature"]), inputs["store"].get("max_temperature", 90)
    bottom, middle, top = (round(share * _SLICES) for share in (0.03, 0.5, 0.96))
    cooled = pump.get("outlet_temperature", 10)
    weather = np.repeat([hours["air_temperature"], hours["global_horizontal"]], _STEPS_IN_AN_HOUR, axis=1).T.tolist()
    for _ in range(count):
        totals: Counter[str] = Counter()
        for air, sun in weather:
            supply = max(inputs.get("supply_temperature", 20 + 1.2 * max(20 - air, 0)), 55)
            back = 20 + 0.4 * (supply - 20)
            load = houses * (inputs["house_ua"] * max(20 - air, 0) + inputs["hot_water_energy"] / 8.76)
            load += inputs["network"]["loss_coefficient"] * ((supply + back) / 2 - inputs["deep_ground_temperature"])
            tb, tm, tt = tank.water[[bottom, middle - 1, top - 1]].tolist()  # the slices that are drawn next

            gain, outlet = _field(inputs["collector"], sun, air, tb, min(max(supply + 5, tb + 5), highest))
            gain *= houses * inputs["collector_area_per_house"]
            kept, share = gain * _ramp(highest - 5 - tb), _ramp(outlet + 5 - tt)
            solar = tank.pump(top, bottom, share * kept, tb, outlet)
            solar += tank.pump(middle, bottom, (1 - share) * kept, tb, outlet)

            wanted, share = load * min((tt - back) / (supply - back), 1) * _ramp(tt - back), _ramp(back + 5 - tm)
            direct = tank.pump(middle, top, share * wanted, tt, back)
            direct += tank.pump(bottom, top, (1 - share) * wanted, tt, back)

            cop = pump["efficiency"] * (supply + 273.15) / (supply - cooled)
            wanted, share = min(load - direct, pump["capacity"]) * (1 - 1 / cop), _ramp(tm - cooled - 5)
            source = tank.pump(bottom, middle, share * wanted, tm, cooled)
            source += tank.pump(bottom, top, (1 - share) * _ramp(tt - cooled - 5) * wanted, tt, cooled)

            tank.rest(air)
            watts = {"solar": solar, "dumped": gain - kept, "heat_pump": source / (cop - 1), "load": load}
            watts["boiler"] = load - direct - source * cop / (cop - 1)
            totals.update({f"{name}_energy": power * _STEP / 3.6e6 for name, power in watts.items()})
        yield totals
