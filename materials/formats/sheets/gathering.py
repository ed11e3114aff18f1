"""A table's cells, sorted into records. Each record is a list of items: its layers, months or rows of a series."""

import math
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from calculators.errors import InputError, quoted
from calculators.number_lists import NOTHING
from calculators.quantities import NUMBER
from calculators.vapour_units import pair_in
from materials.formats.contents import FormatError, Reading, Skipped
from materials.formats.sheets import vapour
from materials.formats.sheets.cells import Cell, as_text
from materials.formats.sheets.columns import POSITION, TEXTS, columns, has_one_row_each, table_keys
from materials.formats.sheets.grid import Row, Unreadable
from materials.formats.sheets.headings import Heading, read_heading, read_unit
from materials.formats.sheets.preamble import figures_above
from materials.formats.sheets.sides import Side, side_marked
from materials.formats.sheets.tables import Table
from materials.formats.sheets.used_columns import used_columns
from materials.formats.sheets.vocabulary import SUMMARIES, plain
from materials.formats.text import printable, to_number
from thermoserver.core.names import name_key

Item = dict[str, Cell]

_ROUNDING = 1e-3
_MOST_LISTED = 30


@dataclass
class Group:
    name: str
    row: Row
    items: list[Item] = field(default_factory=list)
    twins: list[Cell] = field(default_factory=list)
    """Figures from a second column for the same field, which must agree with the first."""
    sides: dict[int, Side] = field(default_factory=dict)
    """By a layer's row, the side that a row of its own marks beside it."""


