"""The cases that the method cannot answer, told apart without solving. A refusal names the argument at fault."""

from collections.abc import Mapping

import numpy as np

from calculators.errors import InputError, Problem
from calculators.messages import KindByName, join, say
from calculators.physics.fluids import FluidModel, States
from calculators.physics.fluids.base import both_scales, celsius, pascals

LEAST_DIFFERENCE = 1e-6  # K; below it, differences of density and enthalpy are mostly rounding
LEAST_REDUCED_PRESSURE = 1.0001
_LEAST_BUOYANCY = 1e-10
PRANDTL_RANGE = (1e-3, 1e6)
_ROUNDING = 1e-9


def require_in_range(fluid: FluidModel, temperatures: Mapping[str, float]) -> None:
    """`temperatures` are by the name of their argument."""

    def fault(temperature: float) -> str:
        holds = f"{fluid.name} holds from " + both_scales(low) + " to " + both_scales(high)
        cause = fluid.beyond_limits[1 if temperature > high else 0]
        return holds + ", not at " + both_scales(temperature) + (". " + cause if cause else ".")

    low, high = fluid.limits
    if outside := [Problem(name, fault(each)) for name, each in temperatures.items() if not low <= each <= high]:
        raise InputError.of(outside)


def require_one_phase(fluid: FluidModel, wall_temperature: float, bulk_temperature: float) -> None:
    """The refusals that need no properties."""
    wall, bulk = wall_temperature, bulk_temperature
    require_in_range(fluid, {"wall_temperature": wall, "bulk_temperature": bulk})
    if abs(wall - bulk) < LEAST_DIFFERENCE * (1 - 1e-3):
        message = say(
            "The wall and bulk temperatures are equal, so nothing drives a flow. They must differ by at least {least}.",
            least=(LEAST_DIFFERENCE, KindByName("temperature_difference", "K")),
        )
        raise InputError(message, "wall_temperature")
    low, high = sorted((wall, bulk))
    if fluid.pressure is None or fluid.reduced_pressure is None:
        return
    critical_pressure = fluid.pressure / fluid.reduced_pressure
    if fluid.saturation and low <= fluid.saturation[1] and fluid.saturation[0] <= high:
        message = say(
            "The fluid would boil or condense: its saturation temperature at {pressure} is {band}. Keep the wall and "
            "bulk temperatures both below it or both above it, or the pressure above the critical {critical}.",
            pressure=pascals(fluid.pressure),
            band=join(" to ", dict.fromkeys(map(celsius, fluid.saturation))),
            critical=pascals(critical_pressure),
        )
        raise InputError(message, "wall_temperature")
    if 1 - _ROUNDING <= fluid.reduced_pressure < LEAST_REDUCED_PRESSURE - _ROUNDING:
        peak = fluid.pseudocritical_temperature or fluid.critical_temperature
        if peak is not None and low <= peak <= high:
            message = say(
                "The layer would pass through the critical point, at {peak}, where the properties are singular. Use at "
                "least {ratio} times the critical pressure, that is {least}, or keep both temperatures on one side.",
                peak=celsius(peak),
                ratio=LEAST_REDUCED_PRESSURE,
                least=pascals(np.ceil(LEAST_REDUCED_PRESSURE * critical_pressure / 10) * 10, ".8g"),
            )
            raise InputError(message, "pressure")


def require_solvable(fluid: FluidModel, wall_temperature: float, bulk_temperature: float) -> None:
    ends = require_within_method(fluid, wall_temperature, bulk_temperature)
    if abs(fluid.buoyancy(ends.at(0), ends.at(1))) < _LEAST_BUOYANCY:
        raise InputError(
            "The density is the same at the wall and in the bulk, so nothing drives a flow. It must differ by at "
            f"least {_LEAST_BUOYANCY:g} of itself.",
            "wall_temperature",
        )


def require_within_method(fluid: FluidModel, wall_temperature: float, bulk_temperature: float) -> States:
    """The refusals that a greater difference would not mend. Returns the states of wall and bulk."""
    wall, bulk = wall_temperature, bulk_temperature
    require_one_phase(fluid, wall, bulk)
    if (turn := fluid.density_turns(min(wall, bulk), max(wall, bulk))) is not None:
        message = say(
            "The density is not monotonic: it turns at {turn}, so the fluid would rise in one part of the layer and "
            "sink in another. Keep the wall and bulk temperatures both below it or both above it.",
            turn=celsius(round(turn, 2)),
        )
        raise InputError(message, "wall_temperature")
    ends = fluid.states(np.array([wall, bulk]))
    for prandtl in ends.prandtl:
        if not PRANDTL_RANGE[0] <= prandtl <= PRANDTL_RANGE[1]:
            message = say(
                "The Prandtl number would be {prandtl:.3g}, and the method holds from {least:g} to {most:g}. Check the "
                "units of the fluid's properties.",
                prandtl=float(prandtl),
                least=PRANDTL_RANGE[0],
                most=PRANDTL_RANGE[1],
            )
            raise InputError(message, "fluid")
    return ends
