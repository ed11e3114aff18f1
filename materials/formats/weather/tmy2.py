"""NREL's typical meteorological years, second edition, whose fields have fixed widths."""

import io
import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from materials.formats.contents import FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.weather import climate
from materials.formats.weather.climate import Site
from materials.formats.weather.rows import Row
from materials.formats.weather.series import Column, Layout
from materials.formats.weather.year import Stamp

_STATION = re.compile(
    r"^(?P<place>.{0,60}?) {1,30}(?P<zone>[+-]?\d\d?) {1,3}(?P<north>[NS]) {0,3}(\d\d?) {1,3}(\d\d?)"
    r" {1,3}(?P<east>[EW]) {0,3}(\d{1,3}) {1,3}(\d\d?) {1,9}(?P<elevation>-?\d{1,4})[ \t]*$",
    re.MULTILINE,
)
# The date and hour, two extraterrestrial figures, and then each value with a flag for its source and one for its error.
_WIDTHS = (2, 2, 2, 2, 4, 4, *(width for value in (*[4] * 7, 2, 2, 4, 4, 3, 4, 3, 3) for width in (value, 1, 1)))
_SPANS = list(pairwise(accumulate(_WIDTHS, initial=1)))


def _column(index: int, label: str, steps_per_unit: int = 1) -> Column:
    start, end = _SPANS[index]
    return Column(index, f"{label}, characters {start + 1} to {end}", 10 ** (end - start) - 1, steps_per_unit)


_COLUMNS = {
    "global_horizontal": _column(6, "global horizontal radiation"),
    "direct_normal": _column(9, "direct normal radiation"),
    "diffuse_horizontal": _column(12, "diffuse horizontal radiation"),
    "opaque_cloud": _column(30, "opaque sky cover"),
    "air_temperature": _column(33, "dry bulb", 10),
    "dew_point": _column(36, "dew point", 10),
    "relative_humidity": _column(39, "relative humidity"),
    "wind_speed": _column(48, "wind speed", 10),
}


def recognises(text: str) -> bool:
    start = _start(text)
    found = _STATION.search(start)
    return found is not None and bool(re.match(r"\s*(?:\d[\d ]{15}|\Z)", start[found.end() :]))


def read(text: str, reading: Reading) -> None:
    station = _STATION.search(_start(text))
    assert station
    line = 1 + text.count("\n", 0, station.start())
    rows = _rows(text[station.end() :], line)
    climate.add_climate(reading, _site(station, line), rows, Layout(_stamp, _COLUMNS, len(_SPANS)))


def _start(text: str) -> str:
    return text[: climate.LONGEST_HEADER].replace("\N{NO-BREAK SPACE}", " ")


def _site(station: re.Match[str], line: int) -> Site:
    number, _, place = station["place"].strip().partition(" ")
    name = re.sub(r"\s+[A-Z]{2}$", "", place.strip())
    latitude, longitude = (int(station[group]) + int(station[group + 1]) / 60 for group in (4, 7))
    if latitude > 90 or longitude > 180 or not -12 <= int(station["zone"]) <= 14:
        raise FormatError.at(line, "The station's latitude, longitude or time zone is impossible.")
    return Site(
        line=line,
        name=name,
        source=f"TMY2 weather file: {place}; station {number}",
        latitude=round(latitude if station["north"] == "N" else -latitude, 4),
        longitude=round(longitude if station["east"] == "E" else -longitude, 4),
        utc_offset=int(station["zone"]),
        elevation=int(station["elevation"]),
    )


def _rows(text: str, first_line: int) -> Iterator[Row]:
    length = 0
    for number, whole_line in enumerate(io.StringIO(text), first_line):
        if not (line := whole_line.rstrip()):
            continue
        line = line if line.startswith(" ") else f" {line}"  # an editor may have trimmed the first blank
        # With a character more or less, each later field would be read from its neighbour's digits.
        if len(line) != (length := length or len(line)):
            fault = "It is cut off, or damaged." if len(line) < length else "It is damaged."
            raise FormatError.at(number, f"This row has {len(line)} characters, and the first has {length}. {fault}")
        yield Row(number, [line[start:end].strip() for start, end in _SPANS if end <= length], False)


def _stamp(row: Row, previous: Stamp | None) -> Stamp:
    return Stamp(row.whole(1, "month", 1, 12), row.whole(2, "day", 1, 31), row.whole(3, "hour", 1, 24))


TMY2 = FileFormat(title="TMY2 weather", recognises=recognises, read=read, order=73)
