"""The room as people read it: its site and use, its surfaces and its windows."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from calculators.messages import join, say
from calculators.physics.room import ground
from calculators.quantities import (
    AIR_CHANGES,
    ANGLE,
    AREA,
    COUNT,
    HEAT_FLUX,
    HEAT_TRANSFER_COEFFICIENT,
    LENGTH,
    POWER,
    TEMPERATURE,
    TEXT,
    VOLUME,
)
from calculators.records import Record
from calculators.result import Column, Result, Table
from calculators.room import hours, schedules
from calculators.room.drawing import drawings_of
from calculators.room.geometry import Glazed, Opaque, Zone
from calculators.room.inputs import RoomInputs
from calculators.room.occupancy import PATTERNS
from calculators.room.schedules import Week
from calculators.room.services import Cooling

_MOST_ROWS_THAT_LEAD, _ROWS_OF_A_WARNING = 16, 3
_BEYOND = {
    "outdoors": "outdoors",
    "sheltered": "still outdoor air",
    "adiabatic": "a similar room",
    "ground": "the ground",
    "temperature": "a fixed temperature",
}


def caption_of(inputs: RoomInputs) -> str:
    room = inputs.zones()[0]
    size = (room.floor_area, AREA) if room.floor_area else (room.volume, VOLUME)
    count = len(room.windows)
    windows = f" with {count} window{'s' * (count > 1)}" if count else ""
    return join(", ", filter(None, [say("Room of {size:.4g}", size=size) + windows, inputs.climate.name]))


def illustrate_room(inputs: RoomInputs, result: Result) -> None:
    zones = inputs.zones()
    tables = {"room": _use(inputs, zones[0]), "fabric": _fabric(zones, result)}
    if any(zone.windows for zone in zones):
        tables["openings"] = _openings(zones)
    rows = sum(len(tables[name]["name"]) for name in tables.keys() - {"room"})
    if rows + _ROWS_OF_A_WARNING * sum(each.level == "warning" for each in result.warnings) > _MOST_ROWS_THAT_LEAD:
        tables["fabric"].place = "main"  # so that the drawing keeps its place on a report's first page
    result.tables = tables | result.tables
    result.drawings += drawings_of(zones)


def _use(inputs: RoomInputs, room: Zone) -> Table:
    def extreme(plant: str, pick: np.ufunc) -> float | None:
        return float(pick.reduce(schedules.year(getattr(inputs, plant).setpoint))) if plant in inputs.plants else None

    fans = sum(
        schedules.year(air.air_changes) if air.flow is None else schedules.year(air.flow) * 3600 / room.volume
        for air in inputs.ventilation
        if air.above is None
    )
    gains = sum(schedules.year(gain.power) for gain in inputs.gains)
    return Table.of_subject(
        "The room and its use",
        ("climate", "Climate", TEXT, inputs.climate.name or "Typed in"),
        ("floor_area", "Floor", AREA, room.floor_area or None),
        ("volume", "Volume", VOLUME, room.volume),
        ("heating_setpoint", "Heated to", TEMPERATURE, extreme("heating", np.fmax)),
        ("cooling_setpoint", "Cooled to", TEMPERATURE, extreme("cooling", np.fmin)),
        ("gains", "Gains, peak", POWER, float(np.max(gains))),
        ("infiltration", "Infiltration", AIR_CHANGES, float(schedules.year(inputs.infiltration).mean().round(12))),
        ("ventilation", "Ventilation, peak", AIR_CHANGES, float(np.max(fans)) or None),
        note=join(" ", _notes(inputs)),
    )


def _notes(inputs: RoomInputs) -> Iterator[str]:
    if not inputs.plants:
        yield "It is neither heated nor cooled."
    for plant in inputs.plants:
        yield from _of_the_plant(plant, getattr(inputs, plant))
    for air in inputs.ventilation:
        if air.above is not None:
            yield say("Windows open above {above:.4g}.", above=(air.above, TEMPERATURE))
        if air.heat_recovery:
            yield f"Ventilation recovers {100 * air.heat_recovery:.3g} % of its heat."
    used = dict.fromkeys(part.pattern for _, part in inputs.walk() if isinstance(part, Week) and part.pattern)
    for pattern in (PATTERNS[code] for code in used):
        yield f"The pattern of use “{pattern.label}” is {pattern.source}."
        if (most := max(*pattern.weekday, *pattern.weekend)) < 1:
            yield f"In it, at most {100 * most:.0f} % of the people are there at once."


def _of_the_plant(name: str, plant: Cooling) -> Iterator[str]:
    setpoint = schedules.year(plant.setpoint)
    lowest, highest = float(np.nanmin(setpoint)), float(np.nanmax(setpoint))
    facts = []
    if plant.capacity is not None:
        facts.append(say("has {capacity:.4g}", capacity=(plant.capacity, POWER)))
    if lowest < highest:
        facts.append(say("is set back to {to:.4g}", to=(lowest if name == "heating" else highest, TEMPERATURE)))
    if off := int(np.isnan(setpoint).sum()):
        facts.append(say("is off in {hours} of the year", hours=hours.counted(off)))
    if facts:
        yield say("{plant} {facts}.", plant=name.capitalize(), facts=join(" and ", facts))


def _fabric(zones: Sequence[Zone], result: Result) -> Table:
    figures, u_values = iter(result.tables["surfaces"]["u_value"]), []
    for zone in zones:  # the internal mass follows each zone's surfaces there
        u_values += list(islice(figures, len(zone.surfaces) + len(zone.given.internal_mass)))[: len(zone.surfaces)]
    rows = [(zone, surface) for zone in zones for surface in zone.surfaces]
    columns = [
        Column("name", "Surface", TEXT, [_within(zone, surface.name) for zone, surface in rows]),
        Column("construction", "Construction", TEXT, [_name(surface.construction) for _, surface in rows]),
        Column("outside", "Beyond it", TEXT, [surface.space or _BEYOND[surface.outside] for _, surface in rows]),
        Column("azimuth", "Azimuth", ANGLE, [_azimuth(surface) for _, surface in rows]),
        Column("area", "Net area", AREA, [surface.area for _, surface in rows]),
        Column("u_value", "U-value", HEAT_TRANSFER_COEFFICIENT, [each or None for each in u_values]),
    ]
    return Table("Surfaces", columns, note=join(" ", _about_u_values([each for _, each in rows])), place="subject")


def _about_u_values(surfaces: Sequence[Opaque]) -> Iterator[str]:
    """Why one may differ from that on the construction's own sheet."""
    if any(surface.outside not in ("adiabatic", "ground") for surface in surfaces):
        yield "U-values have no correction for fasteners, air voids or rain."
    if any(surface.outside == "ground" for surface in surfaces):
        yield say(
            "On the ground, the U-value is for the room's exposed perimeter, and walls {thick:.4g} thick.",
            thick=(ground.WALL_THICKNESS, LENGTH),
        )


