"""What a result says about its section."""

from collections.abc import Iterator

from calculators.adapters.construction_inputs import SURFACES_OF_USE
from calculators.envelope.bridge.inputs import BridgeInputs
from calculators.envelope.bridge.junctions import Slab, Studs
from calculators.envelope.bridge.refusals import places
from calculators.envelope.bridge.section import Section, usual_resistances
from calculators.messages import input_at, say
from calculators.physics.sections import features
from calculators.physics.sections.solver import Solution
from calculators.physics.sections.templates import SHORTEST_LEG
from calculators.quantities import THICKNESS
from calculators.result import Assumption, Warning

WARNING_TITLES = {
    "mould_risk": "Mould may grow",
    "break_beside_insulation": "The break misses the insulation",
    "point_contact": "Solids touch at a point",
    "unbounded_flow": "Heat flow is unbounded",
    "short_leg": "A leg is short",
    "wide_bounds": "Bounds are far apart",
    "region_hidden": "A region is painted over",
    "ground_ignored": "Soil not modelled",
    "surfaces_twice": "Surfaces counted twice",
}
_ROUNDING = 1e-6  # m
_MUCH_MORE = 2


def warnings_of(inputs: BridgeInputs, section: Section, solution: Solution) -> Iterator[Warning]:
    layout = section.layout
    passed_on = (warning for each in section.constructions for warning in each.assembly.warnings)
    yield from dict.fromkeys(warning for warning in passed_on if warning.code != "bridged_layers")
    yield from _blended_layers(inputs, section)
    if isinstance(inputs.junction, Slab):
        yield from _misplaced_break(inputs.junction, section)
    if meetings := features.short_circuits(layout):
        yield Warning(
            "unbounded_flow",
            "An inside and an outside face meet with no surface resistance (" + places(meetings) + "). The heat flow "
            "there has no limit, so only temperatures are given.",
        )
    if contacts := features.point_contacts(layout):
        yield Warning(
            "point_contact",
            "Solids touch only at a point (" + places(contacts) + "), where the calculation converges slowly. If they "
            "meet in the building, let them overlap. If not, draw the gap.",
        )
    if contacts and solution.is_bounded and not solution.bounds_check().passed:
        message = "For that reason the bounds stay {gap:.1%} apart. The upper one is on the safe side."
        yield Warning("wide_bounds", say(message, gap=solution.coupling.gap))
    if inputs.regions:
        yield from _about_the_drawing(section, solution.is_bounded)


def mould_warnings(inputs: BridgeInputs, factor: float) -> Iterator[Warning]:
    """A cooled room has no cold surface."""
    required = inputs.required_temperature_factor
    if factor < required and inputs.inside_temperature >= inputs.outside_temperature:
        message = "Mould may grow at the coldest surface: the temperature factor is {factor:.4f}, and {required:g} is "
        yield Warning("mould_risk", say(message + "required.", factor=factor, required=required))


def assumptions_of(inputs: BridgeInputs, section: Section) -> list[Assumption]:
    """The first that speaks of an input wins, so the surfaces are those of the section."""
    found = []
    if inputs.regions and inputs.surfaces in SURFACES_OF_USE.values():
        sides = usual_resistances(inputs.surfaces).items()
        found = [Assumption(f"surfaces.{side}", resistance, "ISO 6946") for side, resistance in sides]
    for each in section.constructions:
        found += [new for new in each.assumptions() if all(new.input != old.input for old in found)]
    return found


def _blended_layers(inputs: BridgeInputs, section: Section) -> Iterator[Warning]:
    for each in section.constructions if inputs.junction else ():
        for index, layer in enumerate(each.construction.layers[each.first :], each.first):
            bridge = layer.bridge
            if bridge and bridge.fraction and not (bridge.spacing and isinstance(inputs.junction, Studs)):
                message = input_at(f"{each.path}.layers.{index}") + (
                    ": it is made uniform, with the conductivity that keeps the U-value. The surface is colder at its "
                    "studs or battens than this result says."
                )
                yield Warning("bridged_layers", message, "note")


def _misplaced_break(slab: Slab, section: Section) -> Iterator[Warning]:
    """The layer keeps its number when another wall is chosen."""
    if not slab.thermal_break or slab.layer is None:
        return
    [wall] = section.constructions
    resistances = {index: layer.resistance for index, layer in enumerate(wall.assembly.wall.layers, wall.first)}
    best = wall.first + wall.assembly.wall.main_insulation
    if resistances[best] > _MUCH_MORE * resistances[slab.layer]:
        message = input_at("junction.layer") + (
            f": the thermal break lies in layer {slab.layer + 1}, but layer {best + 1} insulates much more. "
            "Heat goes round a break that is not in line with the insulation."
        )
        yield Warning("break_beside_insulation", message)


def _about_the_drawing(section: Section, is_bounded: bool) -> Iterator[Warning]:
    short = [leg for leg in features.legs(section.layout) if leg.length < SHORTEST_LEG - _ROUNDING]
    if short and is_bounded:
        message = say(
            "The section is cut off only {length:.3g} from where it last changes ({where}). Draw each leg at least "
            "{least:.4g} long, and three times its thickness, unless the cut is a plane of symmetry.",
            length=(min(leg.length for leg in short), THICKNESS),
            where=places([leg.cut for leg in sorted(short, key=lambda leg: leg.length)]),
            least=(SHORTEST_LEG, THICKNESS),
        )
        yield Warning("short_leg", message)
    for index in features.hidden_regions(section.regions):
        message = input_at(section.regions[index].source) + ": later regions paint over all of it, so it plays no part."
        yield Warning("region_hidden", message)
