"""Warnings that every shape of store may get."""

from collections.abc import Iterator

import numpy as np

from calculators.messages import quantity, say, term
from calculators.physics.constants import BOILING, FREEZING, MONTH_NAMES, NEAR_FREEZING
from calculators.quantities import TEMPERATURE, VOLUME
from calculators.result import Warning
from calculators.storage.demand import HEATING_LIMIT
from calculators.storage.inputs import StorageInputs

_NEAR_BOILING = 90.0
CEILING_SLACK = 0.01  # K
NOTABLE_SHARE, _LARGE_SHARE = 0.05, 0.25
_HIGH_LATITUDE = 60.0
_SNOW_REFLECTANCE = 0.5
_SMALL_VOLUME_PER_HOUSE = 20.0  # m³
_SMALL_BESIDE_A_BOILER = 2.0  # m³ for each house. With a boiler, a store for some days is an ordinary design

_worded = StorageInputs.worded


def extremes(
    lowest: np.ndarray, highest: np.ndarray, months: np.ndarray, ceiling: float | None, if_cold: str, if_hot: str
) -> Iterator[Warning]:
    """Temperatures are by year and step, the periodic year first. The texts end the warnings of a near miss."""

    def extreme(years: np.ndarray, index: np.intp) -> str:
        row, step = np.unravel_index(index, years.shape)
        when = f"of start-up year {row}" if row else "of the periodic year"
        return quantity(years[row, step], TEMPERATURE, ".1f") + f" in {MONTH_NAMES[months[step]]} {when}"

    coldest, hottest = extreme(lowest, lowest.argmin()), extreme(highest, highest.argmax())
    if lowest.min() < FREEZING:
        message = say(
            "The store freezes: it falls to {lowest}. Ice is not modelled, so these results describe no real water "
            "store. Enlarge the store or the collectors.",
            lowest=coldest,
        )
        yield Warning("freezing", message)
    elif lowest.min() < NEAR_FREEZING:
        yield Warning("near_freezing", say("The store falls to {lowest}. ", lowest=coldest) + if_cold)
    if highest.max() > BOILING:
        message = _worded(
            "The store boils: it rises to {highest}. Steam is not modelled, so these results describe no open water "
            "store. Enlarge the store, shrink the collectors, or set {store.max_temperature}.",
            highest=hottest,
        )
        yield Warning("boiling", message)
    elif highest.max() > _NEAR_BOILING + CEILING_SLACK:
        message = say("The store is close to boiling: it rises to {highest}", highest=hottest)
        yield Warning("near_boiling", message + if_hot)
    if ceiling is not None and highest.max() > ceiling + CEILING_SLACK:
        message = say(
            "Even without solar heat, ground or air warm the store beyond its limit, to {highest}.", highest=hottest
        )
        yield Warning("limit_exceeded", message)


def dumping(stored: float, dumped: float, ceiling: float | None) -> Iterator[Warning]:
    if dumped:
        message = say(
            "To keep the store at {ceiling} or less, {share:.1%} of the solar heat is dumped.",
            ceiling=(ceiling, TEMPERATURE),
            share=dumped / (dumped + max(stored, 0)),
        )
        yield Warning("heat_dumped", message, "note")


def site(inputs: StorageInputs, monthly_air: np.ndarray) -> Iterator[Warning]:
    climate = inputs.climate
    if abs(climate.latitude) > _HIGH_LATITUDE:
        doubt = "shade from the horizon matters" if inputs.hourly else "the monthly method is unreliable"
        message = (
            f"Beyond {_HIGH_LATITUDE:g}° of latitude the winter sun is so low that {doubt}: winter gains are uncertain."
        )
        yield Warning("high_latitude", message, "note" if inputs.hourly else "warning")
    if climate.ground_reflectance and min(climate.ground_reflectance) < _SNOW_REFLECTANCE:
        snowy = (monthly_air > HEATING_LIMIT) & (np.array(climate.ground_reflectance) >= _SNOW_REFLECTANCE)
        if snowy.any():
            message = f"The ground reflects like snow in {named(snowy)}, in warm air. Is that for the other hemisphere?"
            yield Warning("snow_in_summer", message)


def load(inputs: StorageInputs, has_load: bool, monthly_air: np.ndarray) -> Iterator[Warning]:
    if not has_load:
        yield Warning("no_load", _worded("The houses need no heat in any month. Check the load and {heating_months}."))
    elif inputs.heating_months is not None:
        cold = monthly_air < HEATING_LIMIT
        cold[[month - 1 for month in inputs.heating_months]] = False
        if cold.any():
            message = say(
                "The houses are not heated in {months}, although the air is below {limit}.",
                months=named(cold),
                limit=(HEATING_LIMIT, TEMPERATURE),
            )
            yield Warning("unheated_months", message)


def beyond_table(share: float) -> Iterator[Warning]:
    if share > NOTABLE_SHARE:
        message = say(
            "{share:.0%} of the electricity is used at temperatures outside {points}, with an estimated COP.",
            share=share,
            points=term("heat_pump.points", "the heat pump's rating points"),
        )
        yield Warning("cop_extrapolated", message, "warning" if share > _LARGE_SHARE else "note")


def small_store(inputs: StorageInputs, volume: float) -> Iterator[Warning]:
    least = _SMALL_BESIDE_A_BOILER if inputs.store.layered else _SMALL_VOLUME_PER_HOUSE
    if inputs.houses > 1 and volume / inputs.houses < least:
        message = say(
            "The store holds only {volume:.2g} for each house. {size} is that of the one shared store.",
            volume=(volume / inputs.houses, VOLUME),
            size=term(f"store.{inputs.store.size_field}", "The radius" if inputs.store.radius else "The size"),
        )
        yield Warning("small_store", message)


def named(months: np.ndarray) -> str:
    return "every month" if months.all() else ", ".join(MONTH_NAMES[month] for month in np.flatnonzero(months))
