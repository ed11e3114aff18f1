"""The `ground-floor` plugin: the U-value and heat loss of a slab, a suspended floor or a heated basement."""

from dataclasses import replace
from typing import Any

import scipy

from calculators.adapters import u_value_limit
from calculators.base import Calculator, Example, Progress
from calculators.envelope.ground_floor.inputs import GroundFloorInputs, resistance_of
from calculators.envelope.ground_floor.subject import illustrate_floor
from calculators.messages import say
from calculators.physics.floors import iso13370
from calculators.physics.floors.iso13370 import Floor
from calculators.quantities import (
    AREA,
    CONDUCTANCE,
    HEAT_TRANSFER_COEFFICIENT,
    LENGTH,
    LINEAR_TRANSMITTANCE,
    RESISTANCE,
)
from calculators.result import Check, Result, Value, Warning

_ROUNDING = 1e-12
_NAMES = {"slab": "Slab", "suspended": "Suspended floor", "basement": "Basement"}
_JUNCTION = Warning(
    "junction_ignored", "The thermal bridge where the wall meets the floor is not included: add it separately.", "note"
)


def _layer(name: str, thickness: float, conductivity: float, **more: Any) -> dict[str, Any]:
    return {"material": {"name": name, "conductivity": conductivity}, "thickness": thickness, **more}


_SLAB = {
    "name": "Insulated slab",
    "use": "ground",
    "layers": [_layer("XPS", 0.12, 0.035), _layer("Concrete", 0.15, 2.0), _layer("Screed", 0.06, 1.4)],
}
_JOISTS = {"material": {"name": "Timber joists", "conductivity": 0.13}, "fraction": 0.11}
_TIMBER_FLOOR = {
    "name": "Insulated timber floor",
    "layers": [_layer("Mineral wool", 0.15, 0.035, bridge=_JOISTS), _layer("Floorboards", 0.022, 0.13)],
}
_BASEMENT_WALL = {"name": "Basement wall", "layers": [_layer("XPS", 0.1, 0.035), _layer("Concrete", 0.25, 2.0)]}
_HOUSE = {"area": 80, "perimeter": 36}


class GroundFloor(Calculator[GroundFloorInputs]):
    name = "ground-floor"
    version = "1.0"
    title = "Ground floor"
    summary = "The U-value and heat loss of a slab, a suspended floor or a heated basement, by ISO 13370."
    question = "How much heat does a ground floor lose?"
    topic = "Walls and roofs"
    rank = 14
    method = (
        "The steady heat loss through the ground follows the closed forms of ISO 13370. A floor's size is its "
        "characteristic dimension, twice its area over its exposed perimeter. Its layers, the surfaces and the wall "
        "count as an equivalent thickness of ground. Edge insulation lowers a slab's loss along the perimeter. Under a "
        "suspended floor, heat leaves through the ground, the walls and the vents in parallel.\n\n"
        "The layers' resistances follow ISO 6946. The ground is uniform, and has no flowing water."
    )
    references = (
        "ISO 13370. Thermal performance of buildings: heat transfer via the ground.",
        "ISO 6946. Building components and building elements: thermal resistance and thermal transmittance.",
    )
    inputs = GroundFloorInputs
    values = (
        Value("u_value", "U-value of the floor", HEAT_TRANSFER_COEFFICIENT, True, "With the ground's effect."),
        Value("basement_wall_u_value", "U-value of the basement wall", HEAT_TRANSFER_COEFFICIENT, True),
        Value("heat_loss_coefficient", "Heat loss coefficient", CONDUCTANCE, True, "With any walls below ground."),
        u_value_limit.VERDICT,
        Value("characteristic_dimension", "Characteristic dimension", LENGTH, description="2 × area / perimeter."),
        Value("floor_resistance", "Resistance of the floor's layers", RESISTANCE),
        Value("equivalent_thickness", "Equivalent thickness of ground", LENGTH),
        Value("edge_psi", "ψ of the edge insulation", LINEAR_TRANSMITTANCE, description="It is part of the U-value."),
        Value("ground_u_value", "U-value of the ground below", HEAT_TRANSFER_COEFFICIENT),
        Value("crawl_space_u_value", "Equivalent U-value of the walls and vents", HEAT_TRANSFER_COEFFICIENT),
    )
    warning_titles = u_value_limit.WARNING_TITLES | {
        "gap_beyond_range": "Air gap beyond its range",
        "surfaces_twice": "Surfaces counted twice",
    }
    examples = (
        Example(
            "Slab with edge insulation",
            {
                "construction": _SLAB,
                **_HOUSE,
                "edge_insulation": {"orientation": "vertical", "extent": 0.6, "thickness": 0.08, "conductivity": 0.035},
            },
        ),
        Example("Suspended timber floor", {"type": "suspended", "construction": _TIMBER_FLOOR, **_HOUSE}),
        Example(
            "Heated basement",
            {"type": "basement", "construction": _SLAB, **_HOUSE, "depth": 2.2, "wall_construction": _BASEMENT_WALL},
        ),
    )
    quick = True
    packages = ("numpy", "scipy")
    physics = ("conduction", "floors", "sections")

    def caption(self, inputs: GroundFloorInputs) -> str:
        return say("{name}, {area:.4g}", name=inputs.construction.name or _NAMES[inputs.type], area=(inputs.area, AREA))

    def illustrate(self, inputs: GroundFloorInputs, result: Result) -> None:
        illustrate_floor(inputs, result)

    def calculate(self, inputs: GroundFloorInputs, progress: Progress) -> Result:
        floor = inputs.floor()
        values = _values(inputs, floor)
        u_value = values["u_value"]
        through_walls = (inputs.depth or 0) * floor.perimeter * values.get("basement_wall_u_value", 0)
        result = Result(
            {
                **values,
                "heat_loss_coefficient": floor.area * u_value + through_walls,
                "characteristic_dimension": floor.characteristic_dimension,
                "floor_resistance": floor.resistance,
            },
            warnings=[*_edge_warnings(inputs, floor), _JUNCTION],
        )
        for assembly in filter(None, (inputs.floor_assembly(), inputs.wall_assembly())):
            result.warnings += assembly.warnings
            result.assumptions += assembly.assumptions
            result.checks += assembly.checks
        share = u_value * (floor.resistance + iso13370.FLOOR_SURFACE_RESISTANCE)
        result.checks.append(Check("U-value between 0 and the floor's alone", max(-share, share - 1, 0), _ROUNDING))
        u_value_limit.add_verdict(result, u_value, inputs.max_u_value, _advice(inputs, floor))
        if inputs.type == "basement" and inputs.max_u_value:
            result.labels["verdict"] += " (the floor alone)"
        return result


