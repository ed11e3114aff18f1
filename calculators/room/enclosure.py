"""The inputs that the room and its unheated neighbours have in common."""

from typing import Annotated

from pydantic import Field

from calculators.form_hints import rows
from calculators.inputs import ADVANCED, Inputs
from calculators.quantities import VOLUME
from calculators.room.openings import Door, Window
from calculators.room.schedules import AirChangeSchedule
from calculators.room.surfaces import Box, InternalMass, Label, SpaceBox, Surface

MOST_SURFACES = 200
MOST_OPENINGS = 500


class Enclosure(Inputs):
    box: Box | SpaceBox | None = None
    surfaces: list[Surface] = Field(
        [],
        description="In place of a box, or beside it.",
        json_schema_extra=ADVANCED | rows("name", "area", "tilt", "azimuth"),
    )
    volume: Annotated[float, VOLUME(above=0, at_least=1e-3, at_most=1e9)] | None = Field(
        None, description="Of the air. By default the box's.", json_schema_extra=ADVANCED
    )
    windows: list[Window] = Field(
        [], max_length=MOST_OPENINGS, json_schema_extra=rows("glazing", "surface", "width", "height")
    )
    doors: list[Door] = Field(
        [], max_length=MOST_OPENINGS, json_schema_extra=ADVANCED | rows("construction", "surface", "width", "height")
    )
    internal_mass: list[InternalMass] = Field(
        [], max_length=MOST_SURFACES, json_schema_extra=ADVANCED | rows("construction", "area", noun="Partition")
    )
    infiltration: AirChangeSchedule = Field(0.0, description="Outdoor air through leaks.")


class _Named(Inputs):
    name: Label


class Space(Enclosure, _Named):
    """An unheated neighbour, such as a sunspace or an attic."""

    box: SpaceBox | None = None
