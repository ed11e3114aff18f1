"""The columns of each kind's sheet, derived from its model. A list takes one row for each of its items."""

from dataclasses import replace
from functools import cache
from typing import Literal, NamedTuple

from calculators import paths
from calculators.quantities import COUNT, DIFFUSIVITY, HEAT_TRANSFER_COEFFICIENT, MONTH, Kind
from calculators.records import RECORD_TYPES

TEXTS = ("name", "source", "notes")
SOLID = ("conductivity", "density", "specific_heat")
FACTORS = ("vapour_resistance_factor", "vapour_resistance_factor_dry")
BRIDGE_FIGURES = ("fraction", "width", "spacing", "flange", "gauge", "lip")
"""A construction's sheet has each with the prefix bridge_."""
RECIPROCALS = {"resistivity": "conductivity", "conductance": "resistance"}
"""Handbooks' columns, and the fields that they are the reciprocals of."""
OF_CONDUCTION = ("conductivity", "resistance", *RECIPROCALS)
EMISSIVITIES = ("outer_emissivity", "inner_emissivity")
TABLE_FIELD = {"glass": "spectrum", "fluid": "table"}
"""The field whose own fields are columns too."""
POSITION = {"construction": "layer", "climate": "month", "glass": "band"}
"""The column that numbers a record's rows."""
OWN_LAYOUT = ("climate", "collector", "glass", "fluid", "construction", "material")
"""The kinds whose sheets are known in many shapes, in the order in which a header is tried. Any other kind has a row
for each record and a column for each field."""
LEFT_OUT = "# Left out"
AGREEMENT = 0.02
"""Two columns for one figure differ by their rounding."""

_NOT_IN_SHEETS = ("hours", "layers", "bridge", "emissivities", *TABLE_FIELD.values())


class Column(NamedTuple):
    key: str
    form: Literal["text", "number", "choice", "flag", "json", "record"]
    quantity: Kind | None = None
    is_list: bool = False
    choices: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        return f"{self.key} [{self.quantity.unit}]" if self.quantity and self.quantity.unit else self.key


_RESISTIVITY = Kind("thermal_resistivity", "m·K/W", "h·ft²·°F/(Btu·in)")
_OF_HANDBOOKS = (
    Column("resistivity", "number", _RESISTIVITY),
    Column("conductance", "number", HEAT_TRANSFER_COEFFICIENT),
)
_ONLY_READ = {
    "material": _OF_HANDBOOKS,
    "construction": _OF_HANDBOOKS,
    "fluid": (Column("kinematic_viscosity", "number", replace(DIFFUSIVITY, name="kinematic_viscosity")),),
}


def has_one_row_each(kind: str) -> bool:
    return kind not in POSITION and kind not in TABLE_FIELD


def sheet_name(kind: str) -> str:
    plural = RECORD_TYPES[kind].kind_plural
    return plural[0].upper() + plural[1:]


@cache
def columns(kind: str) -> dict[str, Column]:
    found = [Column("name", "text")]
    if kind in POSITION:
        found.append(Column(POSITION[kind], "number", MONTH if kind == "climate" else COUNT))
    if kind == "construction":
        found += [Column("material", "text"), *_fields(kind, "layers.0.")]
        found += [column for column in _fields("material") if column.key in (*SOLID, *FACTORS)]
        found += [_column(kind, f"layers.0.emissivities.{i}", key) for i, key in enumerate(EMISSIVITIES)]
        found += [Column("bridge_material", "text")]
        found += [_column(kind, f"layers.0.bridge.{name}", f"bridge_{name}") for name in BRIDGE_FIGURES]
        found += [Column("layer_name", "text"), Column("material_details", "json"), Column("bridge_details", "json")]
    found += _fields(kind) + (_fields(kind, f"{TABLE_FIELD[kind]}.") if kind in TABLE_FIELD else [])
    first: dict[str, Column] = {}
    for column in [*found, Column("source", "text"), Column("notes", "text")]:
        first.setdefault(column.key, column)
    return first


@cache
def readable_columns(kind: str) -> dict[str, Column]:
    """With those from which a field is worked out, and which no export has."""
    return columns(kind) | {column.key: column for column in _ONLY_READ.get(kind, ())}


@cache
def table_keys(kind: str) -> list[str]:
    """The first of them is the one by which the rows rise."""
    return [column.key for column in _fields(kind, f"{TABLE_FIELD[kind]}.")] if kind in TABLE_FIELD else []


def _fields(kind: str, prefix: str = "") -> list[Column]:
    forms = paths.schemas_at(RECORD_TYPES[kind].json_schema(), prefix)
    names = next(form["properties"] for form in forms if "properties" in form)
    left_out = (*TEXTS, *_NOT_IN_SHEETS) if kind in OWN_LAYOUT else TEXTS
    return [_column(kind, prefix + name, name) for name in names if name not in left_out]


def _column(kind: str, path: str, key: str) -> Column:
    schema = RECORD_TYPES[kind].json_schema()
    forms = [form for form in paths.schemas_at(schema, path) if form.get("type") != "null"]
    if all("x-record" in form for form in forms):
        return Column(key, "record")
    is_single = all("x-quantity" in form for form in forms)
    if (quantity := paths.describe(schema, path)[1]) and (is_single or not has_one_row_each(kind)):
        return Column(key, "number", Kind.from_schema(quantity), all("items" in form for form in forms))
    if len(forms) == 1 and "enum" in forms[0] and forms[0].get("type") == "string":
        return Column(key, "choice", choices=tuple(forms[0]["enum"]))
    if all(form.get("type") == "boolean" for form in forms):
        return Column(key, "flag")
    return Column(key, "text" if all(form.get("type") == "string" for form in forms) else "json")
