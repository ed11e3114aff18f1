"""The fluid and a body's size as people read them."""

import re

from calculators.physics.constants import GLYCOLS
from calculators.physics.fluids.base import plain_name
from calculators.quantities import FRACTION, LENGTH, TEXT, THICKNESS, Kind
from calculators.records import Fluid
from calculators.result import Figure

LIGHTEST_LIQUID = 200  # kg/m³
_NAMES_A_SHARE = re.compile(r"(?i)(ethylene|propylene) glycol [\d.]+ ?%")
_MODELS = {
    "coolprop": "CoolProp",
    "ghajar-1979": "Ghajar's equations of 1979",
    "constant": "Constant",
    "table": "A table along the isobar",
}


def fluid_name(fluid: Fluid) -> str:
    """A record keeps its name when its substance or fraction is changed, so the name alone may mislead."""
    if fluid.glycol and fluid.mass_fraction:
        mixture = f"{GLYCOLS[fluid.glycol]} {100 * fluid.mass_fraction:.4g} %"
        return mixture if not fluid.name or _NAMES_A_SHARE.fullmatch(fluid.name) else f"{fluid.name} ({mixture})"
    if fluid.name and fluid.substance and plain_name(fluid.substance) not in plain_name(fluid.name):
        return f"{fluid.name} ({fluid.substance})"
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