class Gatherer:
    def __init__(self, table: Table, reading: Reading) -> None:
        self.table, self.reading, self.kind = table, reading, table.header.kind
        self.shared = dict(figures_above(table))
        self.bindings, self._unit_columns, unused = used_columns(table, reading)
        self._passed_over = [unused] if unused else []
        self.keys = {heading.column.key for heading in self.bindings.values()} | self.shared.keys()

    @property
    def not_understood(self) -> str:
        return " ".join(self._passed_over[:_MOST_LISTED])

    def groups(self) -> list[Group]:
        marks: dict[int, Side] = {}
        found: list[Group] = []
        by_name: dict[str, Group] = {}
        is_numbered = POSITION.get(self.kind) in self.keys or bool(self.table.header.months)
        for row in self.table.rows:
            if not self._fits_header(row):
                continue
            twins: list[Cell] = []
            items = self._items(row, twins)
            if (cell := items[0].get("name")) and isinstance(cell.value, Unreadable):
                self.reading.refuse(self.table.sheet.place(row, cell.index), cell.value.why)
                continue
            name = as_text(cell.value) if cell else ""
            if self.kind == "construction" and (side := _side_marked_by(row, name)):
                marks[row.number] = side
                if name and not side_marked(name) and not (found and self._continues(found[-1], name, {})):
                    found.append(Group(name, row))
                continue
            if self.table.header.months and len(items) == 1 and self._pass_over(row) and not items[0]:
                continue
            if not self._holds_figures(row, items):
                if name and not has_one_row_each(self.kind) and not self._is_summary(row):
                    found.append(Group(name, row, items))  # a heading, with its layers or months below
                else:
                    self._skip(row, name)
                continue
            group = by_name.get(name_key(name)) if is_numbered else None
            if found and not group and self._continues(found[-1], name, items[0]):
                group = found[-1]
            if group is None:
                group = Group(name or self._default_name(), row)
                found.append(group)
            by_name[name_key(group.name)] = group
            by_name.pop("", None)
            group.items += items
            group.twins += twins
        for group in found:
            if marks and group.items:
                group.sides = _sides(group, marks, self.table.rows)
            if not any(item.keys() - TEXTS for item in group.items):
                self._skip(group.row, group.name)
                group.items = []
        return [group for group in found if group.items]

    def _pass_over(self, row: Row) -> bool:
        """Note a row of monthly figures whose label is of no known quantity. Whether it is such a row."""
        months = self.table.header.months
        if not any(_roughly(row.cell(index)) for index in months):
            return False
        label = " ".join(as_text(row.cell(i)) for i in range(min(months)) if i not in self.bindings)
        place, label = self.table.sheet.place(row), printable(label, 60)
        self.reading.skipped.append(Skipped("row", label, f"Its label is not understood ({place})."))
        self._passed_over.append(f"The row {quoted(label)} is not understood.")
        return True

    def _continues(self, group: Group, name: str, item: Item) -> bool:
        if has_one_row_each(self.kind) or (name and name_key(name) != name_key(group.name)):
            return False
        series = table_keys(self.kind)
        return not series or series[0] in item or "band" in item

    def _items(self, row: Row, twins: list[Cell]) -> list[Item]:
        """The row's own cells, and then those of each numbered column."""
        bindings = self.bindings
        if months := self.table.header.months:
            label = next(filter(None, (self._monthly(row, i) for i in range(min(months)))), None)
            bindings = bindings | {i: label._replace(item=month) for i, month in months.items() if label}
        items: dict[int | None, Item] = {None: {}}
        for index, heading in bindings.items():
            value = row.cell(index)
            if value == "" or (heading.column.form != "text" and value in NOTHING):
                continue
            if heading.item not in items:
                position = Heading(columns(self.kind)[POSITION[self.kind]], 0)
                items[heading.item] = {position.column.key: Cell(heading.item, row, index, position)}
            cell = Cell(value, row, index, heading)
            if index + 1 in self._unit_columns and row.cell(index + 1) != "":
                cell = self._with_unit_beside(cell)
            if items[heading.item].setdefault(heading.column.key, cell) is not cell and heading.column.quantity:
                twins.append(cell)
        for item in items.values():
            self._split_wet_and_dry(item)
        return list(items.values())

    def _split_wet_and_dry(self, item: Item) -> None:
        """DIN 4108-4 writes μ as 5/10, and ISO 10456 has the dry value first."""
        cell = item.get(vapour.WET)
        if cell and vapour.DRY not in item and not cell.heading.unit and (pair := pair_in(as_text(cell.value))):
            wet, dry = sorted(pair, key=_roughly)
            dry_heading = cell.heading._replace(column=columns(self.kind)[vapour.DRY])
            item |= {vapour.WET: cell._replace(value=wet), vapour.DRY: cell._replace(value=dry, heading=dry_heading)}

    def _with_unit_beside(self, cell: Cell) -> Cell:
        try:
            unit = read_unit(as_text(cell.row.cell(cell.index + 1)), cell.heading.column.quantity or NUMBER)
        except InputError as error:
            is_headed = self.table.header.row.cell(cell.index + 1) != ""
            return cell._replace(value=Unreadable(str(error))) if is_headed else cell
        return cell._replace(heading=cell.heading._replace(unit=unit or cell.heading.unit))

    def _monthly(self, row: Row, index: int) -> Heading | None:
        """The quantity that a cell names, with the unit in it or in the next cell."""
        text, following = row.cell(index), row.cell(index + 1)
        if not isinstance(text, str) or not (heading := read_heading(text, "climate")) or not heading.column.is_list:
            return None
        if not heading.unit and isinstance(following, str) and index + 1 not in self.table.header.months:
            heading = read_heading(f"{text} [{following}]", "climate") if index + 1 not in self.bindings else heading
        if heading and heading.fault:
            raise FormatError(heading.fault, self.table.sheet.place(row, index))
        return heading

    def _holds_figures(self, row: Row, items: list[Item]) -> bool:
        return (len(items) > 1 or bool(items[0].keys() - TEXTS)) and not self._is_summary(row)

    def _is_summary(self, row: Row) -> bool:
        """The total below a wall's layers, the year below the months, or a last row that adds up the others."""
        if row is self.table.rows[-1] and _has_summary_word(row.cells) and self._adds_up(row):
            return True
        if self.kind not in ("construction", "climate") or self.table.header.months:
            return False
        position = next((i for i, h in self.bindings.items() if h.column.key == POSITION[self.kind]), None)
        if position is not None and as_text(row.cell(position))[:1].isdigit():
            return False
        cells = row.cells if position is None or row.cell(position) == "" else [row.cell(position)]
        return _has_summary_word(cells)

    def _adds_up(self, last: Row) -> bool:
        above = self.table.rows[:-1]
        totals = {i: _roughly(last.cell(i)) for i, heading in self.bindings.items() if heading.column.quantity}
        sums = [(total, sum(_roughly(row.cell(i)) for row in above)) for i, total in totals.items() if total]
        return len(sums) > 0 and all(math.isclose(*pair, rel_tol=_ROUNDING) for pair in sums)

    def _skip(self, row: Row, name: str) -> None:
        label = name or next(as_text(cell) for cell in row.cells if cell != "")
        why = "It is a summary" if self._is_summary(row) else "It holds no figures"
        self.reading.skipped.append(Skipped("row", printable(label), f"{why} ({self.table.sheet.place(row)})."))

    def _fits_header(self, row: Row) -> bool:
        width = len(self.table.header.row.cells)
        if self.table.sheet.separator != "," or len(row.cells) <= width or not any(row.cells[width:]):
            return True
        message = f"It has {len(row.cells)} cells, and the header {width}. Quote a name or number that holds a comma."
        self.reading.refuse(self.table.sheet.place(row), message)
        return False

    def _default_name(self) -> str:
        """For a table without a column of names."""
        if any(heading.column.key == "name" for heading in self.bindings.values()):
            return ""
        if "name" in self.shared:
            return as_text(self.shared["name"].value)
        sheet = self.table.sheet.name
        is_named = sheet and plain(sheet).rstrip("0123456789 ") not in ("sheet", "tabelle", "feuil", "hoja")
        return sheet if is_named else PurePosixPath(self.reading.file).stem


def _side_marked_by(row: Row, name: str) -> Side | None:
    """For a row that only says "Inside" or "Outside", perhaps beside its construction's name."""
    cells = [cell for cell in row.cells if cell != "" and cell not in NOTHING]
    others = [cell for cell in cells if as_text(cell) != name] or cells
    return side_marked(others[0]) if len(others) == 1 else None


def _sides(group: Group, marks: dict[int, Side], rows: list[Row]) -> dict[int, Side]:
    """A mark between two constructions opens the second if the table opens with one, and otherwise closes the first."""
    numbers = [cell.row.number for item in group.items for key, cell in item.items() if key not in TEXTS]
    opening = any(row.number in marks for row in rows[:2])
    end, step = (min(numbers, default=0), -1) if opening else (max(numbers, default=0), 1)
    side = marks.get(end + step) or marks.get(end + 2 * step)  # a title or a total may stand between
    return {end: side} if side else {}


def _has_summary_word(cells: list[Any]) -> bool:
    return any(isinstance(cell, str) and plain(cell[:20]).strip(":. ") in SUMMARIES for cell in cells)


def _roughly(cell: Any) -> float:
    return to_number(as_text(cell).replace(",", ".")) or 0.0
