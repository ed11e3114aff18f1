"""What both plugins declare and warn of."""

from collections.abc import Callable, Iterator, Mapping
from typing import Annotated

from pydantic import Field

from calculators.convection.kinds import ACCELERATION
from calculators.errors import Problem
from calculators.inputs import ADVANCED, choices
from calculators.kelvins import kelvin_doubt, look_converted, look_like_kelvins
from calculators.messages import say, term
from calculators.physics.convection.constant_property import GradientSource
from calculators.physics.fluids import FluidModel
from calculators.physics.fluids.base import celsius
from calculators.quantities import ABSOLUTE_ZERO, LENGTH, PRESSURE
from calculators.records import Fluid
from calculators.result import Warning

StillFluid = Annotated[Fluid, Field(description="At rest. The method is not for pumped flow, as in a gas cooler.")]
Pressure = Annotated[float, PRESSURE(above=0, at_least=1, at_most=1e10)]
Height = Annotated[float, LENGTH(above=0, at_least=1e-6, at_most=1e4)]
Gravity = Annotated[
    float,
    ACCELERATION(above=0, at_least=1e-9, at_most=1e7),
    Field(description="For a tilted plate, its component along the plate.", json_schema_extra=ADVANCED),
]
SHORTCUT_HINTS = ADVANCED | choices(
    {"solution": "Constant-property solution", "lefevre": "LeFevre's formula", "ghajar-1979": "Ghajar's fit (1979)"}
)
ShortcutGradient = Annotated[
    GradientSource,
    Field(
        title="Wall gradient of the short cuts",
        description="Where the reference-temperature short cuts take −θ′(0) from: the constant-property solution, "
        "LeFevre's formula, or Ghajar's fit, which holds for Prandtl numbers from 1 to 40.",
        json_schema_extra=SHORTCUT_HINTS,
    ),
]

PACKAGES = ("CoolProp", "numpy", "scipy", "scipy.constants", "scipy.integrate", "scipy.interpolate", "scipy.optimize")
REFERENCES = (
    "Ghajar, A. J. (1979). Laminar free convective heat transfer in the supercritical region with variable fluid "
    "properties. PhD thesis, Oklahoma State University.",
    "Bell, I. H., Wronski, J., Quoilin, S. and Lemort, V. (2014). Pure and pseudo-pure fluid thermophysical property "
    "evaluation and the open-source thermophysical property library CoolProp. Industrial & Engineering Chemistry "
    "Research 53, 2498–2508.",
)

_UNCERTAIN_PRESSURES = (0.995, 1.005)  # of the critical one
_LIKELY_SLIP = 2000  # Pa
_CRITICAL_REGION = (0.8, 1.2)  # of the critical temperature
_LEAST_CRITICAL_PRESSURE = 0.5  # of the critical one
_WARMEST_EVERYDAY = 100.0  # °C; up to here nothing is taken for kelvins


def kelvin_doubts(model_of: Callable[[], FluidModel], temperatures: Mapping[str, float]) -> Iterator[Problem]:
    """`temperatures` are in °C, by field. Near the critical point, as with water at 380 °C, they are surely meant."""

    def near_critical(offset: float) -> bool:
        critical = model.critical_temperature
        if not critical or (model.reduced_pressure or 0) < _LEAST_CRITICAL_PRESSURE:
            return False
        return any(_CRITICAL_REGION[0] <= (t + offset) / critical <= _CRITICAL_REGION[1] for t in given)

    given = list(temperatures.values())
    if min(given) <= _WARMEST_EVERYDAY:
        return
    model = model_of()
    is_likelier = (look_like_kelvins(given) or near_critical(0)) and not near_critical(-ABSOLUTE_ZERO)
    if is_likelier or look_converted(given):
        yield from (kelvin_doubt(name, temperature) for name, temperature in temperatures.items())


def fluid_warnings(model: FluidModel, low: float, high: float) -> list[Warning]:
    """For layers between these temperatures, in kelvins."""
    warnings = []
    if model.reduced_pressure and _UNCERTAIN_PRESSURES[0] < model.reduced_pressure < _UNCERTAIN_PRESSURES[1]:
        message = (
            f"The pressure is {model.reduced_pressure:.5f} times the critical one. Between {_UNCERTAIN_PRESSURES[0]} "
            f"and {_UNCERTAIN_PRESSURES[1]} times, the properties near the critical point are themselves uncertain."
        )
        warnings.append(Warning("near_critical", message))
    if model.substance and model.pressure and model.pressure < _LIKELY_SLIP:
        message = say(
            "The pressure is only {pressure}. {hint}",
            pressure=(model.pressure, PRESSURE),
            hint=term("Is it in bar or MPa? A bare number is read as pascals.", "Was it meant in another unit?"),
        )
        warnings.append(Warning("low_pressure", message))
    if gap := model.gap_in_data(low, high):
        message = say(
            "The density or specific heat changes by more than half between the table's rows at {colder} and {warmer}. "
            "Add rows there: a peak between them would be missed. If the fluid boils there, the method does not apply.",
            colder=celsius(gap[0]),
            warmer=celsius(gap[1]),
        )
        warnings.append(Warning("coarse_table", message))
    return warnings
