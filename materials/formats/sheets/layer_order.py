"""Whether a sheet lists a construction's layers from the inside, as much of Europe does."""

import re
from collections.abc import Callable, Iterator

from calculators.errors import InputError, quoted
from materials.formats.sheets.cells import Interpreter, as_text
from materials.formats.sheets.gathering import Group, Item
from materials.formats.sheets.sides import Side, first_side, side_in, side_marked
from materials.formats.sheets.tables import Table
from materials.formats.sheets.vocabulary import plain

_OTHER: dict[Side | None, Side] = {"inside": "outside", "outside": "inside"}
_LINING = re.compile(r"plaster|drywall|sheetrock|gyp(?:sum|\.)? ?(?:wall ?)?board|gips|platre|cartongesso|yeso")
_CLADDING = re.compile(
    r"facing|brick|cladding|siding|render|stucco|shingle|roof tile|weatherboard|klinker|verblend|bardage|zementputz"
)
_SURFACE = re.compile(r"film|surface|superfici|ubergang|^[rh][ _]?[ieoa]$")
_HIGHEST_SURFACE_RESISTANCE = 0.25
_USUAL_SURFACES: dict[float, Side] = {0.1: "inside", 0.13: "inside", 0.17: "inside", 0.04: "outside"}
"""ISO 6946's, in m²·K/W."""
_HIGHEST_OUTSIDE = 0.08
"""Of any other standard's outside surfaces."""


def stated_first_side(table: Table) -> Side | None:
    """By the headings, the lines above them, or the sheet's name."""
    rows = (table.header.row, *reversed(table.preamble))
    texts = (*(cell for row in rows for cell in row.cells if isinstance(cell, str)), table.sheet.name)
    return next(filter(None, map(first_side, texts)), None)


def is_inside_first(
    group: Group, items: list[Item], stated: Side | None, interpreter: Interpreter, warn: Callable[[str], None]
) -> bool:
    """`items` are the group's layers, in their order."""
    if len(items) < 2:
        return False
    name, ends = quoted(group.name), (items[0], items[-1])
    by_names = [side_in(_label(item)) for item in ends]
    surfaces = [_resistance(item, interpreter) for item in ends]
    by_values = [_side_by_size(item, value) for item, value in zip(ends, surfaces, strict=True)]
    by_surfaces = [side if value else None for side, value in zip(by_names, surfaces, strict=True)]
    signs = (
        (_start(*by_surfaces), "its surface resistances show"),
        (_start(*(_marked(group, item) for item in ends)), "the sheet marks them"),
        (stated, "the sheet says"),
        (all(by_values) and _start(*by_values), "its surface resistances show"),
        (all(by_names) and _start(*by_names), "their names show"),
    )
    start, reason = next(((side, why) for side, why in signs if side), (None, ""))
    if start == "inside":
        warn(f"The layers of {name} are listed from the inside, as {reason}. Their order was turned round.")
    elif not start and (_start(*by_names) == "inside" or _runs_from_lining_to_cladding(*ends)):
        sign = quoted(_label(items[-1 if by_names == [None, "outside"] else 0]))
        warn(
            f"The layers of {name} are taken in their order, from the outside, though {sign} suggests otherwise. "
            "If they run from the inside, write “inside to outside” above the table."
        )
    return start == "inside"


def _side_by_size(item: Item, resistance: float | None) -> Side | None:
    if resistance and _SURFACE.search(plain(_label(item))):
        return "inside" if resistance > _HIGHEST_OUTSIDE else "outside"
    # Handbooks give siding 0.13 and plaster 0.04, each with its thickness.
    is_thick = "thickness" in item and re.search("[1-9]", as_text(item["thickness"].value))
    return None if is_thick else _USUAL_SURFACES.get(resistance or 0)


def _runs_from_lining_to_cladding(first: Item, last: Item) -> bool:
    start, end = plain(_label(first)), plain(_label(last))
    return bool(_LINING.search(start) and _CLADDING.search(end) and not side_in(start))


def _start(first: Side | None, last: Side | None) -> Side | None:
    return None if first == last else first or _OTHER[last]


def _label(item: Item) -> str:
    return " ".join(as_text(item[key].value) for key in ("material", "layer_name") if key in item)


def _resistance(item: Item, interpreter: Interpreter) -> float | None:
    """Of a layer that may be a surface."""
    if "resistance" not in item or "conductivity" in item:
        return None
    try:
        value: float = interpreter.read(item["resistance"])
    except InputError:
        return None
    return value if 0 < value <= _HIGHEST_SURFACE_RESISTANCE else None


def _marked(group: Group, item: Item) -> Side | None:
    """By a row of its own above or below the layers, or by a cell in the layer's row."""
    cell = next(iter(item.values()))
    is_in_a_row = all(each.heading.item is None for each in item.values())
    marks: Iterator[Side | None] = map(side_marked, cell.row.cells if is_in_a_row else ())
    return group.sides.get(cell.row.number) or next(filter(None, marks), None)
