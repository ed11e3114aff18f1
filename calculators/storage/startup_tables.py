"""The start-up years as values, tables and a chart."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculators.charts import Axis, Chart, Marker, Series
from calculators.messages import say
from calculators.quantities import COUNT, ELECTRICITY, ENERGY, FRACTION, TEMPERATURE, TEMPERATURE_DIFFERENCE
from calculators.result import Column, Result, Table, Warning
from calculators.storage.inputs import StorageInputs
from calculators.storage.kinds import YEARS
from calculators.storage.values import ratio

EARLY_YEARS = 10
SLOW_START = 0.25
"""So much more electricity in the early years than in the periodic one is worth a warning."""
NEGLIGIBLE = 0.002
"""Of the heat delivered."""


@dataclass(frozen=True, eq=False)
class YearSummary:
    """Energies are in kWh."""

    monthly_temperature: np.ndarray
    """From January, whenever the year began."""
    mean_temperature: float
    lowest_temperature: float
    highest_temperature: float
    solar: float
    dumped: float
    electricity: float
    load: float
    boiler: float | None = None


def add_early_years(result: Result, years: Sequence[YearSummary], periodic: YearSummary) -> None:
    early = [year.electricity for year in years[:EARLY_YEARS]]
    mean, settled = sum(early) / EARLY_YEARS, periodic.electricity
    result.values["early_heat_pump_energy"] = mean
    if mean - settled > max(SLOW_START * settled, NEGLIGIBLE * periodic.load):
        message = StorageInputs.worded(
            "Store and ground take years to warm up. The first ten years buy {early:,.0f} of electricity, "
            "{first:,.0f} of it in the first, against {settled:,.0f} a year once settled. Plan for the "
            "first years: {startup} lists them.",
            early=(sum(early), ELECTRICITY),
            first=(early[0], ELECTRICITY),
            settled=(settled, ELECTRICITY),
        )
        result.warnings.append(Warning("slow_start", message))


def add_startup(
    result: Result, years: Sequence[YearSummary], periodic: YearSummary, first_month: int, tolerance: float
) -> None:
    """`first_month` counts from 0."""
    monthly, cycle = np.array([year.monthly_temperature for year in years]), periodic.monthly_temperature
    gaps = np.abs(monthly - cycle).max(axis=1)
    settled = int(np.flatnonzero(gaps > tolerance).max(initial=-1)) + 2
    markers = []
    if settled <= len(gaps):
        result.values["settling_year"] = settled
        markers.append(Marker("x", settled - 1, "Settled"))
    else:
        message = say(
            "In year {year} the store is still up to {gap:.3g} from the periodic cycle, to which the main "
            "results refer. It settles within {tolerance} only later.",
            year=len(gaps),
            gap=(gaps[-1], TEMPERATURE_DIFFERENCE),
            tolerance=(tolerance, TEMPERATURE_DIFFERENCE),
        )
        result.warnings.append(Warning("not_settled", message, "note"))

    month = np.arange(1, monthly.size + 1)
    columns = [
        Column("month", "Month", COUNT, month),
        Column("time", "Years from the start", YEARS, (month - 0.5) / 12),
        Column("store_temperature", "Store", TEMPERATURE, np.roll(monthly, -first_month, axis=1).ravel()),
    ]
    result.tables["startup"] = Table(
        "Start-up, month by month", columns, note="Months count from the start.", place="appendix"
    )
    result.tables["startup_years"] = _by_year(years, gaps)
    result.values["first_year_heat_pump_energy"] = years[0].electricity

    bounds = [
        Column("time", "Years from the start", YEARS, [0, len(gaps)]),
        Column("highest", "Warmest month of the periodic cycle", TEMPERATURE, np.full(2, cycle.max())),
        Column("lowest", "Coldest month of the periodic cycle", TEMPERATURE, np.full(2, cycle.min())),
    ]
    result.tables["periodic_range"] = Table("Range of the periodic cycle", bounds, chart_only=True)
    lines = [Series("startup", "time", "store_temperature")]
    lines += [Series("periodic_range", "time", name, dashed=True) for name in ("highest", "lowest")]
    axes = Axis("Years from the start", YEARS), Axis("Temperature", TEMPERATURE)
    result.charts.append(Chart("startup", "The start-up years", *axes, lines, markers))


def _by_year(years: Sequence[YearSummary], gaps: np.ndarray) -> Table:
    renewable = [ratio(year.load - year.electricity - (year.boiler or 0), year.load) for year in years]
    columns = [
        Column("year", "Year", YEARS, np.arange(1, len(gaps) + 1)),
        Column("mean_store_temperature", "Mean", TEMPERATURE, np.array([year.mean_temperature for year in years])),
        Column("min_store_temperature", "Lowest", TEMPERATURE, np.array([year.lowest_temperature for year in years])),
        Column("max_store_temperature", "Highest", TEMPERATURE, np.array([year.highest_temperature for year in years])),
        Column("gap", "Largest gap to the cycle", TEMPERATURE_DIFFERENCE, gaps),
        Column("heat_pump_energy", "Electricity", ELECTRICITY, np.array([year.electricity for year in years])),
        Column("solar_energy", "Solar heat stored", ENERGY, np.array([year.solar for year in years])),
        Column("dumped_energy", "Solar heat dumped", ENERGY, np.array([year.dumped for year in years])),
        Column("renewable_fraction", "Renewable fraction", FRACTION, renewable),
    ]
    if years[0].boiler is not None:
        columns.append(Column("boiler_energy", "Heat from the boiler", ENERGY, [year.boiler for year in years]))
    return Table("Start-up, year by year", columns, note="Each year is twelve months from the start.", place="appendix")
