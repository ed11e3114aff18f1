"""What the hourly formats share: from a site and its rows to a climate."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from calculators.physics.sun import position
from calculators.records.climate import HUMIDITY_FIELDS, Climate, monthly_means
from materials.formats.contents import Draft, FormatError, Reading
from materials.formats.text import printable
from materials.formats.weather import gaps, humidity, plausibility, radiation, wind_and_sky
from materials.formats.weather.rows import Row
from materials.formats.weather.series import LENIENT, STRICT, Column, Layout, hourly_means, on_lines, tabulate
from materials.formats.weather.year import arrange

LONGEST_HEADER = 5000
"""Characters in which a weather file must show what it is."""
ELEVATION_RANGE = (-1000, 9000)
ZONE_ASSUMED = "The file is in UTC and names no time zone, so the one nearest to its longitude was assumed."
_FARTHEST_ZONE = 3.5
"""Hours between clock and sun. Western China is 3 hours off."""
_POSSIBLE_CLEARNESS = (0.02, 1.0)
"""Hours in kW/m² or MJ/m² give a tenth of the least."""
_DECIMALS = 6
_PRESSURE_DECIMALS = 2


@dataclass
class Site:
    line: int
    name: str
    source: str
    latitude: float
    longitude: float
    utc_offset: float
    """Of local standard time."""
    elevation: float | None
    sun_time_offset: float = 0.0
    """Hours from the middle of each of the file's hours to the instant of its radiation."""
    offset_told_by: str = ""
    """What in the file gives that offset."""
    stamps_offset: float | None = None
    """Hours by which the rows' times are ahead of UTC, if they are not in local standard time."""
    design_days: dict[str, Any] | None = None
    comments: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """The reader's own warnings."""


def is_known(text: str) -> bool:
    return printable(text).lower() not in ("", "-", "?", "unknown", "n/a", "none")


def name_of(place: str, file: str) -> str:
    return printable(place if is_known(place) else PurePosixPath(file).stem) or "Climate"


def nearest_zone(longitude: float) -> int:
    return round(((longitude + 180) % 360 - 180) / 15)


def add_climate(reading: Reading, site: Site, rows: Iterable[Row], layout: Layout) -> None:
    remarks, notes = list(site.remarks), list[str]()
    stamps, row_lines, table = tabulate(rows, layout, remarks)
    if not row_lines:
        raise FormatError.at(site.line, "No hours follow this header: the file is cut off.")
    order, offset = _in_local_time(arrange(stamps, row_lines, remarks), site, remarks)
    lines, absent = np.array(row_lines)[order], np.full(order.shape, np.nan)
    samples = {name: table[name][order] if name in table else absent for name in (*STRICT, *LENIENT)}

    air = _air_temperature(samples["air_temperature"], lines, layout.columns["air_temperature"], remarks)
    doubts_of_site: list[str] = []
    fields = _site_fields(site, reading.file, doubts_of_site)
    place = position.Site(site.latitude, fields["longitude"], site.utc_offset, fields["elevation"] or 0, offset)
    sunshine, place = radiation.hours(samples, lines, layout, place, remarks)
    irradiance = monthly_means(sunshine["global_horizontal"]).round(_DECIMALS).tolist()
    if any(irradiance):
        doubts_of_site.append(plausibility.doubt_of_unit(irradiance, site.latitude, _POSSIBLE_CLEARNESS))
        doubts_of_site.append(plausibility.doubt_of_hemisphere(irradiance, site.latitude))
    remarks += filter(None, doubts_of_site)
    remarks += [f"{layout.not_found[name]}." for name in LENIENT if name in layout.not_found]
    pressures = humidity.vapour_pressures(samples["dew_point"], samples["relative_humidity"], air, remarks)
    hours = {"air_temperature": air, **sunshine}
    hours |= wind_and_sky.hours(samples, layout.columns, air, pressures, remarks, notes)

    fields |= {
        "air_temperature": monthly_means(air).round(_DECIMALS).tolist(),
        "irradiance": irradiance,
        "hours": {name: (values.round(_DECIMALS) + 0.0).tolist() for name, values in hours.items()},
        "notes": "\n".join(remarks + notes + site.comments[:2]),  # so that the warnings stay with the record
    }
    if place.sun_time_offset:
        fields["hours"]["sun_time_offset"] = place.sun_time_offset
    # What the file has no figures for stays as someone typed it.
    stated = frozenset(Climate.model_fields) - {"source", "ground_reflectance"}
    if pressures is None:
        stated -= set(HUMIDITY_FIELDS)
    else:
        fields["vapour_pressure"] = humidity.by_month(pressures).round(_PRESSURE_DECIMALS).tolist()
    if site.design_days is None:
        stated -= {"design_days"}
    else:
        fields["design_days"] = site.design_days
    reading.add(Draft("climate", fields, site.line, stated=stated))
    for remark in remarks:
        reading.warn(remark)


def _in_local_time(order: np.ndarray, site: Site, remarks: list[str]) -> tuple[np.ndarray, float]:
    """Each hour's rows, moved into the local hour that holds their instant, and what remains of the sun's offset."""
    offset = site.sun_time_offset
    if site.stamps_offset is not None and site.stamps_offset != site.utc_offset:
        offset += site.utc_offset - site.stamps_offset
        whole = math.floor(offset + 0.5)
        order, offset = np.roll(order, whole, axis=0), offset - whole
        remarks.append(f"The hours were moved from {_zone(site.stamps_offset)} to {_zone(site.utc_offset)}.")
    if offset := round(offset, _DECIMALS):
        remarks.append(
            f"As {site.offset_told_by or 'the time zone'} says, the sunshine is that of {abs(offset) * 60:.0f} min "
            f"{'after' if offset > 0 else 'before'} the middle of each hour. Calculators place the sun there."
        )
    return order, offset


def _zone(utc_offset: float) -> str:
    return f"UTC{utc_offset:+g}" if utc_offset else "UTC"


def _site_fields(site: Site, file: str, remarks: list[str]) -> dict[str, Any]:
    longitude = site.longitude - 360 if site.longitude > 180 else site.longitude
    if abs((longitude / 15 - site.utc_offset + 12) % 24 - 12) > _FARTHEST_ZONE:
        remarks.append(
            f"Longitude {longitude:g}° and {site.utc_offset:g} hours ahead of UTC do not belong together. "
            "Check their signs: east is positive."
        )
    elevation = site.elevation
    if elevation is None or not ELEVATION_RANGE[0] <= elevation <= ELEVATION_RANGE[1]:
        elevation = None
        remarks.append("The elevation is missing or impossible, and was left out.")
    return {
        "name": name_of(site.name, file),
        "source": printable(site.source, 1000),
        "latitude": site.latitude,
        "longitude": longitude,
        "utc_offset": site.utc_offset,
        "elevation": elevation,
    }


def _air_temperature(samples: np.ndarray, lines: np.ndarray, column: Column, remarks: list[str]) -> np.ndarray:
    hourly = hourly_means(samples)
    if obstacle := gaps.reason_not_to_fill(hourly):
        raise FormatError.at(int(lines[obstacle[0], 0]), f"{column} {obstacle[1]}.")
    if (missing := np.isnan(samples)).any():
        remarks.append(f"{column}: missing values were interpolated {on_lines(lines[missing])}.")
    return gaps.fill_smoothly(hourly)
