"""The units of a climate's months, where the sheet leaves them open. Above all that of its sunshine."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from calculators.errors import InputError, quoted
from calculators.quantities import AREAL_ENERGY, HEAT_FLUX, TEMPERATURE
from calculators.records.climate import DAYS_IN_MONTH
from materials.formats.contents import Warn
from materials.formats.sheets.cells import Cell
from materials.formats.sheets.headings import Heading, is_energy
from materials.formats.sheets.vocabulary import plain
from materials.formats.weather import plausibility

_MOST_SUN_IN_A_DAY = 15
"""kWh/m²."""
_HOTTEST_MONTH, _HOTTEST_IN_F = 45, 113
_DAILY = re.compile(
    r"daily|\bday\b|taglich|\btages|journali|quotidien|diari|giornalier|dagelijks|dzienn|суточн|日[平均积積]"
)
_OF_ENERGY = re.compile(r"insola|irradiat|irradiaci|irradiaz|\bradia|\bsum|total|strahlung|ensoleil|^h\b")
_MEAN, _MONTHLY = "W/m²", "kWh/m²/month"
_UNITS = (_MEAN, "kWh/m²/day", "MJ/m²/day", _MONTHLY, "MJ/m²/month", "Wh/m²/day", "Btu/ft²/day", "J/cm²/day")
# The year's sunshine as a share of that above the atmosphere.
_POSSIBLE, _USUAL, _SELDOM_BELOW = (0.1, 0.85), (0.25, 0.8), 0.35
_SEASONAL_WAVES = 2
_CLEARLY_SMOOTHER, _CLEARLY_ROUGHER = 0.85, 1.1
"""In eleven climates the ratio was 0.5 to 1.04 for means, and 0.88 to 1.4 for totals."""


def settle(fields: dict[str, Any], cells: Mapping[str, Cell], warn: Warn) -> None:
    """Raises an InputError if the unit of the sunshine cannot be told."""
    degrees = fields.get("air_temperature", ())
    if _is_a_year(degrees) and _HOTTEST_MONTH < max(degrees) < _HOTTEST_IN_F and cells["air_temperature.0"].is_bare:
        fields["air_temperature"] = [TEMPERATURE.convert(value, "°F") for value in degrees]
        warn("The temperatures have no unit. By their size they were taken as °F.", "air_temperature.0")
    if not _is_a_year(values := fields.get("irradiance", ())):
        return
    cell, latitude = cells["irradiance.0"], fields.get("latitude")
    if is_energy(cell.heading.unit):
        fields["irradiance"] = _means(values, _with_period(values, cell.heading))
    if not (isinstance(latitude, float) and abs(latitude) <= 90):
        return
    if cell.is_bare and any(values):
        fields["irradiance"] = _means(values, _unit_by_size(values, latitude, cell.heading, warn))
    elif doubt := plausibility.doubt_of_unit(fields["irradiance"], latitude, _POSSIBLE):
        warn(doubt, "irradiance.0")
    if doubt := plausibility.doubt_of_hemisphere(fields["irradiance"], latitude):
        warn(doubt, "latitude")


def _is_a_year(values: Any) -> bool:
    return len(values) == 12 and all(isinstance(value, float) and abs(value) < 1e12 for value in values)


def _with_period(totals: list[float], heading: Heading) -> str:
    unit = heading.unit
    if unit.endswith("/month"):
        return unit
    if AREAL_ENERGY.convert(max(totals), unit) >= _MOST_SUN_IN_A_DAY:
        return f"{unit}/month"
    if _DAILY.search(plain(heading.text)):
        return f"{unit}/day"
    raise InputError(f"Is this per day or per month? Head it {unit}/day or {unit}/month.")


def _means(values: list[float], unit: str) -> list[float]:
    if not unit.endswith("/month"):
        return [HEAT_FLUX.convert(value, unit) for value in values]
    totals = (AREAL_ENERGY.convert(value, unit.removesuffix("/month")) for value in values)
    return [float(f"{total * 1000 / (24 * days):.12g}") for total, days in zip(totals, DAYS_IN_MONTH, strict=True)]


def _unit_by_size(values: list[float], latitude: float, heading: Heading, warn: Warn) -> str:
    clearness = {unit: plausibility.clearness(_means(values, unit), latitude) for unit in _UNITS}
    likely = [unit for unit in _UNITS if _USUAL[0] < clearness[unit] < _USUAL[1]]
    lead, words = f"{quoted(heading.text)} has no unit.", plain(heading.text)
    if _MONTHLY in likely and clearness[_MEAN] < _SELDOM_BELOW and _OF_ENERGY.search(words):
        likely = [_MONTHLY]
    if _MEAN in likely or (not likely and _POSSIBLE[0] < clearness[_MEAN] < _POSSIBLE[1]):
        is_doubtful = clearness[_MEAN] < _SELDOM_BELOW or (_MONTHLY in likely and _may_be_totals(values, words))
        if is_doubtful or _OF_ENERGY.search(words) or _DAILY.search(words):
            advice = f"If it is in another, such as {_MONTHLY}, put that in the heading."
            warn(f"{lead} It was taken as a mean in W/m². {advice}", "irradiance.0")
        return _MEAN
    if len(likely) != 1:
        choice = " or ".join(likely or (_MEAN, "kWh/m²/day", _MONTHLY))
        raise InputError(f"{lead} As W/m² it is not possible at this latitude. Put its unit in the heading: {choice}.")
    advice = "If it is not, put its unit in the heading."
    warn(f"{lead} By its size at this latitude it was taken as {likely[0]}. {advice}", "irradiance.0")
    return likely[0]


def _may_be_totals(values: list[float], words: str) -> bool:
    """Totals dip in the short months. Dividing by the days smooths them, and makes means rougher."""
    as_given, by_day = (
        np.linalg.norm(np.fft.rfft(np.log1p(np.maximum(each, 0)))[_SEASONAL_WAVES + 1 :])
        for each in (values, _means(values, _MONTHLY))
    )
    return bool(as_given > by_day * (_CLEARLY_ROUGHER if "irradiance" in words else _CLEARLY_SMOOTHER))
