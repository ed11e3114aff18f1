"""Warnings for designs at the edge of what the model covers."""

from collections.abc import Iterator

import numpy as np

from calculators.messages import quantity, say, term
from calculators.physics.ground.coupling import Operation
from calculators.physics.ground.startup import History
from calculators.physics.ground.steps import by_month
from calculators.physics.plant.collectors import HourlyGain
from calculators.quantities import LENGTH, TEMPERATURE, TEMPERATURE_DIFFERENCE
from calculators.result import Warning
from calculators.storage import cautions as common
from calculators.storage.inputs import StorageInputs
from calculators.storage.mixed.design import Design
from calculators.storage.mixed.yearly import energy
from calculators.storage.values import VALUES, ratio

_LARGEST_JUMP = 20.0  # K; here monthly steps differ from daily ones by about 1 K
_COLDEST_BRINE = -15.0  # °C
_FITTED_CLEARNESS = (0.3, 0.7)
_DARKEST_CLEARNESS = 0.1  # no site stays below it all year
_HIGHEST_MACHINE_COP = 7.0
_CHECKED_COVER = 0.17  # of the radius; up to here the cover's neglected mass is worth 0.3 K or less
_LARGE_SPHERE = 10.0  # m

_ONE_KELVIN = quantity(1, TEMPERATURE_DIFFERENCE, ".0f")
_COVER = term("store.cover_depth", "a cover depth")
_worded = StorageInputs.worded


def cautions(
    inputs: StorageInputs, design: Design, year: Operation, without_solar: Operation, history: History | None
) -> list[Warning]:
    """What is doubtful about the store itself comes first, since all else follows from it."""
    found = [*_store(inputs, design), *_temperatures(design, year, history)]
    if design.plant.collector_area:
        found += [*_sunlight(inputs, design), *_warm_air(design, year), *_comparison(without_solar)]
    return [*found, *_heating(inputs, design, year)]


def labels(inputs: StorageInputs, design: Design, year: Operation, without_solar: Operation) -> dict[str, str]:
    """For values that would mislead under their plain labels."""
    remarks: dict[str, str] = {}
    if _has_insulated_surface(inputs, design):
        remark = "all the ground's surface insulated"
        remarks |= dict.fromkeys(("early_heat_pump_energy", "heat_pump_energy", "loss_energy"), remark)
    if design.plant.collector_area and without_solar.temperature.min() < common.FREEZING:
        remarks["electricity_saved_by_solar"] = "nominal: against a frozen store"
    if _has_high_cop(design, year):
        remarks["seasonal_cop"] = "with direct heating, without pumps"
    return {value.name: f"{value.label} ({remarks[value.name]})" for value in VALUES if value.name in remarks}


def _has_insulated_surface(inputs: StorageInputs, design: Design) -> bool:
    return inputs.store.shape == "hemisphere" and not design.ground.feels_the_air


def _has_high_cop(design: Design, year: Operation) -> bool:
    return energy(design, year.load) > _HIGHEST_MACHINE_COP * energy(design, year.electricity) > 0


def _temperatures(design: Design, year: Operation, history: History | None) -> Iterator[Warning]:
    years = np.vstack([year.temperature, *([history.temperature] if history else [])])

    doubts = "Means hide the extremes, so it may freeze at times.", ", and means hide the extremes."
    yield from common.extremes(years, years, design.steps.month, design.ceiling, *doubts)
    if (jump := np.abs(np.diff(year.temperature, append=year.temperature[0])).max()) > _LARGEST_JUMP:
        message = say(
            "The store is so small that it changes by {jump:.0f} from one step to the next. The method holds the "
            "heat constant in each month, or each day of an hourly run, so it may be wrong by {error} or much more.",
            jump=(jump, TEMPERATURE_DIFFERENCE),
            error=_ONE_KELVIN,
        )
        yield Warning("coarse_steps", message)
    yield from common.dumping(energy(design, year.solar), energy(design, year.dumped), design.ceiling)


