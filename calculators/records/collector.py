"""A flat-plate solar collector, by its plate's properties or by a data sheet's efficiency curve."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.errors import Problem
from calculators.inputs import choices, one_of
from calculators.messages import term
from calculators.quantities import FRACTION, HEAT_TRANSFER_COEFFICIENT, Fraction, Kind
from calculators.records.base import Record

HIGHEST_USUAL_MODIFIER = 0.5
"""Of b₀. Glazed plates have 0.05 to 0.3, and their K at 50° is above 0.8."""

_CURVATURE = Kind(
    "quadratic_loss_coefficient", "W/(m²·K²)", "Btu/(h·ft²·°F²)", HEAT_TRANSFER_COEFFICIENT.ip_scale / 1.8
)
_EFFICIENCY = term("optical_efficiency", "optical efficiency")
_UNLESS_RATED, _UNRATED = "unless a data sheet's " + _EFFICIENCY + " is given", "without a data sheet's " + _EFFICIENCY

_Share = Annotated[float, FRACTION(above=0, at_most=1)]
_Loss = Annotated[float, HEAT_TRANSFER_COEFFICIENT(above=0, at_most=100)]


class Collector(Record):
    kind = "collector"
    listed_fields = (
        *("optical_efficiency", "linear_loss", "quadratic_loss"),
        *("tau_alpha", "loss_coefficient", "incidence_modifier"),
    )
    model_config = one_of(
        {
            "The plate's properties": "tau_alpha loss_coefficient heat_removal_factor",
            "A data sheet": "optical_efficiency linear_loss quadratic_loss rated_at",
        }
    )

    tau_alpha: _Share | None = Field(
        None, title="Transmittance-absorptance product", description="At normal incidence."
    )
    loss_coefficient: _Loss | None = Field(None, description="From the plate to the air.")
    incidence_modifier: Fraction = Field(
        description="b₀ in 1 − b₀(1/cos θ − 1). If a data sheet gives K at 50°, it is 1.8·(1 − K)."
    )
    heat_removal_factor: _Share | None = Field(None, description="By default that of a usual fin-and-tube plate.")
    optical_efficiency: _Share | None = Field(
        None, description="A data sheet's η₀ or FR(τα). With the next three, in place of the plate's properties."
    )
    linear_loss: _Loss | None = Field(None, title="Linear loss coefficient", description="A data sheet's a₁ or FR·UL.")
    quadratic_loss: Annotated[float, _CURVATURE(at_least=0, at_most=1)] | None = Field(
        None, title="Quadratic loss coefficient", description="A data sheet's a₂, if it has one."
    )
    rated_at: Literal["mean", "inlet"] | None = Field(
        None,
        description="The fluid temperature of the data sheet's curve: mean for η₀ and a₁, inlet for FR(τα).",
        json_schema_extra=choices({"mean": "Mean fluid temperature", "inlet": "Inlet temperature"}),
    )

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if self.optical_efficiency is None and self.linear_loss is None:
            self.require("tau_alpha", "loss_coefficient", because=_UNLESS_RATED)
            self.forbid("quadratic_loss", "rated_at", because=_UNRATED)
        else:
            self.forbid("tau_alpha", "loss_coefficient", "heat_removal_factor", because="beside a data sheet's curve")
            self.require("optical_efficiency", "linear_loss", "rated_at", because="for a data sheet's curve")
        return self

    def doubts(self) -> Iterator[Problem]:
        if (given := self.incidence_modifier) > HIGHEST_USUAL_MODIFIER:
            message = f"{given:g} is unlikely for b₀, which is mostly 0.05 to 0.3. Is it the data sheet's K at 50°?"
            yield Problem("incidence_modifier", f"{message} Then b₀ is 1.8·(1 − K) = {1.8 * (1 - given):.3g}.")
