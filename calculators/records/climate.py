"""A site's twelve monthly means and, if it came from a weather file, its hours."""

from calendar import month_name
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, WithJsonSchema, model_validator

from calculators.errors import InputError, Problem
from calculators.inputs import ADVANCED, Inputs, unlikely
from calculators.messages import bare, say, term
from calculators.physics.constants import DAYS_IN_MONTH as DAYS_IN_MONTH
from calculators.physics.constants import HOURS_IN_YEAR as HOURS_IN_YEAR
from calculators.physics.constants import MONTH_OF_HOUR as MONTH_OF_HOUR
from calculators.physics.water_vapour import saturation_pressure
from calculators.quantities import ANGLE, HEAT_FLUX, HOURS, LENGTH, SPEED, TEMPERATURE, VAPOUR_PRESSURE, Fraction, Kind
from calculators.records.base import Record
from calculators.records.design_days import AIR_TEMPERATURE_RANGE as AIR_TEMPERATURE_RANGE
from calculators.records.design_days import HIGHEST_WIND_SPEED, DesignDays

HIGHEST_SKY_INFRARED = 800.0
HIGHEST_IRRADIANCE = 2000.0
HUMIDITY_FIELDS = ("vapour_pressure", "relative_humidity")
NO_HUMIDITY_IN_FILE = "The climate has no humidity from this file"
"""How the note begins that an import leaves if the weather file has none."""
NOT_IN_FILE = "The file gives no hourly"
"""How the note begins that an import leaves if the file has no wind, or no sky radiation."""

_SERIES_OF = {"air_temperature": "air_temperature", "irradiance": "global_horizontal"}
_PARTS = ("direct_normal", "diffuse_horizontal")
_UNCHANGED = 1e-5
"""Kelvins or W/m². A form's round trip through another unit moves a figure by less."""
_ROUNDING = {"air_temperature": 0.06, "irradiance": 0.6}
"""Means that were rounded to 0.1 K and to 1 W/m² still agree with their hours."""
_WEATHER_FILES = ("EPW weather file", "TMY3 weather file")
_USUAL_SATURATION = (0.02, 1.3)
"""A month's mean vapour pressure may exceed saturation at its mean temperature, since that curve is convex."""


def _bulk(kind: Kind, lowest: float, highest: float) -> tuple[Any, ...]:
    """SI numbers only, checked without a Python call for each of the 8760."""
    schema = {"type": "number", "minimum": lowest, "maximum": highest}
    quantity = {"kind": kind.name, **kind.to_dict()}
    return Field(strict=True, ge=lowest, le=highest), WithJsonSchema({**schema, "x-quantity": quantity})


_HourlyTemperature = Annotated[float, *_bulk(TEMPERATURE, *AIR_TEMPERATURE_RANGE)]
_HourlyIrradiance = Annotated[float, *_bulk(HEAT_FLUX, 0, HIGHEST_IRRADIANCE)]
_HourlyWind = Annotated[float, *_bulk(SPEED, 0, HIGHEST_WIND_SPEED)]
_HourlyInfrared = Annotated[float, *_bulk(HEAT_FLUX, 0, HIGHEST_SKY_INFRARED)]
_YEAR = Field(min_length=HOURS_IN_YEAR, max_length=HOURS_IN_YEAR)
_MONTHS = Field(min_length=12, max_length=12)


class Hours(Inputs):
    """One year without 29 February, in local standard time. Item 0 is the hour that ends at 01:00 on 1 January."""

    air_temperature: Annotated[list[_HourlyTemperature], _YEAR]
    global_horizontal: Annotated[list[_HourlyIrradiance], _YEAR]
    direct_normal: Annotated[list[_HourlyIrradiance], _YEAR] | None = None
    diffuse_horizontal: Annotated[list[_HourlyIrradiance], _YEAR] | None = None
    sun_time_offset: Annotated[float, HOURS(at_least=-24, at_most=24)] | None = Field(
        None, description="How much later than the middle of its hour each radiation value applies."
    )
    wind_speed: Annotated[list[_HourlyWind], _YEAR] | None = Field(None, description="At the weather station.")
    sky_infrared: Annotated[list[_HourlyInfrared], _YEAR] | None = Field(
        None, description="The sky's long-wave radiation on the horizontal."
    )

    @model_validator(mode="after")
    def _has_both_parts_or_neither(self) -> Self:
        if (self.direct_normal is None) != (self.diffuse_horizontal is None):
            raise InputError(self.worded("Give both {direct_normal} and {diffuse_horizontal}, or neither."))
        return self


