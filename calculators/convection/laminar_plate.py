"""What only a plate has: its exact laminar solution, and the handbook's short cuts beside it."""

import numpy as np

from calculators.convection import caveats
from calculators.convection.inputs import ConvectionInputs
from calculators.convection.layer_charts import add_along_plate, add_profiles
from calculators.convection.shortcuts import add_shortcuts
from calculators.convection.subject import length_kind
from calculators.convection.values import LAMINAR
from calculators.messages import say
from calculators.physics.convection.best_estimate import Body, Estimate
from calculators.physics.convection.constant_property import with_constant_properties
from calculators.physics.convection.plate import LAMINAR_RAYLEIGH, THIN_LAYER_RAYLEIGH, Plate
from calculators.physics.convection.reference_temperature import FILM, ReferenceMethod, peak_position
from calculators.physics.convection.turbulence import turbulent_estimate
from calculators.result import Level, Result, Scalar, Warning


def add_laminar_plate(result: Result, inputs: ConvectionInputs, body: Body, found: Estimate) -> None:
    plate = found.plate
    method = ReferenceMethod(body.fluid, plate, inputs.shortcut_gradient)
    result.values |= _values(plate, body.fluid.pseudocritical_temperature)
    _add_regime(result, method, body, found, caveats.in_words(found, inputs.heat_flux))
    add_shortcuts(result, method, inputs.reference_fraction)
    fraction = FILM if inputs.reference_fraction is None else inputs.reference_fraction
    constant = with_constant_properties(plate, method.states(np.array([fraction])).at(0))
    add_profiles(result, plate, constant, f"Constant properties, at a fraction of {fraction:.3g}")
    add_along_plate(result, plate)


def _values(plate: Plate, peak: float | None) -> dict[str, Scalar]:
    return {
        "heat_flux": plate.heat_flux,
        "heat_transfer_coefficient": plate.coefficient,
        "mean_heat_transfer_coefficient": plate.mean_coefficient,
        "heat_flow_per_width": plate.mean_coefficient * plate.difference * plate.height,
        "laminar_length": plate.height_at(LAMINAR_RAYLEIGH),
        "nusselt": plate.nusselt,
        "wall_shear_stress": plate.shear_stress,
        "mass_flow_per_width": plate.mass_flow,
        "grashof": plate.grashof,
        "rayleigh": plate.rayleigh,
        "rayleigh_wall": plate.rayleigh_wall,
        "rayleigh_bulk": plate.rayleigh_bulk,
        "wall_gradient": plate.wall_gradient,
        "wall_velocity_gradient": plate.solution.wall_shear,
        "entrainment": plate.solution.entrainment,
        "xi": peak_position(plate, peak),
    }


def _add_regime(result: Result, method: ReferenceMethod, body: Body, found: Estimate, best: str) -> None:
    """The best estimate allows for either end of the range, so only turbulence near the critical point is a warning."""
    plate, kind = found.plate, length_kind(body.length)
    level: Level = "note"
    if plate.rayleigh > LAMINAR_RAYLEIGH:
        estimate = turbulent_estimate(plate, method.states(np.array([FILM])).at(0))
        result.values["turbulent_estimate"] = estimate
        result.values["turbulent_heat_flow_per_width"] = estimate * plate.difference * plate.height
        regime, code = "turbulent", "turbulent"
        message = say(
            "The layer is laminar for only the first {laminar:.3g} of {height:.4g}, so the laminar values are out of "
            "range. Use the {best}.",
            laminar=(plate.height_at(LAMINAR_RAYLEIGH), kind),
            height=(plate.height, kind),
            best=best,
        )
        if caveats.is_near_critical(body, found):
            level = "warning"
            message += say(
                " Allow {allowed:g} % either way in its coefficient: no measurement near the critical point was "
                "available to test it.",
                allowed=caveats.uncertainty(body, found),
            )
    elif plate.rayleigh < THIN_LAYER_RAYLEIGH:
        regime, code = "thick layer", "thick_layer"
        message = say(
            "The local Rayleigh number is {rayleigh:.2g}. Below 1e4, which it reaches at a height of {height:.3g}, the "
            "layer is not thin, and the laminar values are too low. The {best}, allows for that.",
            rayleigh=plate.rayleigh,
            height=(plate.height_at(THIN_LAYER_RAYLEIGH), kind),
            best=best,
        )
    else:
        result.values["regime"] = "laminar"
        return
    result.values["regime"] = regime
    result.warnings.append(Warning(code, message, level))
    result.labels |= {value.name: f"{value.label} (out of range)" for value in LAMINAR}
