"""From boxes, surfaces, windows, doors and spaces to plain lists, with every default settled."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from calculators.adapters.frame import framed
from calculators.errors import InputError, Problem, did_you_mean, quoted
from calculators.messages import say
from calculators.quantities import AREA, LENGTH
from calculators.records import Construction
from calculators.room.enclosure import Enclosure, Space
from calculators.room.openings import Door, Opening, Window
from calculators.room.surfaces import SIDES, WALLS, Beyond, Box, Faces, Finish, Side, SpaceBox, Surface

Boundary = Literal["outdoors", "sheltered", "adiabatic", "ground", "temperature", "space"]

LEAST_FLOOR_TILT = 150.0
USUAL_SLAB = Construction.parse(
    {
        "name": "Concrete slab, 150 mm",
        "layers": [{"material": {"conductivity": 2.0, "density": 2400, "specific_heat": 1000}, "thickness": 0.15}],
    }
)
"""Between storeys, for a box that says nothing of its ceiling or floor."""

_COVERED = 0.9
_ROUNDING = 1e-4  # m, and as a share of an area: sizes typed in feet and inches must still fit
_TILT_AND_AZIMUTH = {name: (90.0, 90.0 * index) for index, name in enumerate(WALLS)} | {
    "roof": (0.0, 180.0),
    "floor": (180.0, 180.0),
}


@dataclass(frozen=True)
class Place:
    """In metres on its surface, seen from outside. A listed surface has no edges, so there both distances are 0."""

    width: float
    height: float
    offset: float
    sill: float

    @property
    def area(self) -> float:
        return self.width * self.height


@dataclass(frozen=True)
class Opaque:
    """A wall, roof, floor or door."""

    name: str
    path: str
    """Of its input, for messages."""
    construction_path: str
    construction: Construction
    area: float
    """Without its openings. It may be 0."""
    gross_area: float
    tilt: float
    azimuth: float
    """After the box's rotation."""
    side: str | None
    """Of the box, in which it lies. On the roof and the floor, an opening's height runs from south to north."""
    outside: Boundary
    temperature: float | None
    space: str | None
    perimeter: float | None
    """Given wherever the outside is the ground."""
    absorptance: float
    inside_absorptance: float
    emissivity: float
    inside_emissivity: float
    roughness: Literal["rough", "smooth"]
    inside_coefficient: float | None
    outside_coefficient: float | None
    place: Place | None = None
    """Of a door."""
    within: str | None = None
    """The name of a door's surface."""


@dataclass(frozen=True)
class Glazed:
    """A window. Its glazing, shades, blind and fixed coefficients are those of `given`."""

    name: str
    path: str
    given: Window
    surface: str
    side: str | None
    tilt: float
    azimuth: float
    place: Place
    frame_area: float
    frame_u_value: float | None
    """The mean of its members, by area."""

    @property
    def glass_area(self) -> float:
        return self.place.area - self.frame_area


@dataclass(frozen=True)
class Zone:
    name: str
    """Empty for the room itself."""
    path: str
    """What the paths of its inputs begin with."""
    given: Enclosure
    """With its `box`, `internal_mass` and `infiltration`."""
    volume: float
    surfaces: list[Opaque]
    """The box's sides, the listed surfaces, and then the doors. A wall between two zones is listed with the room."""
    windows: list[Glazed]
    shared: tuple[str, ...]
    """The sides of a space's box that are the room's surfaces towards it."""

    @property
    def openings(self) -> list[Glazed | Opaque]:
        """The windows, and then the doors."""
        return [*self.windows, *(surface for surface in self.surfaces if surface.place)]

    @property
    def floor_area(self) -> float:
        return sum(s.gross_area for s in self.surfaces if s.tilt >= LEAST_FLOOR_TILT and s.place is None)


def zones(room: Enclosure, spaces: Sequence[Space], finish: Finish) -> list[Zone]:
    """The room, and then each space. Refuses what cannot be resolved."""
    found, problems = [], []
    named = [(room, "", ""), *((space, space.name, f"spaces.{index}.") for index, space in enumerate(spaces))]
    for given, name, path in named:
        try:
            found.append(_zone(given, name, path, finish))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError.of(dict.fromkeys(problems))
    return found


def side_size(box: Box | SpaceBox, side: str) -> tuple[float, float]:
    """Its width and height, as an opening in it has them."""
    return box.width if side in ("east", "west") else box.length, box.height if side in WALLS else box.width


