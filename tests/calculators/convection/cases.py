import calculators

CO2 = {"model": "coolprop", "substance": "CO2"}
WATER = {"model": "coolprop", "substance": "Water"}
AIR = {"model": "coolprop", "substance": "Air"}
GLYCOL = {"model": "coolprop", "substance": "MEG", "mass_fraction": 0.3}
OIL = {
    "model": "constant",
    "density": 870,
    "specific_heat": 1900,
    "viscosity": 0.02,
    "conductivity": 0.13,
    "expansion_coefficient": 7e-4,
}
ISOBAR = {
    "temperature": [20, 40, 60],
    "density": [998.2, 992.2, 983.2],
    "specific_heat": [4184, 4179, 4185],
    "viscosity": [1.002e-3, 0.653e-3, 0.466e-3],
    "conductivity": [0.598, 0.6285, 0.651],
}
TABLE = {"model": "table", "pressure": 101_325, "table": ISOBAR}
CRITICAL_PRESSURE_OF_CO2 = 7_377_298.4


def ghajar(substance):
    return {"model": "ghajar-1979", "substance": substance}


def plate(fluid=CO2, pressure=8e6, wall=42, bulk=30, height=0.002, **more):
    temperatures = {"wall_temperature": wall, "bulk_temperature": bulk}
    return {"fluid": fluid, "pressure": pressure, "height": height, **temperatures, **more}


def cylinder(diameter):
    return {"shape": "horizontal cylinder", "height": None, "diameter": diameter}


def sphere(diameter):
    return {"shape": "sphere", "height": None, "diameter": diameter}


def run(*args, **more):
    return calculators.calculate("convection", plate(*args, **more))


def codes(result):
    return {warning.code for warning in result.warnings}


def rows(table):
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
