"""The `ztransfer` plugin: a wall's transfer functions, response factors and dynamic characteristics."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from calculators.adapters.construction import Assembly
from calculators.adapters.construction_section import caption_of
from calculators.base import Calculator, Example, Progress, TextJob
from calculators.errors import InputError
from calculators.form_hints import required_when
from calculators.inputs import ADVANCED, choices
from calculators.messages import say
from calculators.physics.conduction import checks, factors, iso13786, polynomials
from calculators.physics.conduction.factors import HOURS_IN_DAY
from calculators.physics.conduction.modes import Modes, find_modes
from calculators.physics.conduction.polynomials import FEWEST_STEPS_IN_PERIOD, InputShape
from calculators.physics.conduction.stack import FORGOTTEN, Boundary, Stack
from calculators.physics.constants import DAY, HOUR
from calculators.quantities import (
    AREAL_HEAT_CAPACITY,
    COUNT,
    FRACTION,
    HEAT_TRANSFER_COEFFICIENT,
    HOURS,
    NUMBER,
    RESISTANCE,
    TEMPERATURE,
    TIME,
)
from calculators.result import Result, Scalar, Value, Warning
from calculators.walls import examples, ztransfer_tables
from calculators.walls.deck import read_deck
from calculators.walls.inputs import WallInputs
from calculators.walls.references import SHARED_REFERENCES
from calculators.walls.section import add_section, illustrate_wall
from calculators.walls.warning_titles import WARNING_TITLES

_MOST_PERIODS = 12
_FEWEST_FACTORS, _MOST_FACTORS = 24, 2000
_TIME_CONSTANTS_LISTED = 23  # by then the slowest mode has fallen to 1e-10
_OUTSIDE, _INSIDE = 0.0, 20.0
_SECTION_TITLE = say(
    "Steady temperature, with {outside} outside and {inside} inside",
    outside=(_OUTSIDE, TEMPERATURE),
    inside=(_INSIDE, TEMPERATURE),
)
_ROUND_STEPS = (
    *(1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1200, 1800),
    *(3600 * hours for hours in (1, 2, 3, 4, 6, 8, 12)),
    *(86_400 * days for days in (1, 2, 7, 14, 30, 90, 365, 3650)),
)


class ZTransferInputs(WallInputs):
    boundary: Boundary = Field(
        "temperature",
        title="Given at the faces",
        description="The other is the output.",
        json_schema_extra=ADVANCED | choices({"temperature": "Temperatures", "flux": "Heat fluxes"}),
    )
    input_shape: InputShape = Field(
        "ramp",
        description="The input for which the coefficients are exact: straight between samples (ramp), held from each "
        "sample to the next (step, for fluxes only), or a constant plus sinusoids (periodic).",
        json_schema_extra=ADVANCED | choices({"ramp": "Ramp", "step": "Step", "periodic": "Periodic"}),
    )
    periods: list[Annotated[float, TIME(above=0, at_most=1e12)]] = Field(
        [],
        max_length=_MOST_PERIODS,
        description="Of the sinusoids of a periodic input; each at least three steps.",
        json_schema_extra=ADVANCED | required_when(input_shape="periodic"),
    )

    @model_validator(mode="after")
    def _is_one_of_the_five_cases(self) -> Self:
        if self.boundary == "temperature" and self.input_shape == "step":
            message = self.worded(
                "A step in temperature would draw an infinite flux at a bare face. "
                "Use {input_shape:ramp}, or the boundary {boundary:flux}."
            )
            raise InputError(message, "input_shape")
        if self.boundary == "flux" and not any(layer.capacity for layer in self.assembly().wall.layers):
            message = self.worded(
                "Fluxes do not fix the temperatures of a wall without mass. Use {boundary:temperature}."
            )
            raise InputError(message, "boundary")
        if self.input_shape == "periodic" and not self.periods:
            raise InputError("A periodic input needs at least one period.", "periods")
        if self.input_shape != "periodic" and self.periods:
            message = self.worded("Periods have a meaning only when {input_shape} is {input_shape:periodic}.")
            raise InputError(message, "periods")
        shortest = FEWEST_STEPS_IN_PERIOD * self.time_step
        for index, period in enumerate(self.periods):
            if period < shortest:
                message = say(
                    "Must be at least three steps, {least}, not {given}.", least=(shortest, TIME), given=(period, TIME)
                )
                raise InputError(message, f"periods.{index}")
            if period in self.periods[:index]:
                raise InputError(say("The period {period} is given twice.", period=(period, TIME)), f"periods.{index}")
        return self


class ZTransfer(Calculator[ZTransferInputs]):
    name = "ztransfer"
    version = "1.0"
    title = "Wall transfer functions"
    summary = "The U-value, damping, time lag, response factors and z-transfer coefficients of a wall or roof."
    question = "What are a wall's time lag and transfer functions?"
    topic = "Walls and roofs"
    rank = 18
    method = (
        "Heat flows in one dimension through layers of constant properties. The product of the layers' transmission "
        "matrices gives the wall's exact transfer functions. Their poles, the wall's decay rates, are found by "
        "counting, so that none is missed. Response factors, the conduction time series and the z-transfer "
        "coefficients follow from the poles and their residues in closed form.\n\n"
        "Surface resistances, air gaps and bridged layers follow ISO 6946. The response to a 24-hour sinusoid follows "
        "ISO 13786 and includes the surface resistances.\n\n"
        "Each result is compared with a numerical inversion of the Laplace transform and with the exact frequency "
        "response. Neither uses the poles."
    )
    references = (
        *SHARED_REFERENCES,
        "ISO 13786. Thermal performance of building components: dynamic thermal characteristics.",
        "ASHRAE Handbook, Fundamentals. Nonresidential cooling and heating load calculations.",
    )
    inputs = ZTransferInputs
    values = (
        Value("u_value", "U-value", HEAT_TRANSFER_COEFFICIENT, headline=True),
        Value("heat_capacity", "Heat capacity", AREAL_HEAT_CAPACITY, True, "Of all the layers together."),
        Value("decrement_factor", "Decrement factor", FRACTION, True, "Periodic transmittance over U-value, at 24 h."),
        Value("time_shift", "Time shift", HOURS, True, "The lag of the heat gain behind a daily wave, from 0 to 24 h."),
        Value("resistance", "Total resistance", RESISTANCE, description="Surface resistances included."),
        Value("resistance_upper_limit", "Upper limit of the resistance", RESISTANCE, description="If bridged."),
        Value("resistance_lower_limit", "Lower limit of the resistance", RESISTANCE, description="If bridged."),
        Value("periodic_transmittance", "Periodic thermal transmittance", HEAT_TRANSFER_COEFFICIENT),
        Value("inside_admittance", "Inside admittance", HEAT_TRANSFER_COEFFICIENT),
        Value("inside_admittance_lead", "Time lead of the inside admittance", HOURS, appendix=True),
        Value("outside_admittance", "Outside admittance", HEAT_TRANSFER_COEFFICIENT),
        Value("outside_admittance_lead", "Time lead of the outside admittance", HOURS, appendix=True),
        Value("inside_heat_capacity", "Inside areal heat capacity (24 h, with surfaces)", AREAL_HEAT_CAPACITY),
        Value("outside_heat_capacity", "Outside areal heat capacity (24 h, with surfaces)", AREAL_HEAT_CAPACITY),
        Value(
            "time_constant",
            "Longest time constant",
            HOURS,
            description="Empty if no mode outlasts one step.",
            appendix=True,
        ),
        Value("mode_count", "Modes", COUNT, description="Those that outlast one step.", appendix=True),
        Value(
            "common_ratio",
            "Common ratio",
            NUMBER,
            description="What one step leaves of the slowest mode.",
            appendix=True,
        ),
        Value(
            "condition_number",
            "Condition number of the coefficients",
            NUMBER,
            description="The factor by which the denominator magnifies rounding. Empty beyond 1e300.",
            appendix=True,
        ),
    )
    warning_titles = WARNING_TITLES
    examples = (
        Example("Insulated cavity wall", {"construction": examples.CAVITY_WALL}),
        Example("Timber frame, at 15 minutes", {"construction": examples.TIMBER_FRAME, "time_step": 900}),
        Example(
            "The sample of 1972, fitted to four periods",
            {
                "construction": examples.SAMPLE_OF_1972,
                "surfaces": {"outside": 0.06, "inside": 0.15},
                "input_shape": "periodic",
                "periods": [28_800, 17_280, 12_240, 86_400],
            },
        ),
    )
    quick = True
    packages = ("numpy", "scipy")
    physics = ("conduction", "sections")

    def parse_text(self, text: str) -> list[TextJob]:
        return read_deck(text, self.validate)

    def caption(self, inputs: ZTransferInputs) -> str:
        return caption_of(inputs.construction)

    def illustrate(self, inputs: ZTransferInputs, result: Result) -> None:
        illustrate_wall(inputs, result, _OUTSIDE, _INSIDE, _SECTION_TITLE)

    def calculate(self, inputs: ZTransferInputs, progress: Progress) -> Result:
        assembly = inputs.assembly()
        stack = assembly.wall.stack()
        # The conduction time series is hourly and for given temperatures, whatever else is asked for.
        if inputs.boundary == "temperature":
            finest = hourly = find_modes(stack, "temperature", min(inputs.time_step, HOUR))
            modes = finest.at_longer_step(inputs.time_step)
        else:
            finest = modes = find_modes(stack, "flux", inputs.time_step)
            hourly = find_modes(stack, "temperature", HOUR)
        progress(0.8)

        exact = checks.exact_responses(finest, stack, HOURS_IN_DAY * max(HOUR, inputs.time_step))
        is_daily = inputs.boundary == "temperature" and exact.period == DAY
        daily = exact.sinusoid if is_daily else iso13786.daily_response(stack)
        values = _values(assembly, stack, modes, daily)
        result = Result(values, warnings=assembly.warnings, assumptions=assembly.assumptions)
        result.checks += [checks.ramp_check(finest, exact), checks.frequency_check(modes, exact), *assembly.checks]
        if hourly is not finest:
            name = "ramp response for the conduction time series"
            result.checks.append(checks.ramp_check(hourly, checks.exact_responses(hourly, stack), name))
        result.warnings += _lag_warnings(stack, hourly, result.values["time_shift"])

        add_section(result, assembly.wall, _OUTSIDE, _INSIDE, _SECTION_TITLE)
        ztransfer_tables.add_time_series(result, factors.conduction_time_series(hourly)[0])
        pulse, complete = _response_factors(modes, stack, inputs.input_shape)
        _add_coefficients(result, inputs, stack, modes, pulse)
        ztransfer_tables.add_response_factors(result, modes, pulse, inputs.input_shape == "step", complete)
        ztransfer_tables.add_modes(result, modes)
        return result


def _values(assembly: Assembly, stack: Stack, modes: Modes, daily: np.ndarray) -> dict[str, Scalar]:
    periodic = {name: value.item() for name, value in iso13786.characteristics(stack, daily).items()}
    lower, upper = assembly.resistance_limits or (None, None)
    count, digits_lost = int(modes.count[0]), float(modes.log_condition[0])
    return {
        **periodic,
        "time_shift": None if math.isnan(periodic["time_shift"]) else periodic["time_shift"],
        "u_value": float(stack.u_value[0]),
        "heat_capacity": float(stack.heat_capacity[0]),
        "resistance": assembly.wall.resistance,
        "resistance_upper_limit": upper,
        "resistance_lower_limit": lower,
        "time_constant": float(1 / modes.rates[0, 0] / HOUR) if count else None,
        "mode_count": count,
        "common_ratio": float(modes.ratios[0, 0]) if count else 0.0,
        "condition_number": 10**digits_lost if digits_lost <= 300 else None,
    }


def _lag_warnings(stack: Stack, modes: Modes, time_shift: Scalar) -> list[Warning]:
    """Each mode adds to the phase of B, which tells how many whole days the time shift leaves out."""
    if not isinstance(time_shift, float) or stack.has_radiation:
        return []
    omega = 2 * math.pi / DAY
    of_faster_modes = omega * stack.expected_modes(modes.time_step)[0] * modes.time_step / FORGOTTEN
    phase = np.arctan(omega / modes.rates[0]).sum() + of_faster_modes
    days = round((phase / omega - time_shift * HOUR) / DAY)
    if days < 1:
        return []
    message = say(
        "The time shift is given within one day. The daily wave really lags by {lag:.1f}.",
        lag=(time_shift + 24 * days, HOURS),
    )
    return [Warning("long_time_shift", message, "note")]


def _response_factors(modes: Modes, stack: Stack, shape: InputShape) -> tuple[np.ndarray, bool]:
    """Shape (3, steps), and whether the slowest mode has died away by their end."""
    needed = math.ceil(_TIME_CONSTANTS_LISTED / (modes.rates[0, 0] * modes.time_step)) + 2 if modes.count[0] else 0
    steps = min(max(needed, _FEWEST_FACTORS), _MOST_FACTORS)
    if shape == "step":
        return factors.held_response_factors(modes, stack, steps)[:, 0], needed <= steps
    return factors.response_factors(modes, steps)[:, 0], needed <= steps


def _add_coefficients(result: Result, inputs: ZTransferInputs, stack: Stack, modes: Modes, pulse: np.ndarray) -> None:
    exported = polynomials.export(modes, stack, inputs.input_shape, inputs.periods)
    if not exported.usable[0]:
        step = _step_that_works(modes, stack, inputs.input_shape, inputs.periods)
        advice: str
        if step:
            advice = say("A time step of {step:d} works.", step=(step, TIME))
        elif ramp_step := _step_that_works(modes, stack, "ramp", ()):
            advice = say(
                "No longer step suits these periods. With a ramp input, a time step of {step:d} works.",
                step=(ramp_step, TIME),
            )
        else:
            advice = "No step of up to ten years works."
        message = "The coefficients are left out, because rounding would make them unusable. " + advice
        result.warnings.append(Warning("ill_conditioned", message + " All other results hold."))
        return
    result.checks.append(checks.steady_state_check(exported, modes))
    if inputs.input_shape == "periodic":
        result.checks.append(checks.periods_check(exported, modes, stack, inputs.periods))
    else:
        result.checks.append(checks.pulse_check(exported, pulse))
    ztransfer_tables.add_coefficients(result, modes, exported)


def _step_that_works(modes: Modes, stack: Stack, shape: InputShape, periods: Sequence[float]) -> int | None:
    longest = min(periods, default=math.inf) / FEWEST_STEPS_IN_PERIOD
    for step in _ROUND_STEPS:
        in_range = modes.time_step <= step <= longest
        if in_range and polynomials.export(modes.at_longer_step(step), stack, shape, periods).usable[0]:
            return step
    return None
