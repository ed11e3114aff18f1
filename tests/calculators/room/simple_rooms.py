"""Made-up climates and rooms that are simple enough to work out by hand."""

from functools import cache

import numpy as np

from calculators.physics.room.building import SIDES
from calculators.records import Climate
from calculators.records.climate import monthly_means
from calculators.room.inputs import RoomInputs
from calculators.room.model import Model

HOURS = np.arange(8760)
SIGMA = 5.670374e-8


@cache
def climate(mean=0.0, daily=0.0, yearly=0.0, sun=0.0, latitude=45.0, elevation=0.0):
    """Its sky is as warm as its air. `daily` and `yearly` are amplitudes, and `sun` is the irradiance at noon."""
    air = mean - daily * np.cos(2 * np.pi * (HOURS - 2) / 24) - yearly * np.cos(2 * np.pi * HOURS / 8760)
    light = sun * np.maximum(np.cos(2 * np.pi * (HOURS % 24 - 11.5) / 24) - 0.4, 0) / 0.6
    hours = {
        "air_temperature": air,
        "global_horizontal": light,
        "wind_speed": np.full(8760, 3.0),
        "sky_infrared": SIGMA * (air + 273.15) ** 4,
    }
    return Climate.parse(
        {
            "latitude": latitude,
            "longitude": 0,
            "utc_offset": 0,
            "elevation": elevation,
            "air_temperature": monthly_means(air).tolist(),
            "irradiance": monthly_means(light).tolist(),
            "hours": {name: series.tolist() for name, series in hours.items()},
        }
    )


def solid(thickness, conductivity, density=1000, specific_heat=1000):
    material = {"conductivity": conductivity, "density": density, "specific_heat": specific_heat}
    return {"material": material, "thickness": thickness}


def side(*layers, **more):
    """With combined coefficients of 8 inside and 25 outside. A number is a resistance."""
    layers = [layer if isinstance(layer, dict) else {"resistance": layer} for layer in layers]
    return {"construction": {"layers": layers}, "inside_coefficient": 8, "outside_coefficient": 25} | more


def box(every_side, **sides):
    """Of 60 m³, with 94 m² of surfaces."""
    return {"length": 5, "width": 4, "height": 3} | dict.fromkeys(SIDES, every_side) | sides


def model(**inputs):
    return Model.of(RoomInputs.parse({"climate": climate(), "time_step": 3600} | inputs))


def year(**inputs):
    outcome = model(**inputs).year()
    assert all(check.passed for check in outcome.checks), outcome.checks
    assert np.abs(sum(outcome.balance.values())).max() < 1e-6 * max(np.abs(list(outcome.balance.values())).max(), 1)
    return outcome