def _values(inputs: GroundFloorInputs, floor: Floor) -> dict[str, float]:
    return {"slab": _slab, "suspended": _suspended, "basement": _basement}[inputs.type](inputs, floor)


def _advice(inputs: GroundFloorInputs, floor: Floor) -> str:
    """What would meet the limit. A resistance of 1/limit does so even without the ground."""
    if (limit := inputs.max_u_value) is None:
        return ""

    def excess(added: float) -> float:
        return _values(inputs, replace(floor, resistance=floor.resistance + added))["u_value"] - limit

    if not excess(0) > 0 > excess(1 / limit):
        return ""
    return u_value_limit.more_insulation(scipy.optimize.brentq(excess, 0, 1 / limit), inputs.floor_assembly().unbridged)


def _slab(inputs: GroundFloorInputs, floor: Floor) -> dict[str, float]:
    values = {"u_value": iso13370.slab_u_value(floor), "equivalent_thickness": floor.equivalent_thickness}
    psi = inputs.edge_psi(floor)
    if psi is not None:
        values |= {"u_value": values["u_value"] + 2 * psi / floor.characteristic_dimension, "edge_psi": psi}
    return values


def _suspended(inputs: GroundFloorInputs, floor: Floor) -> dict[str, float]:
    figures = inputs.height, inputs.wall_u_value, inputs.vent_area, inputs.wind_speed, inputs.wind_shielding
    crawl_space = iso13370.crawl_space_u_value(floor, *(figure or 0.0 for figure in figures))
    return {
        "u_value": iso13370.suspended_u_value(floor, crawl_space),
        "ground_u_value": iso13370.bare_ground_u_value(floor),
        "crawl_space_u_value": crawl_space,
    }


def _basement(inputs: GroundFloorInputs, floor: Floor) -> dict[str, float]:
    wall = inputs.wall_assembly()
    assert wall and inputs.depth
    return {
        "u_value": iso13370.slab_u_value(floor, inputs.depth),
        "basement_wall_u_value": iso13370.basement_wall_u_value(floor, inputs.depth, resistance_of(wall)),
        "equivalent_thickness": floor.equivalent_thickness,
    }


def _edge_warnings(inputs: GroundFloorInputs, floor: Floor) -> list[Warning]:
    if not inputs.edge_insulation or inputs.edge_insulation.extent <= floor.characteristic_dimension / 2:
        return []
    message = say(
        "The edge insulation reaches further than half the floor's characteristic dimension, {size:.3g}. The method "
        "is for a narrow strip, and overstates what this one saves.",
        size=(floor.characteristic_dimension, LENGTH),
    )
    return [Warning("wide_edge_insulation", message)]
