"""Inputs that change from hour to hour, and their values as arrays.

Item 0 holds from midnight to 01:00, standard time, and 1 January is a Monday. An hour that is off is NaN.
"""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, Discriminator, Field, model_validator

from calculators.errors import InputError
from calculators.form_hints import ways
from calculators.inputs import BY_SHAPE, COMPOUND, PLAIN, Inputs, choices
from calculators.messages import say
from calculators.physics.constants import HOURS_IN_YEAR
from calculators.quantities import AIR_CHANGES, AIR_FLOW, POWER, TEMPERATURE, Fraction
from calculators.room.occupancy import PATTERNS, Use

_DAYS = HOURS_IN_YEAR // 24
_IS_WEEKEND = np.arange(_DAYS) % 7 >= 5

Power = Annotated[float, POWER(at_least=-1e9, at_most=1e9)]
Flow = Annotated[float, AIR_FLOW(at_least=0, at_most=1e4)]
AirChanges = Annotated[float, AIR_CHANGES(at_least=0, at_most=1000)]
SetPoint = Annotated[float, TEMPERATURE(at_least=-50, at_most=100)]

T = TypeVar("T")


def _of_length(*lengths: int) -> AfterValidator:
    def check(values: list[Any]) -> list[Any]:
        if len(values) not in lengths:
            year = ", or {year:,} for the year" * (HOURS_IN_YEAR in lengths)
            text = f"A schedule has 24 values, one for each hour of the day{year}, not {{count:,}}."
            raise InputError(say(text, year=HOURS_IN_YEAR, count=len(values)))
        return values

    return AfterValidator(check)


_Day = Annotated[Annotated[T, PLAIN] | Annotated[list[T], _of_length(24), COMPOUND], BY_SHAPE]
_Hours = Annotated[list[T], _of_length(24, HOURS_IN_YEAR)]
_BY_FIELDS = Discriminator(lambda value: COMPOUND.tag if isinstance(value, Mapping | BaseModel) else PLAIN.tag)


class Week(Inputs, Generic[T]):
    """A weekday and a day of the weekend, or a usual pattern of use."""

    may_be_off: ClassVar[bool] = False
    follows_the_share: ClassVar[bool] = True
    """With a pattern, the value rises with the share of the people present. Otherwise one person is enough."""
    usual_peak: ClassVar[float | None] = None

    weekday: _Day[T] | None = Field(None, description="Monday to Friday: one value, or 24 from midnight.")
    weekend: _Day[T] | None = None
    pattern: Use | None = Field(
        None, title="Pattern", json_schema_extra=choices({code: p.label for code, p in PATTERNS.items()})
    )
    in_use: T | None = Field(None, description="While anybody is there.")
    otherwise: T | None = Field(None, description="With nobody there. By default none, or off.")

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = {name for name, value in vars(self).items() if value is not None}
        if self.pattern:
            if extra := sorted(given & {"weekday", "weekend"}):
                raise InputError("This has no meaning beside a pattern of use.", extra[0])
            if self.in_use is None and self.usual_peak is None:
                raise InputError("This is required with a pattern of use.", "in_use")
        elif given & {"in_use", "otherwise"}:
            raise InputError("This is required.", "pattern")
        elif not given:
            raise InputError(self.worded("Give either {weekday} and {weekend}, or a {pattern}."))
        elif not self.may_be_off and (missing := sorted({"weekday", "weekend"} - given)):
            raise InputError("This is required. Give 0 for none.", missing[0])
        return self

    def days(self) -> tuple[np.ndarray, np.ndarray]:
        """The 24 values of a weekday, and those of a day of the weekend."""
        if not self.pattern:
            return _spread(self.weekday, 24), _spread(self.weekend, 24)
        pattern = PATTERNS[self.pattern]
        shares = np.array([pattern.weekday, pattern.weekend])
        high = _spread(self.usual_peak if self.in_use is None else self.in_use, 24)
        low = _spread(self.otherwise if self.otherwise is not None or self.may_be_off else 0.0, 24)
        weekday, weekend = low + shares * (high - low) if self.follows_the_share else np.where(shares > 0, high, low)
        return weekday, weekend


class PowerWeek(Week[Power]):
    in_use: Power | None = Field(None, title="With everybody", description="The pattern gives each hour its share.")
    otherwise: Power | None = Field(None, title="With nobody", description="By default none.")


class FlowWeek(Week[Flow]):
    follows_the_share = False


class AirChangeWeek(Week[AirChanges]):
    follows_the_share = False


class SetPointWeek(Week[SetPoint | None]):
    may_be_off = True
    follows_the_share = False


_Presence = Annotated[Fraction, BeforeValidator(lambda given: float(given) if isinstance(given, bool) else given)]


class OccupiedWeek(Week[_Presence]):
    usual_peak = 1.0


def _a_pattern_by_name(given: Any) -> Any:
    return {"pattern": given} if isinstance(given, str) and given[:1].isalpha() else given


W = TypeVar("W")
_Varying = Annotated[Annotated[_Hours[T], PLAIN] | Annotated[W, COMPOUND], _BY_FIELDS]
_Schedule = Annotated[Annotated[T, PLAIN] | Annotated[_Varying[T, W], COMPOUND], BY_SHAPE]


def _ways(pattern: str = "pattern in_use otherwise") -> Any:
    models = {"By a pattern of use": pattern, "Weekday and weekend": "weekday weekend"}
    return Field(json_schema_extra=ways("Constant", models, "Hour by hour"))


PowerSchedule = Annotated[_Schedule[Power, PowerWeek], _ways()]
FlowSchedule = Annotated[_Schedule[Flow, FlowWeek], _ways()]
AirChangeSchedule = Annotated[_Schedule[AirChanges, AirChangeWeek], _ways()]
SetPointSchedule = Annotated[_Schedule[SetPoint | None, SetPointWeek], _ways()]
OccupiedSchedule = Annotated[_Schedule[_Presence, OccupiedWeek], BeforeValidator(_a_pattern_by_name), _ways("pattern")]

Schedule = float | list[float] | list[float | None] | Week[Any] | None


def year(schedule: Schedule) -> np.ndarray:
    """A value for each of the 8,760 hours."""
    if isinstance(schedule, Week):
        weekday, weekend = schedule.days()
        return np.where(_IS_WEEKEND[:, None], weekend, weekday).ravel()
    return _spread(schedule, HOURS_IN_YEAR)


def weekday(schedule: Schedule, day: int = 0) -> np.ndarray:
    """The 24 values of a working day. Of a whole year's list, those of the last weekday up to `day`, counted from 0."""
    if isinstance(schedule, Week):
        return schedule.days()[0]
    if isinstance(schedule, list) and len(schedule) == HOURS_IN_YEAR:
        start = 24 * (day - max(0, day % 7 - 4))
        return _spread(schedule[start : start + 24], 24)
    return _spread(schedule, 24)


def is_ever_on(schedule: Schedule) -> bool:
    return not np.isnan(schedule.days() if isinstance(schedule, Week) else np.array(schedule, dtype=float)).all()


def _spread(values: Any, hours: int) -> np.ndarray:
    given = np.array(values, dtype=float, ndmin=1)  # None becomes NaN
    return np.tile(given, hours // len(given))