def _sunlight(inputs: StorageInputs, design: Design) -> Iterator[Warning]:
    clearness = design.clearness
    if (
        clearness is not None
        and (outside := (clearness < _FITTED_CLEARNESS[0]) | (clearness > _FITTED_CLEARNESS[1])).any()
    ):
        message = (
            f"The clearness index lies outside 0.3 to 0.7, for which the collectors' monthly gain was fitted, in "
            f"{common.named(outside)}. It ranges from {clearness.min():.2f} to {clearness.max():.2f}."
        )
        if is_slip := clearness.max() < _DARKEST_CLEARNESS:
            message += term(
                " Check the unit of climate.irradiance: a bare number is a 24-hour mean in W/m².",
                " Check the unit of the climate's irradiance: it is a 24-hour mean, not a day's or a month's total.",
            )
        yield Warning("clearness_out_of_range", message, "warning" if is_slip else "note")
    yield from common.site(inputs, by_month(design.steps, design.air_temperature))


def _warm_air(design: Design, year: Operation) -> Iterator[Warning]:
    if isinstance(gain := design.plant.gain, HourlyGain):
        share = ratio(energy(design, gain.from_air(year.temperature)), energy(design, gain(year.temperature)))
        if share and share > common.NOTABLE_SHARE:
            message = (
                f"{share:.0%} of the collectors' heat comes from air that is warmer than the store, by night too. "
                "Glazed collectors may take up less, and the monthly method counts none of it."
            )
            yield Warning("gain_from_air", message, "note")


def _comparison(without_solar: Operation) -> Iterator[Warning]:
    if without_solar.temperature.min() < _COLDEST_BRINE:
        message = say(
            "Without collectors this store would fall below {coldest}, so nobody would build it. The electricity saved "
            "by the collectors is measured against that, so also compare with a real alternative.",
            coldest=(_COLDEST_BRINE, TEMPERATURE),
        )
        yield Warning("nominal_saving", message, "note")


def _heating(inputs: StorageInputs, design: Design, year: Operation) -> Iterator[Warning]:
    yield from common.load(inputs, bool(year.load.any()), by_month(design.steps, design.air_temperature))
    if _has_high_cop(design, year):
        message = (
            f"A seasonal COP above {_HIGHEST_MACHINE_COP:g} comes from direct heating and very small lifts, not from a "
            "better machine. The electricity for pumps, which is not counted, then matters."
        )
        yield Warning("high_cop", message, "note")
    yield from common.beyond_table(design.plant.share_beyond_table(year.temperature))


def _store(inputs: StorageInputs, design: Design) -> Iterator[Warning]:
    store, ground = inputs.store, design.ground
    if store.shape == "sphere" and ground.geometry.radius > _LARGE_SPHERE:
        message = say(
            "A sphere has no ground surface above it, so its loss is too low unless it lies several times its radius "
            "of {radius} deep. A covered hemisphere is more realistic.",
            radius=(ground.geometry.radius, LENGTH),
        )
        yield Warning("deep_sphere", message)
    if _has_insulated_surface(inputs, design):
        cause = "Without " + _COVER if store.biot is None else "With a Biot number of 0"
        lid = (
            ""
            if store.lid_u_value is None
            else " " + term("store.lid_u_value", "The U-value given") + " is that of the lid alone."
        )
        message = say(
            "{cause} the whole ground surface around the store is perfectly insulated, which understates the loss."
            "{lid} For a real store give {cover}, and {u_value} if the lid is insulated.",
            cause=cause,
            lid=lid,
            cover=_COVER,
            u_value=term("store.lid_u_value", "a U-value"),
        )
        yield Warning("insulated_surface", message, "warning" if store.biot is None else "note")
    if ground.feels_the_air and store.cover_depth is None and store.lid_u_value is None:
        message = say(
            "With a Biot number but no {u_value} the lid is perfectly insulated, which understates the loss. "
            "Give the lid's U-value, or {cover} in place of the Biot number and polar angle.",
            u_value=term("store.lid_u_value", "U-value,"),
            cover=_COVER,
        )
        yield Warning("insulated_lid", message)
    if ground.feels_the_air and np.cos(np.radians(ground.geometry.polar_angle)) > _CHECKED_COVER:
        message = say(
            "The cover is thick, and its heat capacity is neglected. That may be worth {error} in the store, or more.",
            error=_ONE_KELVIN,
        )
        yield Warning("thick_cover", message, "note")
    if ground.feels_the_air and inputs.deep_ground_temperature is not None and inputs.startup is None:
        message = _worded(
            "{deep_ground_temperature} has no effect here: in the end, ground under a cover takes the air's mean."
        )
        yield Warning("deep_temperature_unused", message)
    yield from common.small_store(inputs, ground.geometry.volume)
