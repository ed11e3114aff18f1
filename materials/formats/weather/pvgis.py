"""The European Commission's PVGIS, as CSV or JSON: a typical year, or one year's series on the horizontal.

Its times are UTC. Radiation is that of an instant: the row's time, plus the file's irradiance time offset.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, takewhile
from typing import Any

from calculators.errors import Problem, quoted
from materials.formats.contents import FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import printable, to_number
from materials.formats.weather import climate, headings
from materials.formats.weather.climate import Site
from materials.formats.weather.rows import Row, read_rows, separator_of
from materials.formats.weather.series import Column, Layout
from materials.formats.weather.year import Stamp

_HEADINGS = {
    "air_temperature": ("T2m", "T2m"),
    "global_horizontal": ("G(h)", "G(h)"),
    "direct_normal": ("Gb(n)", "Gb(n)"),
    "diffuse_horizontal": ("Gd(h)", "Gd(h)"),
    "relative_humidity": ("RH", "RH"),
    "sky_infrared": ("IR(h)", "IR(h)"),
    "wind_speed": ("WS10m", "WS10m"),
}
_HEADER_LINE = re.compile(r"^(?=.*[,;\t])(?=.*\btime\b).*\b(?:G[bd]?[ (\[]+[hin]|T2m)\b.*", re.I | re.MULTILINE)
_LATITUDE_LINE = re.compile(r'^[ "]*Latitude \(decimal degrees\):', re.IGNORECASE | re.MULTILINE)
_FACT = re.compile(r'^[ "]*([A-Za-z][A-Za-z ]*)(?:\([^)\n]*\))?:[ \t",;]*(.*)', re.MULTILINE)
_NUMBER = re.compile(r"[+-]?\d+(?:[.,]\d+)?")
_TIME = re.compile(r"(\d{4})(\d\d)(\d\d):([01]\d|2[0-3])([0-5]\d)", re.ASCII)
_TIME_HEADINGS = ("time(UTC)", "time")
_LEGEND = re.compile(r"[^\W\d]")
"""It follows the table, and each of its lines begins with a letter."""
_INSTEAD = "Download the site's typical meteorological year (TMY) instead"

Facts = Mapping[str, tuple[str, int]]
"""By its `plain` name, each figure above the table, with its line."""


def recognises(text: str) -> bool:
    start = text[: climate.LONGEST_HEADER]
    if _is_json(start):
        return '"inputs"' in start and '"meteo_data"' in start
    header = _HEADER_LINE.search(start)
    is_table = header is not None and _TIME.search(start, header.end()) is not None
    return is_table or bool(_LATITUDE_LINE.search(start) and (header or "PVGIS" in start))


def read(text: str, reading: Reading) -> None:
    if _is_json(text[: climate.LONGEST_HEADER]):
        return _read_json(text, reading)
    found = _HEADER_LINE.search(text[: climate.LONGEST_HEADER])
    if found is None:
        raise FormatError.at(1, f"This file from PVGIS has no table of hours. {_INSTEAD}.")
    facts = {
        headings.plain(fact[1]): (fact[2].strip(' \t",;'), 1 + text.count("\n", 0, fact.start()))
        for fact in _FACT.finditer(text, 0, found.start())
    }
    line = 1 + text.count("\n", 0, found.start())
    rows = (row for row in read_rows(text, separator_of(found[0])) if row.line >= line)
    header = next(rows)
    time = headings.required(header, _TIME_HEADINGS)
    return _add(
        reading,
        facts,
        header,
        takewhile(lambda row: not any(_LEGEND.match(row.text(index)) for index in (0, time)), rows),
    )


def _is_json(start: str) -> bool:
    return start.lstrip().startswith("{")


def _read_json(text: str, reading: Reading) -> None:
    try:
        whole = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FormatError.at(getattr(error, "lineno", 1), "This JSON from PVGIS is damaged or cut off.") from None
    inputs, outputs = _part(whole, "inputs"), _part(whole, "outputs")
    hours = outputs.get("tmy_hourly") or outputs.get("hourly")
    if not (isinstance(hours, list) and all(isinstance(hour, dict) for hour in hours) and hours[0]):
        raise FormatError.at(1, f"This file from PVGIS has no table of hours. {_INSTEAD}.")
    given = _part(inputs, "location") | {
        "radiation database": _part(inputs, "meteo_data").get("radiation_db", ""),
        "slope": _part(_part(_part(inputs, "mounting_system"), "fixed"), "slope").get("value", ""),
    }
    facts = {headings.plain(name): (str(value), 1) for name, value in given.items()}
    keys = list(hours[0])
    rows = (
        Row(number, ["" if hour.get(key) is None else str(hour[key]) for key in keys], False)
        for number, hour in enumerate(hours, 1)
    )
    # The file is one line, so the table's rows are counted in place of lines.
    own = Reading(reading.file)
    try:
        _add(own, facts, Row(1, keys, False), rows)
    except FormatError as error:
        raise FormatError.of(Problem(_by_rows(place), message) for place, message in error.problems) from None
    [draft] = own.drafts
    reading.add(replace(draft, fields=draft.fields | {"notes": _by_rows(draft.fields["notes"])}))
    reading.warnings += map(_by_rows, own.warnings)


def _part(node: Any, key: str) -> dict[str, Any]:
    return node[key] if isinstance(node, dict) and isinstance(node.get(key), dict) else {}


def _by_rows(text: str) -> str:
    return re.sub(r"\bline(?= \d|s, from)", "row", text)


def _add(reading: Reading, facts: Facts, header: Row, rows: Iterator[Row]) -> None:
    site, time = _site(facts, header.line), headings.required(header, _TIME_HEADINGS)
    if headings.index_of(header, ("G(i)", "Gb(i)")) is None:
        layout = headings.layout(header, _HEADINGS, partial(_stamp, time))
    else:
        layout, rows = _on_the_horizontal(facts, header, time), _of_one_year(rows, time)
    if first := next(rows, None):
        site.sun_time_offset = int(_time(first, time)[5]) / 60 + (_number(facts, "irradiancetimeoffset") or 0) - 0.5
        if abs(site.sun_time_offset) > 2:
            raise FormatError.at(facts["irradiancetimeoffset"][1], "The irradiance time offset is impossible.")
        rows = chain([first], rows)
    climate.add_climate(reading, site, rows, layout)


def _number(facts: Facts, name: str) -> float | None:
    found = _NUMBER.match(facts[name][0]) if name in facts else None
    return to_number(found[0].replace(",", ".")) if found else None


def _site(facts: Facts, line: int) -> Site:
    def angle(name: str, most: int) -> float:
        if name not in facts:
            message = f"The {name} is missing above this table from PVGIS. Download it with its header, or as EPW."
            raise FormatError.at(line, message)
        if (number := _number(facts, name)) is None or abs(number) > most:
            message = f"The {name} must be from -{most} to {most}, not {quoted(facts[name][0])}."
            raise FormatError.at(facts[name][1], message)
        return number

    latitude, longitude = angle("latitude", 90), angle("longitude", 180)
    database = printable(facts.get("radiationdatabase", ("",))[0])
    return Site(
        line=line,
        name="",
        source=f"PVGIS weather file, © European Union: {latitude:g}, {longitude:g}; {database}".rstrip("; "),
        latitude=latitude,
        longitude=longitude,
        utc_offset=climate.nearest_zone(longitude),
        elevation=_number(facts, "elevation"),
        offset_told_by="the file",
        stamps_offset=0,
        remarks=[climate.ZONE_ASSUMED],
    )


def _on_the_horizontal(facts: Facts, header: Row, time: int) -> Layout:
    """A series gives the radiation on a plane: whole, or as its beam and diffuse parts."""
    if (slope := _number(facts, "slope")) != 0:
        plane = "tracks the sun or has no stated slope" if slope is None else f"slopes by {slope:g}°"
        message = f"This series is for a plane that {plane}, and a climate needs the horizontal. {_INSTEAD}"
        raise FormatError.at(facts.get("slope", ("", header.line))[1], f"{message}, or one year with a slope of 0°.")
    on_plane = {"global_horizontal": ("G(i)", "G(i)", "Gb(i)"), "diffuse_horizontal": ("Gd(i)", "Gd(i)")}
    layout = headings.layout(header, _HEADINGS | on_plane, partial(_stamp, time))
    columns = dict(layout.columns)
    if headings.index_of(header, ["G(i)"]) is None:
        diffuse = Column(headings.required(header, ["Gd(i)"]), "Gd(i)")
        columns["global_horizontal"] = replace(columns["global_horizontal"], label="Gb(i)", plus=diffuse)
    return replace(layout, columns=columns, not_found={})


def _of_one_year(rows: Iterable[Row], time: int) -> Iterator[Row]:
    first = ""
    for row in rows:
        if (year := _time(row, time)[1]) != (first := first or year):
            message = f"This series goes on from {first} into {year}, and a climate is one year. {_INSTEAD}"
            raise FormatError.at(row.line, f"{message}, or a single year.")
        yield row


def _time(row: Row, index: int) -> re.Match[str]:
    if found := _TIME.fullmatch(row.text(index)):
        return found
    raise row.fault(index, "time", f"{quoted(row.text(index))} is not a time such as 20180131:1300.")


def _stamp(index: int, row: Row, previous: Stamp | None) -> Stamp:
    time = _time(row, index)
    return Stamp(int(time[2]), int(time[3]), int(time[4]) + 1)


PVGIS = FileFormat(
    title="PVGIS weather", recognises=recognises, read=read, order=55
)  # before library files, which take any JSON
