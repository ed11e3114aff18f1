"""How far a wall can get from the bulk's temperature before the case is refused. Temperatures are in kelvins."""

from typing import NamedTuple

from calculators.errors import InputError
from calculators.physics.convection import limits
from calculators.physics.fluids import FluidModel

_ANY_WALL = (1e-3, 10_273.15)  # constant properties set no limit of their own
_CLOSE = 1e-4  # of the difference between wall and bulk
_JUST_BEYOND = 0.01  # K


class Reach(NamedTuple):
    wall: float
    obstacle: str = ""
    """Why the wall can go no further; empty if it got where it was wanted."""


def towards(fluid: FluidModel, bulk: float, wanted: float, allowed: float | None = None) -> Reach:
    """`allowed` is a wall temperature on the way that is known to pass."""
    allowed, outwards = bulk if allowed is None else allowed, 1 if wanted > bulk else -1
    refused = min(max(wanted, fluid.limits[0], _ANY_WALL[0]), fluid.limits[1], _ANY_WALL[1])
    if not (obstacle := _refusal(fluid, refused, bulk)):
        if refused == wanted:
            return Reach(wanted)
        allowed, obstacle = refused, "No wall temperature beyond that is accepted."
    while abs(refused - allowed) > max(_CLOSE * abs(refused - bulk), 2 * limits.LEAST_DIFFERENCE):
        middle = (allowed + refused) / 2
        allowed, refused = (allowed, middle) if _refusal(fluid, middle, bulk) else (middle, refused)
    # CoolProp fails within a hair of saturation, and that is not the cause to name.
    return Reach(allowed, _refusal(fluid, refused + outwards * _JUST_BEYOND, bulk) or obstacle)


def _refusal(fluid: FluidModel, wall: float, bulk: float) -> str:
    try:
        limits.require_within_method(fluid, wall, bulk)
    except InputError as error:
        return error.problems[0].message
    return ""