def _openings(zones: Sequence[Zone]) -> Table:
    rows = [(zone, window) for zone in zones for window in zone.windows]
    given = [window.given for _, window in rows]
    columns = [
        Column("number", "No.", COUNT, list(range(1, len(rows) + 1))),
        Column("name", "In", TEXT, [_within(zone, _surface_and_name(window)) for zone, window in rows]),
        Column("width", "Width", LENGTH, [window.width for window in given]),
        Column("height", "Height", LENGTH, [window.height for window in given]),
        Column("glazing", "Glazing", TEXT, [_name(window.glazing) for window in given]),
        Column("frame", "Frame", TEXT, [_name(each.frame) if each.frame else None for each in given]),
        Column("overhang", "Overhang", LENGTH, [each.overhang.depth if each.overhang else None for each in given]),
        Column("fins", "Fins", LENGTH, [each.fins.depth if each.fins else None for each in given]),
        Column("blind", "Blind", TEXT, [_name(each.blind) if each.blind else None for each in given]),
    ]
    closings = dict.fromkeys(each.blind.closes_above for each in given if each.blind)
    when = ["all year" if sun is None else say("in sun above {sun:.4g}", sun=(sun, HEAT_FLUX)) for sun in closings]
    note = say("Blinds are closed {when}.", when=join(", or ", when)) if when else ""
    return Table("Windows", [column for column in columns if any(column.cells)], note=note, place="subject")


def _surface_and_name(window: Glazed) -> str:
    return f"{window.surface}: {window.name}" if window.given.name else window.surface


def _within(zone: Zone, name: str) -> str:
    return f"{zone.name}, {name}" if zone.name else name


def _name(record: Record) -> str:
    return record.name or "Typed in"


def _azimuth(surface: Opaque) -> float | None:
    return surface.azimuth if surface.outside == "outdoors" and 0 < surface.tilt < 180 else None
