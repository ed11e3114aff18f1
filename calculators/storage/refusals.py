"""What `storage` can refuse without calculating."""

from calendar import month_name
from collections.abc import Iterator

import numpy as np

from calculators.errors import Problem
from calculators.messages import say, term
from calculators.physics.sun.monthly import top_of_atmosphere
from calculators.quantities import (
    DIFFUSIVITY,
    HEAT_FLUX,
    TEMPERATURE,
)
from calculators.records.climate import monthly_means
from calculators.storage.fields import StorageFields
from calculators.storage.ground_input import ground_problems
from calculators.storage.heat_pump import OF_THE_PLANT
from calculators.storage.network import PLANT_FIELDS

_POLAR_LATITUDE = 66.0
_TWILIGHT = 10.0  # W/m² that measured hours may have beyond the average day's limit, near the polar night
_LARGEST_DIFFUSIVITY_MISMATCH = 2.0


def problems_of(inputs: StorageFields) -> list[Problem]:
    return [*_climate_problems(inputs), *_load_problems(inputs), *_ground_problems(inputs), *_plant_problems(inputs)]


def _climate_problems(inputs: StorageFields) -> Iterator[Problem]:
    climate = inputs.climate
    if inputs.store.layered and climate.hours is None:
        message = (
            "A pit or a tank is run hour by hour, and this climate has only monthly means. Import the site's "
            "weather file (EPW or TMY3), or take a starter climate with hours, such as Greensboro."
        )
        yield Problem("climate", message)
    elif inputs.hourly and climate.hours is None:
        yield Problem(
            "resolution",
            inputs.worded("This climate has only monthly means. Import a weather file, or use {resolution:monthly}."),
        )
    elif not inputs.hourly and abs(climate.latitude) > _POLAR_LATITUDE:
        message = inputs.worded(
            "The monthly method fails in polar latitudes, beyond {limit:g}°. "
            "Import a weather file, and set {resolution} to {resolution:hourly}.",
            limit=_POLAR_LATITUDE,
        )
        yield Problem("climate.latitude", message)
        return
    limit, field = top_of_atmosphere(climate.latitude), "climate.irradiance"
    if inputs.hourly and climate.hours:
        given, slack, field = (
            monthly_means(climate.hours.global_horizontal),
            _TWILIGHT,
            "climate.hours.global_horizontal",
        )
    else:
        given, slack = np.array(climate.irradiance), _TWILIGHT * inputs.hourly
    if (over := np.flatnonzero(given >= limit + slack)).size:
        month = over[0]
        message = say(
            "The mean of {month}, {given:.4g}, is more than the {limit:.4g} that reach the top of the atmosphere "
            "there. The unit is the likely cause: give 24-hour means{unit}. Also check the sign of the latitude.",
            month=term(f"month {month + 1}", month_name[month + 1]),
            given=(given[month], HEAT_FLUX),
            limit=(limit[month], HEAT_FLUX),
            unit=term(' in W/m², or write the unit, as in "6.2 MJ/m²/day"', ", not daily or monthly totals"),
        )
        yield Problem(field, message)


def _load_problems(inputs: StorageFields) -> Iterator[Problem]:
    if inputs.hourly_heating_load is not None:
        for name in ("house_ua", "heating_months", "monthly_heating_energy"):
            if getattr(inputs, name) is not None:
                message = inputs.worded("This has no meaning beside {hourly_heating_load}. Give one or the other.")
                yield Problem(name, message)
    elif inputs.monthly_heating_energy is None and inputs.house_ua is None:
        yield Problem("house_ua", inputs.worded("This is required, unless {monthly_heating_energy} gives the load."))
    for name in ("house_ua", "heating_months"):
        if inputs.monthly_heating_energy is not None and getattr(inputs, name) is not None:
            message = inputs.worded("This has no meaning beside {monthly_heating_energy}. Give one or the other.")
            yield Problem(name, message)
    if inputs.hot_water_energy is not None and inputs.monthly_hot_water_energy is not None:
        yield Problem("hot_water_energy", inputs.worded("Give either this or {monthly_hot_water_energy}, not both."))
    if inputs.heating_months and len(set(inputs.heating_months)) < len(inputs.heating_months):
        advice = term(" List the numbers of the months, from 1 to 12.", "")
        yield Problem("heating_months", "A month is listed twice." + advice)
    if inputs.supply_temperature is not None and inputs.supply_temperature < inputs.inside_temperature:
        inside = inputs.inside_temperature, TEMPERATURE
        yield Problem("supply_temperature", inputs.worded("Must not be below {inside_temperature}, {t}.", t=inside))


