"""A log's cells as numbers. The whole file decides what its points and commas mean."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from calculators import decimal_marks, units
from calculators.errors import InputError, quoted
from calculators.file_text import to_number
from calculators.number_lists import NOTHING
from calculators.storage.replay.log.headings import known_unit
from calculators.storage.replay.log.table import Log, Row

_NO_VALUE = frozenset(
    {word.casefold() for word in NOTHING}
    | {
        *[
            "nan",
            "---",
            "----",
            "?",
            "#n/a",
            "#nv",
            "#na",
            "#value!",
            "#wert!",
            "#div/0!",
            "err",
            "error",
            "fehler",
            "bad",
            "invalid",
            "missing",
            "offline",
        ]
    }
    | {"no data", "bad input", "i/o timeout"}
)
_ROWS_JUDGED = 500


def decimal_mark(log: Log, headings: Sequence[str]) -> str | None:
    """That which the numbers of these columns show, if they agree."""
    places = [log.headings.index(heading) for heading in headings]
    sample = islice(log.rows, 0, None, len(log.rows) // _ROWS_JUDGED + 1)
    return _shown({row.cells[place] for row in sample for place in places})


def read_column(
    log: Log, rows: Sequence[Row], heading: str, mark: str | None, is_small: bool
) -> tuple[np.ndarray, str]:
    """Its numbers, with NaN for gaps, and the unit that its cells carry. One that `is_small` has no thousands."""
    place = log.headings.index(heading)
    first_lines = {row.cells[place]: row.line for row in reversed(rows)}
    mark = _shown(first_lines) or mark
    numbers, own_units = {}, {}
    for cell, line in sorted(first_lines.items(), key=lambda each: each[1]):
        try:
            doubtful = decimal_marks.doubtful_mark(cell)
            if doubtful and not (mark or is_small or (doubtful == ".") == (log.separator == ",")):
                whole, decimal = decimal_marks.both_readings(cell)
                raise InputError(
                    f"Is {cell} meant as {whole} or as {decimal}? No other number decides it. Save the log without "
                    "separators of thousands, or with another number of decimals."
                )
            numbers[cell], unit = _number(
                decimal_marks.settled(cell, doubtful if is_small else mark or doubtful) if doubtful else cell
            )
            own_units[unit] = line
            if len(own_units.keys() - {""}) > 1:
                raise InputError(f"{quoted(cell)} has another unit than the cells above it.")
        except InputError as error:
            raise in_column(line, heading, error.problems[0].message) from None
    return np.array([numbers[row.cells[place]] for row in rows]), max(own_units)


def in_column(line: int, heading: str, message: str) -> InputError:
    return InputError(f"Line {line}, column {quoted(heading)}: " + message)


def _shown(cells: Iterable[str]) -> str | None:
    shown = set(filter(None, map(decimal_marks.shown_by, cells)))
    return shown.pop() if len(shown) == 1 else None


def _number(cell: str) -> tuple[float, str]:
    if cell.casefold() in _NO_VALUE:
        return math.nan, ""
    if (plain := to_number(cell.replace(",", ".", 1))) is not None:
        return plain, ""
    number, unit = units.split_quantity(cell)
    if not math.isfinite(number) or (unit and not known_unit(unit)):
        raise InputError(f"{quoted(cell)} is not a number.")
    return number, known_unit(unit)
