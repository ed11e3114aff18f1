"""A zone's windows and doors, with their frames and blinds."""

import math
from copy import deepcopy
from typing import Any, NamedTuple

import numpy as np

from calculators.physics.room.glass import FRAME_SURFACE_RESISTANCES
from calculators.room.enclosure import MOST_OPENINGS
from calculators.room.idf import constructions
from calculators.room.idf.building import NotModelledError, fault, label, number, tidy, title, word
from calculators.room.idf.polygons import Extent
from calculators.room.idf.shades import shades
from calculators.room.idf.shapes import LEAST_AREA, Face, Hole
from calculators.room.idf.zone import Zone

_BLINDS = {"interiorshade": "inside", "exteriorshade": "outside"}
_FIRST_SHADED_WINDOW = 16  # among the fields of a WindowShadingControl


class Host(NamedTuple):
    """A surface as the room has it."""

    face: Face
    name: str
    is_outdoors: bool
    axes: np.ndarray
    side: Extent | None
    """Of a box."""


def openings(zone: Zone, hosts: list[Host]) -> dict[str, list[dict[str, Any]]]:
    found: dict[str, list[dict[str, Any]]] = {}
    for host in hosts:
        for hole in zone.shapes.holes(host.face):
            with zone.reading(hole.source):
                fields = _opening(zone, host, hole)
                found.setdefault("windows" if hole.is_glazed else "doors", []).extend(_copies(host, hole, fields))
            if any(len(each) > MOST_OPENINGS for each in found.values()):
                raise fault(hole.source, f"With it the zone has over {MOST_OPENINGS} windows or doors.")
    return found


def _copies(host: Host, hole: Hole, fields: dict[str, Any]) -> list[dict[str, Any]]:
    """A multiplier's are shaded alike. In a box they stand side by side, if there is room."""
    if hole.copies == 1:
        return [{"name": label(hole.source), **fields}]
    copies = [{"name": f"{label(hole.source)} ({n + 1})", **deepcopy(fields)} for n in range(hole.copies)]
    if host.side and (spare := host.side.width - hole.copies * fields["width"]) >= 0:
        for place, copy in enumerate(copies):
            copy["offset"] = tidy(min(fields["offset"], spare) + place * fields["width"])
    return copies


def _opening(zone: Zone, host: Host, hole: Hole) -> dict[str, Any]:
    if hole.polygon.area < LEAST_AREA:
        raise NotModelledError("It has no area.")
    if hole.is_glazed and not host.is_outdoors:
        raise NotModelledError("Glazing that does not face outdoors is taken as part of its wall.")
    if word(hole.source, 1).startswith("tubular") and hole.source.kind.endswith("detailed"):
        raise NotModelledError("The room has no light tubes.")
    construction, place = constructions.find(zone, hole.source, hole.construction_at), _rectangle(hole, host.axes)
    if not hole.is_glazed:
        return _placed(host, place) | constructions.opaque(zone, construction)
    fields: dict[str, Any] = {"glazing": constructions.glazing(zone, construction)}
    if hole.frame_at and word(hole.source, hole.frame_at):
        place, frame = _framed(zone, hole, hole.frame_at, place)
        fields |= frame
    return _placed(host, place) | fields | shades(zone, hole, host.face, host.axes, place) | _blind(zone, hole)


def _rectangle(hole: Hole, directions: np.ndarray) -> Extent:
    """Of the opening's area, in the middle of its bounds."""
    bounds = hole.polygon.extent(directions)
    if bounds.width * bounds.height < hole.polygon.area * 0.9:
        raise NotModelledError("It does not lie in the plane of its surface.")
    shrink = (1 - math.sqrt(hole.polygon.area / (bounds.width * bounds.height))) / 2
    return _grown(bounds, -shrink * bounds.width, -shrink * bounds.height)


def _grown(place: Extent, across: float, up: float) -> Extent:
    return Extent(place.left - across, place.right + across, place.bottom - up, place.top + up, place.near, place.far)


def _placed(host: Host, place: Extent) -> dict[str, Any]:
    if not (side := host.side):
        return {"surface": host.name, "width": tidy(place.width), "height": tidy(place.height)}
    width, height = min(place.width, side.width), min(place.height, side.height)
    offset = min(max(place.left - side.left, 0), side.width - width)
    sill = min(max(place.bottom - side.bottom, 0), side.height - height)
    sizes = {"width": width, "height": height, "sill": sill, "offset": offset}
    return {"surface": host.name} | {name: tidy(size) for name, size in sizes.items()}


def _framed(zone: Zone, hole: Hole, index: int, glass: Extent) -> tuple[Extent, dict[str, Any]]:
    """In EnergyPlus a frame lies around the window's vertices, and dividers within them."""
    source = zone.building.linked(hole.source, index, ("windowproperty:frameanddivider",), "frame")
    zone.uses(source)
    width, bar, across, upright = (max(number(source, at, 0.0), 0.0) for at in (1, 10, 11, 12))
    place = _grown(glass, width, width)
    whole = place.width * place.height
    frame = whole - glass.width * glass.height
    dividers = bar * (across * glass.width + upright * glass.height - across * upright * bar)
    loss = sum(
        area / (1 / conductance + FRAME_SURFACE_RESISTANCES)
        for area, conductance in ((frame, number(source, 4, 0.0)), (dividers, number(source, 15, 0.0)))
        if conductance > 0
    )
    if loss <= 0:
        return glass, {}
    if number(source, 5, 1.0) != 1:
        zone.assumes(f"The greater loss at the glass's edge in {title(source)} is left out.")
    figures = {"u_value": tidy(loss / (frame + dividers)), "fraction": tidy((frame + dividers) / whole)}
    return place, {"frame": {"name": label(source), **figures}}


def _blind(zone: Zone, hole: Hole) -> dict[str, Any]:
    name = hole.source.name.casefold()
    for control in zone.building.all("windowshadingcontrol"):
        if name not in (each.text.casefold() for each in control.fields[_FIRST_SHADED_WINDOW:]):
            continue
        with zone.reading(control):
            rule, position = word(control, 5), _BLINDS.get(word(control, 3))
            if rule == "alwaysoff":
                continue
            layers = constructions.find(zone, control, 4).fields[1:] if word(control, 4) else [control.field(10)]
            shade = next(filter(None, (zone.building.find(("windowmaterial:shade",), f.text) for f in layers)), None)
            is_timed = word(control, 8) == "yes" and zone.schedules.at(control, 6, 1.0).min() <= 0
            if not (position and shade) or rule not in ("alwayson", "onifhighsolaronwindow") or is_timed:
                raise NotModelledError("Only a plain shade is read, that is always closed or closes in strong sun.")
            figures = {"transmittance": number(shade, 1), "reflectance": number(shade, 2)}
            figures |= {} if rule == "alwayson" else {"closes_above": number(control, 7)}
            return {"blind": {"name": label(shade), "position": position, **figures}}
    return {}
