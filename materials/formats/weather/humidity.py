"""Vapour pressures from a weather file's dew points, or else from its relative humidities.

A climate can do without humidity, so a value that cannot be used counts as missing, and refuses no file.
"""

from calendar import month_name

import numpy as np

from calculators.physics.water_vapour import saturation_pressure
from calculators.records.climate import AIR_TEMPERATURE_RANGE, MONTH_OF_HOUR, NO_HUMIDITY_IN_FILE
from materials.formats.weather.series import in_hours

DEW_POINT_RANGE = (AIR_TEMPERATURE_RANGE[0], 45)
"""°C. None above 36 has been measured, and the codes for a missing one lie outside."""
_LEAST_KNOWN = 0.5
"""The share of each month's hours that its mean needs."""
_HIGHEST_PERCENTAGE = 999
"""EPW's code for a missing value. Sensors do read somewhat over 100."""


def vapour_pressures(
    dew_point: np.ndarray, percentage: np.ndarray, temperatures: np.ndarray, remarks: list[str]
) -> np.ndarray | None:
    """In Pa, for each sample of each hour, and NaN where it is missing. None if a month has too few.

    Each is converted before anything is averaged: a mean relative humidity errs by up to 18 %.
    """
    # Converters fill a column that they have no values for with zeros. Some write fractions for percentages.
    has_dew_point = (DEW_POINT_RANGE[0] < dew_point) & (dew_point < DEW_POINT_RANGE[1])
    has_dew_point &= dew_point[has_dew_point].any()
    has_percentage = (percentage > 0) & (percentage < _HIGHEST_PERCENTAGE)
    has_percentage &= (percentage[has_percentage] > 1.1).any()

    pressures = np.where(
        has_dew_point,
        saturation_pressure(np.where(has_dew_point, dew_point, 0)),
        np.minimum(percentage, 100) / 100 * saturation_pressure(temperatures)[:, None],
    )
    known = has_dew_point | has_percentage
    if (scarce := np.bincount(MONTH_OF_HOUR, known.mean(axis=1)) < _LEAST_KNOWN * np.bincount(MONTH_OF_HOUR)).any():
        when = "" if scarce.all() else f" for most of {month_name[int(scarce.argmax()) + 1]}"
        remarks.append(f"{NO_HUMIDITY_IN_FILE}: neither a dew point nor a relative humidity is given{when}.")
        return None
    if has_dew_point.any() and (hours := (known & ~has_dew_point).any(axis=1).sum()):
        remarks.append(f"The dew point is missing {in_hours(hours)}, where the relative humidity was used.")
    if hours := (~known).all(axis=1).sum():
        remarks.append(f"The humidity is missing {in_hours(hours)}. The monthly means are those of the others.")
    return np.where(known, pressures, np.nan)


def by_month(pressures: np.ndarray) -> np.ndarray:
    """The means of the samples that are known."""
    counts = np.bincount(MONTH_OF_HOUR, (~np.isnan(pressures)).sum(axis=1))
    return np.bincount(MONTH_OF_HOUR, np.nansum(pressures, axis=1)) / counts
