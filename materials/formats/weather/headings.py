"""Columns by their headings, whatever the case, blanks and brackets."""

import re
from collections.abc import Callable, Mapping, Sequence

from calculators.errors import quoted
from materials.formats.contents import FormatError
from materials.formats.text import printable
from materials.formats.weather.rows import Row
from materials.formats.weather.series import RADIATION, Column, Layout
from materials.formats.weather.year import Stamp

_CELSIUS = "c degc celsius degreec degreesc degreecelsius degreescelsius"
_FLUX = "wm2 whm2 wattm2 wattsm2"
_UNITS = dict.fromkeys((*RADIATION, "sky_infrared"), _FLUX) | {
    "air_temperature": _CELSIUS,
    "dew_point": _CELSIUS,
    "relative_humidity": "percent pct",
    "wind_speed": "ms ms1",
    "opaque_cloud": "tenths",
}
"""Each as `plain` spells it. A heading may also have none."""
_MOST_LISTED = 12


def plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower().replace("²", "2").replace("º", ""))


def index_of(header: Row, names: Sequence[str], units: str = "") -> int | None:
    """Of the column with the first of `names` that the header has."""
    cells = [plain(cell) for cell in header.cells]
    for name in names:
        spellings = {plain(name) + unit for unit in ("", *units.split())}
        found = [index for index, cell in enumerate(cells) if cell in spellings]
        if len(found) > 1:
            raise FormatError.at(header.line, f"The column {quoted(header.cells[found[0]])} is given twice.")
        if found:
            return found[0]
    return None


def required(header: Row, names: Sequence[str]) -> int:
    if (index := index_of(header, names)) is None:
        raise FormatError.at(header.line, f"The column {names[0]!r} is missing. {_listing(header)}.")
    return index


def layout(
    header: Row, headings: Mapping[str, Sequence[str]], read_stamp: Callable[[Row, Stamp | None], Stamp]
) -> Layout:
    """`headings` has, for each series, the format's usual heading and then the names that it may have."""
    columns, not_found = {}, {}
    for series, (usual, *names) in headings.items():
        if (index := index_of(header, names, _UNITS[series])) is not None:
            columns[series] = Column(index, usual)
        elif near := _with_another_unit(header, names):
            not_found[series] = f"The column {usual!r} is missing, and the unit of {quoted(near)} is not understood"
        elif series == "air_temperature":
            not_found[series] = f"The column {usual!r} is missing. {_listing(header)}"
        elif series in RADIATION:
            not_found[series] = f"The column {usual!r} is missing"
    if "air_temperature" in not_found:
        raise FormatError.at(header.line, f"{not_found['air_temperature']}.")
    lacking = [series for series in RADIATION if series in not_found]
    if "global_horizontal" in lacking and len(lacking) > 1:
        why = ". ".join(not_found[series] for series in lacking)
        raise FormatError.at(header.line, f"{why}. {_listing(header)}.")
    return Layout(read_stamp, columns, len(header.cells), not_found)


def _with_another_unit(header: Row, names: Sequence[str]) -> str:
    stems = set(map(plain, names))
    return next((cell for cell in header.cells if plain(re.split(r"[(\[]", cell)[0]) in stems), "")


def _listing(header: Row) -> str:
    # TMY3 follows most columns with two flags.
    cells = [printable(cell, 40) for cell in header.cells if cell and not re.search("source|uncert", cell)]
    return f"The file has: {', '.join(cells[:_MOST_LISTED])}{' and others' * (len(cells) > _MOST_LISTED)}"