def _ground_problems(inputs: StorageFields) -> Iterator[Problem]:
    if problems := list(ground_problems(inputs.ground)):
        yield from problems
    elif inputs.scheme == "thesis" and inputs.ground.diffusivity:
        conductivity, capacity = inputs.ground_properties
        diffusivity = conductivity / capacity
        mismatch = inputs.ground.diffusivity / diffusivity
        if max(mismatch, 1 / mismatch) > _LARGEST_DIFFUSIVITY_MISMATCH:
            message = say(
                "This contradicts conductivity/(density × specific heat), which is {a:.3g}.",
                a=(diffusivity, DIFFUSIVITY),
            )
            yield Problem("ground.diffusivity", message)


def _plant_problems(inputs: StorageFields) -> Iterator[Problem]:
    yield from _layered_problems(inputs) if inputs.store.layered else _mixed_problems(inputs)
    ceiling = inputs.ceiling
    if ceiling is not None and inputs.startup and (inputs.startup.temperature or 0) > ceiling:
        message = inputs.worded("Must not be above {store.max_temperature}, {t}.", t=(ceiling, TEMPERATURE))
        yield Problem("startup.temperature", message)
    if inputs.costs:
        has_heat_pump, has_collectors = inputs.heat_pump.capacity != 0, inputs.collector_area_per_house > 0
        yield from inputs.costs.gaps("costs", has_collectors, has_heat_pump, has_boiler=inputs.store.layered)


def _layered_problems(inputs: StorageFields) -> Iterator[Problem]:
    if inputs.scheme == "thesis":
        yield Problem("scheme", inputs.worded("The thesis knows no pits or tanks. Use {scheme:standard}."))
    if inputs.resolution == "monthly" and "resolution" in inputs.model_fields_set:
        yield Problem("resolution", "A pit or a tank is always run hour by hour. Leave this out.")
    if inputs.probes:
        yield Problem("probes", "These belong to spheres and hemispheres. The section shows the ground.")
    heating = inputs.inside_temperature if inputs.supply_temperature is None else inputs.supply_temperature
    lowest = max(heating, inputs.hot_water_temperature) if inputs.has_hot_water else heating
    follows_air = inputs.supply_temperature is None and lowest == heating
    supply = say("the supply, {t}.", t=(lowest, TEMPERATURE))
    if follows_air:
        words = "the supply, which falls to {t} in mild weather. Or give a fixed {supply_temperature}."
        supply = inputs.worded(words, t=(lowest, TEMPERATURE))
    returning, cooled = inputs.network.return_temperature, inputs.heat_pump.outlet_temperature
    if returning is not None and returning >= lowest:
        yield Problem("network.return_temperature", "Must be below " + supply)
    elif returning is None and not follows_air and lowest <= inputs.inside_temperature:
        message = "Must be above {inside_temperature}, so that the return can be cooler."
        yield Problem("supply_temperature", inputs.worded(message))
    if cooled is not None and cooled >= lowest and inputs.heat_pump.capacity != 0:
        yield Problem("heat_pump.outlet_temperature", "Must be below " + supply)


def _mixed_problems(inputs: StorageFields) -> Iterator[Problem]:
    message: str
    given = [name for name in PLANT_FIELDS if name in inputs.model_fields_set and getattr(inputs, name)]
    given += [f"heat_pump.{name}" for name, value in inputs.heat_pump if name in OF_THE_PLANT and value is not None]
    for path in given:
        yield Problem(path, f"This belongs to the plant of a pit or a tank, not to a {inputs.store.shape}.")
    rim = inputs.store.geometry(conductivity=1).polar_angle
    for index, probe in enumerate(inputs.probes):
        if probe.polar_angle > rim:
            message = say(
                "Must be at most the {rim:.6g}° of the store's rim. The soil above that is not modelled.", rim=rim
            )
            yield Problem(f"probes.{index}.polar_angle", message)
    if inputs.scheme == "thesis" and inputs.hourly:
        message = "The scheme {scheme:thesis} is monthly. Use the scheme {scheme:standard} for hours."
        yield Problem("resolution", inputs.worded(message))
    if inputs.scheme == "thesis" and inputs.startup:
        message = "The scheme {scheme:thesis} has only the periodic year. Use the scheme {scheme:standard}."
        yield Problem("startup", inputs.worded(message))
    if inputs.scheme == "thesis" and inputs.store.max_temperature is not None:
        message = "The scheme {scheme:thesis} is too coarse to hold a limit. Use {scheme:standard}."
        yield Problem("store.max_temperature", inputs.worded(message))
    if (
        not inputs.hourly
        and inputs.collector_azimuth is not None
        and inputs.collector_azimuth % 360 != inputs.towards_equator
    ):
        message = (
            "The monthly method holds only for collectors that face the equator. "
            "Set {resolution} to {resolution:hourly}."
        )
        yield Problem("collector_azimuth", inputs.worded(message))
