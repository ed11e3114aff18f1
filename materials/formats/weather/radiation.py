"""A year's global, direct and diffuse radiation. Any two give the third: global = direct · sin(height) + diffuse."""

from collections.abc import Mapping

import numpy as np

from calculators.physics.constants import HOURS_IN_YEAR
from calculators.physics.sun.position import Site
from calculators.records.climate import HIGHEST_IRRADIANCE
from materials.formats.contents import FormatError
from materials.formats.weather import clock, gaps
from materials.formats.weather.series import PARTS, RADIATION, Layout, hourly_means, on_lines

_GLOBAL, _DIRECT, _DIFFUSE = RADIATION
_WORDS = {_GLOBAL: "global", _DIRECT: "direct", _DIFFUSE: "diffuse"}
_LOWEST_HEIGHT = 0.1
"""Its sine. At sunrise and sunset, dividing by less would turn a few W/m² into a blinding beam."""
_STRONGEST_BEAM = 1100.0
_LEAST_OF_A_DAY = 300
"""Wh/m² on the horizontal. Less may be rounding, or the difference between two instruments."""
_FEWEST_BLANK_DAYS = 7


def hours(
    samples: Mapping[str, np.ndarray], lines: np.ndarray, layout: Layout, site: Site, remarks: list[str]
) -> tuple[dict[str, np.ndarray], Site]:
    """The series, and the site with the time at which they apply. `samples` and `lines` have a row for each hour."""
    given = {name: hourly_means(np.maximum(samples[name], 0)) for name in RADIATION}
    if (given[_GLOBAL] > 0).any():  # where there is no radiation at all, its parts are known
        for name in PARTS:
            if not np.isnan(given[name]).all():
                given[name][np.isnan(given[name]) & (given[_GLOBAL] == 0)] = 0
    faults = {name: fault for name in RADIATION if (fault := _fault(name, given[name], layout))}
    sound = {name: gaps.fill_from_other_days(given[name]) for name in RADIATION if name not in faults}
    why = ". ".join(words for _, words in faults.values())

    if _GLOBAL in faults and len(faults) > 1:
        if sound or np.isnan(given[_GLOBAL]).any():
            line = int(lines[faults[_GLOBAL][0], 0])
            raise FormatError.at(line, f"{why}. The global radiation is needed, or both the direct and the diffuse.")
        remarks.append("The global horizontal radiation is 0 all year, and there is no direct or diffuse either.")
        return {_GLOBAL: np.zeros(HOURS_IN_YEAR)}, site
    if len(faults) > 1:
        sound = {_GLOBAL: sound[_GLOBAL]}
        remarks.append(f"Direct and diffuse radiation were left out, and will be estimated from the global. {why}.")
    for name in sound:
        if (negative := samples[name] < 0).any():
            remarks.append(f"{layout.columns[name]}: negative values were set to 0 {on_lines(lines[negative])}.")
        if (missing := np.isnan(samples[name])).any():
            remarks.append(f"{layout.columns[name]}: missing values were interpolated {on_lines(lines[missing])}.")

    site = clock.set_right(site, sound, remarks)
    if len(faults) == 1:
        [name] = faults
        kept = ~np.isnan(given[name]) & (given[name] > 0).any()
        others = " and the ".join(_WORDS[other] for other in sound)
        remarks.append(f"{why}. The {_WORDS[name]} radiation was worked out from the {others}.")
        sound[name] = np.where(kept, given[name], _from_the_others(name, sound, clock.sun_height(site)).round(1))
    elif not faults:
        _fill_blank_days(sound, clock.sun_height(site), layout, remarks)
    return sound, site


def _fill_blank_days(series: dict[str, np.ndarray], height: np.ndarray, layout: Layout, remarks: list[str]) -> None:
    """Loggers and converters write 0 for an instrument that was off."""
    for name in (_GLOBAL, _DIFFUSE, _DIRECT):
        implied = _from_the_others(name, series, height)
        on_the_ground = (implied * height if name == _DIRECT else implied).reshape(-1, 24).sum(axis=1)
        blank = ~series[name].reshape(-1, 24).any(axis=1) & (on_the_ground > _LEAST_OF_A_DAY)
        if blank.sum() >= _FEWEST_BLANK_DAYS:
            series[name] = np.where(blank.repeat(24), implied.round(1), series[name])
            remarks.append(
                f"{layout.columns[name]} is 0 on {blank.sum()} days on which the other two columns show "
                f"{_WORDS[name]} radiation. There it was worked out from them."
            )


def _fault(name: str, values: np.ndarray, layout: Layout) -> tuple[int, str] | None:
    """The hour to point at, and why the series cannot be taken as it is."""
    if name not in layout.columns:
        return 0, layout.not_found.get(name, f"The file has no {_WORDS[name]} radiation")
    if obstacle := gaps.reason_not_to_fill(values):
        return obstacle[0], f"{layout.columns[name]} {obstacle[1]}"
    return None if (values > 0).any() else (0, f"{layout.columns[name]} is 0 all year")


def _from_the_others(name: str, others: Mapping[str, np.ndarray], height: np.ndarray) -> np.ndarray:
    if name == _GLOBAL:
        return np.minimum(others[_DIRECT] * height + others[_DIFFUSE], HIGHEST_IRRADIANCE)
    if name == _DIFFUSE:
        return np.maximum(others[_GLOBAL] - others[_DIRECT] * height, 0)
    beam = (others[_GLOBAL] - others[_DIFFUSE]) / np.maximum(height, _LOWEST_HEIGHT)
    return np.where(height > 0, np.clip(beam, 0, _STRONGEST_BEAM), 0)