class Climate(Record):
    kind = "climate"
    listed_fields = ("latitude", "longitude", "hours")

    latitude: Annotated[float, ANGLE(at_least=-90, at_most=90)] = Field(description="North is positive.")
    air_temperature: Annotated[
        list[Annotated[float, TEMPERATURE(at_least=AIR_TEMPERATURE_RANGE[0], at_most=AIR_TEMPERATURE_RANGE[1])]],
        _MONTHS,
    ] = Field(description="Monthly means, January to December.")
    irradiance: Annotated[list[Annotated[float, HEAT_FLUX(at_least=0)]], _MONTHS] = Field(
        description="Global horizontal, as each month's 24-hour mean."
    )
    vapour_pressure: Annotated[list[Annotated[float, VAPOUR_PRESSURE(at_least=0, at_most=50_000)]], _MONTHS] | None = (
        Field(None, description="Monthly means, for condensation. Give this or the relative humidity.")
    )
    relative_humidity: Annotated[list[Fraction], _MONTHS] | None = Field(
        None, description="At each month's mean temperature: 0.8, or 80 %."
    )
    ground_reflectance: Annotated[list[Fraction], _MONTHS] | None = Field(None, json_schema_extra=ADVANCED)
    longitude: Annotated[float, ANGLE(at_least=-180, at_most=180)] | None = Field(
        None, description="East is positive.", json_schema_extra=ADVANCED
    )
    utc_offset: Annotated[float, HOURS(at_least=-12, at_most=14)] | None = Field(
        None, title="Hours ahead of UTC", json_schema_extra=ADVANCED
    )
    elevation: Annotated[float, LENGTH(at_least=-1000, at_most=9000)] | None = Field(None, json_schema_extra=ADVANCED)
    hours: Hours | None = Field(None, repr=False, description="From a weather file.", json_schema_extra=ADVANCED)
    design_days: DesignDays | None = Field(None, description="For sizing plant.", json_schema_extra=ADVANCED)

    @model_validator(mode="after")
    def _places_its_hours(self) -> Self:
        if self.hours is not None:
            self.require("longitude", "utc_offset", because="to place the sun in each hour")
        return self

    @model_validator(mode="after")
    def _has_one_humidity(self) -> Self:
        if self.vapour_pressure and self.relative_humidity:
            raise InputError(
                self.worded("Give either {vapour_pressure} or {relative_humidity}, not both."), "relative_humidity"
            )
        return self

    def monthly_vapour_pressure(self) -> np.ndarray | None:
        """Twelve means in Pa, however the humidity was given. None if the climate has none."""
        if self.vapour_pressure:
            return np.array(self.vapour_pressure)
        return saturation_pressure(self.air_temperature) * self.relative_humidity if self.relative_humidity else None

    def how_to_add_humidity(self) -> str:
        """A sentence for a climate that has none."""
        if self._was_imported_without_humidity():
            return "Importing its weather file again adds humidity."
        if self.hours and NO_HUMIDITY_IN_FILE not in self.notes:
            return "Import its weather file again, or add twelve vapour pressures or relative humidities to it."
        return "Add twelve vapour pressures or relative humidities to it, or import a weather file that has them."

    def _was_imported_without_humidity(self) -> bool:
        return self.source.startswith(_WEATHER_FILES) and NO_HUMIDITY_IN_FILE not in self.notes

    def _was_imported_without_wind_and_sky(self) -> bool:
        lacks_both = self.hours is not None and not (self.hours.wind_speed or self.hours.sky_infrared)
        return lacks_both and self.source.startswith(_WEATHER_FILES) and NOT_IN_FILE not in self.notes

    def omissions(self) -> Iterator[Problem]:
        if self.monthly_vapour_pressure() is None and self._was_imported_without_humidity():
            message = "This climate was imported without its humidity, which a check for condensation needs. "
            yield Problem("vapour_pressure", message + self.how_to_add_humidity())
        if self._was_imported_without_wind_and_sky():
            yield Problem(
                "hours",
                "This climate was imported without wind and sky radiation, so a room's year has to assume them. "
                "Importing its weather file again adds them, and any design days that the file has.",
            )

    def doubts(self) -> Iterator[Problem]:
        if self.vapour_pressure:
            share = self.vapour_pressure / saturation_pressure(self.air_temperature)
            if share.max() < _USUAL_SATURATION[0]:
                hint = "Is it in hPa or kPa? Pa is expected."
                yield unlikely("vapour_pressure.0", self.vapour_pressure[0], VAPOUR_PRESSURE, hint)
            elif share.max() > _USUAL_SATURATION[1]:
                month = int(share.argmax())
                message = say(
                    "{given:.4g} is well above saturation at the mean temperature of {month}.",
                    given=(self.vapour_pressure[month], VAPOUR_PRESSURE),
                    month=month_name[month + 1],
                )
                yield Problem(f"vapour_pressure.{month}", message)

    @classmethod
    def with_consequences(cls, before: Mapping[str, Any], after: dict[str, Any]) -> dict[str, Any]:
        """A month's hours follow its changed mean: temperatures are shifted, and irradiances scaled."""
        if not (before.get("hours") and after.get("hours")):
            return after
        if all(before.get(name) == after.get(name) for name in _SERIES_OF):
            return after
        try:
            old, new = (
                Climate.parse({n: each[n] for n in Climate.model_fields if n in each}) for each in (before, after)
            )
        except InputError:
            return after  # validation says what is wrong
        assert old.hours and new.hours
        hours = new.hours.model_dump()
        for name, series in _SERIES_OF.items():
            wanted, actual = np.array(getattr(new, name)), monthly_means(hours[series])
            mean_changed = abs(wanted - getattr(old, name)) > _UNCHANGED
            hours_changed = abs(actual - monthly_means(getattr(old.hours, series))) > _UNCHANGED
            if (behind := mean_changed & ~hours_changed & (abs(wanted - actual) > _UNCHANGED)).any():
                hours |= _moved_to(np.where(behind, wanted, actual), name, hours)
        return after | {"hours": hours}

    def contradictions(self) -> Iterator[Problem]:
        for name, series in _SERIES_OF.items() if self.hours else ():
            actual, stated = monthly_means(getattr(self.hours, series)), getattr(self, name)
            if abs(off := actual - stated).max() > _ROUNDING[name]:
                month, kind = int(abs(off).argmax()), TEMPERATURE if name == "air_temperature" else HEAT_FLUX
                message = say(
                    "{month} is given as {stated}, but its hours average {actual:.4g}, and hourly results use the "
                    "hours. Change the month's figure, and its hours will follow, or import the weather file again.",
                    month=month_name[month + 1],
                    stated=(stated[month], kind),
                    actual=(actual[month], kind),
                )
                yield Problem(name, message)


