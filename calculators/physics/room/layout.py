"""The records in which the compiled loop keeps a building. Coefficients are in W/(m²·K), and fluxes in W/m²."""

import numpy as np

from calculators.physics.room.outcome import BALANCE_TERMS

OUTDOORS, HELD, ADIABATIC, IN_ZONE = range(4)
"""What lies beyond a slab's outer face."""
NO_ZONE = 2**32 - 1

HEATING, COOLING, INFILTRATION, VENTILATION, OPENED_WINDOWS, THERMAL_BRIDGES, STORED = (
    BALANCE_TERMS.index(term)
    for term in ("heating", "cooling", "infiltration", "ventilation", "opened_windows", "thermal_bridges", "stored")
)
OTHER_INFLOW, FACE_TEMPERATURE, AIR_TEMPERATURES = range(len(BALANCE_TERMS), len(BALANCE_TERMS) + 3)
"""The rows of the hourly means that follow the balance's: the heat from outside into all outer faces and into the air
of the spaces, the mean of the room's faces, and then the air of each zone."""


def _record(*names: str, whole: tuple[str, ...] = ()) -> np.dtype:
    """Whole numbers have no sign, so that the loop need not look for indices that count from the end."""
    return np.dtype([*((name, np.float64) for name in names), *((name, np.uint32) for name in whole)], align=True)


SLAB = _record(
    "area",
    "conductance",  # at 0 °C
    "conductance_slope",
    "cross_storage",  # heat into one face for each kelvin that the other has risen
    "sky_share",
    "present_conductance",
    whole=("beyond", "boundary_row", "first_mode", "end_of_modes", "term"),
)
"""`boundary_row` is that of its hourly convection coefficient if it is outdoors, and of its temperature if held."""

FACE = _record(
    "storage",
    "upward",  # the cosine of its normal with the vertical
    "helped",  # Walton's factors, with buoyancy and against it
    "hindered",
    "radiance",  # its long-wave coefficient over T³
    "radiant_share",  # of its zone's radiant gains, for each m²
    "area_share",  # of the room's faces
    "temperature",
    # Those of the present step:
    "source",
    "convection",
    "radiation",
    "memory",  # the heat that the modes draw
    "free",  # its temperature, were all air and radiant nodes at 0 °C
    "own",  # its rise for each W/m² at itself,
    "cross",  # and at the other face
    whole=("zone", "is_fixed"),
)

ZONE_HOUR = _record("infiltration", "convective_gains", "radiant_gains")
HOUR = _record("air_temperature", "sky_temperature", "ventilation", "cooling_setpoint")
OPENING_HOUR = _record("flow", "above")
ROOM_CONSTANTS = _record("heating_capacity", "cooling_capacity", "thermal_bridges", "air_heat")
"""`air_heat` is that of `Weather`."""
