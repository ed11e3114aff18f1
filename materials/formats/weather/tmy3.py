"""NREL's typical meteorological years, third edition, as CSV."""

import re
from functools import partial

from calculators.errors import quoted
from materials.formats.contents import FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import to_number
from materials.formats.weather import climate, headings
from materials.formats.weather.climate import Site
from materials.formats.weather.rows import Row, read_rows, separator_of
from materials.formats.weather.year import Stamp

_DATE_HEADING = "Date (MM/DD/YYYY)"
_TIME_HEADINGS = ("Time (HH:MM)", "Time")
_HEADINGS = {
    "air_temperature": ("Dry-bulb (C)", "Dry-bulb"),
    "global_horizontal": ("GHI (W/m^2)", "GHI"),
    "direct_normal": ("DNI (W/m^2)", "DNI"),
    "diffuse_horizontal": ("DHI (W/m^2)", "DHI"),
    "dew_point": ("Dew-point (C)", "Dew-point"),
    "relative_humidity": ("RHum (%)", "RHum"),
    "wind_speed": ("Wspd (m/s)", "Wspd"),
    "opaque_cloud": ("OpqCld (tenths)", "OpqCld"),
}
_HEADER_LINE = re.compile(r"^.*?Date[ (\[{]{0,4}MM/DD/YYYY.*", re.IGNORECASE | re.MULTILINE)
_DATE = re.compile(r"(?:\d{4}[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/.](\d\d?)[-/.]\d{2,4})(?:[ T]0?0:00(?::00)?)?")
# A spreadsheet may show 24:00 as the midnight after its first day, date and all.
_TIME = re.compile(r"(?:\S+ )?(\d\d?)[:.]00(?:[:.]00)?(?:\s?([AP])M)?", re.IGNORECASE)
_DAY_FIRST = re.compile(r"(?<![\d/.-])13[-/.]0?1[-/.]\d\d")


def recognises(text: str) -> bool:
    return bool(_HEADER_LINE.search(text[: climate.LONGEST_HEADER]))


def read(text: str, reading: Reading) -> None:
    found = _HEADER_LINE.search(text)
    rows = read_rows(text, separator_of(found[0] if found else ""))
    station = None
    for header in rows:
        if headings.plain(_DATE_HEADING) in map(headings.plain, header.cells):
            break
        # Titles and notes may stand on either side of the station's line.
        if station is None or _numbers_in(header) >= _numbers_in(station):
            station = header
    else:
        line = 1 + text.count("\n", 0, found.start() if found else 0)
        raise FormatError.at(line, f"No column is called {_DATE_HEADING!r}.")
    if station is None:
        raise FormatError.at(header.line, "The line with the station, its time zone and its position is missing above.")

    date, time = headings.required(header, [_DATE_HEADING]), headings.required(header, _TIME_HEADINGS)
    # A spreadsheet may have turned the dates round. Every year has a 13 January to show it.
    stamp = partial(_stamp, date, time, bool(_DAY_FIRST.search(text)))
    climate.add_climate(reading, _site(station), rows, headings.layout(header, _HEADINGS, stamp))


def _numbers_in(row: Row) -> int:
    return sum(to_number(cell.replace(",", ".")) is not None for cell in row.cells[3:6])


def _site(station: Row) -> Site:
    return Site(
        line=station.line,
        name=station.text(1),
        source=f"TMY3 weather file: {station.text(1)}, {station.text(2)}; station {station.text(0)}",
        utc_offset=station.within(3, "hours ahead of UTC", -12, 14),
        latitude=station.within(4, "latitude", -90, 90),
        longitude=station.within(5, "longitude", -180, 360),
        elevation=to_number(station.text(6).replace(",", ".")),
    )


def _stamp(date_index: int, time_index: int, is_day_first: bool, row: Row, previous: Stamp | None) -> Stamp:
    date, time = _DATE.fullmatch(row.text(date_index)), _TIME.fullmatch(row.text(time_index))
    if date is None:
        raise row.fault(date_index, "date", f"{quoted(row.text(date_index))} is not a date such as 01/31/1997.")
    if time is None:
        raise row.fault(time_index, "time", f"{quoted(row.text(time_index))} is not a full hour such as 13:00.")
    month, day = (date[1], date[2]) if date[1] else (date[4], date[3]) if is_day_first else (date[3], date[4])
    hour = int(time[1]) if not time[2] else int(time[1]) % 12 + 12 * (time[2].upper() == "P")
    if hour == 0 and previous is not None and previous.hour == 23:
        return previous._replace(hour=24)  # midnight closes the day before
    return Stamp(int(month), int(day), hour)


TMY3 = FileFormat(title="TMY3 weather", recognises=recognises, read=read, order=71)
