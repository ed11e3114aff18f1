"""What makes a room impossible although each of its inputs is sound."""

from collections.abc import Iterator, Sequence

from calculators.errors import Problem, did_you_mean, quoted
from calculators.messages import say, term
from calculators.quantities import AREA, TEMPERATURE
from calculators.room import hours, schedules
from calculators.room.enclosure import MOST_SURFACES
from calculators.room.geometry import Opaque, Zone
from calculators.room.services import Cooling, Heating, Ventilation

_ROUNDING = 1e-9


def of_the_geometry(zones: Sequence[Zone]) -> Iterator[Problem]:
    if (count := sum(surface.place is None for zone in zones for surface in zone.surfaces)) > MOST_SURFACES:
        yield Problem(
            "surfaces", f"There are {count} surfaces, and the most is {MOST_SURFACES}. Join those that are alike."
        )
    if problems := list(_of_the_names(zones)):
        yield from problems
        return
    for zone in zones:
        yield from _unless_enclosed(zone, [*zone.surfaces, *towards(zone, zones[0])])


def towards(space: Zone, room: Zone) -> list[Opaque]:
    """The room's surfaces and doors that face `space`."""
    return [surface for surface in room.surfaces if surface.space == space.name]


def _of_the_names(zones: Sequence[Zone]) -> Iterator[Problem]:
    room, *spaces = zones
    names = [space.name for space in spaces]
    for surface in room.surfaces:
        if surface.space and surface.space not in names and surface.place is None:
            hint = did_you_mean(surface.space, names) or (f" There are: {', '.join(names)}." if names else "")
            yield Problem(f"{surface.path}.outside.space", f"No space is called {quoted(surface.space)}.{hint}")
    for index, space in enumerate(spaces):
        if space.name in names[:index]:
            yield Problem(f"{space.path}name", f"Another space is already called {quoted(space.name)}.")
        elif not towards(space, room):
            message = f"No surface of the room faces {quoted(space.name)}. Name it as what lies beyond one."
            yield Problem(f"{space.path}name", message)
        for surface in space.surfaces:
            if surface.space and surface.place is None:
                message = f"The surface {quoted(surface.name)} is a space's, and only the room's can face a space."
                yield Problem(f"{surface.path}.outside.space", message)


def _unless_enclosed(zone: Zone, surfaces: Sequence[Opaque]) -> Iterator[Problem]:
    whole = [surface for surface in surfaces if surface.place is None]
    largest = max(whole, key=lambda surface: surface.gross_area)
    if (rest := sum(surface.gross_area for surface in whole) - largest.gross_area) <= largest.gross_area * (
        1 + _ROUNDING
    ):
        message = say(
            "The surface {name} has {area:.4g}, and all the others together only {rest:.4g}. They cannot enclose {it}: "
            "list its inner walls, ceiling and floor too.",
            name=quoted(largest.name),
            area=(largest.gross_area, AREA),
            rest=(rest, AREA),
            it=quoted(zone.name) if zone.name else "a room",
        )
        yield Problem(largest.path + ("" if largest.side else ".area"), message)


def of_a_sealed_room(
    zones: Sequence[Zone], ventilation: Sequence[Ventilation], bridges: float, cooling: Cooling | None
) -> Iterator[Problem]:
    room, *spaces = zones
    if (
        _loses_heat(room)
        or any(map(_loses_heat, spaces))
        or bridges > 0
        or any(air.heat_recovery < 1 and schedules.year(air.flow or air.air_changes or 0).any() for air in ventilation)
        or (cooling and cooling.capacity != 0 and schedules.is_ever_on(cooling.setpoint))
    ):
        return
    message = (
        "Heat has no path by which to leave this room: every surface "
        + term("is adiabatic", "faces a similar room")
        + ", and there is no air flow and no cooling."
    )
    yield Problem("box" if room.given.box else "surfaces", message)


def _loses_heat(zone: Zone) -> bool:
    conducts = any(surface.outside not in ("adiabatic", "space") for surface in zone.surfaces)
    return conducts or bool(schedules.year(zone.given.infiltration).any())


def of_the_set_points(heating: Heating | None, cooling: Cooling | None) -> Iterator[Problem]:
    if not (heating and cooling):
        return
    low, high = schedules.year(heating.setpoint), schedules.year(cooling.setpoint)
    if not (crossed := low > high + _ROUNDING).any():
        return
    hour, days = int(crossed.argmax()), crossed.reshape(-1, 24)
    if crossed.all():
        when = "in every hour"
    elif (days == days[0]).all():
        when = f"from {hours.clock_span(hour)} (hour {hour})"
    else:
        when = f"on {hours.in_words(hour)} (hour {hour})"
    message = say(
        "This is {low:.4g} {when}, above the cooling set-point of {high:.4g}.",
        low=(low[hour], TEMPERATURE),
        high=(high[hour], TEMPERATURE),
        when=when,
    )
    yield Problem("heating.setpoint", message)
