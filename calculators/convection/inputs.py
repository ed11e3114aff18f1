"""The inputs of `convection`."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from calculators.adapters.fluid import along_isobar
from calculators.convection import declarations
from calculators.convection.declarations import Gravity, Height, Pressure, ShortcutGradient, StillFluid
from calculators.errors import InputError, Problem
from calculators.form_hints import only_when, required_when
from calculators.inputs import ADVANCED, Inputs, choices, one_of
from calculators.physics.convection import given_flux, limits
from calculators.physics.convection.best_estimate import Body
from calculators.physics.convection.plate import STANDARD_GRAVITY
from calculators.physics.convection.shapes import SHAPES, ShapeName
from calculators.quantities import ABSOLUTE_ZERO, HEAT_FLUX, THICKNESS, Fraction, Temperature

PLATE: ShapeName = "vertical plate"
_ROUND = [shape for shape in SHAPES if shape != PLATE]
_LARGEST_FLUX = 1e10


def noun_of(shape: ShapeName) -> str:
    return shape.split()[-1]


class ConvectionInputs(Inputs):
    model_config = one_of({"Its temperature": "wall_temperature", "Its heat flux": "heat_flux"}, "Wall given by")

    fluid: StillFluid
    pressure: Pressure | None = Field(
        None, description="Absolute. A glycol, or a fluid with constant properties or a table, needs none."
    )
    bulk_temperature: Temperature = Field(description="Of the fluid far from the surface.")
    shape: ShapeName = Field(
        PLATE,
        json_schema_extra=choices(
            {PLATE: "Vertical plate", "horizontal cylinder": "Horizontal tube or wire", "sphere": "Sphere"}
        ),
    )
    height: Height | None = Field(
        None,
        description="From the leading edge: the bottom where the fluid rises, the top where it sinks. "
        "For the whole plate, its height.",
        json_schema_extra=required_when(shape=PLATE),
    )
    diameter: Annotated[float, THICKNESS(above=0, at_least=1e-6, at_most=1e4)] | None = Field(
        None, description="Outside.", json_schema_extra=required_when(shape=_ROUND)
    )
    wall_temperature: Temperature | None = Field(
        None, description="The same all over the surface; above or below the fluid's."
    )
    heat_flux: Annotated[float, HEAT_FLUX(at_least=-_LARGEST_FLUX, at_most=_LARGEST_FLUX)] | None = Field(
        None, description="The heater's power over its wetted area; negative for a cooler."
    )
    reference_fraction: Fraction | None = Field(
        None,
        description="For a short cut of your own: its properties are taken this far from the wall (0) to the bulk (1).",
        json_schema_extra=ADVANCED | only_when(shape=PLATE),
    )
    gravity: Gravity = STANDARD_GRAVITY
    shortcut_gradient: ShortcutGradient = Field(
        "solution", json_schema_extra=declarations.SHORTCUT_HINTS | only_when(shape=PLATE)
    )
    flux_chart: bool = Field(
        True,
        title="Chart the flux against the wall temperature",
        description="It takes twenty to thirty further solutions.",
        json_schema_extra=ADVANCED,
    )

    @property
    def length(self) -> float:
        length = self.height or self.diameter
        assert length is not None
        return length

    @property
    def kelvins(self) -> tuple[float, float]:
        """Of the wall and the bulk, if the wall's temperature is given."""
        assert self.wall_temperature is not None
        return self.wall_temperature - ABSOLUTE_ZERO, self.bulk_temperature - ABSOLUTE_ZERO

    def body(self) -> Body:
        """For one thread's use."""
        fluid = along_isobar(self.fluid, self.pressure)
        return Body(fluid, self.bulk_temperature - ABSOLUTE_ZERO, self.shape, self.length, self.gravity)

    def unused(self) -> set[str]:
        return {"flux_chart", "shape" if self.shape == PLATE else "shortcut_gradient"}

    def unstored(self) -> Iterable[str]:
        return self.unused()

    def doubts(self) -> Iterator[Problem]:
        given = {name: getattr(self, name) for name in ("wall_temperature", "bulk_temperature")}
        known = {name: temperature for name, temperature in given.items() if temperature is not None}
        return declarations.kelvin_doubts(partial(along_isobar, self.fluid, self.pressure), known)

    @model_validator(mode="after")
    def _can_be_solved(self) -> Self:
        if problems := [*self._faults_of_shape(), *self._faults_of_wall()]:
            raise InputError.of(problems)
        if self.heat_flux is None:
            limits.require_solvable(self.body().fluid, *self.kelvins)
        else:
            given_flux.require_reachable(self.body(), self.heat_flux)
        return self

    def _faults_of_shape(self) -> Iterator[Problem]:
        noun = noun_of(self.shape)
        own, other = ("height", "diameter") if self.shape == PLATE else ("diameter", "height")
        if getattr(self, other) is not None:
            yield Problem(other, self.worded(f"A {noun} takes {{{own}}} instead."))
        if getattr(self, own) is None:
            yield Problem(own, f"This is required for a {noun}.")
        if self.shape != PLATE and self.reference_fraction is not None:
            yield Problem("reference_fraction", f"The short cuts are for a plate, not for a {noun}.")

    def _faults_of_wall(self) -> Iterator[Problem]:
        if self.wall_temperature is None and self.heat_flux is None:
            yield Problem("wall_temperature", self.worded("This is required, unless {heat_flux} is given."))
        elif self.wall_temperature is not None and self.heat_flux is not None:
            message = self.worded("Give {wall_temperature} or {heat_flux}, not both: each follows from the other.")
            yield Problem("heat_flux", message)
        elif self.heat_flux == 0:
            yield Problem("heat_flux", "Must not be zero: without a flux, nothing drives a flow.")
