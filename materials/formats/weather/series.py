"""The numbers in a weather file's rows, with guards against reading one field for another."""

import math
import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from calculators.records.climate import AIR_TEMPERATURE_RANGE, HIGHEST_IRRADIANCE
from materials.formats.contents import FormatError
from materials.formats.text import to_number
from materials.formats.weather.rows import Row
from materials.formats.weather.year import Stamp

RADIATION = ("global_horizontal", "direct_normal", "diffuse_horizontal")
PARTS = RADIATION[1:]
"""A climate can do without these."""
STRICT = ("air_temperature", *RADIATION)
"""An odd value in one of these refuses the file."""
LENIENT = ("dew_point", "relative_humidity", "wind_speed", "sky_infrared", "opaque_cloud")
"""In these it counts as missing."""

_MISSING_UP_TO = -999
"""TMY3 writes -9900, and data loggers -999 or -9999."""
_LOWEST_RADIATION = -50
"""W/m². A pyranometer that faces the night sky reads a little below zero."""
_MOST_ROWS = 2 * 366 * 24 * 60
_MOST_REMEMBERED = 10_000
_MAYBE_THOUSANDS = re.compile(r"-?[19]([.,])\d{3}")


@dataclass(frozen=True)
class Column:
    index: int
    label: str
    missing_from: float = math.inf
    """In the file's own steps."""
    steps_per_unit: int = 1
    plus: "Column | None" = None
    """Another, whose values are added to its own."""

    def __str__(self) -> str:
        return f"Field {self.index + 1} ({self.label})"


@dataclass(frozen=True)
class Layout:
    """Where a format keeps what."""

    read_stamp: Callable[[Row, Stamp | None], Stamp]
    """Takes a row and the stamp of the one before."""
    columns: Mapping[str, Column]
    """By the names in `STRICT` and `LENIENT`. Only the air's temperature must be there."""
    most_fields: int
    not_found: Mapping[str, str] = field(default_factory=dict)
    """By those names, a sentence about a column that the file lacks, without its full stop."""


def tabulate(
    rows: Iterable[Row], layout: Layout, remarks: list[str]
) -> tuple[list[Stamp], list[int], dict[str, np.ndarray]]:
    """Each row's time and line, and each column's values. NaN marks a missing one."""
    strict = {name: _StrictReader(name, layout.columns[name]) for name in STRICT if name in layout.columns}
    readers: dict[str, Callable[[Row], float]] = {name: reader.value for name, reader in strict.items()}
    readers |= {name: partial(_lenient, layout.columns[name]) for name in LENIENT if name in layout.columns}
    readers = {name: _once_for_each_text(read, layout.columns[name]) for name, read in readers.items()}
    needed = 1 + max(layout.columns[name].index for name in strict if name not in PARTS)
    last_read = 1 + max(layout.columns[name].index for name in strict)
    stamps: list[Stamp] = []
    lines: list[int] = []
    widths: list[int] = []
    values = array("d")
    for row in rows:
        width = len(row.cells)
        if row.is_unfinished and widths and width <= last_read and width < widths[-1]:
            raise FormatError.at(row.line, f"The file is cut off in field {width} of this row.")
        if width < needed:
            message = f"This row is cut off, or is no weather: it has {width} of the {needed} fields needed."
            raise FormatError.at(row.line, message)
        if len(lines) == _MOST_ROWS:
            raise FormatError.at(row.line, "The file has too many rows for one year.")
        stamps.append(layout.read_stamp(row, stamps[-1] if stamps else None))
        values.extend([read(row) for read in readers.values()])
        lines.append(row.line)
        widths.append(width)

    for reader in strict.values():
        reader.refuse_thousands_separators()
    if lines:
        has_decimals = any(reader.decimal_marks for reader in strict.values())
        _check_widths(np.array(widths), np.array(lines), layout.most_fields, has_decimals, remarks)
    return stamps, lines, dict(zip(readers, np.reshape(values, (-1, len(readers))).T, strict=True))


def hourly_means(samples: np.ndarray) -> np.ndarray:
    """`samples` has a row for each hour. An hour is NaN only if all its samples are."""
    with np.errstate(invalid="ignore"):
        return np.nansum(samples, axis=1) / (~np.isnan(samples)).sum(axis=1)


def in_hours(count: int) -> str:
    return "in 1 hour" if count == 1 else f"in {count} hours"


def on_lines(lines: np.ndarray) -> str:
    return f"on line {lines[0]}" if len(lines) == 1 else f"on {len(lines)} lines, from line {lines.min()}"


def _check_widths(
    widths: np.ndarray, lines: np.ndarray, most_fields: int, has_decimals: bool, remarks: list[str]
) -> None:
    usual = Counter(widths.tolist()).most_common(1)[0][0]
    # Extra fields in every row are added columns, unless each number has been split at a decimal comma.
    allowed = max(most_fields, usual) if has_decimals else most_fields
    if (wide := widths > allowed).any():
        raise FormatError.at(
            int(lines[wide][0]),
            f"This row has {widths[wide][0]} fields, not {allowed}. Is there a decimal comma, or a lost line break?",
        )
    if (narrow := widths < usual).any():
        remarks.append(f"There are fewer than the usual {usual} fields {on_lines(lines[narrow])}. Check for damage.")


def _once_for_each_text(read: Callable[[Row], float], column: Column) -> Callable[[Row], float]:
    """A column repeats a few hundred texts all year."""
    index = column.index
    known: dict[str, float] = {}

    def remembering(row: Row) -> float:
        if (number := known.get(text := row.text(index))) is None:
            number = read(row)
            if len(known) < _MOST_REMEMBERED:
                known[text] = number
        return number

    return read if column.plus else remembering


def _lenient(column: Column, row: Row) -> float:
    number = to_number(row.text(column.index).replace(",", "."))
    if number is None or not _MISSING_UP_TO < number < column.missing_from:
        return math.nan
    return number / column.steps_per_unit


class _StrictReader:
    def __init__(self, name: str, column: Column) -> None:
        self._column = column
        self._range = AIR_TEMPERATURE_RANGE if name == "air_temperature" else (_LOWEST_RADIATION, HIGHEST_IRRADIANCE)
        self._added = column.plus and _StrictReader(name, column.plus)
        self._doubtful: dict[str, Row] = {}
        self.decimal_marks: set[str] = set()

    def value(self, row: Row) -> float:
        index, label = self._column.index, self._column.label
        if not (text := row.text(index)):
            return math.nan
        number = row.number(index, label)
        if not text.isdecimal():
            if doubtful := _MAYBE_THOUSANDS.fullmatch(text):
                self._doubtful.setdefault(doubtful[1], row)
            else:
                self.decimal_marks.update(mark for mark in ".," if mark in text)
        if not _MISSING_UP_TO < number < self._column.missing_from:
            return math.nan
        number = number / self._column.steps_per_unit + (self._added.value(row) if self._added else 0)
        lowest, highest = self._range
        if number < lowest or number > highest:
            raise row.fault(index, label, f"Must be from {lowest:g} to {highest:g}, not {number:g}.")
        return number

    def refuse_thousands_separators(self) -> None:
        """1,013 is a decimal only if other cells of the column use that mark as one."""
        for mark, row in self._doubtful.items():
            if mark not in self.decimal_marks:
                message = f"'{row.text(self._column.index)}' is ambiguous. Save it without thousands separators."
                raise row.fault(self._column.index, self._column.label, message)
