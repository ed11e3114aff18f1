"""A window's overhang and fins: from objects that name it, polygons that stand like them, or its reveal."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from calculators.idf.objects import IdfObject
from calculators.room.idf.building import NotModelledError, number, tidy, title, word
from calculators.room.idf.polygons import Extent
from calculators.room.idf.shapes import Face, Hole
from calculators.room.idf.zone import Zone

_ATTACHED = ("shading:overhang", "shading:overhang:projection", "shading:fin", "shading:fin:projection")
_FLAT, _TOUCHING = 0.02, 0.15  # m
_COVERED = 0.9  # of the window's width or height
_ALIKE = 0.1  # of the fins' depth


class _Plate(NamedTuple):
    source: IdfObject | None
    """None for a reveal."""
    at: Extent
    """Along the window's axes."""


def shades(zone: Zone, hole: Hole, wall: Face, directions: np.ndarray, window: Extent) -> dict[str, Any]:
    wall_plane = wall.polygon.extent(directions).far
    plates = [
        plate
        for plate in _plates(zone, hole, directions, window, wall_plane)
        if plate.at.near <= wall_plane + _TOUCHING and plate.at.far > window.far + _FLAT
    ]
    return _overhang(zone, plates, window) | _fins(zone, plates, window)


def _plates(zone: Zone, hole: Hole, directions: np.ndarray, window: Extent, wall_plane: float) -> Iterator[_Plate]:
    reveal = window._replace(far=wall_plane)
    yield _Plate(None, reveal._replace(bottom=window.top))
    yield _Plate(None, reveal._replace(right=window.left))
    yield _Plate(None, reveal._replace(left=window.right))
    for source in zone.building.all(*_ATTACHED):
        if word(source, 1) == hole.source.name.casefold():
            try:
                yield from _attached(source, hole.polygon.extent(directions)._replace(near=wall_plane))
            except NotModelledError as reason:
                zone.leaves_out(source, str(reason))
    for source, polygon in zone.shapes.shades:
        if (at := polygon.extent(directions)).near <= wall_plane + _TOUCHING and _is_opaque(zone, source):
            yield _Plate(source, at)
    yield from (_Plate(source, polygon.extent(directions)) for source, polygon in zone.shapes.soffits)


def _attached(source: IdfObject, window: Extent) -> list[_Plate]:
    is_overhang = "overhang" in source.kind
    if any(abs(number(source, at, 90.0) - 90) > 1 for at in ((3,) if is_overhang else (5, 10))):
        raise NotModelledError("Only shades at right angles to the wall are read.")
    unit = (window.height if is_overhang else window.width) if source.kind.endswith("projection") else 1.0
    value = [0.0, 0.0, *(number(source, at, 0.0) for at in range(2, 7 if is_overhang else 12))]
    if is_overhang:
        level = window.top + value[2]
        spans = [(window.left - value[4], window.right + value[5], level, level, value[6])]
    else:
        spans = [
            (edge, edge, window.bottom - value[at + 2], window.top + value[at + 1], value[at + 4])
            for at, edge in ((2, window.left - value[2]), (7, window.right + value[7]))
        ]
    return [
        _Plate(source, Extent(left, right, bottom, top, window.near, window.near + depth * unit))
        for left, right, bottom, top, depth in spans
    ]


def _is_opaque(zone: Zone, source: IdfObject) -> bool:
    if not source.kind.endswith("detailed"):
        return True
    try:
        return not zone.schedules.at(source, 2 if "zone" in source.kind else 1, 0.0).any()
    except NotModelledError:
        return False


def _overhang(zone: Zone, plates: list[_Plate], window: Extent) -> dict[str, Any]:
    above = [
        plate
        for plate in plates
        if plate.at.height <= _FLAT
        and plate.at.bottom >= window.top - _TOUCHING
        and min(plate.at.right, window.right) - max(plate.at.left, window.left) >= _COVERED * window.width
    ]
    if not above:
        return {}
    # Of several, the one that hides most of the sky from the window's middle.
    source, at = max(above, key=lambda p: (p.at.far - window.far) / (abs(p.at.bottom - window.top) + window.height / 2))
    zone.uses(*filter(None, [source]))
    sizes = {"depth": at.far - window.far, "gap": at.bottom - window.top}
    sizes |= {"left": window.left - at.left, "right": at.right - window.right}
    return {"overhang": {name: tidy(max(size, 0)) for name, size in sizes.items()}}


def _fins(zone: Zone, plates: list[_Plate], window: Extent) -> dict[str, Any]:
    upright = [
        plate
        for plate in plates
        if plate.at.width <= _FLAT
        and min(plate.at.top, window.top) - max(plate.at.bottom, window.bottom) >= _COVERED * window.height
    ]
    depths, gaps, sources = [], [], list[IdfObject]()
    for edge, outwards in ((window.left, -1), (window.right, 1)):
        beside = [plate for plate in upright if outwards * (plate.at.left - edge) >= -_TOUCHING]
        if not beside:
            return {}
        source, at = max(beside, key=lambda p: (p.at.far - window.far) / (abs(p.at.left - edge) + window.width / 2))
        depths.append(at.far - window.far)
        gaps.append(max(outwards * (at.left - edge), 0))
        sources += filter(None, [source])
    zone.uses(*sources)
    if max(np.ptp(depths), np.ptp(gaps)) > _ALIKE * max(depths) and sources:
        zone.assumes(f"{title(sources[0])} and the fin across from it differ. Both take their mean.", "warning")
    return {"fins": {"depth": tidy(sum(depths) / 2), "gap": tidy(sum(gaps) / 2)}}