@dataclass(frozen=True)
class _Host:
    """A whole surface, before its openings are cut out."""

    name: str
    path: str
    fields: dict[str, Any]
    construction_path: str
    area: float
    tilt: float
    azimuth: float
    size: tuple[float, float] | None = None


def _zone(given: Enclosure, name: str, path: str, finish: Finish) -> Zone:
    box = given.box
    if not (box or given.surfaces):
        raise InputError(given.worded("This is required, unless {surfaces} are listed."), f"{path}box")
    if not (box or given.volume):
        raise InputError("This is required without a box.", f"{path}volume")
    shared = tuple(side for side in SIDES if box and getattr(box, side) == "shared")
    absent = {*shared, *_replaced_by_listed(given)}
    hosts = {side: _side(box, side, f"{path}box.") for side in SIDES if side not in absent} if box else {}
    for index, surface in enumerate(given.surfaces):
        if surface.name in hosts or surface.name in shared:
            raise InputError(
                f"Another surface is already called {quoted(surface.name)}.", f"{path}surfaces.{index}.name"
            )
        hosts[surface.name] = _listed(surface, f"{path}surfaces.{index}", box)

    openings: list[tuple[Opening, str, str]] = [
        (opening, f"{path}{key}.{index}", opening.name or f"{noun} {index + 1}")
        for key, noun in (("windows", "Window"), ("doors", "Door"))
        for index, opening in enumerate(getattr(given, key))
    ]
    if problems := [problem for opening, at, _ in openings for problem in _misfits(opening, at, hosts, shared)]:
        raise InputError.of(problems)
    taken = dict.fromkeys(hosts, 0.0)
    windows, doors = [], []
    for opening, at, label in openings:
        host = hosts[opening.surface]
        taken[host.name] += opening.width * opening.height
        if taken[host.name] > host.area * (1 + _ROUNDING):
            message = say(
                "With this, the openings in {name} take {taken:.4g}, and the whole surface has only {area:.4g}.",
                name=quoted(host.name),
                taken=(taken[host.name], AREA),
                area=(host.area, AREA),
            )
            raise InputError(message, at)
        if isinstance(opening, Window):
            windows.append(_glazed(opening, label, at, host))
        elif isinstance(opening, Door):
            doors.append(_door(opening, label, at, host, finish))
    surfaces = [_opaque(host, max(host.area - taken[host.name], 0.0), finish) for host in hosts.values()]
    volume = given.volume or (box.length * box.width * box.height if box else 0.0)
    return Zone(name, path, given, volume, surfaces + doors, windows, shared)


def _replaced_by_listed(given: Enclosure) -> Iterator[str]:
    """The roof or floor of which a box says nothing, if listed surfaces cover its plan, as a pitched roof does."""
    for side, upwards in (("roof", 1), ("floor", -1)):
        covered = sum(each.area * max(upwards * math.cos(math.radians(each.tilt)), 0) for each in given.surfaces)
        if (box := given.box) and getattr(box, side) is None and covered >= _COVERED * box.length * box.width:
            yield side


def _said(part: Faces | None) -> dict[str, Any]:
    return {name: value for name, value in vars(part).items() if value is not None} if part else {}


def _side(box: Box | SpaceBox, side: str, path: str) -> _Host:
    own: Side | None = getattr(box, side)
    fields = _said(box.walls if side in WALLS else None) | _said(own)
    source = "walls" if side in WALLS and not (own and own.construction) else side
    if "construction" not in fields:
        if side in WALLS or (own and own.outside != "adiabatic"):
            name = f"{side} wall" if side in WALLS else side
            raise InputError(f"This is required: the {name} has no construction.", f"{path}{source}.construction")
        fields |= {"construction": USUAL_SLAB, "outside": "adiabatic"}
    fields.setdefault("perimeter", 2 * (box.length + box.width))
    size, (tilt, azimuth) = side_size(box, side), _TILT_AND_AZIMUTH[side]
    at = path + (side if own or side not in WALLS else "walls")
    turned = (azimuth + box.rotation) % 360
    return _Host(side, at, fields, f"{path}{source}.construction", size[0] * size[1], tilt, turned, size)


