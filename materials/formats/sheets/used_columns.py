"""Which of a table's columns are used, where several name one field, and which are not understood."""

from typing import NamedTuple

from calculators.errors import Problem, quoted
from materials.formats.contents import FormatError, Reading
from materials.formats.sheets import vapour
from materials.formats.sheets.cells import as_text
from materials.formats.sheets.columns import OF_CONDUCTION, columns, has_one_row_each
from materials.formats.sheets.grid import Row, letters
from materials.formats.sheets.headings import Heading
from materials.formats.sheets.tables import Table
from materials.formats.sheets.vocabulary import plain
from materials.formats.text import printable

_UNIT_HEADINGS = ("", "unit", "units", "einheit", "unite", "unidad", "n/s", "e/w", "hemisphere")
_MOST_LISTED = 30


class UsedColumns(NamedTuple):
    bindings: dict[int, Heading]
    of_units: set[int]
    """Those that hold the unit of the column before them."""
    not_understood: str
    """A sentence that lists the others, if there are any."""


def used_columns(table: Table, reading: Reading) -> UsedColumns:
    header, kind, place = table.header, table.header.kind, table.sheet.place(table.header.row)
    of_units = {
        index + 1
        for index, heading in header.bindings.items()
        if heading.column.quantity and plain(as_text(header.row.cell(index + 1))) in _UNIT_HEADINGS
    } - header.months.keys()
    chosen = _with_layer_names(table, _best(table))
    used = {*chosen, *header.months, *of_units}
    unused = [(i, cell) for i, cell in enumerate(header.row.cells) if cell not in ("", "kind") and i not in used]
    listed = ", ".join(f"{letters(i)} ({printable(as_text(cell), 40)})" for i, cell in unused[:_MOST_LISTED])
    hint = f"These columns are not understood: {listed}." if unused else ""
    keys = {heading.column.key for heading in chosen.values()}
    lacks_conductivity = keys.isdisjoint(OF_CONDUCTION) and not vapour.additions(kind, keys)
    missing = ["conductivity"] if kind == "material" and lacks_conductivity else []
    missing += ["name"] if has_one_row_each(kind) and "name" not in keys else []
    if missing:
        raise FormatError(f"No column is headed {' or '.join(missing)}. {hint}".strip(), place)
    if "kind" in header.row.cells:  # the rest are other kinds'
        return UsedColumns(chosen, of_units, "")
    if unused:
        reading.warn(f"These columns were not used: {listed}.", place)
    return UsedColumns(chosen, of_units, hint)


def _best(table: Table) -> dict[int, Heading]:
    """Each field's best column first. A rival stays if it is as clearly named and holds figures to compare."""
    header = table.header
    chosen: dict[int, Heading] = {}
    best: dict[tuple[str, int | None], int] = {}
    faults = []
    for index, heading in sorted(header.bindings.items(), key=lambda pair: pair[1].rank):
        first = best.setdefault((heading.column.key, heading.item), index)
        if first == index and heading.fault:
            place = table.sheet.place(header.row, index)
            faults.append(Problem(place, f"{quoted(header.row.cells[index])}: {heading.fault}"))
        elif first == index or (heading.column.quantity and _are_rivals(header.row, first, index, header.bindings)):
            chosen[index] = heading
    if faults:
        raise FormatError.of(faults)
    return chosen


def _with_layer_names(table: Table, chosen: dict[int, Heading]) -> dict[int, Heading]:
    """A column "Layer" may number the layers or describe them."""
    for index, heading in chosen.items():
        if heading.column.key == "layer":
            texts = [as_text(row.cell(index)) for row in table.rows if row.cell(index) != ""]
            if texts and not any(text[0].isdigit() for text in texts):
                chosen[index] = Heading(columns(table.header.kind)["layer_name"], heading.rank)
    return chosen


def _are_rivals(row: Row, first: int, second: int, bindings: dict[int, Heading]) -> bool:
    """A bare letter beside a better heading is some other quantity."""
    is_bare = len(row.cells[second]) == 1 and len(row.cells[first]) > 1
    return not (bindings[second].fault or is_bare) and bindings[second].rank // 100 == bindings[first].rank // 100
