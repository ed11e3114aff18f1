"""The tables in a sheet: each a header with the rows below it, and whatever stands above."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from calculators.errors import InputError
from calculators.records import RECORD_TYPES
from materials.formats.contents import MOST_RECORDS, TOO_MANY, FormatError
from materials.formats.sheets.columns import LEFT_OUT, columns, has_one_row_each
from materials.formats.sheets.grid import Row, Sheet
from materials.formats.sheets.headers import Header, bound, find_header, kind_named
from materials.formats.sheets.headings import Heading, read_unit

LONGEST_PREAMBLE = 60
_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?\d")
_MOST_ROWS_WITHOUT_RECORD = 1000


@dataclass
class Table:
    sheet: Sheet
    header: Header
    preamble: list[Row]
    rows: list[Row] = field(default_factory=list)
    units: Row | None = None
    """The row of units below the header."""

    def as_of(self, kind: str) -> "Table":
        header = Header(self.header.row, kind, bound(self.header.row, kind))
        if self.units:
            _take_units(header, self.units)
        return replace(self, header=header)


def tables(sheet: Sheet) -> Iterator[Table]:
    table: Table | None = None
    above: list[Row] = []  # the rows without figures since the last blank one, which may be a title
    previous = 0
    for row in sheet.rows:
        follows_gap, previous = row.number > previous + 1, row.number
        if table is None:
            if header := find_header(row):
                table, above = Table(sheet, header, above), []
            elif len(above := [*above, row]) > LONGEST_PREAMBLE:
                return
        elif row.cells == table.header.row.cells or _is_remark(row, table):
            continue
        elif (follows_gap or above) and _has_no_figures(row) and (header := find_header(row)):
            del table.rows[len(table.rows) - len(above) :]
            yield from _by_kind(table)
            table, above = Table(sheet, header, above), []
        elif not table.rows and _take_units(table.header, row):
            table.units = row
        else:
            is_title = (follows_gap or above) and sum(cell != "" for cell in row.cells) == 1
            above = [*above[-LONGEST_PREAMBLE:], row] if is_title else []
            table.rows.append(row)
            _refuse_too_many(table)
    if table:
        yield from _by_kind(table)


def _refuse_too_many(table: Table) -> None:
    """Early, and before any row is looked at closely."""
    count = max(len(table.rows), table.sheet.filled_rows if len(table.rows) > _MOST_ROWS_WITHOUT_RECORD else 0)
    if count > MOST_RECORDS + _MOST_ROWS_WITHOUT_RECORD and has_one_row_each(table.header.kind) and not _mixes(table):
        raise FormatError(TOO_MANY)


def _is_remark(row: Row, table: Table) -> bool:
    """An export's note of what it left out, or a text file's comment line. A record's name may begin with # too."""
    if not (isinstance(first := row.cells[0], str) and first.startswith("#") and _has_no_figures(row)):
        return False
    is_short = bool(table.sheet.separator) and len(row.cells) < len(table.header.row.cells)
    return is_short or (first.startswith(LEFT_OUT) and not any(row.cells[1:]))


def _has_no_figures(row: Row) -> bool:
    return all(isinstance(cell, str) and not _STARTS_AS_NUMBER.match(cell) for cell in row.cells)


def _take_units(header: Header, row: Row) -> bool:
    """Whether `row` holds the units of the columns above it. If so, they are the header's from now on."""
    numeric = {i: heading for i, heading in header.bindings.items() if heading.column.quantity and row.cell(i) != ""}
    if not all(isinstance(cell, str) and not re.match(r"[+-]?[.,]?\d(?!/)", cell) for cell in map(row.cell, numeric)):
        return False
    changed = {}
    for index, heading in numeric.items():
        try:
            unit = read_unit(row.cell(index), heading.column.quantity)  # type: ignore[arg-type]
            changed[index] = heading._replace(unit=unit or heading.unit)
        except InputError as error:
            changed[index] = heading._replace(fault=str(error))
    if not any(
        heading.unit != numeric[index].unit or row.cell(index) == heading.unit for index, heading in changed.items()
    ):
        return False
    header.bindings |= changed
    return True


def _mixes(table: Table) -> int | None:
    """One more than the index of the column that gives each row's kind."""
    for index, cell in enumerate(table.header.row.cells):
        if isinstance(cell, str) and cell.lower() == "kind" and table.rows and kind_named(table.rows[0].cell(index)):
            return index + 1
    return None


def _by_kind(table: Table) -> Iterator[Table]:
    if not (position := _mixes(table)):
        yield table
        return
    parts: dict[str, Table] = {}
    kind = ""
    for row in table.rows:
        cell = row.cell(position - 1)
        if cell != "" and not kind_named(cell):
            raise FormatError("This is no kind of record.", table.sheet.place(row, position - 1))
        kind = kind_named(cell) or kind
        if kind not in parts:
            own = {i: h for i, h in bound(table.header.row, kind).items() if not _is_of_another_kind(table, i, h)}
            parts[kind] = replace(table, header=Header(table.header.row, kind, own), rows=[])
        parts[kind].rows.append(row)
    yield from parts.values()


def _is_of_another_kind(table: Table, index: int, heading: Heading) -> bool:
    """One kind's synonym may be another's field, as "temperature" is."""
    cells, others = table.header.row.cells, [columns(kind) for kind in RECORD_TYPES]
    key = cells[index].partition(" [")[0]
    if key != heading.column.key:
        return any(key in other for other in others)
    # Two kinds may also have a field of one name in different units.
    has_own = cells[index] != heading.column.heading and heading.column.heading in cells
    return has_own and any(key in other and other[key].heading == cells[index] for other in others)
