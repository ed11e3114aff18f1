"""The sunlight that each face absorbs.

In a box, the beam is traced from 16 points of each window to the sides that it strikes. Else it falls on the floor.
Reflected and diffuse light spreads by area times absorptance. A window takes its share by what it absorbs and lets out.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculators.physics.check import Check
from calculators.physics.room.building import ROOM, SIDES, Box, Building, Window
from calculators.physics.room.glass import INNER, OUTER, PASSED
from calculators.physics.room.slabs import INNER_FACE, OUTER_FACE, Slab
from calculators.physics.room.weather import Sky, axes
from calculators.physics.room.window_light import BLIND, WindowSummary, window_light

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
    windows: list[WindowSummary]
    check: Check


def absorbed_sunlight(building: Building, slabs: Sequence[Slab], sky: Sky) -> Absorbed:
    hours, zones = len(sky.light.zenith), len(building.zones)
    at_faces, beams = np.zeros((len(slabs), 2, hours)), np.zeros((zones, _FLOORS + 1, hours))
    by_blinds, transmitted = np.zeros((zones, hours)), np.zeros((zones, hours))
    incident, lights = [0.0] * len(slabs), []
    for index, (slab, absorbed) in enumerate(zip(slabs, at_faces, strict=True)):
        if slab.window is None:
            if slab.outside == "outdoors":
                total = sky.on_plane(slab.tilt, slab.azimuth).total
                absorbed[OUTER_FACE], incident[index] = slab.outer.absorptance * total, float(total.sum())
            continue
        window, zone = building.windows[slab.window], slab.inner.zone or ROOM
        light = window_light(window, sky)
        if slab.is_glass:
            absorbed[:] = light.fates[OUTER : INNER + 1]
            by_blinds[zone] += slab.area * light.fates[BLIND]
            transmitted[zone] += slab.area * light.fates[PASSED]
            _add_beam(window, slab.area * light.beam, building.zones[zone].box, sky, beams[zone])
            lights.append(light.summary)
        else:
            absorbed[OUTER_FACE] = slab.outer.absorptance * light.incident

    areas = np.array([slab.area for slab in slabs])
    from_outdoors = areas @ at_faces.sum(axis=(1, 2)) + by_blinds.sum()
    left = 0.0
    for zone in range(zones):
        if transmitted[zone].any():
            left += _spread(slabs, zone, lights, beams[zone], transmitted[zone], at_faces, by_blinds[zone])
    indoors = areas @ at_faces.sum(axis=(1, 2)) + by_blinds.sum() - from_outdoors
    gap = (transmitted.sum() - indoors - left) / max(transmitted.sum() + from_outdoors, 1.0)
    check = Check("sunlight that enters is absorbed or leaves", float(gap), _ROUNDING_LIMIT)
    return Absorbed(at_faces, by_blinds, transmitted, incident, lights, check)


def _add_beam(window: Window, power: np.ndarray, box: Box | None, sky: Sky, struck: np.ndarray) -> None:
    """`struck` has the W in each hour on each side of the zone's box, and then on its floors."""
    if box is None or window.inner.side is None:
        struck[_FLOORS] += power
    elif power.any():
        from calculators.physics.room.light_kernels import trace

        rays = np.einsum("ai,ih->ah", axes(0, 180 + box.rotation), sky.towards_sun, order="C")
        trace(np.array(box[:3], float), _points(box, window), rays, power, struck)


def _points(box: Box, window: Window) -> np.ndarray:
    size = np.array(box[:3], float)
    right, up, out = axes(window.tilt, window.azimuth - box.rotation)
    corner = size / 2 * (1 + out - right - up)
    across, above = np.meshgrid(window.offset + window.width * _ACROSS, window.sill + window.height * _ACROSS)
    return np.clip(corner + np.outer(across, right) + np.outer(above, up), 0, size).T.copy()


def _spread(
    slabs: Sequence[Slab],
    zone: int,
    lights: Sequence[WindowSummary],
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


def _fates(slab: Slab, lights: Sequence[WindowSummary]) -> np.ndarray | None:
    """Of the room's light on glass: shape (4, hours), or (4, 1) where no blind closes."""
    if slab.window is None or not slab.is_glass:
        return None
    light = lights[slab.window]
    return light.from_inside[:, light.closed.astype(int)] if light.closed.any() else light.from_inside[:, :1]