def _listed(surface: Surface, path: str, box: Box | SpaceBox | None) -> _Host:
    fields = _said(surface)
    if surface.outside == "ground" and surface.perimeter is None:
        if box is None:
            raise InputError("This is required for a surface on the ground.", f"{path}.perimeter")
        fields["perimeter"] = 2 * (box.length + box.width)
    azimuth = 180.0 if surface.azimuth is None else surface.azimuth
    return _Host(surface.name, path, fields, f"{path}.construction", surface.area, surface.tilt, azimuth)


def _misfits(opening: Opening, path: str, hosts: dict[str, _Host], shared: Sequence[str]) -> list[Problem]:
    name = quoted(opening.surface)
    if opening.surface in shared:
        return [Problem(f"{path}.surface", f"The side {name} is the room's. Give its doors with the room.")]
    if not (host := hosts.get(opening.surface)):
        hint = did_you_mean(opening.surface, hosts) or f" There are: {', '.join(list(hosts)[:12])}."
        return [Problem(f"{path}.surface", f"No surface is called {name}.{hint}")]
    outside = host.fields.get("outside", "outdoors")
    if isinstance(opening, Window) and outside != "outdoors":
        return [Problem(f"{path}.surface", f"The surface {name} does not face outdoors, so it can have no window.")]
    problems = []
    for size, start, whole in zip(("width", "height"), ("offset", "sill"), host.size or (), strict=False):
        extent, distance = getattr(opening, size), getattr(opening, start) or 0.0
        if extent > whole + _ROUNDING:
            text, field, reach = "This is {reach:.4g}, and the {size} of {name} is only {whole:.4g}.", size, extent
        elif distance + extent > whole + _ROUNDING:
            text = "From here the opening reaches to {reach:.4g}, and the {size} of {name} is only {whole:.4g}."
            field, reach = start, distance + extent
        else:
            continue
        message = say(text, reach=(reach, LENGTH), size=size, name=name, whole=(whole, LENGTH))
        problems.append(Problem(f"{path}.{field}", message))
    return problems


def _place(opening: Opening, host: _Host) -> Place:
    if host.size is None:
        return Place(opening.width, opening.height, 0.0, 0.0)
    offset = max(host.size[0] - opening.width, 0.0) / 2 if opening.offset is None else opening.offset
    sill = max(host.size[1] - opening.height, 0.0) / 2 if opening.sill is None else opening.sill
    return Place(opening.width, opening.height, offset, sill)


def _glazed(window: Window, name: str, path: str, host: _Host) -> Glazed:
    area, u_value = 0.0, None
    if window.frame:
        elevation, u_values = framed(window.frame, window.width, window.height)
        areas = elevation.member_areas()
        if (area := sum(areas.values())) > 0:
            u_value = sum(part * u_values[member] for member, part in areas.items()) / area
    side = host.name if host.size else None
    return Glazed(name, path, window, host.name, side, host.tilt, host.azimuth, _place(window, host), area, u_value)


def _door(door: Door, name: str, path: str, host: _Host, finish: Finish) -> Opaque:
    place = _place(door, host)
    fields = {key: host.fields[key] for key in ("outside", "perimeter") if key in host.fields} | _said(door)
    own = _Host(name, path, fields, f"{path}.construction", place.area, host.tilt, host.azimuth, host.size)
    return _opaque(own, place.area, finish, place, host.name)


def _opaque(host: _Host, area: float, finish: Finish, place: Place | None = None, within: str | None = None) -> Opaque:
    fields = vars(finish) | host.fields
    outside = fields.get("outside", "outdoors")
    temperature, space = (outside.temperature, outside.space) if isinstance(outside, Beyond) else (None, None)
    return Opaque(
        name=host.name,
        path=host.path,
        construction_path=host.construction_path,
        construction=fields["construction"],
        area=area,
        gross_area=host.area,
        tilt=host.tilt,
        azimuth=host.azimuth,
        side=(within or host.name) if host.size else None,
        outside=outside if isinstance(outside, str) else "space" if space else "temperature",  # type: ignore[arg-type]
        temperature=temperature,
        space=space,
        perimeter=fields["perimeter"] if outside == "ground" else None,
        absorptance=fields["absorptance"],
        inside_absorptance=fields["inside_absorptance"],
        emissivity=fields["emissivity"],
        inside_emissivity=fields["inside_emissivity"],
        roughness=fields.get("roughness", "rough"),
        inside_coefficient=fields.get("inside_coefficient"),
        outside_coefficient=fields.get("outside_coefficient"),
        place=place,
        within=within,
    )
