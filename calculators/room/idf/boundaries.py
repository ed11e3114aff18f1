"""What lies beyond a surface."""

from typing import Any

import numpy as np

from calculators.errors import quoted
from calculators.idf.objects import IdfObject
from calculators.messages import say
from calculators.quantities import TEMPERATURE
from calculators.room.idf import constructions
from calculators.room.idf.building import label, number, tidy, title, word
from calculators.room.idf.shapes import SURFACES, Face
from calculators.room.idf.zone import Zone

BETWEEN_ZONES = ("surface", "zone", "space")
_USUAL_GROUND = 18.0  # °C, in EnergyPlus
_TOUCHING = 0.3  # m


def beyond(zone: Zone, face: Face, construction: IdfObject) -> dict[str, Any]:
    """As fields of a surface."""
    if construction.kind in (constructions.F_FACTOR, constructions.C_FACTOR):
        zone.assumes("Floors and walls that are known by an F- or C-factor lose that heat to the outdoor air.")
        return {"outside": "sheltered"}
    if face.boundary == "outdoors":
        if face.has_sun and not face.has_wind:
            zone.assumes("Surfaces that have sun but no wind are given both.", "warning")
        return {} if face.has_sun else {"absorptance": 0.0} if face.has_wind else {"outside": "sheltered"}
    if face.boundary == "ground":
        return {"outside": {"temperature": _ground_temperature(zone)}}
    if face.boundary == "othersidecoefficients":
        return _by_coefficients(zone, face)
    if face.boundary == "adiabatic" or face.boundary in BETWEEN_ZONES:
        return {"outside": "adiabatic"}
    if face.boundary == "othersideconditionsmodel" and not zone.building.kinds("site:grounddomain"):
        zone.assumes(f"{title(face.source)} has a model of its own outside, and is taken as outdoors.", "warning")
        return {}
    zone.assumes("The file's model of the ground is replaced by that of ISO 13370, with usual soil.")
    perimeter = _exposed_edge(zone, face)
    return {"outside": "ground", "perimeter": tidy(perimeter)} if perimeter > _TOUCHING else {"outside": "adiabatic"}


def neighbour(zone: Zone, face: Face) -> IdfObject | None:
    """The other zone, if the surface faces one."""
    if face.boundary not in BETWEEN_ZONES or face.beyond_at is None:
        return None
    name, building = word(face.source, face.beyond_at), zone.building
    if face.boundary == "space" and (space := building.find(("space",), name)):
        name = word(space, 1)
    surface = building.find(SURFACES, name) if face.boundary == "surface" else None
    found = zone.shapes.zone_of(surface) if surface else building.find(("zone",), name)
    return None if found is zone.source else found


def _ground_temperature(zone: Zone) -> float:
    given = zone.building.first("site:groundtemperature:buildingsurface")
    zone.uses(given)
    mean = tidy(sum(number(given, month, _USUAL_GROUND) for month in range(12)) / 12)
    origin = "the mean of the file's months" if given.fields else "as in EnergyPlus"
    text = "Faces on the ground are held at {t:.3g}, {origin}. The room also has a model of the ground."
    zone.assumes(say(text, t=(mean, TEMPERATURE), origin=origin))
    return mean


def _by_coefficients(zone: Zone, face: Face) -> dict[str, Any]:
    kinds = ("surfaceproperty:othersidecoefficients",)
    given = zone.building.linked(face.source, face.beyond_at or 0, kinds, "set of coefficients")
    zone.uses(given)
    constant, outdoors, ground, wind, inside = (number(given, at, float(at == 3)) for at in range(3, 8))
    temperatures = zone.schedules.at(given, 8, number(given, 2, 0.0)) * constant
    if outdoors or ground or wind or inside:
        outside, words = ("sheltered", "facing still outdoor air") if outdoors > 0.5 else ("adiabatic", "adiabatic")
        zone.assumes(f"Surfaces with the coefficients {quoted(label(given))} are taken as {words}.", "warning")
        return {"outside": outside}
    if np.ptp(temperatures):
        zone.assumes(f"The temperature of {title(given)} is taken at its yearly mean.", "warning")
    film = number(given, 1, 0.0)
    return {"outside": {"temperature": tidy(temperatures.mean())}} | ({"film": tidy(1 / film)} if film > 0 else {})


def _exposed_edge(zone: Zone, face: Face) -> float:
    """A wall's length, or that of a floor's edges on which outer walls stand."""
    if not face.is_floor:
        return face.polygon.extent(face.polygon.axes).width
    length = 0.0
    for wall in zone.faces:
        if wall.boundary == "outdoors" and not wall.polygon.is_level:
            own = wall.polygon.extent(directions := wall.polygon.axes)
            corners = face.polygon.corners @ directions.T
            touching = corners[np.hypot(corners[:, 1] - own.bottom, corners[:, 2] - own.near) < _TOUCHING, 0]
            length += max(min(touching.max(), own.right) - max(touching.min(), own.left), 0) if len(touching) else 0
    return length
