"""The store as the user describes it, and the geometry that follows."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.errors import InputError, Problem
from calculators.form_hints import only_when
from calculators.inputs import ADVANCED, choices
from calculators.messages import bare, say
from calculators.physics.ground.geometry import Geometry
from calculators.quantities import ANGLE, HEAT_TRANSFER_COEFFICIENT, LENGTH, NUMBER, TEMPERATURE, VOLUME, out_of_bounds
from calculators.storage.layered_store import LAYERED_SHAPES, ONLY_FOR_LAYERS, LayeredStore

COVER_RANGE = (0.01, 0.3)
"""Depth over radius. The loss has no limit as the cover vanishes, and at 0.3 its neglected mass is worth 1 K."""

_THESIS_POLAR_ANGLE = 85.0
_WATER_FILM = 500.0  # W/(m²·K), under the lid
_ROUNDING = 1e-9  # so that a cover of exactly the limit passes
_RADIUS_RANGE = (0.5, 500.0)  # m, of a sphere or a hemisphere
_LEAST_WALL_U_VALUE = 0.01
_HALVINGS = 60
_ONLY_FOR_HEMISPHERE = ("cover_depth", "polar_angle", "biot")
_OF_A_HEMISPHERE = only_when(shape="hemisphere")


class Store(LayeredStore):
    shape: Literal["pit", "tank", "sphere", "hemisphere"] = Field(
        "sphere",
        description="Pits and tanks hold their water in layers, as real stores do. In the other two it is fully mixed: "
        "a sphere lies deep in the ground, and a hemisphere has its flat top at the surface.",
        json_schema_extra=choices(LAYERED_SHAPES | {"sphere": "Sphere", "hemisphere": "Hemisphere"}),
    )
    radius: Annotated[float, LENGTH(at_least=_RADIUS_RANGE[0], at_most=_RADIUS_RANGE[1])] | None = Field(
        None, description="Of the one store that all houses share. For a round pit, of its lid."
    )
    cover_depth: Annotated[float, LENGTH(above=0)] | None = Field(
        None,
        description="Soil above a hemisphere, from 1 % to 30 % of its radius. Without it the ground's surface "
        "counts as perfectly insulated.",
        json_schema_extra=_OF_A_HEMISPHERE,
    )
    lid_u_value: Annotated[float, HEAT_TRANSFER_COEFFICIENT(at_least=0, at_most=_WATER_FILM)] | None = Field(
        None,
        title="U-value of the lid",
        description="From water to air, with any soil on top. A pit or a tank needs it: typically 0.15 to 0.3 "
        "W/(m²·K), which is 0.026 to 0.053 Btu/(h·ft²·°F). A hemisphere's is by default that of its cover.",
        json_schema_extra=only_when(shape=("hemisphere", *LAYERED_SHAPES)),
    )
    max_temperature: Annotated[float, TEMPERATURE(above=0, at_most=300)] | None = Field(
        None,
        title="Highest store temperature",
        description="Solar heat that would warm it further is dumped. For pits and tanks, by default 90 °C (194 °F).",
    )
    polar_angle: Annotated[float, ANGLE(at_least=30, at_most=180)] | None = Field(
        None,
        description="From straight down to a hemisphere's rim, in place of a cover depth. By default 85°.",
        json_schema_extra=ADVANCED | _OF_A_HEMISPHERE,
    )
    biot: Annotated[float, NUMBER(at_least=0, at_most=1 / COVER_RANGE[0])] | None = Field(
        None,
        title="Biot number",
        description="Of the ground's surface, in place of a cover depth. By default 0: perfect insulation.",
        json_schema_extra=ADVANCED | _OF_A_HEMISPHERE,
    )

    @property
    def size_field(self) -> str:
        return next((name for name in ("radius", "top_length") if getattr(self, name) is not None), "volume")

    @property
    def mixed_radius(self) -> float:
        """Of a sphere or a hemisphere, however its size is given."""
        if self.radius is not None:
            return self.radius
        assert self.volume
        low = self.cover_depth or 0.0
        high = low + 2 * self.volume ** (1 / 3)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_small = Geometry(middle, self._rim(middle)).volume < self.volume
            low, high = (middle, high) if is_small else (low, middle)
        return high

    def geometry(self, conductivity: float) -> Geometry:
        """Of a sphere or a hemisphere. `conductivity` is that of the ground, which also forms the cover."""
        radius, biot, lid = self.mixed_radius, self.biot or 0.0, 0.0
        if self.cover_depth is not None:
            biot, lid = (
                1 / math.asin(self.cover_depth / radius),
                1 / (1 / _WATER_FILM + self.cover_depth / conductivity),
            )
        lid = lid if self.lid_u_value is None else self.lid_u_value
        return Geometry(radius, self._rim(radius), biot, lid, self.wall_u_value)

    def _rim(self, radius: float) -> float:
        if self.cover_depth is not None:
            return 90 - math.degrees(math.asin(self.cover_depth / radius))
        return 180.0 if self.shape == "sphere" else self.polar_angle or _THESIS_POLAR_ANGLE

    @model_validator(mode="after")
    def _is_a_shape_that_the_model_covers(self) -> Self:
        problems = list(self._fields_of_other_shapes())
        if not self.layered:
            problems = problems or list(self._size_problems()) or list(self._wall_and_cover_problems())
        if problems:
            raise InputError.of(problems)
        return self

    def _fields_of_other_shapes(self) -> Iterator[Problem]:
        if self.layered:
            for name in self._given(*_ONLY_FOR_HEMISPHERE):
                yield Problem(name, f"This belongs to a hemisphere. A {self.shape}'s lid is level with the ground.")
            return
        for name in self._given(*ONLY_FOR_LAYERS):
            yield Problem(name, f"This belongs to pits and tanks, not to a {self.shape}.")
        for name in self._given(*_ONLY_FOR_HEMISPHERE, "lid_u_value") if self.shape == "sphere" else ():
            yield Problem(name, "This has no meaning for a sphere in deep ground.")

    def _size_problems(self) -> Iterator[Problem]:
        if self.radius is None and self.volume is None:
            yield Problem("radius", self.worded("This is required, unless {volume} gives the size."))
        elif self.radius is not None and self.volume is not None:
            yield Problem("volume", self.worded("The size is also given by {radius}. Give one or the other."))
        elif self.volume and not _RADIUS_RANGE[0] <= self.mixed_radius <= _RADIUS_RANGE[1]:
            message = say(
                "{volume} gives a radius of {radius:.4g}, but the method holds from {least} to {most}.",
                volume=(self.volume, VOLUME),
                radius=(self.mixed_radius, LENGTH),
                least=bare(_RADIUS_RANGE[0], LENGTH),
                most=(_RADIUS_RANGE[1], LENGTH),
            )
            yield Problem("volume", message)

    def _wall_and_cover_problems(self) -> Iterator[Problem]:
        if self.wall_u_value is not None and self.wall_u_value < _LEAST_WALL_U_VALUE:
            message = out_of_bounds(HEAT_TRANSFER_COEFFICIENT, "at least", _LEAST_WALL_U_VALUE, self.wall_u_value)
            yield Problem("wall_u_value", message)
        if self.cover_depth is None:
            if self.biot and (self.polar_angle or 0) >= 90:
                message = self.worded("Must be below 90° if {biot} is above 0, to leave room for the cover.")
                yield Problem("polar_angle", message)
            return
        least, most = (share * self.mixed_radius for share in COVER_RANGE)
        if both := self._given("polar_angle", "biot"):
            yield Problem(both[0], self.worded("This follows from {cover_depth}. Give one or the other."))
        elif not least - _ROUNDING <= self.cover_depth <= most + _ROUNDING:
            advice = " Treat a store that lies much deeper as a sphere." if self.cover_depth > most else ""
            message = say(
                "The method holds for a cover of 1 % to 30 % of the radius, here {least} to {most:.4g}, not {given}.",
                least=bare(least, LENGTH, ".4g"),
                most=(most, LENGTH),
                given=(self.cover_depth, LENGTH),
            )
            yield Problem("cover_depth", message + advice)
