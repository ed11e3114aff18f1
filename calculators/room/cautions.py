"""What the user should know of a room that could be calculated."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from calculators.errors import quoted
from calculators.messages import say
from calculators.physics.constants import MONTH_OF_HOUR
from calculators.physics.room.outcome import Outcome
from calculators.quantities import AREA, POWER, TEMPERATURE, TEXT, TIME
from calculators.result import Assumption, Warning
from calculators.room import hours, schedules
from calculators.room.geometry import USUAL_SLAB, Glazed, Place, Zone, side_size
from calculators.room.inputs import RoomInputs
from calculators.room.refusals import towards
from calculators.room.surfaces import WALLS

TITLES = {
    "unmet_heating": "Too cold",
    "unmet_cooling": "Too warm",
    "heating_peak_above_design": "Heating peak above design",
    "cooling_peak_above_design": "Cooling peak above design",
    "idle_ramp": "Ramp without effect",
    "blind_always_closed": "Blind always closed",
    "very_hot": "Very hot",
    "assumed_wind": "Wind assumed",
    "assumed_sky": "Sky assumed",
    "missing_floor": "No floor",
    "assumed_slab": "Ceiling or floor assumed",
    "ground_floor_outdoors": "Ground floor in the air",
    "overlapping_openings": "Openings overlap",
    "shared_side_differs": "Shared side differs",
}

_HOTTEST_SOUND = 60.0  # °C
_WELL_ABOVE = 1.1  # times the design load
_OVERLAP = 1e-3  # m
_LIKE_AREAS, _LIKE_DIRECTIONS = 0.05, 1.0  # as a share, and in degrees


def of_the_year(inputs: RoomInputs, year: Outcome) -> Iterator[Warning]:
    for plant, unmet, side in (("heating", year.unmet_heating, "below"), ("cooling", year.unmet_cooling, "above")):
        if count := int(np.count_nonzero(unmet)):
            message: str = say(
                "The air is {side} the {plant} set-point in {hours}, first on {first}.",
                side=side,
                plant=plant,
                hours=hours.counted(count),
                first=hours.in_words(int(unmet.argmax())),
            )
            advice = " Raise the capacity, or let the plant start earlier."
            yield Warning(f"unmet_{plant}", message + advice * (getattr(inputs, plant).capacity is not None))
    if not (inputs.ventilation or inputs.infiltration):
        message = "No outdoor air enters the room. One that is lived in has at least half an air change an hour."
        yield Warning("no_outdoor_air", message, "note")
    temperatures = {"The room": np.maximum(year.air_temperature, year.operative_temperature)}
    temperatures |= {f"The space {quoted(name)}": air for name, air in year.space_temperatures.items()}
    for name, values in temperatures.items():
        if (highest := float(values.max())) > _HOTTEST_SOUND:
            message = say(
                "{name} reaches {highest:.0f} on {when}. Check the gains, the shading and the ventilation.",
                name=name,
                highest=(highest, TEMPERATURE),
                when=hours.in_words(int(values.argmax())),
            )
            yield Warning("very_hot", message)


def of_the_design_load(
    inputs: RoomInputs, plant: str, load: np.ndarray, design: float, months: Sequence[int]
) -> Iterator[Warning]:
    """`load` is the year's, and `months` are those of the plant's design days."""
    hour, given = int(load.argmax()), getattr(inputs, plant)
    if load[hour] <= _WELL_ABOVE * design:
        return
    message = say(
        "The year's {plant} reaches {peak:.4g} on {date}, and exceeds the design load of {design:.4g} in {hours}. ",
        plant=plant,
        peak=(float(load[hour]), POWER),
        date=hours.date_of(hour),
        design=(design, POWER),
        hours=hours.counted(int(np.count_nonzero(load > design))),
    )
    setpoints, day = schedules.year(given.setpoint).reshape(-1, 24), hour // 24
    if plant == "cooling" and all(1 < (MONTH_OF_HOUR[hour] + 1 - month) % 12 < 11 for month in months):
        message += "A low sun can bring more than the hottest day: add a design day in that month."
    elif not np.array_equal(setpoints[day], setpoints[day - 1], equal_nan=True):
        message += "The peak follows a day of other set-points, such as a Sunday, as no design day does."
    else:
        message += "The year has harder days than the design day."
    if given.capacity is None:
        advice = " Size the plant for the peak, or give a capacity and see how often the set-point is missed."
        yield Warning(f"{plant}_peak_above_design", message + advice)
    else:  # the plant is chosen, and any unmet hours have a warning of their own
        yield Warning(f"{plant}_peak_above_design", message, "note")


def of_the_ramp(inputs: RoomInputs) -> Iterator[Warning]:
    if not (inputs.heating and inputs.heating.ramp):
        return
    setpoint = schedules.year(inputs.heating.setpoint)
    if not (setpoint > np.roll(setpoint, 1)).any():
        if np.isnan(setpoint).any():
            yield Warning("idle_ramp", "Heating that was off starts at once. For its ramp to act, give a set-back.")
    elif inputs.heating.ramp <= inputs.time_step / 2:
        message = say(
            "The heating's ramp of {ramp:.4g} is too short to act. For hours, write the unit, as in “2 h”.",
            ramp=(inputs.heating.ramp, TIME),
        )
        yield Warning("idle_ramp", message)


def of_the_geometry(zones: Sequence[Zone]) -> Iterator[Warning]:
    room = zones[0]
    for zone in zones:
        owner = f"The space {quoted(zone.name)}" if zone.name else "The room"
        stands_on_the_room = any(surface.tilt < 90 for surface in towards(zone, room))
        if not (zone.floor_area or stands_on_the_room or "floor" in zone.shared):
            message = f"{owner} has no floor, which would take up the sun and store its heat. A floor's tilt is 180°."
            yield Warning("missing_floor", message)
        if assumed := [surface.name for surface in zone.surfaces if surface.construction is USUAL_SLAB]:
            parts = " and ".join(assumed).replace("roof", "ceiling")
            message = (
                f"{owner} was given no construction for its {parts}. A concrete slab towards a similar room is assumed."
            )
            is_meant = all(getattr(zone.given.box, name) for name in assumed)
            yield Warning("assumed_slab", message, "note" if is_meant else "warning")
        for surface in zone.surfaces:
            if surface.outside == "outdoors" and surface.construction.use == "ground":
                message = (
                    f"The surface {quoted(surface.name)} faces outdoor air, although its construction is meant for the "
                    "ground. Say that the ground lies beyond it."
                )
                yield Warning("ground_floor_outdoors", message)
        yield from _of_overlaps(zone)
        yield from _of_the_shared_side(zone, room)


def _of_overlaps(zone: Zone) -> Iterator[Warning]:
    """Those that were left centred are there for their area alone."""
    offsets = [window.offset for window in zone.given.windows] + [door.offset for door in zone.given.doors]
    placed = [part for part, offset in zip(zone.openings, offsets, strict=True) if part.side and offset is not None]
    for one, other in combinations(placed, 2):
        if one.side == other.side and one.place and other.place and _overlap(one.place, other.place):
            message = f"{quoted(one.name)} and {quoted(other.name)} overlap in {quoted(one.side)}. Both count in full."
            yield Warning("overlapping_openings", message)
            return


def _overlap(a: Place, b: Place) -> bool:
    across = min(a.offset + a.width, b.offset + b.width) - max(a.offset, b.offset)
    return min(across, min(a.sill + a.height, b.sill + b.height) - max(a.sill, b.sill)) > _OVERLAP


def _of_the_shared_side(space: Zone, room: Zone) -> Iterator[Warning]:
    if not (box := space.given.box):
        return
    common = [surface for surface in towards(space, room) if surface.place is None]
    area = sum(surface.gross_area for surface in common)
    own = sum(np.prod(side_size(box, side)) for side in space.shared)
    if abs(own - area) > _LIKE_AREAS * area:
        message: str = say(
            "The room turns {area:.4g} towards {name}, whose shared sides have {own:.4g}. The room's area is used.",
            area=(area, AREA),
            name=quoted(space.name),
            own=(float(own), AREA),
        )
        yield Warning("shared_side_differs", message)
    elif len(common) == len(space.shared) == 1 and space.shared[0] in WALLS:
        turned = (90 * WALLS.index(space.shared[0]) + box.rotation - common[0].azimuth) % 360
        if common[0].side and abs(turned - 180) > _LIKE_DIRECTIONS:
            message = (
                f"The shared side of {quoted(space.name)} does not face the room's surface {quoted(common[0].name)}. "
                "Check which side is shared, and give both boxes the same rotation."
            )
            yield Warning("shared_side_differs", message)


def of_the_blinds(zones: Sequence[Zone]) -> Iterator[Warning]:
    """A library's blind says nothing of when it closes, and one that never opens flatters the summer."""
    if closed := list(_always_closed(zones)):
        which = f"{len(closed)} blinds stay" if closed[1:] else f"The blind of {quoted(closed[0].name)} stays"
        message = f"{which} closed all year. Give the sunlight above which a blind closes, or 0 if that is meant."
        yield Warning("blind_always_closed", message)


def _always_closed(zones: Sequence[Zone]) -> Iterator[Glazed]:
    windows = (window for zone in zones for window in zone.windows)
    return (window for window in windows if window.given.blind and window.given.blind.closes_above is None)


def assumptions(zones: Sequence[Zone]) -> Iterator[Assumption]:
    for window in _always_closed(zones):
        yield Assumption(f"{window.path}.blind.closes_above", "always closed", "default", f"{window.name}, blind", TEXT)
