"""The `wall-simulation` plugin: hourly heat flow through a wall, from listed temperatures or a climate."""

import numpy as np

from calculators.adapters import climate
from calculators.adapters.construction_section import caption_of
from calculators.base import Calculator, Example, Progress
from calculators.charts import Axis, Chart, Series
from calculators.messages import say
from calculators.physics.conduction import checks, stepping
from calculators.physics.conduction.factors import HOURS_IN_DAY
from calculators.physics.conduction.modes import find_modes
from calculators.physics.constants import HOUR
from calculators.quantities import (
    ANGLE,
    AREAL_ENERGY,
    FRACTION,
    HEAT_FLUX,
    HEAT_TRANSFER_COEFFICIENT,
    HOURS,
    MONTH,
    TEMPERATURE,
    TEXT,
    TIME,
)
from calculators.records.climate import DAYS_IN_MONTH
from calculators.result import Column, Result, Scalar, Table, Value, Warning
from calculators.walls import examples
from calculators.walls.exposure import Exposure, WallSimulationInputs, expose
from calculators.walls.references import SHARED_REFERENCES
from calculators.walls.section import add_section, illustrate_wall
from calculators.walls.warning_titles import WARNING_TITLES

_KILO = 1000
_SECTION_TITLE = "Steady temperature between the mean outside and inside temperatures"
_MONTHS_OF_YEAR = {
    HOURS_IN_DAY * sum(days): np.repeat(np.arange(12), HOURS_IN_DAY * np.array(days))
    for days in (DAYS_IN_MONTH, (31, 29, *DAYS_IN_MONTH[2:]))
}


