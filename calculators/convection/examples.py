"""The examples of `convection`."""

from calculators.base import Example

_CO2 = {"name": "CO2", "model": "coolprop", "substance": "CO2"}
_AIR = {"name": "Air", "model": "coolprop", "substance": "Air"}

EXAMPLES = (
    Example(
        "CO2, heated across its pseudo-critical point",
        {"fluid": _CO2, "pressure": "9 MPa", "wall_temperature": 48, "bulk_temperature": 33, "height": "4 mm"},
    ),
    Example(
        "A cold window in room air",
        {"fluid": _AIR, "pressure": 101_325, "wall_temperature": 12, "bulk_temperature": 20, "height": 1},
    ),
    Example(
        "A bare heating pipe in a cellar",
        {
            "fluid": _AIR,
            "pressure": 101_325,
            "shape": "horizontal cylinder",
            "diameter": "28 mm",
            "wall_temperature": 60,
            "bulk_temperature": 15,
        },
    ),
    Example(
        "A hot wire in supercritical CO2, at a set power",
        {
            "fluid": _CO2,
            "pressure": "80 bar",
            "shape": "horizontal cylinder",
            "diameter": "0.1 mm",
            "heat_flux": "40 kW/m²",
            "bulk_temperature": 30,
        },
    ),
    Example(
        "A cartridge heater in supercritical CO2, at a set power",
        {
            "fluid": _CO2,
            "pressure": "80 bar",
            "shape": "horizontal cylinder",
            "diameter": "6 mm",
            "heat_flux": "20 kW/m²",
            "bulk_temperature": 30,
        },
    ),
    Example(
        "A cooling coil in a bath of glycol",
        {
            "fluid": {"name": "Ethylene glycol 30 %", "model": "coolprop", "substance": "MEG", "mass_fraction": 0.3},
            "shape": "horizontal cylinder",
            "diameter": "12 mm",
            "wall_temperature": -8,
            "bulk_temperature": 5,
        },
    ),
    Example(
        "A heated ball in a tank of water",
        {
            "fluid": {"name": "Water", "model": "coolprop", "substance": "Water"},
            "pressure": 101_325,
            "shape": "sphere",
            "diameter": "25 mm",
            "heat_flux": "10 kW/m²",
            "bulk_temperature": 20,
        },
    ),
    Example(
        "The R114 sample of 1979, within its laminar length",
        {
            "fluid": {"name": "R114 (Ghajar 1979)", "model": "ghajar-1979", "substance": "R114"},
            "pressure": "540 psia",
            "wall_temperature": "779.69 °R",
            "bulk_temperature": "774.69 °R",
            "height": "0.4 in",
            "gravity": "32.2 ft/s²",
            "reference_fraction": 1,
        },
    ),
)
