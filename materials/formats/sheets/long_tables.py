"""Tables with the columns of a list of materials, whose rows show them to be layers, or one fluid's temperatures."""

from materials.formats.sheets.cells import as_text
from materials.formats.sheets.columns import OF_CONDUCTION, columns
from materials.formats.sheets.headers import names_construction
from materials.formats.sheets.headings import Heading
from materials.formats.sheets.tables import Table
from materials.formats.sheets.vocabulary import SUMMARIES, plain

_SAMPLE = 200
"""Rows."""


def by_its_rows(table: Table) -> Table:
    if table.header.kind != "material" or "kind" in table.header.row.cells:
        return table
    return _as_layers(table) or _as_fluid(table) or table


def _as_layers(materials: Table) -> Table | None:
    table = materials.as_of("construction")
    bindings = table.header.bindings
    keys = {heading.column.key for heading in bindings.values()}
    if "thickness" not in keys or keys.isdisjoint(OF_CONDUCTION):
        return None
    if any(heading.item is not None and heading.column.key == "thickness" for heading in bindings.values()):
        return table
    owner, layer = _column(table, "name"), _column(table, "layer")
    numbers = _texts(table, layer)
    is_numbered = bool(numbers) and all(text[0].isdigit() or plain(text) in SUMMARIES for text in numbers)
    own_name = _column(materials, "name", but=layer)
    if own_name is None:
        names_them = owner is not None and names_construction(bindings[owner].text, bindings[owner])
        return table if names_them or is_numbered else None
    if own_name == owner:
        return table if is_numbered and _has_several_rows_each(table, owner) else None
    if owner is not None and is_numbered:
        bindings[own_name] = Heading(columns("construction")["material"], 0)
        return table
    return None


def _as_fluid(materials: Table) -> Table | None:
    table = materials.as_of("fluid")
    if len(set(_texts(table, _column(table, "temperature")))) < 2 or _column(materials, "thickness") is not None:
        return None
    name = _column(materials, "name")
    return table if name is None or _has_several_rows_each(table, name) else None


def _has_several_rows_each(table: Table, index: int) -> bool:
    return 2 * len(set(_texts(table, index))) <= len(table.rows[:_SAMPLE])


def _column(table: Table, key: str, but: int | None = None) -> int | None:
    found = {i: each.rank for i, each in table.header.bindings.items() if each.column.key == key and i != but}
    return min(found, key=found.__getitem__, default=None)


def _texts(table: Table, index: int | None) -> list[str]:
    return [] if index is None else [text for row in table.rows[:_SAMPLE] if (text := as_text(row.cell(index)))]
