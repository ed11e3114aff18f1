"""The sunlight that each face absorbs.

In a box, the beam is traced from 16 points of each window to the sides that it strikes. Else it falls on the floor.
Reflected and diffuse light spreads by area times absorptance. A window takes its share by what it absorbs and lets out.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculators.physics.check import Check
from calculators.physics.room.building import SIDES, Box, Building, Window
from calculators.physics.room.glass import INNER, OUTER, PASSED
from calculators.physics.room.slabs import INNER_FACE, OUTER_FACE, Slab
from calculators.physics.room.weather import Sky, axes
from calculators.physics.room.window_light import BLIND, WindowLight, window_light

_ACROSS = (np.arange(4) + 0.5) / 4
_FLOORS = len(SIDES)  # the row after the sides, for a beam that is not traced
_LEAST_FLOOR_TILT = 135.0
_ROUNDING_LIMIT = 1e-9


@dataclass(frozen=True, eq=False)
class Absorbed:
    at_faces: np.ndarray
    """W/m², of shape (slabs, 2, hours)."""
    by_blinds: np.ndarray
    """W, of shape (zones, hours), as is the next."""
    transmitted: np.ndarray
    incident: list[float]
    """Wh/m² on the outer face of each slab that is no window."""
    windows: list[WindowLight]
    check: Check


def absorbed_sunlight(building: Building, slabs: Sequence[Slab], sky: Sky) -> Absorbed:
    hours, zones = len(sky.light.zenith), len(building.zones)
    lights = [window_light(window, sky) for window in building.windows]
    at_faces = np.zeros((len(slabs), 2, hours))
    by_blinds, transmitted = np.zeros((zones, hours)), np.zeros((zones, hours))
    incident = [0.0] * len(slabs)
    for index, (slab, absorbed) in enumerate(zip(slabs, at_faces, strict=True)):
        if slab.window is not None and slab.is_glass:
            fates = lights[slab.window].fates
            absorbed[:] = fates[OUTER : INNER + 1]
            by_blinds[slab.inner.zone] += slab.area * fates[BLIND]
            transmitted[slab.inner.zone] += slab.area * fates[PASSED]
        elif slab.window is not None:
            absorbed[OUTER_FACE] = slab.outer.absorptance * lights[slab.window].incident
        elif slab.outside == "outdoors":
            total = sky.on_plane(slab.tilt, slab.azimuth).total
            absorbed[OUTER_FACE], incident[index] = slab.outer.absorptance * total, float(total.sum())

    areas = np.array([slab.area for slab in slabs])
    from_outdoors = areas @ at_faces.sum(axis=(1, 2)) + by_blinds.sum()
    left = 0.0
    for zone in range(zones):
        if transmitted[zone].any():
            beams = _beams(building, zone, lights, sky)
            left += _spread(slabs, zone, lights, beams, transmitted[zone], at_faces, by_blinds[zone])
    indoors = areas @ at_faces.sum(axis=(1, 2)) + by_blinds.sum() - from_outdoors
    gap = (transmitted.sum() - indoors - left) / max(transmitted.sum() + from_outdoors, 1.0)
    check = Check("sunlight that enters is absorbed or leaves", float(gap), _ROUNDING_LIMIT)
    return Absorbed(at_faces, by_blinds, transmitted, incident, lights, check)


def _beams(building: Building, zone: int, lights: Sequence[WindowLight], sky: Sky) -> np.ndarray:
    """W in each hour that strikes each side of the zone's box, and then its floors."""
    from calculators.physics.room.light_kernels import trace

    box, struck = building.zones[zone].box, np.zeros((_FLOORS + 1, len(sky.light.zenith)))
    rays = np.einsum("ai,ih->ah", axes(0, 180 + (box.rotation if box else 0)), sky.towards_sun, order="C")
    for window, light in zip(building.windows, lights, strict=True):
        if window.inner.zone != zone:
            continue
        if box and window.inner.side is not None:
            trace(np.array(box[:3], float), _points(box, window), rays, window.glass_area * light.beam, struck)
        else:
            struck[_FLOORS] += window.glass_area * light.beam
    return struck


def _points(box: Box, window: Window) -> np.ndarray:
    size = np.array(box[:3], float)
    right, up, out = axes(window.tilt, window.azimuth - box.rotation)
    corner = size / 2 * (1 + out - right - up)
    across, above = np.meshgrid(window.offset + window.width * _ACROSS, window.sill + window.height * _ACROSS)
    return np.clip(corner + np.outer(across, right) + np.outer(above, up), 0, size).T.copy()


def _spread(
    slabs: Sequence[Slab],
    zone: int,
    lights: Sequence[WindowLight],
    beams: np.ndarray,
    transmitted: np.ndarray,
    at_faces: np.ndarray,
    by_blinds: np.ndarray,
) -> float:
    """Add what one zone's faces and blinds absorb of the light that enters it. Returns the Wh that leave again."""
    places = [(n, end) for n, slab in enumerate(slabs) for end, face in enumerate(slab.faces) if face.zone == zone]
    targets = [_targets(slabs[n], end) for n, end in places]
    struck_area = np.zeros(len(beams))
    for (n, _), rows in zip(places, targets, strict=True):
        struck_area[rows] += slabs[n].area
    beams = beams * np.divide(1, struck_area, out=np.zeros_like(struck_area), where=struck_area > 0)[:, None]

    # What no face takes of the beam at its first stroke joins the diffuse light.
    fates = [_fates(slabs[n], lights) for n, _ in places]
    diffuse, taking = transmitted.copy(), np.zeros_like(transmitted)
    for (n, end), rows, of_glass in zip(places, targets, fates, strict=True):
        takes = slabs[n].area * (slabs[n].faces[end].absorptance if of_glass is None else of_glass.sum(axis=0))
        taking += takes
        for row in rows:
            diffuse -= takes * beams[row]
    diffuse = np.divide(diffuse, taking, out=np.zeros_like(diffuse), where=taking > 0)

    left = 0.0
    for (n, end), rows, of_glass in zip(places, targets, fates, strict=True):
        arriving = sum((beams[row] for row in rows), diffuse)
        if of_glass is None:
            at_faces[n, end] += slabs[n].faces[end].absorptance * arriving
        else:
            at_faces[n] += of_glass[OUTER : INNER + 1] * arriving
            by_blinds += slabs[n].area * of_glass[BLIND] * arriving
            left += slabs[n].area * float((of_glass[PASSED] * arriving).sum())
    return left


def _targets(slab: Slab, end: int) -> list[int]:
    """The rows of the beams that strike this face."""
    side = slab.faces[end].side
    is_floor = (slab.tilt if end == INNER_FACE else 180 - slab.tilt) > _LEAST_FLOOR_TILT
    return ([] if side is None else [side]) + [_FLOORS] * is_floor


def _fates(slab: Slab, lights: Sequence[WindowLight]) -> np.ndarray | None:
    """Of the room's light on glass: shape (4, hours), or (4, 1) where no blind closes."""
    if slab.window is None or not slab.is_glass:
        return None
    light = lights[slab.window]
    return light.from_inside[:, light.closed.astype(int)] if light.closed.any() else light.from_inside[:, :1]
