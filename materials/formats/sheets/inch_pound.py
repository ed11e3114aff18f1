"""Columns without a unit, in a table whose other columns are in inches and pounds."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import islice
from statistics import median

from calculators.errors import InputError, quoted
from calculators.quantities import CONDUCTIVITY, DENSITY, THICKNESS, Kind
from materials.formats.sheets.cells import Cell, as_text
from materials.formats.sheets.gathering import Item
from materials.formats.sheets.tables import Table
from materials.formats.text import to_number

_SAMPLE = 500
"""Rows."""
_INCH_POUND = re.compile(r"btu|lb|ft|feet|foot|pcf|psi|fahr|^(?:in\.?|inch|inches|mils?|[\"']|(?:°|deg)? ?f)$", re.I)
_TITLE = re.compile(r"\b(?:I-?P|(?i:inch[- ]pound|imperial|english|customary|u\.?s\.?)) (?i:units)\b|\(I-?P\)")
_PER_INCH, _PER_FOOT = "Btu·in/(h·ft²·°F)", "Btu/(h·ft·°F)"
_USUAL_UNITS = (
    "thickness",
    "conductivity",
    "density",
    "specific_heat",
    "thermal_resistance",
    "thermal_resistivity",
    "heat_transfer_coefficient",
    "temperature",
)
"""The quantities that inch-pound tables give in one unit, or in one of two."""
_TOLD_BY_SIZE = ("irradiance", "air_temperature")
"""In `climates`."""
_ONLY_IN_SI = {"density": 750, "specific_heat": 10}
"""Lead has 710 lb/ft³, and hydrogen 3.4 Btu/(lb·°F)."""
_HIGHEST_RSI = 10
_BEST_INSULATION = 0.012
"""W/(m·K). Only a vacuum panel has less."""
_THICKEST_MEMBRANE, _THINNEST_IN_INCHES = 0.005, 0.5
_AIR_FILMS = (0.61, 0.68, 0.92)
"""Indoors, in h·ft²·°F/Btu."""
_INCH_POUND_NAME = re.compile(r'[\d¼½¾][ -]?(?:in\b(?! \w)|inch|["″])|\b2 ?[x×] ?(?:4|6|8|10|12)\b', re.I)
_IN_A_HEADING = re.compile(r"[(\[_](?:in\.?|inches|(?:sq\.? ?)?ft[2²]?|lbs?(?:/ft[23²³])?|psf|pcf)(?:[)\]]|$)", re.I)
_LEAST_PER_INCH = 0.1
"""Still air has 0.17 Btu·in/(h·ft²·°F)."""
_DENSEST_MINERAL = 2700


def settle_units(table: Table, items: Sequence[Item], warn: Callable[[str, Cell], None]) -> None:
    """Give those columns their inch-pound unit where the table shows it, and warn wherever SI is in doubt."""
    columns: dict[str, list[Cell]] = defaultdict(list)
    for item in islice(items, _SAMPLE):
        for key, cell in item.items():
            if (quantity := cell.heading.column.quantity) and _has_two_systems(quantity) and _split(cell)[0]:
                columns[key].append(cell)
    bare = [cells for key, cells in columns.items() if key not in _TOLD_BY_SIZE and not all(map(_unit, cells))]
    # One cell in inches among bare numbers says nothing about those.
    whole = [cell for cells in columns.values() if all(map(_unit, cells)) for cell in cells]
    signs = [cell for cell in whole if _INCH_POUND.search(_unit(cell))]
    titles = (table.sheet.name, *(as_text(cell) for row in table.preamble for cell in row.cells))
    is_titled = any(map(_TITLE.search, titles))
    headings = enumerate(map(as_text, table.header.row.cells))
    has_unread_sign = any(_IN_A_HEADING.search(text) for i, text in headings if i not in table.header.bindings)
    if not (signs or is_titled or has_unread_sign):
        _doubt_r_values(bare, items, warn)
        return
    is_mixed = len(signs) < len(whole) or not (signs or is_titled)
    is_mixed |= any(_largest(c) > _ONLY_IN_SI.get(_quantity(c).name, math.inf) for c in bare)
    by_lengths = not is_titled and all(_quantity([cell]).unit == "m" for cell in signs)
    chosen: dict[str, str] = {}
    for cells in bare:
        quantity, first = _quantity(cells), next(cell for cell in cells if not _unit(cell))
        if is_mixed and _largest(cells) > _ONLY_IN_SI.get(quantity.name, math.inf):
            continue
        unit = None if is_mixed else _usual_unit(cells, items, by_lengths)
        lead = f"{quoted(first.heading.text)} has no unit, and the table has inch-pound units."
        if unit:
            chosen[_key(cells)] = unit
            warn(f"{lead} It was taken as {unit}. If it is not, put its unit in the heading.", first)
        else:
            warn(f"{lead} It was taken as SI, in {quantity.unit}. If it is not, put its unit in the heading.", first)
    for item in items if chosen else ():
        for key in chosen.keys() & item.keys():
            if not (cell := item[key]).heading.unit:
                item[key] = cell._replace(heading=cell.heading._replace(unit=chosen[key]))


def _doubt_r_values(bare: list[list[Cell]], items: Sequence[Item], warn: Callable[[str, Cell], None]) -> None:
    for cells in bare:
        if _key(cells) != "resistance":
            continue
        signs = filter(None, map(_against_si, islice(items, _SAMPLE)))
        largest = _largest(cells)
        if why := f"where {largest:g} is very high" if largest > _HIGHEST_RSI else next(signs, ""):
            lead = f"{quoted(cells[0].heading.text)} has no unit. It was taken as m²·K/W, {why}."
            warn(f"{lead} For inch-pound R-values, head it R (h·ft²·°F/Btu).", cells[0])


def _against_si(item: Item) -> str:
    """What shows that a row's bare resistance may be an inch-pound R-value."""
    if not (resistance := _number(item.get("resistance"))) or _unit(item["resistance"]):
        return ""
    name = " ".join(as_text(item[key].value) for key in ("name", "material", "layer_name") if key in item)
    if _INCH_POUND_NAME.search(name) and re.match(r"r(?:\b|_?val)", item["resistance"].heading.text, re.I):
        return f"though {quoted(name)} speaks of inches"
    if resistance in _AIR_FILMS and re.search("film|surface", name, re.I):
        return f"where {resistance:g} is too much for a surface"
    if not (thickness := _number(item.get("thickness"))):
        return ""
    if not _unit(item["thickness"]):
        return f"and the thickness {thickness:g} as metres" if thickness >= _THINNEST_IN_INCHES else ""
    metres = _in_si(item["thickness"], THICKNESS) or math.inf
    is_too_good = _THICKEST_MEMBRANE < metres < _BEST_INSULATION * resistance and "conductivity" not in item
    return f"where {resistance:g} is more than so thin a layer gives" if is_too_good else ""


