"""From a row of a construction's sheet to a layer's fields."""

from collections.abc import Callable
from typing import Any

from calculators.errors import quoted
from calculators.records.material import VAPOUR_FIELDS
from materials.formats.contents import Warn
from materials.formats.sheets import solids, vapour
from materials.formats.sheets.cells import Cell
from materials.formats.sheets.columns import BRIDGE_FIGURES, EMISSIVITIES, FACTORS, RECIPROCALS, SOLID
from materials.formats.sheets.gathering import Item

_LAYER_KEYS = ("thickness", "resistance", "air_gap", "ventilated", "radiation_resistance", "sd")


def draft_layer(item: Item, path: str, read_cell: Callable[[Cell, str], Any], warn_at: Warn) -> dict[str, Any]:
    """`read_cell` and `warn_at` take the path of a field within the construction."""

    def read(key: str, at: str) -> Any:
        return read_cell(item[key], f"{path}.{at}") if key in item else None

    def warn(message: str, at: str) -> None:
        warn_at(message, f"{path}.{at}".rstrip("."))

    layer = {key: read(key, key) for key in _LAYER_KEYS if key in item}
    if layer.get("thickness") == 0 and "resistance" in layer:  # a surface
        del layer["thickness"]
    name, label = read("material", "material"), read("layer_name", "name")
    figures = {key: read(key, f"material.{key}") for key in (*SOLID, *RECIPROCALS) if key in item}
    if figures:
        joined = figures | {key: layer.pop(key) for key in ("thickness", "resistance") if key in layer}
        solids.settle(joined, name or label or "This layer", warn)
        figures = {key: joined.pop(key) for key in SOLID if key in joined}
        layer |= joined
    factors = {key: read(key, f"material.{key}") for key in FACTORS if key in item}
    material = _material(name, figures and figures | factors, read("material_details", "material"))
    if material is None and "air_gap" not in layer and vapour.is_a_membrane(layer):
        layer["resistance"] = 0.0
    if "air_gap" in layer and not isinstance(material, dict):
        label = label or name
    elif "resistance" in layer and not isinstance(material, dict):
        label = label or name
        if "thickness" in layer:
            layer = {"material": {"name": label or ""} | layer | ({} if "sd" in layer else factors)}
            warn(f"{quoted(label or 'This layer')} is taken as a bare resistance.", "")
    elif material is not None:
        if factors and isinstance(material, str):
            material = {"based_on": material, "set": dict.fromkeys(VAPOUR_FIELDS) | factors}
        layer["material"] = material
        layer.pop("resistance", None)
        if vapour.sd_follows_from_factor(layer | factors):
            del layer["sd"]
    if item.keys() & EMISSIVITIES:
        layer["emissivities"] = [read(key, f"emissivities.{index}") for index, key in enumerate(EMISSIVITIES)]
    # A sheet may repeat the spacing on the rows without studs.
    if any(key.startswith("bridge_") for key in item.keys() - {"bridge_spacing"}):
        layer["bridge"] = _bridge(read)
    return layer | ({"name": label} if label else {})


def _bridge(read: Callable[[str, str], Any]) -> dict[str, Any]:
    material = _material(read("bridge_material", "bridge.material"), {}, read("bridge_details", "bridge.material"))
    given = {"material": material} | {key: read(f"bridge_{key}", f"bridge.{key}") for key in BRIDGE_FIGURES}
    if solids.is_quotient(given["fraction"], given["width"], given["spacing"]):
        del given["fraction"]
    return {key: value for key, value in given.items() if value is not None}


def _material(name: str | None, figures: dict[str, Any], details: Any) -> Any:
    """Its name, or with any figures its inline form."""
    if details is not None and not isinstance(details, dict):
        return details
    if not figures and details is None:
        return name
    return {"name": name or ""} | figures | (details or {})
