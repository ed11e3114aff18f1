"""The heat pump as the user describes it."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.errors import InputError
from calculators.form_hints import only_when, required_when
from calculators.inputs import ADVANCED, Inputs, choices
from calculators.physics.plant.heat_pump import Machine, RatingTable, ShareOfCarnot, Yumrutas1998
from calculators.quantities import ABSOLUTE_ZERO, FRACTION, NUMBER, POWER, TEMPERATURE
from calculators.storage.network import WITH_LAYERS

OUTLET_TEMPERATURE = 10.0
OF_THE_PLANT = ("capacity", "outlet_temperature")
"""The fields that spheres and hemispheres refuse."""

_PARAMETER = {"yumrutas-1998": "factor", "carnot": "efficiency", "table": "points"}


class RatingPoint(Inputs):
    """One line of a data sheet, such as B0/W35."""

    source_temperature: Annotated[float, TEMPERATURE(at_least=-50, at_most=100)]
    supply_temperature: Annotated[float, TEMPERATURE(at_least=10, at_most=150)]
    cop: Annotated[float, NUMBER(at_least=1, at_most=50)] = Field(title="COP")

    @model_validator(mode="after")
    def _obeys_the_second_law(self) -> Self:
        lift = self.supply_temperature - self.source_temperature
        if lift <= 0:
            raise InputError(self.worded("Must be above {source_temperature}."), "supply_temperature")
        if self.cop > (ideal := (self.supply_temperature - ABSOLUTE_ZERO) / lift):
            raise InputError(f"No heat pump exceeds {ideal:.3g} between these temperatures.", "cop")
        return self


class HeatPump(Inputs):
    model: Literal["yumrutas-1998", "carnot", "table"] = Field(
        "yumrutas-1998",
        description="The thesis's fit to one machine, a share of Carnot's COP, or a data sheet.",
        json_schema_extra=choices(
            {"yumrutas-1998": "Yumrutaş's fit (1998)", "carnot": "A share of Carnot's COP", "table": "A data sheet"}
        ),
    )
    factor: Annotated[float, NUMBER(above=0, at_most=3)] | None = Field(
        None,
        title="Factor on the COP",
        description="Multiplies the COP of Yumrutaş's fit. By default 1.",
        json_schema_extra=only_when(model="yumrutas-1998"),
    )
    efficiency: Annotated[float, FRACTION(above=0, at_most=1)] | None = Field(
        None,
        title="Share of Carnot's COP",
        description="Usually 0.3 to 0.5.",
        json_schema_extra=required_when(model="carnot"),
    )
    points: Annotated[list[RatingPoint], Field(min_length=2, max_length=200)] | None = Field(
        None,
        title="Rating points",
        description="The data sheet's COPs, in any order.",
        json_schema_extra=required_when(model="table"),
    )
    capacity: Annotated[float, POWER(at_least=0, at_most=1e12)] | None = Field(
        None,
        description="Of heat, for the whole plant. By default it has no limit. With 0 there is no heat pump.",
        json_schema_extra=WITH_LAYERS,
    )
    outlet_temperature: Annotated[float, TEMPERATURE(at_least=0, at_most=100)] | None = Field(
        None,
        title="Cools the store's water to",
        description="By default 10 °C (50 °F). The COP is that from this temperature to the supply.",
        json_schema_extra=ADVANCED | WITH_LAYERS,
    )

    @model_validator(mode="after")
    def _has_what_its_model_needs(self) -> Self:
        for model, name in _PARAMETER.items():
            if model != self.model and getattr(self, name) is not None:
                own, chosen = self.choice_term("model", model), self.choice_term("model", self.model)
                raise InputError("This belongs to the model " + own + ", not to " + chosen + ".", name)
            if model == self.model and name != "factor" and getattr(self, name) is None:
                raise InputError("This is required for the model " + self.choice_term("model", model) + ".", name)
        ranked = sorted(enumerate(self.points or ()), key=lambda item: _rank(item[1]))
        for (_, colder), (index, point) in pairwise(ranked):
            if _rank(point) == _rank(colder):
                raise InputError("Another point has the same two temperatures.", f"points.{index}")
            if point.supply_temperature == colder.supply_temperature and point.cop < colder.cop:
                message = f"Must not be less than the {colder.cop:g} for the same supply from a colder source."
                raise InputError(message, f"points.{index}.cop")
        return self

    def machine(self) -> Machine:
        if self.efficiency is not None:
            return ShareOfCarnot(self.efficiency)
        if self.points:
            return RatingTable((*_rank(point), point.cop) for point in self.points)
        return Yumrutas1998(self.factor or 1)


def _rank(point: RatingPoint) -> tuple[float, float]:
    return point.supply_temperature, point.source_temperature
