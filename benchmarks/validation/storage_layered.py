"""Plants with a pit or a tank: against a second model, and at random."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

import calculators
from benchmarks.validation import Agreement, storage_slices
from benchmarks.validation.storage_plant import changeable_year
from benchmarks.validation.storage_thesis import starter_record
from calculators.records import Climate
from calculators.storage.examples import FIELD_COLLECTOR

_FINE, _COARSE = (400, 48), (200, 12)  # slices, and steps in an hour
_GROUNDS = ("Sand", "Granite", "Limestone", "Clay")
_COLLECTORS = (
    FIELD_COLLECTOR["name"],
    "Black paint, one glass",
    "Flat plate for roofs (Solahart Kf)",
    "Evacuated tubes with mirrors (Kloben Sky Pro 18 CPC)",
)

INSULATED_TANK: dict[str, Any] = {
    "climate": changeable_year(45),
    "deep_ground_temperature": 10,
    "store": {"shape": "tank", "volume": 6000, "depth": 15, "lid_u_value": 0.2, "wall_u_value": 0},
    "collector": FIELD_COLLECTOR | {"incidence_modifier": 0},
    "collector_tilt": 0,
    "collector_area_per_house": 20,
    "houses": 100,
    "house_ua": 150,
    "heating_months": list(range(1, 13)),
    "hot_water_energy": 2500,
    "network": {"loss_coefficient": 300},
    "heat_pump": {"model": "carnot", "efficiency": 0.5, "capacity": 120_000},
    "startup": {"years": 2, "first_month": 1, "temperature": 40},
}
VARIANTS = (
    {"supply_temperature": 70, "store": INSULATED_TANK["store"] | {"max_temperature": 75}},
    {"collector_area_per_house": 10},
    {"supply_temperature": 80, "heat_pump": INSULATED_TANK["heat_pump"] | {"capacity": 0}},
    {"heat_pump": INSULATED_TANK["heat_pump"] | {"capacity": 1e9, "outlet_temperature": 20}},
    {"collector_area_per_house": 40, "supply_temperature": 65},  # full for months, far above the collectors' target
)


def second_model(variants: Sequence[dict[str, Any]] = VARIANTS, years: int = 2) -> Iterator[Agreement]:
    gaps, unsettled = [], []
    for variant in variants:
        inputs = INSULATED_TANK | variant
        ours = calculators.calculate("storage", inputs).tables["startup_years"]
        both = (storage_slices.years(inputs, years, *grid) for grid in (_FINE, _COARSE))
        for year, (fine, coarse) in enumerate(zip(*both, strict=True)):
            for name in storage_slices.ENERGIES:
                gaps.append((np.asarray(ours[name])[year] - fine[name]) / fine["load_energy"])
                unsettled.append((coarse[name] - fine[name]) / fine["load_energy"])
    what, unit = "Plant with a tank: solar heat, dumped heat, electricity and boiler", "of the yearly load"
    yield Agreement.of(what, "a separate model with 400 slices and steps of 75 s", gaps, 0.01, unit)
    yield Agreement.of("That model's own convergence", "itself with 200 slices and 5 minutes", unsettled, 0.002, unit)


@cache
def _climate(latitude: float) -> Climate:
    return Climate.parse(changeable_year(latitude))


def random_plant(random: np.random.Generator) -> dict[str, Any]:
    def one_of(*options: Any) -> Any:
        return options[random.integers(len(options))]

    def spread(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    houses, house_ua, slope = one_of(1, 20, 300, 3000), spread(60, 400), one_of(None, 1, 2, 3)
    volume = houses * spread(5, 400)
    store = {"shape": "pit", "slope": slope} if slope else {"shape": "tank"}
    store |= {"volume": volume, "lid_u_value": spread(0.1, 1)}
    store["depth"] = (0.75 * volume / (slope or 0.6) ** 2) ** (1 / 3) * random.uniform(0.3, 0.95)
    store |= one_of({}, {"wall_u_value": spread(0.1, 3)}) | one_of({}, {"max_temperature": random.uniform(50, 98)})
    heat_pump = one_of({}, {"model": "carnot", "efficiency": random.uniform(0.3, 0.6)})
    heat_pump |= one_of({}, {"capacity": 0}, {"capacity": houses * house_ua * spread(2, 30)})
    return {
        "climate": _climate(one_of(-35, 45, 55)),
        "ground": starter_record(one_of(*_GROUNDS)),
        "collector": starter_record(one_of(*_COLLECTORS)),
        "collector_area_per_house": spread(2, 100),
        "collector_tilt": random.uniform(0, 70),
        "houses": houses,
        "house_ua": house_ua,
        "store": store,
        "heat_pump": heat_pump | one_of({}, {"outlet_temperature": random.uniform(4, 19)}),
        "network": {"loss_coefficient": one_of(0, houses * spread(1, 10))},
        **one_of({}, {"supply_temperature": random.uniform(35, 90)}),
        **one_of({}, {"hot_water_energy": spread(500, 6000)}),
        **one_of({}, {"collector_outlet_temperature": random.uniform(50, 95)}),
    }


def random_plants(count: int) -> Iterator[Agreement]:
    random, water, supply, closed = np.random.default_rng(0), [], [], []
    for _ in range(count):
        result = calculators.calculate("storage", random_plant(random))
        values: dict[str, Any] = result.values
        errors = {check.name.casefold(): check.error for check in result.checks}
        water.append(errors["energy balance of the water"])
        taken = values["direct_energy"] + values["heat_pump_source_energy"]
        sent = values["heating_energy"] + values["network_loss_energy"]
        supply.append((taken + values["heat_pump_energy"] + values["boiler_energy"] - sent) / max(sent, 1))
        # What the water gained in the year, as a rise in its mean temperature.
        rise = (values["solar_energy"] - taken - values["loss_energy"]) * 3600 / (4187 * values["store_volume"])
        if all(warning.code != "not_periodic" for warning in result.warnings):
            closed.append(rise)
    source = "conservation of energy"
    yield Agreement.of("Random plants: the water's energy balance", source, water, 1e-9, "relative")
    yield Agreement.of("Random plants: the sources add up to the load", source, supply, 1e-9, "relative")
    yield Agreement.of("Those that do not warn of having no periodic year: its closure", source, closed, 0.01, "K")