class WallSimulation(Calculator[WallSimulationInputs]):
    name = "wall-simulation"
    version = "1.1"
    title = "Wall simulation"
    summary = "The hourly heat flow and surface temperatures of a wall or roof, for listed temperatures or a climate."
    question = "How much heat passes a wall, hour by hour?"
    topic = "Walls and roofs"
    rank = 20
    method = (
        "Heat flows in one dimension through layers of constant properties, between constant surface resistances. "
        "The temperatures on both sides run straight from each hour to the next. The wall's modes give the response "
        "to such input exactly, with no grid and no warm-up. Surface resistances, air gaps and bridged layers follow "
        "ISO 6946.\n\n"
        "With a climate, the outside is driven by the sol-air temperature: the air temperature, plus the absorbed "
        "sunlight times the outside surface resistance, less an allowance for long-wave loss to the sky. The sun's "
        "position is that of the middle of each hour. Ventilated cladding shades the layers behind it, which "
        "then see the air temperature. Nothing else shades the wall.\n\n"
        "The modes are compared with a numerical inversion of the Laplace transform, and the fluxes with a second "
        "summation. A periodic run must also conserve energy."
    )
    references = (
        *SHARED_REFERENCES,
        "ASHRAE Handbook, Fundamentals. Nonresidential cooling and heating load calculations (sol-air temperature).",
        "Perez, R. et al. (1990). Modeling daylight availability and irradiance components from direct and global "
        "irradiance. Solar Energy 44(5), 271–289. As implemented in pvlib.",
    )
    inputs = WallSimulationInputs
    values = (
        Value("heat_gain", "Heat gain", AREAL_ENERGY, True, "Summed over the hours in which heat enters the room."),
        Value("heat_loss", "Heat loss", AREAL_ENERGY, True, "Summed over the hours in which heat leaves the room."),
        Value("peak_heat_gain", "Peak heat gain", HEAT_FLUX, headline=True),
        Value("peak_heat_loss", "Peak heat loss", HEAT_FLUX, headline=True),
        Value(
            "peak_heat_gain_hour",
            "Hour of the peak gain",
            HOURS,
            description="Since the start. Empty if there is no gain.",
        ),
        Value(
            "peak_heat_loss_hour",
            "Hour of the peak loss",
            HOURS,
            description="Since the start. Empty if there is no loss.",
        ),
        Value("u_value", "U-value", HEAT_TRANSFER_COEFFICIENT),
        Value("min_inside_surface_temperature", "Lowest inside surface temperature", TEMPERATURE),
        Value("max_inside_surface_temperature", "Highest inside surface temperature", TEMPERATURE),
        Value("min_outside_surface_temperature", "Lowest outside surface temperature", TEMPERATURE),
        Value("max_outside_surface_temperature", "Highest outside surface temperature", TEMPERATURE),
        Value("irradiation", "Sunlight on the outside", AREAL_ENERGY, description="With a climate."),
    )
    warning_titles = WARNING_TITLES
    examples = (
        Example(
            "A summer day on a cavity wall",
            {
                "construction": examples.CAVITY_WALL,
                "outside_temperature": examples.SUMMER_DAY,
                "inside_temperature": 24,
            },
        ),
        Example(
            "A sudden frost on a timber frame",
            {"construction": examples.TIMBER_FRAME, "outside_temperature": [5] * 6 + [-10] * 42, "start": "steady"},
        ),
    )
    quick = True
    packages = climate.PACKAGES
    physics = ("conduction", "sections", "sun")

    def caption(self, inputs: WallSimulationInputs) -> str:
        if inputs.climate:
            return caption_of(inputs.construction) + f", in {inputs.climate.name or 'a climate'}"
        return caption_of(inputs.construction) + say(", over {hours} h", hours=len(inputs.outside_temperature or ()))

    def illustrate(self, inputs: WallSimulationInputs, result: Result) -> None:
        series = result.tables["series"]
        outside = series.get("sol_air_temperature", series["outside_temperature"])
        outside_mean, inside_mean = np.array([outside, series["inside_temperature"]]).mean(axis=1).tolist()
        illustrate_wall(inputs, result, outside_mean, inside_mean, _SECTION_TITLE)
        result.tables["exposure"] = _exposure_table(inputs, result)

    def calculate(self, inputs: WallSimulationInputs, progress: Progress) -> Result:
        assembly = inputs.assembly()
        wall, stack = assembly.wall, assembly.wall.stack()
        exposure = expose(inputs, assembly)
        progress(0.5)
        outside = exposure.sol_air_temperature
        inside = np.resize(np.array(inputs.inside_temperature, float), len(outside))
        temperatures = np.array([outside, inside])

        finest = find_modes(stack, "temperature", min(inputs.time_step, HOUR))
        modes = finest.at_longer_step(HOUR)
        flux = stepping.fluxes(modes, temperatures, inputs.start)
        surfaces = temperatures + flux * [[-wall.outside_resistance], [wall.inside_resistance]]

        ramp_check = checks.ramp_check(finest, checks.exact_responses(finest, stack))
        result = Result(
            _values(flux[1], surfaces, exposure) | {"u_value": float(stack.u_value[0])},
            warnings=assembly.warnings + exposure.warnings,
            checks=[ramp_check, *stepping.flux_checks(modes, temperatures, inputs.start, flux), *assembly.checks],
            assumptions=assembly.assumptions + exposure.assumptions,
        )
        if inputs.time_step > HOUR:
            message = say(
                "The temperatures are hourly, so a step of one hour is used in place of {step}.",
                step=(inputs.time_step, TIME),
            )
            result.warnings.append(Warning("time_step_shortened", message, "note"))
        if len(outside) in _MONTHS_OF_YEAR:
            _add_months(result, flux[1], exposure)
        _add_series(result, flux, surfaces, inside, exposure)
        add_section(result, wall, float(outside.mean()), float(inside.mean()), _SECTION_TITLE)
        return result


def _exposure_table(inputs: WallSimulationInputs, result: Result) -> Table:
    assumed = {assumption.input: assumption.value for assumption in result.assumptions}
    used = assumed | {name: value for name, value in vars(inputs).items() if value is not None}
    outside, inside = (np.asarray(result.tables["series"][f"{side}_temperature"]) for side in ("outside", "inside"))
    weather = inputs.climate
    return Table.of_subject(
        "Weather and room",
        ("weather", "Weather", TEXT, (weather.name or "A climate") if weather else "Listed temperatures"),
        ("duration", "Duration", HOURS, len(outside)),
        ("lowest", "Outside, lowest", TEMPERATURE, outside.min()),
        ("highest", "Outside, highest", TEMPERATURE, outside.max()),
        ("inside", "Room, mean" if np.ptp(inside) else "Room", TEMPERATURE, inside.mean()),
        ("azimuth", "Azimuth", ANGLE, used.get("azimuth")),
        ("tilt", "Tilt", ANGLE, used.get("tilt")),
        ("absorptance", "Solar absorptance", FRACTION, used.get("absorptance")),
        note=("These hours repeat for ever." if inputs.start == "periodic" else "It starts in the steady state.")
        + (f" Source of the climate: {weather.source}" if weather and weather.source else ""),
    )


