"""From the room's resolved geometry to the building that is simulated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from calculators.adapters.construction import Assembly, assemble
from calculators.adapters.construction_inputs import seems_to_list_surfaces
from calculators.adapters.glass import glass_of
from calculators.adapters.glazing import thermal_section
from calculators.errors import InputError, quoted
from calculators.messages import Message, say
from calculators.physics.conduction import iso6946
from calculators.physics.room import building, glass, walls
from calculators.physics.room.building import SIDES, Face
from calculators.physics.room.slabs import heat_flow
from calculators.records import Blind, Construction, Glazing
from calculators.result import Assumption, Check, Warning
from calculators.room import geometry
from calculators.room.inputs import RoomInputs
from calculators.room.openings import Window

_OUTSIDE: dict[str, building.Outside] = {
    "outdoors": "outdoors",
    "sheltered": "sheltered",
    "adiabatic": "adiabatic",
    "ground": "ground",
    "temperature": "held",
    "space": "zone",
}
_RESISTANCE_BEYOND = {"outdoors": iso6946.OUTSIDE_RESISTANCE, "sheltered": iso6946.OUTSIDE_RESISTANCE, "held": 0.0}
"""For U-values. Otherwise it is an inside surface's."""
_MOST_MODES = 2000  # of one wall: 4 m of earth has 600 at the shortest step
_LISTS_SURFACES = (
    "The outermost layers look like surface resistances. A room works out its own, so they count twice: remove them."
)
_SHADED = "The ventilated cladding keeps sun, sky and wind off the layers behind it. Its own warmth is neglected."


