"""The zone that is being read: its sizes, the objects that apply to it, and the account of what became of them."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calculators.idf.objects import IdfObject
from calculators.result import Level
from calculators.room.idf.building import Building, NotModelledError, fault, number, word
from calculators.room.idf.polygons import enclosed_volume
from calculators.room.idf.schedules import Schedules
from calculators.room.idf.shapes import LEAST_AREA, Face, Shapes

PLACES = ("zone", "zonelist", "space", "spacelist")


class Part(NamedTuple):
    """The zone, or one of its spaces."""

    space: str
    floor_area: float
    volume: float
    faces: list[Face]


class Zone:
    def __init__(self, source: IdfObject, building: Building, shapes: Shapes, schedules: Schedules) -> None:
        self.source, self.building, self.shapes, self.schedules = source, building, shapes, schedules
        self.used: dict[int, IdfObject] = {}
        self.left_out: dict[str, dict[int, IdfObject]] = defaultdict(dict)
        """By the reason."""
        self.assumptions: dict[str, Level] = {}
        faces = shapes.faces(source)
        self.faces = [face for face in faces if face.polygon.area >= LEAST_AREA]
        if not self.faces:
            raise fault(source, "It has no surfaces.")
        for face in faces:
            if face.polygon.area < LEAST_AREA:
                self.leaves_out(face.source, "It has no area.")
        self.spaces = [each for each in building.all("space") if word(each, 1) == source.name.casefold()]
        self.uses(source, *self.spaces)

    def uses(self, *sources: IdfObject) -> None:
        self.used |= {id(each): each for each in sources}

    def leaves_out(self, source: IdfObject, reason: str) -> None:
        self.uses(source)
        self.left_out[reason][id(source)] = source

    def assumes(self, message: str, level: Level = "note") -> None:
        self.assumptions[message] = level

    @contextmanager
    def reading(self, source: IdfObject) -> Iterator[None]:
        """If the room has nothing like this object, it is listed, and the reading goes on."""
        self.uses(source)
        try:
            yield
        except NotModelledError as reason:
            self.leaves_out(source, str(reason))

    @cached_property
    def whole(self) -> Part:
        area = max(number(self.source, 9, 0.0), 0.0) or _floor_area(self.faces)
        volume = max(number(self.source, 8, 0.0), 0.0) or max(number(self.source, 7, 0.0), 0.0) * area
        return Part("", area, volume or self._volume(), self.faces)

    @cached_property
    def names(self) -> dict[str, list[Part]]:
        """What each name of a zone, space or list means of this zone."""
        names = {space.name.casefold(): [self._space(space)] for space in self.spaces}
        spaces, own = dict(names), self.source.name.casefold()
        for each in self.building.all("zonelist", "spacelist"):
            members = [word(each, index) for index in range(1, len(each.fields))]
            if each.kind == "spacelist":
                parts = [part for member in members for part in spaces.get(member, ())]
            else:
                parts = [self.whole] * (own in members)
            if parts:
                names[each.name.casefold()] = parts
                self.uses(each)
        return names | {own: [self.whole]}

    def applying(self, kind: str, index: int = 1) -> Iterator[tuple[IdfObject, list[Part]]]:
        """The objects of a class whose field names this zone, or spaces in it. Each part gets the whole object."""
        for each in self.building.all(kind):
            if parts := self.names.get(word(each, index)):
                yield each, parts
            elif not any(self.building.find((place,), word(each, index)) for place in PLACES):
                self.building.linked(each, index, PLACES, "zone")

    def _space(self, space: IdfObject) -> Part:
        name = space.name.casefold()
        faces = [face for face in self.faces if face.space == name or len(self.spaces) == 1]
        area = max(number(space, 4, 0.0), 0.0) if len(space.fields) > 4 and word(space, 4)[:1].isdigit() else 0.0
        area = area or _floor_area(faces)
        share = area / self.whole.floor_area if self.whole.floor_area else 1 / len(self.spaces)
        return Part(name, area, share * self.whole.volume, faces)

    def _volume(self) -> float:
        polygons = [face.polygon for face in self.faces]
        plan = _floor_area(self.faces) or sum(max(float(each.vector[2]), 0.0) for each in polygons)
        prism = plan * max(float(np.ptp(each.corners[:, 2])) for each in polygons)
        # Rectangles are often all left at the origin, and then enclose nothing.
        if (enclosed := enclosed_volume(polygons) or 0.0) > prism / 3:
            return enclosed
        if not prism:
            raise fault(self.source, "Its surfaces enclose nothing, so its volume is required.", 8)
        self.assumes("The surfaces do not close, so the volume is the area in plan times the walls' height.")
        return prism


def _floor_area(faces: list[Face]) -> float:
    return sum(face.polygon.area for face in faces if face.is_floor)
