"""Where Glaser's method is known not to hold. Layers are judged by their figures and names, so some cases slip by."""

import re
from collections.abc import Iterator, Sequence

from calculators.adapters.construction_inputs import ConstructionInputs
from calculators.adapters.vapour_layers import VapourLayer, VapourWall
from calculators.messages import say
from calculators.quantities import EQUIVALENT_AIR_THICKNESS
from calculators.records import AnyMaterial
from calculators.result import Warning
from calculators.textures import LEAST_METAL_CONDUCTS, texture_of

SIMULATION_NEEDED = "simulation_needed"
DIFFUSION_ONLY = Warning(
    "diffusion_only",
    "The method follows vapour diffusion alone. It ignores rain, air leaks, sorption and capillarity, and also the sun "
    "and the moisture of a new building. Where these matter, as for inside insulation under driving rain, a "
    "hygrothermal simulation (EN 15026) is needed instead.",
    "note",
)

_BEST_INSULANT_CONDUCTS = 0.08  # W/(m·K): it takes in calcium silicate and insulating plaster
_THINNEST_LEAF = 0.07  # m
_HARMLESS_LINING = 0.3  # m²·K/W: less than 10 mm of insulation
_TIGHT_COVERING = 2.0  # m of sd, from which DIN 4108-3 doubts an unventilated timber roof
_THICKEST_MEMBRANE = 0.002  # m
_VARIABLE_RATIO = 3
_MASONRY = ("masonry", "block", "concrete", "stone")
_VARIABLE = re.compile(r"variab|\bvario\b|adaptive?\b|intello|membrain|\bsmart\b", re.IGNORECASE)
_WOOD = re.compile(r"wood|timber|\b(osb|mdf)\b|chipboard|particle|fib(re|er)board|holz|spanplatte|bois", re.IGNORECASE)


def limit_warnings(inputs: ConstructionInputs, wall: VapourWall) -> list[Warning]:
    """A warning for each reason why only a simulation can judge this construction."""
    lead = "A hygrothermal simulation (EN 15026) is needed: do not rely on this verdict. "
    return [Warning(SIMULATION_NEEDED, lead + reason) for reason in _reasons(inputs, wall)]


def _reasons(inputs: ConstructionInputs, wall: VapourWall) -> Iterator[str]:
    layers, is_exposed = wall.layers, not wall.assembly.ventilated
    if inputs.construction.use == "ground":
        yield "The construction lies against the ground, whose temperature and moisture are not the outside air's."
    elif is_exposed and inputs.lies_as == "wall":
        yield from _inside_insulation(layers)
    elif is_exposed and inputs.lies_as == "roof":
        yield from _tight_timber_roof(layers)
        if _texture(layers[0]) == "soil" and "gravel" not in layers[0].name.casefold():
            yield say("“{name}” makes this a green roof, which stays wet and cool in summer.", name=layers[0].name)
    for layer in filter(_is_variable_membrane, layers):
        yield say(
            "“{name}” seems to be a moisture-variable membrane, but this method holds its resistance fixed all year.",
            name=layer.name,
        )


def _inside_insulation(layers: Sequence[VapourLayer]) -> Iterator[str]:
    """More insulation inside the innermost solid leaf than outside it."""
    if (leaf := next((layer for layer in reversed(layers) if _is_leaf(layer)), None)) is None:
        return
    inner = [layer for layer in layers if layer.place > leaf.place and _insulates(layer)]
    outer = sum(layer.resistance for layer in layers if layer.place < leaf.place and _insulates(layer))
    if sum(layer.resistance for layer in inner) <= max(outer, _HARMLESS_LINING):
        return
    insulation = max(inner, key=lambda layer: layer.resistance)
    if any(layer.given.air_gap for layer in layers if leaf.place < layer.place < insulation.place):
        reason = (
            "“{leaf}” stores driving rain, and the gap behind it is not ventilated. The sun can drive that water "
            "inwards into “{insulation}”, and this method knows neither rain nor sun."
        )
    else:
        reason = (
            "“{insulation}” is inside insulation: it leaves “{leaf}” cold and slow to dry. Driving rain can bring in "
            "far more water than diffusion does, and this method knows neither rain nor capillary drying."
        )
    yield say(reason, insulation=insulation.name, leaf=leaf.name)


def _tight_timber_roof(layers: Sequence[VapourLayer]) -> Iterator[str]:
    """Wood that reaches into the colder half, beneath a covering that lets little vapour out."""
    half, resistance, sd = sum(layer.resistance for layer in layers) / 2, 0.0, 0.0
    for layer in layers:
        studs = layer.given.bridge and layer.given.bridge.material
        is_wood = _is_wood(layer.given.material, layer.name) or (studs and _is_wood(studs, studs.name))
        if is_wood and resistance < half and sd > _TIGHT_COVERING:
            yield say(
                "This unventilated roof has wood in “{name}”, on the cold side and beneath an sd of {sd:.3g}. Such "
                "roofs rot from air leaks and built-in moisture even where this method passes them.",
                name=layer.name,
                sd=(sd, EQUIVALENT_AIR_THICKNESS),
            )
            return
        resistance, sd = resistance + layer.resistance, sd + layer.sd


def _conductivity(layer: VapourLayer) -> float | None:
    return layer.given.material.conductivity if layer.given.material else None


def _texture(layer: VapourLayer) -> str:
    return texture_of({"name": layer.name, "conductivity": _conductivity(layer)})


def _is_leaf(layer: VapourLayer) -> bool:
    if conductivity := _conductivity(layer):
        is_solid = _BEST_INSULANT_CONDUCTS < conductivity < LEAST_METAL_CONDUCTS and _texture(layer) != "air"
        return is_solid and (layer.given.width or 0) >= _THINNEST_LEAF
    return _texture(layer) in _MASONRY


def _insulates(layer: VapourLayer) -> bool:
    if conductivity := _conductivity(layer):
        return conductivity <= _BEST_INSULANT_CONDUCTS
    return not layer.given.air_gap and layer.resistance > _HARMLESS_LINING and not _is_leaf(layer)


def _is_wood(material: AnyMaterial | None, name: str) -> bool:
    figures = {key: getattr(material, key, None) for key in ("conductivity", "density", "specific_heat")}
    return bool(_WOOD.search(name)) or texture_of({"name": name, **figures}) == "timber"


def _is_variable_membrane(layer: VapourLayer) -> bool:
    material = layer.given.material
    if layer.given.air_gap or (layer.given.width or 0) > _THICKEST_MEMBRANE:
        return False
    if material and (wet := material.vapour_resistance_factor) and (dry := material.vapour_resistance_factor_dry):
        return dry >= _VARIABLE_RATIO * wet
    return bool(_VARIABLE.search(f"{layer.name} {material.name if material else ''}"))
