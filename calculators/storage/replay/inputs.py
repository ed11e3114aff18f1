"""The inputs of `store-replay`, and what can be refused without calculating."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.form_hints import Cell, only_when, rows
from calculators.inputs import ADVANCED, BY_SHAPE, COMPOUND, PLAIN, Inputs, Text, choices, one_of
from calculators.messages import say
from calculators.quantities import COUNT, POWER, TEMPERATURE, TIME, WATER_FLOW
from calculators.records import Material
from calculators.storage.examples import LIMESTONE
from calculators.storage.ground_input import ground_problems
from calculators.storage.layered_store import LAYERED_SHAPES, Height, LayeredStore, Ports

MOST_STEPS = 1_000_000
MOST_CIRCUITS = 6
MOST_SENSORS = 100
LONGEST_NAME = 120
SHORTEST_STEP, LONGEST_STEP = 600.0, 86_400.0
AIR_RANGE, WATER_RANGE = (-100.0, 100.0), (-50.0, 200.0)

_MOST_SENSOR_VALUES = 10_000_000  # which a result can hold within a worker's memory
_STEPS = Field(min_length=1, max_length=MOST_STEPS)
_NEVER_OFFERED = only_when(shape=())
_FROM_THE_START = only_when(start="initial")

_Air = Annotated[float, TEMPERATURE(at_least=AIR_RANGE[0], at_most=AIR_RANGE[1])]
_Water = Annotated[float, TEMPERATURE(at_least=WATER_RANGE[0], at_most=WATER_RANGE[1])]
_Flow = Annotated[float, WATER_FLOW(at_least=0, at_most=1e6)]
_Power = Annotated[float, POWER(at_least=-1e12, at_most=1e12)]
_Temperatures = Annotated[Annotated[_Water, PLAIN] | Annotated[list[_Water], _STEPS, COMPOUND], BY_SHAPE]
_Readings = Annotated[Annotated[_Water, PLAIN] | Annotated[list[_Water | None], _STEPS, COMPOUND], BY_SHAPE]
_Flows = Annotated[Annotated[_Flow, PLAIN] | Annotated[list[_Flow], _STEPS, COMPOUND], BY_SHAPE]
_Powers = Annotated[Annotated[_Power, PLAIN] | Annotated[list[_Power], _STEPS, COMPOUND], BY_SHAPE]
_Name = Annotated[Text, Field(max_length=LONGEST_NAME)]


class ReplayStore(LayeredStore):
    """It takes a store of `storage` as it is, but has no use for its limit and its ports."""

    shape: Literal["pit", "tank"] = Field(
        description="A pit has sloping walls. A tank is round and upright.", json_schema_extra=choices(LAYERED_SHAPES)
    )
    max_temperature: Annotated[float, TEMPERATURE(above=0, at_most=300)] | None = Field(
        None, title="Highest store temperature", description="Not used here.", json_schema_extra=_NEVER_OFFERED
    )
    ports: Ports | None = Field(None, description="Not used here.", json_schema_extra=_NEVER_OFFERED)


class Circuit(Inputs):
    model_config = one_of({"Circuit with a flow": "flow", "Circuit with a power": "power max_flow"}, "Kind")

    name: _Name = ""
    inlet_height: Height = Field(description="Where its water enters the store, above the floor.")
    outlet_height: Height = Field(description="Where as much water leaves it.")
    inlet_temperature: _Temperatures = Field(description="One value, or one for each step.")
    flow: _Flows | None = Field(None, description="One value, or one for each step.")
    power: _Powers | None = Field(
        None, description="Positive into the store, and negative out of it. The flow is whatever carries this."
    )
    max_flow: _Flows | None = Field(None, title="Greatest flow", description="By default one store volume a day.")

    @model_validator(mode="after")
    def _moves_water(self) -> Self:
        problems = []
        if self.inlet_height == self.outlet_height:
            message = self.worded("Must differ from {inlet_height}, or the water would pass the store by.")
            problems.append(Problem("outlet_height", message))
        if self.flow is None and self.power is None:
            problems.append(Problem("flow", self.worded("Give either {flow} or {power}.")))
        elif self.flow is not None and self.power is not None:
            problems.append(Problem("power", self.worded("Give either {flow} or {power}, not both.")))
        elif self.flow is not None and self.max_flow is not None:
            problems.append(Problem("max_flow", self.worded("This has a meaning only with {power}.")))
        if problems:
            raise InputError.of(problems)
        return self


class Sensor(Inputs):
    name: _Name = ""
    height: Height = Field(description="Above the floor.")
    measured: _Readings | None = Field(None, description="One value for each step. Some may be missing.")


class Point(Inputs):
    height: Height = Field(description="Above the floor.")
    temperature: _Water


_Start = Annotated[
    Annotated[_Water, PLAIN] | Annotated[list[Point], Field(min_length=1, max_length=1000), COMPOUND], BY_SHAPE
]


class ReplayInputs(Inputs):
    store: ReplayStore = Field(description="A pit or a tank in the ground.")
    ground: Material = Field(Material.parse(LIMESTONE), description="The soil or rock around the store.")
    time_step: Annotated[float, TIME(at_least=SHORTEST_STEP, at_most=LONGEST_STEP)] = Field(
        3600.0, description="From 10 min to 1 day. Each value of a series holds for a whole step."
    )
    air_temperature: Annotated[list[_Air], _STEPS] = Field(description="One for each step. It sets their number.")
    circuits: Annotated[list[Circuit], Field(max_length=MOST_CIRCUITS)] = Field(
        [],
        description="Each brings water in at one height and takes it out at another. Its arrow opens its series.",
        json_schema_extra=rows("name", "inlet_height", "outlet_height"),
    )
    sensors: Annotated[list[Sensor], Field(max_length=MOST_SENSORS)] = Field(
        [],
        description="Heights at which to report the temperature, and to compare it with a measured one.",
        json_schema_extra=rows(
            "name", "height", Cell(heading="Error", result="error"), Cell(heading="Bias", result="bias")
        ),
    )
    start: Literal["initial", "periodic"] = Field(
        "initial",
        description="Periodic: the series has repeated for ever.",
        json_schema_extra=choices({"initial": "From given temperatures", "periodic": "Periodic"}),
    )
    initial_temperature: _Start | None = Field(
        None,
        description="Of the water, and linear between heights. By default that of the deep ground.",
        json_schema_extra=_FROM_THE_START | rows("height", "temperature", noun="Point", to_begin=2),
    )
    preheating_time: Annotated[float, TIME(at_least=0, at_most=1e11)] = Field(
        0.0,
        description="How long the water has already warmed the ground at those temperatures, such as 365 days.",
        json_schema_extra=_FROM_THE_START,
    )
    repeats: Annotated[int, COUNT(at_least=1, at_most=MOST_STEPS)] = Field(
        1,
        description="Run the series so many times, and report the last.",
        json_schema_extra=ADVANCED | _FROM_THE_START,
    )
    deep_ground_temperature: Annotated[float, TEMPERATURE(at_least=-50, at_most=100)] | None = Field(
        None,
        description="Of the undisturbed ground. By default the mean of the air, which suits only whole years.",
        json_schema_extra=ADVANCED,
    )

    @property
    def steps(self) -> int:
        return len(self.air_temperature)

    @property
    def duration(self) -> float:
        return self.steps * self.time_step

    def circuit_name(self, index: int) -> str:
        return self.circuits[index].name or f"Circuit {index + 1}"

    def unused(self) -> set[str]:
        return {"preheating_time", "repeats"} if self.start == "periodic" else set()

    @model_validator(mode="after")
    def _can_be_replayed(self) -> Self:
        heights = {
            f"{name}.{index}.{field}": value
            for name, index, field, value in self._cells("circuits", "sensors", "initial_temperature")
            if field.endswith("height")
        }
        problems = [
            *ground_problems(self.ground),
            *self.store.heights_outside(heights),
            *self._series_problems(),
            *self._start_problems(),
        ]
        if problems:
            raise InputError.of(problems)
        return self

    def _cells(self, *names: str) -> Iterator[tuple[str, int, str, Any]]:
        """Each field of each row of these lists."""
        for name in names:
            if isinstance(items := getattr(self, name), list):
                yield from ((name, index, field, value) for index, item in enumerate(items) for field, value in item)

    def _series_problems(self) -> Iterator[Problem]:
        yield from self._length_problems()
        if self.steps * self.repeats > MOST_STEPS:
            message = say(
                "That makes {total:,} steps in all, and a million is the most. Use at most {most:,} repeats.",
                total=self.steps * self.repeats,
                most=MOST_STEPS // self.steps,
            )
            yield Problem("repeats", message)
        if self.steps * len(self.sensors) > _MOST_SENSOR_VALUES:
            message = say("A series this long can have at most {most} sensors.", most=_MOST_SENSOR_VALUES // self.steps)
            yield Problem("sensors", message)

    def _length_problems(self) -> Iterator[Problem]:
        lengths = {
            f"{name}.{index}.{field}": len(series)
            for name, index, field, series in self._cells("circuits", "sensors")
            if isinstance(series, list)
        }
        wrong = {path: count for path, count in lengths.items() if count != self.steps}
        if len(wrong) == len(lengths) > 1 and len(agreed := set(wrong.values())) == 1:
            message = say(
                "This list has a length of {steps:,}, but all the other lists have {count:,}. Give one value for each "
                "step.",
                steps=self.steps,
                count=agreed.pop(),
            )
            yield Problem("air_temperature", message)
            return
        for path, count in wrong.items():
            message = self.worded(
                "This list has a length of {count:,}, but {air_temperature} has {steps:,}. Give one value for each "
                "step, or a single number.",
                count=count,
                steps=self.steps,
            )
            yield Problem(path, message)

    def _start_problems(self) -> Iterator[Problem]:
        if self.start == "periodic":
            for name in ("repeats", "preheating_time"):
                if getattr(self, name) != type(self).model_fields[name].default:
                    message = "This has no meaning when {start} is {start:periodic}: the series has repeated for ever."
                    yield Problem(name, self.worded(message))
        if isinstance(points := self.initial_temperature, list):
            for (_, first), (index, second) in pairwise(sorted(enumerate(points), key=lambda each: each[1].height)):
                if first.height == second.height:
                    message = "This height is listed twice. For a sharp front, set the two slightly apart."
                    yield Problem(f"initial_temperature.{index}.height", message)