def _values(inward: np.ndarray, surfaces: np.ndarray, exposure: Exposure) -> dict[str, Scalar]:
    values: dict[str, Scalar] = {}
    for name, flow in (("heat_gain", np.maximum(inward, 0)), ("heat_loss", np.maximum(-inward, 0))):
        values[name] = float(flow.sum()) / _KILO + 0.0
        values[f"peak_{name}"] = float(flow.max()) + 0.0
        values[f"peak_{name}_hour"] = int(flow.argmax()) if flow.any() else None
    for side, temperature in zip(("outside", "inside"), surfaces, strict=True):
        values[f"min_{side}_surface_temperature"] = float(temperature.min())
        values[f"max_{side}_surface_temperature"] = float(temperature.max())
    if exposure.irradiance is not None:
        values["irradiation"] = float(exposure.irradiance.sum()) / _KILO
    return values


def _add_months(result: Result, inward: np.ndarray, exposure: Exposure) -> None:
    month = _MONTHS_OF_YEAR[len(inward)]
    mean_air = np.bincount(month, exposure.air_temperature) / np.bincount(month)
    columns = [
        Column("month", "Month", MONTH, np.arange(1, 13)),
        Column("heat_gain", "Heat gain", AREAL_ENERGY, np.bincount(month, np.maximum(inward, 0)) / _KILO),
        Column("heat_loss", "Heat loss", AREAL_ENERGY, np.bincount(month, np.maximum(-inward, 0)) / _KILO),
        Column("outside_temperature", "Mean outside temperature", TEMPERATURE, mean_air),
    ]
    if exposure.irradiance is not None:
        columns.append(Column("irradiation", "Sunlight", AREAL_ENERGY, np.bincount(month, exposure.irradiance) / _KILO))
    result.tables["monthly"] = Table("Monthly totals", columns, note="The year begins on 1 January.", place="appendix")
    series = [Series("monthly", "month", name, "bars") for name in ("heat_gain", "heat_loss")]
    axes = Axis("Month", MONTH), Axis("Heat through the inside surface", AREAL_ENERGY)
    result.charts.append(Chart("monthly", "Monthly heat gain and loss", *axes, series))


def _add_series(result: Result, flux: np.ndarray, surfaces: np.ndarray, inside: np.ndarray, exposure: Exposure) -> None:
    columns = [
        Column("hour", "Hour", HOURS, np.arange(len(inside))),
        Column("outside_flux", "Flux at the outside surface", HEAT_FLUX, flux[0]),
        Column("inside_flux", "Flux at the inside surface", HEAT_FLUX, flux[1]),
        Column("outside_surface_temperature", "Outside surface", TEMPERATURE, surfaces[0]),
        Column("inside_surface_temperature", "Inside surface", TEMPERATURE, surfaces[1]),
        Column("outside_temperature", "Outside", TEMPERATURE, exposure.air_temperature),
        Column("inside_temperature", "Room", TEMPERATURE, inside),
    ]
    if exposure.irradiance is not None:
        columns.append(Column("sol_air_temperature", "Sol-air", TEMPERATURE, exposure.sol_air_temperature))
        columns.append(Column("irradiance", "Sunlight on the outside", HEAT_FLUX, exposure.irradiance))
    result.tables["series"] = Table("Hour by hour", columns, note="Fluxes are positive inwards.", place="appendix")

    hours = Axis("Hour", HOURS)
    gain = [Series("series", "hour", "inside_flux")]
    result.charts.append(Chart("flux", "Heat flow into the room", hours, Axis("Heat flux", HEAT_FLUX), gain))
    faces = [Series("series", "hour", f"{side}_surface_temperature") for side in ("outside", "inside")]
    result.charts.append(
        Chart(
            "temperatures",
            "Surface temperatures",
            hours,
            Axis("Temperature", TEMPERATURE),
            faces,
            appendix=len(inside) in _MONTHS_OF_YEAR,
        )
    )
