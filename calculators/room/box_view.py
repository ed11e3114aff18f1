"""The box from outside, with its windows, shades and attached spaces. Before rotation, x is east, y north and z up."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from calculators.drawings import Area, Label, Line, Part, Point
from calculators.messages import say
from calculators.physics.windows.elevation import equal_width
from calculators.quantities import LENGTH
from calculators.room.geometry import Glazed, Place, Zone, side_size
from calculators.room.openings import Window
from calculators.room.surfaces import WALLS, Box, SpaceBox

_TURN, _ELEVATION = math.radians(28), math.radians(20)
_MOST_NUMBERED = 16
_OUTWARDS = {"north": (0, 1, 0), "east": (1, 0, 0), "south": (0, -1, 0), "west": (-1, 0, 0), "roof": (0, 0, 1)}
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True)
class _Camera:
    bearing: float
    """Of the viewer, in radians clockwise from the box's north."""
    shift: float = 0.0

    @property
    def towards_viewer(self) -> np.ndarray:
        level = math.cos(_ELEVATION)
        return np.array([math.sin(self.bearing) * level, math.cos(self.bearing) * level, math.sin(_ELEVATION)])

    def sees(self, side: str) -> bool:
        return side in _OUTWARDS and self.towards_viewer @ _OUTWARDS[side] > 0

    def __call__(self, point: np.ndarray) -> Point:
        right = np.array([-math.cos(self.bearing), math.sin(self.bearing), 0])
        return float(point @ right) + self.shift, float(point @ np.cross(self.towards_viewer, right))


@dataclass(frozen=True)
class _Block:
    zone: Zone
    box: Box | SpaceBox
    centre: np.ndarray
    first_window: int
    """Its number in the table of windows."""

    def at(self, side: str, along: float, up: float, out: float = 0.0) -> np.ndarray:
        """From the side's lower left corner, as seen from outside."""
        normal, upwards = np.array(_OUTWARDS[side]), np.array([0, 1, 0]) if side == "roof" else _UP
        width, height = side_size(self.box, side)
        middle = self.centre + normal * _half_size(self.box)
        return middle + np.cross(upwards, normal) * (along - width / 2) + upwards * (up - height / 2) + normal * out

    def rectangle(self, side: str, place: Place) -> list[np.ndarray]:
        left, right, bottom, top = place.offset, place.offset + place.width, place.sill, place.sill + place.height
        return [self.at(side, *corner) for corner in ((left, bottom), (right, bottom), (right, top), (left, top))]

    @property
    def corners(self) -> list[np.ndarray]:
        return [self.centre + signs * _half_size(self.box) for signs in product((-1, 1), repeat=3)]


def views_of(zones: Sequence[Zone]) -> list[Part]:
    """Towards the wall of the first window, and from the opposite corner too if that shows further openings."""
    blocks = list(_blocks(zones))
    pierced = [part.side for block in blocks for part in block.zone.openings]
    front = WALLS.index(next((side for side in pierced if side in WALLS), "south"))
    right, left = WALLS[front - 1], WALLS[(front + 1) % 4]
    camera = _Camera(front * math.pi / 2 + (_TURN if left in pierced and right not in pierced else -_TURN))
    parts = [*_view(blocks, camera), *_names(blocks, camera, sized=True), *_north_arrow(blocks, camera)]
    if any(side in WALLS and not camera.sees(side) for side in pierced):
        behind = _Camera(camera.bearing + math.pi)
        (start, end), (other_start, _) = _span(blocks, camera), _span(blocks, behind)
        behind = replace(behind, shift=end - other_start + 0.2 * (end - start))
        parts += [*_view(blocks, behind), *_names(blocks, behind, sized=False)]
    return parts


def _half_size(box: Box | SpaceBox) -> np.ndarray:
    return np.array([box.length, box.width, box.height]) / 2


def _blocks(zones: Sequence[Zone]) -> Iterator[_Block]:
    """A space stands against the middle of the first side that faces it."""
    room, box = zones[0], zones[0].given.box
    assert box
    yield _Block(room, box, _UP * box.height / 2, 1)
    number = 1 + len(room.windows)
    for space in zones[1:]:
        side = next((surface.side for surface in room.surfaces if surface.space == space.name), None)
        if (own := space.given.box) and side:
            normal = np.array(_OUTWARDS.get(side, -_UP))
            level = own.height / 2 if side in WALLS else box.height / 2
            yield _Block(space, own, normal * (_half_size(box) + _half_size(own)) + _UP * level, number)
        number += len(space.windows)


def _span(blocks: Sequence[_Block], camera: _Camera) -> tuple[float, float]:
    xs = [camera(corner)[0] for block in blocks for corner in block.corners]
    return min(xs), max(xs)


