"""A sphere or a hemisphere, from the inputs to the result."""

from dataclasses import replace

import numpy as np

from calculators.base import Progress, no_progress
from calculators.errors import CalculationError, InputError
from calculators.physics.ground.coupling import Operation
from calculators.physics.ground.periodic import Cycle
from calculators.physics.ground.startup import History, start_up
from calculators.physics.ground.steps import by_month
from calculators.quantities import ABSOLUTE_ZERO
from calculators.result import Check, Result, Warning
from calculators.storage import defaults
from calculators.storage.costs.reckoning import Quantities
from calculators.storage.fields import Startup
from calculators.storage.inputs import StorageInputs
from calculators.storage.mixed import cross_checks
from calculators.storage.mixed.cautions import cautions, labels
from calculators.storage.mixed.design import Design, design_of
from calculators.storage.mixed.section import NEAR_GROUND, add_section
from calculators.storage.mixed.year_tables import add_probes, add_temperature_chart, add_year
from calculators.storage.mixed.yearly import quantities, summary, yearly_values
from calculators.storage.notes import Notes
from calculators.storage.startup_tables import EARLY_YEARS, add_early_years, add_startup

_COUPLING_LIMIT = 1e-4  # K
_BALANCE_LIMIT = 1e-6  # of the heat that passes through the store
_INVERSION_LIMIT = 1e-4
_PERIODIC_SHARE = 0.1  # of the progress, when a start-up follows


def calculate(inputs: StorageInputs, progress: Progress) -> tuple[Result, Quantities]:
    notes = Notes()
    design = design_of(inputs, notes)
    progress(0.0, "The periodic year")
    cycle = Cycle(design.ground, design.steps, design.air_temperature)
    year = cycle.operate(design.plant, design.ceiling)
    without_solar = year
    if design.plant.collector_area:
        without_solar = cycle.operate(replace(design.plant, collector_area=0), design.ceiling)
    history = _start_up(inputs, inputs.startup, design, notes, progress) if inputs.startup else None
    if min(each.temperature.min() for each in (year, *(history.years if history else ()))) <= ABSOLUTE_ZERO:
        raise InputError(
            "The store is far too small for the load: one step would drain it.", f"store.{inputs.store.size_field}"
        )

    early = _early_years(inputs, design, cycle, year, history, notes)
    month = defaults.section_month(inputs, int(by_month(design.steps, year.temperature).argmax()), notes)
    result = Result(
        yearly_values(design, year, without_solar, inputs.houses),
        warnings=cautions(inputs, design, year, without_solar, history or early) + notes.warnings,
        checks=[
            _energy_balance(design, cycle, year),
            Check("store and plant agree, in K", max(year.error, without_solar.error), _COUPLING_LIMIT),
        ],
        assumptions=notes.assumptions,
        labels=labels(inputs, design, year, without_solar),
    )
    if early:
        add_early_years(result, [summary(design, each) for each in early.years], summary(design, year))
    if inputs.scheme == "standard" and not inputs.hourly and inputs.climate.hours:
        cross_checks.add_hourly_electricity(result, inputs, design, year)
    add_year(result, design, year, at_month_ends=inputs.scheme == "thesis")
    if inputs.probes:
        add_probes(result, cycle, year, inputs.probes)
    if inputs.startup and history:
        years = [summary(design, each) for each in history.years]
        add_startup(result, years, summary(design, year), history.first_month, inputs.startup.tolerance)
    if longest := early or history:
        result.checks += _start_up_checks(longest)
    add_section(result, design, cycle, year, month)
    add_temperature_chart(result, design, "ground" if inputs.probes else NEAR_GROUND)
    return result, quantities(design, year)


def _early_years(
    inputs: StorageInputs, design: Design, cycle: Cycle, year: Operation, history: History | None, notes: Notes
) -> History | None:
    """At least the first ten years, if they were asked for or may be far from the periodic one."""
    if history and len(history.years) >= EARLY_YEARS:
        return history
    if inputs.scheme == "thesis":
        return None
    if history is None and not cross_checks.may_start_slowly(design, cycle, year):
        return None
    startup = (inputs.startup or Startup()).model_copy(update={"years": EARLY_YEARS})
    try:  # nobody asked for them, so they must not fail the run
        early = _start_up(inputs, startup, design, Notes(), no_progress)
        Result({}, checks=_start_up_checks(early)).require_trustworthy()
        if min(each.temperature.min() for each in early.years) <= ABSOLUTE_ZERO:
            raise CalculationError("one step would drain the cold store.")
    except CalculationError as error:
        message = "The first years may need far more electricity than a settled one, and cannot be calculated: "
        notes.warnings.append(Warning("slow_start", message + str(error)))
        return None
    return early


def _start_up_checks(history: History) -> list[Check]:
    return [
        Check("store and plant agree at start-up, in K", max(year.error for year in history.years), _COUPLING_LIMIT),
        Check("Laplace inversion", history.inversion_error, _INVERSION_LIMIT),
    ]


def _start_up(inputs: StorageInputs, startup: Startup, design: Design, notes: Notes, progress: Progress) -> History:
    month, water = defaults.start(inputs, startup, design.ground.deep_temperature, notes)

    def report(fraction: float, message: str = "") -> None:
        progress(_PERIODIC_SHARE + (1 - _PERIODIC_SHARE) * fraction, message)

    return start_up(
        design.ground,
        design.steps,
        design.air_temperature,
        design.plant,
        years=startup.years,
        first_month=month,
        temperature=water,
        ceiling=design.ceiling,
        progress=report,
    )


def _energy_balance(design: Design, cycle: Cycle, year: Operation) -> Check:
    """The plant's net heat against the loss that the mean temperatures cause. The scale includes one kelvin's loss."""
    shares = design.steps.shares
    turnover = cycle.steady_conductance + float(shares @ (np.abs(year.solar) + year.load))
    return Check(
        "energy balance", (float(shares @ year.net) - cycle.mean_loss(year.temperature)) / turnover, _BALANCE_LIMIT
    )
