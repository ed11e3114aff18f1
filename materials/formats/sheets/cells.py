"""A cell's value as its column needs it. The sheet's other numbers decide what a comma or a point in one means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from typing import Any, NamedTuple

from calculators import decimal_marks, units, vapour_units
from calculators.errors import InputError, quoted
from calculators.months import month_named
from calculators.quantities import MONTH, VAPOUR_RESISTANCE_FACTOR, Kind
from materials.formats.bundle import load_json
from materials.formats.sheets import coordinates
from materials.formats.sheets.grid import Percent, Row, Unreadable
from materials.formats.sheets.headings import Heading, is_energy

_PLAIN = re.compile(r"-?(?:\d+|0\.\d+|\d+\.(?:\d{1,2}|\d{4,}))(?:[eE][+-]?\d+)?", re.ASCII)
_FLAGS = dict.fromkeys(("true", "yes", "y", "x", "1", "ja", "wahr", "oui", "vrai"), True)
_FLAGS |= dict.fromkeys(("false", "no", "n", "0", "nein", "falsch", "non", "faux"), False)


class Cell(NamedTuple):
    value: Any
    row: Row
    index: int  # type: ignore[assignment]
    heading: Heading

    @property
    def is_bare(self) -> bool:
        """Neither it nor its heading has a unit."""
        return not (self.heading.unit or (isinstance(self.value, str) and re.search(r"[^\W\deE]", self.value)))


class Interpreter:
    def __init__(self, cells: Iterable[Cell], separator: str) -> None:
        self._separator = separator
        self._columns: dict[int, list[Cell]] = defaultdict(list)
        self._marks: dict[int, set[str]] = defaultdict(set)
        for cell in cells:
            if cell.heading.column.quantity and isinstance(cell.value, str):
                self._columns[cell.index].append(cell)
                if mark := decimal_marks.shown_by(cell.value):
                    self._marks[cell.index].add(mark)
        self._all_marks = set().union(*self._marks.values())

    def doubts(self) -> Iterator[tuple[Cell, str]]:
        """The first cell of each column whose points are read as decimal points, though they look like thousands."""
        for cells in self._columns.values() if self._takes_points_as_decimal else ():
            if decimal_marks.suggested_by_sizes(cell.value for cell in cells) == ",":
                first = next(cell for cell in cells if decimal_marks.doubtful_mark(cell.value))
                whole, decimal = decimal_marks.both_readings(first.value)
                reading = f"{quoted(first.value)} is read as {decimal}, and others of its column likewise."
                yield first, f"{reading} If thousands are meant, write {whole}."

    @property
    def _takes_points_as_decimal(self) -> bool:
        """A point is a decimal point unless something speaks against it."""
        return not self._all_marks and self._separator != ";"

    def read(self, cell: Cell) -> Any:
        value, column = cell.value, cell.heading.column
        if isinstance(value, Unreadable):
            raise InputError(value.why)
        if column.quantity:
            return self._month(cell) if column.quantity == MONTH else self._number(cell, column.quantity)
        text = as_text(value)
        match column.form:
            case "choice":
                alike = (choice for choice in column.choices if choice.lower() == text.lower())
                return text if text in column.choices else next(alike, text.lower())
            case "record":
                return _name_or_inline(text)
            case "json":
                return load_json(text)
            case "flag" if text.lower() not in _FLAGS:
                raise InputError(f"Must be yes or no, not {quoted(text)}.")
            case "flag":
                return _FLAGS[text.lower()]
        return text

    def _month(self, cell: Cell) -> float:
        if isinstance(cell.value, date):
            return cell.value.month
        return month_named(as_text(cell.value)) or self._number(cell, MONTH)

    def _number(self, cell: Cell, quantity: Kind) -> float:
        value, unit = cell.value, cell.heading.unit
        if isinstance(value, date | time | timedelta):
            raise InputError(f"The spreadsheet has made a date of this number ({value}). Type it again.")
        key = cell.heading.column.key
        if key in coordinates.AXES and (degrees := coordinates.read(as_text(value), key, unit)) is not None:
            return degrees
        if isinstance(value, Percent):
            return quantity.convert(float(f"{value * 100:.15g}"), "%")
        if type(value) is float or _PLAIN.fullmatch(value := str(value)):
            number = float(value)
        elif quantity.name == VAPOUR_RESISTANCE_FACTOR.name and vapour_units.means_tight(value):
            return vapour_units.VAPOUR_TIGHT
        else:
            units.refuse_range(value)
            number, own_unit = quantity.split(self._unambiguous(value, cell.index))
            unit = own_unit or unit
        if cell.heading.needs_unit and not unit:
            raise InputError("This needs its unit, such as perm, perm·in, MN·s/g or MN·s/(g·m). Or head it μ or sd.")
        if unit in ("", quantity.unit):
            return number
        if key == "irradiance" and unit == cell.heading.unit and is_energy(unit):
            return number  # a month's total is converted when its month is known
        return quantity.convert(number, unit)

    def _unambiguous(self, text: str, index: int) -> str:
        if not (doubtful := decimal_marks.doubtful_mark(text)):
            return decimal_marks.settled(text, ".")
        marks = self._marks[index] if len(self._marks[index]) == 1 else self._all_marks
        if len(marks) == 1:
            return decimal_marks.settled(text, *marks)
        if doubtful == "." and self._takes_points_as_decimal:
            return text
        whole, decimal = decimal_marks.both_readings(text)
        raise InputError(f"{quoted(text)} is ambiguous, and no other number decides it. Write {whole} or {decimal}.")


def as_text(value: Any) -> str:
    if isinstance(value, Unreadable):
        return "?"
    if isinstance(value, float):
        return f"{value:.15g}"
    return str(value).removesuffix(" 00:00:00") if isinstance(value, date) else str(value)


def _name_or_inline(text: str) -> Any:
    """A record's figures stand in its cell as JSON, and so does a name that would be read as something else."""
    try:
        return load_json(text) if text.startswith(("{", '"')) else text
    except InputError:
        if text.startswith('{"'):
            raise
        return text
