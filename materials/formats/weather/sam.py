"""The CSV of NREL's System Advisor Model, in which its solar database NSRDB also comes.

Two rows name and give the site's figures, a third names the columns, and a fourth may give their units.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from statistics import mean

from materials.formats.contents import FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import to_number
from materials.formats.weather import climate, headings
from materials.formats.weather.climate import Site
from materials.formats.weather.rows import Row, read_rows, separator_of
from materials.formats.weather.year import Stamp

_LATITUDE = ("Latitude", "lat")
_LONGITUDE = ("Longitude", "lon", "long", "lng")
_ZONE = ("Time Zone", "tz")
_ELEVATION = ("Elevation", "el", "elev", "site elevation")
_STATION = ("Location ID", "id", "location", "station", "station id", "wban")
_TIME = {"month": ("Month", "mo"), "day": ("Day",), "hour": ("Hour", "hr")}
_HEADINGS = {
    "air_temperature": ("Temperature", "temperature,tdry,dry bulb,dry bulb temp,ambient,ambient temp,temp_air"),
    "global_horizontal": ("GHI", "ghi,gh,global,global horizontal,global horizontal irradiance"),
    "direct_normal": ("DNI", "dni,dn,beam,direct normal,direct normal irradiance"),
    "diffuse_horizontal": ("DHI", "dhi,df,diffuse,diffuse horizontal,diffuse horizontal irradiance"),
    "dew_point": ("Dew Point", "dew point,tdew,dew point temperature,temp_dew"),
    "relative_humidity": ("Relative Humidity", "relative humidity,rh,rhum,humidity"),
    "wind_speed": ("Wind Speed", "wind speed,wspd"),
}
_COLUMNS_LINE = re.compile(r"^(?=.*\bday\b).*\b(?:hour|hr)\b.*", re.IGNORECASE | re.MULTILINE)
_LONGEST_PREAMBLE = 20
_FIRST_DAY = 25 * 60
"""Rows that hold it, at any time step."""


def recognises(text: str) -> bool:
    try:
        return _header(list(islice(_rows(text[: climate.LONGEST_HEADER]), _LONGEST_PREAMBLE))) is not None
    except FormatError:
        return False


def read(text: str, reading: Reading) -> None:
    rows = _rows(text)
    start = list(islice(rows, _LONGEST_PREAMBLE + _FIRST_DAY))
    site_place, place = _header(start[:_LONGEST_PREAMBLE]) or (0, 2)
    labels, figures, header, start = start[site_place], start[site_place + 1], start[place], start[place + 1 :]
    month, day, hour = (headings.required(header, names) for names in _TIME.values())
    units = start.pop(0) if start and not any(start[0].text(index)[:1].isdecimal() for index in (month, day)) else None

    site = _site(labels, figures)
    counts_from_one = {"0", "24"} & {row.text(hour) for row in start} == {"24"}
    if not counts_from_one and start and (minute := headings.index_of(header, ("Minute", "min"))) is not None:
        first_hour = (row for row in start[:60] if row.text(hour) == start[0].text(hour))
        minutes = mean(row.within(minute, "minute", 0, 60) for row in first_hour if row.text(day) == start[0].text(day))
        site.sun_time_offset, site.offset_told_by = minutes / 60 - 0.5, "the column of minutes"
    layout = headings.layout(
        _with_units(header, units, labels, figures),
        {series: (usual, *names.split(",")) for series, (usual, names) in _HEADINGS.items()},
        partial(_stamp, month, day, hour, int(counts_from_one)),
    )
    climate.add_climate(reading, site, chain(start, rows), layout)


def _rows(text: str) -> Iterator[Row]:
    found = _COLUMNS_LINE.search(text, 0, climate.LONGEST_HEADER)
    return read_rows(text, separator_of(found[0])) if found else iter(())


def _header(rows: Sequence[Row]) -> tuple[int, int] | None:
    """The places of the rows that name the site's figures and the columns. Titles and notes may stand around them."""

    def has(row: Row, *wanted: Sequence[str]) -> bool:
        cells = set(map(headings.plain, row.cells))
        return all(cells & set(map(headings.plain, names)) for names in wanted)

    site = next((place for place, row in enumerate(rows) if has(row, _LATITUDE, _LONGITUDE)), len(rows))
    return next(((site, place) for place in range(site + 2, len(rows)) if has(rows[place], *_TIME.values())), None)


def _site(labels: Row, figures: Row) -> Site:
    def text(*names: str) -> str:
        index = headings.index_of(labels, names)
        return figures.text(index) if index is not None and climate.is_known(figures.text(index)) else ""

    def number(names: Sequence[str], lowest: float, highest: float) -> float:
        return figures.within(headings.required(labels, names), names[0].lower(), lowest, highest)

    place = ", ".join(filter(None, (text("City"), text("State", "province", "region"), text("Country"))))
    details = "; ".join(filter(None, (place, text("Source", "src"), text(*_STATION) and f"location {text(*_STATION)}")))
    zone = number(_ZONE, -12, 14)
    site = Site(
        line=figures.line,
        name=text("City"),
        source=f"SAM CSV weather file: {details}".rstrip(": "),
        latitude=number(_LATITUDE, -90, 90),
        longitude=number(_LONGITUDE, -180, 360),
        utc_offset=zone,
        elevation=to_number(text(*_ELEVATION).replace(",", ".")),
        stamps_offset=zone,
    )
    if text("Local Time Zone"):
        site.utc_offset = number(["Local Time Zone"], -12, 14)
    elif zone == 0 and abs(climate.nearest_zone(site.longitude)) > 1:  # Iceland and Senegal do live by UTC
        site.utc_offset = climate.nearest_zone(site.longitude)
        site.remarks.append(climate.ZONE_ASSUMED)
    return site


def _with_units(header: Row, units: Row | None, labels: Row, figures: Row) -> Row:
    """The header, with each unit in its heading. NSRDB gives them among the site's figures, as "GHI Units"."""
    stated = dict(zip(map(headings.plain, labels.cells), figures.cells, strict=False))
    cells = []
    for index, cell in enumerate(header.cells):
        unit = units.text(index) if units else stated.get(f"{headings.plain(cell)}units", "")
        cells.append(f"{cell} ({unit})" if climate.is_known(unit) and "(" not in cell else cell)
    return replace(header, cells=cells)


def _stamp(month: int, day: int, hour: int, first_hour: int, row: Row, previous: Stamp | None) -> Stamp:
    ending = row.whole(hour, "hour", first_hour, first_hour + 23) + 1 - first_hour
    return Stamp(row.whole(month, "month", 1, 12), row.whole(day, "day", 1, 31), ending)


SAM = FileFormat(title="NSRDB or SAM weather", recognises=recognises, read=read, order=72)
