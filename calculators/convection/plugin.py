"""The `convection` plugin: free convection at one plate, horizontal cylinder or sphere."""

import math
from collections.abc import Callable
from types import MappingProxyType
from typing import Any, NamedTuple

from calculators.adapters.fluid import source_of_pressure
from calculators.base import Calculator, Progress
from calculators.convection import caveats, declarations, drawings
from calculators.convection.examples import EXAMPLES
from calculators.convection.flux_chart import add_flux_chart
from calculators.convection.inputs import PLATE, noun_of
from calculators.convection.inputs import ConvectionInputs as ConvectionInputs
from calculators.convection.isobar_charts import add_properties
from calculators.convection.kinds import ACCELERATION
from calculators.convection.laminar_plate import add_laminar_plate
from calculators.convection.subject import fluid_figures, fluid_name, length_kind, source_note
from calculators.convection.values import VALUES
from calculators.convection.warning_titles import WARNING_TITLES
from calculators.drawings import Drawing
from calculators.messages import quantity, say
from calculators.physics.convection import given_flux
from calculators.physics.convection.best_estimate import Body, Estimate
from calculators.physics.convection.plate import STANDARD_GRAVITY
from calculators.physics.convection.shapes import ShapeName
from calculators.quantities import ABSOLUTE_ZERO, HEAT_FLUX, PRESSURE, TEMPERATURE
from calculators.records import Fluid
from calculators.result import Assumption, Check, Result, Scalar, Table

_FLUX_LIMIT = 1e-3  # the search aims far closer, but the flux steps a little where the property table gains a row


class _Shape(NamedTuple):
    total: str
    """The name of the value for its whole heat flow."""
    area: Callable[[float], float]
    """From its length; for each unit of a plate's width, or of a cylinder's length."""
    draw: Callable[[Result, Fluid, float, float, float], Drawing]


_SHAPES: dict[ShapeName, _Shape] = {
    PLATE: _Shape("best_heat_flow_per_width", lambda height: height, drawings.plate_drawing),
    "horizontal cylinder": _Shape("heat_flow_per_length", lambda d: math.pi * d, drawings.cylinder_drawing),
    "sphere": _Shape("heat_flow", lambda d: math.pi * d**2, drawings.sphere_drawing),
}


