"""A row or a column of numbers as it is pasted from a spreadsheet or typed, judged as a whole."""

import math
import re
from calendar import month_name
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from calculators import decimal_marks, units
from calculators.errors import InputError, Problem, quoted
from calculators.messages import first_few, in_a_row
from calculators.months import month_named
from calculators.quantities import MONTH, Kind

NOTHING = frozenset(("", "-", "–", "—", "--", "n/a", "N/A", "n.a.", "NA", "na", "null", "NULL", "None"))
"""What people write where they have no number."""

_GAP_WORDS = ("nan", "off")
_NUMBER_START = re.compile(r"[+\-−–]?[.,]?[\d¼-¾]|(?i:r|rsi|u)[ -]?\d")
_LEADING_WORD = re.compile(r"([^\W\d]+)\.?(?:[\s:=,]+(.*))?")
_DATED = re.compile(r"(?:\d{1,2}[-. ]+)?([^\W\d]+)\.?(?:[-/ ']+\d{2,4})?:?")
_BRACKETED = re.compile(r"\[([^][]+)\]|\(((?:[^()]|\([^()]*\))+)\)")
_LAST_WORD = re.compile(r"(?:\bin |[,/] )(\S+)$|(\S{2,})$")
_PER_MONTH = re.compile(r"(?i) ?(?:/ ?|\b(?:per|pro|par|a) )(?:month|monat|mois|mon|mo|mth)\b\.?")
_LONGEST_HEADING = 120
_GROUPED = re.compile(r"[+\-−]?[1-9]\d{0,2}(?:(?: \d{3})+|(?:,\d{3})+)(?:\.\d+)?(?: ?[^\d\s.,]\S*)?")
_LONE_GROUP = re.compile(r"\d[ ,]0\d\d(?!\d)")
_TOTALS = frozenset(("total", "sum", "year", "annual", "mean", "average", "summe", "jahr", "gesamt", "année"))
_NEVER_IN_THOUSANDTHS = frozenset(("energy", "electricity", "power"))
"""In the kind's own unit or a smaller one. In MWh, three decimals are usual."""
_SELDOM_IN_THOUSANDS = frozenset(("temperature", "temperature_difference", "fraction", "percent", "angle"))
_MOST_NAMED = 12


class AmbiguousNumbers(InputError):
    """Nothing tells 2400 from 2.4. Ask the user, and read the list again with a `decimal_mark`."""

    readings: dict[str, str]
    """By decimal mark, what the first such number would then be."""


def read_numbers(
    text: str, kind: Kind, *, unit: str = "", months: bool = False, decimal_mark: str | None = None
) -> list[float]:
    """The numbers in `text`, in the kind's own unit. Those without a unit are in `unit`, or in their heading's.

    With `months`, there is one for each month. They may stand beside the months' names or numbers, in any order.
    An InputError says in whole sentences what is wrong. Where a problem is one item's, its field is that item's index.
    """
    rows = _rows(text)
    if kind == MONTH:
        rows = [[str(month_named(cell) or cell) for cell in row] for row in rows]
    heading, cells = _by_month(rows) or _in_order(rows, months)
    unit = _unit_in(heading, kind) or unit
    if months and len(cells) != 12:
        raise InputError(f"There are twelve months, and this list has {len(cells)} value{'s' * (len(cells) != 1)}.")

    def name(index: int) -> str:
        return month_name[index + 1] if months else f"Value {index + 1}"

    if blank := [name(index) for index, cell in enumerate(cells) if cell in NOTHING]:
        raise InputError(f"{_listed(blank)} {'is' if len(blank) == 1 else 'are'} blank. Write 0 where there is none.")
    return _converted(dict(enumerate(cells)), kind, unit, decimal_mark, name)


def read_with_gaps(text: str, kind: Kind, *, unit: str = "", decimal_mark: str | None = None) -> list[float | None]:
    """As `read_numbers`, for a list in which an item may be missing. Blanks at its ends count too."""
    heading, cells = _in_order(_rows(text), months=False, keep_ends=True)
    given = {
        index: cell for index, cell in enumerate(cells) if cell not in NOTHING and cell.casefold() not in _GAP_WORDS
    }
    numbers = _converted(given, kind, _unit_in(heading, kind) or unit, decimal_mark, lambda index: f"Value {index + 1}")
    return list(map(dict(zip(given, numbers, strict=True)).get, range(len(cells))))


