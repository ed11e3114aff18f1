"""The inputs that the room and its unheated neighbours have in common."""

from typing import Annotated

from pydantic import Field

from calculators.form_hints import rows
from calculators.inputs import ADVANCED, Inputs, one_of
from calculators.quantities import VOLUME
from calculators.room.openings import Door, Window
from calculators.room.schedules import AirChangeSchedule
from calculators.room.surfaces import Box, InternalMass, Label, SpaceBox, Surface

MOST_SURFACES = 200
MOST_OPENINGS = 500


class Enclosure(Inputs):
    model_config = one_of({"Box": "box surfaces", "List of surfaces": "surfaces volume"}, "Shape")

    box: Box | SpaceBox | None = None
    surfaces: list[Surface] = Field(
        [],
        description="In place of a box, or beside it.",
        json_schema_extra=rows("name", "area", "tilt", "azimuth"),
    )
    volume: Annotated[float, VOLUME(above=0, at_least=1e-3, at_most=1e9)] | None = Field(
        None, description="Of the air."
    )
    windows: list[Window] = Field(
        [], max_length=MOST_OPENINGS, json_schema_extra=rows("surface", "width", "height", "glazing")
    )
    doors: list[Door] = Field(
        [], max_length=MOST_OPENINGS, json_schema_extra=ADVANCED | rows("surface", "width", "height", "construction")
    )
    internal_mass: list[InternalMass] = Field(
        [], max_length=MOST_SURFACES, json_schema_extra=ADVANCED | rows("construction", "area", noun="Internal mass")
    )
    infiltration: AirChangeSchedule = Field(0.0, description="Outdoor air through leaks.")


class _Named(Inputs):
    name: Label


class Space(Enclosure, _Named):
    """An unheated neighbour, such as a sunspace or an attic."""

    box: SpaceBox | None = None
