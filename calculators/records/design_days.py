"""The extreme days for which a site's heating and cooling plant is sized."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from calculators.errors import InputError
from calculators.form_hints import rows
from calculators.inputs import Inputs
from calculators.quantities import MONTH, NUMBER, SPEED, TEMPERATURE, TEMPERATURE_DIFFERENCE
from calculators.records.base import Record

AIR_TEMPERATURE_RANGE = (-100.0, 70.0)
HIGHEST_WIND_SPEED = 100.0
MOST_COOLING_DAYS = 24

_FROM_THE_CLIMATE = "By default from the climate's hours."

_AirTemperature = Annotated[float, TEMPERATURE(at_least=AIR_TEMPERATURE_RANGE[0], at_most=AIR_TEMPERATURE_RANGE[1])]


class _Day(Inputs):
    month: Annotated[int, MONTH(at_least=1, at_most=12)] | None = Field(None, description=_FROM_THE_CLIMATE)
    temperature: _AirTemperature | None = Field(None, description=_FROM_THE_CLIMATE)
    wind_speed: Annotated[float, SPEED(at_least=0, at_most=HIGHEST_WIND_SPEED)] | None = Field(
        None, description=f"At the weather station. {_FROM_THE_CLIMATE}"
    )


class HeatingDay(_Day):
    """Steady, without sun or gains."""


class CoolingDay(_Day):
    """The 21st of its month, under a clear sky."""

    temperature: _AirTemperature | None = Field(None, description=f"The day's highest. {_FROM_THE_CLIMATE}")
    daily_range: Annotated[float, TEMPERATURE_DIFFERENCE(at_least=0, at_most=50)] | None = Field(
        None, description=f"The day's highest temperature less its lowest. {_FROM_THE_CLIMATE}"
    )
    beam_depth: Annotated[float, NUMBER(above=0, at_most=2)] | None = Field(
        None, description="ASHRAE's optical depth τb. Without the two depths, the month's sunniest day is used."
    )
    diffuse_depth: Annotated[float, NUMBER(above=0, at_most=4)] | None = Field(
        None, description="ASHRAE's optical depth τd."
    )

    @model_validator(mode="after")
    def _has_both_depths_or_neither(self) -> Self:
        if (self.beam_depth is None) != (self.diffuse_depth is None):
            raise InputError(self.worded("Give both {beam_depth} and {diffuse_depth}, or neither."))
        return self


def _as_a_list(days: Any) -> Any:
    if isinstance(days, Mapping | CoolingDay):
        return [days]
    return None if isinstance(days, list) and not days else days


class DesignDays(Record):
    """A side that is missing is left to the calculator, which takes it from the climate."""

    kind = "design-days"
    kind_label = "set of design days"
    kind_plural = "design days"
    listed_fields = ("heating", "cooling")

    heating: HeatingDay | None = Field(None, title="Heating day")
    cooling: Annotated[
        Annotated[list[CoolingDay], Field(max_length=MOST_COOLING_DAYS)] | None, BeforeValidator(_as_a_list)
    ] = Field(
        None,
        title="Cooling days",
        description="One or several. Behind windows that face the equator, the load may peak in autumn or winter.",
        json_schema_extra=rows(
            "month", "temperature", "daily_range", "wind_speed", "beam_depth", "diffuse_depth", noun="cooling day"
        ),
    )