@dataclass
class Fabric:
    """Builds, and gathers what a result should say about the constructions."""

    inputs: RoomInputs
    zones: Sequence[geometry.Zone]
    warnings: list[Warning] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    _assemblies: dict[tuple[str, str, float], Assembly] = field(default_factory=dict)

    def build(self) -> building.Building:
        """Zone by zone: its surfaces and doors, and then its internal mass."""
        zones, surfaces, windows = [], [], []
        for index, zone in enumerate(self.zones):
            given = zone.given.box
            box = building.Box(given.length, given.width, given.height, given.rotation) if given else None
            zones.append(building.Zone(zone.name, zone.volume, box))
            surfaces += [self._surface(opaque, index) for opaque in zone.surfaces]
            surfaces += [self._mass(zone, index, number) for number in range(len(zone.given.internal_mass))]
            windows += [self._window(glazed, index) for glazed in zone.windows]
        return building.Building(zones, surfaces, windows, self.inputs.bridge_conductance)

    def _surface(self, opaque: geometry.Opaque, zone: int) -> building.Surface:
        outside, flow = _OUTSIDE[opaque.outside], heat_flow(opaque.tilt)
        beyond = _RESISTANCE_BEYOND.get(outside, iso6946.INSIDE_RESISTANCE[flow])
        assembly = self._assembly(opaque.construction, opaque.construction_path, opaque.name, flow, beyond)
        outer = Face(None, None, opaque.absorptance, opaque.emissivity, opaque.outside_coefficient)
        if outside == "zone":
            outer = self._facing_its_space(outer, opaque)
        elif assembly.ventilated and outside in ("outdoors", "sheltered"):
            still_air = opaque.outside_coefficient or 1 / assembly.wall.outside_resistance
            outside, outer = "sheltered", replace(outer, convection=still_air)
        inner = Face(
            zone, _side(opaque.side), opaque.inside_absorptance, opaque.inside_emissivity, opaque.inside_coefficient
        )
        area, perimeter = opaque.area, opaque.perimeter or 0.0
        if opaque.within:  # a hatch in a floor on the ground has its share of the edge
            whole = next(host.gross_area for host in self.zones[zone].surfaces if host.name == opaque.within)
        else:
            whole = opaque.gross_area
        return building.Surface(
            opaque.name,
            area,
            opaque.tilt,
            opaque.azimuth,
            assembly.wall,
            "adiabatic" if outside == "ground" and not area else outside,
            outer,
            inner,
            rough=opaque.roughness == "rough",
            is_door=opaque.place is not None,
            held_temperature=opaque.temperature or 0.0,
            perimeter=perimeter * area / whole,
        )

    def _facing_its_space(self, face: Face, opaque: geometry.Opaque) -> Face:
        """It stands for the space's shared side that looks most nearly the opposite way."""
        index, space = next((n, zone) for n, zone in enumerate(self.zones) if n and zone.name == opaque.space)
        if not (space.shared and space.given.box):
            return replace(face, zone=index)
        facing = building.side_towards(180 - opaque.tilt, opaque.azimuth + 180 - space.given.box.rotation, space.shared)
        return replace(face, zone=index, side=_side(facing))

    def _mass(self, zone: geometry.Zone, index: int, number: int) -> building.Surface:
        mass, finish, name = zone.given.internal_mass[number], self.inputs.finish, f"Internal mass {number + 1}"
        path, inside = f"{zone.path}internal_mass.{number}.construction", iso6946.INSIDE_RESISTANCE["horizontal"]
        wall = self._assembly(mass.construction, path, name, "horizontal", inside).wall
        face = Face(index, None, finish.inside_absorptance, finish.inside_emissivity)
        return building.Surface(name, mass.area, 90.0, 180.0, wall, "adiabatic", Face(), face)

    def _assembly(
        self, construction: Construction, path: str, name: str, flow: iso6946.HeatFlow, beyond: float
    ) -> Assembly:
        if (path, flow, beyond) in self._assemblies:  # the walls of a box
            return self._assemblies[path, flow, beyond]
        holder = path.removesuffix(".construction")
        try:
            assembly = assemble(construction.layers, beyond, iso6946.INSIDE_RESISTANCE[flow], flow)
        except InputError as error:
            raise error.under(holder) from None
        if walls.expected_modes(assembly.wall.layers, self.inputs.time_step) > _MOST_MODES:
            message = "These layers are too thick for this time step. Check their units, or take a longer step."
            raise InputError(message, f"{path}.layers")

        remarks = list(assembly.warnings)
        if seems_to_list_surfaces(construction.layers):
            remarks.append(Warning("surfaces_twice", _LISTS_SURFACES))
        if assembly.ventilated:
            remarks.append(Warning("shaded_by_cladding", _SHADED, "note"))
        if remarks:
            about = construction.name or ("walls" if holder.endswith("box.walls") else name)
            named = (replace(w, message=Message(say("{it}: ", it=quoted(about)), w.message)) for w in remarks)
            self.warnings += [warning for warning in named if warning not in self.warnings]
        known = {assumption.input for assumption in self.assumptions}
        placed = (replace(assumption, input=f"{holder}.{assumption.input}") for assumption in assembly.assumptions)
        self.assumptions += [assumption for assumption in placed if assumption.input not in known]
        self.checks += [replace(check, name=f"{check.name}, {quoted(name)}") for check in assembly.checks]
        self._assemblies[path, flow, beyond] = assembly
        return assembly

    def _window(self, glazed: geometry.Glazed, zone: int) -> building.Window:
        given, place, finish = glazed.given, glazed.place, self.inputs.finish
        return building.Window(
            glazed.name,
            place.width,
            place.height,
            glazed.tilt,
            glazed.azimuth,
            _glazing(given.glazing, place.height, glazed.tilt),
            Face(None, None, finish.absorptance, finish.emissivity, given.outside_coefficient),
            Face(
                zone, _side(glazed.side), finish.inside_absorptance, finish.inside_emissivity, given.inside_coefficient
            ),
            place.offset,
            place.sill,
            building.Frame(glazed.frame_area / place.area, glazed.frame_u_value) if glazed.frame_u_value else None,
            _shades(given),
            _blind(given.blind) if given.blind else None,
        )


def _side(name: str | None) -> int | None:
    return None if name is None else SIDES.index(name)


def _glazing(record: Glazing, height: float, tilt: float) -> glass.Glazing:
    if not record.panes:
        assert record.u_value is not None and record.shgc is not None
        return glass.of_data_sheet(record.u_value, record.shgc)
    glasses, flipped = [glass_of(pane.glass) for pane in record.panes], [pane.flipped for pane in record.panes]
    return glass.of_panes(glasses, flipped, thermal_section(record, height, tilt))


def _shades(window: Window) -> building.Shades | None:
    overhang, fins = window.overhang, window.fins
    if not (overhang or fins):
        return None
    above = (overhang.depth, overhang.gap, overhang.left, overhang.right) if overhang else (0.0, 0.0, 0.0, 0.0)
    return building.Shades(*above, *((fins.depth, fins.gap) if fins else (0.0, 0.0)))


def _blind(record: Blind) -> building.Blind:
    closes_above = -math.inf if record.closes_above is None else record.closes_above
    return building.Blind(record.position, record.transmittance, record.reflectance, closes_above)