def _usual_unit(cells: list[Cell], items: Sequence[Item], by_lengths: bool) -> str | None:
    """`by_lengths` is whether nothing but inches or feet speaks for the system."""
    quantity = _quantity(cells)
    if quantity.name not in _USUAL_UNITS or (quantity.name == "temperature" and by_lengths):
        return None
    if quantity.name != CONDUCTIVITY.name:
        return quantity.ip_unit
    sample = items[:_SAMPLE]
    # The two usual units differ twelvefold, so a rough estimate tells them apart.
    ratios = [
        expected / k for item in sample if (k := _number(item.get("conductivity"))) and (expected := _about(item))
    ]
    if ratios:
        units = (_PER_INCH, _PER_FOOT)
        return min(units, key=lambda unit: abs(math.log(median(ratios) / CONDUCTIVITY.convert(1, unit))))
    in_feet = any("f" in _unit(item["thickness"]) for item in sample if "thickness" in item)
    if not in_feet and min(filter(None, map(_number, cells)), default=0) >= _LEAST_PER_INCH:
        return _PER_INCH
    return None if by_lengths and not in_feet else _PER_FOOT


def _about(item: Item) -> float | None:
    """A row's conductivity in W/(m·K): by its R-value, or as usual for building materials of its density."""
    thickness, density = _in_si(item.get("thickness"), THICKNESS), _in_si(item.get("density"), DENSITY)
    if thickness and (cell := item.get("resistance")) and (resistance := _in_si(cell, _quantity([cell]))):
        return thickness / resistance
    is_solid = "temperature" not in item and "viscosity" not in item
    return 0.035 * math.exp(density / 580) if is_solid and density and density < _DENSEST_MINERAL else None


def _in_si(cell: Cell | None, quantity: Kind) -> float | None:
    try:
        number = _number(cell)
        return quantity.convert(number, _unit(cell) or quantity.ip_unit or "") if cell and number else None
    except InputError:
        return None


def _split(cell: Cell) -> tuple[float | None, str]:
    text = as_text(cell.value)
    if (number := to_number(text)) is not None:
        return number, ""
    try:
        return _quantity([cell]).split(text)
    except InputError:
        return None, ""


def _number(cell: Cell | None) -> float | None:
    number = _split(cell)[0] if cell else None
    return number if number and 1e-9 < number < 1e9 else None


def _unit(cell: Cell) -> str:
    return _split(cell)[1] or cell.heading.unit


def _largest(cells: list[Cell]) -> float:
    return max((_number(cell) or 0 for cell in cells if not _unit(cell)), default=0)


def _key(cells: list[Cell]) -> str:
    return cells[0].heading.column.key


def _quantity(cells: list[Cell]) -> Kind:
    assert cells[0].heading.column.quantity
    return cells[0].heading.column.quantity


def _has_two_systems(quantity: Kind) -> bool:
    return quantity.ip_unit not in (None, quantity.unit)