class Convection(Calculator[ConvectionInputs]):
    name = "convection"
    version = "1.0"
    title = "Free convection at a plate, tube or sphere"
    summary = "The heat that a plate, tube, wire or sphere exchanges with a still fluid, even a supercritical one."
    question = "How much heat does a plate, tube or sphere give to a still fluid?"
    topic = "Free convection"
    rank = 60
    method = (
        "A vertical plate, horizontal cylinder or sphere at one temperature is in a fluid at rest, without radiation. "
        "Density, specific heat, viscosity and conductivity vary with temperature along the isobar. If the flux is "
        "given, the wall's temperature is sought.\n\n"
        "Ghajar's similarity equations give a plate's exact laminar layer. They are solved by collocation on a table "
        "of properties that resolves the peak of the specific heat, and checked against the balances of energy and "
        "momentum. The best estimate corrects that layer for curvature and thickness. From a Rayleigh number of 1e9 "
        "for a plate, or 1e7 otherwise, up to 1e10, it passes over to Churchill's turbulent correlations, with "
        "properties averaged from the bulk to the wall.\n\n"
        "The best estimate was compared with plates measured in air. No measurement near the critical point, or of a "
        "cylinder or sphere, was available. Its uncertainty is a judgement."
    )
    references = (
        *declarations.REFERENCES,
        "Churchill, S. W. and Chu, H. H. S. (1975). Correlating equations for laminar and turbulent free convection "
        "from a vertical plate; from a horizontal cylinder. International Journal of Heat and Mass Transfer 18, "
        "1323–1329; 1049–1053.",
        "Kuehn and Goldstein (1976) for laminar cylinders, Churchill (Heat Exchanger Design Handbook) for spheres, and "
        "Sparrow and Gregg (1958) for a short cut, all at second hand.",
    )
    inputs = ConvectionInputs
    values = VALUES
    warning_titles = WARNING_TITLES
    examples = EXAMPLES
    quick = True
    abridged = MappingProxyType({"flux_chart": False})
    time_limit = 60
    packages = declarations.PACKAGES
    physics = ("convection",)

    def caption(self, inputs: ConvectionInputs) -> str:
        wall = inputs.wall_temperature
        return say(
            "{shape} of {length:.4g} at {wall} in {fluid} at {bulk:.4g}",
            shape=noun_of(inputs.shape).capitalize(),
            length=(inputs.length, length_kind(inputs.length)),
            wall=quantity(inputs.heat_flux or 0, HEAT_FLUX) if wall is None else quantity(wall, TEMPERATURE, ".4g"),
            fluid=fluid_name(inputs.fluid),
            bulk=(inputs.bulk_temperature, TEMPERATURE),
        )

    def illustrate(self, inputs: ConvectionInputs, result: Result) -> None:
        values: dict[str, Any] = result.values
        fluid, noun, body = inputs.fluid, noun_of(inputs.shape), inputs.body()
        result.tables[noun] = Table.of_subject(
            f"Fluid and {noun}",
            *fluid_figures(fluid),
            ("pressure", "Pressure", PRESSURE, inputs.pressure or body.fluid.pressure),
            ("bulk_temperature", "Fluid far away", TEMPERATURE, inputs.bulk_temperature),
            ("wall_temperature", noun.capitalize(), TEMPERATURE, inputs.wall_temperature),
            ("heat_flux", "Given flux", HEAT_FLUX, inputs.heat_flux),
            ("height", "Height", length_kind(inputs.length), inputs.height),
            ("diameter", "Diameter", length_kind(inputs.length), inputs.diameter),
            ("gravity", "Gravity", ACCELERATION, None if inputs.gravity == STANDARD_GRAVITY else inputs.gravity),
            note=source_note(fluid),
        )
        wall = values["wall_temperature"]
        result.drawings.append(_SHAPES[inputs.shape].draw(result, fluid, wall, inputs.bulk_temperature, inputs.length))
        if inputs.flux_chart:
            add_flux_chart(result, body, flux_given=inputs.heat_flux is not None)

    def calculate(self, inputs: ConvectionInputs, progress: Progress) -> Result:
        body, flux = inputs.body(), inputs.heat_flux
        found = body.estimate(inputs.kelvins[0]) if flux is None else given_flux.solve(body, flux)
        result = Result(_values(inputs, body, found), checks=list(found.plate.solution.checks))
        if flux is not None:
            result.checks.append(Check("given flux reached", found.heat_flux / flux - 1, _FLUX_LIMIT))
            result.answer, result.labels["best_heat_flux"] = "wall_temperature", "Given heat flux"
        result.require_trustworthy()
        progress(0.5)
        if inputs.pressure is None and body.fluid.pressure is not None:
            reason = source_of_pressure(inputs.fluid)
            result.assumptions.append(Assumption("pressure", body.fluid.pressure, reason, kind=PRESSURE))

        result.warnings += declarations.fluid_warnings(body.fluid, *sorted((found.wall, body.bulk)))
        result.warnings += caveats.warnings(body, found, flux)
        if inputs.shape == PLATE:
            add_laminar_plate(result, inputs, body, found)
        else:
            result.values["regime"] = caveats.regime(found)
            result.unshown.add("regime")  # it repeats the best estimate's
        add_properties(result, body.fluid, found.plate)
        return result


def _values(inputs: ConvectionInputs, body: Body, found: Estimate) -> dict[str, Scalar]:
    """Those that every shape has. Whichever of flux and wall temperature was given comes back unchanged."""
    plate, shape, peak = found.plate, _SHAPES[inputs.shape], body.fluid.pseudocritical_temperature
    flux = inputs.heat_flux or found.heat_flux
    return {
        "best_heat_flux": flux,
        "wall_temperature": found.wall + ABSOLUTE_ZERO if inputs.heat_flux else inputs.wall_temperature,
        "best_regime": caveats.regime(found),
        "best_uncertainty": caveats.uncertainty(body, found),
        "best_coefficient": flux / plate.difference,
        shape.total: flux * shape.area(body.length),
        "mean_rayleigh": found.means.rayleigh,
        "turbulent_share": found.turbulent_share,
        "pseudocritical_temperature": None if peak is None else peak + ABSOLUTE_ZERO,
        "flow_direction": "upward" if plate.buoyancy > 0 else "downward",
        "prandtl_wall": float(plate.wall.prandtl),
        "prandtl_bulk": float(plate.bulk.prandtl),
    }