def _converted(
    cells: Mapping[int, str], kind: Kind, unit: str, decimal_mark: str | None, name: Callable[[int], str]
) -> list[float]:
    mark = decimal_mark or _decimal_mark(list(cells.values()), kind, unit)
    numbers, problems = [], []
    for index, cell in cells.items():
        try:
            number, own_unit = kind.split(decimal_marks.settled(cell, mark))
            numbers.append(kind.convert(number, own_unit or unit) if own_unit or unit else number)
            if not math.isfinite(numbers[-1]):
                raise InputError(f"{quoted(cell)} is too large.")
        except InputError as error:
            problems.append(Problem(str(index), f"{name(index)}: " + error.problems[0].message))
    if problems:
        raise InputError.of(problems[:_MOST_NAMED])
    return numbers


def _rows(text: str) -> list[list[str]]:
    lines = re.split(r"\r\n|[\r\n]", re.sub(r"(\r\n|[\r\n])\Z", "", text.lstrip("\ufeff")))
    is_one_line = sum(bool(line.strip()) for line in lines) == 1
    return [[cell.strip() for cell in _cells(line, is_one_line)] for line in lines if line.strip() or not is_one_line]


def _cells(line: str, is_whole_list: bool) -> list[str]:
    if separator := next((mark for mark in "\t;" if mark in line), None):
        cells = [re.sub(r'^\s*"(.*)"\s*$', r"\1", cell) for cell in line.split(separator)]
    elif quoted_cells := re.fullmatch(r'([^",]*),"([^"]*)"|"([^"]*)"', line.strip()):
        cells = [cell for cell in quoted_cells.groups() if cell is not None]
    elif re.search(r",\s", line := line.strip()):
        cells = re.split(r",\s+", line.removesuffix(","))
    elif is_whole_list and _LONE_GROUP.search(line) and _GROUPED.fullmatch(line):
        cells = [line]  # 12 000 is no list of 12 and 0
    elif is_whole_list and " " in line and not re.search(r"\d[/⁄]\d|\d [¼-¾⅐-⅞]", line):
        cells = []
        for word in line.split(" "):
            if cells and not (_NUMBER_START.match(word) or month_named(word.rstrip(":"))):
                cells[-1] += f" {word}"  # a unit
            elif word:
                cells.append(word)
    elif is_whole_list and line.count(",") > 1:
        cells = line.removesuffix(",").split(",")
    else:
        cells = [line.removesuffix(",")]
    return [part for cell in cells for part in _month_and_value(cell.strip(), alone=len(cells) == 1 or not separator)]


def _month_and_value(cell: str, alone: bool) -> list[str]:
    """Beside other cells, "Jan 24" is a date. Alone, it is January's value."""
    found = _LEADING_WORD.fullmatch(cell)
    if not (found and found[2] and (month_named(found[1]) or found[1].casefold() in _TOTALS)):
        return [cell]
    return [found[1], found[2]] if alone or re.search("[:=]", cell) else [cell]


def _month_of(cell: str) -> int | None:
    return month_named(found[1]) if (found := _DATED.fullmatch(cell)) else None


def _by_month(rows: list[list[str]]) -> tuple[str, list[str]] | None:
    """The heading, and a cell for each month, if the months are named."""
    rows = [row for row in rows if any(row)]
    if not any(_month_of(cell) for row in rows for cell in row):
        return None
    if len(rows) > 1 and sum(bool(_month_of(cell)) for cell in rows[0]) > 1 and not any(map(_month_of, rows[1])):
        rows = [[row[index] if index < len(row) else "" for row in rows] for index in range(max(map(len, rows)))]
    heading = "" if any(map(_month_of, rows[0])) else rows.pop(0)[-1]
    values: dict[int, list[str]] = {}
    for row in rows:
        is_reversed = len(row) == 2 and _month_of(row[1]) and not _month_of(row[0])
        current = None
        for cell in row[::-1] if is_reversed else row:
            if month := _month_of(cell):
                if month in values:
                    raise InputError(f"{month_name[month]} is listed twice.")
                current = values[month] = []
            elif cell.casefold().rstrip(":") in _TOTALS:
                current = []
            elif cell and current is None:
                raise InputError(f"{quoted(cell)} is not a month, and stands beside none.")
            elif cell and current is not None:
                if current and not _NUMBER_START.match(cell):
                    current[-1] += f" {cell}"  # its unit
                else:
                    current.append(cell)
    if crowded := [month for month, cells in values.items() if len(cells) > 1]:
        raise InputError(f"{month_name[crowded[0]]} has {len(values[crowded[0]])} values. Paste one for each month.")
    if missing := [month_name[month] for month in range(1, 13) if month not in values]:
        raise InputError(f"{_listed(missing)} {'is' if len(missing) == 1 else 'are'} missing.")
    return heading, ["".join(values[month]) for month in range(1, 13)]


