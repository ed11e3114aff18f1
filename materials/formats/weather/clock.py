"""Whether a file's sunshine keeps time with its clock. An hour's slip moves a façade's yearly sun by 30 %.

A wrong zone, or another meaning of the hour, shifts a clear day as a whole. Afternoon clouds and hills move its centre
too, but they also make it lopsided. So only clear days that are symmetric count.
"""

from collections.abc import Mapping

import numpy as np

from calculators.physics.constants import MONTH_OF_HOUR
from calculators.physics.sun.position import Site, sun_position
from materials.formats.weather.series import RADIATION

_LEAST_SHIFT = 12
"""Minutes. Sound files are within 2, and 20 must be found."""
_SUMMER_TIME = (40, 80)
"""Minutes between the seasons. In sound files they are within 15."""
_SEASONS = ((4, 5, 6, 7), (10, 11, 0, 1))
_CLEAREST_OF_A_MONTH = 6
_MOST_SKEWNESS = 0.1
_FEWEST_DAYS = 12
_LEAST_RISE = 0.2
"""In the sine of the sun's height. A short winter's day, or one at the pole, does not show its centre."""
_CLEAR_DIFFUSE = 100
"""W/m². Without the global radiation, the diffuse shows dawn and dusk. What is above this comes from clouds."""


def sun_height(site: Site) -> np.ndarray:
    """Its sine in each hour, or 0 at night: the share of the direct normal radiation that the ground gets."""
    return np.maximum(np.cos(np.radians(sun_position(site).apparent_zenith)), 0)


def set_right(site: Site, radiation: Mapping[str, np.ndarray], remarks: list[str]) -> Site:
    """The site with the `sun_time_offset` that the sunshine shows, unless the file also speaks against that."""
    if (light := radiation.get("global_horizontal")) is None:
        light = np.minimum(radiation["diffuse_horizontal"], _CLEAR_DIFFUSE)
    if (late := _late_outside_summer_time(site, light)) is None:
        late = minutes_late(site, light)
    else:
        remarks.append(
            "On clear days the sunshine comes an hour later in summer than in winter, as with daylight saving time. "
            "The hours were left as they are, so in summer faces to the west get too much sun, and those to the east "
            "too little. Use a file in standard time."
        )
    if late is None or abs(late) < _LEAST_SHIFT:
        return site
    moved = site._replace(sun_time_offset=round(site.sun_time_offset - late / 60, 6))
    finding = (
        f"On clear days the sunshine is centred {abs(late)} min {'after' if late > 0 else 'before'} solar noon, as "
        "with a wrong time zone or another meaning of the hour."
    )
    if all(name in radiation for name in RADIATION) and _mismatch(site, radiation) < _mismatch(moved, radiation):
        remarks.append(
            f"{finding} The clock was left as it is, since the direct radiation was worked out by it. Faces to the "
            f"{'west' if late > 0 else 'east'} get too much sun, and those opposite too little. Another file is "
            f"safer; or set the climate's hours ahead of UTC to {site.utc_offset + late / 60:.2f}."
        )
        return site
    remarks.append(
        f"{finding} The sun was moved to match it (sun time offset {moved.sun_time_offset:.2f} h); all else keeps the "
        "file's clock. Check the longitude and the time zone."
    )
    return moved


def _late_outside_summer_time(site: Site, light: np.ndarray) -> int | None:
    """Winter's `minutes_late`, if summer's is an hour more. No one offset then suits the year."""
    june, december = (minutes_late(site, light * np.isin(MONTH_OF_HOUR, months)) for months in _SEASONS)
    if june is None or december is None:
        return None
    summer, winter = (june, december) if site.latitude > 0 else (december, june)
    return winter if _SUMMER_TIME[0] < summer - winter < _SUMMER_TIME[1] else None


def minutes_late(site: Site, light: np.ndarray) -> int | None:
    """From solar noon to the centre of the clear days' light. None if too few days tell."""
    angle, height, light = (each.reshape(-1, 24) for each in (_hour_angle(site), sun_height(site), light))
    days = np.flatnonzero((np.ptp(height, axis=1) > _LEAST_RISE) & (np.count_nonzero(light, axis=1) > 2))
    clearness = light[days].sum(axis=1) / height[days].sum(axis=1)
    months = np.array_split(np.arange(len(days)), 12)
    days = days[np.concatenate([month[np.argsort(clearness[month])[-_CLEAREST_OF_A_MONTH:]] for month in months])]

    weights, turns = light[days] / light[days].sum(axis=1, keepdims=True), np.exp(1j * angle[days])
    centres = np.exp(1j * np.angle((weights * turns).sum(axis=1)))
    off_centre = np.angle(turns / centres[:, None])
    with np.errstate(invalid="ignore", divide="ignore"):
        skewness = (weights * off_centre**3).sum(axis=1) / (weights * off_centre**2).sum(axis=1) ** 1.5
    if len(centres := centres[abs(skewness) < _MOST_SKEWNESS]) < _FEWEST_DAYS:
        return None
    about = np.angle(centres.sum())  # a median needs a line, and the day is a ring
    return round((about + np.median(np.angle(centres * np.exp(-1j * about)))) * 720 / np.pi)


def _hour_angle(site: Site) -> np.ndarray:
    """In radians from solar noon."""
    position, latitude = sun_position(site), np.radians(site.latitude)
    zenith, azimuth = np.radians(position.zenith), np.radians(position.azimuth)
    west = -np.sin(zenith) * np.sin(azimuth)
    return np.arctan2(west, np.cos(latitude) * np.cos(zenith) - np.sin(latitude) * np.sin(zenith) * np.cos(azimuth))


def _mismatch(site: Site, radiation: Mapping[str, np.ndarray]) -> float:
    total, direct, diffuse = (radiation[name] for name in RADIATION)
    return float(abs(direct * sun_height(site) + diffuse - total).sum())
