"""Sections that have no answer."""

from collections.abc import Iterator, Sequence

from calculators.envelope.bridge.section import Section
from calculators.errors import InputError, Problem
from calculators.messages import Message, first_few, say
from calculators.physics.sections import features, solver
from calculators.physics.sections.layout import Point
from calculators.physics.sections.network import Unsolved
from calculators.quantities import THICKNESS

_MOST_PLACES_NAMED = 3


def require_solvable(section: Section, probes: Sequence[Point], path: str) -> None:
    """`path` is the input that draws it."""
    if problems := [*_without_a_path(section, path)] or [*_astray(section, probes)]:
        raise InputError.of(problems)
    try:
        solver.usual_grid(section.layout.through(probes))
    except Unsolved as error:
        raise InputError(str(error), path) from None


def places(points: Sequence[Point]) -> Message:
    named = (say("x = {x}, y = {y}", x=(x, THICKNESS), y=(y, THICKNESS)) for x, y in points)
    return first_few(named, _MOST_PLACES_NAMED, "; ")


def _without_a_path(section: Section, path: str) -> Iterator[Problem]:
    bodies = features.bodies(section.layout)
    if not bodies:
        yield Problem(path, "No solid shows. Draw one, and mind that later regions paint over earlier ones.")
        return
    cut_off = (section.regions[body.region].source for body in bodies if not (body.meets_inside or body.meets_outside))
    for source in dict.fromkeys(cut_off):
        yield Problem(source, "This solid reaches no air, not even through other solids. Join it to them along a face.")
    if any(body.meets_inside and body.meets_outside for body in bodies):
        return
    meets = {"inside": any(body.meets_inside for body in bodies), "outside": any(body.meets_outside for body in bodies)}
    if missing := " or ".join(side for side, is_met in meets.items() if not is_met):
        reason = f"no solid touches {missing} air. Draw that air against a face."
    elif contacts := features.point_contacts(section.layout):
        reason = "solids that touch only at a point (" + places(contacts) + ") pass no heat."
    else:
        reason = "the solids in the one do not touch those in the other. Is there a gap between them?"
    yield Problem(path, "Heat has no path from the inside air to the outside air: " + reason)


def _astray(section: Section, probes: Sequence[Point]) -> Iterator[Problem]:
    for index, point in enumerate(probes):
        if not section.layout.holds(point):
            yield Problem(
                f"probes.{index}", "There is no solid at " + places([point]) + ". A probe must lie in or on one."
            )
