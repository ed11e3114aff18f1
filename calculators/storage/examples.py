"""A modern scheme, and the thesis's records and designs."""

from typing import Any

from calculators.base import Example

_THESIS = "Yumrutaş (1998), PhD thesis, University of Gaziantep"

LIMESTONE: dict[str, Any] = {
    "name": "Limestone",
    "source": f"{_THESIS}: table 3.2, appendix B",
    "conductivity": 1.3,
    "density": 2500,
    "specific_heat": 900,
    "diffusivity": 5.75e-7,
}

BLACK_COLLECTOR: dict[str, Any] = {
    "name": "Black paint, one glass",
    "source": f"{_THESIS}: table 3.3, appendix B",
    "tau_alpha": 0.89,
    "loss_coefficient": 7.4,
    "incidence_modifier": 0.078,
}

GAZIANTEP: dict[str, Any] = {
    "name": "Gaziantep",
    "source": f"{_THESIS}: tables 3.1 and 3.4, appendix B",
    "latitude": 37.1,
    "air_temperature": [2.6, 3.8, 7.2, 12.7, 18.2, 23.7, 27.1, 26.9, 22.2, 15.3, 9.4, 4.5],
    "irradiance": [71.76, 106.48, 145.83, 204.86, 211.81, 261.57, 255.79, 244.21, 194.44, 135.42, 91.44, 65.97],
    "ground_reflectance": [0.3, 0.7, 0.5, 0.3, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2],
}

ONE_HOUSE: dict[str, Any] = {
    "climate": GAZIANTEP,
    "house_ua": 345,
    "collector_area_per_house": 30,
    "store": {"shape": "sphere", "radius": 5},
}

HUNDRED_HOUSES = ONE_HOUSE | {"houses": 100, "store": {"shape": "hemisphere", "radius": 25, "cover_depth": 3}}

FIELD_COLLECTOR: dict[str, Any] = {
    "name": "Large flat plate with foil (HTHEATstore 35/10)",
    "source": "Solar Keymark SP SC0843-14 (2016), as transcribed in SunPeek's demonstration plant",
    "optical_efficiency": 0.745,
    "linear_loss": 2.067,
    "quadratic_loss": 0.009,
    "rated_at": "mean",
    "incidence_modifier": 0.18,
}

# Source, supply and COP of Viessmann's Vitocal 350 BWH 113: its data sheet, by way of the Modelica library IBPSA.
_RATINGS = ((0, 55, 3.03), (15, 55, 3.62), (0, 65, 2.41), (15, 65, 2.85))

PIT_SCHEME: dict[str, Any] = {
    "climate": "Starter/Greensboro, North Carolina",
    "store": {"shape": "pit", "volume": 30_000, "depth": 12, "lid_u_value": 0.2},
    "collector": FIELD_COLLECTOR,
    "collector_area_per_house": 8,
    "houses": 1000,
    "house_ua": 150,
    "supply_temperature": 65,
    "hot_water_energy": 2500,
    "heat_pump": {
        "model": "table",
        "points": [{"source_temperature": s, "supply_temperature": t, "cop": cop} for s, t, cop in _RATINGS],
        "capacity": 1_500_000,
    },
    "network": {"loss_coefficient": 3000},
    "costs": {"electricity_price": 0.2, "fuel_price": 0.08},
}

EXAMPLES = (
    Example("A thousand houses with a pit, a heat pump and a boiler", PIT_SCHEME),
    Example("One house with a sphere in deep ground", ONE_HOUSE),
    Example(
        "A hundred houses with a covered hemisphere", HUNDRED_HOUSES | {"probes": [{"distance": 3, "polar_angle": 60}]}
    ),
    Example("The first twenty years of one house", ONE_HOUSE | {"startup": {"years": 20}}),
    Example(
        "Floor heating and hot water from an insulated store",
        ONE_HOUSE
        | {
            "house_ua": 150,
            "supply_temperature": 35,
            "hot_water_energy": 2500,
            "heat_pump": {"model": "carnot", "efficiency": 0.45},
            "store": {"shape": "sphere", "radius": 3, "wall_u_value": 0.3, "max_temperature": 60},
        },
    ),
)
