"""The list of what was assumed and what was left out, as a run's warnings."""

from collections import Counter
from collections.abc import Iterator

from calculators.errors import quoted
from calculators.idf.objects import IdfObject
from calculators.messages import first_few
from calculators.result import Warning
from calculators.room.idf import boundaries
from calculators.room.idf.building import label, number, title, word
from calculators.room.idf.plant import is_controlled
from calculators.room.idf.polygons import Polygon
from calculators.room.idf.shapes import OPENINGS, SURFACES
from calculators.room.idf.zone import Zone

WARNING_TITLES = {
    "idf_left_out": "Parts of the IDF left out",
    "idf_assumed": "Assumed in reading the IDF",
    "idf_neighbours": "Other zones taken as adiabatic",
}

_MOST_NAMED = 6
_NO_SUCH_SHADE = "Only a level overhang above a whole window, and a pair of fins beside it, are read."
_MOVE_HEAT = (
    *("airflownetwork:multizone", "constructionproperty", "daylighting:controls", "daylightingdevice"),
    *("electricequipment:", "materialproperty:phase", "materialproperty:variable", "materialproperty:heatand"),
    *("refrigeration:case", "refrigeration:walkin", "roomair", "shading:overhang", "shading:fin", "surfacecontrol"),
    *("surfaceproperty:conv", "surfaceproperty:local", "surfaceproperty:solar", "swimmingpool", "waterheater"),
    *("wateruse:equipment", "windowproperty:", "windowshadingcontrol", "zonebaseboard", "zonecapacitance"),
    *("zonecontrol:thermostat:", "zonecooltower", "zonecrossmixing", "zoneearthtube", "zoneinfiltration", "zonemixing"),
    *("zonerefrigerationdoormixing", "zonethermalchimney", "zoneventilation"),
)
"""How the classes begin that change a zone's heat balance, if they name the zone or a part of it."""
_CALENDAR = ("runperiodcontrol:specialdays", "runperiodcontrol:daylightsavingtime")
_OF_OTHER_ZONES = (*SURFACES, *OPENINGS, "zone", "space", "construction")


def account(zone: Zone) -> list[Warning]:
    _leave_out_the_rest(zone)
    warnings = [
        Warning("idf_left_out", f"Left out: {first_few(map(title, sources.values()), _MOST_NAMED)}. {reason}")
        for reason, sources in zone.left_out.items()
    ]
    warnings += _neighbours(zone)
    warnings += [Warning("idf_assumed", message, level) for message, level in zone.assumptions.items()]
    return [*warnings, *_unread(zone)]


def _leave_out_the_rest(zone: Zone) -> None:
    building = zone.building
    parts = [each.name for each in zone.used.values() if each.kind in (*SURFACES, *OPENINGS, "construction")]
    materials = {each.name.casefold() for each in zone.used.values() if each.kind.startswith("material")}
    properties = [each for each in building.all(*building.kinds("materialproperty")) if word(each, 0) in materials]
    for each in (*building.naming([*zone.names, *parts]), *properties):
        if id(each) not in zone.used and each.kind.startswith(_MOVE_HEAT):
            is_shade = each.kind.startswith("shading")
            zone.leaves_out(each, _NO_SUCH_SHADE if is_shade else "The room has no such model.")
    sunny = [face.polygon for face in zone.faces if face.boundary == "outdoors" and face.has_sun]
    for source, polygon in _unused_shades(zone):
        if any(polygon.extent(each.axes).far > each.extent(each.axes).far + 0.02 for each in sunny):
            zone.leaves_out(source, _NO_SUCH_SHADE)
    if building.all(*_CALENDAR) or word(building.first("runperiod"), 7) not in ("", "monday", "yes", "no"):
        zone.assumes("The year begins on a Monday, and has neither holidays nor summer time.")
    if building.has_macros:
        zone.assumes("Macro lines (##) were ignored, and so were the files that they include.", "warning")
    if number(building.first("compliance:building"), 0, 0.0):
        zone.leaves_out(building.first("compliance:building"), "The building is not turned by it.")
    if (copies := number(zone.source, 6, 1)) > 1:
        zone.assumes(f"The building has this zone {copies:g} times. The results are those of one.")


def _unused_shades(zone: Zone) -> list[tuple[IdfObject, Polygon]]:
    """Without those that are fixed to other zones."""
    own = {face.source.name.casefold() for face in zone.faces}
    return [
        (source, polygon)
        for source, polygon in zone.shapes.shades
        if id(source) not in zone.used and (source.kind != "shading:zone:detailed" or word(source, 1) in own)
    ]


def _neighbours(zone: Zone) -> Iterator[Warning]:
    others = {id(other): other for face in zone.faces if (other := boundaries.neighbour(zone, face))}.values()
    is_heated = is_controlled(zone, zone.source) if others else False
    if alike := [other for other in others if is_controlled(zone, other) == is_heated]:
        yield Warning("idf_neighbours", f"No heat passes to the zones {_names(alike)}.", "note")
    if unlike := [other for other in others if other not in alike]:
        difference = "have no thermostat" if is_heated else "have a thermostat and this one has none"
        advice = "Say what lies beyond those surfaces if it is much colder or warmer."
        yield Warning(
            "idf_neighbours", f"No heat passes to the zones {_names(unlike)}, though they {difference}. {advice}"
        )


def _unread(zone: Zone) -> Iterator[Warning]:
    read = {each.kind for each in zone.used.values()}
    read |= {"version", "building", "globalgeometryrules", *_OF_OTHER_ZONES}
    counts = Counter(
        each.spelling
        for each in zone.building.objects
        if each.kind not in read and not each.kind.startswith(("schedule", "material", "windowmaterial"))
    )
    if counts:
        classes = first_few((f"{name} ({count})" for name, count in counts.most_common()), 40)
        yield Warning("idf_left_out", f"These classes were not read for this zone: {classes}.", "note")


def _names(zones: list[IdfObject]) -> str:
    return first_few((quoted(label(each)) for each in zones), _MOST_NAMED)