def _moved_to(means: np.ndarray, name: str, hours: Mapping[str, Any]) -> dict[str, list[float]]:
    """The hourly series behind the monthly figure `name`, with these means."""
    actual = monthly_means(hours[_SERIES_OF[name]])
    if name == "air_temperature":
        moved = {name: hours[name] + (means - actual)[MONTH_OF_HOUR]}
        (lowest, highest), kind = AIR_TEMPERATURE_RANGE, TEMPERATURE
    else:
        if (dark := (actual == 0) & (means > 0)).any():
            raise _cannot_follow(name, int(dark.argmax()), "they have no sunlight to scale")
        factors = np.divide(means, actual, out=np.ones(12), where=actual > 0)[MONTH_OF_HOUR]
        moved = {each: hours[each] * factors for each in ("global_horizontal", *_PARTS) if hours.get(each)}
        lowest, highest, kind = 0, HIGHEST_IRRADIANCE, HEAT_FLUX
    for values in moved.values():
        if (beyond := (values < lowest) | (values > highest)).any():
            reason = say(
                "some would leave the range from {least} to {most}", least=bare(lowest, kind), most=bare(highest, kind)
            )
            raise _cannot_follow(name, int(MONTH_OF_HOUR[beyond.argmax()]), reason)
    return {each: values.tolist() for each, values in moved.items()}


def _cannot_follow(name: str, month: int, reason: str) -> InputError:
    message = say(
        "The hours of {month} cannot follow this: {reason}. Import another weather file, or {drop} and calculate by "
        "months.",
        month=month_name[month + 1],
        reason=reason,
        drop=term("set hours to null", "remove the hours"),
    )
    return InputError(message, f"{name}.{month}")


def monthly_means(hourly: Any) -> np.ndarray:
    """Twelve means of a year's 8760 values."""
    return np.bincount(MONTH_OF_HOUR, weights=hourly) / np.bincount(MONTH_OF_HOUR)
