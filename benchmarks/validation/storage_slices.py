"""A solar plant around a tank with perfectly insulated walls. None of its physics is the calculator's code.

The water is a stack of thin slices, each with a limited slope (van Leer). Steps are short, so each circuit's flow
simply follows from the slice that it draws next, and whatever heat that flow moves is booked.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from calculators.physics.compiling import kernel

ENERGIES = ("solar_energy", "dumped_energy", "heat_pump_energy", "boiler_energy")

_WATER = 4.187e6
_CONDUCTIVITY = 2.0
_LEAST_FLOW = 0.002 * 4187


class _Plant(NamedTuple):
    area: float
    linear_loss: float
    quadratic_loss: float
    highest: float
    capacity: float
    cooled: float
    warming: float
    """Of one slice by one watt, in a step."""
    lid: float
    """With `link`, the share of a difference in temperature that a slice takes up in a step."""
    link: float


def years(inputs: Mapping[str, Any], count: int, slices: int, steps_in_an_hour: int) -> Iterator[dict[str, float]]:
    """Each year's kWh from 1 January, for flat collectors without an incidence modifier, and heating all year."""
    store, collector, pump, houses = (inputs[name] for name in ("store", "collector", "heat_pump", "houses"))
    air, sun = (np.array(inputs["climate"]["hours"][name], float) for name in ("air_temperature", "global_horizontal"))
    cold, cooled = np.maximum(20 - air, 0), pump.get("outlet_temperature", 10)
    supply = np.maximum(inputs.get("supply_temperature", 20 + 1.2 * cold), np.full(len(air), 55.0))
    back = 20 + 0.4 * (supply - 20)
    load = houses * (inputs["house_ua"] * cold + inputs["hot_water_energy"] / 8.76)
    load += inputs["network"]["loss_coefficient"] * ((supply + back) / 2 - inputs["deep_ground_temperature"])
    cop = pump["efficiency"] * (supply + 273.15) / (supply - cooled)
    hours = np.column_stack([air, collector["optical_efficiency"] * sun, supply, back, load, cop])

    step = 3600 / steps_in_an_hour
    warming = step * slices / (_WATER * store["volume"])
    plant = _Plant(
        area=float(houses * inputs["collector_area_per_house"]),
        linear_loss=collector["linear_loss"],
        quadratic_loss=collector["quadratic_loss"],
        highest=float(store.get("max_temperature", 90)),
        capacity=float(pump["capacity"]),
        cooled=float(cooled),
        warming=warming,
        lid=warming * store["lid_u_value"] * store["volume"] / store["depth"],
        link=_CONDUCTIVITY * step / (_WATER * (store["depth"] / slices) ** 2),
    )
    water = np.full(slices, float(inputs["startup"]["temperature"]))
    for _ in range(count):
        energies = _year(plant, water, hours, steps_in_an_hour) * step / 3.6e6
        yield dict(zip(ENERGIES, energies.tolist(), strict=True), load_energy=float(load.sum()) / 1000)


