"""The `convection-correlation` plugin: a direct correlation, fitted to a grid of full solutions."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from calculators.adapters.fluid import source_of_pressure
from calculators.base import Calculator, Example, Progress
from calculators.convection import declarations, grid
from calculators.convection.declarations import Gravity, Height, Pressure, ShortcutGradient, StillFluid
from calculators.convection.grid import Case, Pair
from calculators.convection.grid_charts import add_cases
from calculators.convection.subject import fluid_figures, fluid_name, length_kind, source_note
from calculators.convection.warning_titles import WARNING_TITLES
from calculators.errors import CalculationError, InputError, Problem
from calculators.inputs import Inputs, choices
from calculators.messages import grouped, join, quantity, say, term
from calculators.physics.convection import direct_correlation, limits
from calculators.physics.convection.plate import STANDARD_GRAVITY
from calculators.quantities import (
    ABSOLUTE_ZERO,
    COUNT,
    FRACTION,
    LENGTH,
    NUMBER,
    PRESSURE,
    TEMPERATURE,
    TEMPERATURE_DIFFERENCE,
    TEXT,
    Temperature,
)
from calculators.result import Assumption, Result, Table, Value, Warning

MOST_CASES = 20_000
_FEWEST_CASES = 4  # one more than the constants fitted
_POOR_FIT, _BAD_FIT = 0.2, 0.35  # up to the second is usual for a range across the pseudo-critical point


class CorrelationInputs(Inputs):
    fluid: StillFluid
    pressures: list[Pressure] = Field(
        [],
        max_length=200,
        description="Absolute. A glycol, or a fluid with constant properties or a table, needs none.",
    )
    lowest_temperature: Temperature = Field(description="Of wall and bulk alike.")
    highest_temperature: Temperature = Field(description="Of wall and bulk alike.")
    points: Annotated[int, COUNT(at_least=2, at_most=1e9)] = Field(
        10,
        title="Number of temperatures",
        description="Equally spaced over the range. Each pair of them is a case at each pressure, up to "
        "20\N{NO-BREAK SPACE}000 in all.",
    )
    temperature_differences: list[Annotated[float, TEMPERATURE_DIFFERENCE(at_least=limits.LEAST_DIFFERENCE)]] = Field(
        [],
        max_length=200,
        description="Between wall and bulk. If given, each is solved at that number of temperatures, in place of "
        "all pairs.",
    )
    plate: Literal["heated", "cooled"] = Field(
        "heated",
        description="Whether the wall is warmer than the fluid.",
        json_schema_extra=choices({"heated": "Heated", "cooled": "Cooled"}),
    )
    height: Height = Field(0.002, description="For the fluxes in the table and charts. The fit does not depend on it.")
    gravity: Gravity = STANDARD_GRAVITY
    shortcut_gradient: ShortcutGradient = "solution"

    def isobars(self) -> Sequence[float | None]:
        return self.pressures or [None]

    def pairs(self) -> list[Pair]:
        low, high = self.lowest_temperature, self.highest_temperature
        return grid.temperature_pairs(low, high, self.points, self.temperature_differences, self.plate == "heated")

    def doubts(self) -> Iterator[Problem]:
        models = (grid.model_or_refusal(self.fluid, pressure) for pressure in self.isobars())
        given = {"lowest_temperature": self.lowest_temperature, "highest_temperature": self.highest_temperature}
        return declarations.kelvin_doubts(lambda: next(m for m in models if not isinstance(m, InputError)), given)

    @model_validator(mode="after")
    def _is_a_grid(self) -> Self:
        span = self.highest_temperature - self.lowest_temperature
        if span <= 0:
            message = say("Must be above the lowest temperature, {t}.", t=(self.lowest_temperature, TEMPERATURE))
            raise InputError(message, "highest_temperature")
        for name in ("pressures", "temperature_differences"):
            values = getattr(self, name)
            if repeated := [index for index, value in enumerate(values) if value in values[:index]]:
                raise InputError("This value is given twice.", f"{name}.{repeated[0]}")
        for index, difference in enumerate(self.temperature_differences):
            if difference >= span:
                message = say(
                    "Must be below the range of temperatures, {span}, not {given}.",
                    span=(span, TEMPERATURE_DIFFERENCE),
                    given=(difference, TEMPERATURE_DIFFERENCE),
                )
                raise InputError(message, f"temperature_differences.{index}")
        if self.fluid.model == "constant" and self.pressures[1:]:
            raise InputError("Constant properties do not depend on pressure. Give one at most.", "pressures")
        count = len(self.isobars()) * grid.count_pairs(self.points, self.temperature_differences)
        if not _FEWEST_CASES <= count <= MOST_CASES:
            message = say(
                "The grid would have {count:,} cases, and it may have from {fewest} to {most:,}. "
                "Use {advice} {points} or pressures.",
                count=count,
                fewest=_FEWEST_CASES,
                most=MOST_CASES,
                advice="fewer" if count > MOST_CASES else "more",
                points=term("points", "temperatures"),
            )
            raise InputError(message, "points")
        self._require_enough_in_range()
        return self

    def _require_enough_in_range(self) -> None:
        admitted, first = 0, None
        for refusal in self._early_refusals():
            admitted, first = admitted + (refusal is None), first or refusal
            if admitted == _FEWEST_CASES:
                return
        assert first is not None
        field, message = first
        if self.pressures or field != "pressures":
            message = f"A fit needs {_FEWEST_CASES} cases, and only {admitted} of the grid can be solved. " + message
        raise InputError(message, field)

    def _early_refusals(self) -> Iterator[tuple[str, str] | None]:
        """For each case, the field at fault and the reason, or None."""
        pairs = self.pairs()
        for index, pressure in enumerate(self.isobars()):
            model = grid.model_or_refusal(self.fluid, pressure)
            if isinstance(model, InputError):
                yield f"pressures.{index}" if self.pressures else "pressures", grid.reason(model)
                continue
            too_cold = self.lowest_temperature - ABSOLUTE_ZERO < model.limits[0]
            for pair in pairs:
                try:
                    limits.require_one_phase(model, *pair.kelvins)
                except InputError as error:
                    yield "lowest_temperature" if too_cold else "highest_temperature", grid.reason(error)
                else:
                    yield None


class ConvectionCorrelation(Calculator[CorrelationInputs]):
    name = "convection-correlation"
    version = "1.0"
    title = "Free convection correlation"
    summary = "A design correlation for free convection in your fluid and range, with its errors."
    question = "Which correlation fits my fluid and range?"
    topic = "Free convection"
    rank = 110
    method = (
        "Each case of the grid is solved as for a single plate: a laminar layer on a vertical plate, with "
        "properties that vary along the isobar. A case that is refused or fails its checks is listed and left out.\n\n"
        "The correlation is Nu = a Gr^b Pr^c (Tb/ΔT)^d. Nu is local and on the wall's conductivity. "
        "Gr = g x³ |ρb − ρw| / (ρw νw²), Pr is the bulk's, Tb is absolute and ΔT is positive. The exponent b is 1/4 "
        "exactly, since one solution serves every height; a, c and d minimise the squared errors of ln Nu. The errors "
        "given are those at the cases of the grid, and the correlation holds only within its range.\n\n"
        "The matched fraction is the r for which constant properties at Tw − r (Tw − Tb) give the flux of the full "
        "solution. Its chart against ξ is recomputed, not read from the thesis."
    )
    references = declarations.REFERENCES
    inputs = CorrelationInputs
    values = (
        Value("a", "Factor a", NUMBER, True, "In Nu = a Gr^b Pr^c (Tb/ΔT)^d."),
        Value("b", "Exponent b of the Grashof number", NUMBER, description="Exactly 1/4 in a laminar layer."),
        Value("c", "Exponent c of the bulk Prandtl number", NUMBER, True),
        Value("d", "Exponent d of Tb/ΔT", NUMBER, True),
        Value("mean_error", "Mean relative error", FRACTION, True, "Of the fit, without sign; 0.1 is 10 %."),
        Value("max_error", "Worst relative error", FRACTION, True, "Of the fit, without sign; 0.1 is 10 %."),
        Value("film_mean_error", "Mean relative error of the film method", FRACTION),
        Value("film_max_error", "Worst relative error of the film method", FRACTION),
        Value("solved_cases", "Cases solved", COUNT),
        Value("refused_cases", "Cases refused", COUNT),
        Value("unmatched_cases", "Cases that no reference fraction matches", COUNT),
    )
    warning_titles = WARNING_TITLES
    examples = (
        Example(
            "CO2 around its pseudo-critical point",
            {
                "fluid": {"name": "CO2", "model": "coolprop", "substance": "CO2"},
                "pressures": ["9 MPa", "10 MPa"],
                "lowest_temperature": 30,
                "highest_temperature": 55,
                "points": 6,
            },
        ),
        Example(
            "R114 at 540 psia, with small differences",
            {
                "fluid": {"name": "R114 (Ghajar 1979)", "model": "ghajar-1979", "substance": "R114"},
                "pressures": ["540 psia"],
                "lowest_temperature": "300 °F",
                "highest_temperature": "350 °F",
                "points": 10,
                "temperature_differences": ["1 °F", "5 °F"],
            },
        ),
    )
    time_limit = 3600
    packages = declarations.PACKAGES
    physics = ("convection",)

    def caption(self, inputs: CorrelationInputs) -> str:
        return say(
            "{fluid} from {lowest:.4g} to {highest:.4g}",
            fluid=fluid_name(inputs.fluid),
            lowest=(inputs.lowest_temperature, TEMPERATURE),
            highest=(inputs.highest_temperature, TEMPERATURE),
        )

    def illustrate(self, inputs: CorrelationInputs, result: Result) -> None:
        pressures = inputs.pressures or [inputs.fluid.pressure or 0]
        notes = [source_note(inputs.fluid)]
        if differences := [quantity(each, TEMPERATURE_DIFFERENCE, ".4g") for each in inputs.temperature_differences]:
            notes.insert(0, say("Plate and fluid differ by {differences}.", differences=join(", ", differences)))
        a, b, c, d = (result.values[name] for name in "abcd")
        result.tables["formula"] = Table.of_subject(
            "The correlation",
            ("formula", "Local Nusselt number", TEXT, f"Nu = {a:.4g} · Gr^{b:.4g} · Pr^{c:.4g} · (Tb/ΔT)^{d:.4g}"),
            note="Nu = a Gr^b Pr^c (Tb/ΔT)^d, on the wall's conductivity. Gr = g x³ |ρb − ρw| / (ρw νw²), Pr is the "
            "bulk's, and Tb is absolute. It holds only within the range below.",
        )
        result.tables["range"] = Table.of_subject(
            "Fluid and range",
            *fluid_figures(inputs.fluid),
            ("lowest_pressure", "Lowest pressure" if pressures[1:] else "Pressure", PRESSURE, min(pressures) or None),
            ("highest_pressure", "Highest pressure", PRESSURE, max(pressures) if pressures[1:] else None),
            ("lowest_temperature", "Lowest temperature", TEMPERATURE, inputs.lowest_temperature),
            ("highest_temperature", "Highest temperature", TEMPERATURE, inputs.highest_temperature),
            ("plate", "Plate", TEXT, inputs.plate.capitalize()),
            ("height", "Height", length_kind(inputs.height), inputs.height),
            note=join(" ", filter(None, notes)),
        )

    def calculate(self, inputs: CorrelationInputs, progress: Progress) -> Result:
        result, pairs = Result({}), inputs.pairs()
        cases: list[Case] = []
        low, high = inputs.lowest_temperature - ABSOLUTE_ZERO, inputs.highest_temperature - ABSOLUTE_ZERO
        total = len(inputs.isobars()) * len(pairs)
        for pressure in inputs.isobars():
            model = grid.model_or_refusal(inputs.fluid, pressure)
            if isinstance(model, InputError):
                cases += [Case(pressure, pair, refusal=grid.reason(model)) for pair in pairs]
                continue
            result.warnings += declarations.fluid_warnings(model, low, high)
            if pressure is None and model.pressure is not None:
                result.assumptions.append(Assumption("pressures", [model.pressure], source_of_pressure(inputs.fluid)))
            for pair in pairs:
                progress(len(cases) / total, f"Case {grouped(len(cases) + 1)} of {grouped(total)}")
                cases.append(grid.solve_case(model, pair, inputs.height, inputs.gravity, inputs.shortcut_gradient))
        progress(1.0, "Fitting")

        solved, refused = [case for case in cases if case.figures], [case for case in cases if case.refusal]
        if len(solved) < _FEWEST_CASES:
            message = f"A fit needs {_FEWEST_CASES} cases, and only {len(solved)} of the grid could be solved."
            raise CalculationError(message + " " + (refused[0].refusal or ""))
        if refused:
            message = say(
                "{count:,} of {total:,} cases were refused, and are listed but left out of the fit. The first: {first}",
                count=len(refused),
                total=total,
                first=refused[0].refusal,
            )
            result.warnings.append(Warning("refused_cases", message))
        result.values |= {"solved_cases": len(solved), "refused_cases": len(refused)}
        by_name = zip(*(case.checks for case in solved), strict=True)
        result.checks = [max(checks, key=lambda check: abs(check.error)) for checks in by_name]
        _add_fit(result, solved)
        _warn_of_turbulence(result, solved, inputs.height)
        add_cases(result, cases)
        return result


def _column(cases: Sequence[Case], name: str) -> np.ndarray:
    return np.array([case.figures[name] for case in cases])


def _add_fit(result: Result, solved: Sequence[Case]) -> None:
    nusselt, ratios = _column(solved, "nusselt"), np.array([c.pair.kelvins[1] / c.pair.difference for c in solved])
    groups = _column(solved, "grashof"), _column(solved, "prandtl_bulk"), ratios
    correlation, unfixed = direct_correlation.fit(nusselt, *groups)
    fitted = correlation.nusselt(*groups)
    errors, film_errors = fitted / nusselt - 1, np.abs(_column(solved, "film_error"))
    for case, value, error in zip(solved, fitted.tolist(), errors.tolist(), strict=True):
        case.figures |= {"fitted_nusselt": value, "fit_error": error}
    worst = float(np.abs(errors).max())
    result.values |= vars(correlation) | {
        "b": direct_correlation.GRASHOF_EXPONENT,
        "mean_error": float(np.abs(errors).mean()),
        "max_error": worst,
        "film_mean_error": float(film_errors.mean()),
        "film_max_error": float(film_errors.max()),
        "unmatched_cases": sum(case.figures["matched_fraction"] is None for case in solved),
    }
    if unfixed:
        message = f"These cases vary too little to fix the exponent {' or '.join(unfixed)}, which is left at zero."
        result.warnings.append(Warning("exponent_not_fitted", message))
    if worst > _POOR_FIT:
        message = f"The correlation is off by up to {100 * worst:.0f} %. A narrower range would fit better."
        result.warnings.append(Warning("poor_fit", message, "warning" if worst > _BAD_FIT else "note"))


def _warn_of_turbulence(result: Result, solved: Sequence[Case], height: float) -> None:
    lengths = _column(solved, "laminar_length")
    if beyond := int((lengths < height).sum()):
        message = say(
            "At a height of {height:.4g}, {beyond:,} of {total:,} cases are no longer laminar, so their "
            "fluxes are out of range. The correlation holds for all of them up to {laminar:.3g}.",
            height=(height, LENGTH),
            beyond=beyond,
            total=len(solved),
            laminar=(lengths.min(), LENGTH),
        )
        result.warnings.append(Warning("turbulent", message))
