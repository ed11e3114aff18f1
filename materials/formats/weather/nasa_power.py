"""NASA POWER's CSV for one point: its climatology, or its monthly means year by year."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np

from calculators.errors import InputError, quoted
from calculators.messages import first_few
from calculators.physics.constants import MONTH_NAMES
from calculators.physics.water_vapour import saturation_pressure
from calculators.records.climate import NO_HUMIDITY_IN_FILE
from materials.formats.contents import Draft, FormatError, Reading
from materials.formats.registry import FileFormat
from materials.formats.text import printable, to_number
from materials.formats.weather import climate, headings
from materials.formats.weather.humidity import DEW_POINT_RANGE
from materials.formats.weather.rows import Row, read_rows, separator_of

_AIR, _SUN, _DEW_POINT, _PERCENTAGE = "T2M", "ALLSKY_SFC_SW_DWN", "T2MDEW", "RH2M"
_TEMPERATURE_UNITS = {"": (1.0, 0.0), "c": (1.0, 0.0), "f": (1 / 1.8, -32 / 1.8), "k": (1.0, -273.15)}
_UNITS: dict[str, dict[str, tuple[float, float]]] = {
    _AIR: _TEMPERATURE_UNITS,
    _SUN: {"kwhrm2day": (1000 / 24, 0), "kwhm2day": (1000 / 24, 0), "mjm2day": (1e6 / 86400, 0), "wm2": (1, 0)},
    _DEW_POINT: _TEMPERATURE_UNITS,
    _PERCENTAGE: {"": (0.01, 0.0)},
}
"""The parameters that are read. By each `plain` unit, the factor and then the addend that make it SI."""
_MISSING = (-99, -999, -9999)
_LONGEST_HEADER = 20_000
_MOST_NAMED = 10

_MARK = re.compile(r'NASA/POWER|^[ "]*-BEGIN HEADER-', re.MULTILINE)
_TABLE = re.compile(r"^(?=.*\bPARAMETER\b).*\bJAN(?:UARY)?\b.*", re.IGNORECASE | re.MULTILINE)
_NUMBER = r"[\s:=]{1,9}([+-]?\d{1,5}(?:[.,]\d+)?)"
_ELEVATION = re.compile(r"^\W{0,9}elevation.{0,200}?[=:]\s{0,9}(-?\d{1,5}(?:[.,]\d+)?)\s{0,9}m", re.I | re.MULTILINE)


def recognises(text: str) -> bool:
    start = text[: climate.LONGEST_HEADER]
    if start.lstrip().startswith("{"):
        return all(f'"{word}"' in start for word in ("Feature", "geometry", "parameter"))
    return bool(_MARK.search(start)) and "-END HEADER-" in text[:_LONGEST_HEADER]


def read(text: str, reading: Reading) -> None:
    table = _TABLE.search(text[:_LONGEST_HEADER])
    if table is None:
        raise FormatError.at(
            1,
            "This file from NASA POWER has no table of months. Download the point's climatology or monthly means as "
            "CSV, or one year's hours as EPW.",
        )
    preamble, line = text[: table.start()], 1 + text.count("\n", 0, table.start())
    rows = (row for row in read_rows(text, separator_of(table[0])) if row.line >= line)
    fields, remarks = _site(preamble, line, reading.file), list[str]()
    means, lines = _means(next(rows), rows, preamble, remarks)

    fields |= {"air_temperature": means[_AIR], "irradiance": means[_SUN]}
    if _DEW_POINT in means and all(DEW_POINT_RANGE[0] < each < DEW_POINT_RANGE[1] for each in means[_DEW_POINT]):
        fields["vapour_pressure"] = saturation_pressure(means[_DEW_POINT]).round(2).tolist()
    elif _PERCENTAGE in means:
        fields["relative_humidity"] = means[_PERCENTAGE]
    notes = [] if {"vapour_pressure", "relative_humidity"} & fields.keys() else [f"{NO_HUMIDITY_IN_FILE}."]
    fields["notes"] = "\n".join(remarks + notes)
    sources = {"air_temperature": _AIR, "irradiance": _SUN, "relative_humidity": _PERCENTAGE}
    reading.add(
        Draft(
            "climate",
            fields,
            line,
            stated=frozenset(fields) - {"source"},
            locate=lambda path: f"line {lines.get(sources.get(path.partition('.')[0], ''), line)}",
        )
    )
    for remark in remarks:
        reading.warn(remark)


def _site(preamble: str, line: int, file: str) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name in ("latitude", "longitude"):
        if (found := re.search(name + _NUMBER, preamble, re.IGNORECASE)) is None:
            raise FormatError.at(line, f"The header above gives no {name}. Download a single point, not a region.")
        fields[name] = float(found[1].replace(",", "."))
    if elevation := _ELEVATION.search(preamble):
        fields["elevation"] = float(elevation[1].replace(",", "."))
    title = re.search(r"NASA/POWER(.*)", preamble)
    details = printable(title[1]).strip('",; ') if title else ""
    return fields | {"name": climate.name_of("", file), "source": f"NASA POWER: {details}".rstrip(": ")}


def _means(
    header: Row, rows: Iterable[Row], preamble: str, remarks: list[str]
) -> tuple[dict[str, list[float]], dict[str, int]]:
    """Twelve SI values for each parameter that has them, and its first line."""
    by_year, lines = _by_year(header, rows)
    if lacking := [name for name in (_AIR, _SUN) if name not in by_year]:
        held = first_few(filter(None, lines), _MOST_NAMED) or "no row"
        message = f"A climate needs {_AIR} and {_SUN}. This table lacks {' and '.join(lacking)}: it has {held}."
        raise FormatError.at(header.line, message)
    means = {}
    for name, years in by_year.items():
        values = np.array(list(years.values()))
        counts = (~np.isnan(values)).sum(axis=0)
        try:
            if not counts.all():
                raise InputError(f"{name} is missing for {MONTH_NAMES[int(counts.argmin())]}.")
            factor, addend = _unit(name, preamble)
        except InputError as error:
            if name in (_AIR, _SUN):
                raise FormatError.at(lines[name], str(error)) from None
            remarks.append(f"{error} It was left out.")
            continue
        means[name] = (np.nansum(values, axis=0) / counts * factor + addend).round(6).tolist()
        if missing := int(np.isnan(values).sum()):
            remarks.append(
                f"{name} is missing in {missing} of its {values.size} months. The other years stand for them."
            )
    if len(years := by_year[_AIR]) > 1:
        remarks.append(f"Each month is the mean of the years {min(years)} to {max(years)}.")
    if unused := [name for name in lines if name and name not in _UNITS]:
        remarks.append(f"A climate of monthly means has no place for {first_few(unused, _MOST_NAMED)}.")
    return means, lines


def _by_year(header: Row, rows: Iterable[Row]) -> tuple[dict[str, dict[int, list[float]]], dict[str, int]]:
    parameter, year_index = headings.required(header, ["PARAMETER"]), headings.index_of(header, ["YEAR"])
    months = {name: headings.required(header, (name[:3].upper(), name)) for name in MONTH_NAMES}
    by_year: dict[str, dict[int, list[float]]] = defaultdict(dict)
    lines: dict[str, int] = {}
    for row in rows:
        lines.setdefault(name := printable(row.text(parameter), 40).upper(), row.line)
        if name not in _UNITS:
            continue
        if len(row.cells) > len(header.cells):
            message = f"This row has {len(row.cells)} fields, not {len(header.cells)}. Is there a decimal comma?"
            raise FormatError.at(row.line, message)
        if row.is_unfinished and len(row.cells) < len(header.cells):
            raise FormatError.at(row.line, f"The file is cut off in field {len(row.cells)} of this row.")
        year = 0 if year_index is None else row.whole(year_index, "year", 1900, 2200)
        if year in by_year[name]:
            raise FormatError.at(row.line, f"{name} is given twice. Download a single point, not a region.")
        by_year[name][year] = [_value(row, index, f"{name}, {month}") for month, index in months.items()]
    return by_year, lines


def _value(row: Row, index: int, label: str) -> float:
    if not row.text(index) or to_number(row.text(index).replace(",", ".")) in _MISSING:
        return np.nan
    return row.within(index, label, -200, 2000)


def _unit(name: str, preamble: str) -> tuple[float, float]:
    """It closes the parameter's line of the header, in brackets."""
    line = re.search(rf'^[ "]*{name}\b.*', preamble, re.MULTILINE)
    unit = (re.findall(r"\(([^()]*)\)", line[0]) or [""])[-1] if line else ""
    if (conversion := _UNITS[name].get(headings.plain(unit))) is None:
        raise InputError(f"The unit {quoted(unit)} of {name} is not known." if unit else f"{name} has no unit above.")
    return conversion


NASA_POWER = FileFormat(title="NASA POWER months", recognises=recognises, read=read, order=56)
