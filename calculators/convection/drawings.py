"""A drawing for each shape. Temperatures are in °C."""

from typing import Any

from calculators.convection.subject import LIGHTEST_LIQUID, fluid_name, length_kind
from calculators.drawings import Area, Dimension, Drawing, Label, Line, Part, Point, Style, arc, box
from calculators.messages import say
from calculators.quantities import TEMPERATURE, THICKNESS
from calculators.records import Fluid
from calculators.result import Result

_STEPS = 24
# As shares of the plate's height.
_PLATE_SHOWN, _FLUID_SHOWN = 0.035, 1.1
# In radii, from the centre of a round body.
_SIDE, _UPSTREAM, _DOWNSTREAM, _LENGTH_SHOWN = 2.4, 1.7, 2.6, (3.4, 6.6)


def plate_drawing(result: Result, fluid: Fluid, wall: float, bulk: float, height: float) -> Drawing:
    """Both layers grow as the fourth root of the distance from the leading edge, as far as they are laminar."""
    values: dict[str, Any] = result.values
    rises, laminar = values["flow_direction"] == "upward", min(values["laminar_length"], height)
    growth = (laminar / height) ** 0.25
    thermal, moving = growth * values["thermal_thickness"], growth * values["velocity_thickness"]
    width = max(_FLUID_SHOWN * height, 1.3 * max(thermal, moving))

    def point(out: float, along: float) -> Point:
        return out, along if rises else height - along

    def edge(thickness: float) -> list[Point]:
        return [point(thickness * step / _STEPS, laminar * (step / _STEPS) ** 4) for step in range(_STEPS + 1)]

    def thick(what: str, thickness: float) -> str:
        where = " while laminar" if laminar < height else ""
        return say("{what} layer{where}, {thickness:.3g}", what=what, where=where, thickness=(thickness, THICKNESS))

    arrow = max(thermal, moving) + 0.06 * height
    parts: list[Part] = [
        _fluid_area(result, fluid, box(0, 0, width, height)),
        Area(box(-_PLATE_SHOWN * height, 0, 0, height), "metal", "The plate"),
        Line(edge(moving), "dashed", label=thick("Velocity", moving)),
        Line(edge(thermal), "warm" if wall > bulk else "cold", label=thick("Thermal", thermal)),
        Line([point(arrow, 0.12 * height), point(arrow, 0.36 * height)], arrow=True),
        Dimension("left", [0, height], length_kind(height)),
        Label((-_PLATE_SHOWN * height / 2, 0.97 * height), _at("Plate", wall), "above"),
        Label((0.6 * width, height / 2), _at(fluid_name(fluid), bulk)),
    ]
    if laminar < height:
        parts.append(Line([point(0, laminar), point(width, laminar)]))
        limit = say("Laminar for the first {length:.3g}", length=(laminar, length_kind(laminar)))
        parts.append(Label(point(width, laminar), limit, "right"))
    description = f"A vertical plate, along which the fluid {'rises' if rises else 'sinks'}."
    return Drawing("plate", "The plate and its boundary layer, to scale", parts, description)


def sphere_drawing(result: Result, fluid: Fluid, wall: float, bulk: float, diameter: float) -> Drawing:
    radius = diameter / 2
    equator = [(x, y / 4) for x, y in arc((0, 0), radius, 180, 360)]
    parts = [*_round_body(result, fluid, wall, bulk, radius, "Sphere", 2 * _SIDE), Line(equator)]
    return Drawing("sphere", "The sphere, with a sketch of the flow", parts, _round_words(result, "A sphere"))


def cylinder_drawing(result: Result, fluid: Fluid, wall: float, bulk: float, diameter: float) -> Drawing:
    """Its section, and beside that a piece of it from the side."""
    radius = diameter / 2
    start, end = (radius * each for each in _LENGTH_SHOWN)
    parts = _round_body(result, fluid, wall, bulk, radius, "Cylinder", _LENGTH_SHOWN[1] + 0.6)
    parts.append(Area(box(start, -radius, end, radius), "metal", "The cylinder, from the side"))
    parts.append(Line([(start - 0.3 * radius, 0), (end + 0.3 * radius, 0)], "dashed"))
    title = "The cylinder in section and from the side, with a sketch of the flow"
    return Drawing("cylinder", title, parts, _round_words(result, "A horizontal cylinder"))


def _round_body(
    result: Result, fluid: Fluid, wall: float, bulk: float, radius: float, name: str, right: float
) -> list[Part]:
    """The fluid reaches `right` radii to the right of the centre."""
    up = 1 if result.values["flow_direction"] == "upward" else -1
    style: Style = "warm" if wall > bulk else "cold"
    bottom, top = sorted((-up * _UPSTREAM * radius, up * _DOWNSTREAM * radius))
    # Round the body, and then off into the plume.
    path = [*arc((0, 0), 1.25, -75, 50), (0.55, 1.22), (0.38, 1.5), (0.3, 1.85), (0.3, 2.35)]
    return [
        _fluid_area(result, fluid, box(-_SIDE * radius, bottom, right * radius, top)),
        Area(arc((0, 0), radius), "metal", f"The {name.lower()}"),
        *(Line([(side * x * radius, up * y * radius) for x, y in path], style, arrow=True) for side in (-1, 1)),
        Dimension("left", [-radius, radius], length_kind(2 * radius), "Ø"),
        Label((0, -up * radius), _at(name, wall), "below" if up == 1 else "above"),
        Label(((right + 0.6) / 2 * radius, up * 1.9 * radius), _at(fluid_name(fluid), bulk)),
    ]


def _round_words(result: Result, body: str) -> str:
    return f"{body}, round which the fluid {'rises' if result.values['flow_direction'] == 'upward' else 'sinks'}."


def _fluid_area(result: Result, fluid: Fluid, outline: list[Point]) -> Area:
    is_dense = float(result.tables["properties"]["density"][0] or 0) >= LIGHTEST_LIQUID
    return Area(outline, "water" if is_dense else "air", fluid_name(fluid), faded=is_dense)


def _at(what: str, temperature: float) -> str:
    return say("{what} at {t:.4g}", what=what, t=(temperature, TEMPERATURE))