def _view(blocks: Sequence[_Block], camera: _Camera) -> Iterator[Part]:
    def nearness(block: _Block) -> float:
        """A block is in front of the room if it stands against a side that is seen."""
        apart = block.centre - blocks[0].centre
        touches = abs(apart) > 0.999 * (_half_size(block.box) + _half_size(blocks[0].box))
        return float(np.sign(apart) * touches @ camera.towards_viewer)

    for block in sorted(blocks, key=nearness):
        yield from _block(block, camera)


def _block(block: _Block, camera: _Camera) -> Iterator[Part]:
    def area(points: Sequence[np.ndarray], texture: str, name: str) -> Area:
        return Area([camera(point) for point in points], texture, name)

    seen = [side for side in _OUTWARDS if camera.sees(side)]
    for side in seen:
        is_exposed = any(s.name == side and s.outside == "outdoors" for s in block.zone.surfaces)
        whole = block.rectangle(side, Place(*side_size(block.box, side), 0, 0))
        yield area(whole, "plaster" if is_exposed else "air", f"{block.zone.name} {side}".strip())
    for door in block.zone.surfaces:
        if door.place and door.side in seen:
            yield area(block.rectangle(door.side, door.place), "board", door.name)
    shades: list[tuple[bool, float, Area]] = []
    for number, window in enumerate(block.zone.windows, block.first_window):
        if (side := window.side or "") not in seen:
            continue
        if window.frame_area:
            yield area(block.rectangle(side, window.place), "air", f"Frame of {window.name}")
        yield area(block.rectangle(side, _glass(window)), "glass", window.name)
        if window.given.blind:
            drawn = replace(
                window.place, sill=window.place.sill + 0.7 * window.place.height, height=0.3 * window.place.height
            )
            yield area(block.rectangle(side, drawn), "resistance", f"Blind of {window.name}")
        for name, corners in _shades(window.given, window.place):
            points = [block.at(side, *corner) for corner in corners]
            nearness = float(np.mean(points, axis=0) @ camera.towards_viewer)
            shades.append((name == "Overhang", nearness, area(points, "membrane", f"{name} of {window.name}")))
        if number <= _MOST_NUMBERED:
            place = window.place
            yield Label(camera(block.at(side, place.offset + place.width / 2, place.sill + 0.3 * place.height)), number)
    yield from (shade for *_, shade in sorted(shades, key=lambda each: each[:2]))


def _glass(window: Glazed) -> Place:
    """Within a frame of one width all round."""
    place = window.place
    rim = equal_width(place.width, place.height, window.frame_area / place.area)
    return Place(place.width - 2 * rim, place.height - 2 * rim, place.offset + rim, place.sill + rim)


def _shades(window: Window, place: Place) -> Iterator[tuple[str, list[tuple[float, float, float]]]]:
    """Each with its corners: along the wall, up it, and out from it."""
    left, right = place.offset, place.offset + place.width
    top = place.sill + place.height + (window.overhang.gap if window.overhang else 0)
    if (fins := window.fins) and fins.depth:
        for x in (left - fins.gap, right + fins.gap):
            yield "Fin", [(x, place.sill, 0), (x, place.sill, fins.depth), (x, top, fins.depth), (x, top, 0)]
    if (overhang := window.overhang) and (depth := overhang.depth):
        start, end = left - overhang.left, right + overhang.right
        yield "Overhang", [(start, top, 0), (end, top, 0), (end, top, depth), (start, top, depth)]


def _names(blocks: Sequence[_Block], camera: _Camera, *, sized: bool) -> Iterator[Label]:
    room, *spaces = blocks
    for space in spaces if sized else ():
        yield Label(camera(space.centre + _UP * space.box.height / 2), space.zone.name, "above")
    covered = [surface.side for surface in room.zone.surfaces if surface.space in [each.zone.name for each in spaces]]
    for side in (side for side in WALLS if camera.sees(side) and side not in covered):
        width, height = side_size(room.box, side)
        size = say(", {width:.4g} × {height:.4g}", width=(width, LENGTH), height=(height, LENGTH))
        yield Label(camera(room.at(side, width / 2, 0)), side.capitalize() + (size if sized else ""), "below")


def _north_arrow(blocks: Sequence[_Block], camera: _Camera) -> Iterator[Part]:
    """On the ground, to the left of the room."""
    start, end = _span(blocks, camera)
    length, turned = 0.09 * (end - start), math.radians(blocks[0].box.rotation)
    north = np.array([-math.sin(turned), math.cos(turned), 0])
    beside = replace(camera, shift=start - 2 * length)
    yield Line([beside(-length * north), beside(length * north)], arrow=True)
    x, y = beside(length * north)
    yield Label((x, y + 0.6 * length), "N")
