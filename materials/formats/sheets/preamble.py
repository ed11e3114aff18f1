"""Lines such as "Latitude, 37" above a header, which hold for the whole table."""

import re
from collections.abc import Iterator
from typing import Any

from materials.formats.sheets.cells import Cell
from materials.formats.sheets.columns import has_one_row_each
from materials.formats.sheets.grid import Row
from materials.formats.sheets.headings import read_heading
from materials.formats.sheets.tables import Table

_IN_ONE_CELL = re.compile(r"([^:=]+)[:=] ?((?:[NSEW] ?)?[+\-−]?\d.*)")


def figures_above(table: Table) -> Iterator[tuple[str, Cell]]:
    kind = table.header.kind
    for row in table.preamble if not has_one_row_each(kind) else ():
        for label, value, index in _labelled_values(row, kind):
            heading = read_heading(label, kind)
            if heading and not (heading.fault or heading.column.is_list) and heading.item is None:
                yield heading.column.key, Cell(value, row, index, heading)


def _labelled_values(row: Row, kind: str) -> Iterator[tuple[str, Any, int]]:
    filled = [(index, cell) for index, cell in enumerate(row.cells) if cell != ""]
    joined = [(i, found) for i, cell in filled if isinstance(cell, str) and (found := _IN_ONE_CELL.fullmatch(cell))]
    if joined and kind in ("climate", "fluid"):
        yield from ((found[1], found[2], index) for index, found in joined)
    elif len(filled) in (2, 3) and isinstance(label := filled[0][1], str):
        yield label + "".join(f" [{unit}]" for _, unit in filled[2:]), filled[1][1], filled[1][0]
    elif kind == "climate" and len(filled) % 2 == 0:
        pairs = zip(filled[::2], filled[1::2], strict=True)
        yield from ((label, value, index) for (_, label), (index, value) in pairs if isinstance(label, str))
