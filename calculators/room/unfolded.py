"""Listed surfaces have areas and no places, so they are drawn side by side."""

import math
from collections.abc import Iterator, Sequence

from calculators.drawings import Area, Label, Part, box
from calculators.room.geometry import Glazed, Opaque, Zone

_MOST_DRAWN = 40
_SHAPE = 3.0  # the whole sheet's width over its height
_LONGEST_NAME = 18


def laid_out(room: Zone) -> list[Part]:
    """Walls first, as high as the room. Of very many, the largest."""
    listed = [surface for surface in room.surfaces if surface.side is None and surface.place is None]
    least = sorted(surface.gross_area for surface in listed)[-_MOST_DRAWN:][0]
    drawn = sorted((s for s in listed if s.gross_area >= least), key=lambda s: not _is_wall(s))[:_MOST_DRAWN]
    storey = room.volume / room.floor_area if room.floor_area else room.volume ** (1 / 3)
    total = sum(surface.gross_area for surface in drawn)
    gap, widest = 0.06 * math.sqrt(total), 1.35 * math.sqrt(_SHAPE * total)

    parts: list[Part] = []
    left = top = depth = 0.0
    for surface in drawn:
        openings: list[tuple[Glazed | Opaque, str, int]] = [
            *(
                (window, "glass", number)
                for number, window in enumerate(room.windows, 1)
                if window.surface == surface.name
            ),
            *((door, "board", 0) for door in room.surfaces if door.within == surface.name),
        ]
        side = math.sqrt(surface.gross_area)
        height = min(storey, 2 * side) if _is_wall(surface) else side / math.sqrt(2)
        height = max([height, *(opening.place.height for opening, *_ in openings if opening.place)])
        width = surface.gross_area / height
        if left and left + width > widest:
            left, top, depth = 0.0, top - depth - 2.6 * gap, 0.0
        texture = {"outdoors": "plaster", "ground": "soil"}.get(surface.outside, "air")
        parts.append(Area(box(left, top - height, left + width, top), texture, surface.name))
        parts += _openings(openings, left, width, top - height / 2)
        name = surface.name if len(surface.name) <= _LONGEST_NAME else f"{surface.name[: _LONGEST_NAME - 1]}…"
        parts.append(Label((left + width / 2, top + gap), name))
        left, depth = left + width + gap, max(depth, height)
    return parts


def _is_wall(surface: Opaque) -> bool:
    return 60 <= surface.tilt <= 120


def _openings(
    openings: Sequence[tuple[Glazed | Opaque, str, int]], left: float, width: float, middle: float
) -> Iterator[Part]:
    """Evenly spaced, and narrowed if they would not fit beside each other."""
    places = [opening.place for opening, *_ in openings if opening.place]
    needed = sum(place.width for place in places)
    scale = min(1.0, width / needed) if needed else 1.0
    space = (width - scale * needed) / (len(places) + 1)
    for (opening, texture, number), place in zip(openings, places, strict=True):
        left += space
        right, top = left + scale * place.width, middle + place.height / 2
        yield Area(box(left, top - place.height, right, top), texture, opening.name)
        if isinstance(opening, Glazed):
            if opening.given.overhang:
                yield Area(box(left, top, right, top + place.height / 20), "membrane", f"Overhang of {opening.name}")
            for x in (left, right) if opening.given.fins else ():
                half = place.height / 40
                yield Area(box(x - half, top - place.height, x + half, top), "membrane", f"Fin of {opening.name}")
            yield Label(((left + right) / 2, middle), number)
        left = right
