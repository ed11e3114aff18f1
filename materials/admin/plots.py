"""Charts of a record's own figures, in the form of a result so that pages draw them like any other."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from calculators.charts import Axis, Chart, Series
from calculators.quantities import (
    DENSITY,
    FRACTION,
    HEAT_FLUX,
    MONTH,
    NUMBER,
    SPECIFIC_HEAT,
    SPEED,
    TEMPERATURE,
    VAPOUR_PRESSURE,
    WAVELENGTH,
)
from calculators.result import Column, Result, Table

_END_OF_SOLAR = 2.5e-6
"""m."""


def plot(kind: str, fields: Mapping[str, Any]) -> dict[str, Any] | None:
    result = Result({})
    if kind == "climate":
        _months(result, fields)
        if hours := fields.get("hours"):
            _days(result, hours)
    elif kind == "glass" and (spectrum := fields.get("spectrum")):
        _spectrum(result, spectrum)
    elif kind == "glass" and isinstance(bands := fields.get("transmittance"), list):
        columns = [
            Column("band", "Solar band", NUMBER, range(1, 11)),
            Column("share", "Transmittance", FRACTION, bands),
        ]
        _add(result, "bands", "Transmittance in ten bands of equal energy", columns, "Transmittance", "bars")
    elif kind == "fluid" and (table := fields.get("table")):
        temperature = Column("temperature", "Temperature", TEMPERATURE, table["temperature"])
        for name, label, quantity in (
            ("density", "Density", DENSITY),
            ("specific_heat", "Specific heat", SPECIFIC_HEAT),
        ):
            _add(result, name, label, [temperature, Column(name, label, quantity, table[name])], label)
    return result.to_dict() if result.charts else None


def year(climate: Mapping[str, Any]) -> dict[str, Any]:
    """Day by day if it has hours, and else by months."""
    result = Result({})
    if hours := climate.get("hours"):
        _days(result, hours)
    else:
        _months(result, climate)
    return result.to_dict()


def _months(result: Result, fields: Mapping[str, Any]) -> None:
    month = Column("month", "Month", MONTH, range(1, 13))
    temperature = Column("temperature", "Air temperature", TEMPERATURE, fields["air_temperature"])
    irradiance = Column("irradiance", "Irradiance", HEAT_FLUX, fields["irradiance"])
    _add(result, "temperature", "Monthly mean air temperature", [month, temperature], "Temperature")
    _add(result, "sun", "Monthly mean irradiance on the horizontal", [month, irradiance], "Irradiance", "bars")
    for name, label, kind in (
        ("vapour_pressure", "Vapour pressure", VAPOUR_PRESSURE),
        ("relative_humidity", "Relative humidity", FRACTION),
    ):
        if name in fields:
            _add(
                result, "humidity", f"Monthly {label.lower()}", [month, Column(name, label, kind, fields[name])], label
            )


def _days(result: Result, hours: Mapping[str, Any]) -> None:
    day = Column("day", "Day of the year", NUMBER, range(1, 366))
    air, sun = (np.reshape(hours[name], (365, 24)) for name in ("air_temperature", "global_horizontal"))
    extremes = [
        Column("lowest", "Lowest", TEMPERATURE, air.min(axis=1)),
        Column("highest", "Highest", TEMPERATURE, air.max(axis=1)),
    ]
    _add(result, "daily_air", "Each day's air temperature", [day, *extremes], "Temperature")
    mean = Column("mean", "Irradiance", HEAT_FLUX, sun.mean(axis=1).round(1))
    _add(result, "daily_sun", "Each day's mean irradiance", [day, mean], "Irradiance")
    for name, label, kind in (("wind_speed", "Wind speed", SPEED), ("sky_infrared", "Sky radiation", HEAT_FLUX)):
        if name in hours:
            mean = Column("mean", label, kind, np.reshape(hours[name], (365, 24)).mean(axis=1).round(1))
            _add(result, f"daily_{name}", f"Each day's mean {label.lower()}", [day, mean], label)


def _spectrum(result: Result, spectrum: Mapping[str, Any]) -> None:
    wavelength = np.array(spectrum["wavelength"]).round(15)
    solar = wavelength <= _END_OF_SOLAR
    for name, title, part in (("solar", "Solar spectrum", solar), ("infrared", "Infrared spectrum", ~solar)):
        if part.sum() > 1:
            columns = [Column("wavelength", "Wavelength", WAVELENGTH, wavelength[part])] + [
                Column(key, key.replace("_", " ").capitalize(), FRACTION, np.array(spectrum[key])[part])
                for key in ("transmittance", "front_reflectance", "back_reflectance")
            ]
            _add(result, name, title, columns, "At normal incidence")


def _add(result: Result, name: str, title: str, columns: list[Column], y_label: str, mark: Any = "line") -> None:
    """A chart of the other columns against the first."""
    x, *others = columns
    result.tables[name] = Table(title, columns, chart_only=True)
    series = [Series(name, x.name, column.name, mark) for column in others]
    result.charts.append(Chart(name, title, Axis(x.label, x.kind), Axis(y_label, others[0].kind), series))