def _in_order(rows: list[list[str]], months: bool, keep_ends: bool = False) -> tuple[str, list[str]]:
    heading = ""
    if len(rows) > 1 and any(rows[0]) and all(_is_heading(cell) for cell in rows[0] if cell):
        heading = rows.pop(0)[-1]
    full = [row for row in rows if any(row)]
    if len(full) > 1 and any(sum(map(bool, row)) > 1 for row in full):
        return heading, _beside_their_numbers(full, months)
    cells = full[0] if len(full) == 1 and len(full[0]) > 1 else ["".join(row) for row in rows]
    if len(cells) > 1 and _is_heading(cells[0]) and len(cells) != 12:
        heading = cells.pop(0)
    if months and len(cells) > 12 and sum(map(bool, cells)) == 12 and not any(cells[1::2]):
        cells = cells[::2]  # an empty line after each
    # Among twelve, a blank at either end is a month's.
    for end in () if keep_ends else (-1, 0):
        while cells and not cells[end] and not (months and len(cells) <= 12):
            cells.pop(end)
    return heading, cells


def _beside_their_numbers(rows: list[list[str]], months: bool) -> list[str]:
    """Two columns or two rows, of which the first counts the months, hours or items."""
    for pairs in (rows, [list(pair) for pair in zip(*rows, strict=False)]):
        if len(pairs) > 2 and all(len(pair) <= 2 and pair[0].isdecimal() and len(pair[0]) < 9 for pair in pairs):
            numbers = [int(pair[0]) for pair in pairs]
            in_a_row = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(pairs)))
            if in_a_row or (months and sorted(numbers) == list(range(1, 13))):
                return ["".join(pair[1:]) for pair in sorted(pairs, key=lambda pair: int(pair[0]))]
    raise InputError(f"This has {len(rows)} rows and {max(map(len, rows))} columns. Paste one row or one column.")


def _is_heading(cell: str) -> bool:
    return (
        cell not in NOTHING
        and cell.casefold() not in _GAP_WORDS
        and cell[0].isalpha()
        and not _NUMBER_START.match(cell)
    )


def _unit_in(heading: str, kind: Kind) -> str:
    """Of "Heat (MWh)", "Heat in MWh" or "MWh/month". One in brackets that measures something else is refused."""
    heading = _PER_MONTH.sub("", heading[-_LONGEST_HEADING:]).rstrip(": ")
    bracketed = ["".join(groups).strip().removeprefix("in ") for groups in _BRACKETED.findall(heading)]
    last = ["".join(groups) for groups in _LAST_WORD.findall(heading)]
    for text in (*bracketed, *last) if kind.unit else bracketed:
        with suppress(InputError):
            kind.convert(1, text)
            return text
    for text in filter(units.is_unit, bracketed if kind.unit else ()):
        raise InputError(f"The heading's {quoted(text)} is not a unit of {kind.words}. Convert the values first.")
    return ""


def _is_in_small_units(cells: Sequence[str], kind: Kind, unit: str) -> bool:
    try:
        written = {kind.split(decimal_marks.settled(cell, "."))[1] or unit or kind.unit for cell in cells}
        return all(kind.convert(1, each) <= 1 for each in written)
    except InputError:  # such a cell is named later, however the others are read
        return True


def _decimal_mark(cells: Sequence[str], kind: Kind, unit: str) -> str:
    doubtful = next(filter(decimal_marks.doubtful_mark, cells), None)
    if doubtful is None:
        return "."
    own = decimal_marks.doubtful_mark(doubtful) or "."
    shown = set(filter(None, map(decimal_marks.shown_by, cells)))
    if len(shown) == 1:
        return shown.pop()
    if not shown:
        suggested = decimal_marks.suggested_by_sizes(cells)
        if suggested and kind.name in _NEVER_IN_THOUSANDTHS and _is_in_small_units(cells, kind, unit):
            return suggested
        is_alike = {*map(decimal_marks.doubtful_mark, cells)} <= {own, None}
        if not suggested and is_alike and kind.name in _SELDOM_IN_THOUSANDS:
            return own
    whole, decimal = decimal_marks.both_readings(doubtful)
    error = AmbiguousNumbers(
        f"Is {doubtful} meant as {whole} or as {decimal}? No other number in the list decides it. "
        "Paste the list without separators of thousands, or with another number of decimals."
    )
    error.readings = {decimal_marks.OTHER_MARK[own]: whole, own: decimal}
    raise error


def _listed(names: Sequence[str]) -> str:
    names = [names[0], *(name.replace("Value", "value") for name in names[1:])]
    return first_few(names, _MOST_NAMED) if len(names) > _MOST_NAMED else in_a_row(names)
