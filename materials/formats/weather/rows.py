"""Comma-separated rows, also as spreadsheets save them: other separators, decimal commas, quotes and padding."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from calculators.errors import quoted
from materials.formats.contents import FormatError
from materials.formats.text import to_number

_LONGEST_LINE = 100_000
_SMALL_NUMBERS = {text: number for number in range(61) for text in (f"{number}", f"{number:02}")}
"""Every row's time is made of these, and looking them up is quicker than reading them."""
_SEPARATOR_HINT = re.compile(r'"?sep=.?"?\W*', re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    """A line that is not blank, without empty cells at its end."""

    line: int
    cells: list[str]
    is_unfinished: bool
    """The file ends here without a line break."""

    def text(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def number(self, index: int, label: str) -> float:
        """A comma within a cell is a decimal comma."""
        number = to_number(self.text(index).replace(",", "."))
        if number is None:
            raise self.fault(index, label, f"{quoted(self.text(index))} is not a number." if self.text(index) else "")
        return number

    def within(self, index: int, label: str, lowest: float, highest: float) -> float:
        number = self.number(index, label)
        if not lowest <= number <= highest:
            raise self.fault(index, label, f"Must be from {lowest:g} to {highest:g}, not {number:g}.")
        return number

    def whole(self, index: int, label: str, lowest: int, highest: int) -> int:
        if lowest <= (small := _SMALL_NUMBERS.get(self.text(index), lowest - 1)) <= highest:
            return small
        number = self.within(index, label, lowest, highest)
        if not number.is_integer():
            raise self.fault(index, label, f"Must be a whole number, not {number:g}.")
        return int(number)

    def fault(self, index: int, label: str, message: str) -> FormatError:
        return FormatError.at(self.line, f"Field {index + 1} ({label}): {message or 'This is required.'}")


def separator_of(line: str) -> str:
    """For a line of headings, which has no decimal commas."""
    return max(",;\t", key=line.count)


def read_rows(text: str, separator: str) -> Iterator[Row]:
    """Each line stands alone, so that a stray quotation mark in a comment cannot swallow the lines after it."""
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > _LONGEST_LINE:
            raise FormatError.at(number, f"This line is longer than {_LONGEST_LINE} characters.")
        if line.isspace() or (number == 1 and _SEPARATOR_HINT.fullmatch(line)):
            continue
        cells = _cells(line, separator)
        # A spreadsheet that expects another separator keeps the whole line in one cell, and pads it with its own.
        if len(cells) == 1 and separator in cells[0]:
            cells = _cells(cells[0], separator)
        if cells:
            yield Row(number, cells, not line.endswith("\n"))


def _cells(line: str, separator: str) -> list[str]:
    line = line.rstrip(",; \t\n")
    if '"' in line or "\r" in line:
        parts = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        parts = line.split(separator)
    cells = list(map(str.strip, parts))
    while cells and not cells[-1]:
        cells.pop()
    return cells
