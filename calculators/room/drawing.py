"""The room as a picture: a box in parallel projection, and listed surfaces laid out side by side."""

from collections.abc import Sequence

from calculators.drawings import Drawing
from calculators.room.box_view import views_of
from calculators.room.geometry import Zone
from calculators.room.unfolded import laid_out


def drawings_of(zones: Sequence[Zone]) -> list[Drawing]:
    room, drawings = zones[0], []
    if room.given.box:
        count = len(room.windows)
        description = f"A box with {count or 'no'} window{'s' * (count != 1)}, seen from outside and from above."
        drawings.append(Drawing("room", "The room from outside", views_of(zones), description))
    if room.given.surfaces:
        description = "Each listed surface as a rectangle of its area, with its windows and doors."
        drawings.append(
            Drawing("listed_surfaces", "The surfaces, to the scale of their areas", laid_out(room), description)
        )
    return drawings
