"""An IDF's surfaces, openings and shades, from whichever class gives them, as polygons on the site."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calculators.file_text import to_number
from calculators.idf.objects import IdfObject
from calculators.room.idf.building import Building, choice, fault, number, word
from calculators.room.idf.polygons import Polygon, axes, turned

_BOUNDARIES = (
    "Outdoors",
    "Adiabatic",
    "Surface",
    "Zone",
    "Space",
    "Ground",
    "GroundFCfactorMethod",
    "Foundation",
    "OtherSideCoefficients",
    "OtherSideConditionsModel",
)
_PREPROCESSED = ("groundslabpreprocessor", "groundbasementpreprocessor")
_DETAILED = ("buildingsurface:detailed", "wall:detailed", "roofceiling:detailed", "floor:detailed")
_RECTANGLES = {  # the boundary, and the usual tilt
    "wall:exterior": ("outdoors", 90),
    "wall:adiabatic": ("adiabatic", 90),
    "wall:underground": ("ground", 90),
    "wall:interzone": ("surface", 90),
    "roof": ("outdoors", 0),
    "ceiling:adiabatic": ("adiabatic", 0),
    "ceiling:interzone": ("surface", 0),
    "floor:groundcontact": ("ground", 180),
    "floor:adiabatic": ("adiabatic", 180),
    "floor:interzone": ("surface", 180),
}
SURFACES = (*_DETAILED, *_RECTANGLES)
_DETAILED_OPENING = "fenestrationsurface:detailed"
_MULTIPLIER_AT = {"window": 4, "glazeddoor": 4, "door": 3}
_MULTIPLIER_AT |= {f"{kind}:interzone": 4 for kind in _MULTIPLIER_AT}
OPENINGS = (_DETAILED_OPENING, *_MULTIPLIER_AT)
_SHADES = tuple(
    f"shading:{kind}" for kind in ("zone:detailed", "building:detailed", "site:detailed", "building", "site")
)
_MOST_COPIES = 500
LEAST_AREA = 1e-4


@dataclass
class Face:
    source: IdfObject
    polygon: Polygon
    is_floor: bool
    construction_at: int
    space: str
    boundary: str
    beyond_at: int | None
    """The field that names what lies beyond."""
    has_sun: bool = True
    has_wind: bool = True


@dataclass
class Hole:
    source: IdfObject
    polygon: Polygon
    is_glazed: bool
    construction_at: int
    frame_at: int | None
    copies: int


class Shapes:
    def __init__(self, building: Building) -> None:
        self._building = building
        rules = building.first("globalgeometryrules")
        # Which corner comes first changes neither area nor direction.
        self._is_clockwise = word(rules, 1) in ("clockwise", "cw")
        self._is_relative = not word(rules, 2).startswith(("world", "absolute"))
        self._rectangles_are_relative = not word(rules, 4).startswith(("world", "absolute"))
        self._north = number(building.first("building"), 1, 0.0)
        self._in_zone: dict[str, list[IdfObject]] = defaultdict(list)
        self._in_surface: dict[str, list[IdfObject]] = defaultdict(list)
        for each in building.all(*SURFACES):
            self._in_zone[self.zone_of(each).name.casefold()].append(each)
        for each in building.all(*OPENINGS):
            host = building.linked(each, 3 if each.kind == _DETAILED_OPENING else 2, SURFACES, "surface")
            self._in_surface[host.name.casefold()].append(each)

    def zone_of(self, surface: IdfObject) -> IdfObject:
        return self._building.linked(surface, 3 if surface.kind == _DETAILED[0] else 2, ("zone",), "zone")

    def faces(self, zone: IdfObject) -> list[Face]:
        sources = self._in_zone[zone.name.casefold()]
        for each in sources:
            if (first := self._building.find(SURFACES, each.name)) is not each and first:
                raise fault(each, f"The surface on line {first.line} has the same name. Rename one.")
        return [self._rectangle(each, zone) if each.kind in _RECTANGLES else self._face(each, zone) for each in sources]

    def holes(self, face: Face) -> list[Hole]:
        return [self._hole(each, face) for each in self._in_surface[face.source.name.casefold()]]

    @cached_property
    def shades(self) -> list[tuple[IdfObject, Polygon]]:
        """Those that belong to no window."""
        return [(each, self._shade(each)) for each in self._building.all(*_SHADES)]

    @cached_property
    def soffits(self) -> list[tuple[IdfObject, Polygon]]:
        """The building's own undersides, such as an attic's eaves."""
        found = []
        for each in self._building.all(_DETAILED[0], "floor:detailed"):
            if "outdoors" in (word(each, at) for at in (3, 4, 5)) and word(each, 1) not in ("wall", "roof"):
                polygon = self._face(each, self.zone_of(each)).polygon
                found += [(each, polygon)] * (polygon.tilt == 180)
        return found

    def _face(self, source: IdfObject, zone: IdfObject) -> Face:
        has_type = source.kind == _DETAILED[0]
        sort = choice(source, 1, ("Wall", "Roof", "Ceiling", "Floor")) if has_type else source.kind
        at = 3 + has_type
        # Since version 9.6 a space's name stands before the boundary.
        has_space = not _is_boundary(word(source, at)) or word(source, at + 3).endswith(("sun", "sunexposed"))
        space, at = word(source, at) if has_space else "", at + has_space
        boundary = "foundation" if word(source, at).startswith(_PREPROCESSED) else choice(source, at, _BOUNDARIES)
        polygon = Polygon(self._on_site(self._corners(source, at + 6), zone, self._is_relative))
        is_floor = sort.startswith("floor")
        if not sort.startswith("wall") and polygon.vector[2] * (1 if is_floor else -1) > 0:
            polygon = polygon.turned_over()  # as EnergyPlus mends a floor or roof that is upside down
        exposure = word(source, at + 2) != "nosun", word(source, at + 3) != "nowind"
        return Face(source, polygon, is_floor, 1 + has_type, space, boundary, at + 1, *exposure)

    def _rectangle(self, source: IdfObject, zone: IdfObject) -> Face:
        boundary, usual_tilt = _RECTANGLES[source.kind]
        is_shared = boundary == "surface"
        has_space = len(source.fields) > 10 + is_shared
        at = 3 + has_space + is_shared
        polygon = self._placed_rectangle(source, at, usual_tilt, zone)
        space = word(source, 3) if has_space else ""
        return Face(source, polygon, usual_tilt == 180, 1, space, boundary, at - 1 if is_shared else None)

    def _placed_rectangle(
        self, source: IdfObject, at: int, usual_tilt: float, zone: IdfObject | None, turns: bool = True
    ) -> Polygon:
        """As in EnergyPlus, the corner follows the rule for rectangles, but the azimuth that for vertices."""
        north = self._north + (number(zone, 1, 0.0) if zone else 0.0) if turns and self._is_relative else 0.0
        directions = axes(number(source, at, 0.0) + north, number(source, at + 1, usual_tilt))
        corner = np.array([number(source, at + offset, 0.0) for offset in (2, 3, 4)])
        corner = self._on_site(corner, zone, turns and self._rectangles_are_relative)
        return Polygon.rectangle(corner, directions, _size(source, at + 5), _size(source, at + 6))

    def _hole(self, source: IdfObject, face: Face) -> Hole:
        if source.kind == _DETAILED_OPENING:
            # Before version 9 a shading control's name stood before the frame's.
            start = 9 + ((len(source.fields) - 9) % 3 == 1 and to_number(source.field(7).text) is None)
            corners = self._on_site(self._corners(source, start), self.zone_of(face.source), self._is_relative)
            return Hole(source, Polygon(corners), word(source, 1) != "door", 2, start - 3, _copies(source, start - 2))
        at, is_framed = _MULTIPLIER_AT[source.kind], source.kind in ("window", "glazeddoor")
        at += is_framed and len(source.fields) > 9
        host = face.polygon
        if face.source.kind in _RECTANGLES:
            corner, edges = host.corners[0], host.corners[[1, 3]] - host.corners[0]
            directions = edges / np.linalg.norm(edges, axis=1, keepdims=True)
        else:
            bounds, directions = host.extent(host.axes), host.axes
            corner = np.array([bounds.left, bounds.bottom, bounds.near]) @ directions
        corner = corner + np.array([number(source, at + 1, 0.0), number(source, at + 2, 0.0)]) @ directions[:2]
        polygon = Polygon.rectangle(corner, directions, _size(source, at + 3), _size(source, at + 4))
        is_glazed = not source.kind.startswith("door")
        return Hole(source, polygon, is_glazed, 1, at - 1 if is_framed else None, _copies(source, at))

    def _shade(self, source: IdfObject) -> Polygon:
        turns = "site" not in source.kind
        if not source.kind.endswith("detailed"):
            return self._placed_rectangle(source, 1, 90, None, turns)
        is_attached = source.kind == _SHADES[0]
        zone = self.zone_of(self._building.linked(source, 1, SURFACES, "surface")) if is_attached else None
        return Polygon(self._on_site(self._corners(source, 3 + is_attached), zone, turns and self._is_relative))

    def _corners(self, source: IdfObject, start: int) -> np.ndarray:
        count = len(source.fields) - start
        if count < 9 or count % 3:
            raise fault(source, f"It needs three numbers for each of at least three vertices, and has {max(count, 0)}.")
        corners = np.array([number(source, start + index) for index in range(count)]).reshape(-1, 3)
        return corners[::-1] if self._is_clockwise else corners

    def _on_site(self, points: np.ndarray, zone: IdfObject | None, is_relative: bool) -> np.ndarray:
        if not is_relative:
            return points
        if zone:
            points = turned(points, number(zone, 1, 0.0)) + np.array([number(zone, at, 0.0) for at in (2, 3, 4)])
        return turned(points, self._north)


def _is_boundary(text: str) -> bool:
    return text.startswith(_PREPROCESSED) or text in (each.casefold() for each in _BOUNDARIES)


def _size(source: IdfObject, index: int) -> float:
    if (size := number(source, index)) < LEAST_AREA:
        raise fault(source, "A size must be above 0.", index)
    return size


def _copies(source: IdfObject, index: int) -> int:
    if not 1 <= (copies := int(number(source, index, 1))) <= _MOST_COPIES:
        raise fault(source, f"The multiplier must be from 1 to {_MOST_COPIES}.", index)
    return copies
