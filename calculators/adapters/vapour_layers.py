"""From a construction to the chain of nodes through which vapour diffuses. A missing vapour figure is never guessed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import ClassVar, Literal, NamedTuple

from calculators.adapters.construction import Assembly, first_counted
from calculators.adapters.construction_inputs import ConstructionInputs
from calculators.adapters.construction_section import layer_name
from calculators.errors import InputError, Problem
from calculators.messages import say, term
from calculators.physics.moisture.diffusion import Chain, part_count
from calculators.quantities import RESISTANCE
from calculators.records import AnyConstruction, AnyLayer

VapourValues = Literal["unfavourable", "wet", "dry"]

AIR_GAP_SD = 0.01
"""Metres, whatever the gap's width."""
MOST_NODES = 1000


class VapourLayer(NamedTuple):
    """A layer that is counted."""

    place: int
    """Among all the construction's layers, from 0."""
    given: AnyLayer
    resistance: float
    """Of the filling alone, if there are studs."""
    sd: float
    factor: float | None
    """The μ that gave the sd, if one did."""
    parts: int

    @property
    def name(self) -> str:
        return layer_name(self.place, self.given)


@dataclass(frozen=True)
class VapourWall:
    layers: list[VapourLayer]
    chain: Chain
    assembly: Assembly
    """Between the studs."""
    start: float
    """The thickness of the layers that are left out."""

    @property
    def faces(self) -> list[int]:
        """The nodes on the layers' faces."""
        return list(accumulate((layer.parts for layer in self.layers), initial=0))

    @property
    def depths(self) -> list[float]:
        """Of each node, from the outside of the whole construction."""
        widths = ((layer.given.width or 0.0) / layer.parts for layer in self.layers for _ in range(layer.parts))
        return list(accumulate(widths, initial=self.start))

    @property
    def cumulative_sd(self) -> list[float]:
        return list(accumulate(self.chain.sd, initial=0.0))

    def layers_at(self, node: int) -> list[VapourLayer]:
        """The layer in which a node lies, or the two between which it does."""
        faces = self.faces
        return [layer for order, layer in enumerate(self.layers) if faces[order] <= node <= faces[order + 1]]


def layers_without_figures(construction: AnyConstruction) -> list[int]:
    """The counted layers that have neither μ nor sd, from 0."""
    layers = construction.layers
    return [index for index in range(first_counted(layers), len(layers)) if not _sd(layers[index], is_dry=False)[0]]


class _SteadyInputs(ConstructionInputs):
    is_steady: ClassVar[bool] = True


def without_studs(inputs: ConstructionInputs) -> Assembly:
    """As `inputs.assembly()`, but each bridged layer is its filling alone."""

    def filling(layer: AnyLayer) -> AnyLayer:
        # Field by field, since a copy would count as reading every figure of its material.
        kept = {name: getattr(layer, name) for name in AnyLayer.model_fields if name != "bridge"}
        return AnyLayer.model_construct(**kept)

    layers = [filling(layer) if layer.bridge else layer for layer in inputs.construction.layers]
    unbridged = AnyConstruction.model_construct(layers=layers, use=inputs.construction.use)
    plain = _SteadyInputs.model_construct(construction=unbridged, surfaces=inputs.surfaces, heat_flow=inputs.heat_flow)
    return plain.assembly()


def vapour_wall(construction: AnyConstruction, assembly: Assembly, values: VapourValues, subdivide: bool) -> VapourWall:
    """`assembly` is that of `without_studs`."""
    if problems := list(_missing_figures(construction)):
        raise InputError.of(problems)
    given, wall = construction.layers, assembly.wall
    first, resistances = first_counted(given), [layer.steady_resistance for layer in wall.layers]
    insulation = first + wall.main_insulation
    layers = []
    for index, resistance in enumerate(resistances, first):
        is_dry = values == "dry" or (values == "unfavourable" and index < insulation)
        parts = part_count(resistance) if subdivide and not given[index].air_gap else 1
        layers.append(VapourLayer(index, given[index], resistance, *_sd(given[index], is_dry), parts))
    if (nodes := 1 + sum(layer.parts for layer in layers)) > MOST_NODES:
        message = say(
            "Its resistance of {resistance:.3g} makes {nodes:,} planes to examine in all, and the limit is {most:,}. "
            "{hint}",
            resistance=(max(resistances), RESISTANCE),
            nodes=nodes,
            most=MOST_NODES,
            hint=term("Is its thickness in metres?", "Was its thickness meant in another unit?"),
        )
        raise InputError(message, f"construction.layers.{insulation}")
    figures = [(layer.resistance, layer.sd, layer.parts) for layer in layers]
    chain = Chain.cut(figures, wall.outside_resistance, wall.inside_resistance)
    return VapourWall(layers, chain, assembly, sum(layer.width or 0.0 for layer in given[:first]))


def _sd(layer: AnyLayer, is_dry: bool) -> tuple[float, float | None]:
    """The sd, which is 0 if unknown, and the μ that gave it."""
    material = layer.material
    if stated := layer.sd or (material and material.sd):
        return stated, None
    if layer.air_gap:
        return AIR_GAP_SD, None
    if material and (wet := material.vapour_resistance_factor) and (width := layer.width):
        factor = (is_dry and material.vapour_resistance_factor_dry) or wet
        return factor * width, factor
    return 0.0, None


def _missing_figures(construction: AnyConstruction) -> Iterator[Problem]:
    factor = term("vapour_resistance_factor", "vapour resistance factor μ")
    for index in layers_without_figures(construction):
        layer = construction.layers[index]
        if layer.material and layer.width:
            remedy = "Give its material a " + factor + ", or the layer an equivalent air thickness sd."
        else:
            remedy = say("Give the layer an equivalent air thickness sd.")
        message = say("“{name}” has no vapour figure, and none is guessed. ", name=layer_name(index, layer)) + remedy
        yield Problem(f"construction.layers.{index}", message)
