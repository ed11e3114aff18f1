"""EnergyPlus weather files."""

import re
from collections.abc import Iterator
from itertools import chain

from materials.formats.contents import FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import printable, to_number
from materials.formats.weather import climate, design_conditions
from materials.formats.weather.climate import Site
from materials.formats.weather.rows import Row, read_rows
from materials.formats.weather.series import Column, Layout
from materials.formats.weather.year import Stamp

_LOCATION = re.compile(r'^[ \t"]*LOCATION[ "]*([,;\t])', re.IGNORECASE | re.MULTILINE)
_TIME_OFFSET = re.compile(r"Irradiance Time Offset \(h\)\s*:\s*([+-]?\d{1,2}(?:[.,]\d+)?)", re.IGNORECASE)
_MOST_FIELDS = 35
_MOST_HEADER_ROWS = 100

_COLUMNS = {
    "air_temperature": Column(6, "dry bulb", missing_from=99.9),
    "global_horizontal": Column(13, "global horizontal radiation", missing_from=9999),
    "direct_normal": Column(14, "direct normal radiation", missing_from=9999),
    "diffuse_horizontal": Column(15, "diffuse horizontal radiation", missing_from=9999),
    "dew_point": Column(7, "dew point"),
    "relative_humidity": Column(8, "relative humidity"),
    "sky_infrared": Column(12, "sky infrared radiation"),
    "wind_speed": Column(21, "wind speed", missing_from=99),
    "opaque_cloud": Column(23, "opaque sky cover"),
}


def recognises(text: str) -> bool:
    # Old IDF files have a class called Location.
    start = text[: climate.LONGEST_HEADER]
    found = _LOCATION.search(start)
    return found is not None and (found[1] != "," or start[found.end() :].partition("\n")[0].count(",") > 4)


def read(text: str, reading: Reading) -> None:
    found = _LOCATION.search(text)
    rows = read_rows(text, found[1] if found else ",")
    location = next((row for row in rows if row.cells[0].upper() == "LOCATION"), None)
    if location is None:
        line = 1 + text.count("\n", 0, found.start() if found else 0)
        raise FormatError.at(line, "The LOCATION line cannot be split into its fields.")
    header, rows = _header(location, rows)
    comments = [printable(",".join(row.cells[1:]), 5000) for row in _headed(header, "COMMENTS")]
    site = _site(location, comments)
    if offset := _TIME_OFFSET.search(" ".join(comments)):
        # PVGIS gives instants at (hour + offset) UTC, whatever zone its header names.
        site.sun_time_offset = float(offset[1].replace(",", ".")) + site.utc_offset + 0.5
        site.offset_told_by = "the file's comment"
    for row in _headed(header, "DESIGN CONDITIONS")[:1]:
        site.design_days = design_conditions.read(row, site.remarks)
    climate.add_climate(reading, site, rows, Layout(_stamp, _COLUMNS, _MOST_FIELDS))


def _header(location: Row, rows: Iterator[Row]) -> tuple[list[Row], Iterator[Row]]:
    """Its rows, and those after it. Its leap-year flag and periods are not trusted: the rows tell."""
    header, row = list[Row](), location
    for row in rows:
        if row.cells[0].upper() == "DATA PERIODS":
            return header, rows
        if all(row.text(index).isdecimal() for index in range(4)):
            return header, chain([row], rows)
        if len(header) < _MOST_HEADER_ROWS:
            header.append(row)
    raise FormatError.at(row.line, "The file ends inside its header: it is cut off.")


def _headed(header: list[Row], heading: str) -> list[Row]:
    return [row for row in header if row.cells[0].upper().startswith(heading)]


def _site(location: Row, comments: list[str]) -> Site:
    place = ", ".join(filter(climate.is_known, location.cells[1:4]))
    station = f"station {location.text(5)}" if climate.is_known(location.text(5)) else ""
    details = "; ".join(filter(climate.is_known, (place, location.text(4), station)))
    return Site(
        line=location.line,
        name=location.text(1),
        source=f"EPW weather file: {details}".rstrip(": "),
        latitude=location.within(6, "latitude", -90, 90),
        longitude=location.within(7, "longitude", -180, 360),
        utc_offset=location.within(8, "hours ahead of UTC", -12, 14),
        elevation=to_number(location.text(9).replace(",", ".")),
        comments=[comment for comment in comments if comment],
    )


def _stamp(row: Row, previous: Stamp | None) -> Stamp:
    return Stamp(row.whole(1, "month", 1, 12), row.whole(2, "day", 1, 31), row.whole(3, "hour", 1, 24))


EPW = FileFormat(title="EPW weather", recognises=recognises, read=read, order=70)
