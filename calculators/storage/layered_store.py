"""A pit or a tank as the user describes it, for `storage` and for `store-replay`."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.form_hints import only_when, required_when
from calculators.inputs import ADVANCED, Inputs, one_of, unlikely
from calculators.messages import say
from calculators.physics.stores.shapes import Basin, Shape
from calculators.quantities import CONDUCTIVITY, HEAT_TRANSFER_COEFFICIENT, LENGTH, NUMBER, TEMPERATURE, VOLUME

LAYERED_SHAPES = {"pit": "Pit", "tank": "Tank"}
ONLY_FOR_LAYERS = (
    *("depth", "top_length", "top_width", "slope", "bottom_length", "bottom_width"),
    *("floor_u_value", "water_conductivity", "ports"),
)
"""The fields that spheres and hemispheres lack."""
MAX_TEMPERATURE = 90.0

_SLOPE = 2.0
_BARE_LINER = 100.0  # W/(m²·K)
_WATER_CONDUCTIVITY = 2.0
_BOTTOM_PORT, _TOP_PORT = 0.03, 0.96  # of the depth
_RADIUS_RANGE = (0.1, 2000.0)  # m, of a lid that follows from a volume
_LEAST_FLOOR = 1e-3  # m
_ROUNDING = 1e-9  # so that a height typed in feet may equal the depth
_MOST_USUAL_LID = 5.0
_ONLY_FOR_PITS = ("top_length", "top_width", "slope", "bottom_length", "bottom_width")
_OF_LAYERS, _OF_A_PIT = only_when(shape=tuple(LAYERED_SHAPES)), only_when(shape="pit")

Height = Annotated[float, LENGTH(at_least=0, at_most=1000)]
"""Above the floor."""
_Side = Annotated[float, LENGTH(at_least=1, at_most=2000)]
_FloorSide = Annotated[float, LENGTH(at_least=_LEAST_FLOOR, at_most=2000)]
_ToGround = Annotated[float, HEAT_TRANSFER_COEFFICIENT(at_least=0, at_most=1e4)]


def _usually(value: float) -> dict[str, Any]:
    """For a field that is None for the shapes that refuse it. Forms still show the default."""
    return {"default": value}


class Ports(Inputs):
    bottom: Height | None = Field(None, description="Above the floor. By default 3 % of the depth.")
    middle: Height | None = Field(None, description="By default with half the volume below it.")
    top: Height | None = Field(None, description="By default 96 % of the depth.")


class LayeredStore(Inputs):
    """A subclass narrows `shape` to its choices. If it allows other shapes too, it checks their fields itself."""

    model_config = one_of(
        {"Volume": "volume", "Radius": "radius", "Length and width of a pit": "top_length top_width"}, "Size given as"
    )

    shape: str
    volume: Annotated[float, VOLUME(at_least=0.5, at_most=1e9)] | None = Field(
        None, description="Of the water. A tank is then round, and a pit square."
    )
    radius: Annotated[float, LENGTH(at_least=0.5, at_most=500)] | None = Field(
        None, description="Of a tank, or of a round pit's lid."
    )
    top_length: _Side | None = Field(None, title="Length of the lid", json_schema_extra=_OF_A_PIT)
    top_width: _Side | None = Field(None, title="Width of the lid", json_schema_extra=_OF_A_PIT)
    depth: Annotated[float, LENGTH(at_least=0.01, at_most=200)] | None = Field(
        None,
        description="Of the water. The lid is level with the ground.",
        json_schema_extra=required_when(shape=tuple(LAYERED_SHAPES)),
    )
    slope: Annotated[float, NUMBER(at_least=0, at_most=20)] | None = Field(
        None,
        description="The wall's horizontal run for each unit of depth.",
        json_schema_extra=_OF_A_PIT | _usually(_SLOPE),
    )
    lid_u_value: Annotated[float, HEAT_TRANSFER_COEFFICIENT(at_least=0, at_most=500)] | None = Field(
        None,
        title="U-value of the lid",
        description="From water to air, with any soil on top. Typically 0.15 to 0.3 W/(m²·K), which is 0.026 to "
        "0.053 Btu/(h·ft²·°F).",
        json_schema_extra=required_when(shape=tuple(LAYERED_SHAPES)),
    )
    wall_u_value: _ToGround | None = Field(
        None, title="U-value of the wall", description="From water to ground. By default that of a bare liner."
    )
    floor_u_value: _ToGround | None = Field(
        None,
        title="U-value of the floor",
        description="By default the wall's.",
        json_schema_extra=ADVANCED | _OF_LAYERS,
    )
    bottom_length: _FloorSide | None = Field(
        None,
        title="Length of the floor",
        description="With its width, in place of a slope.",
        json_schema_extra=ADVANCED | _OF_A_PIT,
    )
    bottom_width: _FloorSide | None = Field(None, title="Width of the floor", json_schema_extra=ADVANCED | _OF_A_PIT)
    water_conductivity: Annotated[float, CONDUCTIVITY(at_least=0, at_most=1e6)] | None = Field(
        None,
        description="Vertical, with the stirring by inlets. Still water has a third of the default.",
        json_schema_extra=ADVANCED | _OF_LAYERS | _usually(_WATER_CONDUCTIVITY),
    )
    max_temperature: Annotated[float, TEMPERATURE(above=0, at_most=300)] | None = Field(
        None, title="Highest store temperature", description="Solar heat that would warm it further is dumped."
    )
    ports: Ports | None = Field(
        None, title="Heights of the ports", description="Above the floor.", json_schema_extra=ADVANCED | _OF_LAYERS
    )

    @property
    def layered(self) -> bool:
        return self.shape in LAYERED_SHAPES

    def basin(self) -> Basin:
        """The physics of a pit or a tank."""
        assert self.lid_u_value is not None and self.water_conductivity is not None
        assert self.wall_u_value is not None and self.floor_u_value is not None
        return Basin(self._shape(), self.lid_u_value, self.wall_u_value, self.floor_u_value, self.water_conductivity)

    def port_heights(self) -> tuple[float, float, float]:
        """Bottom, middle and top."""
        shape, ports = self._shape(), self.ports or Ports()
        return (
            _BOTTOM_PORT * shape.depth if ports.bottom is None else ports.bottom,
            shape.height_of(shape.volume / 2) if ports.middle is None else ports.middle,
            min(_TOP_PORT * shape.depth if ports.top is None else ports.top, shape.depth),
        )

    def heights_outside(self, heights: Mapping[str, float | None]) -> Iterator[Problem]:
        """`heights` are by their fields' paths."""
        assert self.depth
        for path, height in heights.items():
            if height is not None and height > self.depth * (1 + _ROUNDING):
                message = say(
                    "{height} is above the water, which is {depth} deep. Heights count up from the floor.",
                    height=(height, LENGTH),
                    depth=(self.depth, LENGTH),
                )
                yield Problem(path, message)

    def doubts(self) -> Iterator[Problem]:
        if self.layered and self.lid_u_value and self.lid_u_value > _MOST_USUAL_LID:
            yield unlikely("lid_u_value", self.lid_u_value, HEAT_TRANSFER_COEFFICIENT)

    @model_validator(mode="after")
    def _is_a_pit_or_tank_that_can_be_built(self) -> Self:
        if not self.layered:
            return self
        if problems := [*self._missing(), *self._contradictions()]:
            raise InputError.of(problems)
        wall = _BARE_LINER if self.wall_u_value is None else self.wall_u_value
        defaults = {"wall_u_value": wall, "floor_u_value": wall, "water_conductivity": _WATER_CONDUCTIVITY}
        if self.shape == "pit" and self.bottom_length is None:
            defaults["slope"] = _SLOPE
        for name, default in defaults.items():
            if getattr(self, name) is None:
                self._derive_default(name, default)
        if problems := list(self._shape_problems()) or list(self._port_problems()):
            raise InputError.of(problems)
        return self

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]

    def _missing(self) -> Iterator[Problem]:
        for name in ("depth", "lid_u_value"):
            if not self._given(name):
                yield Problem(name, f"This is required for a {self.shape}.")
        if not self._given("volume", "radius", "top_length", "top_width"):
            ways = (
                "{volume} or {radius}"
                if self.shape == "tank"
                else "{volume}, {radius}, or {top_length} and {top_width}"
            )
            yield Problem("volume", self.worded(f"The size is required. Give {ways}."))
        for pair in (("top_length", "top_width"), ("bottom_length", "bottom_width")) if self.shape == "pit" else ():
            if len(given := self._given(*pair)) == 1:
                yield Problem(pair[pair[0] in given], self.worded(f"This is required beside {{{given[0]}}}."))

    def _contradictions(self) -> Iterator[Problem]:
        if self.shape == "tank":
            for name in self._given(*_ONLY_FOR_PITS):
                yield Problem(name, self.worded("A tank is round and upright. For this, set {shape} to {shape:pit}."))
        sides = self._given("top_length", "top_width")[:1] if self.shape == "pit" else []
        if len(sizes := sides + self._given("radius", "volume")) > 1:
            yield Problem(sizes[-1], self.worded(f"The size is also given by {{{sizes[0]}}}. Give one or the other."))
        if self.shape == "pit" and (floor := self._given("bottom_length", "bottom_width")):
            if self.slope is not None:
                yield Problem("slope", self.worded(f"This follows from {{{floor[0]}}}. Give one or the other."))
            elif self.radius is not None:
                yield Problem(floor[0], self.worded("A round pit has a round floor. Give {slope} instead."))

    def _shape(self) -> Shape:
        depth, slope = self.depth, self.slope or 0.0
        assert depth
        if self.radius:
            return Shape.round(depth, self.radius, slope)
        if self.top_length and self.top_width:
            if self.bottom_length and self.bottom_width:
                return Shape(depth, self.top_length, self.top_width, self.bottom_length, self.bottom_width)
            return Shape.rectangular(depth, self.top_length, self.top_width, slope)
        assert self.volume
        if self.shape == "tank":
            return Shape.round(depth, math.sqrt(self.volume / (math.pi * depth)))
        if self.bottom_length and self.bottom_width:
            return Shape.square_over(depth, self.volume, self.bottom_length, self.bottom_width)
        return Shape.square(depth, self.volume, slope)

    def _shape_problems(self) -> Iterator[Problem]:
        shape = self._shape()
        if self.slope and min(shape.bottom_length, shape.bottom_width) < _LEAST_FLOOR:
            greatest = min(shape.top_length, shape.top_width) / (2 * self.slope)
            if self.volume:
                greatest = (0.75 * self.volume / self.slope**2) ** (1 / 3)
            message = say(
                "With a slope of {slope:g}, the walls meet at a depth of {greatest:.4g} and leave no floor. "
                "Make the pit shallower, wider or steeper.",
                slope=self.slope,
                greatest=(greatest, LENGTH),
            )
            yield Problem("depth", message)
            return
        for name, lid in (("bottom_length", shape.top_length), ("bottom_width", shape.top_width)):
            if getattr(shape, name) > lid * (1 + _ROUNDING):
                yield Problem(
                    name, say("The floor must not be larger than the lid, {lid:.4g}.", lid=(max(lid, 0), LENGTH))
                )
        if self.volume and shape.top_width > 0 and not _RADIUS_RANGE[0] <= shape.top_width / 2 <= _RADIUS_RANGE[1]:
            message = say(
                "At this depth the lid would be {width:.3g} across. Check both.", width=(shape.top_width, LENGTH)
            )
            yield Problem("volume", message)

    def _port_problems(self) -> Iterator[Problem]:
        if self.ports is None:
            return
        if outside := list(self.heights_outside({f"ports.{name}": height for name, height in self.ports})):
            yield from outside
            return
        bottom, middle, top = self.port_heights()
        if not bottom < middle < top:
            message = say(
                "They must rise from bottom to middle to top, but are at {bottom:.3g}, {middle:.3g} and {top:.3g}.",
                bottom=(bottom, LENGTH),
                middle=(middle, LENGTH),
                top=(top, LENGTH),
            )
            yield Problem("ports", message)
