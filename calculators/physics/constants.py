"""Definitions that the physics and the records share. They never change, and so have no version."""

import numpy as np

ABSOLUTE_ZERO = -273.15
"""°C."""
FREEZING, NEAR_FREEZING, BOILING = 0.0, 4.0, 100.0
"""°C, of water in the open. It is densest at the second."""
MICROMETRE = 1e-6
SOLAR_RANGE = (0.3, 2.5)
"""µm."""
END_OF_SUNLIGHT = 4.0
"""µm. Beyond it, a measured spectrum tells of heat radiation only."""

HOUR, DAY = 3600.0, 86_400.0
"""Seconds."""
# A typical year has no 29 February.
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
HOURS_IN_YEAR = 8760
MONTH_OF_HOUR = np.repeat(np.arange(12), np.array(DAYS_IN_MONTH) * 24)
"""From 0, for each hour of the year."""

FLUID_MODELS = {
    "coolprop": "CoolProp",
    "ghajar-1979": "Ghajar's equations (1979)",
    "constant": "Constant values",
    "table": "A measured table",
}
"""The models of `fluids` as people know them, by their codes."""
GLYCOLS = {"MEG": "Ethylene glycol", "MPG": "Propylene glycol"}
