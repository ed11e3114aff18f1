"""The fluid and a body's size as people read them."""

from calculators.quantities import FRACTION, LENGTH, TEXT, THICKNESS, Kind
from calculators.records import Fluid
from calculators.result import Figure

_MODELS = {
    "coolprop": "CoolProp",
    "ghajar-1979": "Ghajar's equations of 1979",
    "constant": "Constant",
    "table": "A table along the isobar",
}


def fluid_name(fluid: Fluid) -> str:
    return fluid.name or fluid.substance or "Fluid"


def fluid_figures(fluid: Fluid) -> list[Figure]:
    return [
        ("fluid", "Fluid", TEXT, fluid_name(fluid)),
        ("mass_fraction", "Glycol by mass", FRACTION, fluid.mass_fraction),
        ("properties", "Properties", TEXT, _MODELS[fluid.model]),
    ]


def source_note(fluid: Fluid) -> str:
    return f"Source of the fluid: {fluid.source}" if fluid.source else ""


def length_kind(length: float) -> Kind:
    """Small plates read better in millimetres or inches."""
    return THICKNESS if length < 0.5 else LENGTH
