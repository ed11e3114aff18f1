"""The hourly wind, and the sky's long-wave radiation. A climate can do without either, so neither refuses a file."""

from collections.abc import Mapping

import numpy as np

from calculators.records.climate import HIGHEST_SKY_INFRARED, NOT_IN_FILE
from calculators.records.design_days import HIGHEST_WIND_SPEED
from calculators.records.sky import black_body, sky_infrared
from materials.formats.weather import gaps
from materials.formats.weather.series import Column, hourly_means, in_hours

SKY_FROM_CLOUDS = (
    "The sky's long-wave radiation is no figure of the file's. It was worked out from the air's temperature, the dew "
    "point and the opaque cloud cover, after Clark and Allen."
)

_LOWEST_SKY_INFRARED = 40.0
"""W/m². The Antarctic winter sky gives more."""
_EMISSIVITY_RANGE = (0.4, 1.2)
"""Of a year's mean. Beyond it, a column holds something else, such as the net radiation."""


def hours(
    samples: Mapping[str, np.ndarray],
    columns: Mapping[str, Column],
    air: np.ndarray,
    pressures: np.ndarray | None,
    remarks: list[str],
    notes: list[str],
) -> dict[str, np.ndarray]:
    """Those of the two series that the file gives. What is usual for a format goes into `notes`, and warns nobody."""

    def series(name: str, lowest: float, highest: float) -> np.ndarray | None:
        values = hourly_means(np.where((lowest <= samples[name]) & (samples[name] <= highest), samples[name], np.nan))
        # Converters fill a column that they have no values for with zeros.
        return _filled(values, columns[name], remarks) if (values > 0).any() else None

    wind = series("wind_speed", 0, HIGHEST_WIND_SPEED)
    sky = series("sky_infrared", _LOWEST_SKY_INFRARED, HIGHEST_SKY_INFRARED)
    if sky is not None and not _EMISSIVITY_RANGE[0] < sky.mean() / black_body(air).mean() < _EMISSIVITY_RANGE[1]:
        remarks.append(f"{columns['sky_infrared']} was left out: a sky at this site cannot give {sky.mean():.0f} W/m².")
        sky = None
    if sky is None and pressures is not None and (clouds := series("opaque_cloud", 0, 10)) is not None:
        sky = sky_infrared(air, gaps.fill_smoothly(hourly_means(pressures)), clouds)
        (remarks if "sky_infrared" in columns else notes).append(SKY_FROM_CLOUDS)

    if lacking := [words for words, values in (("wind", wind), ("sky radiation", sky)) if values is None]:
        notes.append(f"{NOT_IN_FILE} {' or '.join(lacking)}.")
    return {name: values for name, values in (("wind_speed", wind), ("sky_infrared", sky)) if values is not None}


def _filled(values: np.ndarray, column: Column, remarks: list[str]) -> np.ndarray | None:
    if obstacle := gaps.reason_not_to_fill(values):
        remarks.append(f"{column} was left out: it {obstacle[1]}.")
        return None
    if missing := int(np.isnan(values).sum()):
        remarks.append(f"{column}: missing or impossible values were interpolated {in_hours(missing)}.")
    return gaps.fill_smoothly(values)
