"""The headings and rows of a log, whatever its separator, and whatever stands above and below them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import NamedTuple

from calculators.errors import InputError
from calculators.file_text import printable

MOST_COLUMNS = 500

_SEPARATORS = "\t;|,"
_LINES_JUDGED = 200
_MOST_HEADING_ROWS = 4
_VALUE = re.compile(
    r"[+\-−]?[.,]?\d[\d\s.,:/'’+\-−TZeE]*(?:[AP]M|UTC)?|\d\d?[- ][^\W\d]{3,9}\.?[- ]\d.*|\w{3,9}\.? \d\d?, \d{4}.*"
)
_KEPT_AS_TEXT = re.compile(r'^="(.*)"$|^\'(?=[\d-])')  # how programs keep a spreadsheet from converting a cell


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Log:
    headings: list[str]
    """All different. A row of units below the names is joined to them, in brackets."""
    rows: list[Row]
    """Each has a cell for each heading."""
    separator: str

    def cells(self, heading: str) -> list[str]:
        index = self.headings.index(heading)
        return [row.cells[index] for row in self.rows]


def at_line(line: int, message: str) -> InputError:
    return InputError(f"Line {line}: " + message)


def read_table(text: str, most_rows: int | None = None) -> Log:
    separator = _separator(text)
    rows = _rows(text, separator)
    above: list[Row] = []
    for first in islice(rows, _LINES_JUDGED):
        if _holds_values(first, above):
            break
        above.append(first)
    else:
        raise InputError("This is no log: it has no rows of numbers. Save it as CSV, with a heading over each column.")
    if not above:
        raise at_line(first.line, "The columns have no headings. Add a line that names each, with its unit.")
    headings = _headings(above[-_MOST_HEADING_ROWS:], first)
    repeated = [row.cells for row in above]
    kept = (row for row in (first, *islice(rows, most_rows)) if row.cells not in repeated)
    return Log(headings, [_fitted(row, len(headings)) for row in kept if not _is_comment(row)], separator)


def _separator(text: str) -> str:
    """The first that stands in most lines. A comma comes last, since it may be a decimal mark."""
    lines = [line for line in islice(io.StringIO(text), _LINES_JUDGED) if line.strip()]
    unquoted = [re.sub(r'"[^"]*"', "", line).strip() for line in lines[len(lines) // 2 :]]
    return next((mark for mark in _SEPARATORS if 2 * sum(mark in line for line in unquoted) > len(unquoted)), ",")


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), 1
    has_guards = '="' in text or "'" in text
    try:
        for cells in reader:
            if reader.line_num > line + _MOST_HEADING_ROWS:
                raise csv.Error
            cells = [cell.strip() for cell in cells]
            if any(cells):
                yield Row(line, [_KEPT_AS_TEXT.sub(r"\1", cell) for cell in cells] if has_guards else cells)
            line = reader.line_num + 1
    except csv.Error:
        raise at_line(line, "A quotation mark is not closed.") from None


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "//")) and not row.cells[0].startswith("#N")


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _holds_values(row: Row, above: list[Row]) -> bool:
    """A title such as "Exported; 2024-05-01" has a value too, but not in its first cell."""
    values = [bool(_VALUE.fullmatch(cell)) for cell in row.cells if cell]
    is_below_headings = any(len(each.cells) > 1 and _filled(each) >= _filled(row) for each in above[-1:])
    return (values[0] and is_below_headings) or (
        3 * sum(values) >= 2 * len(values) and (len(values) > 1 or len(above) == 1 == len(above[0].cells))
    )


def _headings(above: list[Row], first: Row) -> list[str]:
    """The fullest row has the names. A first column may lack one, where the row of units has "date"."""
    wide = [row for row in above if len(row.cells) >= len(first.cells) - 1] or above
    most = max(map(_filled, wide))
    names = next(row for row in wide if _filled(row) >= most - (most > 3))
    if len(names.cells) > MOST_COLUMNS:
        raise at_line(names.line, f"A log may have at most {MOST_COLUMNS} columns.")
    headings, seen = [], Counter[str]()
    for number, (name, *more) in enumerate(
        zip_longest(*(r.cells for r in wide if r.line >= names.line), fillvalue=""), 1
    ):
        beneath = (cell if cell[0] in "[(" else f"[{cell}]" for cell in more if cell.strip("-"))
        heading = printable(" ".join([name.lstrip("# "), *beneath]), 100) or f"Column {number}"
        seen[heading] += 1
        headings.append(heading if seen[heading] == 1 else f"{heading} #{seen[heading]}")
    return headings


def _fitted(row: Row, width: int) -> Row:
    if len(row.cells) == width:
        return row
    if any(row.cells[width:]):
        raise at_line(
            row.line,
            f"It has {len(row.cells)} cells, but there are {width} headings. If numbers have decimal commas, "
            "separate the columns with semicolons.",
        )
    return Row(row.line, (row.cells + [""] * width)[:width])
