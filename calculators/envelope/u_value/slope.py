"""A section along a taper's slope."""

from itertools import accumulate

from calculators.adapters.construction import Assembly, first_counted
from calculators.adapters.construction_section import layer_name, layer_texture
from calculators.drawings import Area, Dimension, Drawing, Label, Part, Point
from calculators.envelope.u_value.taper import Taper
from calculators.quantities import THICKNESS
from calculators.records import AnyConstruction
from calculators.textures import texture_of

_LENGTH_SHOWN = 2.2  # of the greatest thickness


def slope_drawing(construction: AnyConstruction, assembly: Assembly, taper: Taper, lies_as: str) -> Drawing:
    """The highest wedge lies on the layer that insulates most. Its place among the layers changes no result."""
    layers, rise = construction.layers, max(part.rise for part in taper.parts)
    first = first_counted(layers)
    bed = first + assembly.unbridged.main_insulation
    depths = list(accumulate((layer.width or 0.0 for layer in layers), initial=0.0))
    length, sign = _LENGTH_SHOWN * (depths[-1] + rise), 1 if lies_as == "floor" else -1

    def face(depth: float, lift: float) -> list[Point]:
        return [(0.0, sign * depth), (length, sign * (depth - lift))]

    parts: list[Part] = []
    for index, layer in enumerate(layers):
        lift, (start, end) = rise * (index < bed), depths[index : index + 2]
        outline, name = face(start, lift) + face(end, lift)[::-1], f"{index + 1}. {layer_name(index, layer)}"
        parts.append(Area(outline, layer_texture(layer), name, None if lift else "y", faded=index < first))
        parts.append(Label((0.0, sign * (start + end) / 2), index + 1, "left"))
    wedge = [*face(depths[bed], rise), (length, sign * depths[bed])]
    parts.append(Area(wedge, texture_of(vars(taper.material)), taper.material.name or "The wedge"))
    parts.append(Label((0.8 * length, sign * (depths[bed] - rise / 3)), "Wedge"))
    parts.append(Dimension("right", [sign * depth for depth in (depths[bed] - rise, depths[bed])], THICKNESS))
    return Drawing("taper", "Along the taper, with its length shortened", parts, "The layers and the highest wedge.")