@kernel
def _year(plant: _Plant, water: np.ndarray, hours: np.ndarray, steps_in_an_hour: int) -> np.ndarray:
    """The sums of the steps' watts, in the order of `ENERGIES`."""
    bottom, middle, top = round(0.03 * len(water)), len(water) // 2, round(0.96 * len(water))
    up_to_middle, up_to_top, upper = water[bottom:middle], water[bottom:top], water[middle:top]
    totals, pivots, cooled = np.zeros(len(ENERGIES)), _pivots(len(water), plant.link), plant.cooled
    for step in range(len(hours) * steps_in_an_hour):
        air, absorbed, supply, back, load, cop = hours[step // steps_in_an_hour]
        tb, tm, tt = water[bottom], water[middle - 1], water[top - 1]

        gain, outlet = _field(plant, absorbed, air, tb, max(min(supply + 5, plant.highest), tb + 5))
        kept, share = gain * _ramp(plant.highest - 5 - tb), _ramp(outlet + 5 - tt)
        solar = _pump(plant, up_to_top[::-1], share * kept, tb, outlet)
        solar += _pump(plant, up_to_middle[::-1], (1 - share) * kept, tb, outlet)

        wanted, share = load * min((tt - back) / (supply - back), 1) * _ramp(tt - back), _ramp(back + 5 - tm)
        direct = _pump(plant, upper, share * wanted, tt, back)
        direct += _pump(plant, up_to_top, (1 - share) * wanted, tt, back)

        wanted, share = min(load - direct, plant.capacity) * (1 - 1 / cop), _ramp(tm - cooled - 5)
        source = _pump(plant, up_to_middle, share * wanted, tm, cooled)
        source += _pump(plant, up_to_top, (1 - share) * _ramp(tt - cooled - 5) * wanted, tt, cooled)

        water[-1] -= plant.lid * (water[-1] - air)
        _overturn(water)
        _conduct(water, pivots, plant.link)
        for index, watts in enumerate((solar, gain - kept, source / (cop - 1), load - direct - source / (1 - 1 / cop))):
            totals[index] += watts
    return totals


@kernel
def _ramp(kelvins: float) -> float:
    return min(max(kelvins / 5, 0.0), 1.0)


@kernel
def _field(plant: _Plant, absorbed: float, air: float, inlet: float, target: float) -> tuple[float, float]:
    """Its watts and its outlet's temperature. In weak sun, the outlet is found by halving."""

    def gain(outlet: float) -> float:
        excess = (inlet + outlet) / 2 - air
        return absorbed - plant.linear_loss * excess - plant.quadratic_loss * excess**2

    if gain(inlet) <= 1e-6:
        return 0.0, inlet
    low, high = inlet, target
    while gain(high) < _LEAST_FLOW * (high - inlet) - 1e-7:
        middle = (low + high) / 2
        low, high = (middle, high) if gain(middle) > _LEAST_FLOW * (middle - inlet) else (low, middle)
    return plant.area * gain(high), high


@kernel
def _pump(plant: _Plant, column: np.ndarray, watts: float, drawn: float, returned: float) -> float:
    """`column` runs from inlet to outlet. The flow would move `watts` at `drawn`. Returns those that it does move."""
    if watts <= 0:
        return 0.0
    whole = watts * plant.warming / abs(returned - drawn)
    moves = math.ceil(whole)
    shift, warmed = whole / moves, 0.0
    for _ in range(moves):
        before = entering = returned
        for index in range(len(column)):
            here = column[index]
            behind, ahead = here - before, column[min(index + 1, len(column) - 1)] - here
            steepest = min(2 * abs(behind), 2 * abs(ahead), abs(behind + ahead) / 2) if behind * ahead > 0 else 0.0
            leaving = here + (1 - shift) / 2 * math.copysign(steepest, behind)
            column[index] += shift * (entering - leaving)
            before, entering = here, leaving
        warmed += shift * (returned - entering)
    return math.copysign(1, returned - drawn) * warmed / plant.warming


@kernel
def _overturn(water: np.ndarray) -> None:
    """From the floor up, a slice that is colder than those below sinks and mixes with them."""
    sums, sizes, pools = np.empty(len(water)), np.empty(len(water), np.int64), 0
    for temperature in water:
        total, size = temperature, 1
        while pools and sums[pools - 1] * size > total * sizes[pools - 1]:
            pools -= 1
            total, size = total + sums[pools], size + sizes[pools]
        sums[pools], sizes[pools] = total, size
        pools += 1
    start = 0
    for pool in range(pools):
        water[start : start + sizes[pool]] = sums[pool] / sizes[pool]
        start += sizes[pool]


@kernel
def _pivots(count: int, link: float) -> np.ndarray:
    """The reciprocals of those of implicit conduction."""
    pivots = np.full(count, 1 / (1 + link))
    for index in range(1, count):
        pivots[index] = 1 / (1 + link * (1 + (index < count - 1)) - link**2 * pivots[index - 1])
    return pivots


@kernel
def _conduct(water: np.ndarray, pivots: np.ndarray, link: float) -> None:
    water[0] *= pivots[0]
    for index in range(1, len(water)):
        water[index] = (water[index] + link * water[index - 1]) * pivots[index]
    for index in range(len(water) - 2, -1, -1):
        water[index] += link * pivots[index] * water[index + 1]
