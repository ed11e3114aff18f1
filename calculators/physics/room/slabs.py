"""Surfaces, glass and frames alike as slabs: two faces, and what lies between them."""

from dataclasses import dataclass, replace

from calculators.physics.conduction.iso6946 import HeatFlow
from calculators.physics.room import walls
from calculators.physics.room.building import Building, Face, Outside, Surface, Window
from calculators.physics.room.glass import FRAME_SURFACE_RESISTANCES
from calculators.physics.room.ground import ground_floor

OUTER_FACE, INNER_FACE = 0, 1

_STEEPEST_ROOF = 60.0  # degrees, as ISO 6946 parts the directions of heat flow


@dataclass(frozen=True)
class Slab:
    area: float
    tilt: float
    azimuth: float
    wall: walls.ModalWall
    outside: Outside
    outer: Face
    inner: Face
    term: str
    """Of the room's balance."""
    u_value: float
    rough: bool = False
    conductance_slope: float = 0.0
    held_temperature: float = 0.0
    ground_swing: float = 0.0
    window: int | None = None
    """The one whose glass or frame it is."""
    is_glass: bool = False

    @property
    def faces(self) -> tuple[Face, Face]:
        return self.outer, self.inner


def slabs_of(building: Building, time_step: float) -> list[Slab]:
    """The surfaces come first, in their order."""
    slabs = [_of_surface(surface, time_step) for surface in building.surfaces]
    for index, window in enumerate(building.windows):
        slabs += _of_window(window, index)
    return slabs


def _of_surface(surface: Surface, time_step: float) -> Slab:
    is_on_ground = surface.outside == "ground" and surface.area > 0
    ground = ground_floor(surface.wall, surface.area, surface.perimeter) if is_on_ground else None
    wall = ground.wall if ground else surface.wall
    return Slab(
        surface.area,
        surface.tilt,
        surface.azimuth,
        walls.modal_wall(wall.layers, time_step),
        surface.outside,
        surface.outer,
        surface.inner,
        _term(surface),
        0.0 if surface.outside == "adiabatic" else 1 / wall.resistance,
        surface.rough,
        held_temperature=surface.held_temperature,
        ground_swing=ground.swing if ground else 0.0,
    )


def _term(surface: Surface) -> str:
    if surface.outside in ("adiabatic", "held", "zone"):
        return "stored" if surface.outside == "adiabatic" else "neighbours"
    if surface.is_door:
        return "doors"
    return {"upward": "roofs", "horizontal": "walls", "downward": "floors"}[heat_flow(surface.tilt)]


def heat_flow(tilt: float) -> HeatFlow:
    """Its direction in winter."""
    return "upward" if tilt < _STEEPEST_ROOF else "downward" if tilt > 180 - _STEEPEST_ROOF else "horizontal"


def _of_window(window: Window, index: int) -> list[Slab]:
    glazing = window.glazing
    glass = Slab(
        window.glass_area,
        window.tilt,
        window.azimuth,
        walls.without_mass(glazing.conductance),
        "outdoors",
        replace(window.outer, emissivity=glazing.outer_emissivity, absorptance=0.0),
        replace(window.inner, emissivity=glazing.inner_emissivity, absorptance=0.0),
        "windows",
        glazing.u_value,
        conductance_slope=glazing.conductance_slope,
        window=index,
        is_glass=True,
    )
    if not (window.frame and window.frame.fraction):
        return [glass]
    frame = replace(
        glass,
        area=window.area - window.glass_area,
        wall=walls.without_mass(1 / (1 / window.frame.u_value - FRAME_SURFACE_RESISTANCES)),
        outer=window.outer,
        inner=window.inner,
        u_value=window.frame.u_value,
        conductance_slope=0.0,
        is_glass=False,
    )
    return [glass, frame]
