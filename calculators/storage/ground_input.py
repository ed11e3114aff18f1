"""What both calculators of stores ask of the ground's material."""

from collections.abc import Iterator

from calculators.errors import Problem
from calculators.messages import bare, say, term
from calculators.quantities import CONDUCTIVITY, DIFFUSIVITY
from calculators.records import Material

_CONDUCTIVITY = (0.01, 100.0)
_DIFFUSIVITY = (1e-9, 1e-3)


def ground_properties(ground: Material) -> tuple[float, float]:
    """Conductivity, and heat capacity per volume."""
    assert ground.conductivity and ground.density and ground.specific_heat
    return ground.conductivity, ground.density * ground.specific_heat


def ground_problems(ground: Material) -> Iterator[Problem]:
    """For the input `ground`."""
    if ground.resistance is not None:
        message = "A bare resistance stores no heat. Give conductivity, density and "
        yield Problem("ground", message + term("specific_heat", "specific heat") + ".")
        return
    conductivity, capacity = ground_properties(ground)
    if not _CONDUCTIVITY[0] <= conductivity <= _CONDUCTIVITY[1]:
        message = say(
            "No ground has {given}. Most have {least} to {most}.",
            given=(conductivity, CONDUCTIVITY),
            least=bare(0.3, CONDUCTIVITY, ".2g"),
            most=bare(4, CONDUCTIVITY, ".2g"),
        )
        yield Problem("ground.conductivity", message)
    elif not _DIFFUSIVITY[0] <= (diffusivity := conductivity / capacity) <= _DIFFUSIVITY[1]:
        message = say("No ground has a diffusivity of {a:.2g}. Check the units.", a=(diffusivity, DIFFUSIVITY))
        yield Problem("ground", message)
