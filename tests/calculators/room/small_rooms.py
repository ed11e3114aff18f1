"""A plain room in a made-up climate, for the tests of what its user meets."""

from functools import cache

import numpy as np

from calculators import paths, registry
from calculators.records import Climate

ROOM = registry.get("room")
GREENSBORO = "Starter/Greensboro, North Carolina"
WALL = {
    "layers": [
        {"resistance": 3},
        {"material": {"conductivity": 1, "density": 1500, "specific_heat": 900}, "thickness": 0.1},
    ]
}
GLAZING = {"u_value": 1.2, "shgc": 0.5}
WINDOW = {"surface": "south", "width": 2, "height": 1.5, "glazing": GLAZING}
SIDES = {"walls": {"construction": WALL}, "roof": {"construction": WALL}, "floor": {"construction": WALL}}
BOX = {"length": 5, "width": 4, "height": 2.5, **SIDES}
PORCH = {"name": "porch", "box": {"length": 5, "width": 2, "height": 2.5, "north": "shared", **SIDES}}


@cache
def steady_night(temperature=0.0):
    hours = {"air_temperature": [temperature] * 8760, "global_horizontal": [0.0] * 8760}
    means = {"air_temperature": [temperature] * 12, "irradiance": [0] * 12}
    return Climate.parse({"latitude": 50, "longitude": 0, "utc_offset": 0, "elevation": 0, "hours": hours, **means})


def inputs(changes=None, **others):
    usual = {"climate": GREENSBORO, "box": BOX, "windows": [WINDOW], "infiltration": 0.5, "time_step": 3600}
    return paths.with_changes(usual | others, changes or {})


def valid(changes=None, **others):
    return ROOM.validate(inputs(changes, **others))


def run(changes=None, **others):
    return ROOM.run(valid(changes, **others))


def surface(name, area=10, tilt=90, **more):
    return {"name": name, "area": area, "tilt": tilt, "azimuth": 180, "construction": WALL, **more}


def messages(result):
    return {warning.code: warning.message for warning in result.warnings}


def column(result, table, name):
    return np.array(result.tables[table][name])
