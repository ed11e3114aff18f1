"""A pit or a tank, from the inputs to the result."""

from functools import partial

import numpy as np

from calculators.base import Progress
from calculators.physics.constants import DAYS_IN_MONTH
from calculators.physics.plant.operation import Operation
from calculators.physics.stores.years import Year, periodic_year, startup_years
from calculators.result import Check, Result
from calculators.storage import defaults
from calculators.storage.costs.reckoning import Quantities
from calculators.storage.inputs import StorageInputs
from calculators.storage.layered.cautions import cautions
from calculators.storage.layered.design import Design, design_of
from calculators.storage.layered.year_tables import add_section, add_year
from calculators.storage.layered.yearly import quantities, summary, yearly_values
from calculators.storage.notes import Notes
from calculators.storage.startup_tables import EARLY_YEARS, add_early_years, add_startup

_SUPPLY_LIMIT = 1e-6  # of the peak load
_PERIODIC_SHARE = 0.2  # of the progress, when a start-up follows


def calculate(inputs: StorageInputs, progress: Progress) -> tuple[Result, Quantities]:
    notes = Notes()
    design = design_of(inputs, notes)
    scheme, store = design.scheme, design.scheme.store
    share = _PERIODIC_SHARE if inputs.startup else 1.0
    periodic = periodic_year(store, scheme.run, _first_guess(design), progress=_within(progress, 0, share))
    year, settled = periodic.record, summary(design, periodic.record)
    result = Result(yearly_values(design, year, inputs.houses), checks=_checks(design, [periodic], ""))
    if periodic.closed:
        result.checks.append(periodic.closure)
    add_year(result, design, year)
    add_section(result, design, year, defaults.section_month(inputs, int(settled.monthly_temperature.argmax()), notes))

    history: list[Year[Operation]] = []
    if startup := inputs.startup:
        month, water = defaults.start(inputs, startup, store.soil.deep_temperature, notes)
        run = partial(scheme.run, first_day=sum(DAYS_IN_MONTH[:month]))
        history += startup_years(store, run, water, max(startup.years, EARLY_YEARS), _within(progress, share, 1))
        years = [summary(design, each.record) for each in history]
        add_early_years(result, years, settled)
        add_startup(result, years[: startup.years], settled, month, startup.tolerance)
        result.checks += _checks(design, history, " at start-up")
    result.warnings[:0] = [*cautions(inputs, design, periodic, [each.record for each in history]), *notes.warnings]
    result.assumptions = notes.assumptions
    return result, quantities(design, year, is_pit=inputs.store.shape == "pit")


def _first_guess(design: Design) -> float:
    """Of the water's mean temperature. Any will do, but a near one saves a pass."""
    conditions, deep = design.scheme.conditions, design.scheme.store.soil.deep_temperature
    return float(min(conditions.returning.mean(), design.scheme.settings.max_temperature) + deep) / 2


def _within(progress: Progress, start: float, end: float) -> Progress:
    def report(fraction: float, message: str = "") -> None:
        progress(start + (end - start) * fraction, message)

    return report


def _checks(design: Design, years: list[Year[Operation]], when: str) -> list[Check]:
    balances, load = [design.scheme.balance(year) for year in years], design.scheme.conditions.load
    all_flows = (year.record.flows for year in years)
    gaps = [np.abs(flows.direct + flows.source + flows.electricity + flows.boiler - load).max() for flows in all_flows]
    return [
        Check(
            f"energy balance of the water{when}", float(np.abs([b.error for b in balances]).max()), balances[0].limit
        ),
        Check(f"each hour's load is met{when}", float(np.max(gaps) / max(load.max(), 1)), _SUPPLY_LIMIT),
    ]
