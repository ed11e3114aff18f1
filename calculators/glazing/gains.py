"""A year of solar gain through one square metre, hour by hour."""

from datetime import date, timedelta

import numpy as np

from calculators.adapters.climate import sunlight, towards_equator
from calculators.charts import Axis, Chart, Series
from calculators.glazing.inputs import GlazingInputs
from calculators.physics.glazing.gains import admitted
from calculators.physics.sun.hourly import USUAL_GROUND_REFLECTANCE, PlaneIrradiance
from calculators.quantities import AREAL_ENERGY, HEAT_FLUX, HOURS, MONTH
from calculators.records import Climate
from calculators.records.climate import MONTH_OF_HOUR
from calculators.result import Assumption, Column, Result, Table

_PARTS = {"beam": "From the beam", "sky": "From the sky", "ground": "From the ground"}


def add_gains(
    result: Result, inputs: GlazingInputs, climate: Climate, transmittance: np.ndarray, shgc: np.ndarray | None
) -> None:
    """The two curves are given at `hemisphere.ANGLES`. Without SHGC only the transmitted sunlight is known."""
    plane = _plane(result, inputs, climate)
    hourly = {
        "incident": ("Incident", plane.total),
        "transmitted": ("Transmitted", sum(_through(plane, transmittance, inputs.tilt))),
    }
    drawn = ["transmitted"]
    if shgc is not None:
        parts = _through(plane, shgc, inputs.tilt)
        hourly["solar_gain"] = ("Solar gain", sum(parts))
        hourly |= {name: (label, part) for (name, label), part in zip(_PARTS.items(), parts, strict=True)}
        drawn = list(_PARTS)
    series = {name: np.asarray(values) for name, (_, values) in hourly.items()}

    monthly = [
        Column(name, label, AREAL_ENERGY, np.bincount(MONTH_OF_HOUR, series[name]) / 1000)
        for name, (label, _) in hourly.items()
    ]
    result.tables["monthly"] = Table(
        "Solar gain by month", [Column("month", "Month", MONTH, range(1, 13)), *monthly], place="appendix"
    )
    result.tables["series"] = Table(
        "Solar gain hour by hour",
        [
            Column("hour", "Hour", HOURS, np.arange(len(MONTH_OF_HOUR))),
            *(Column(name, label, HEAT_FLUX, series[name]) for name, (label, _) in hourly.items()),
        ],
        note="Means of each hour. Hour 0 lasts from midnight to 01:00 on 1 January, standard time.",
        place="appendix",
    )
    bars = [Series("monthly", "month", name, mark="bars", stacked=True) for name in drawn]
    axes = Axis("Month", MONTH), Axis("Energy", AREAL_ENERGY)
    result.charts.append(
        Chart("monthly", "Solar gain by month", *axes, [*bars, Series("monthly", "month", "incident")])
    )
    result.values["incident_solar"] = float(series["incident"].sum() / 1000)
    result.values["transmitted_solar"] = float(series["transmitted"].sum() / 1000)
    if shgc is None:
        return

    gain = series["solar_gain"]
    day, hour = divmod(peak := int(gain.argmax()), 24)
    when = date(2001, 1, 1) + timedelta(day)
    day_name = f"{when.day} {when:%B}"
    result.values |= {"solar_gain": float(gain.sum() / 1000), "peak_solar_gain": float(gain[peak]), "peak_hour": peak}
    result.values["peak_time"] = f"{day_name}, {hour:02}:00 to {hour + 1:02}:00"
    curves = [Column(name, label, HEAT_FLUX, series[name][24 * day :][:24]) for name, (label, _) in hourly.items()]
    title = f"The day of the peak, {day_name}"
    result.tables["peak_day"] = Table(
        title,
        [Column("hour", "Middle of the hour", HOURS, np.arange(24) + 0.5), *curves],
        note="Hourly means, in local standard time.",
        place="appendix",
    )
    lines = [Series("peak_day", "hour", name) for name in ("solar_gain", "transmitted", "incident")]
    result.charts.append(
        Chart("peak_day", title, Axis("Standard time", HOURS), Axis("Heat flux", HEAT_FLUX), lines, appendix=True)
    )


def _plane(result: Result, inputs: GlazingInputs, climate: Climate) -> PlaneIrradiance:
    azimuth = inputs.azimuth
    if azimuth is None:
        azimuth = towards_equator(climate)
        result.assumptions.append(Assumption("azimuth", azimuth, "towards the equator"))
    if inputs.ground_reflectance is None and climate.ground_reflectance is None:
        result.assumptions.append(Assumption("ground_reflectance", USUAL_GROUND_REFLECTANCE))
    if inputs.sky_model is None:
        result.assumptions.append(Assumption("sky_model", "perez"))
    light = sunlight(climate)
    result.warnings += light.warnings
    return light.on_plane(inputs.tilt, azimuth, inputs.ground_reflectance, inputs.sky_model or "perez")


def _through(plane: PlaneIrradiance, curve: np.ndarray, tilt: float) -> list[np.ndarray]:
    return admitted(curve, tilt, plane.beam, plane.incidence, plane.sky, plane.ground)
