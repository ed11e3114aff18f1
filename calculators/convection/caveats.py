"""How far the best estimate can be trusted, and the warnings that go with it."""

from collections.abc import Iterator

import scipy

from calculators.convection.inputs import PLATE, noun_of
from calculators.convection.subject import LIGHTEST_LIQUID
from calculators.messages import say
from calculators.physics.convection.best_estimate import Body, Estimate
from calculators.physics.convection.plate import LAMINAR_RAYLEIGH
from calculators.physics.convection.shapes import SHAPES
from calculators.quantities import ABSOLUTE_ZERO, HEAT_FLUX, TEMPERATURE
from calculators.result import Warning

# Judgements, in per cent. Of 19 plates measured in air, 16 lie within the first, and the worst is 31 % off.
_LAMINAR, _ORDINARY, _NEAR_PEAK = 20, 30, 40
_NEAR = 0.1  # of the peak's temperature
_NEARLY_CRITICAL = 0.8  # of the critical pressure
_VISCOSITY_RATIO = 10
_MUCH_RADIATION = 0.2  # of the given flux; as much as the least uncertainty


def regime(found: Estimate) -> str:
    return {0.0: "laminar", 1.0: "turbulent"}.get(found.turbulent_share, "transitional")


def is_near_critical(body: Body, found: Estimate) -> bool:
    fluid, (low, high) = body.fluid, sorted((found.wall, body.bulk))
    is_just_below = _NEARLY_CRITICAL <= (fluid.reduced_pressure or 0) < 1
    peak = fluid.critical_temperature if is_just_below else fluid.pseudocritical_temperature
    return peak is not None and low <= (1 + _NEAR) * peak and (1 - _NEAR) * peak <= high


def uncertainty(body: Body, found: Estimate) -> int:
    """In per cent of the coefficient."""
    if found.turbulent_share == 0:
        return _LAMINAR
    return _NEAR_PEAK if is_near_critical(body, found) else _ORDINARY


def in_words(found: Estimate, given_flux: float | None) -> str:
    if given_flux is None:
        return say("best estimate of the mean flux, {flux:.4g}", flux=(found.heat_flux, HEAT_FLUX))
    wall = found.wall + ABSOLUTE_ZERO
    return say("best estimate, a wall at {wall:.4g} for {flux}", wall=(wall, TEMPERATURE), flux=(given_flux, HEAT_FLUX))


def warnings(body: Body, found: Estimate, given_flux: float | None) -> Iterator[Warning]:
    rayleigh, (least, most) = found.means.rayleigh, SHAPES[body.shape].fitted_rayleigh
    if not least <= rayleigh <= most:
        message = say(
            "The Rayleigh number is {rayleigh:.2g}, and the correlation for a {shape} was fitted only {way} to "
            "{limit:g}. The {best}, is extrapolated.",
            rayleigh=rayleigh,
            shape=noun_of(body.shape),
            way="up" if rayleigh > most else "down",
            limit=most if rayleigh > most else least,
            best=in_words(found, given_flux),
        )
        yield Warning("extrapolated", message)
    thinner, thicker = sorted((float(found.plate.wall.viscosity), float(found.plate.bulk.viscosity)))
    if thicker >= _VISCOSITY_RATIO * thinner:
        message = say(
            "The viscosities at the wall and in the bulk differ {ratio:.0f}-fold. The correlations were fitted to far "
            "smaller ratios, so the {best}, may be further off than its uncertainty says.",
            ratio=thicker / thinner,
            best=in_words(found, given_flux),
        )
        yield Warning("viscosity_ratio", message)
    near = is_near_critical(body, found)
    # A turbulent plate's own warning says it.
    if body.shape != PLATE or (near and found.plate.rayleigh <= LAMINAR_RAYLEIGH):
        message = say(
            "No measurement {lacking} was available to test the {best}. Its uncertainty of {allowed:g} % is a "
            "judgement. Radiation, end losses, the vessel's walls{boiling} are left out.",
            lacking="near the critical point" if near else f"of a {noun_of(body.shape)}",
            best=in_words(found, given_flux),
            allowed=uncertainty(body, found),
            boiling=", currents in the bulk and boiling-like flow" if near else " and currents in the bulk",
        )
        yield Warning("not_measured", message, "note")
    if given_flux is not None:
        note = (
            "The wall is taken to have one temperature, at which its mean flux is the given one. On a uniform heater "
            "in laminar flow, the difference from the fluid peaks about 20 % higher, where the layer leaves it."
        )
        yield Warning("isothermal_wall", note, "note")
        yield from _radiation(body, found, given_flux)


def _radiation(body: Body, found: Estimate, given_flux: float) -> Iterator[Warning]:
    """In a gas, a heater's power is not all convected, and the wall found for all of it is too hot."""
    radiated = scipy.constants.Stefan_Boltzmann * (found.wall**4 - body.bulk**4)
    if found.plate.wall.density < LIGHTEST_LIQUID and radiated / given_flux > _MUCH_RADIATION:
        message = say(
            "All of the given flux is taken to be convected. At {wall:.4g}, a black wall would also radiate "
            "{radiated:.3g} to surroundings as warm as the fluid. Unless the wall is bright metal, take its radiation "
            "off the flux.",
            wall=(found.wall + ABSOLUTE_ZERO, TEMPERATURE),
            radiated=(radiated, HEAT_FLUX),
        )
        yield Warning("radiation", message)
