"""A fluid's figures as makers' tables give them."""

from collections.abc import Mapping
from typing import Any

from calculators.errors import quoted
from materials.formats.contents import Warn
from materials.formats.sheets.cells import Cell

KINEMATIC = "kinematic_viscosity"

_ATMOSPHERE = 101_325.0
_LIGHTEST_LIQUID = 600
"""kg/m³."""
_MOST_IN_SI = 0.05
"""m²/s. Honey has a fifth of this, and the thinnest liquid over 0.1 mm²/s."""
_THICK_OIL = 0.2
"""Pa·s. In mPa·s, water and brines have more."""


def settle(fields: dict[str, Any], cells: Mapping[str, Cell], warn: Warn) -> None:
    cell = cells.get(f"table.{KINEMATIC}.0") or cells.get(KINEMATIC)
    has_unit = not (cell and cell.is_bare)
    if KINEMATIC in fields.get("table", ()):
        _to_dynamic(fields["table"], has_unit, warn, f"table.{KINEMATIC}.0")
    elif KINEMATIC in fields:
        row = {key: [fields[key]] for key in (KINEMATIC, "viscosity", "density") if key in fields}
        del fields[KINEMATIC]
        _to_dynamic(row, has_unit, warn, KINEMATIC)
        fields |= {key: values[0] for key, values in row.items()}
    path = "table.viscosity.0" if "table.viscosity.0" in cells else "viscosity"
    if path in cells and cells[path].is_bare:
        _doubt_viscosity([fields["viscosity"]] if path == "viscosity" else fields["table"]["viscosity"], warn, path)
    densities = fields.get("table", {}).get("density", ())
    is_liquid = densities and all(isinstance(each, float) and each > _LIGHTEST_LIQUID for each in densities)
    if is_liquid and "pressure" not in fields:
        fields["pressure"] = _ATMOSPHERE
        warn(f"{quoted(fields['name'])} has no pressure. As a liquid, it is taken to be at one atmosphere.", "pressure")
    implied = {"table": "table", "substance": "coolprop"}
    fields.setdefault("model", next((implied[key] for key in implied if key in fields), "constant"))


def _doubt_viscosity(values: list[Any], warn: Warn, path: str) -> None:
    if all(isinstance(value, float) and value > _THICK_OIL for value in values):
        lead = f"The viscosity has no unit. It was taken as Pa·s, where {values[0]:g} is that of a thick oil."
        warn(f"{lead} If it is in mPa·s, cP or cSt, put that in the heading.", path)


def _to_dynamic(table: dict[str, list[Any]], has_unit: bool, warn: Warn, path: str) -> None:
    kinematic = table.pop(KINEMATIC)
    if "viscosity" in table or "density" not in table:
        return
    if not all(isinstance(value, float) for value in (*kinematic, *table["density"])):
        table["viscosity"] = [1.0] * len(kinematic)  # the faulty cell refuses the record, and is the one to name
        return
    scale = 1.0
    if not has_unit and min(kinematic) > _MOST_IN_SI:
        scale = 1e-6
        warn("The kinematic viscosity has no unit. By its size it was taken as mm²/s.", path)
    pairs = zip(kinematic, table["density"], strict=True)
    table["viscosity"] = [float(f"{value * scale * density:.12g}") for value, density in pairs]
